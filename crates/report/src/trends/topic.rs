//! What a chart can be of.

use cellwire_model::{Device, DeviceId, Site};
use cellwire_terms::{Name, Term};
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::report::*;
use cellwire_words::{Phrase, Text, frames, say};

use crate::{Assessment, Finding, Kind, Subject, Unit};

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
    pub fn form(self) -> (Text, Unit) {
        let (term, unit) = match self {
            Cells | CellRange => return (CELL_VOLTAGES, Unit::Volts),
            Power => return (POWER, Unit::Watts),
            Adc => return (ADC_COUNTS, Unit::Count),
            Spread => (Term::CellSpread, Unit::Millivolts),
            Voltage | BlockVoltage => (Term::Voltage, Unit::Volts),
            PortVoltage => (Term::PortVoltage, Unit::Volts),
            Current => (Term::Current, Unit::Amps),
            Soc => (Term::Soc, Unit::Percent),
            Temperature | BlockTemperature => (Term::Temperature, Unit::Celsius),
            Resistance => (Term::Resistance, Unit::Milliohms),
            Ripple => (Term::Ripple, Unit::Percent),
            Remaining => (Term::Remaining, Unit::AmpHours),
            Full => (Term::Full, Unit::AmpHours),
            RemainingEnergy => (Term::Remaining, Unit::WattHours),
            FullEnergy => (Term::Full, Unit::WattHours),
            Soh => (Term::Soh, Unit::Percent),
            Rail(_) => (Term::Rail, Unit::Count),
            Cycles => (Term::Cycles, Unit::Count),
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
            term => [
                Spread,
                Voltage,
                PortVoltage,
                Current,
                Soc,
                Temperature,
                Resistance,
                Ripple,
                Remaining,
                Full,
                Soh,
                Cycles,
            ]
            .into_iter()
            .find(|quantity| quantity.form().0 == term.into())?,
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
            Subject::Line(line) if is_alone(line) => all.into(),
            Subject::Line(line) => say!(frames::ON_LINE, all, u16::from(line) + 1),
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
        use Kind::{BadLine, BlockWarm, Capacity, CapacityLoss, CellSum, ChargeOff, Clock, Cold, CurrentShare};
        use Kind::{DischargeOff, FloatCurrent, Hot, ProbeFault, ResistanceOverRange, Silent, SocDrift};
        let id = match (finding.subject, finding.kind) {
            (Subject::Device(id) | Subject::Former(id, _), _) => id,
            (_, BadLine) => return None,
            (Subject::Line(line), FloatCurrent) => return Some(Self::of(Device::Monitor.on(line), Current)),
            (subject, _) => return Some(Self { subject, quantity: BlockVoltage }),
        };
        let is_block = matches!(id.device, Device::Sensor(_));
        let quantity = match finding.kind {
            Hot | Cold | BlockWarm | ProbeFault if is_block => BlockTemperature,
            Hot | Cold | ProbeFault => Temperature,
            Kind::Resistance | ResistanceOverRange => Resistance,
            CurrentShare | DischargeOff | ChargeOff | FloatCurrent => Current,
            Capacity | CapacityLoss => Full,
            SocDrift => Soc,
            _ if is_block => BlockVoltage,
            CellSum | Silent | Clock => Voltage,
            _ if matches!(id.device, Device::Pack(_) | Device::Bank(_)) => Cells,
            _ => Voltage,
        };
        Some(Self { subject: finding.subject, quantity })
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
