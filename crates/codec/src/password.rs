//! Where a protocol's frames hold passwords. A protocol that has any lists them in the password filter.

use alloc::vec::Vec;
use core::ops::Range;

use crate::field::Fields;
use crate::{Family, Term, Value};

/// The last bytes of a stream, the newest last.
pub(crate) type Recent = [u8; 16];

/// Where one kind of frame holds passwords.
#[derive(Debug)]
pub(crate) struct Passwords {
    pub family: Family,
    /// Whether such a frame has just begun, and how many of these bytes are its own: none, if they are damaged.
    pub opening: fn(Recent) -> Option<usize>,
    /// Every byte that an opening can end with.
    pub last_of_opening: &'static [u8],
    /// Whether a frame that verified is of this kind.
    pub is_in: fn(&[u8]) -> bool,
    /// From the frame's first byte, in order.
    pub places: fn(&[u8]) -> Vec<Range<usize>>,
    /// How far behind the opening a password may stand, once noise has added bytes.
    pub reach: usize,
    /// The length of the checksum and all else that follows the data.
    pub tail_len: usize,
    /// Makes the checksum right again.
    pub seal: fn(&mut [u8]),
}

impl Passwords {
    pub fn places_in(&self, frame: &[u8]) -> impl Iterator<Item = Range<usize>> + use<> {
        let data_end = frame.len().saturating_sub(self.tail_len);
        (self.places)(frame).into_iter().map(move |it| it.start..it.end.min(data_end)).filter(|it| !it.is_empty())
    }
}

impl Fields<'_> {
    /// Names the passwords that were blanked, in place of the rows that had their bytes.
    pub(crate) fn note_passwords(&mut self, passwords: &Passwords) {
        let frame = self.frame;
        let places = passwords.places_in(frame).filter(|_| (passwords.is_in)(frame));
        for place in places.filter(|place| frame[place.clone()].iter().all(|byte| *byte == 0)) {
            let overlaps = |range: &Range<usize>| range.start < place.end && place.start < range.end;
            let cut: Vec<_> = self.rows.extract_if(.., |it| it.value != Value::Group && overlaps(&it.range)).collect();
            let depth = self.rows.iter().filter(|group| overlaps(&group.range)).count() as u8;
            for row in cut {
                self.raw(row.name.term, row.depth, row.range.start..place.start);
                self.raw(row.name.term, row.depth, place.end..row.range.end);
            }
            self.add(Term::Password.name(), depth, place, Value::Code(0, Some(Term::Blanked)));
            self.rows.sort_by_key(|row| row.range.start);
        }
    }
}
