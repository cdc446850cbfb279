//! What a chart can be of.

use cellwire_model::{Device, DeviceId, Measure, Site};
use cellwire_terms::{Name, Term};
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::report::*;
use cellwire_words::{Phrase, Text, frames, say};

use crate::{Assessment, Finding, Kind, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Quantity {
    Cells,
    CellRange,
    Spread,
    Voltage,
    BlockVoltage,
    PortVoltage,
    Current,
    Power,
    Soc,
    Remaining,
    Full,
    RemainingEnergy,
    FullEnergy,
    Soh,
    Cycles,
    Temperature,
    BlockTemperature,
    Resistance,
    Ripple,
    Adc,
    Rail(u8),
}
use Quantity::*;

impl Quantity {
    fn of(term: Term) -> Option<Self> {
        let of_a_pack = [Spread, Voltage, PortVoltage, Current, Soc, Temperature, Remaining, Full, Soh, Cycles];
        of_a_pack.into_iter().chain([Resistance, Ripple]).find(|quantity| quantity.form().0 == term.into())
    }

    pub fn form(self) -> (Text, Measure) {
        let (term, unit) = match self {
            Cells | CellRange => return (CELL_VOLTAGES, Measure::Volts),
            Power => return (POWER, Measure::Watts),
            Adc => return (ADC_COUNTS, Measure::Count),
            Spread => (Term::CellSpread, Measure::Millivolts),
            Voltage | BlockVoltage => (Term::Voltage, Measure::Volts),
            PortVoltage => (Term::PortVoltage, Measure::Volts),
            Current => (Term::Current, Measure::Amps),
            Soc => (Term::Soc, Measure::Percent),
            Temperature | BlockTemperature => (Term::Temperature, Measure::Celsius),
            Resistance => (Term::Resistance, Measure::Milliohms),
            Ripple => (Term::Ripple, Measure::Percent),
            Remaining => (Term::Remaining, Measure::AmpHours),
            Full => (Term::Full, Measure::AmpHours),
            RemainingEnergy => (Term::Remaining, Measure::WattHours),
            FullEnergy => (Term::Full, Measure::WattHours),
            Soh => (Term::Soh, Measure::Percent),
            Rail(_) => (Term::Rail, Measure::Count),
            Cycles => (Term::Cycles, Measure::Count),
        };
        (term.into(), unit)
    }
}

/// One value of one device, or of all packs or all blocks of a line together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Topic {
    pub(super) subject: Subject,
    pub(super) quantity: Quantity,
}

/// A chart, and the line of it that is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pick {
    pub topic: Topic,
    pub line: Option<usize>,
}

impl From<Topic> for Pick {
    fn from(topic: Topic) -> Self {
        Self { topic, line: None }
    }
}

impl Pick {
    /// The chart of the value that a device's view shows under `name`, if it is one that is followed.
    pub fn of_value(site: &Site, id: DeviceId, name: Name) -> Option<Self> {
        let (is_block, index) = (matches!(id.device, Device::Sensor(_)), name.number.and_then(|it| it.checked_sub(1)));
        let pack = site.packs.get(&id).and_then(|pack| pack.values.as_ref()).map(|values| &values.value);
        let probe = pack.and_then(|pack| pack.temperatures.iter().position(|probe| probe.name == name));
        let gauge = site.boards.get(&id).and_then(|board| board.gauge());
        let counts_energy = gauge.is_some_and(|gauge| gauge.counts_energy());
        let quantity = match name.term {
            _ if probe.is_some() => Temperature,
            Term::Cell | Term::LowestCell | Term::HighestCell if pack?.cells_mv.is_empty() => CellRange,
            Term::Cell | Term::LowestCell | Term::HighestCell => Cells,
            Term::Voltage if is_block => BlockVoltage,
            Term::Temperature if is_block => BlockTemperature,
            Term::StringVoltage => Voltage,
            Term::StringCurrent => Current,
            Term::Remaining if counts_energy => RemainingEnergy,
            Term::Full if counts_energy => FullEnergy,
            Term::Channel => Adc,
            Term::Rail => return Some(Topic::of(id, Rail(index?.try_into().ok()?)).into()),
            term => Quantity::of(term)?,
        };
        Some(Self { topic: Topic::of(id, quantity), line: probe.or(index.map(usize::from)) })
    }
}

