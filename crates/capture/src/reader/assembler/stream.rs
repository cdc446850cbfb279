//! The bytes that one direction holds, with where each stood.

use std::ops::Range;

use cellwire_decode::Chunk;

use super::origin::Origin;
use crate::reader::frames::{self, SOI};

pub(in crate::reader) type Sink<'a> = &'a mut dyn FnMut(Chunk<'_>);

#[derive(Clone, Debug)]
pub(super) struct Part {
    pub len: usize,
    pub origin: Origin,
    /// Handed out already, and kept only to finish its frame.
    pub released: bool,
}

/// A doubtful row, which joins the frame only if the frame verifies with it.
#[derive(Debug)]
pub(super) struct Candidate {
    /// How many held bytes stand before it.
    pub at: usize,
    pub bytes: Vec<u8>,
    pub origin: Origin,
}

#[derive(Debug, Default)]
pub(super) struct Stream {
    pub held: Vec<u8>,
    pub parts: Vec<Part>,
    pub candidates: Vec<Candidate>,
}

pub(super) fn chunk(bytes: &[u8], origin: Origin) -> Chunk<'_> {
    Chunk { bytes, time: origin.time, direction: origin.direction, row: origin.row }
}

/// A part, and where it starts. It only moves forward.
#[derive(Default)]
pub(super) struct Cursor {
    index: usize,
    start: usize,
}

impl Stream {
    pub(super) fn is_text(&self) -> bool {
        self.held.first() == Some(&SOI) && self.parts.first().is_some_and(|part| part.origin.is_spelled())
    }

    /// Whether the open frame is one whose start may be noise, or that has no tail: Modbus, Tian Power, JK, a console.
    pub(super) fn is_counted(&self) -> bool {
        match self.held[..] {
            [0x55, 0xAA, 0xEB, ..] | [SOI, ..=0x0F, ..] => true,
            [first, ..] => !frames::may_open(first),
            [] => false,
        }
    }

    /// Takes digits that leave a pack frame short of its stated length. They decide nothing, and start nothing.
    pub(super) fn lengthen(&mut self, digits: &[u8]) -> bool {
        let is_short = frames::stated_len(&self.held).is_some_and(|len| self.held.len() + digits.len() < len);
        let fits =
            |last: &&mut Part| is_short && !last.released && self.candidates.is_empty() && frames::is_all_hex(digits);
        let Some(last) = self.parts.last_mut().filter(fits) else { return false };
        last.len += digits.len();
        self.held.extend_from_slice(digits);
        true
    }

    pub(super) fn lacks_only_cr(&self) -> bool {
        frames::stated_len(&self.held) == Some(self.held.len())
    }

    pub(super) fn part_at(&self, at: usize, Cursor { index, start }: &mut Cursor) -> Option<&Part> {
        loop {
            let part = self.parts.get(*index)?;
            if at < *start + part.len {
                return Some(part);
            }
            *start += part.len;
            *index += 1;
        }
    }

    pub(super) fn hand_out(&self, mut span: Range<usize>, cursor: &mut Cursor, sink: Sink<'_>) {
        while !span.is_empty()
            && let Some(part) = self.part_at(span.start, cursor)
        {
            let end = span.end.min(cursor.start + part.len);
            if !part.released {
                sink(chunk(&self.held[span.start..end], part.origin));
            }
            span.start = end;
        }
    }

    /// Puts bytes in between two parts, at the place of the one before unless they have their own.
    pub(super) fn insert(&mut self, at: usize, bytes: &[u8], origin: Option<Origin>) {
        let mut cursor = Cursor::default();
        let Some(before) = self.part_at(at.saturating_sub(1), &mut cursor) else { return };
        let part = Part { len: bytes.len(), origin: origin.unwrap_or(before.origin), released: false };
        self.parts.insert(cursor.index + 1, part);
        self.held.splice(at..at, bytes.iter().copied());
    }

    pub(super) fn forget(&mut self, len: usize) {
        if len == self.held.len() {
            self.held.clear();
            self.parts.clear();
            self.candidates.clear();
        } else if len > 0 {
            let mut cursor = Cursor::default();
            self.part_at(len, &mut cursor);
            self.parts.drain(..cursor.index);
            if let Some(first) = self.parts.first_mut() {
                first.len -= len - cursor.start;
            }
            self.held.drain(..len);
            self.candidates.retain(|candidate| candidate.at > len);
            self.candidates.iter_mut().for_each(|candidate| candidate.at -= len);
        }
    }
}
