//! What discharge tests add to the findings: today's results, and the failures of earlier visits.

use cellwire_model::{DeviceId, Measure, Moment, permille};
use cellwire_words::discharge::{DO_PLAN, DO_REPEAT, DO_REPLACE};
use cellwire_words::findings::SENTENCES;
use cellwire_words::wear::{FAILED_ITS_TEST, FOUND_EARLIER, FOUND_ON, WAS_CLOSED};
use cellwire_words::{Phrase, say};

use super::{Finding, Kind, Level, Subject};
use crate::{Assessment, Backup, Limit, TestResult};

#[derive(Clone, Debug, Default)]
pub(crate) struct Tested {
    pub findings: Vec<Finding>,
    /// The result that stands for each unit.
    pub results: Vec<(DeviceId, TestResult)>,
    /// The packs that the last test has run from full to their cut-off.
    pub emptied: Vec<Subject>,
    /// The lines whose results wait to be told whose current was measured.
    pub unclamped: Vec<u8>,
    /// All findings that rest on no one reading: these, those of earlier visits, of the eye, and of the backup time.
    pub(super) standing: Vec<Finding>,
}

impl Tested {
    pub fn new(
        findings: Vec<Finding>,
        results: Vec<(DeviceId, TestResult)>,
        emptied: Vec<Subject>,
        unclamped: Vec<u8>,
    ) -> Self {
        Self { findings, results, emptied, unclamped, standing: Vec::new() }
    }

    pub fn with_findings(&self, findings: Vec<Finding>) -> Self {
        Self { findings, ..self.clone() }
    }
}

impl Assessment {
    pub(crate) fn set_tested(&mut self, tested: Tested) {
        self.tested = tested;
        let mut standing = self.tested.findings.clone();
        standing.extend(self.earlier_tests().into_iter().filter_map(|(id, test)| self.failed_earlier(id, test)));
        for found in &mut standing {
            found.closing = self.closing_key(found.subject, Kind::Tested, None, 0).filter(|_| found.is_active);
            if let Some(closure) = found.closing.as_ref().and_then(|key| self.closure(key, found.last.time)) {
                found.is_active = false;
                found.evidence = say!(SENTENCES, found.evidence.clone(), say!(WAS_CLOSED, closure.reason.as_str()));
            }
        }
        standing.extend(self.rules.failed_checks.iter().filter_map(|check| self.failed_check(*check)));
        self.tested.standing = standing;
    }

    /// Call it after [`set_tested`](Self::set_tested): a backup time rests on all other findings.
    pub(crate) fn set_backups(&mut self, backups: Vec<Backup>) {
        let others = if backups.is_empty() { Vec::new() } else { self.findings() };
        let has_act =
            |line| others.iter().any(|it| it.is_active && it.level == Level::Act && it.subject.line() == line);
        let short: Vec<Finding> = backups.iter().filter_map(|it| self.too_little(it, has_act(it.line))).collect();
        self.tested.standing.extend(short);
        self.backups = backups;
    }

    /// Those of the units that have not been tested today, nor replaced since.
    fn earlier_tests(&self) -> Vec<(DeviceId, TestResult)> {
        if self.rules.past.units.values().all(|past| past.test.is_none()) {
            return Vec::new();
        }
        let installed = |id| self.rules.description.nameplate(&self.site, id).installed_at();
        let packs = self.site.packs.keys().map(|id| (*id, self.last_test(*id, installed(*id))));
        let strings = self.site.lines.keys().flat_map(|line| (0..self.layout(*line).strings()).map(|it| (*line, it)));
        let blocks = strings.flat_map(|(line, string)| self.wear(line, string).blocks).map(|it| (it.id, it.test));
        let is_untested = |(id, _): &(DeviceId, _)| self.tested.results.iter().all(|(other, _)| other != id);
        packs.chain(blocks).filter(is_untested).filter_map(|(id, test)| Some((id, test?))).collect()
    }

    fn failed_earlier(&self, id: DeviceId, test: TestResult) -> Option<Finding> {
        let [watch, act] = Limit::of_capacity(id.device).map(|limit| self.limits().get(limit));
        let (level, limit, advice) = match test {
            _ if test.at_least || test.permille >= watch => return None,
            TestResult { is_unsure: true, .. } => (Level::Watch, watch, DO_REPEAT),
            _ if test.permille < act => (Level::Act, act, DO_REPLACE),
            _ => (Level::Watch, watch, DO_PLAN),
        };
        let headline = say!(FAILED_ITS_TEST, Measure::Percent.show(test.permille));
        let words = [headline, self.found_on(Some(test.time)), advice.into()];
        let then = Moment { frame: self.site.frames.saturating_sub(1), time: Some(test.time) };
        let past = permille(1000 - test.permille, 1000 - limit).unwrap_or(1000);
        Some(Finding::of_test(Subject::Device(id), level, past, words, [then; 2]))
    }

    pub(super) fn found_on(&self, visit: Option<cellwire_model::Millis>) -> Phrase {
        visit.and_then(|time| self.rules.zone.date(time)).map_or(FOUND_EARLIER.into(), |date| say!(FOUND_ON, date))
    }
}
