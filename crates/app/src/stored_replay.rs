//! Replays a stored recording in short steps, for a visit whose record is missing or behind.

use cellwire_analysis::{Analysis, Rules};
use cellwire_capture::{Ingest, IngestError, RecordingInfo};
use cellwire_decode::{Choices, Feed, Log};

use crate::moves::{self, Move};
use crate::paperwork::Paperwork;
use crate::store::StoredVisit;
use crate::visit::{FRAMES_KEPT, Visit};

const BYTES_A_STEP: usize = 16 << 10;

#[derive(Debug)]
pub(crate) struct StoredReplay {
    pub row: StoredVisit,
    pub analysis: Feed<Analysis>,
    segments: Vec<Vec<u8>>,
    /// The segment that is next, and how much of it has been taken.
    place: (usize, usize),
    choices: Choices,
    ingest: Ingest,
    moves: Vec<Move>,
    /// Only of a visit that may go on.
    log: Option<Log>,
}

impl StoredReplay {
    pub fn new(row: StoredVisit, segments: Vec<Vec<u8>>, rules: Rules, choices: Choices, may_go_on: bool) -> Self {
        let log = may_go_on.then(Log::default);
        Self {
            row,
            segments,
            place: (0, 0),
            choices,
            ingest: Ingest::new(choices),
            moves: Vec::new(),
            log,
            analysis: Feed::new(Analysis::new(rules)),
        }
    }

    /// Gives the outcome after the last step.
    pub fn step(&mut self) -> Result<Option<RecordingInfo>, IngestError> {
        let (index, taken) = self.place;
        let Some(rest) = self.segments.get(index).and_then(|segment| segment.get(taken..)) else {
            return self.finish();
        };
        self.ingest.push(&rest[..rest.len().min(BYTES_A_STEP)])?;
        self.place = if rest.len() > BYTES_A_STEP { (index, taken + BYTES_A_STEP) } else { (index + 1, 0) };
        let log = self.ingest.take_log();
        self.take(&log);
        Ok(None)
    }

    fn take(&mut self, log: &Log) {
        moves::replay(log, 0, &self.moves, &mut |output| {
            self.log.iter_mut().for_each(|kept| kept.record(&output));
            self.analysis.record(&output);
        });
        self.log.iter_mut().for_each(|kept| kept.keep_last(FRAMES_KEPT));
    }

    /// The visit as it was when its tab closed.
    pub fn into_visit(self, recording: &RecordingInfo) -> Option<Visit> {
        Some(Visit::resume(self.row, recording, self.log?, self.analysis))
    }

    fn finish(&mut self) -> Result<Option<RecordingInfo>, IngestError> {
        let rules = self.analysis.assessment().rules().clone();
        let (log, summary) = std::mem::replace(&mut self.ingest, Ingest::new(self.choices)).finish()?;
        let recording = summary.recording.ok_or(IngestError::NothingWhole)?;
        let moves = Move::all_in(&recording);
        // A correction comes after the frames that it is for.
        if moves != self.moves {
            (self.moves, self.place, self.analysis) = (moves, (0, 0), Feed::new(Analysis::new(rules)));
            self.log.iter_mut().for_each(|kept| *kept = Log::default());
            return Ok(None);
        }
        self.take(&log);
        self.analysis.settle();
        self.analysis.close_lost_lines();
        Paperwork::of(&recording).unfinished_searches().for_each(|line| self.analysis.set_searching(line, true));
        Ok(Some(recording))
    }
}