impl Finding {
    /// What a frame may call the field that holds its figure, the likeliest first.
    pub fn field_names(&self) -> Vec<Name> {
        let cell = self.cell.and_then(|cell| cell.checked_sub(1)).map(|index| Term::Cell.nth(index.into()));
        self.field
            .into_iter()
            .chain(Topic::behind(self).into_iter().flat_map(|topic| topic.field_names(cell)))
            .collect()
    }
}

impl Topic {
    pub(super) fn of(id: DeviceId, quantity: Quantity) -> Self {
        Self { subject: Subject::Device(id), quantity }
    }

    /// Whose value it is: a line's, where it has several devices together.
    pub fn device(self) -> Subject {
        self.subject
    }

    /// "Pack 3: Cell voltages".
    pub fn name(self, site: &Site) -> Phrase {
        say!(frames::LABELLED, self.device_name(site), self.value_name())
    }

    /// The same with the user's labels and names, and with what was assumed.
    pub fn title(self, assessment: &Assessment) -> Phrase {
        let pack = self.device_id().and_then(|id| assessment.site().packs.get(&id)?.values.as_ref());
        let assumed = pack.and_then(|pack| match self.quantity {
            Current | Power => pack.value.assumption(Term::Current),
            Remaining | Full => pack.value.assumption(Term::Capacity),
            _ => None,
        });
        let title = say!(frames::LABELLED, self.owner(assessment), self.line_name(None, false, Some(assessment)));
        assumed.map_or(title.clone(), |assumed| say!(WITH_LABEL, title, assumed))
    }

    pub(super) fn owner(self, assessment: &Assessment) -> Phrase {
        self.device_id().map_or_else(|| self.device_name(assessment.site()), |id| assessment.name(id))
    }

    pub(super) fn device_id(self) -> Option<DeviceId> {
        if let Subject::Device(id) = self.subject { Some(id) } else { None }
    }

    /// What one of its lines is called: in a chart of several devices together, by its device.
    pub(super) fn line_name(self, part: Option<Name>, is_together: bool, names: Option<&Assessment>) -> Phrase {
        let description = names.map(|assessment| &assessment.rules().description);
        match (self.quantity, part, description, self.device_id().filter(|_| is_together)) {
            (Adc, Some(Name { number: Some(number @ 1..), .. }), Some(description), _) => {
                description.channel_name(usize::from(number - 1))
            }
            (Rail(rail), _, Some(description), _) => {
                say!(WITH_LABEL, self.value_name(), description.rail_name(rail.into()))
            }
            (_, Some(part), ..) => part.into(),
            (.., Some(id)) => names.map_or(id.device.into(), |assessment| assessment.name(id)),
            _ => self.value_name(),
        }
    }

    /// What a frame may call the field that one of its lines is read from.
    pub(crate) fn field_names(self, part: Option<Name>) -> Vec<Name> {
        let terms: &[Term] = match self.quantity {
            Cells | CellRange | Spread => &[Term::Cell],
            Voltage | BlockVoltage => &[Term::Voltage, Term::PackVoltage, Term::FineVoltage, Term::StringVoltage],
            PortVoltage => &[Term::PortVoltage],
            Current | Power => &[Term::Current, Term::StringCurrent],
            Soc => &[Term::Soc, Term::Remaining],
            Temperature | BlockTemperature => &[Term::Temperature],
            Resistance => &[Term::Resistance],
            Ripple => &[Term::Ripple],
            Remaining | RemainingEnergy => &[Term::Remaining],
            Full | FullEnergy => &[Term::Full],
            Soh => &[Term::Full, Term::Soh],
            Cycles => &[Term::Cycles],
            Adc => &[],
            Rail(_) => &[Term::Rail],
        };
        part.into_iter().chain(terms.iter().map(|term| term.name())).collect()
    }

