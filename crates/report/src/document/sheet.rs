//! What the report's sections share.

use std::ops::{Deref, DerefMut};

use cellwire_analysis::{Assessment, Level};
use cellwire_model::{Contact, DeviceId, Millis, Zone};
use cellwire_words::report::{QUANTITY, READ_AT, REMARK, STALE, VALUE};
use cellwire_words::{Lang, Phrase, Text};

use crate::html::{Html, phrases};

/// The markup so far, and what it is about.
pub(super) struct Sheet<'a> {
    pub state: &'a Assessment,
    html: Html,
}

/// A missing value is never a zero, nor a blank.
pub(super) fn or_dash(text: Option<String>) -> Phrase {
    text.unwrap_or_else(|| "–".into()).into()
}

/// The parts that are there, in a row.
pub(super) fn listed(parts: impl IntoIterator<Item = Phrase>) -> Phrase {
    let parts: Vec<Phrase> = parts.into_iter().filter(|part| *part != Phrase::default()).collect();
    if parts.is_empty() { Phrase::default() } else { Phrase::join(parts, " · ") }
}

pub(super) fn when(holds: bool, text: impl Into<Phrase>) -> Phrase {
    if holds { text.into() } else { Phrase::default() }
}

impl<'a> Sheet<'a> {
    pub fn new(state: &'a Assessment, lang: Lang) -> Self {
        Self { state, html: Html::new(lang) }
    }

    pub fn finish(self) -> String {
        self.html.out
    }

    pub fn zone(&self) -> Zone {
        self.state.rules().zone
    }

    pub fn heading(&mut self, title: Text) {
        self.element("h3", &title.into());
    }

    pub fn note(&mut self, text: &Phrase) {
        self.element(r#"p class="minor""#, text);
    }

    /// With its date, unless that is the day the visit ended. In a table the two stand one above the other.
    pub fn time(&self, time: Option<Millis>) -> Phrase {
        let (zone, end) = (self.zone(), self.state.site().time);
        let is_last_day = |time| end.is_some_and(|end| zone.date(end) == zone.date(time));
        or_dash(time.map(|time| {
            if is_last_day(time) { zone.time_of_day(time) } else { zone.date_time(time).replace(' ', "\n") }
        }))
    }

    /// The class of a device's row, and the same in words with whether its values are stale.
    pub fn standing(&self, id: DeviceId, contact: &Contact) -> (&'static str, Phrase) {
        let (level, is_stale) = (self.state.level(id), self.state.is_stale(id, contact));
        let words = listed([level.map(|level| level.text().into()).unwrap_or_default(), when(is_stale, STALE)]);
        (level.map_or("", Level::id), words)
    }

    /// A device's name and standing, as a heading.
    pub fn device_heading(&mut self, start: &'static str, id: DeviceId, contact: &Contact) {
        let title = listed([self.state.name(id), self.standing(id, contact).1]);
        self.element(start, &title);
    }

    /// Begins a table of one device's values.
    pub fn start_values(&mut self) {
        self.start_table("numeric", &phrases![QUANTITY, VALUE, READ_AT, REMARK]);
    }

    pub fn value(&mut self, name: Phrase, value: Phrase, at: Option<Millis>, remark: Phrase) {
        let time = self.time(at);
        self.row("", &[name, value, time, remark]);
    }
}

impl Deref for Sheet<'_> {
    type Target = Html;

    fn deref(&self) -> &Html {
        &self.html
    }
}

impl DerefMut for Sheet<'_> {
    fn deref_mut(&mut self) -> &mut Html {
        &mut self.html
    }
}
