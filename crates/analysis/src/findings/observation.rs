//! One thing that a check found wrong in one reading.

use cellwire_model::Millis;
use cellwire_terms::{Name, Severity, Term};

use super::{Diagnosis, Kind, Level};
use crate::{Limit, Origin};

/// What a figure was worked out from, where its kind has more than one way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    Usual,
    Baseline,
    Reference(Origin),
    Nameplate,
    /// Frames that were read from a text.
    Text,
    /// A pack's voltage, and not its charge.
    Voltage,
    /// Several cells in a row that read nothing.
    DeadInputs,
    /// A pack's event log, and not its counters.
    EventLog,
    /// A pack that has just been tested to its cut-off.
    AfterTest,
    /// A cell's own distance from the median, not its pack's spread.
    OwnDistance,
    /// An alarm that a full pack raises to end its charge.
    EndOfCharge,
    /// A gauge that counts Wh.
    Energy,
    StatedHealth,
    /// A silence whose length is known.
    LastAnswer,
}

/// Its kind's row says what the figures mean.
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
    pub basis: Basis,
    /// How the device itself rates its report.
    pub severity: Severity,
    pub diagnosis: Option<Diagnosis>,
    /// When it was seen, if that was before the reading that it comes with.
    pub seen: Option<Millis>,
    /// Whether that was at an earlier visit.
    pub is_carried: bool,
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
            basis: Basis::Usual,
            severity: Severity::Alarm,
            diagnosis: None,
            seen: None,
            is_carried: false,
        }
    }

    pub fn of(self, value: i32, reference: i32) -> Self {
        Self { value, reference, ..self }
    }

    pub fn based_on(self, basis: Basis, holds: bool) -> Self {
        if holds { Self { basis, ..self } } else { self }
    }

    pub fn carried_from(self, visit: Option<Millis>) -> Self {
        Self { seen: visit, is_carried: visit.is_some(), ..self }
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
        self.kind == other.kind
            && self.rank == other.rank
            && (!self.kind.row().is_one_for_each_name || self.name == other.name)
    }

    /// Its level, and how far past its limit it is: 1000 just at it.
    pub fn badness(&self) -> (Level, i32) {
        let past = match (self.kind, self.limit) {
            _ if self.basis == Basis::AfterTest => 0,
            (kind, limit) if kind.row().is_minor => {
                limit.map_or(1000, |(limit, value)| limit.past_permille(self.figure, value)).min(500_000) / 1000
            }
            (_, Some((limit, value))) => limit.past_permille(self.figure, value),
            (Kind::Reported, _) if self.name.is_some_and(|name| name.term == Term::TheftLock) => 4000,
            (Kind::DischargeOff, _) => 3000,
            (Kind::Reported, _) if self.level == Level::Act => 2000,
            _ => 1000,
        };
        (self.level, past)
    }
}