    /// "Pack 3", or "All blocks".
    pub(crate) fn device_name(self, site: &Site) -> Phrase {
        let all = if matches!(self.quantity, BlockVoltage | BlockTemperature) { ALL_BLOCKS } else { ALL_PACKS };
        let is_alone = |line| site.lines.keys().all(|it| *it == line || site.kind_on(*it) != site.kind_on(line));
        match self.subject {
            Subject::Device(id) => site.name(id),
            Subject::Former(id, unit) => site.former(unit).map_or_else(|| id.device.into(), |it| site.former_name(it)),
            Subject::Line(line) | Subject::String(line, _) if is_alone(line) => all.into(),
            Subject::Line(line) | Subject::String(line, _) => say!(frames::ON_LINE, all, u16::from(line) + 1),
        }
    }

    /// "Cell voltages".
    pub(crate) fn value_name(self) -> Phrase {
        match self.quantity {
            Rail(rail) => say!(frames::NUMBERED, Term::Rail, rail),
            quantity => quantity.form().0.into(),
        }
    }

    /// The topic that shows this one among its neighbours, where they are worth comparing.
    pub(super) fn together(self) -> Option<Self> {
        let Subject::Device(DeviceId { line, device }) = self.subject else { return None };
        let is_compared = matches!(
            (device, self.quantity),
            (Device::Pack(_), Spread | Voltage | Current | Soc) | (_, BlockVoltage | BlockTemperature)
        );
        is_compared.then_some(Self { subject: Subject::Line(line), ..self })
    }

    /// The topic that shows a finding best.
    pub(crate) fn behind(finding: &Finding) -> Option<Self> {
        let device = finding.subject.address().map(|id| id.device);
        let subject = if device.is_some() { finding.subject } else { Subject::Line(finding.subject.line()) };
        let reported = finding.field.filter(|_| finding.kind == Kind::Reported).and_then(|name| tripped_by(name.term));
        let quantity = match (reported.unwrap_or(finding.kind.row().chart), device) {
            (_, None) if finding.kind == Kind::BadLine => return None,
            (Term::Current, None) => return Some(Self::of(Device::Monitor.on(subject.line()), Current)),
            (Term::Temperature, Some(Device::Sensor(_))) => BlockTemperature,
            (Term::Resistance, Some(_)) => Resistance,
            (_, None | Some(Device::Sensor(_))) => BlockVoltage,
            (Term::Cells, Some(Device::Pack(_) | Device::Bank(_))) => Cells,
            (term, _) => Quantity::of(term).unwrap_or(Voltage),
        };
        Some(Self { subject, quantity })
    }

    /// Whether it moves within one visit, and so is worth a chart that nobody asked for.
    pub(super) fn moves(self) -> bool {
        !matches!(self.quantity, Resistance | Full)
    }

    /// Whether it gives a first look at a site where nothing is wrong.
    pub(super) fn is_overview(self) -> bool {
        match self.subject {
            Subject::Device(DeviceId { device: Device::Pack(_), .. }) => matches!(self.quantity, Spread | Current),
            Subject::Former(..) => false,
            _ => matches!(self.quantity, Voltage | BlockVoltage),
        }
    }
}

/// The quantity that sets off a device's own alarm, unless that is the voltage of a cell.
fn tripped_by(alarm: Term) -> Option<Term> {
    use Term::*;
    Some(match alarm {
        Current | ChargeCurrent | DischargeCurrent | OverCurrent | ChargeOverCurrent | DischargeOverCurrent
        | FastOverCurrent | TransientOverCurrent | TransientLock | ShortCircuit | ShortCircuitLock | CurrentSensor => {
            Current
        }
        Temperature | CellTemperature | MosTemperature | AmbientTemperature | ChargeTemperature
        | DischargeTemperature | ChargeHot | DischargeHot | ChargeCold | DischargeCold | CellHot | CellCold
        | MosHot | MosCold | AmbientHot | AmbientCold | OverTemperature | TemperatureSpread | TemperatureSensor => {
            Temperature
        }
        PackVoltage | PackHigh | PackLow | ChargerHigh => Voltage,
        LowCharge | LowCapacity => Soc,
        _ => return None,
    })
}
