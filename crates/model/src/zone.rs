//! Times for people. A capture may have dates, only times of day, or no times at all.

use cellwire_words::findings::FRAME_NUMBER;
use cellwire_words::{Phrase, say};
use jiff::{SignedDuration, Span, civil};
use std::ops::Range;

use crate::{Millis, Moment};

pub const DAY: Millis = 86_400_000;
pub const YEAR: Millis = 365 * DAY + DAY / 4;
/// No log runs for years, so a later time counts from 1970 and an earlier one does not.
const FIRST_DATE: Millis = 1000 * DAY;

/// How far local time is ahead of the times in a log. A capture's stamps are local already: leave it 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Zone {
    pub offset_minutes: i32,
}

impl Zone {
    pub const fn new(offset_minutes: i32) -> Self {
        Self { offset_minutes }
    }

    pub fn local(self, time: Millis) -> Millis {
        if has_date(time) { time.saturating_add(i64::from(self.offset_minutes) * 60_000) } else { time }
    }

    /// "14:05:09". Where there is no date, hours count on past 24.
    pub fn time_of_day(self, time: Millis) -> String {
        let seconds = if has_date(time) { self.local(time).rem_euclid(DAY) } else { time.max(0) } / 1000;
        format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    }

    /// "2026-03-01", where the time has a date.
    pub fn date(self, time: Millis) -> Option<String> {
        let date = civil::date(1970, 1, 1).saturating_add(SignedDuration::from_millis(self.local(time)));
        has_date(time).then(|| date.to_string())
    }

    /// "2026-03-01 14:05:09", or as much of that as is known.
    pub fn date_time(self, time: Millis) -> String {
        self.date(time).map_or(String::new(), |date| date + " ") + &self.time_of_day(time)
    }

    /// The time of day, with its date where `span` has more than one.
    pub fn time_within(self, span: Option<&Range<Millis>>, time: Millis) -> String {
        let is_one_day = span.is_none_or(|span| self.date(span.start) == self.date(span.end - 1));
        if is_one_day { self.time_of_day(time) } else { self.date_time(time) }
    }

    /// "UTC+08:00".
    pub fn name(self) -> String {
        let (sign, minutes) = (if self.offset_minutes < 0 { '-' } else { '+' }, self.offset_minutes.unsigned_abs());
        format!("UTC{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }

    /// Its time, else "frame 12".
    pub fn moment(self, span: Option<&Range<Millis>>, moment: Moment) -> Phrase {
        moment.time.map_or(say!(FRAME_NUMBER, moment.frame + 1), |time| self.time_within(span, time).into())
    }
}

pub fn has_date(time: Millis) -> bool {
    time >= FIRST_DATE
}

/// The same day of a later month, or that month's last.
pub fn months_later(time: Millis, months: i32, zone: Zone) -> Millis {
    let date = civil::date(1970, 1, 1).saturating_add(SignedDuration::from_millis(zone.local(time)));
    let later = date.saturating_add(Span::new().try_months(months).unwrap_or_default());
    time.saturating_add(later.duration_since(date).as_millis() as Millis)
}
