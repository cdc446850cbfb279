//! A block's sensor, and the string monitor.

use cellwire_codec::eb90::{Answer, Resistance};

use super::{Contact, Timed};
use crate::Millis;

/// In mA or mV. The two readings of one monitor frame lie 655 A or V apart, or more.
const LONGEST_CREEP: u32 = 50_000;

/// A block's voltage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockVoltage {
    pub uv: u32,
    /// From 63H, in steps of 0.1 mV; otherwise from 60H, in steps of 1 mV.
    pub is_fine: bool,
}

impl BlockVoltage {
    /// How many decimals of a volt were measured.
    pub const fn decimals(self) -> u8 {
        if self.is_fine { 4 } else { 3 }
    }
}

/// What a block's sensor has told.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sensor {
    pub contact: Contact,
    pub voltage: Option<Timed<BlockVoltage>>,
    pub temp_deci_c: Option<Timed<i32>>,
    pub resistance: Option<Timed<Resistance>>,
    /// When its resistance was last really measured. It measures anew ten minutes after.
    pub tested_at: Option<Millis>,
    pub id: Option<u32>,
    /// Most significant part first.
    pub version: Option<[u8; 4]>,
}

impl Sensor {
    /// An 8-bit sum lets some damage through. No block is above 20 V, and none outside -60 to 150 °C.
    pub fn is_plausible(answer: Answer) -> bool {
        match answer {
            Answer::Voltage { mv } => mv <= 20_000,
            Answer::FineVoltage { uv } => uv <= 20_000_000,
            Answer::Temperature { deci_c } => (-600..=1500).contains(&deci_c),
            _ => true,
        }
    }

    /// Whether its resistance of 999 µΩ may be the error mark of a firmware before V1.2.
    pub fn resistance_may_be_error_mark(&self) -> bool {
        let resistance = self.resistance.map(|resistance| resistance.value);
        matches!(resistance, Some(Resistance::Measured { uohm: 999 } | Resistance::Cached { uohm: 999 }))
            && self.version.is_none_or(|version| version < [1, 2, 0, 0])
    }

    pub(super) fn take(&mut self, answer: Answer, at: Option<Millis>) {
        match answer {
            Answer::FineVoltage { uv } => self.take_voltage(BlockVoltage { uv, is_fine: true }, at),
            Answer::Voltage { mv } => {
                let uv = mv.saturating_mul(1000);
                let fine =
                    self.voltage.map(|last| last.value).filter(|last| last.is_fine && last.uv.abs_diff(uv) <= 500);
                self.take_voltage(fine.unwrap_or(BlockVoltage { uv, is_fine: false }), at);
            }
            Answer::Temperature { deci_c } => self.temp_deci_c = Timed::some(deci_c, at),
            Answer::Resistance(resistance) => {
                if matches!(resistance, Resistance::Measured { .. } | Resistance::OverRange) {
                    self.tested_at = at;
                }
                // Asked again too soon, an over-range block repeats the 0 that it carried.
                let was_over_range = self.resistance.is_some_and(|last| last.value == Resistance::OverRange);
                if !(was_over_range && resistance == Resistance::Cached { uohm: 0 }) {
                    self.resistance = Timed::some(resistance, at);
                }
            }
            Answer::Id(id) => self.id = Some(id),
            Answer::Version(version) => self.version = Some(version),
            _ => {}
        }
    }

    fn take_voltage(&mut self, voltage: BlockVoltage, at: Option<Millis>) {
        self.contact.heard(at);
        self.voltage = Timed::some(voltage, at);
    }
}

/// One of the monitor's figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MonitorValue {
    pub value: i32,
    pub at: Option<Millis>,
    /// A byte beyond the value was neither zero nor sign.
    pub odd_spare: bool,
    /// What it may be instead, where its bytes allow two readings.
    pub other: Option<i32>,
}

/// What the string monitor has told. Which sign of its current is charging is not known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Monitor {
    pub contact: Contact,
    pub voltage_mv: Option<MonitorValue>,
    pub current_ma: Option<MonitorValue>,
    pub ripple_centi_pct: Option<MonitorValue>,
    pub temp_deci_c: Option<MonitorValue>,
}

impl Monitor {
    pub(super) fn take(&mut self, answer: Answer, other: Option<Answer>, odd_spare: bool, at: Option<Millis>) {
        let (place, value) = match answer {
            Answer::StringVoltage { mv } => {
                self.contact.heard(at);
                (&mut self.voltage_mv, mv.cast_signed())
            }
            Answer::StringCurrent { ma } => (&mut self.current_ma, ma),
            Answer::Ripple { centi_pct } => (&mut self.ripple_centi_pct, centi_pct.cast_signed()),
            Answer::MonitorTemperature { deci_c } => (&mut self.temp_deci_c, deci_c),
            _ => return,
        };
        let other = match other {
            Some(Answer::StringVoltage { mv }) => Some(mv.cast_signed()),
            Some(Answer::StringCurrent { ma }) => Some(ma),
            _ => None,
        };
        // A value that creeps past the border between two readings stays on its side of it.
        let follows_on = |other: &i32| place.is_some_and(|last| last.value.abs_diff(*other) <= LONGEST_CREEP);
        let (value, other) = other.filter(follows_on).map_or((value, other), |other| (other, Some(value)));
        *place = Some(MonitorValue { value, at, odd_spare, other });
    }
}
