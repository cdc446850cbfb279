//! Makes a steady time of a log's stamps.

use cellwire_codec::ydt1363::DateTime;
use cellwire_model::{DAY, Millis};

use super::clean;
use super::figures::{Decimals, Figures};
use super::stamp::{self, Form, Stamp, digits_at, scaled};
use crate::Clock;
use crate::calendar::{Calendar, Day};
use crate::format::{Feature, Format};
use crate::reader::frames::number;

const HOUR: Millis = 3_600_000;
/// Two records on either side of a change of the clocks are no further from it.
const NEAR_MS: Millis = 120_000;
/// Pieces of a log may overlap by so much, and across midnight too.
const LONGEST_OVERLAP: Millis = 3 * HOUR;

/// Turns stamps into times that go on across midnight and across a change of the clocks.
#[derive(Debug, Default)]
pub(crate) struct Timeline {
    pub calendar: Calendar,
    midnight: Millis,
    last_clock: Option<Millis>,
    /// How many more steps went back than forward.
    falls: i64,
    last_date: Vec<u8>,
    first_offset: Option<Millis>,
    /// How far the stamps are ahead of the first one's clock.
    lead: Millis,
    has_changed_clocks: bool,
    /// Where an hour was skipped: the first stamp behind it, and the lead from there on.
    skipped_hour: Option<(Millis, Millis)>,
    clock: Clock,
    /// Whether it has met a count from some start, one from 1970, and a time of day.
    kinds: [bool; 3],
    pub(super) figures: Figures,
    pub(super) decimals: Decimals,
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
        self.kinds[2] = true;
        if stamp.form == Form::Compact {
            self.clock = Clock::Local;
            return Some(compact_value(digits));
        }
        let clock = clock_value(digits, text[..stamp.span.start].trim_ascii_end())?;
        let step = self.last_clock.replace(clock).map_or(0, |last| clock - last);
        match stamp.date.clone().and_then(|span| text.get(span)) {
            Some(date) if date == self.last_date => {}
            Some(date) if self.take_date(date, step) => {}
            _ => self.pass_midnight(step),
        }
        let lead = match offset(digits) {
            Some(offset) => offset - *self.first_offset.get_or_insert(offset),
            None => self.lead_in_summer_time(clock, step),
        };
        self.has_changed_clocks |= lead != 0;
        self.lead = lead;
        Some(self.midnight + clock - lead)
    }

    /// A table's cell, or its two cells, with a date, a time of day or both.
    pub fn read_cell(&mut self, cell: &str) -> Option<Millis> {
        // In brackets `1:30` is a time even with no seconds.
        let (mut text, mut stamped) = (Vec::with_capacity(cell.len() + 8), Vec::new());
        clean::clean(cell.as_bytes(), None, &mut text);
        text.insert(0, b'[');
        text.extend_from_slice(if text.contains(&b':') { b"]" } else { b" 00:00:00]" });
        let stamp = stamp::take(&mut text, &mut stamped, false, false)?;
        let has_a_time = stamp.date.is_some() || cell.contains([':', '：']) || stamp.form == Form::Compact;
        has_a_time.then(|| self.read(&stamp, &stamped))?
    }

    /// Notes a time that was given as a count.
    pub fn count(&mut self, time: Millis) -> Millis {
        let is_from_1970 = time > 10_000 * DAY;
        self.kinds[usize::from(is_from_1970)] = true;
        if self.clock == Clock::None {
            self.clock = if is_from_1970 { Clock::Utc } else { Clock::Relative };
        }
        time
    }

    /// Notes what it did, for the summary.
    pub fn finish(&self, format: &mut Format) -> Clock {
        format.dates = self.calendar.outcome();
        format.has_mixed_clocks = self.kinds.iter().filter(|is_met| **is_met).count() > 1;
        if self.has_changed_clocks {
            format.note(Feature::ChangedClocks);
        }
        self.clock
    }

    fn take_date(&mut self, date: &[u8], step: Millis) -> bool {
        (self.midnight, self.clock) = match self.calendar.read(date, step.abs() > DAY - LONGEST_OVERLAP) {
            Some(Day::Since1970(days)) => (days * DAY, Clock::Local),
            Some(Day::SinceTheFirst(days)) => (days * DAY, Clock::TimeOfDay),
            None => return false,
        };
        date.clone_into(&mut self.last_date);
        true
    }

    fn pass_midnight(&mut self, step: Millis) {
        if self.clock == Clock::None {
            self.clock = Clock::TimeOfDay;
        }
        let is_newest_first = self.falls > 0;
        match step {
            _ if step < -DAY / 2 => self.midnight += DAY,
            _ if step > DAY / 2 && is_newest_first => self.midnight -= DAY,
            _ if step > DAY - LONGEST_OVERLAP && self.midnight > 0 => self.midnight -= DAY,
            _ => self.falls -= step.signum(),
        }
    }

    /// Stamps with no offset jump by an hour when the clocks change, early on a Sunday.
    fn lead_in_summer_time(&mut self, clock: Millis, step: Millis) -> Millis {
        let is_near_an_early_hour =
            |clock: Millis| (clock + NEAR_MS) % HOUR <= 2 * NEAR_MS && clock < 4 * HOUR + NEAR_MS;
        let is_the_change = (step.abs() - HOUR).abs() <= NEAR_MS
            && (self.clock, (self.midnight / DAY) % 7) == (Clock::Local, 3)
            && is_near_an_early_hour(clock)
            // A log with one record an hour has steps of exactly that, from hour to hour.
            && (clock % HOUR < HOUR / 2) != ((clock - step) % HOUR < HOUR / 2);
        let (stamp, lead) = (self.midnight + clock, self.lead + if is_the_change { step.signum() * HOUR } else { 0 });
        if is_the_change {
            self.skipped_hour = (step.abs() > HOUR).then(|| (stamp.max(stamp - step), lead.max(self.lead)));
        }
        // Another piece of the log may begin on the other side of the skipped hour.
        self.skipped_hour.map_or(lead, |(from, lead)| if stamp >= from - NEAR_MS { lead } else { lead - HOUR })
    }
}

