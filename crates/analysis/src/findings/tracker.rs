//! Follows each finding through time: when it began, whether it holds, and how bad it got.

use cellwire_model::{DeviceId, Millis, Moment};
use cellwire_terms::Name;
use cellwire_words::Text;

use super::{Basis, Check, Diagnosis, Kind, Level, Observation, Subject};
use crate::memory::Source;
use crate::{Limit, Limits, Origin};

/// A device with no end of alarm codes must not fill the memory.
const MOST_RECORDS_A_CHECK: usize = 64;
const MOST_ONSETS: usize = 200;

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub latest: Observation,
    pub worst: Observation,
    pub first: Moment,
    pub last: Moment,
    pub worst_at: Moment,
    /// When it last began.
    pub onset: Moment,
    pub is_active: bool,
    pub times: u32,
    /// The reading that it began with, until another has shown the same.
    pub only_reading: Option<i64>,
    /// What it was before it began again, to go back to should that prove a fluke.
    before: Option<(Observation, Moment, Moment)>,
    began_with_a_jump: bool,
}

impl Record {
    pub fn awaits_second_reading(&self) -> bool {
        (self.latest.kind.row().needs_two_readings || self.began_with_a_jump)
            && self.is_active
            && self.only_reading.is_some()
    }

    pub fn ended(&self) -> Self {
        Self { is_active: false, ..self.clone() }
    }

    /// The record as the expected end of a discharge test.
    pub fn expected(&self) -> Self {
        let [latest, worst] = [self.latest, self.worst].map(|it| Observation {
            level: Level::Watch,
            basis: Basis::AfterTest,
            limit: None,
            ..it
        });
        Self { latest, worst, ..self.clone() }
    }

    /// The record as it stands without its present, unconfirmed run.
    pub fn without_last_run(&self) -> Option<Self> {
        let (worst, worst_at, last) = self.before?;
        Some(Self { worst, worst_at, last, is_active: false, times: self.times - 1, before: None, ..self.clone() })
    }
}

/// One check of one subject.
#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub key: (Subject, Check),
    /// Why it has never been made; `None` once it has.
    pub obstacle: Option<Text>,
    /// Why it could not be made the last time.
    pub last_obstacle: Option<Text>,
    pub records: Vec<Record>,
    /// The slot that was ruled on next, the last time. Rulings come in the same order in every round.
    follower: usize,
}

/// What a check came to: all that is wrong, or why it cannot be made.
pub(crate) type Outcome = Result<Vec<Observation>, Text>;

/// An outcome, with what it is about and what it rests on.
#[derive(Clone, Debug)]
pub(crate) struct Ruling {
    pub subject: Subject,
    pub check: Check,
    pub source: Source,
    /// Tells one reading from the next.
    pub reading: i64,
    pub outcome: Outcome,
}

/// The beginning of a device's own alarm.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Onset {
    pub time: Millis,
    pub subject: Subject,
    pub name: Name,
}

/// All that has been found of one unit.
#[derive(Clone, Debug, Default)]
pub(crate) struct UnitRecords(Vec<Slot>);

