//! Moves a visit's segments into storage. What storage will not take stays in memory, and is offered again.

use std::collections::VecDeque;

use cellwire_capture::RecordingInfo;
use cellwire_capture::recording::{Header, Record, Writer};
use cellwire_model::Millis;

use crate::moves::{MOVE_KEY, Move};
use crate::store::{Recorded, StoreRequest, StoredVisit};

/// A line on which nothing answers is stored only after so many segments, so that a try at the wrong port
/// does not take the place of the last real visit.
const SEGMENTS_BEFORE_STORING_NOTHING: usize = 120;
/// A backlog goes in pieces of about this size.
const BYTES_AN_APPEND: usize = 256 << 10;

#[derive(Debug)]
pub(crate) struct Recorder {
    writer: Writer,
    /// The corrections in the recording.
    pub moves: Vec<Move>,
    /// Its size counts what is known to be stored.
    row: StoredVisit,
    unsaved: VecDeque<Vec<u8>>,
    /// How many of them storage has been handed, and has not yet answered for.
    under_way: usize,
    is_worth_storing: bool,
    is_failing: bool,
}

impl Recorder {
    pub fn new(id: String, header: Header) -> Self {
        let row = StoredVisit { id, started: header.started, is_demo: header.is_demo, ..StoredVisit::default() };
        Self::with(row, Writer::new(header), Vec::new())
    }

    /// Goes on after what `row` says is stored.
    pub fn resume(row: StoredVisit, recording: &RecordingInfo) -> Self {
        Self::with(row, Writer::resume(recording), Move::all_in(recording))
    }

    fn with(row: StoredVisit, writer: Writer, moves: Vec<Move>) -> Self {
        Self { writer, moves, row, unsaved: VecDeque::new(), under_way: 0, is_worth_storing: false, is_failing: false }
    }

    pub fn row(&self) -> &StoredVisit {
        &self.row
    }

    pub fn push(&mut self, record: &Record<'_>) {
        self.writer.push(record);
        if let Record::Note { key: MOVE_KEY, text, .. } = record {
            self.moves.extend(Move::parse(text));
        }
    }

    /// Closes the segment, as of `now`.
    pub fn cut(&mut self, now: Millis, has_devices: bool) {
        if let Some(segment) = self.writer.take_segment() {
            self.unsaved.push_back(segment);
            self.row.updated = now;
        }
        self.is_worth_storing |= has_devices || self.unsaved.len() > SEGMENTS_BEFORE_STORING_NOTHING;
    }

    /// The next append, where one is due and none is under way.
    pub fn next_append(&mut self) -> Option<StoreRequest> {
        if self.under_way > 0 || self.is_settled() {
            return None;
        }
        let mut segment = Vec::new();
        while let Some(next) = self.unsaved.get(self.under_way).filter(|_| segment.len() < BYTES_AN_APPEND) {
            segment.extend(next);
            self.under_way += 1;
        }
        Some(StoreRequest::Append { row: self.row.clone(), segment })
    }

    pub fn take_answer(&mut self, is_stored: bool) {
        let count = std::mem::take(&mut self.under_way);
        if is_stored {
            self.row.size += self.unsaved.drain(..count).map(|segment| segment.len() as u64).sum::<u64>();
        }
        self.is_failing = !is_stored;
    }

    /// Whether storage has all that it is to get.
    pub fn is_settled(&self) -> bool {
        self.unsaved.is_empty() || !self.is_worth_storing
    }

    pub fn is_worth_storing(&self) -> bool {
        self.is_worth_storing
    }

    pub fn is_failing(&self) -> bool {
        self.is_failing
    }

    /// Whether closing the page would lose what the user wants kept.
    pub fn is_at_risk(&self) -> bool {
        self.is_failing && !self.row.is_demo
    }

    /// All that was recorded until now.
    pub fn recorded(&self) -> Recorded {
        let open = self.writer.clone().take_segment();
        Recorded { row: self.row.clone(), unsaved: self.unsaved.iter().cloned().chain(open).collect() }
    }
}
