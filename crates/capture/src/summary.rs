//! What was understood of an input.

use cellwire_words::{Phrase, capture};
use serde::{Deserialize, Serialize};

use crate::diagnosis::Diagnosis;
use crate::format::Format;
use crate::problems::Problems;
use crate::{Clock, RecordingInfo};

/// What was understood of an input. Its serde form crosses from a worker to its page, and is no stored format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Summary {
    /// The damaged ones too.
    pub frames: u64,
    pub damaged: u64,
    /// Bytes of the wire that belong to no frame. A log's own words and stamps are not counted.
    pub skipped_bytes: u64,
    pub clock: Clock,
    /// `None` for a capture.
    pub recording: Option<RecordingInfo>,
    pub(crate) format: Format,
    pub(crate) problems: Problems,
    pub(crate) diagnosis: Option<Diagnosis>,
}

impl Summary {
    /// What the input is written in, and what had to be put right.
    pub fn format(&self) -> Phrase {
        match &self.recording {
            Some(recording) if recording.header.is_demo => capture::DEMO_RECORDING.into(),
            Some(_) => capture::RECORDING.into(),
            None => self.format.phrase(self.clock),
        }
    }

    /// The first damaged frames and skipped bytes, each with its line. The last says how many more there are.
    pub fn problems(&self) -> Vec<Phrase> {
        self.problems.phrases()
    }

    /// What the input looks like, where it has no frames, or requests and no replies that can be read.
    pub fn diagnosis(&self) -> Option<Phrase> {
        self.diagnosis.map(|diagnosis| diagnosis.text().into())
    }
}
