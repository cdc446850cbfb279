//! What a recording holds beside its frames, and what it lacks.

use std::ops::Range;

use cellwire_model::Millis;
use cellwire_words::figure::span;
use cellwire_words::{Phrase, capture, say};
use serde::{Deserialize, Serialize};

use super::Header;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Note {
    pub key: String,
    pub text: String,
}

/// What a recording holds beside its frames.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RecordingInfo {
    pub header: Header,
    /// The oldest first.
    pub notes: Vec<Note>,
    pub(super) missing: Missing,
    /// Where a further block would start.
    #[serde(default)]
    pub(super) end: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Missing {
    pub gaps: u64,
    /// The times of the records on either side.
    pub first_gap: Range<Millis>,
    /// The time of the last record, where the end is lost.
    pub cut_after: Option<Millis>,
    pub stray_bytes: u64,
}

impl RecordingInfo {
    /// What is missing, unless the recording is whole.
    pub fn missing_phrase(&self) -> Option<Phrase> {
        let Missing { gaps, first_gap: Range { start, end }, cut_after, stray_bytes } = self.missing;
        let since_start = |time: Millis| span(time.saturating_sub(self.header.started).max(0));
        // Rounded up, so that the times named cover the gap.
        let (from, to) = (since_start(start), since_start(end.saturating_add(999)));
        let mut parts = match gaps {
            0 => Vec::new(),
            1 => vec![say!(capture::RECORDING_GAP, from, to)],
            _ => vec![say!(capture::RECORDING_GAPS, gaps, from, to)],
        };
        parts.extend(cut_after.map(|time| say!(capture::RECORDING_CUT, since_start(time))));
        if parts.is_empty() && stray_bytes > 0 {
            parts.push(say!(capture::RECORDING_STRAY, stray_bytes));
        }
        (!parts.is_empty()).then(|| Phrase::join(parts.into_iter().chain([capture::RECORDING_REST.into()]), " "))
    }
}
