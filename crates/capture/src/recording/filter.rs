//! Takes the devices' passwords out of a visit's records.

use std::collections::BTreeMap;

use cellwire_decode::{Chunk, Direction};

use super::Record;
use crate::passwords::ChunkFilter;

#[derive(Clone, Debug, Default)]
pub(super) struct RecordFilter(BTreeMap<u8, ChunkFilter>);

impl RecordFilter {
    pub fn push(&mut self, record: &Record<'_>, sink: &mut dyn FnMut(&Record<'_>)) {
        match *record {
            Record::Bytes { line, time, direction, bytes } => {
                let chunk = Chunk { bytes, time: Some(time), direction: Some(direction), row: 0 };
                return self.0.entry(line).or_default().push(chunk, |chunk| sink(&record_of(line, chunk)));
            }
            Record::Flush { line, .. } | Record::Opened { line, .. } | Record::Closed { line, .. } => {
                self.0.entry(line).or_default().flush(|chunk| sink(&record_of(line, chunk)));
            }
            Record::Note { .. } => {}
        }
        sink(record);
    }

    pub fn flush(&mut self, sink: &mut dyn FnMut(&Record<'_>)) {
        self.0.iter_mut().for_each(|(line, filter)| filter.flush(|chunk| sink(&record_of(*line, chunk))));
    }
}

fn record_of(line: u8, Chunk { bytes, time, direction, .. }: Chunk<'_>) -> Record<'_> {
    Record::Bytes { line, time: time.unwrap_or_default(), direction: direction.unwrap_or(Direction::Received), bytes }
}
