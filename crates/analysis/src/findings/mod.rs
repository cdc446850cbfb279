//! What is wrong, where, and since when.

mod cause;
mod check;
mod closing;
mod coverage;
mod facts;
mod inspection;
mod kinds;
mod list;
mod observation;
mod root;
mod row;
mod tested;
mod tracker;
mod verdict;
mod wording;

use cellwire_model::{DeviceId, Moment, Site, UnitId, Whereabouts};
use cellwire_terms::Name;
use cellwire_words::findings::{ACT, WATCH};
use cellwire_words::{Phrase, Text};

pub use self::cause::Cause;
pub(crate) use self::cause::Diagnosis;
pub(crate) use self::check::Check;
pub use self::closing::ClosingKey;
pub use self::coverage::Coverage;
pub use self::facts::Fact;
pub use self::inspection::Inspection;
pub use self::kinds::Kind;
pub(crate) use self::observation::{Basis, Observation};
pub(crate) use self::root::Root;
pub(crate) use self::tested::Tested;
pub(crate) use self::tracker::{Onset, Outcome, Ruling, Tracker, UnitRecords};
pub use self::verdict::{Judgement, Verdict};

/// How much a finding matters, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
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
pub enum Subject {
    /// The unit at this address, or the address where it has none.
    Device(DeviceId),
    /// A unit that has left this address.
    Former(DeviceId, UnitId),
    /// A line, or the whole string on it.
    Line(u8),
    /// One of several strings in parallel on a line, from 0.
    String(u8, u8),
}

impl Subject {
    pub const fn line(self) -> u8 {
        match self {
            Self::Device(DeviceId { line, .. })
            | Self::Former(DeviceId { line, .. }, _)
            | Self::Line(line)
            | Self::String(line, _) => line,
        }
    }

    /// Where the unit stands, or stood.
    pub const fn address(self) -> Option<DeviceId> {
        match self {
            Self::Device(id) | Self::Former(id, _) => Some(id),
            Self::Line(_) | Self::String(..) => None,
        }
    }

    pub const fn is_former(self) -> bool {
        matches!(self, Self::Former(..))
    }

    /// A unit, by where it is now.
    pub(crate) fn of_unit(site: &Site, unit: UnitId) -> Option<Self> {
        Some(match site.whereabouts(unit)? {
            Whereabouts::At(id) => Self::Device(id),
            Whereabouts::Gone(former) => Self::Former(former.address, unit),
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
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
    /// Whether it held when last checked, and its unit is still there.
    pub is_active: bool,
    /// Whether its device has gone stale since, so that nobody knows whether it still holds.
    pub is_unverified: bool,
    /// How often it has begun.
    pub times: u32,
    /// Its `kind` in Export findings: `cell-low`, `protection`.
    pub kind_id: &'static str,
    /// From 1.
    pub cell: Option<u16>,
    pub cause: Option<Cause>,
    /// The frame that holds the figure shown.
    pub proof: Moment,
    /// The field of that frame, where the finding is about one.
    pub field: Option<Name>,
    /// Where the user may close it, or has.
    pub closing: Option<ClosingKey>,
    /// How far past its limit it is: 1000 just at it.
    pub(crate) past_permille: i32,
}

impl Finding {
    pub(crate) fn of_kind(self, kind: Kind) -> Self {
        Self { kind, kind_id: kind.row().id, ..self }
    }

    /// A discharge's result. Its headline gets the device's name when it is listed.
    pub(crate) fn of_test(
        subject: Subject,
        level: Level,
        past_permille: i32,
        [headline, evidence, advice]: [Phrase; 3],
        [first, last]: [Moment; 2],
    ) -> Self {
        Self {
            key: String::new(),
            subject,
            kind: Kind::Tested,
            level,
            headline,
            evidence,
            advice,
            first,
            last,
            is_active: true,
            is_unverified: false,
            times: 1,
            kind_id: "discharge",
            cell: None,
            cause: None,
            proof: last,
            field: None,
            closing: None,
            past_permille,
        }
    }
}
