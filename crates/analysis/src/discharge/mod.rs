//! Discharge tests: found in the readings, counted at every poll, and judged by a [`Plan`].
//!
//! Readings go to a meter for each string and each pack, which keeps bounded curves and the times of its
//! discharges. A [`Test`] is worked out from those when it is asked for, so a plan may come or change at any time.

mod channel;
mod curve;

mod findings;

mod lead;
mod lithium;
mod low;
mod meter;
mod packs;
mod plan;
mod rate;
mod readiness;
mod record;
mod result;
mod runs;
mod span;
mod test;
mod voltages;
mod warning;
mod watch;
mod wording;

use cellwire_model::{BlockSize, Change, FormatVersion, Millis, Site};
use cellwire_words::discharge::NO_TIME;
use cellwire_words::{Phrase, say};

pub use self::plan::{Input, Plan, Plans};
pub use self::rate::Rate;
pub use self::readiness::Check;
pub use self::record::{Capacity, Record};
pub use self::result::{Discharge, Doubt, Outcome, Stop};
pub use self::test::Test;
pub use self::voltages::{Instant, VoltageRow, Voltages};
pub use self::warning::{Urgency, Warning};
use self::watch::LineWatch;
pub use self::wording::{Table, TableRow};
use crate::Assessment;
use crate::findings::Tested;
use crate::news::News;

static NO_PLAN: Plan =
    Plan { version: FormatVersion, rate: None, end_mv: None, current_ma: None, start: None, end: None, previous: None };

/// What an analysis keeps for its discharges.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tracker {
    /// By line number.
    lines: Vec<LineWatch>,
    pub plans: Plans,
}

impl Tracker {
    /// `site` has taken the reading already.
    pub fn take(&mut self, news: &News, site: &Site, block_size: Option<BlockSize>) {
        let line = usize::from(news.address.line);
        self.lines.resize_with(self.lines.len().max(line + 1), LineWatch::default);
        self.lines[line].take(news, site, block_size);
    }

    pub fn follow(&mut self, change: Change, site: &Site) {
        self.lines.iter_mut().for_each(|line| line.packs.follow(change, site));
    }

    pub fn discharges<'a>(&'a self, state: &'a Assessment) -> Discharges<'a> {
        Discharges { tracker: self, state }
    }
}

/// The discharges of an [`Analysis`](crate::Analysis).
#[derive(Clone, Copy, Debug)]
pub struct Discharges<'a> {
    tracker: &'a Tracker,
    state: &'a Assessment,
}

impl<'a> Discharges<'a> {
    pub fn plan(self, line: u8) -> &'a Plan {
        self.tracker.plans.get(&line).unwrap_or(&NO_PLAN)
    }

    /// Line by line, each line's in order.
    pub fn tests(self) -> Vec<Test<'a>> {
        (0..self.tracker.lines.len()).flat_map(|line| self.tests_on(line as u8)).collect()
    }

    pub fn tests_on(self, line: u8) -> Vec<Test<'a>> {
        let watch = self.tracker.lines.get(usize::from(line));
        watch.map(|watch| Test::all_on(line, watch, self.state, self.plan(line))).unwrap_or_default()
    }

    /// Of the lines that are being listened to, the most urgent first.
    pub fn warnings(self, lines: &[u8]) -> Vec<Warning> {
        let of_line = |line: &u8| {
            let (watch, test) = (self.tracker.lines.get(usize::from(*line))?, self.tests_on(*line).pop());
            Some(warning::on_line(*line, watch, self.state, self.plan(*line), test.as_ref()))
        };
        let mut warnings: Vec<Warning> = lines.iter().filter_map(of_line).flatten().collect();
        warnings.sort_by_key(|warning| std::cmp::Reverse(warning.urgency));
        warnings
    }

    /// The test that goes on, on one of these lines.
    pub fn under_way(self, lines: &[u8]) -> Option<Test<'a>> {
        lines.iter().find_map(|line| self.tests_on(*line).pop().filter(|test| test.is_open() && test.is_meant()))
    }

    pub(crate) fn tested(self) -> Tested {
        findings::tested(&self.tests())
    }

    /// What a site's history keeps. `None` where no discharge of the line says anything of capacity.
    pub fn record(self, line: u8) -> Option<Record> {
        test::record(&self.tests_on(line))
    }

    /// Whether the battery is ready for a test.
    pub fn readiness(self, line: u8) -> Vec<Check> {
        self.tracker
            .lines
            .get(usize::from(line))
            .map(|watch| readiness::of(line, watch, self.state))
            .unwrap_or_default()
    }

    /// Reads a mark: a time of day, with its date where the log has several days. Empty is no mark.
    pub fn parse_time(self, line: u8, text: &str) -> Result<Option<Millis>, Phrase> {
        if text.trim().is_empty() {
            return Ok(None);
        }
        let (zone, clock) =
            (self.state.rules().zone, self.tracker.lines.get(usize::from(line)).map(|watch| &watch.clock));
        let (first, last) = clock.and_then(|it| Some((it.first?, it.stamp(it.now)))).unwrap_or_default();
        let time = plan::parse_time(text, zone, first, last.max(self.state.now().unwrap_or(last)));
        time.map(Some).ok_or_else(|| say!(NO_TIME, zone.date_time(first), zone.date_time(last)))
    }
}
