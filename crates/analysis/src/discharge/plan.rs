//! What the user says of a test.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use cellwire_model::{DAY, FormatVersion, Millis, Nameplate, Zone, has_date, is_default, typed};
use cellwire_words::discharge::*;
use cellwire_words::{Phrase, Text};
use serde::{Deserialize, Serialize};

use super::{Rate, Record};

/// By line.
pub type Plans = BTreeMap<u8, Plan>;

/// How one line's discharges are to be judged. Whatever is left out is told from the readings, if it can be.
/// Its JSON is a stored format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Plan {
    pub version: FormatVersion<1>,
    #[serde(rename = "rate_h", skip_serializing_if = "is_default")]
    pub rate: Option<Rate>,
    /// For one cell.
    #[serde(skip_serializing_if = "is_default")]
    pub end_mv: Option<i32>,
    /// For a string whose current nothing measures.
    #[serde(skip_serializing_if = "is_default")]
    pub current_ma: Option<i32>,
    /// The marks set by hand, in the log's own times.
    #[serde(rename = "start_ms", skip_serializing_if = "is_default")]
    pub start: Option<Millis>,
    #[serde(rename = "end_ms", skip_serializing_if = "is_default")]
    pub end: Option<Millis>,
    /// The last test of this battery.
    #[serde(skip)]
    pub previous: Option<Record>,
}

/// A figure that is typed for a test. Each counts thousandths.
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
            Self::Rated => ("Ah", Nameplate::RATED_MAH),
            Self::LeadEnd => ("V", 1500..=2100),
            Self::LithiumEnd => ("V", 1900..=3700),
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

    /// What its field shows.
    pub fn show(value: Option<i32>) -> String {
        value.map(typed::plain).unwrap_or_default()
    }

    /// `None` for an empty field.
    pub fn parse(self, text: &str) -> Result<Option<i32>, Phrase> {
        let (unit, range) = self.form();
        if self == Self::Rated {
            typed::rated_mah(text)
        } else {
            typed::figure(text, unit, &[&unit.to_lowercase()], range)
        }
    }
}

impl Plan {
    /// The end voltage, unless it was meant for another kind of battery.
    pub(super) fn end_mv_as(&self, input: Input) -> Option<i32> {
        self.end_mv.filter(|mv| input.form().1.contains(mv))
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
