//! How much a lead-acid battery gives at a load and a temperature.

use cellwire_words::discharge::HOUR_RATE;
use cellwire_words::{Phrase, say};
use serde::{Deserialize, Serialize};

/// The time in which the load would empty a sound battery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub enum Rate {
    TenHours,
    ThreeHours,
    OneHour,
}

/// What a rate means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Yield {
    /// The current, in rated capacities an hour.
    pub load: f64,
    /// The share of the 10-hour capacity that it gives.
    pub share: f64,
    /// How much more it gives for each °C.
    pub per_degree: f64,
    pub end_mv: i32,
}

impl Rate {
    pub const ALL: &[Self] = &[Self::TenHours, Self::ThreeHours, Self::OneHour];

    pub const fn hours(self) -> u8 {
        match self {
            Self::TenHours => 10,
            Self::ThreeHours => 3,
            Self::OneHour => 1,
        }
    }

    pub fn name(self) -> Phrase {
        say!(HOUR_RATE, self.hours())
    }

    pub(super) const fn yields(self) -> Yield {
        let (share, per_degree, end_mv) = match self {
            Self::TenHours => (1.0, 0.006, 1800),
            Self::ThreeHours => (0.75, 0.008, 1800),
            Self::OneHour => (0.55, 0.01, 1750),
        };
        Yield { load: share / self.hours() as f64, share, per_degree, end_mv }
    }
}

impl From<Rate> for u8 {
    fn from(rate: Rate) -> Self {
        rate.hours()
    }
}

impl TryFrom<u8> for Rate {
    type Error = &'static str;

    fn try_from(hours: u8) -> Result<Self, Self::Error> {
        Self::ALL.iter().copied().find(|rate| rate.hours() == hours).ok_or("unknown rate")
    }
}

impl Yield {
    /// A load within 5 % of a rate's is that rate. Between two rates it lies on the line from one to the other, by
    /// the logarithm of the load. Beyond the last it is the last.
    pub fn at_load(load: f64) -> Self {
        let [ten, three, one] = [Rate::TenHours, Rate::ThreeHours, Rate::OneHour].map(Rate::yields);
        let (slow, fast) = if load < three.load { (ten, three) } else { (three, one) };
        if load <= slow.load * 1.05 {
            return slow;
        }
        if load >= fast.load * 0.95 {
            return fast;
        }
        let way = (load / slow.load).ln() / (fast.load / slow.load).ln();
        let between = |from: f64, to: f64| from + (to - from) * way;
        let (share, per_degree) = (between(slow.share, fast.share), between(slow.per_degree, fast.per_degree));
        Self { load, share, per_degree, end_mv: if way < 0.5 { slow.end_mv } else { fast.end_mv } }
    }

    /// The mAh that a battery of exactly its rating gives at this rate and temperature.
    pub fn expected_mah(self, rated_mah: i32, deci_c: Option<i32>) -> f64 {
        let over = f64::from(deci_c.unwrap_or(250) - 250) / 10.0;
        f64::from(rated_mah) * self.share * (1.0 + self.per_degree * over)
    }
}
