//! Why a cell is odd, and what shows it.

use cellwire_model::Measure::{Milliohms, Millivolts, Percent};
use cellwire_model::Millis;
use cellwire_words::causes::*;
use cellwire_words::figure::span;
use cellwire_words::wear::FULL_AND_EMPTY;
use cellwire_words::{Phrase, Text, say};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cause {
    SenseWire,
    Probe,
    Resistance,
    LowCapacity,
    Behind,
    Ahead,
    SelfDischarge,
    /// The evidence is not there yet. The finding's advice names the test that decides.
    Undecided,
}

impl Cause {
    pub const ALL: [Self; 8] = [
        Self::SenseWire,
        Self::Probe,
        Self::Resistance,
        Self::LowCapacity,
        Self::Behind,
        Self::Ahead,
        Self::SelfDischarge,
        Self::Undecided,
    ];

    /// As in Export findings.
    pub const fn id(self) -> &'static str {
        self.row().0
    }

    /// "a sense wire".
    pub const fn text(self) -> Text {
        self.row().1
    }

    const fn row(self) -> (&'static str, Text, Text) {
        match self {
            Self::SenseWire => ("sense-wire", SENSE_WIRE, DO_SENSE_WIRE),
            Self::Probe => ("probe", PROBE, DO_PROBE),
            Self::Resistance => ("resistance", JOINT, DO_JOINT),
            Self::LowCapacity => ("low-capacity", LOW_CAPACITY, DO_LOW_CAPACITY),
            Self::Behind => ("behind", BEHIND, DO_BALANCE),
            Self::Ahead => ("ahead", AHEAD, DO_BALANCE),
            Self::SelfDischarge => ("self-discharge", SELF_DISCHARGE, DO_SELF_DISCHARGE),
            Self::Undecided => ("undecided", UNDECIDED, DO_SEE_BOTH_ENDS),
        }
    }
}

/// A cause with its evidence. Voltages are the cell less the median.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Diagnosis {
    /// The cell reads 0 or full scale.
    OpenWire,
    /// It and its neighbour are off by the same, in opposite ways.
    LooseWire {
        mv: i32,
    },
    Probe,
    Joint {
        uohm: i32,
        median_uohm: i32,
    },
    FollowsCurrent {
        charging_mv: i32,
        discharging_mv: i32,
    },
    /// Low capacity, behind or ahead.
    Ends {
        cause: Cause,
        empty_mv: i32,
        full_mv: i32,
        lag_permille: Option<i32>,
    },
    FirstFullAndEmpty {
        full_mv: i32,
        empty_mv: i32,
    },
    /// An earlier visit had the evidence.
    Earlier(Cause),
    Sinks {
        mv: i32,
        ms: Option<Millis>,
    },
    BehindAgain,
    Undecided {
        saw_empty: bool,
        saw_full: bool,
    },
}

impl Diagnosis {
    pub fn cause(self) -> Cause {
        match self {
            Self::OpenWire | Self::LooseWire { .. } => Cause::SenseWire,
            Self::Probe => Cause::Probe,
            Self::Joint { .. } | Self::FollowsCurrent { .. } => Cause::Resistance,
            Self::Ends { cause, .. } | Self::Earlier(cause) => cause,
            Self::FirstFullAndEmpty { .. } => Cause::LowCapacity,
            Self::Sinks { .. } | Self::BehindAgain => Cause::SelfDischarge,
            Self::Undecided { .. } => Cause::Undecided,
        }
    }

    pub(super) fn evidence(self) -> Phrase {
        let mv = |mv| Millivolts.signed(mv);
        match self {
            Self::OpenWire => OPEN_WIRE_FIGURES.into(),
            Self::LooseWire { mv } => say!(LOOSE_WIRE_FIGURES, Millivolts.show(mv)),
            Self::Probe => PROBE_FIGURES.into(),
            Self::Joint { uohm, median_uohm } => say!(JOINT_FIGURES, Milliohms.show(uohm), Milliohms.show(median_uohm)),
            Self::FollowsCurrent { charging_mv, discharging_mv } => {
                say!(FOLLOWS_FIGURES, mv(charging_mv), mv(discharging_mv))
            }
            Self::Ends { empty_mv, full_mv, lag_permille: None, .. } => say!(ENDS_FIGURES, mv(empty_mv), mv(full_mv)),
            Self::Ends { empty_mv, full_mv, lag_permille: Some(lag), .. } => {
                say!(SIZED_ENDS_FIGURES, mv(empty_mv), mv(full_mv), Percent.show(lag.abs()))
            }
            Self::Sinks { mv, ms: Some(ms) } => say!(SANK_IN, Millivolts.show(mv), span(ms)),
            Self::Sinks { mv, ms: None } => say!(SANK, Millivolts.show(mv)),
            Self::FirstFullAndEmpty { full_mv, empty_mv } => say!(FULL_AND_EMPTY, mv(full_mv), mv(empty_mv)),
            Self::Earlier(_) => Phrase::default(),
            Self::BehindAgain => BEHIND_AGAIN.into(),
            Self::Undecided { saw_empty: true, saw_full: true } => ENDS_FIT_NO_CAUSE.into(),
            Self::Undecided { .. } => NOT_BOTH_ENDS.into(),
        }
    }

    pub(super) fn remedy(self) -> Text {
        match self {
            Self::Undecided { saw_empty: true, saw_full: false } => DO_SEE_FULL,
            Self::Undecided { saw_empty: false, saw_full: true } => DO_SEE_EMPTY,
            Self::Undecided { saw_empty: true, saw_full: true } => DO_SEE_REST,
            _ => self.cause().row().2,
        }
    }
}
