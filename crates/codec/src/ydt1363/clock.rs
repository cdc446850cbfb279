//! A pack's clock: six binary bytes, in no stated time zone.

use core::fmt;

use jiff::{SignedDuration, civil};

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

const EPOCH: civil::DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);

impl DateTime {
    /// The time so many seconds after 1970-01-01 00:00:00 on the same clock, within the years 1970 to 9999.
    ///
    /// ```
    /// use cellwire_codec::ydt1363::DateTime;
    ///
    /// let leap_day = DateTime::from_seconds(1_709_210_096);
    /// assert_eq!(leap_day.to_string(), "2024-02-29 12:34:56");
    /// assert_eq!(leap_day.seconds(), 1_709_210_096);
    /// ```
    pub fn from_seconds(seconds: i64) -> Self {
        let time = EPOCH.saturating_add(SignedDuration::from_secs(seconds.max(0)));
        let [month, day, hour, minute, second] =
            [time.month(), time.day(), time.hour(), time.minute(), time.second()].map(i8::cast_unsigned);
        Self { year: time.year().cast_unsigned(), month, day, hour, minute, second }
    }

    /// The seconds since 1970-01-01 00:00:00 on the same clock. A pack may say 30 February: that counts on into March.
    pub fn seconds(self) -> i64 {
        let month = civil::Date::new(self.year.cast_signed(), self.month.cast_signed(), 1).unwrap_or(EPOCH.date());
        let hours =
            month.duration_since(EPOCH.date()).as_hours() + (i64::from(self.day) - 1) * 24 + i64::from(self.hour);
        (hours * 60 + i64::from(self.minute)) * 60 + i64::from(self.second)
    }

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
