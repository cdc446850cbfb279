//! The findings of all devices as one list, worst first.

use std::borrow::Cow;
use std::cmp::Reverse;

use cellwire_site::DeviceId;
use cellwire_words::findings::*;
use cellwire_words::{Phrase, Text, frames, say};

use super::cause::Cause;
use super::tracker::Record;
use super::{Finding, Kind, Level, Observation, Subject, Verdict, wording};
use crate::Assessment;

fn shown(record: &Record) -> &Observation {
    if record.is_active { &record.latest } else { &record.worst }
}

impl Assessment {
    /// On a live line the next reading is worth waiting for. A capture may have no other.
    fn visible(&self, subject: Subject) -> impl Iterator<Item = Cow<'_, Record>> {
        self.tracker.records(subject).filter_map(|record| match self.is_live() && record.awaits_second_reading() {
            true => record.without_last_run().map(Cow::Owned),
            false => Some(Cow::Borrowed(record)),
        })
    }

    fn worst(&self, id: DeviceId, kinds: Option<&[Kind]>) -> Option<Level> {
        let active = self.visible(Subject::Device(id)).filter(|record| record.is_active).map(|record| record.latest);
        active.filter(|found| kinds.is_none_or(|kinds| kinds.contains(&found.kind))).map(|found| found.level).max()
    }

    /// The level of a device's worst active finding.
    pub fn level(&self, id: DeviceId) -> Option<Level> {
        self.worst(id, None)
    }

    /// The same among some kinds, such as [`Kind::BlockVoltage`] for the blocks whose voltage stands out.
    pub fn level_of_kind(&self, id: DeviceId, kinds: &[Kind]) -> Option<Level> {
        self.worst(id, Some(kinds))
    }

    /// Active ones before past ones, and then the worst first. The order does not follow the figures, so it
    /// holds still while they move.
    pub fn findings(&self) -> Vec<Finding> {
        let mut subjects: Vec<Subject> =
            self.tracker.slots.iter().filter(|slot| !slot.records.is_empty()).map(|slot| slot.key.0).collect();
        subjects.dedup();
        let rank = |finding: &Finding| (!finding.is_active, Reverse(finding.level), finding.kind);
        let mut findings: Vec<Finding> = Vec::new();
        for subject in subjects {
            let mut records: Vec<_> = self.visible(subject).collect();
            while let Some(lead) =
                records.iter().min_by_key(|record| (Reverse(shown(record).level), shown(record).kind))
            {
                let (lead, group) = (lead.clone(), |record: &Record| (record.is_active, Cause::of(shown(record))));
                let alike: Vec<_> = records.extract_if(.., |record| group(record) == group(&lead)).collect();
                let finding = self.finding(subject, &lead, &alike);
                findings.insert(findings.partition_point(|other| rank(other) <= rank(&finding)), finding);
            }
        }
        findings
    }

    /// `alike` holds `lead` and all others with its cause.
    fn finding(&self, subject: Subject, lead: &Record, alike: &[Cow<'_, Record>]) -> Finding {
        let found = shown(lead);
        let (headline, evidence) = wording::describe(found, subject);
        let others = alike.iter().map(|other| shown(other)).filter(|other| *other != found);
        let others: Vec<Phrase> = others.map(|other| wording::describe(other, subject).0).collect();
        let sentences = [
            Some(evidence),
            wording::limit(found),
            (!others.is_empty()).then(|| say!(ALSO, Phrase::join(others, " · "))),
            lead.awaits_second_reading().then(|| ONE_READING.into()),
        ];
        let is_stale = |id| self.site().devices().any(|(other, contact)| other == id && contact.is_stale(self.now()));
        let is_stale = matches!(subject, Subject::Device(id) if is_stale(id) && Cause::of(found) != Cause::NoAnswer);
        let (place, name) = match subject {
            Subject::Device(id) => (id.device.to_string(), self.name(id)),
            Subject::Line(line) => ("line".into(), self.line_name(line, found.kind)),
        };
        let alarm = found.name.filter(|_| found.kind == Kind::Reported);
        let alarm = alarm.map(|name| (name.term as u32) << 16 | name.qualifier.map_or(0, |term| term as u32));
        let alarm_number = alarm.and(found.name).and_then(|name| name.number).unwrap_or(0);
        Finding {
            key: format!("{}/{place}/{}/{}/{alarm_number}", subject.line(), found.kind as u8, alarm.unwrap_or(0)),
            subject,
            kind: found.kind,
            level: found.level,
            headline: say!(frames::LABELLED, name, headline),
            evidence: sentences
                .into_iter()
                .flatten()
                .reduce(|text, next| say!(SENTENCES, text, next))
                .unwrap_or_default(),
            advice: wording::advice(found, subject).into(),
            first: alike.iter().map(|other| other.first).min_by_key(|moment| moment.frame).unwrap_or(lead.first),
            last: alike.iter().map(|other| other.last).max_by_key(|moment| moment.frame).unwrap_or(lead.last),
            is_active: lead.is_active,
            is_unverified: lead.is_active && (is_stale || self.is_closed(subject.line())),
            times: lead.times,
        }
    }

    fn line_name(&self, line: u8, kind: Kind) -> Phrase {
        let number = u16::from(line) + 1;
        match (kind, self.site().lines.len()) {
            (Kind::Float, ..2) => THE_STRING.into(),
            (Kind::Float, _) => say!(frames::ON_LINE, THE_STRING, number),
            (_, ..2) => THE_LINE.into(),
            _ => say!(LINE_NUMBER, number),
        }
    }

    pub fn verdict(&self) -> Verdict {
        let (findings, coverage) = (self.findings(), self.coverage());
        let active = |level| findings.iter().filter(|found| found.is_active && found.level == level).count();
        let past = findings.iter().filter(|found| !found.is_active).count();
        let counts: [(Text, usize); 4] = [
            (COUNT_ACT, active(Level::Act)),
            (COUNT_WATCH, active(Level::Watch)),
            (COUNT_PAST, past),
            (COUNT_UNCHECKED, coverage.not_checked.len()),
        ];
        let counts = counts.into_iter().filter(|(_, count)| *count > 0).map(|(text, count)| say!(text, count));
        let (worst, has_data) = (findings.first().filter(|found| found.is_active), self.has_checked_a_battery());
        let is_open = !self.awaiting_second_reading().is_empty();
        let otherwise = match (has_data, past) {
            (false, _) => NOTHING_CHECKED,
            _ if is_open => NOT_YET_SURE,
            (true, 0) => NOTHING_FOUND,
            (true, _) => NOTHING_NOW,
        };
        Verdict {
            level: worst.map(|found| found.level),
            headline: worst.map_or(otherwise.into(), |found| found.headline.clone()),
            counts: Phrase::join(counts, " · "),
            is_clear: has_data && worst.is_none() && !is_open,
        }
    }
}
