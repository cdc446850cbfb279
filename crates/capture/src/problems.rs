//! The first damaged frames and skipped bytes of an input, with their places.

use cellwire_decode::{Log, Seen};
use cellwire_words::{Phrase, capture, say};
use serde::{Deserialize, Serialize};

/// Of each kind, so that noise cannot crowd out the damaged frames.
const MOST_LISTED: usize = 20;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Listed {
    row: u32,
    frames_before: u64,
    skipped: u64,
    /// A damaged frame, as a log's batch; empty for skipped bytes.
    frame: Vec<u8>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Problems {
    listed: Vec<Listed>,
    damaged: u64,
    stretches: u64,
    /// How many frames came before the last stretch of skipped bytes.
    last_stretch: Option<u64>,
}

impl Problems {
    pub(crate) fn damaged(&mut self, seen: Seen<'_>, frames_before: u64) {
        self.damaged += 1;
        if self.damaged <= MOST_LISTED as u64 {
            let mut log = Log::default();
            log.push(seen);
            self.listed.push(Listed { row: seen.entry.row, frames_before, skipped: 0, frame: log.to_batch() });
        }
    }

    /// All that is skipped between two frames is one problem, on the line where it starts.
    pub(crate) fn skipped(&mut self, len: usize, row: u32, frames_before: u64) {
        if self.last_stretch.replace(frames_before) != Some(frames_before) {
            self.stretches += 1;
            if self.stretches <= MOST_LISTED as u64 {
                self.listed.push(Listed { row, frames_before, skipped: 0, frame: Vec::new() });
            }
        }
        if let Some(last) = self.listed.last_mut().filter(|last| last.frames_before == frames_before) {
            last.skipped += len as u64;
        }
    }

    pub(crate) fn phrases(&self) -> Vec<Phrase> {
        let more = (self.damaged + self.stretches).saturating_sub(self.listed.len() as u64);
        self.listed.iter().map(Listed::phrase).chain((more > 0).then(|| say!(capture::MORE_PROBLEMS, more))).collect()
    }
}

impl Listed {
    fn phrase(&self) -> Phrase {
        let mut log = Log::default();
        log.append_batch(&self.frame);
        let what = match (log.get(0), self.skipped) {
            (Some(seen), _) => seen.meaning(),
            (None, 1) => capture::SKIPPED_ONE.into(),
            (None, count) => say!(capture::SKIPPED, count),
        };
        match (self.row, self.frames_before) {
            (row @ 1.., _) => say!(capture::ON_LINE, row, what),
            (_, before) if !self.frame.is_empty() => say!(capture::AT_FRAME, before + 1, what),
            (_, 0) => say!(capture::AT_START, what),
            (_, before) => say!(capture::AFTER_FRAME, before, what),
        }
    }
}
