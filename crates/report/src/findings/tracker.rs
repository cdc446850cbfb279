//! Follows each finding through time: when it began, whether it holds, and how bad it got.

use cellwire_codec::Name;
use cellwire_site::{DeviceId, Millis};
use cellwire_words::Text;

use super::{Check, Kind, Level, Subject};
use crate::{Limit, Limits, Moment};

/// A device with no end of alarm codes must not fill the memory.
const MOST_RECORDS_A_CHECK: usize = 64;
const MOST_ONSETS: usize = 200;

/// One thing that a check found wrong in one reading. `wording` says what the figures mean for each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Observation {
    pub kind: Kind,
    pub level: Level,
    /// The cell, the temperature or the alarm.
    pub name: Option<Name>,
    /// The figure that was held against the limit.
    pub figure: i32,
    pub limit: Option<(Limit, i32)>,
    pub value: i32,
    pub reference: i32,
    /// Whether the reference is the less usual one: the baseline's, or the device's own statement.
    pub other_reference: bool,
}

impl Observation {
    pub fn plain(kind: Kind, level: Level) -> Self {
        Self { kind, level, name: None, figure: 0, limit: None, value: 0, reference: 0, other_reference: false }
    }

    pub fn of(self, value: i32, reference: i32) -> Self {
        Self { value, reference, ..self }
    }

    pub fn named(self, name: Name) -> Self {
        Self { name: Some(name), ..self }
    }

    /// Each alarm is a finding of its own, while a cell's finding may pass to another cell.
    fn continues(&self, other: &Self) -> bool {
        self.kind == other.kind && (self.kind != Kind::Reported || self.name == other.name)
    }

    pub fn badness(&self) -> (Level, i32) {
        (self.level, self.limit.map_or(0, |(limit, value)| limit.excess(self.figure, value)))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub latest: Observation,
    pub worst: Observation,
    pub first: Moment,
    pub last: Moment,
    pub is_active: bool,
    pub times: u32,
    /// The reading that it began with, until another has shown the same.
    pub only_reading: Option<i64>,
    /// What it was before it began again, to go back to should that prove a fluke.
    before: Option<(Observation, Moment)>,
}

impl Record {
    /// Devices are read one after another, so a change of load makes them differ for one round.
    pub fn awaits_second_reading(&self) -> bool {
        use Kind::*;
        let is_fickle =
            matches!(self.latest.kind, BlockVoltage | Float | CurrentShare | StringSum | CellSum | GaugeFailed);
        is_fickle && self.is_active && self.only_reading.is_some()
    }

    /// The record as it stands without its present, unconfirmed run.
    pub fn without_last_run(&self) -> Option<Self> {
        let (worst, last) = self.before?;
        Some(Self { worst, last, is_active: false, times: self.times - 1, before: None, ..self.clone() })
    }
}

/// One check of one subject.
#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub key: (Subject, Check),
    /// Why it has never been made; `None` once it has.
    pub obstacle: Option<Text>,
    pub records: Vec<Record>,
}

/// What a check came to: all that is wrong, or why it cannot be made.
pub(crate) type Outcome = Result<Vec<Observation>, Text>;

/// An outcome, with what it is about and what it rests on.
pub(crate) struct Ruling {
    pub subject: Subject,
    pub check: Check,
    pub moment: Moment,
    /// Tells one reading from the next.
    pub reading: i64,
    pub outcome: Outcome,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tracker {
    /// In the order of their keys.
    pub(super) slots: Vec<Slot>,
    /// When the devices' own alarms began, the oldest first.
    pub onsets: Vec<(Millis, DeviceId, Name)>,
}

impl Tracker {
    fn position(&self, key: (Subject, Check)) -> Result<usize, usize> {
        self.slots.binary_search_by(|slot| slot.key.cmp(&key))
    }

    pub(super) fn slot(&self, subject: Subject, check: Check) -> Option<&Slot> {
        self.position((subject, check)).ok().map(|index| &self.slots[index])
    }

    pub(super) fn records(&self, subject: Subject) -> impl Iterator<Item = &Record> {
        let start = self.slots.partition_point(|slot| slot.key.0 < subject);
        self.slots[start..].iter().take_while(move |slot| slot.key.0 == subject).flat_map(|slot| &slot.records)
    }

    pub fn active(&self, subject: Subject, kind: Kind) -> Option<&Observation> {
        self.records(subject).find(|record| record.is_active && record.latest.kind == kind).map(|record| &record.latest)
    }

