//! A lead-acid block, as its sensor tells of it.

use std::fmt;

use crate::time::keep;
use crate::unit::{differ, if_newer};
use crate::{Contact, Millis, Timed, UnitId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockVoltage {
    pub uv: u32,
    /// In steps of 0.1 mV, and not of 1 mV.
    pub is_fine: bool,
}

impl BlockVoltage {
    pub const fn mv(self) -> i32 {
        (self.uv.saturating_add(500) / 1000).cast_signed()
    }

    /// How many decimals of a volt were measured.
    pub const fn decimals(self) -> u8 {
        if self.is_fine { 4 } else { 3 }
    }
}

/// The outcome of a resistance test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resistance {
    Measured {
        uohm: u32,
    },
    /// The last value again, as the last test was under ten minutes ago.
    Cached {
        uohm: u32,
    },
    /// Too high to measure.
    OverRange,
    /// A flag that the maker does not define, so no value.
    UnknownFlag(u8),
}

/// A firmware's, the most significant part first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub [u8; 4]);

impl fmt::Display for Version {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b, c, d] = self.0;
        write!(out, "{a}.{b}.{c}.{d}")
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BlockReading {
    pub voltage: Option<BlockVoltage>,
    pub temp_deci_c: Option<i32>,
    pub resistance: Option<Resistance>,
    pub id: Option<u32>,
    pub version: Option<Version>,
}

impl BlockReading {
    /// A weak checksum lets some damage through. No block is above 20 V, and none outside -60 to 150 °C.
    pub fn is_plausible(&self) -> bool {
        self.voltage.is_none_or(|voltage| voltage.uv <= 20_000_000)
            && self.temp_deci_c.is_none_or(|deci_c| (-600..=1500).contains(&deci_c))
    }
}

/// What a block's sensor has told.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sensor {
    pub unit: UnitId,
    pub contact: Contact,
    pub voltage: Option<Timed<BlockVoltage>>,
    pub temp_deci_c: Option<Timed<i32>>,
    pub resistance: Option<Timed<Resistance>>,
    /// When its resistance was last really measured. It measures anew ten minutes after.
    pub tested_at: Option<Millis>,
    /// Whether its last resistance test got no reply.
    pub has_missed_test: bool,
    pub id: Option<u32>,
    pub version: Option<Version>,
}

/// A sensor that was never given an ID reads all zeros or all ones.
fn is_set(id: &u32) -> bool {
    !matches!(*id, 0 | u32::MAX)
}

impl Sensor {
    pub fn own_id(&self) -> Option<u32> {
        self.id.filter(is_set)
    }

    /// Whether its resistance of 999 µΩ may be the error mark of a firmware before V1.2.
    pub fn resistance_may_be_error_mark(&self) -> bool {
        let resistance = self.resistance.map(|resistance| resistance.value);
        matches!(resistance, Some(Resistance::Measured { uohm: 999 } | Resistance::Cached { uohm: 999 }))
            && self.version.is_none_or(|version| version < Version([1, 2, 0, 0]))
    }

    /// `None` unless it is a real measurement. A cached 0 is an over-range block's, or an untested one's.
    pub fn resistance_uohm(&self) -> Option<i32> {
        let (Resistance::Measured { uohm } | Resistance::Cached { uohm }) = self.resistance?.value else { return None };
        uohm.try_into().ok().filter(|uohm| *uohm > 0 && !self.resistance_may_be_error_mark())
    }

    pub fn is_over_range(&self) -> bool {
        self.resistance.is_some_and(|resistance| resistance.value == Resistance::OverRange)
    }

    /// An ID that is not set can follow one that is only on another sensor. The other way round, it has been set.
    pub(crate) fn is_contradicted_by(&self, reading: &BlockReading) -> bool {
        differ(self.own_id(), reading.id)
    }

    pub(crate) fn take(&mut self, reading: BlockReading, at: Option<Millis>) {
        if let Some(voltage) = reading.voltage {
            let still_holds =
                |last: &BlockVoltage| last.is_fine && !voltage.is_fine && last.uv.abs_diff(voltage.uv) <= 500;
            let finer = self.voltage.map(|last| last.value).filter(still_holds);
            self.contact.heard(at);
            keep(&mut self.voltage, finer.or(Some(voltage)), at);
        }
        keep(&mut self.temp_deci_c, reading.temp_deci_c, at);
        self.has_missed_test &= reading.resistance.is_none();
        if matches!(reading.resistance, Some(Resistance::Measured { .. } | Resistance::OverRange)) {
            self.tested_at = at;
        }
        // Asked again too soon, an over-range block repeats the 0 that it carried.
        if !(self.is_over_range() && reading.resistance == Some(Resistance::Cached { uohm: 0 })) {
            keep(&mut self.resistance, reading.resistance, at);
        }
        (self.id, self.version) = (reading.id.or(self.id), reading.version.or(self.version));
    }

    pub(crate) fn successor(&self, before: &Self, unit: UnitId) -> Self {
        Self {
            unit,
            contact: self.contact,
            voltage: if_newer(&self.voltage, &before.voltage),
            temp_deci_c: if_newer(&self.temp_deci_c, &before.temp_deci_c),
            resistance: if_newer(&self.resistance, &before.resistance),
            tested_at: if_newer(&self.tested_at, &before.tested_at),
            has_missed_test: false,
            id: None,
            version: if_newer(&self.version, &before.version),
        }
    }

    pub(crate) fn adopt(&mut self, later: Self) {
        // A cached figure says nothing new, and an over-range block's is 0.
        let is_tested = later.tested_at.is_some() || later.resistance_uohm().is_some() || later.is_over_range();
        *self = Self {
            unit: self.unit,
            voltage: later.voltage.or(self.voltage),
            temp_deci_c: later.temp_deci_c.or(self.temp_deci_c),
            resistance: later.resistance.filter(|_| is_tested).or(self.resistance),
            tested_at: later.tested_at.or(self.tested_at),
            version: later.version.or(self.version),
            ..later
        };
    }
}
