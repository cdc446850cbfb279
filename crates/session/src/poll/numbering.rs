//! A master's reply for all packs has no addresses. Its places are the packs' numbers only while none is missing.

use std::ops::RangeInclusive;

use super::packs::MOST_PACKS;

/// So that the packs stay fresh while empty addresses are asked.
const CHECKS_A_ROUND: u8 = 4;

/// Asks once for each number up to the bank's size. Only where one is silent are the numbers beyond it tried.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Numbering {
    size: u8,
    next: u8,
    has_hole: bool,
}

impl Numbering {
    /// Tells whether the bank has shrunk, which moves the packs behind the missing one up a place.
    pub fn resize(&mut self, size: u8) -> bool {
        let before = self.size;
        if size != before {
            *self = Self { size, next: 2, has_hole: false };
        }
        size < before
    }

    /// The numbers to ask for in the next round.
    pub fn checks(self) -> RangeInclusive<u8> {
        let (first, last) = (self.next.max(2), if self.has_hole { MOST_PACKS } else { self.size });
        first..=last.min(first + CHECKS_A_ROUND - 1)
    }

    /// Takes the outcome of a request for one pack. Tells whether it proves that places are not numbers.
    pub fn take(&mut self, number: u8, is_answered: bool) -> bool {
        if number == self.next {
            self.next += 1;
            self.has_hole |= !is_answered;
        }
        self.has_hole && is_answered && number > self.size
    }
}