#[derive(Clone, Debug, Default)]
pub(crate) struct Tracker {
    /// In the order of their keys.
    pub(super) slots: Vec<Slot>,
    /// The oldest first.
    pub onsets: Vec<Onset>,
    /// Empty, and kept for its room.
    pub spare: Vec<Ruling>,
    last_entered: usize,
    /// Whether any finding has ever begun.
    has_found: bool,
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
        let mut records = self.has_found.then(|| self.records(subject))?;
        records.find(|record| record.is_active && record.latest.kind == kind).map(|record| &record.latest)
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
        self.grade_shifted(subject, kind, figure, steps, &|limit| limits.get(limit))
    }

    /// The same, where `value` gives each limit as it stands at this temperature.
    pub fn grade_shifted(
        &self,
        subject: Subject,
        kind: Kind,
        figure: i32,
        steps: &[Limit],
        value: &dyn Fn(Limit) -> i32,
    ) -> Option<Observation> {
        let passed = steps.iter().map_while(|&limit| {
            let (level, bound) = (limit.level(), value(limit));
            let is_held = || {
                let held = self.active(subject, kind).filter(|held| held.level >= level).and_then(|held| held.limit);
                held.is_some_and(|(then, was)| steps.contains(&then) && value(then) == was)
            };
            let excess = limit.excess(figure, bound);
            let holds = excess > 0 || (excess > -limit.hysteresis(bound) && is_held());
            holds.then(|| Observation { figure, limit: Some((limit, bound)), ..Observation::plain(kind, level) })
        });
        passed.last()
    }

    pub fn forget(&mut self, is_void: impl Fn(Subject, Check) -> bool) {
        self.slots.retain(|slot| !is_void(slot.key.0, slot.key.1));
    }

    /// The silence that ended a line was its cable being pulled, and says nothing of these devices.
    pub fn take_back_silence(&mut self, line: u8, devices: &[DeviceId]) {
        let is_concerned =
            |subject| matches!(subject, Subject::Device(id) if devices.contains(&id)) || subject == Subject::Line(line);
        for slot in self.slots.iter_mut().filter(|slot| slot.key.1 == Check::Answering && is_concerned(slot.key.0)) {
            slot.records
                .retain_mut(|record| !record.is_active || record.without_last_run().map(|it| *record = it).is_some());
        }
    }

    /// What rested on a baseline falls with it: it may have been another site's.
    pub fn forget_baseline(&mut self) {
        self.slots.retain(|slot| slot.key.1 != Check::CapacityLoss);
        let rests_on_it = |found: &Observation| {
            matches!(found.basis, Basis::Baseline | Basis::Reference(Origin::Baseline))
                || found.diagnosis == Some(Diagnosis::BehindAgain)
        };
        self.slots.iter_mut().for_each(|slot| slot.forget(rests_on_it));
    }

    /// The same for a nameplate and for earlier visits. A unit that has left cannot be judged anew, and keeps its own.
    pub fn forget_references(&mut self) {
        let rests_on_them =
            |found: &Observation| found.is_carried || matches!(found.basis, Basis::Reference(_) | Basis::Nameplate);
        self.slots.iter_mut().filter(|slot| !slot.key.0.is_former()).for_each(|slot| slot.forget(rests_on_them));
    }

    /// Whether a cell has been far enough under the others for Act.
    pub fn was_far_low(&self, subject: Subject, cell: u16) -> bool {
        let is_it = |found: &Observation| {
            found.kind == Kind::CellSpread && found.level == Level::Act && found.cell() == Some(cell)
        };
        self.has_found && self.records(subject).any(|record| is_it(&record.worst) || is_it(&record.latest))
    }

    pub fn copy_of(&self, subject: Subject) -> UnitRecords {
        UnitRecords(
            self.slots.iter().filter(|slot| slot.key.0 == subject && slot.key.1.follows_the_unit()).cloned().collect(),
        )
    }

    /// A unit's silence is how it left, and goes with neither the unit nor the address.
    pub fn take_out(&mut self, subject: Subject) -> UnitRecords {
        self.forget(|other, check| other == subject && check == Check::Answering);
        UnitRecords(self.slots.extract_if(.., |slot| slot.key.0 == subject && slot.key.1.follows_the_unit()).collect())
    }

    pub fn put(&mut self, subject: Subject, UnitRecords(slots): UnitRecords) {
        for slot in slots {
            let key = (subject, slot.key.1);
            if let Err(place) = self.position(key) {
                self.slots.insert(place, Slot { key, ..slot });
            }
        }
    }

    /// Those before `until`, else all.
    pub fn move_onsets(&mut self, from: Subject, to: Subject, until: Option<Millis>) {
        let is_meant = |onset: &&mut Onset| onset.subject == from && until.is_none_or(|until| onset.time < until);
        self.onsets.iter_mut().filter(is_meant).for_each(|onset| onset.subject = to);
    }

    /// Ends the findings whose checks are no longer made.
    pub fn end_where(&mut self, is_gone: impl Fn(Subject, Check) -> bool) {
        for slot in self.slots.iter_mut().filter(|slot| !slot.records.is_empty() && is_gone(slot.key.0, slot.key.1)) {
            slot.records.iter_mut().for_each(|record| record.is_active = false);
        }
    }

    pub fn enter(&mut self, Ruling { subject, check, source, reading, outcome }: Ruling) {
        let (key, obstacle) = ((subject, check), outcome.as_ref().err().copied());
        let guess = self.slots.get(self.last_entered).map(|last| last.follower);
        let guess = guess.filter(|index| self.slots.get(*index).is_some_and(|slot| slot.key == key));
        let index = guess.map_or_else(|| self.position(key), Ok).unwrap_or_else(|index| {
            self.slots.insert(index, Slot { key, obstacle, last_obstacle: obstacle, records: Vec::new(), follower: 0 });
            index
        });
        if let Some(last) = self.slots.get_mut(std::mem::replace(&mut self.last_entered, index)) {
            last.follower = index;
        }
        let (slot, found) = (&mut self.slots[index], outcome.unwrap_or_default());
        self.has_found |= !found.is_empty();
        (slot.obstacle, slot.last_obstacle) = (slot.obstacle.and(obstacle), obstacle);
        slot.records.retain_mut(|record| {
            if !record.is_active || found.iter().any(|found| found.continues(&record.latest)) {
                return true;
            }
            // Where the same reading now passes, it was the reference that moved: nothing was ever wrong.
            if record.awaits_second_reading() || record.only_reading == Some(reading) {
                return record.without_last_run().map(|earlier| *record = earlier).is_some();
            }
            record.is_active = source.is_jump;
            true
        });
        for found in found {
            let begins = self.slots[index].note(found, source, reading);
            if let (true, Kind::Reported, Some(name), Some(time)) = (begins, found.kind, found.name, source.moment.time)
            {
                self.note_onset(Onset { time, subject, name });
            }
        }
    }

    /// An alarm that keeps coming back gives way before one that came once.
    fn note_onset(&mut self, onset: Onset) {
        if self.onsets.len() >= MOST_ONSETS {
            let alarm = |index: usize| (self.onsets[index].subject, self.onsets[index].name);
            let repeat = (1..MOST_ONSETS).find(|later| (0..*later).any(|earlier| alarm(earlier) == alarm(*later)));
            self.onsets.remove(repeat.unwrap_or(0));
        }
        self.onsets.push(onset);
    }
}

