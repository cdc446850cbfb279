//! The findings of all devices as one list, worst first.

use std::borrow::Cow;
use std::cmp::Reverse;

use cellwire_model::{Closure, DeviceId, LineKind};
use cellwire_terms::{Severity, Term};
use cellwire_words::discharge::THE_BANK;
use cellwire_words::findings::*;
use cellwire_words::outlook::VISUAL_CHECKS;
use cellwire_words::wear::{IN_CYCLES, LAST_TRIP, STRING_LETTER, WAS_CLOSED};
use cellwire_words::{Phrase, frames, say};

use super::tracker::Record;
use super::{Basis, Cause, ClosingKey, Finding, Kind, Level, Observation, Root, Subject, wording};
use crate::{Assessment, WeakCell, letter};

fn shown(record: &Record) -> &Observation {
    if record.is_active { &record.latest } else { &record.worst }
}

/// A named cause leads its entry, though a trip that it brought about may set the level.
fn precedence(found: &Observation) -> impl Ord + use<> {
    let is_explained = found.diagnosis.is_some_and(|diagnosis| diagnosis.cause() != Cause::Undecided);
    (!is_explained, Reverse(found.level), found.kind, Reverse(found.badness()))
}

/// Whether a discharge has shown what a block's voltage or resistance, or the cell that ended it, shows too.
fn has_one_root(result: &Finding, other: &Finding) -> bool {
    let is_of_the_block = matches!(other.kind, Kind::BlockVoltage | Kind::Resistance | Kind::ResistanceOverRange);
    let is_of_the_cell = result.cell.is_some() && other.cell == result.cell && other.cause.is_some();
    (is_of_the_block || is_of_the_cell) && (other.subject, other.is_active) == (result.subject, result.is_active)
}

/// What any pack shows when it has been run to its cut-off.
fn ends_a_test(found: &Observation) -> bool {
    let is_low = matches!(Root::of(found), Root::LowCell | Root::Empty) && found.severity != Severity::Fault;
    let is_explained = found.diagnosis.is_some_and(|it| it.cause() != Cause::Undecided);
    !is_explained && (is_low && found.kind != Kind::CellSpread || found.kind == Kind::DischargeOff)
}

/// The worse leads, and the other is part of its evidence.
fn joined(one: Finding, other: Finding) -> Finding {
    let named = other.cause.filter(|cause| other.cell.is_some() && *cause != Cause::Undecided);
    let named = named.map(|cause| (Some(cause), other.advice.clone()));
    let (lead, second) = if one.level > other.level { (one, other) } else { (other, one) };
    // A cell's known cause says what to do, whatever the test would.
    let (cause, advice) = named.unwrap_or((lead.cause, lead.advice));
    Finding { evidence: say!(SENTENCES, lead.evidence, say!(ALSO, second.headline)), cause, advice, ..lead }
}

