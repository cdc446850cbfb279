//! Records to segments that can be stored one by one.

use cellwire_model::Millis;
use miniz_oxide::deflate::compress_to_vec;

use super::block::{self, FULL_BODY, Kind};
use super::filter::RecordFilter;
use super::info::RecordingInfo;
use super::record::RESTART;
use super::{Header, Record};

const DEFLATE_LEVEL: u8 = 6;
/// Deflated blocks grow from this size with the visit, so that damage to a short one does not cost all of it.
const SMALLEST_BODY: u64 = 512;

/// Writes a visit as it goes, without the devices' passwords. Its segments laid end to end, with an
/// [`end_mark`](super::end_mark), are a recording.
#[derive(Clone, Debug)]
pub struct Writer {
    filter: RecordFilter,
    blocks: Blocks,
}

#[derive(Clone, Debug)]
struct Blocks {
    kind: Kind,
    header: Header,
    position: u64,
    clock: Millis,
    body: Vec<u8>,
    segment: Vec<u8>,
}

impl Writer {
    pub fn new(header: Header) -> Self {
        Self::of_kind(Kind::Plain, header)
    }

    pub(super) fn of_kind(kind: Kind, header: Header) -> Self {
        // The first block is written even with no record in it, as it carries the header.
        let (body, segment) = (RESTART.to_vec(), block::signature());
        Self { filter: RecordFilter::default(), blocks: Blocks { kind, header, position: 0, clock: 0, body, segment } }
    }

    /// Its segments go on from those that `recording` was read from.
    pub fn resume(recording: &RecordingInfo) -> Self {
        let Self { filter, blocks } = Self::new(recording.header);
        Self { filter, blocks: Blocks { position: recording.end, body: Vec::new(), segment: Vec::new(), ..blocks } }
    }

    pub fn push(&mut self, record: &Record<'_>) {
        self.filter.push(record, &mut |record| self.blocks.push(record));
    }

    /// All that was pushed since the last call, if anything. A frame with a password waits until it is complete.
    pub fn take_segment(&mut self) -> Option<Vec<u8>> {
        self.blocks.close();
        Some(self.take_closed()).filter(|segment| !segment.is_empty())
    }

    pub(super) fn take_closed(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.blocks.segment)
    }

    /// A reader will see that records are missing before any that follow.
    pub(super) fn break_off(&mut self) {
        self.filter.flush(&mut |record| self.blocks.push(record));
        self.blocks.close();
        self.blocks.position += 1;
    }
}

impl Blocks {
    fn push(&mut self, record: &Record<'_>) {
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
        let is_grown = self.kind == Kind::Deflated && self.body.len() as u64 >= SMALLEST_BODY.max(self.position / 8);
        if is_grown || self.body.len() >= FULL_BODY {
            self.close();
        }
    }

    fn close(&mut self) {
        if !self.body.is_empty() {
            let packed = (self.kind == Kind::Deflated).then(|| compress_to_vec(&self.body, DEFLATE_LEVEL));
            let body = packed.as_ref().unwrap_or(&self.body);
            block::emit(self.kind, self.header, self.position, body, &mut self.segment);
            self.position += self.body.len() as u64;
            self.body.clear();
        }
    }
}