impl Slot {
    fn forget(&mut self, is_void: fn(&Observation) -> bool) {
        self.records.retain(|record| !is_void(&record.latest) && !is_void(&record.worst));
    }

    /// Whether a finding begins with this.
    fn note(&mut self, found: Observation, Source { moment, is_jump }: Source, reading: i64) -> bool {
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
                worst_at: moment,
                onset: moment,
                is_active: true,
                times: 1,
                only_reading,
                before: None,
                began_with_a_jump: is_jump,
            });
            return true;
        };
        let begins = !std::mem::replace(&mut record.is_active, true);
        if begins {
            (record.before, record.began_with_a_jump) = (Some((record.worst, record.worst_at, record.last)), is_jump);
            (record.times, record.only_reading) = (record.times.saturating_add(1), Some(reading));
            record.onset = moment;
        } else if is_jump && record.only_reading != Some(reading) {
            return false;
        }
        // A first reading that is judged anew, with more known, replaces what was made of it before.
        let is_judged_anew =
            record.times == 1 && (record.only_reading == Some(reading) || record.awaits_second_reading());
        record.only_reading.take_if(|only| *only != reading);
        (record.latest, record.last) = (found, moment);
        if is_judged_anew || found.badness() > record.worst.badness() {
            (record.worst, record.worst_at) = (found, moment);
        }
        begins
    }
}
