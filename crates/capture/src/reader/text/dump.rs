//! What a dump's offsets say beyond its bytes: rows left out as `*`, and a last word filled up with zeros.

use crate::reader::frames::NIBBLES;

const RADIXES: [u8; 3] = [16, 8, 10];
/// Repeated bytes that any dump may ask for. Each row allows some more, which keeps the work linear.
const FREE_REPEATS: u64 = 1 << 20;
/// What a repeated row counts for beside its bytes.
const ROW_COST: u64 = 16;

/// What an offset's digits are worth in each radix that has them all. One pass, as every row of a dump takes it.
fn values(digits: &[u8]) -> [Option<u64>; 3] {
    let (mut values, mut highest) = ([0u64; 3], if (1..=16).contains(&digits.len()) { 0 } else { u8::MAX });
    for digit in digits.iter().map(|digit| NIBBLES[usize::from(*digit)]) {
        highest = highest.max(digit);
        for (value, radix) in values.iter_mut().zip(RADIXES) {
            *value = value.wrapping_mul(radix.into()).wrapping_add(digit.into());
        }
    }
    [0, 1, 2].map(|index| (highest < RADIXES[index]).then_some(values[index]))
}

#[derive(Debug, Default)]
pub(super) struct Dump {
    /// The last offset in each radix.
    offsets: [Option<u64>; 3],
    /// The index of the radix that offsets have shown.
    radix: Option<usize>,
    row: Vec<u8>,
    starred: bool,
    /// Zeros at the end of the last row that may be padding.
    withheld: usize,
    repeated: u64,
}

impl Dump {
    pub(super) fn star(&mut self) {
        self.starred = !self.row.is_empty();
    }

    /// Notes the bytes of a row, and returns those that are certain.
    pub(super) fn row<'a>(&mut self, bytes: &'a [u8], word_size: usize) -> &'a [u8] {
        bytes.clone_into(&mut self.row);
        self.repeated = self.repeated.saturating_sub(256);
        self.withheld = bytes.iter().rev().take(word_size - 1).take_while(|byte| **byte == 0).count();
        &bytes[..bytes.len() - self.withheld]
    }

    /// Hands out the bytes that are due before the row at `offset`, or before a row without one.
    pub(super) fn reach(&mut self, offset: Option<&[u8]>, mut take: impl FnMut(&[u8])) {
        let offsets = offset.map_or([None; 3], values);
        let len = self.row.len() as u64;
        let step = |index: usize| offsets[index]?.checked_sub(self.offsets[index]?);
        let fits = |index: &usize| match step(*index) {
            Some(step) if self.starred => step > len && len > 0,
            Some(step) => step <= len && step + self.withheld as u64 >= len,
            None => false,
        };
        let order = || self.radix.into_iter().chain(0..RADIXES.len()).filter(fits);
        let whole_rows = |index: &usize| step(*index).is_some_and(|step| step.is_multiple_of(len));
        let radix = order().find(|index| self.radix == Some(*index) || whole_rows(index)).or_else(|| order().next());
        let step = radix.and_then(step).unwrap_or(len);
        let padding = len.saturating_sub(step) as usize;
        take(&[0; 4][..self.withheld.saturating_sub(padding).min(4)]);
        let left_out = step.checked_div(len).unwrap_or(0).saturating_sub(1);
        let repeats = left_out.min((FREE_REPEATS + 1).saturating_sub(self.repeated).div_ceil(len + ROW_COST));
        if repeats > 0 {
            self.repeated += repeats * (len + ROW_COST);
            // In one piece, as the framer starts again on what it holds at every piece.
            take(&self.row.repeat(repeats as usize));
        }
        if len > 0 && !self.starred {
            self.radix = radix;
        }
        (self.offsets, self.starred, self.withheld) = (offsets, false, 0);
        self.row.clear();
    }

    pub(super) fn is_idle(&self) -> bool {
        self.row.is_empty()
    }
}
