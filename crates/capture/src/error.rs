//! Why an input was refused.

use cellwire_files::GridError;
use cellwire_words::{Lang, Phrase, capture, say};
use serde::{Deserialize, Serialize};

use crate::{FILE_LIMIT, FRAME_LIMIT, recording};

/// Why an input was refused. Frames that came before the refusal are only a part, and should be dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{}", self.phrase().render(Lang::English))]
pub enum IngestError {
    TooLarge,
    TooManyFrames,
    UnpacksTooLarge,
    /// A recording in a format of this version.
    NewerRecording(u16),
    /// A recording of which not even the header is left.
    NothingWhole,
    Grid(#[from] GridError),
}

impl IngestError {
    pub fn phrase(&self) -> Phrase {
        match *self {
            Self::TooLarge => say!(capture::TOO_LARGE, FILE_LIMIT >> 20),
            Self::TooManyFrames => say!(capture::TOO_MANY_FRAMES, FRAME_LIMIT / 1_000_000),
            Self::UnpacksTooLarge => say!(capture::UNPACKS_TOO_LARGE, FILE_LIMIT >> 20),
            Self::NewerRecording(version) => say!(capture::NEWER_RECORDING, version, recording::VERSION),
            Self::NothingWhole => capture::NOTHING_WHOLE.into(),
            Self::Grid(error) => error.phrase(),
        }
    }
}
