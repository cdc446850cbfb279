//! Reads the rows of a dump by their columns, once one row has shown where those are.

use std::ops::Range;

use super::numbers::shows;
use crate::reader::frames::{NIBBLES, is_all_hex};

/// The part of a dump's row from its offset on.
#[derive(Debug)]
pub(super) struct Columns {
    offset_len: usize,
    /// Where each byte's two digits start, in the order of the wire.
    pairs: Vec<usize>,
    /// Where the last of those digits ends.
    end: usize,
    /// The row up to its text column, with 0 in place of each digit.
    ruling: Vec<u8>,
    pub word_size: usize,
}

impl Columns {
    /// `text` starts with the offset, and its bytes end at `end`.
    pub(super) fn new(text: &[u8], offset_len: usize, pairs: Vec<usize>, end: usize, word_size: usize) -> Self {
        let gap = text[end..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        let mut ruling = text[..end + gap].to_vec();
        let digits = pairs.iter().map(|at| *at..at + 2).chain(std::iter::once(0..offset_len));
        digits.for_each(|digits: Range<usize>| ruling[digits].fill(0));
        Self { offset_len, pairs, end, ruling, word_size }
    }

    pub(super) fn offset_len(&self) -> usize {
        self.offset_len
    }

    /// A last row may have fewer bytes, and spaces or nothing in place of the rest.
    pub(super) fn read(&self, text: &[u8], bytes: &mut Vec<u8>) -> bool {
        let (text, shown) = text.split_at(text.len().min(self.ruling.len()));
        let used = text.trim_ascii_end().len();
        let fits = |all: bool, (found, ruled): (&u8, &u8)| all & ((*ruled == 0) | (found == ruled));
        let count =
            if used >= self.end { self.pairs.len() } else { self.pairs.iter().filter(|at| **at < used).count() };
        let is_whole = count == self.pairs.len() || (count > 0 && self.word_size == 1);
        if !is_whole || !text[..used].iter().zip(&self.ruling).fold(true, fits) {
            return false;
        }
        let mut nibbles = 0;
        bytes.clear();
        bytes.extend(self.pairs[..count].iter().map(|at| {
            let [high, low] = [*at, at + 1].map(|at| NIBBLES[usize::from(*text.get(at).unwrap_or(&b' '))]);
            nibbles |= high | low;
            high << 4 | low
        }));
        nibbles < 16
            && (shown.is_empty() || shows_plainly(shown, bytes) || shows(shown, bytes))
            && is_all_hex(&text[..self.offset_len])
    }
}

/// The usual text column, a character or a dot for each byte, is told in one pass.
fn shows_plainly(shown: &[u8], bytes: &[u8]) -> bool {
    let shown = if let [b'|', inside @ .., b'|'] | [b'>', inside @ .., b'<'] = shown { inside } else { shown };
    let printed = |byte: u8| if byte.wrapping_sub(b' ') < 0x5F { byte } else { b'.' };
    shown.len() == bytes.len()
        && shown.iter().zip(bytes).fold(true, |all, (found, byte)| all & (*found == printed(*byte)))
}
