//! What is wrong, where, and since when.

mod cause;
mod coverage;
mod list;
mod tracker;
mod wording;

use cellwire_site::DeviceId;
use cellwire_words::findings::{ACT, WATCH};
use cellwire_words::{Phrase, Text};

pub(crate) use self::coverage::Check;
pub use self::coverage::Coverage;
pub(crate) use self::tracker::{Observation, Outcome, Ruling, Tracker};
use crate::Moment;

/// How much a finding matters, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Watch,
    Act,
}

impl Level {
    /// For a CSS class.
    pub const fn id(self) -> &'static str {
        match self {
            Self::Watch => "watch",
            Self::Act => "act",
        }
    }

    pub const fn text(self) -> Text {
        match self {
            Self::Watch => WATCH,
            Self::Act => ACT,
        }
    }
}

/// What a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Subject {
    Device(DeviceId),
    /// A line, or the whole string on it.
    Line(u8),
}

impl Subject {
    pub const fn line(self) -> u8 {
        match self {
            Self::Device(DeviceId { line, .. }) | Self::Line(line) => line,
        }
    }
}

/// What kind of thing is wrong. Among findings of one level, they stand in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    Hot,
    CellHigh,
    CellLow,
    CellSpread,
    /// An alarm, a protection or a fault that the device itself reports.
    Reported,
    ResistanceOverRange,
    Resistance,
    /// A block's voltage against the string's median.
    BlockVoltage,
    /// A block's temperature against the string's median.
    BlockWarm,
    Cold,
    Capacity,
    CapacityLoss,
    Float,
    CurrentShare,
    CellSum,
    StringSum,
    SharedAddress,
    Silent,
    GaugeFailed,
    BadLine,
    Clock,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Unique in its list, and the same from one list to the next.
    pub key: String,
    pub subject: Subject,
    pub kind: Kind,
    pub level: Level,
    /// "Pack 3: cell 11 is 142 mV low". A past finding shows its worst figure.
    pub headline: Phrase,
    /// The figure against its reference and its limit, and what else points to the same cause.
    pub evidence: Phrase,
    pub advice: Phrase,
    pub first: Moment,
    pub last: Moment,
    /// Whether it held when last checked.
    pub is_active: bool,
    /// Whether its device has gone stale since, so that nobody knows whether it still holds.
    pub is_unverified: bool,
    /// How often it has begun.
    pub times: u32,
}

/// The one line that stands above all else.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// That of the worst active finding.
    pub level: Option<Level>,
    /// The worst active finding's headline, or that nothing was found, or that nothing could be checked.
    pub headline: Phrase,
    /// "2 to act on · 1 to watch · 1 past · 2 checks not made".
    pub counts: Phrase,
    /// Whether batteries were checked, and nothing is wrong or in doubt now.
    pub is_clear: bool,
}