impl Assessment {
    /// On a live line the next reading is worth waiting for. A capture or a closed line has no other.
    fn visible(&self, subject: Subject) -> impl Iterator<Item = Cow<'_, Record>> {
        let is_read_again = self.is_live() && !self.is_closed(subject.line());
        let is_emptied = self.tested.emptied.contains(&subject);
        self.tracker.records(subject).filter_map(move |record| match record {
            _ if is_read_again && record.awaits_second_reading() => record.without_last_run().map(Cow::Owned),
            _ if self.closure_of(subject, record).is_some() => Some(Cow::Owned(record.ended())),
            _ if is_emptied && ends_a_test(&record.latest) => Some(Cow::Owned(record.expected())),
            _ => Some(Cow::Borrowed(record)),
        })
    }

    fn key_of(&self, subject: Subject, record: &Record) -> Option<ClosingKey> {
        self.closing_key(subject, record.latest.kind, record.latest.cell(), record.latest.figure)
    }

    fn closure_of(&self, subject: Subject, record: &Record) -> Option<&Closure> {
        self.rules.description.closed.first_key_value()?;
        let seen = match record.latest.kind {
            Kind::Trips | Kind::FlaggedCell => None,
            // These are worked out anew at each poll, from what was seen before.
            Kind::OddCell | Kind::CellResistance => record.first.time,
            Kind::WeakCell => record.latest.seen,
            _ => record.latest.seen.or(record.last.time),
        };
        self.closure(&self.key_of(subject, record)?, seen)
    }

    /// What the next visit must know of a line's packs.
    pub fn weak_cells(&self, line: u8) -> Vec<WeakCell> {
        let mut all: Vec<WeakCell> = Vec::new();
        for (id, _) in self.site.packs_on(line) {
            let standing = self.visible(Subject::Device(id)).filter(|record| record.is_active);
            all.extend(standing.filter_map(|record| self.weak_cell(id, &record.latest)));
        }
        // Of one cell, the worst and the best explained.
        all.sort_by_key(|it| (it.device, it.cell, Reverse(it.level), it.cause == Cause::Undecided));
        all.dedup_by_key(|it| (it.device, it.cell));
        all
    }

    fn worst(&self, id: DeviceId, kinds: Option<&[Kind]>) -> Option<Level> {
        let subject = Subject::Device(id);
        let active = self.visible(subject).filter(|record| record.is_active);
        let tested = self.tested.standing.iter().filter(|found| found.subject == subject && found.is_active);
        let all = active.map(|record| (record.latest.kind, record.latest.level));
        let all = all.chain(tested.map(|found| (found.kind, found.level)));
        all.filter(|(kind, _)| kinds.is_none_or(|kinds| kinds.contains(kind))).map(|(_, level)| level).max()
    }

    /// The level of a device's worst active finding.
    pub fn level(&self, id: DeviceId) -> Option<Level> {
        self.worst(id, None)
    }

    /// The same among some kinds, such as [`Kind::BlockVoltage`] for the blocks whose voltage stands out.
    pub fn level_of_kind(&self, id: DeviceId, kinds: &[Kind]) -> Option<Level> {
        self.worst(id, Some(kinds))
    }

    /// Active ones before past ones, then by level, then by how far past the limit.
    pub fn findings(&self) -> Vec<Finding> {
        let mut subjects: Vec<Subject> =
            self.tracker.slots.iter().filter(|slot| !slot.records.is_empty()).map(|slot| slot.key.0).collect();
        subjects.dedup();
        let mut findings: Vec<Finding> = subjects.into_iter().flat_map(|subject| self.findings_of(subject)).collect();
        for (index, result) in self.tested.standing.iter().enumerate() {
            let headline =
                say!(frames::LABELLED, self.subject_name(result.subject, result.kind), result.headline.clone());
            let result = Finding { key: format!("tested/{index}"), headline, ..result.clone() };
            match findings.iter_mut().find(|other| has_one_root(&result, other)) {
                Some(other) => *other = joined(result, other.clone()),
                None => findings.push(result),
            }
        }
        // A block too bad to measure is worse than any that has a figure.
        let measured = findings.iter().filter(|found| found.kind == Kind::Resistance && found.level == Level::Act);
        let worst_measured = measured.map(|found| found.past_permille).max().unwrap_or(0);
        let rank = |found: &Finding| {
            let least = if found.kind == Kind::ResistanceOverRange { worst_measured.saturating_add(1) } else { 0 };
            (!found.is_active, Reverse(found.level), Reverse(found.past_permille.max(least)), found.kind)
        };
        let mut ranked: Vec<Finding> = Vec::with_capacity(findings.len());
        for finding in findings {
            ranked.insert(ranked.partition_point(|other| rank(other) <= rank(&finding)), finding);
        }
        ranked
    }

    /// One for each root cause that holds, and one for each that is past.
    fn findings_of(&self, subject: Subject) -> Vec<Finding> {
        let records: Vec<_> = self.visible(subject).collect();
        let group = |record: &Record| {
            let others = records.iter().filter(|other| other.is_active == record.is_active);
            (record.is_active, Root::among(shown(record), &others.map(|other| shown(other)).collect::<Vec<_>>()))
        };
        let mut rest: Vec<_> = records.iter().map(|record| (group(record), &**record)).collect();
        // What a cell did earlier is part of the finding that it has now.
        let odd: Vec<Root> = rest.iter().filter(|((is_active, _), _)| *is_active).map(|((_, root), _)| *root).collect();
        rest.retain(|((is_active, root), record)| {
            let is_milder = shown(record).level == Level::Watch;
            *is_active || !(matches!(root, Root::Cell(_)) && odd.contains(root) && is_milder)
        });
        // A stack tells its spread before its cells. Where a module turns out to be the cause, that spread is no finding.
        if records.iter().any(|record| record.latest.kind == Kind::Imbalance && record.latest.name.is_some()) {
            rest.retain(|(_, it)| it.is_active || it.worst.kind != Kind::CellSpread || it.worst.cell().is_some());
        }
        let mut findings = Vec::new();
        while let Some(&(group, lead)) = rest.iter().min_by_key(|(_, record)| precedence(shown(record))) {
            let alike: Vec<_> = rest.extract_if(.., |(other, _)| *other == group).map(|(_, record)| record).collect();
            findings.push(self.finding(subject, lead, &alike));
        }
        findings
    }

    /// `alike` holds `lead` and all others with its root.
    fn finding(&self, subject: Subject, lead: &Record, alike: &[&Record]) -> Finding {
        let (found, all) = (shown(lead), || alike.iter().map(|other| shown(other)));
        let diagnosis = found.diagnosis.or_else(|| all().find_map(|other| other.diagnosis));
        let (row, words) = (found.kind.row(), wording::describe(found, subject));
        let others = all().filter(|other| *other != found && !matches!(other.kind, Kind::OddCell | Kind::WeakCell));
        let others: Vec<Phrase> = others.map(|other| wording::describe(other, subject).headline).collect();
        let closure = alike.iter().find_map(|record| self.closure_of(subject, record));
        let sentences = [
            Some(words.figures),
            self.own_record(subject, found),
            wording::limit(found),
            diagnosis.map(|diagnosis| diagnosis.evidence()),
            (!others.is_empty()).then(|| say!(ALSO, Phrase::join(others, " · "))),
            lead.awaits_second_reading().then(|| ONE_READING.into()),
            found.is_carried.then(|| self.found_on(found.seen)),
            closure.map(|closure| say!(WAS_CLOSED, closure.reason.as_str())),
        ];
        let is_stale = |id| self.site().devices().any(|(other, contact)| other == id && contact.is_stale(self.now()));
        let is_stale = matches!(subject, Subject::Device(id) if is_stale(id) && Root::of(found) != Root::NoAnswer);
        let name = found.name.filter(|_| row.is_one_for_each_name);
        let number = name.and_then(|name| name.number).unwrap_or(found.rank.into());
        let name = name.map_or(0, |name| (name.term as u32) << 16 | name.qualifier.map_or(0, |term| term as u32));
        let (level, past_permille) = all().map(Observation::badness).max().unwrap_or(found.badness());
        Finding {
            key: format!("{subject:?}/{}/{name}/{number}", found.kind as u8),
            subject,
            kind: found.kind,
            level,
            headline: say!(frames::LABELLED, self.subject_name(subject, found.kind), words.headline),
            evidence: sentences
                .into_iter()
                .flatten()
                .filter(|sentence| *sentence != Phrase::default() && *sentence != "".into())
                .reduce(|text, next| say!(SENTENCES, text, next))
                .unwrap_or_default(),
            advice: wording::advice(found, words.advice.unwrap_or(row.advice), diagnosis),
            first: alike.iter().map(|other| other.first).min_by_key(|moment| moment.frame).unwrap_or(lead.first),
            last: alike.iter().map(|other| other.last).max_by_key(|moment| moment.frame).unwrap_or(lead.last),
            is_active: lead.is_active && !subject.is_former(),
            is_unverified: lead.is_active && !subject.is_former() && (is_stale || self.is_closed(subject.line())),
            times: lead.times,
            kind_id: words.id.unwrap_or(row.id),
            cell: found.cell().or_else(|| all().find_map(Observation::cell)),
            cause: diagnosis.map(|diagnosis| diagnosis.cause()),
            proof: match (lead.is_active, found.kind) {
                // What made a pack trip shows only before the trip.
                (true, Kind::Reported) => lead.onset,
                (true, _) => lead.last,
                (false, _) => lead.worst_at,
            },
            field: found.name.or(row.field.map(Term::name)),
            closing: alike
                .iter()
                .find_map(|it| self.key_of(subject, it))
                .filter(|_| lead.is_active || closure.is_some()),
            past_permille,
        }
    }

    /// What a pack's counters or its event log hold.
    fn own_record(&self, subject: Subject, found: &Observation) -> Option<Phrase> {
        let pack = self.pack(subject).filter(|_| found.kind == Kind::Trips)?;
        if found.basis == Basis::EventLog {
            return pack
                .events
                .iter()
                .rfind(|it| it.is_trip)
                .map(|it| say!(LAST_TRIP, it.time.as_str(), it.text.as_str()));
        }
        let trips = pack.counters.iter().filter(|it| it.name.qualifier == Some(Term::Protection));
        let trips = Phrase::join(trips.map(|it| say!(frames::LABELLED, it.name, it.count)), " · ");
        Some(say!(IN_CYCLES, trips, found.reference))
    }

    /// That of the bank, the string or the board on a line.
    pub fn battery_name(&self, line: u8) -> Phrase {
        let board = self.site().boards.keys().find(|id| id.line == line);
        self.unit_name(board.map_or(Subject::Line(line), |id| Subject::Device(*id)))
    }

    /// A string's heading: with its letter among strings in parallel, and with its line where another has blocks too.
    pub fn string_title(&self, line: u8, index: u8) -> Phrase {
        let is_parallel = self.layout(line).strings() > 1;
        let name = if is_parallel { say!(STRING_LETTER, letter(index)) } else { THE_STRING.into() };
        let is_alone = self.site().sensors.keys().all(|id| id.line == line);
        if is_alone { name } else { say!(frames::ON_LINE, name, u16::from(line) + 1) }
    }

    /// A unit's name, or that of a line's string.
    pub fn unit_name(&self, subject: Subject) -> Phrase {
        self.subject_name(subject, Kind::Float)
    }

    pub(super) fn subject_name(&self, subject: Subject, kind: Kind) -> Phrase {
        let number = u16::from(subject.line()) + 1;
        let battery =
            || if self.site().kind_on(subject.line()) == Some(LineKind::Bank) { THE_BANK } else { THE_STRING };
        match (subject, kind.is_about_the_wire(), self.site().lines.len()) {
            (Subject::Device(id), ..) => self.name(id),
            (Subject::Former(id, unit), ..) => {
                self.site().former(unit).map_or_else(|| id.device.into(), |former| self.site().former_name(former))
            }
            (Subject::String(_, index), _, ..2) => say!(STRING_LETTER, letter(index)),
            (Subject::String(_, index), ..) => say!(frames::ON_LINE, say!(STRING_LETTER, letter(index)), number),
            _ if kind == Kind::Visual => VISUAL_CHECKS.into(),
            (_, false, ..2) => battery().into(),
            (_, false, _) => say!(frames::ON_LINE, battery(), number),
            (_, true, ..2) => THE_LINE.into(),
            _ => say!(LINE_NUMBER, number),
        }
    }
}