/// From UTC, where a stamp ends with one.
fn offset(stamp: &[u8]) -> Option<Millis> {
    let (sign, hours, minutes) = match stamp {
        [.., b'Z'] => return Some(0),
        [.., sign @ (b'+' | b'-'), a, b, b':', c, d] | [.., sign @ (b'+' | b'-'), a, b, c, d] => {
            (*sign, [*a, *b], [*c, *d])
        }
        _ => return None,
    };
    let ms = (number(&hours, 10)? * 60 + number(&minutes, 10)?) as Millis * 60_000;
    Some(if sign == b'-' { -ms } else { ms })
}

fn compact_value(text: &[u8]) -> Millis {
    let mut digits = text.iter().filter(|byte| byte.is_ascii_digit()).map(|digit| u16::from(digit - b'0'));
    let mut field = |len: usize| (0..len).fold(0, |value, _| value * 10 + digits.next().unwrap_or(0));
    let (year, [month, day, hour, minute, second]) = (field(4), [(); 5].map(|()| field(2) as u8));
    DateTime { year, month, day, hour, minute, second }.seconds() * 1000 + Millis::from(field(3))
}

/// Chinese puts the half of the day `before` the time.
fn clock_value(text: &[u8], before: &[u8]) -> Option<Millis> {
    let first_len = digits_at(text, 0);
    let first = number(&text[..first_len], 10)? as Millis;
    let rest = text.get(first_len + 1..)?;
    let second = number(rest.get(..2)?, 10)? as Millis;
    let seconds = match rest.get(2) {
        Some(b':') if digits_at(rest, 3) == 2 => scaled(&rest[3..], 3)?,
        Some(b'.' | b',' | b':') => return Some(first * 60_000 + scaled(rest, 3)?),
        _ => 0,
    };
    let hours = match (text, before) {
        ([.., b'A' | b'a', b'M' | b'm'], _) | (_, [.., b' ', b'A', b'M']) => first % 12,
        ([.., b'P' | b'p', b'M' | b'm'], _) | (_, [.., b' ', b'P', b'M']) => first % 12 + 12,
        _ => first,
    };
    Some((hours * 60 + second) * 60_000 + seconds)
}
