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

/// From 0000-03-01 to 1970-01-01. Years that start in March have their leap day last.
const DAYS_TO_1970: i64 = 719_468;
const DAYS_IN_400_YEARS: i64 = 146_097;
const SECONDS_A_DAY: i64 = 86_400;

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
        let seconds = seconds.clamp(0, 253_402_300_799);
        let (days, of_day) = (seconds / SECONDS_A_DAY + DAYS_TO_1970, seconds % SECONDS_A_DAY);
        let of_era = days % DAYS_IN_400_YEARS;
        let year = (of_era - of_era / 1460 + of_era / 36_524 - of_era / 146_096) / 365;
        let of_year = of_era - (365 * year + year / 4 - year / 100);
        let from_march = (5 * of_year + 2) / 153;
        Self {
            year: (year + days / DAYS_IN_400_YEARS * 400 + from_march / 10) as u16,
            month: ((from_march + 2) % 12 + 1) as u8,
            day: (of_year - (153 * from_march + 2) / 5 + 1) as u8,
            hour: (of_day / 3600) as u8,
            minute: (of_day / 60 % 60) as u8,
            second: (of_day % 60) as u8,
        }
    }

    /// The seconds since 1970-01-01 00:00:00 on the same clock.
    pub fn seconds(self) -> i64 {
        let from_march = (i64::from(self.month) + 9) % 12;
        let year = i64::from(self.year) - from_march / 10;
        let days =
            365 * year + year / 4 - year / 100 + year / 400 + (153 * from_march + 2) / 5 + i64::from(self.day) - 1;
        let of_day = i64::from(self.hour) * 3600 + i64::from(self.minute) * 60 + i64::from(self.second);
        (days - DAYS_TO_1970) * SECONDS_A_DAY + of_day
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