    /// Holds a figure against `steps`: its watch limit, then its act limit if it has one. A finding that has
    /// begun ends only once the figure is well back inside.
    pub fn grade(
        &self,
        limits: &Limits,
        subject: Subject,
        kind: Kind,
        figure: i32,
        steps: &[Limit],
    ) -> Option<Observation> {
        steps.iter().zip([Level::Watch, Level::Act]).rev().find_map(|(&limit, level)| {
            let value = limits.get(limit);
            let is_held = || {
                let held = self.active(subject, kind).filter(|held| held.level >= level).and_then(|held| held.limit);
                held.is_some_and(|(then, was)| steps.contains(&then) && limits.get(then) == was)
            };
            let excess = limit.excess(figure, value);
            let holds = excess > 0 || (excess > -limit.hysteresis(value) && is_held());
            holds.then(|| Observation { figure, limit: Some((limit, value)), ..Observation::plain(kind, level) })
        })
    }

    pub fn forget(&mut self, subject: Subject, check: Check) {
        self.slots.retain(|slot| slot.key != (subject, check));
    }

    /// What rested on a baseline falls with it: it may have been another site's.
    pub fn forget_baseline(&mut self) {
        self.slots.retain(|slot| slot.key.1 != Check::CapacityLoss);
        for slot in self.slots.iter_mut().filter(|slot| slot.key.1 == Check::Resistance) {
            slot.records.retain(|record| !record.latest.other_reference && !record.worst.other_reference);
        }
    }

    /// Ends the findings of the subjects that are gone, as when a sensor has moved to another address.
    pub fn end_where(&mut self, is_gone: impl Fn(Subject, Check) -> bool) {
        for slot in self.slots.iter_mut().filter(|slot| !slot.records.is_empty() && is_gone(slot.key.0, slot.key.1)) {
            slot.records.iter_mut().for_each(|record| record.is_active = false);
        }
    }

    pub fn enter(&mut self, Ruling { subject, check, moment, reading, outcome }: Ruling) {
        let (key, obstacle) = ((subject, check), outcome.as_ref().err().copied());
        let index = self.position(key).unwrap_or_else(|index| {
            self.slots.insert(index, Slot { key, obstacle, records: Vec::new() });
            index
        });
        let (slot, found) = (&mut self.slots[index], outcome.unwrap_or_default());
        slot.obstacle = slot.obstacle.and(obstacle);
        slot.records.retain_mut(|record| {
            if !record.is_active || found.iter().any(|found| found.continues(&record.latest)) {
                return true;
            }
            // Where the same reading now passes, it was the reference that moved: nothing was ever wrong.
            if record.awaits_second_reading() || record.only_reading == Some(reading) {
                return record.without_last_run().map(|earlier| *record = earlier).is_some();
            }
            record.is_active = false;
            true
        });
        for found in found {
            let begins = self.slots[index].note(found, moment, reading);
            if let (true, Subject::Device(id), Kind::Reported, Some(name), Some(time)) =
                (begins, subject, found.kind, found.name, moment.time)
            {
                self.note_onset(time, id, name);
            }
        }
    }

    /// An alarm that keeps coming back gives way before one that came once.
    fn note_onset(&mut self, time: Millis, id: DeviceId, name: Name) {
        if self.onsets.len() >= MOST_ONSETS {
            let alarm = |index: usize| (self.onsets[index].1, self.onsets[index].2);
            let repeat = (1..MOST_ONSETS).find(|later| (0..*later).any(|earlier| alarm(earlier) == alarm(*later)));
            self.onsets.remove(repeat.unwrap_or(0));
        }
        self.onsets.push((time, id, name));
    }
}

impl Slot {
    /// Whether a finding begins with this.
    fn note(&mut self, found: Observation, moment: Moment, reading: i64) -> bool {
        let Some(record) = self.records.iter_mut().find(|record| found.continues(&record.latest)) else {
            if self.records.len() >= MOST_RECORDS_A_CHECK {
                let least = (0..self.records.len()).min_by_key(|index| {
                    let record = &self.records[*index];
                    (record.is_active, record.worst.level)
                });
                self.records.remove(least.unwrap_or(0));
            }
            let (latest, worst, first, last, only_reading) = (found, found, moment, moment, Some(reading));
            self.records.push(Record {
                latest,
                worst,
                first,
                last,
                is_active: true,
                times: 1,
                only_reading,
                before: None,
            });
            return true;
        };
        let begins = !std::mem::replace(&mut record.is_active, true);
        if begins {
            record.before = Some((record.worst, record.last));
            (record.times, record.only_reading) = (record.times.saturating_add(1), Some(reading));
        }
        record.only_reading.take_if(|only| *only != reading);
        (record.latest, record.last) = (found, moment);
        if found.badness() > record.worst.badness() {
            record.worst = found;
        }
        begins
    }
}
