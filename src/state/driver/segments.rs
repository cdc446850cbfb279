//! Reads a visit's recording a few segments at a time, so that a long one needs no more memory than a short one.

use std::collections::VecDeque;
use std::ops::Range;

use cellwire_app::Recorded;

use crate::browser::storage::{self, Failure};

/// A segment has about a second of a visit.
const SEGMENTS_A_READ: u32 = 64;

pub struct Segments {
    id: String,
    unread: Range<u64>,
    ready: VecDeque<Vec<u8>>,
    unsaved: VecDeque<Vec<u8>>,
}

impl Segments {
    pub fn of(Recorded { row, unsaved }: Recorded) -> Self {
        Self { id: row.id, unread: 0..row.size, ready: VecDeque::new(), unsaved: unsaved.into() }
    }

    pub async fn next(&mut self) -> Result<Option<Vec<u8>>, Failure> {
        if self.ready.is_empty() && !self.unread.is_empty() {
            self.ready = storage::read(&self.id, self.unread.clone(), SEGMENTS_A_READ).await?.into();
            let len: u64 = self.ready.iter().map(|segment| segment.len() as u64).sum();
            self.unread.start = if len > 0 { self.unread.start + len } else { self.unread.end };
        }
        Ok(self.ready.pop_front().or_else(|| self.unsaved.pop_front()))
    }
}
