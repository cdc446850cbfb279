//! What sensors and the monitor can be asked, and what they answer.

use super::monitor;
use crate::wire::{Number, Wire};
use crate::{Scale, Term};

/// A read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Query {
    /// The monitor's string voltage.
    StringVoltage = 0x01,
    /// The monitor's current.
    StringCurrent = 0x02,
    /// The monitor's ripple figure.
    Ripple = 0x03,
    /// The monitor's temperature.
    MonitorTemperature = 0x04,
    /// A sensor's unique ID.
    Id = 0x50,
    /// A sensor's firmware version.
    Version = 0x51,
    /// The block's voltage in mV.
    Voltage = 0x60,
    /// The block's temperature.
    Temperature = 0x61,
    /// The block's resistance. This loads the block, at most once in ten minutes.
    Resistance = 0x62,
    /// The block's voltage in 0.1 mV.
    FineVoltage = 0x63,
}

impl Query {
    /// Every read, the monitor's first.
    pub const ALL: &[Self] = &[
        Self::StringVoltage,
        Self::StringCurrent,
        Self::Ripple,
        Self::MonitorTemperature,
        Self::Id,
        Self::Version,
        Self::Voltage,
        Self::Temperature,
        Self::Resistance,
        Self::FineVoltage,
    ];

    /// The read with this command code.
    pub fn from_code(code: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|query| *query as u8 == code)
    }

    /// Whether it is the monitor that answers this.
    pub const fn is_for_monitor(self) -> bool {
        (self as u8) < 0x10
    }

    /// What it asks for.
    pub const fn term(self) -> Term {
        match self {
            Self::StringVoltage => Term::StringVoltage,
            Self::StringCurrent => Term::StringCurrent,
            Self::Ripple => Term::Ripple,
            Self::Temperature | Self::MonitorTemperature => Term::Temperature,
            Self::Id => Term::Id,
            Self::Version => Term::Version,
            Self::Voltage => Term::Voltage,
            Self::Resistance => Term::Resistance,
            Self::FineVoltage => Term::FineVoltage,
        }
    }

    pub(super) const fn blank(self) -> Answer {
        match self {
            Self::StringVoltage => Answer::StringVoltage { mv: 0 },
            Self::StringCurrent => Answer::StringCurrent { ma: 0 },
            Self::Ripple => Answer::Ripple { centi_pct: 0 },
            Self::MonitorTemperature => Answer::MonitorTemperature { deci_c: 0 },
            Self::Id => Answer::Id(0),
            Self::Version => Answer::Version([0; 4]),
            Self::Voltage => Answer::Voltage { mv: 0 },
            Self::Temperature => Answer::Temperature { deci_c: 0 },
            Self::Resistance => Answer::Resistance(Resistance::OverRange),
            Self::FineVoltage => Answer::FineVoltage { uv: 0 },
        }
    }
}

/// The outcome of a resistance test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the fields are named by their unit")]
pub enum Resistance {
    /// Measured now.
    Measured { uohm: u32 },
    /// The last value again, as the last test was under ten minutes ago.
    Cached { uohm: u32 },
    /// Too high to measure: the worst block, though it carries 0.
    OverRange,
    /// A flag that the maker does not define, so no value.
    UnknownFlag(u8),
}

/// The value in a reply. The maker does not say how negative ones are sent: 16- and 24-bit two's
/// complement are both read, and 24-bit is written. See [`other_reading`](super::other_reading).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each answers the `Query` of its name, and its field is named by its unit")]
pub enum Answer {
    StringVoltage {
        mv: u32,
    },
    StringCurrent {
        ma: i32,
    },
    Ripple {
        centi_pct: u32,
    },
    MonitorTemperature {
        deci_c: i32,
    },
    Id(u32),
    /// Most significant part first.
    Version([u8; 4]),
    Voltage {
        mv: u32,
    },
    Temperature {
        deci_c: i32,
    },
    Resistance(Resistance),
    FineVoltage {
        uv: u32,
    },
}

