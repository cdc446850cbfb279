//! An assessment and its trends, fed frame by frame.

use cellwire_decode::{Millis, Output, Seen, Site};

use crate::discharge::{Discharges, Plans, Tracker};
use crate::timed_reply::TimedReply;
use crate::{Assessment, Rules, Trends};

/// Feed it the same frames as the `Log`, so that both count them alike.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub(crate) assessment: Assessment,
    trends: Trends,
    discharges: Tracker,
}

impl Analysis {
    pub fn new(rules: Rules) -> Self {
        Self { assessment: Assessment::new(rules), ..Self::default() }
    }

    pub fn assessment(&self) -> &Assessment {
        &self.assessment
    }

    pub fn site(&self) -> &Site {
        self.assessment.site()
    }

    pub fn trends(&self) -> &Trends {
        &self.trends
    }

    pub fn discharges(&self) -> Discharges<'_> {
        self.discharges.discharges(&self.assessment)
    }

    /// Takes in what a decoder handed out.
    pub fn record(&mut self, output: &Output<'_>) {
        match output {
            Output::Frame(seen) => self.apply(seen),
            other => self.assessment.record_other(other),
        }
    }

    /// A pack's or the board's own values are judged at once. Checks across devices follow some frames later,
    /// or at the next [`tick`](Self::tick) or [`settle`](Self::settle).
    pub fn apply(&mut self, seen: &Seen<'_>) {
        let index = self.assessment.frames;
        self.assessment.apply(seen);
        if let Some(reply) = TimedReply::of(seen) {
            self.trends.take(index, &reply, self.assessment.site());
            self.discharges.take(&self.assessment, index, &reply);
        }
    }

    /// For live lines, about once a second: silence shows only by the clock.
    pub fn tick(&mut self, now: Millis) {
        self.assessment.tick(now);
        self.judge_discharges();
    }

    /// For captures: brings all findings up to the last frame.
    pub fn settle(&mut self) {
        self.assessment.sweep();
        self.judge_discharges();
    }

    /// The line's adapter is gone, or its port closed. Its findings stay as they were last seen.
    pub fn cut_off(&mut self, line: u8) {
        self.assessment.cut_off(line);
        self.trends.cut_off(line);
        self.judge_discharges();
    }

    /// The line stays open, but only listens from now on.
    pub fn stop_polling(&mut self, line: u8) {
        self.assessment.site.stop_polling(line);
    }

    /// Works out every discharge anew, from what was kept of its readings.
    pub fn set_plans(&mut self, plans: Plans) {
        self.discharges.plans = plans;
        self.judge_discharges();
    }

    /// While a line's devices are still being looked for, the verdict cannot be Clear.
    pub fn set_searching(&mut self, line: u8, is_searching: bool) {
        self.assessment.set_searching(line, is_searching);
    }

    /// Judges the last values anew. Past findings keep the limits that raised them.
    pub fn set_rules(&mut self, rules: Rules) {
        self.assessment.set_rules(rules);
        self.judge_discharges();
    }

    fn judge_discharges(&mut self) {
        let findings = self.discharges().findings();
        self.assessment.set_tested(findings);
    }
}
