//! Reads a capture, whatever wrote it, as timed chunks of bytes.
//!
//! The input is cut into rows. [`text`] finds the bytes of each row and says how sure it is of them, and [`lanes`]
//! joins those into frames, where the checksums settle what was in doubt. What no single row can show, [`trial`]
//! finds by reading the start of the input in every way.

mod frames;
mod lanes;
mod pipeline;
mod rows;
mod text;
mod trial;
mod wide;
mod wrap;

use self::lanes::Sink;
use self::pipeline::Pipeline;
use self::wide::Narrower;
use crate::Clock;
use crate::format::{Feature, Format};

const TRIAL_LEN: usize = 16 << 10;
/// While no frame has been found, the next stretch is tried too: a log may start with pages of other things.
const MOST_TRIALS: usize = 32;

#[derive(Debug)]
pub(crate) struct Reader {
    narrower: Option<Narrower>,
    narrow: NarrowReader,
}

/// Reads text in which ASCII is ASCII.
#[derive(Debug, Default)]
struct NarrowReader {
    untried: Vec<u8>,
    trials_left: usize,
    pipeline: Pipeline,
}

impl Reader {
    /// `start` is only looked at, and must be pushed like the rest.
    pub(crate) fn new(start: &[u8]) -> Self {
        Self {
            narrower: Narrower::detect(start),
            narrow: NarrowReader { trials_left: MOST_TRIALS, ..Default::default() },
        }
    }

    pub(crate) fn push(&mut self, bytes: &[u8], sink: Sink<'_>) {
        self.narrow.push(self.narrower.as_mut().map_or(bytes, |narrower| narrower.narrow(bytes)), sink);
    }

    pub(crate) fn finish(mut self, sink: Sink<'_>) -> (Format, Clock) {
        if !self.narrow.untried.is_empty() {
            self.narrow.try_out(sink);
        }
        let (mut format, clock) = self.narrow.pipeline.finish(sink);
        if self.narrower.is_some() {
            format.note(Feature::Utf16);
        }
        (format, clock)
    }
}

impl NarrowReader {
    fn push(&mut self, mut bytes: &[u8], sink: Sink<'_>) {
        while self.trials_left > 0 && !bytes.is_empty() {
            let more;
            (more, bytes) = bytes.split_at(bytes.len().min(TRIAL_LEN - self.untried.len()));
            self.untried.extend_from_slice(more);
            if self.untried.len() == TRIAL_LEN {
                self.try_out(sink);
            }
        }
        self.pipeline.push(bytes, sink);
    }

    fn try_out(&mut self, sink: Sink<'_>) {
        let (plan, has_frames) = trial::best_plan(&self.untried);
        // Noise may be all that has come so far, and text may follow: only a reading with frames ends the trials.
        self.trials_left = if has_frames { 0 } else { self.trials_left - 1 };
        self.pipeline.follow(plan);
        self.pipeline.push(&self.untried, sink);
        self.untried.clear();
    }
}
