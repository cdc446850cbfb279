//! One thing that a check found wrong in one reading.

use cellwire_terms::{Name, Severity, Term};

use super::{Diagnosis, Kind, Level};
use crate::Limit;

/// `wording` says what the figures mean for each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Observation {
    pub kind: Kind,
    pub level: Level,
    /// The cell, the temperature or the alarm.
    pub name: Option<Name>,
    /// Where several cells are off at once: 0 for the furthest, and so on.
    pub rank: u8,
    /// The figure that was held against the limit.
    pub figure: i32,
    pub limit: Option<(Limit, i32)>,
    pub value: i32,
    pub reference: i32,
    /// Whether the reference is the less usual one: the baseline's, or the device's own statement.
    pub other_reference: bool,
    /// How the device itself rates its report.
    pub severity: Severity,
    pub diagnosis: Option<Diagnosis>,
}

impl Observation {
    pub fn plain(kind: Kind, level: Level) -> Self {
        Self {
            kind,
            level,
            name: None,
            rank: 0,
            figure: 0,
            limit: None,
            value: 0,
            reference: 0,
            other_reference: false,
            severity: Severity::Alarm,
            diagnosis: None,
        }
    }

    pub fn of(self, value: i32, reference: i32) -> Self {
        Self { value, reference, ..self }
    }

    pub fn named(self, name: Name) -> Self {
        Self { name: Some(name), ..self }
    }

    /// The number, from 1, of the cell that it is about.
    pub fn cell(&self) -> Option<u16> {
        self.name.filter(|name| name.term == Term::Cell)?.number
    }

    /// Each alarm and each diagnosis is a finding of its own, while that of the furthest cell may pass to another.
    pub(super) fn continues(&self, other: &Self) -> bool {
        self.kind == other.kind && self.rank == other.rank && (!self.is_told_by_name() || self.name == other.name)
    }

    pub(super) fn is_told_by_name(&self) -> bool {
        matches!(self.kind, Kind::Reported | Kind::OddCell | Kind::CellResistance | Kind::ProbeFault)
    }

    /// Its level, and how far past its limit it is: 1000 just at it.
    pub fn badness(&self) -> (Level, i32) {
        let past = match (self.kind, self.limit) {
            // Trouble with the line or a clock never stands before trouble with a battery.
            (Kind::SharedAddress | Kind::Silent | Kind::GaugeFailed | Kind::BadLine | Kind::Clock, limit) => {
                limit.map_or(1000, |(limit, value)| limit.past_permille(self.figure, value)).min(500_000) / 1000
            }
            (_, Some((limit, value))) => limit.past_permille(self.figure, value),
            (Kind::DischargeOff, _) => 3000,
            (Kind::Reported, _) if self.level == Level::Act => 2000,
            _ => 1000,
        };
        (self.level, past)
    }
}