const DECI_CELSIUS: Scale = Scale::new(1, "°C");
pub(super) const ID: Number = unsigned(4, Scale::PLAIN);
pub(super) const MILLIVOLTS: Number = unsigned(3, Scale::new(3, "V"));

const fn unsigned(width: u8, scale: Scale) -> Number {
    Number::unsigned(width, scale).little_endian()
}

impl Answer {
    /// The read that this answers.
    pub const fn query(self) -> Query {
        match self {
            Self::StringVoltage { .. } => Query::StringVoltage,
            Self::StringCurrent { .. } => Query::StringCurrent,
            Self::Ripple { .. } => Query::Ripple,
            Self::MonitorTemperature { .. } => Query::MonitorTemperature,
            Self::Id(_) => Query::Id,
            Self::Version(_) => Query::Version,
            Self::Voltage { .. } => Query::Voltage,
            Self::Temperature { .. } => Query::Temperature,
            Self::Resistance(_) => Query::Resistance,
            Self::FineVoltage { .. } => Query::FineVoltage,
        }
    }

    /// Walks the value, which may leave some of the four data bytes unused.
    pub(super) fn layout(&mut self, wire: &mut Wire) {
        let term = self.query().term();
        // A sensor's value has three bytes; the third of the monitor's temperature counts only as a sign.
        let signed = |wire: &Wire, scale, always_wide: bool| {
            let narrow = wire.ahead().and_then(|data| data.get(2)).is_some_and(|third| match third {
                0x00 => true,
                0xFF => false,
                _ => !always_wide,
            });
            Number::signed(if narrow { 2 } else { 3 }, scale).little_endian()
        };
        match self {
            Self::StringVoltage { mv } => wire.number(term, monitor::voltage(wire.ahead()), mv),
            Self::StringCurrent { ma } => wire.number(term, monitor::current(wire.ahead()), ma),
            Self::Ripple { centi_pct } => wire.number(term, unsigned(2, Scale::new(2, "%")), centi_pct),
            Self::MonitorTemperature { deci_c } => wire.number(term, signed(wire, DECI_CELSIUS, false), deci_c),
            Self::Id(id) => wire.number(term, ID, id),
            Self::Version(parts) => wire.group(term, |wire| {
                for (index, part) in parts.iter_mut().enumerate().rev() {
                    wire.number(term.nth(index), Number::BYTE, part);
                }
            }),
            Self::Voltage { mv } => wire.number(term, MILLIVOLTS, mv),
            Self::Temperature { deci_c } => wire.number(term, signed(wire, DECI_CELSIUS, true), deci_c),
            Self::Resistance(resistance) => resistance.layout(wire),
            Self::FineVoltage { uv } => wire.number(term, unsigned(3, Scale::new(4, "V")).times(100), uv),
        }
    }
}

impl Resistance {
    fn layout(&mut self, wire: &mut Wire) {
        let (mut uohm, mut flag) = match *self {
            Self::Measured { uohm } => (uohm, 0),
            Self::Cached { uohm } => (uohm, 1),
            Self::OverRange => (0, 2),
            Self::UnknownFlag(flag) => (0, flag),
        };
        if wire.ahead().and_then(|data| data.get(3)).is_some_and(|flag| *flag > 1) {
            wire.fixed(Term::Reserved, &[0; 3]);
        } else {
            wire.number(Term::Resistance, unsigned(3, Scale::new(3, "mΩ")), &mut uohm);
        }
        let meanings = [Term::Measured, Term::Cached, Term::OverRange];
        wire.code(Term::Flag, &mut flag, |flag| meanings.get(usize::from(flag)).copied());
        *self = match flag {
            0 => Self::Measured { uohm },
            1 => Self::Cached { uohm },
            2 => Self::OverRange,
            other => Self::UnknownFlag(other),
        };
    }
}
