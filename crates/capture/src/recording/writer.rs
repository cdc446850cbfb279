//! Records to segments that can be stored one by one.

use cellwire_decode::Millis;

use super::block::{self, FULL_BODY, Kind};
use super::info::RecordingInfo;
use super::record::RESTART;
use super::{Header, Record};

/// Writes a visit as it goes. Its segments laid end to end, with an [`end_mark`](super::end_mark), are a recording.
#[derive(Debug)]
pub struct Writer {
    header: Header,
    position: u64,
    clock: Millis,
    body: Vec<u8>,
    segment: Vec<u8>,
}

impl Writer {
    pub fn new(header: Header) -> Self {
        // The first block is written even with no record in it, as it carries the header.
        Self { header, position: 0, clock: 0, body: RESTART.to_vec(), segment: block::signature() }
    }

    /// Its segments go on from those that `recording` was read from.
    pub fn resume(recording: &RecordingInfo) -> Self {
        Self { header: recording.header, position: recording.end, clock: 0, body: Vec::new(), segment: Vec::new() }
    }

    pub fn push(&mut self, record: &Record<'_>) {
        if let Record::Bytes { line, time, direction, bytes } = *record
            && bytes.len() > FULL_BODY
        {
            return bytes
                .chunks(FULL_BODY)
                .for_each(|bytes| self.push(&Record::Bytes { line, time, direction, bytes }));
        }
        if self.body.is_empty() {
            self.body.extend_from_slice(&RESTART);
            self.clock = 0;
        }
        record.emit(&mut self.clock, &mut self.body);
        if self.body.len() >= FULL_BODY {
            self.close_block();
        }
    }

    /// All that was pushed since the last call, if anything.
    pub fn take_segment(&mut self) -> Option<Vec<u8>> {
        self.close_block();
        Some(std::mem::take(&mut self.segment)).filter(|segment| !segment.is_empty())
    }

    fn close_block(&mut self) {
        if !self.body.is_empty() {
            block::emit(Kind::Plain, self.header, self.position, &self.body, &mut self.segment);
            self.position += self.body.len() as u64;
            self.body.clear();
        }
    }
}
