//! An analysis of a whole log, in steps short enough for a page to stay alive.

use cellwire_decode::Log;

use crate::discharge::Plans;
use crate::{Analysis, Assessment, Rules};

const FIRST_STRIDE: usize = 512;
const MOST_CHECKPOINTS: usize = 256;

/// For other rules, start a new one. The log may grow between steps.
#[derive(Clone, Debug)]
pub struct Replay {
    analysis: Analysis,
    /// In order, `stride` frames apart.
    checkpoints: Vec<Assessment>,
    stride: usize,
}

impl Replay {
    pub fn new(rules: Rules) -> Self {
        Self { analysis: Analysis::new(rules), checkpoints: Vec::new(), stride: FIRST_STRIDE }
    }

    /// As far as the steps have come.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// Unlike other rules, these need no new replay.
    pub fn set_plans(&mut self, plans: Plans) {
        self.analysis.set_plans(plans);
    }

    /// The index of the next frame to take.
    pub fn position(&self) -> usize {
        self.analysis.assessment.frames
    }

    /// Takes up to `frames` more, and tells whether that was all.
    pub fn step(&mut self, log: &Log, frames: usize) -> bool {
        let start = self.position().max(log.range().start);
        let end = start.saturating_add(frames).min(log.range().end).max(start);
        for (index, seen) in log.frames(start..end) {
            self.analysis.assessment.frames = index;
            if self.checkpoints.last().is_none_or(|last| index - last.frames >= self.stride) {
                self.keep_checkpoint();
            }
            self.analysis.apply(&seen);
        }
        self.analysis.assessment.frames = end;
        let is_done = end >= log.range().end;
        if is_done {
            self.analysis.settle();
        }
        is_done
    }

    /// For a recording, once all is taken: a line that was unplugged before the visit ended stands as last read.
    pub fn close_lost_lines(&mut self) {
        self.analysis.assessment.close_lost_lines(|_, _| true);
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
        self.checkpoints.push(self.analysis.assessment.clone());
    }

    /// The site and its findings just after the frame at `index`. `None` where the steps have not come so far,
    /// or the log has dropped the frames that lead there.
    pub fn at(&self, log: &Log, index: usize) -> Option<Assessment> {
        let start = self.checkpoints.iter().rfind(|checkpoint| checkpoint.frames <= index)?;
        if index >= self.position() || start.frames < log.range().start {
            return None;
        }
        let mut assessment = start.clone();
        log.frames(start.frames..index + 1).for_each(|(_, seen)| assessment.apply(&seen));
        assessment.sweep();
        let tested = self.analysis.assessment.tested.iter().filter(|found| found.first.time <= assessment.now());
        assessment.set_tested(tested.cloned().collect());
        Some(assessment)
    }
}
