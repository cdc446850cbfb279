//! How much a lead-acid battery gives at a load and a temperature.

use cellwire_words::discharge::HOUR_RATE;
use cellwire_words::{Phrase, say};
use serde::{Deserialize, Serialize};

use crate::lead_table::{usual_share, warmth};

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

    /// For blocks of so many cells.
    pub(super) fn yields(self, cells: i32) -> Yield {
        // The 1-hour test goes on to 1.75 V, which gives a little more.
        let (more, end_mv) = if self == Self::OneHour { (1.03, 1750) } else { (1.0, 1800) };
        let share = usual_share(cells, f64::from(self.hours()) * 60.0) * more;
        Yield { load: share / f64::from(self.hours()), share, end_mv }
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
    pub fn at_load(load: f64, cells: i32) -> Self {
        let [ten, three, one] = [Rate::TenHours, Rate::ThreeHours, Rate::OneHour].map(|rate| rate.yields(cells));
        let (slow, fast) = if load < three.load { (ten, three) } else { (three, one) };
        if load <= slow.load * 1.05 {
            return slow;
        }
        if load >= fast.load * 0.95 {
            return fast;
        }
        let way = (load / slow.load).ln() / (fast.load / slow.load).ln();
        let share = slow.share + (fast.share - slow.share) * way;
        Self { load, share, end_mv: if way < 0.5 { slow.end_mv } else { fast.end_mv } }
    }

    /// The mAh that a battery of exactly its rating gives at this rate and temperature.
    pub fn expected_mah(self, rated_mah: i32, deci_c: Option<i32>) -> f64 {
        f64::from(rated_mah) * self.share * warmth(self.share / self.load * 60.0, deci_c)
    }
}
