//! Corrections to a recording: frames that went to one line and belong to another, or to another visit.
//!
//! What is recorded is never rewritten. A correction is a note, which is applied whenever the recording is read.

use std::fmt;
use std::ops::RangeInclusive;

use cellwire_capture::RecordingInfo;
use cellwire_decode::{Log, Output, Seen};
use cellwire_model::Millis;

pub(crate) const MOVE_KEY: &str = "moved";
const VERSION: &str = "1";

/// As text: the version, the line, its new number or `-`, and the first and the last time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub from: u8,
    /// `None` for another visit.
    pub to: Option<u8>,
    pub times: RangeInclusive<Millis>,
}

impl fmt::Display for Move {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let to = self.to.map_or("-".into(), |to| to.to_string());
        write!(out, "{VERSION} {} {to} {} {}", self.from, self.times.start(), self.times.end())
    }
}

impl Move {
    pub fn parse(text: &str) -> Option<Self> {
        let [VERSION, from, to, first, last] = text.split(' ').collect::<Vec<_>>()[..] else { return None };
        Some(Self { from: from.parse().ok()?, to: to.parse().ok(), times: first.parse().ok()?..=last.parse().ok()? })
    }

    pub fn all_in(recording: &RecordingInfo) -> Vec<Self> {
        recording.notes.iter().filter(|note| note.key == MOVE_KEY).filter_map(|note| Self::parse(&note.text)).collect()
    }

    /// The line that something from `time` belongs to.
    pub fn line_of(&self, line: u8, time: Option<Millis>) -> Option<u8> {
        if line == self.from && time.is_some_and(|time| self.times.contains(&time)) { self.to } else { Some(line) }
    }
}

/// Hands out the frames and the debug text of `log` from the frame at `start` on, as corrected.
pub(crate) fn replay(log: &Log, start: usize, moves: &[Move], sink: &mut dyn FnMut(Output<'_>)) {
    let line_of = |line, time| moves.iter().try_fold(line, |line, moved| moved.line_of(line, time));
    let mut texts = log.debug_lines().filter(|text| start == 0 || text.after > start).peekable();
    let mut texts_before = |index: usize, sink: &mut dyn FnMut(Output<'_>)| {
        while let Some(it) = texts.next_if(|text| text.after <= index) {
            line_of(it.line, it.time)
                .into_iter()
                .for_each(|line| sink(Output::Text { line, time: it.time, text: &it.text }));
        }
    };
    for (index, Seen { mut entry, bytes }) in log.frames(start..log.range().end) {
        texts_before(index, sink);
        if let Some(line) = line_of(entry.line, entry.time) {
            entry.line = line;
            sink(Output::Frame(Seen { entry, bytes }));
        }
    }
    texts_before(usize::MAX, sink);
}
