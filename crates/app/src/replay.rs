//! An analysis of a whole log, in steps short enough for a page to stay alive.

use std::ops::Range;

use cellwire_analysis::discharge::Plans;
use cellwire_analysis::{Analysis, Assessment, Chart, Rereading, Rules, Topic, Trends};
use cellwire_decode::{Feed, Log, Seen};
use cellwire_model::{Description, DeviceId, Millis};

const FIRST_STRIDE: usize = 512;
const MOST_CHECKPOINTS: usize = 256;

/// For other rules, start a new one. The log may grow between steps.
#[derive(Clone, Debug)]
pub struct Replay {
    analysis: Feed<Analysis>,
    /// In order, `stride` frames apart.
    checkpoints: Vec<Feed<Assessment>>,
    stride: usize,
}

impl Replay {
    pub fn new(rules: Rules) -> Self {
        Self { analysis: Feed::new(Analysis::new(rules)), checkpoints: Vec::new(), stride: FIRST_STRIDE }
    }

    /// As far as the steps have come.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// Unlike other rules, these need no new replay.
    pub fn describe(&mut self, description: &Description, plans: Plans) {
        self.analysis.set_description(description);
        self.analysis.set_plans(plans);
    }

    /// The index of the next frame to take.
    pub fn position(&self) -> usize {
        self.analysis.site().frames
    }

    /// Takes up to `frames` more, and tells whether that was all.
    pub fn step(&mut self, log: &Log, frames: usize) -> bool {
        let start = self.position().max(log.range().start);
        let end = start.saturating_add(frames).min(log.range().end).max(start);
        self.analysis.skip_to(start);
        for (index, seen) in log.frames(start..end) {
            if self.checkpoints.last().is_none_or(|last| index - last.site().frames >= self.stride) {
                self.keep_checkpoint();
            }
            self.analysis.push(&seen);
        }

        let is_done = end >= log.range().end;
        if is_done {
            self.analysis.settle();
        }
        is_done
    }

    /// For a recording, once all is taken: a line that was unplugged before the visit ended stands as last read.
    pub fn close_lost_lines(&mut self) {
        self.analysis.close_lost_lines();
    }

    /// For a recording, once all is taken: its visit ended before all of this line's devices could be found.
    pub fn leave_search_unfinished(&mut self, line: u8) {
        self.analysis.set_searching(line, true);
    }

    fn keep_checkpoint(&mut self) {
        if self.checkpoints.len() == MOST_CHECKPOINTS {
            let mut keep = false;
            self.checkpoints.retain(|_| {
                keep = !keep;
                keep
            });
            self.stride *= 2;
        }
        self.checkpoints.push(self.analysis.fork(self.analysis.assessment().clone()));
    }

    /// The site and its findings just after the frame at `index`. `None` where the steps have not come so far,
    /// or the log has dropped the frames that lead there.
    pub fn at(&self, log: &Log, index: usize) -> Option<Assessment> {
        let start = self.checkpoints.iter().rfind(|checkpoint| checkpoint.site().frames <= index)?;
        if index >= self.position() || start.site().frames < log.range().start {
            return None;
        }
        let mut assessment = start.clone();
        log.frames(start.site().frames..index + 1).for_each(|(_, seen)| assessment.push(&seen));
        Some(self.analysis.as_of(assessment.into_inner()))
    }
}

/// A chart for a zoom. Where thinning would show, its readings are taken from `log` again, if that still holds them.
pub fn zoomed_chart(trends: &Trends, log: &Log, topic: Topic, range: Range<Millis>, columns: usize) -> Chart {
    let chart = trends.chart(topic, range.clone(), columns);
    let Some(frames) = trends.frames_behind(&chart).filter(|frames| frames.start >= log.range().start) else {
        return chart;
    };
    let concerns = |seen: &Seen<'_>| {
        let is_its_own = |id: DeviceId| seen.entry.family.is_pack() || seen.devices().any(|device| device == id.device);
        seen.entry.line == topic.device().line() && topic.device().address().is_none_or(is_its_own)
    };
    let mut again = Feed::new(Rereading::default());
    for (index, seen) in log.frames(frames).filter(|(_, seen)| concerns(seen)) {
        again.site.frames = index;
        again.push(&seen);
    }
    Some(again.trends.chart(topic, range, columns))
        .filter(|again| again.lines().len() == chart.lines().len())
        .unwrap_or(chart)
}
