//! Collects the rulings of one pass, and hands them to the tracker.

use cellwire_model::{DeviceId, Millis};

use crate::findings::{Check, Observation, Outcome, Ruling};
use crate::memory::Source;
use crate::{Assessment, Kind, Limit, Subject};

pub(super) struct Judge<'a> {
    pub state: &'a Assessment,
    rulings: Vec<Ruling>,
}

impl Judge<'_> {
    pub fn grade(&self, id: DeviceId, kind: Kind, figure: i32, steps: &[Limit]) -> Option<Observation> {
        self.state.tracker.grade(self.state.limits(), Subject::Device(id), kind, figure, steps)
    }

    pub fn limit(&self, limit: Limit) -> i32 {
        self.state.limits().get(limit)
    }

    /// For what rests on no one frame.
    pub fn now(&self, time: Option<Millis>) -> Source {
        Source::steady(self.state.site.frames.saturating_sub(1), time)
    }

    pub fn rule(&mut self, id: DeviceId, check: Check, source: Source, outcome: Outcome) {
        self.rule_on(Subject::Device(id), check, source, source.moment.frame as i64, outcome);
    }

    /// `reading` tells one reading from the next.
    pub fn rule_on(&mut self, subject: Subject, check: Check, source: Source, reading: i64, outcome: Outcome) {
        self.rulings.push(Ruling { subject, check, source, reading, outcome });
    }
}

pub(super) fn found<const N: usize>(observations: [Option<Observation>; N]) -> Outcome {
    Ok(observations.into_iter().flatten().collect())
}

pub(super) fn judge(state: &mut Assessment, pass: &dyn Fn(&mut Judge<'_>)) {
    let rulings = std::mem::take(&mut state.tracker.spare);
    let mut judge = Judge { state, rulings };
    pass(&mut judge);
    let mut rulings = judge.rulings;
    rulings.drain(..).for_each(|ruling| state.tracker.enter(ruling));
    state.tracker.spare = rulings;
}
