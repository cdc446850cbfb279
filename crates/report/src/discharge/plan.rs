//! What the user says of a test.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use cellwire_model::Millis;
use cellwire_words::discharge::*;
use cellwire_words::{Phrase, Text, say};
use serde_json::Value;

use super::json::object;
use super::{Rate, Record};
use crate::time::{DAY, has_date};
use crate::{Unit, Zone};

const VERSION: i64 = 1;

/// By line.
pub type Plans = BTreeMap<u8, Plan>;

/// How one line's discharges are to be judged. Whatever is left out is told from the readings, if it can be.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// A string's at the 10-hour rate, or each pack's.
    pub rated_mah: Option<i32>,
    pub rate: Option<Rate>,
    /// For one cell.
    pub end_mv: Option<i32>,
    /// For a string whose current nothing measures.
    pub current_ma: Option<i32>,
    /// The marks set by hand, in the log's own times.
    pub start: Option<Millis>,
    pub end: Option<Millis>,
    /// The last test of this battery. It is no part of the plan's JSON.
    pub previous: Option<Record>,
}

/// A figure of a plan that is typed. Each counts thousandths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Rated,
    LeadEnd,
    LithiumEnd,
    Current,
}

impl Input {
    /// Its unit, and the values that it takes.
    const fn form(self) -> (&'static str, RangeInclusive<i32>) {
        match self {
            Self::Rated => ("Ah", 100..=100_000_000),
            Self::LeadEnd => ("V", 1500..=2100),
            Self::LithiumEnd => ("V", 2000..=3700),
            Self::Current => ("A", 10..=10_000_000),
        }
    }

    pub const fn label(self) -> Text {
        match self {
            Self::Rated => RATED_CAPACITY,
            Self::LeadEnd | Self::LithiumEnd => END_VOLTAGE,
            Self::Current => LOAD_CURRENT,
        }
    }

    fn parse(self, text: &str) -> Result<Option<i32>, Phrase> {
        let (unit, range) = self.form();
        let narrow = |letter: char| match letter {
            '！'..='～' => char::from((u32::from(letter) - 0xFEE0) as u8),
            '−' => '-',
            _ => letter,
        };
        let text: String = text.trim().chars().map(narrow).map(|letter| letter.to_ascii_lowercase()).collect();
        if text.is_empty() {
            return if self == Self::Rated { Err(ENTER_RATED.into()) } else { Ok(None) };
        }
        let number =
            text.strip_suffix(&unit.to_ascii_lowercase()).or(text.strip_suffix("安时")).unwrap_or(&text).trim();
        let value = Unit::Volts.parse(number).ok_or(say!(NO_NUMBER, unit))?;
        let groups = number.split_once(['.', ',']).filter(|(_, rest)| rest.len() == 3 && value >= 1000 && unit != "V");
        match groups {
            Some((whole, rest)) => Err(say!(THOUSANDS_OR_DECIMALS, format!("{whole}{rest}"), plain(value))),
            None if range.contains(&value) => Ok(Some(value)),
            None => Err(say!(OUTSIDE, plain(*range.start()), plain(*range.end()), unit)),
        }
    }
}

/// Thousandths, with no zeros behind.
fn plain(value: i32) -> String {
    Unit::Volts.number(value).trim_end_matches('0').trim_end_matches('.').into()
}

impl Plan {
    /// What an input shows.
    pub fn text(&self, input: Input) -> String {
        let value = match input {
            Input::Rated => self.rated_mah,
            Input::LeadEnd | Input::LithiumEnd => self.end_mv,
            Input::Current => self.current_ma,
        };
        value.map(plain).unwrap_or_default()
    }

    /// Takes what was typed. What is refused leaves the figure unset, so that no result rests on an earlier one.
    pub fn set_text(&mut self, input: Input, text: &str) -> Result<(), Phrase> {
        let parsed = input.parse(text);
        *match input {
            Input::Rated => &mut self.rated_mah,
            Input::LeadEnd | Input::LithiumEnd => &mut self.end_mv,
            Input::Current => &mut self.current_ma,
        } = parsed.clone().unwrap_or_default();
        parsed.map(drop)
    }

    /// The end voltage, unless it was meant for another kind of battery.
    pub(super) fn end_mv_as(&self, input: Input) -> Option<i32> {
        self.end_mv.filter(|mv| input.form().1.contains(mv))
    }

    /// The part that stays with the site. A load and its times belong to one visit.
    pub fn for_next_visit(&self) -> Self {
        Self { rated_mah: self.rated_mah, rate: self.rate, end_mv: self.end_mv, ..Self::default() }
    }

    pub fn to_json(&self) -> Value {
        let figures = [
            ("version", Some(VERSION)),
            ("rated_mah", self.rated_mah.map(i64::from)),
            ("rate_h", self.rate.map(|rate| rate.hours().into())),
            ("end_mv", self.end_mv.map(i64::from)),
            ("current_ma", self.current_ma.map(i64::from)),
            ("start_ms", self.start),
            ("end_ms", self.end),
        ];
        object(figures.map(|(key, figure)| (key, figure.map(Value::from))))
    }

    /// `None` for another version. A figure that could not have been typed is left out.
    pub fn from_json(json: &Value) -> Option<Self> {
        let figure = |key: &str| json[key].as_i64();
        let typed = |key, input: Input| figure(key)?.try_into().ok().filter(|it| input.form().1.contains(it));
        (figure("version")? == VERSION).then(|| Self {
            rated_mah: typed("rated_mah", Input::Rated),
            rate: Rate::ALL.iter().copied().find(|rate| figure("rate_h") == Some(rate.hours().into())),
            end_mv: typed("end_mv", Input::LeadEnd).or(typed("end_mv", Input::LithiumEnd)),
            current_ma: typed("current_ma", Input::Current),
            start: figure("start_ms"),
            end: figure("end_ms"),
            previous: None,
        })
    }
}

/// The first time from `first` to `last` that reads as `text`, give or take the minute that it leaves out.
pub(super) fn parse_time(text: &str, zone: Zone, first: Millis, last: Millis) -> Option<Millis> {
    let text = text.trim().replace('：', ":");
    let (date, time) = text.rsplit_once([' ', 'T']).map_or((None, &*text), |(date, time)| (Some(date.trim()), time));
    let parts: Vec<u16> = time.split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let seconds = match parts[..] {
        [hours, minutes @ ..60] => [hours, minutes, 0],
        [hours, minutes @ ..60, seconds @ ..60] => [hours, minutes, seconds],
        _ => return None,
    };
    let of_day = seconds.into_iter().fold(0, |sum, part| sum * 60 + Millis::from(part)) * 1000;
    let midnight = if has_date(first) { first - zone.local(first).rem_euclid(DAY) } else { 0 };
    let mut times = (0..1000).map(|days| midnight + days * DAY + of_day);
    times.find(|time| {
        (first - 60_000..=last + 60_000).contains(time)
            && date.is_none_or(|date| zone.date(*time).as_deref() == Some(date))
    })
}
