//! Makes a steady time of a log's stamps.

use cellwire_codec::ydt1363::DateTime;
use cellwire_model::Millis;

use super::clean::words;
use super::figures::{Decimals, Figures};
use super::stamp::{Form, Stamp, digits_at, scaled};
use crate::Clock;
use crate::reader::frames::number;

const DAY: Millis = 86_400_000;

/// Turns stamps into times that go on across midnight.
#[derive(Debug, Default)]
pub(super) struct Timeline {
    midnight: Millis,
    last_clock: Option<Millis>,
    /// Settled by the first date with slashes: `Some(None)` where that one could be read both ways.
    day_first: Option<Option<bool>>,
    last_date: Vec<u8>,
    pub clock: Clock,
    pub figures: Figures,
    pub decimals: Decimals,
}

impl Timeline {
    pub(super) fn read(&mut self, stamp: &Stamp, text: &[u8]) -> Option<Millis> {
        let digits = text.get(stamp.span.clone())?;
        if let Form::Count(power) = stamp.form {
            return Some(self.count(scaled(digits, power)?));
        }
        if let Form::Bare(decimals) = stamp.form {
            let ms = scaled(digits, 3)?;
            self.figures.note(ms, decimals);
            return self.decimals.admits(decimals).then(|| self.count(ms));
        }
        if stamp.form == Form::Compact {
            self.clock = Clock::Local;
            return Some(compact_value(digits));
        }
        let clock = clock_value(digits)?;
        let last_clock = self.last_clock.replace(clock);
        let date = stamp.date.clone().and_then(|span| text.get(span));
        let dated = self.clock == Clock::Local;
        if dated && date == Some(&self.last_date) {
            return Some(self.midnight + clock);
        }
        if let Some((date, days)) = date.and_then(|date| Some((date, self.days(date)?))) {
            date.clone_into(&mut self.last_date);
            self.midnight = days * DAY;
            self.clock = Clock::Local;
            return Some(self.midnight + clock);
        }
        if self.clock == Clock::None {
            self.clock = Clock::TimeOfDay;
        }
        match last_clock.map_or(0, |last| clock - last) {
            step if step < -DAY / 2 => self.midnight += DAY,
            // A record from just before midnight that was written late.
            step if step > DAY - 60_000 && self.midnight > 0 => self.midnight -= DAY,
            _ => {}
        }
        Some(self.midnight + clock)
    }

    /// Notes a time that was given as a count.
    pub(super) fn count(&mut self, time: Millis) -> Millis {
        if self.clock == Clock::None {
            self.clock = if time > 10_000 * DAY { Clock::Utc } else { Clock::Relative };
        }
        time
    }

    fn days(&mut self, date: &[u8]) -> Option<i64> {
        let mut fields = words(date).map(|(_, digits)| number(digits, 10).map(|value| value as i64));
        let (first, second, third) = (fields.next()??, fields.next()??, fields.next()??);
        let (year, month, day) = match (first, third) {
            (1900.., _) => (first, second, third),
            (_, ..1900) => return None,
            _ if date.contains(&b'.') => (third, second, first),
            _ => match (*self.day_first.get_or_insert((first.max(second) > 12).then_some(first > 12)))? {
                true => (third, second, first),
                false => (third, first, second),
            },
        };
        let date = DateTime { year: year as u16, month: month as u8, day: day as u8, ..DateTime::default() };
        ((1..=12).contains(&month) && (1..=31).contains(&day)).then(|| date.seconds() * 1000 / DAY)
    }
}

fn compact_value(text: &[u8]) -> Millis {
    let mut digits = text.iter().filter(|byte| byte.is_ascii_digit()).map(|digit| u16::from(digit - b'0'));
    let mut field = |len: usize| (0..len).fold(0, |value, _| value * 10 + digits.next().unwrap_or(0));
    let (year, [month, day, hour, minute, second]) = (field(4), [(); 5].map(|()| field(2) as u8));
    DateTime { year, month, day, hour, minute, second }.seconds() * 1000 + Millis::from(field(3))
}

fn clock_value(text: &[u8]) -> Option<Millis> {
    let first_len = digits_at(text, 0);
    let first = number(&text[..first_len], 10)? as Millis;
    let rest = text.get(first_len + 1..)?;
    let second = number(rest.get(..2)?, 10)? as Millis;
    let seconds = match rest.get(2) {
        Some(b':') if digits_at(rest, 3) == 2 => scaled(&rest[3..], 3)?,
        Some(b'.' | b',' | b':') => return Some(first * 60_000 + scaled(rest, 3)?),
        _ => 0,
    };
    let hours = match text {
        [.., b'A' | b'a', b'M' | b'm'] => first % 12,
        [.., b'P' | b'p', b'M' | b'm'] => first % 12 + 12,
        _ => first,
    };
    Some((hours * 60 + second) * 60_000 + seconds)
}
