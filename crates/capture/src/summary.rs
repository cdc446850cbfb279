//! What was understood of an input.

use cellwire_words::{Phrase, capture, say};
use serde::{Deserialize, Serialize};

use crate::calendar::Dates;
use crate::diagnosis::Diagnosis;
use crate::format::Format;
use crate::order::Reordering;
use crate::problems::Problems;
use crate::table::TableSummary;
use crate::{Clock, DateQuestion, Learnt, RecordingInfo};

/// What was understood of an input. Its serde form crosses from a worker to its page, and is no stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// The damaged ones too.
    pub frames: u64,
    pub damaged: u64,
    /// Bytes of the wire that belong to no frame. A log's own words and stamps are not counted.
    pub skipped_bytes: u64,
    pub clock: Clock,
    /// `None` for a capture.
    pub recording: Option<RecordingInfo>,
    pub table: Option<TableSummary>,
    /// How far local time is ahead of the input's times, where it says so.
    pub utc_offset_minutes: Option<i32>,
    /// Where this is set, the frames are not to be used: read the input again with it in the options.
    pub again: Option<Learnt>,
    /// A console's replies that came whole, and have rows that gave no values.
    pub(crate) dropped_tables: u64,
    pub(crate) reordering: Reordering,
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

    /// What was done to its order, and what was left out.
    pub fn remarks(&self) -> Vec<Phrase> {
        let dropped = (self.dropped_tables > 0).then(|| say!(capture::TABLES_DROPPED, self.dropped_tables));
        self.reordering.phrases().chain(dropped).chain(self.table.iter().flat_map(TableSummary::remarks)).collect()
    }

    /// What the user must answer before all of it can be read.
    pub fn questions(&self) -> Vec<Phrase> {
        let of_dates = self.date_question().map(|question| say!(capture::DATE_QUESTION, question.written.as_str()));
        of_dates.into_iter().chain(self.table.iter().flat_map(TableSummary::questions)).collect()
    }

    pub fn date_question(&self) -> Option<&DateQuestion> {
        if let Dates::InDoubt(question) = &self.format.dates { Some(question) } else { None }
    }

    /// The first damaged frames and skipped bytes, each with its line. The last says how many more there are.
    pub fn problems(&self) -> Vec<Phrase> {
        self.table.as_ref().map_or_else(|| self.problems.phrases(), TableSummary::problems)
    }

    /// What the input looks like, where it has no frames, or requests and no replies that can be read.
    pub fn diagnosis(&self) -> Option<Phrase> {
        self.diagnosis.map(|diagnosis| diagnosis.text().into())
    }
}
