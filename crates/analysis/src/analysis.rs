//! An assessment and its trends, fed reading by reading.

use cellwire_model::{Description, Event, Millis, Sink, Site};

use crate::discharge::{Discharges, Plans, Tracker};

use crate::news::News;
use crate::{Assessment, Finding, Rules, Subject, Trends};

/// A pack's or the board's own values are judged at once. Checks across devices follow some frames later, or at the
/// next [`tick`](Self::tick) or [`settle`](Self::settle).
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub(crate) assessment: Assessment,
    trends: Trends,
    discharges: Tracker,
}

impl Sink for Analysis {
    fn take(&mut self, event: Event) {
        let news = News::of(&event);
        let changes = self.assessment.apply(event, news.as_ref());
        let site = self.assessment.site();
        for change in changes {
            self.trends.follow(change);
            self.discharges.follow(change, site);
        }
        if let Some(news) = news {
            self.trends.take(&news, site);
            self.discharges.take(&news, site, self.assessment.stated_block_size(news.address.line));
        }
    }

    fn site(&self) -> &Site {
        self.assessment.site()
    }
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

    /// For a recording, once all is taken: a line that was unplugged before the visit ended stands as last read.
    pub fn close_lost_lines(&mut self) {
        self.assessment.close_lost_lines(|_, _| true);
    }

    /// Counts on from a later frame, where a log has dropped the ones before it.
    pub fn skip_to(&mut self, frame: usize) {
        self.assessment.site.frames = frame;
    }

    /// Settles an assessment of the same frames that stops earlier, and gives it the tests that had begun by then.
    pub fn as_of(&self, mut earlier: Assessment) -> Assessment {
        earlier.set_description(&self.assessment.rules().description);
        earlier.sweep();
        let tested = self.assessment.tested.findings.iter().filter(|found| found.first.time <= earlier.now());
        // A unit that has left since was still there.
        let as_then = |found: &Finding| match found.subject {
            Subject::Former(id, unit) if earlier.site.unit(id) == Some(unit) => {
                Finding { subject: Subject::Device(id), is_active: true, ..found.clone() }
            }
            _ => found.clone(),
        };
        earlier.set_tested(self.assessment.tested.with_findings(tested.map(as_then).collect()));
        earlier.set_backups(earlier.work_out_backups(Tracker::default().discharges(&earlier)));
        earlier
    }

    /// Works out every discharge anew, from what was kept of its readings.
    pub fn set_plans(&mut self, plans: Plans) {
        self.discharges.plans = plans;
        self.judge_discharges();
    }

    /// Names, ratings and references take effect on all that was read so far.
    pub fn set_description(&mut self, description: &Description) {
        self.assessment.set_description(description);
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
        let tested = self.discharges().tested();
        self.assessment.set_tested(tested);
        let backups = self.assessment.work_out_backups(self.discharges());
        self.assessment.set_backups(backups);
    }
}
