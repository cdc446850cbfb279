//! A pack's clock: six binary bytes, in no stated time zone.

use core::fmt;

use crate::wire::{Number, Wire};
use crate::{Scale, Term};

/// A date and a time of day. A pack holds the years 2000 to 2099.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct DateTime {
    pub year: u16,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
}

impl DateTime {
    pub(super) fn layout(&mut self, wire: &mut Wire) {
        wire.group(Term::Clock, |wire| {
            wire.number(Term::Year, Number::unsigned(1, Scale::PLAIN.offset(-2000)), &mut self.year);
            wire.require(self.year < 2100, Term::Year);
            let parts = [
                (Term::Month, &mut self.month, 1..=12),
                (Term::Day, &mut self.day, 1..=31),
                (Term::Hour, &mut self.hour, 0..=23),
                (Term::Minute, &mut self.minute, 0..=59),
                (Term::Second, &mut self.second, 0..=59),
            ];
            for (term, part, range) in parts {
                wire.number(term, Number::BYTE, part);
                wire.require(range.contains(part), term);
            }
        });
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { year, month, day, hour, minute, second } = self;
        write!(out, "{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
    }
}
