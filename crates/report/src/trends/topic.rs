//! What a chart can be of.

use cellwire_codec::Term;
use cellwire_site::{Device, DeviceId, Site};
use cellwire_words::report::*;
use cellwire_words::{Phrase, Text, frames, say};

use crate::{Finding, Kind, Subject, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Quantity {
    Cells,
    Spread,
    Voltage,
    BlockVoltage,
    PortVoltage,
    Current,
    Power,
    Soc,
    Temperature,
    BlockTemperature,
    Resistance,
    Ripple,
    Remaining,
    Full,
    RemainingEnergy,
    FullEnergy,
    Soh,
    Cycles,
    Adc,
}
use Quantity::*;

impl Quantity {
    pub fn form(self) -> (Text, Unit) {
        let (term, unit) = match self {
            Cells => return (CELL_VOLTAGES, Unit::Volts),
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

    /// "Pack 3", or "All blocks".
    pub(crate) fn device_name(self, site: &Site) -> Phrase {
        let all = if matches!(self.quantity, BlockVoltage | BlockTemperature) { ALL_BLOCKS } else { ALL_PACKS };
        let is_alone = |line| site.lines.keys().all(|it| *it == line || site.family_on(*it) != site.family_on(line));
        match self.subject {
            Subject::Device(id) => site.name(id),
            Subject::Line(line) if is_alone(line) => all.into(),
            Subject::Line(line) => say!(frames::ON_LINE, all, u16::from(line) + 1),
        }
    }

    /// "Cell voltages".
    pub(crate) fn value_name(self) -> Phrase {
        self.quantity.form().0.into()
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
    pub(super) fn behind(finding: &Finding) -> Option<Self> {
        let id = match finding.subject {
            Subject::Device(id) => id,
            subject => return (finding.kind == Kind::Float).then_some(Self { subject, quantity: BlockVoltage }),
        };
        let quantity = match (finding.kind, id.device) {
            (Kind::CellHigh | Kind::CellLow | Kind::CellSpread | Kind::Reported, Device::Pack(_)) => Cells,
            (Kind::Hot | Kind::BlockWarm, Device::Sensor(_)) => BlockTemperature,
            (Kind::Hot | Kind::Cold, _) => Temperature,
            (Kind::BlockVoltage | Kind::Float, _) => BlockVoltage,
            (Kind::CurrentShare, _) => Current,
            (Kind::CellSum | Kind::StringSum | Kind::Reported, _) => Voltage,
            _ => return None,
        };
        Some(Self::of(id, quantity))
    }

    /// Whether it gives a first look at a site where nothing is wrong.
    pub(super) fn is_overview(self) -> bool {
        match self.subject {
            Subject::Device(DeviceId { device: Device::Pack(_), .. }) => matches!(self.quantity, Spread | Current),
            _ => matches!(self.quantity, Voltage | BlockVoltage),
        }
    }
}
