//! The bytes that one direction holds, with where each stood.

use std::ops::Range;

use cellwire_decode::Chunk;

use super::place::Place;
use crate::reader::frames::{self, SOI};

pub(in crate::reader) type Sink<'a> = &'a mut dyn FnMut(Chunk<'_>);

#[derive(Clone, Debug)]
pub(super) struct Part {
    pub len: usize,
    pub place: Place,
    /// Handed out already, and kept only to finish its frame.
    pub released: bool,
}

#[derive(Debug)]
pub(super) struct Doubt {
    /// How many held bytes stand before it.
    pub at: usize,
    pub bytes: Vec<u8>,
    pub place: Place,
}

#[derive(Debug, Default)]
pub(super) struct Lane {
    pub held: Vec<u8>,
    pub parts: Vec<Part>,
    pub doubts: Vec<Doubt>,
}

pub(super) fn chunk(bytes: &[u8], place: Place) -> Chunk<'_> {
    Chunk { bytes, time: place.time, direction: place.direction, row: place.row }
}

/// A part's index and where it starts. It only moves forward.
pub(super) type Cursor = (usize, usize);

impl Lane {
    pub(super) fn is_text(&self) -> bool {
        self.held.first() == Some(&SOI) && self.parts.first().is_some_and(|part| part.place.is_spelled())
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
            |last: &&mut Part| is_short && !last.released && self.doubts.is_empty() && frames::is_all_hex(digits);
        let Some(last) = self.parts.last_mut().filter(fits) else { return false };
        last.len += digits.len();
        self.held.extend_from_slice(digits);
        true
    }

    pub(super) fn lacks_only_cr(&self) -> bool {
        frames::stated_len(&self.held) == Some(self.held.len())
    }

    pub(super) fn part_at(&self, at: usize, (index, start): &mut Cursor) -> Option<&Part> {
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
            let end = span.end.min(cursor.1 + part.len);
            if !part.released {
                sink(chunk(&self.held[span.start..end], part.place));
            }
            span.start = end;
        }
    }

    /// Puts bytes in between two parts, at the place of the one before unless they have their own.
    pub(super) fn insert(&mut self, at: usize, bytes: &[u8], place: Option<Place>) {
        let mut cursor = (0, 0);
        let Some(before) = self.part_at(at.saturating_sub(1), &mut cursor) else { return };
        let part = Part { len: bytes.len(), place: place.unwrap_or(before.place), released: false };
        self.parts.insert(cursor.0 + 1, part);
        self.held.splice(at..at, bytes.iter().copied());
    }

    pub(super) fn forget(&mut self, len: usize) {
        if len == self.held.len() {
            self.held.clear();
            self.parts.clear();
            self.doubts.clear();
        } else if len > 0 {
            let mut cursor = (0, 0);
            self.part_at(len, &mut cursor);
            self.parts.drain(..cursor.0);
            if let Some(first) = self.parts.first_mut() {
                first.len -= len - cursor.1;
            }
            self.held.drain(..len);
            self.doubts.retain(|doubt| doubt.at > len);
            self.doubts.iter_mut().for_each(|doubt| doubt.at -= len);
        }
    }
}
