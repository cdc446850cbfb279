//! Which frames a list shows.

use cellwire_codec::Family;
use cellwire_model::{DeviceId, Zone};
use cellwire_words::{Lang, Phrase};

use crate::{ExportedReading, Seen};

/// A frame passes when it meets all that is set.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    pub device: Option<DeviceId>,
    pub command: Option<(Family, u8)>,
    /// Damaged frames, refusals, unread replies, and those that report an alarm.
    pub problems_only: bool,
    /// In lower case.
    search: String,
    /// What the search says, where it reads as hex.
    search_bytes: Vec<u8>,
    /// What it says, where it reads as a frame's number.
    search_number: Option<usize>,
}

impl Filter {
    /// Looks for `text` in a frame's number, time, meaning, device and characters, and for the bytes that it spells.
    pub fn search(&mut self, text: &str) {
        self.search = text.trim().to_ascii_lowercase();
        self.search_number = self.search.trim_start_matches('#').parse().ok();
        let digits: Option<Vec<u32>> = text.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_digit(16)).collect();
        self.search_bytes = match digits.unwrap_or_default().as_chunks() {
            (pairs, []) => pairs.iter().map(|[high, low]| (high << 4 | low) as u8).collect(),
            _ => Vec::new(),
        };
    }

    /// The text that is looked for.
    pub fn searched(&self) -> &str {
        &self.search
    }

    /// `index` is the frame's place in its log.
    pub fn passes(&self, index: usize, seen: &Seen<'_>, zone: Zone, lang: Lang) -> bool {
        let entry = seen.entry;
        self.device.is_none_or(|id| id.line == entry.line && seen.devices().any(|device| device == id.device))
            && self.command.is_none_or(|(family, code)| family == entry.family && entry.context.command == Some(code))
            && (!self.problems_only || seen.is_problem() || seen.reports_an_alarm())
            && (self.search.is_empty()
                || self.search_number == Some(index + 1)
                || self.is_at(seen, zone)
                || self.finds(seen, lang))
    }

    /// `14:07` is a minute of the day, and never a minute with its second.
    fn is_at(&self, seen: &Seen<'_>, zone: Zone) -> bool {
        let Some(time) = seen.entry.time.filter(|_| self.search.contains([':', '-'])) else { return false };
        let stamps =
            [zone.time_of_day(time), zone.date_time(time)].map(|it| format!("{it}.{:03}", time.rem_euclid(1000)));
        stamps.iter().any(|it| it.starts_with(&self.search) || it.trim_start_matches('0').starts_with(&self.search))
    }

    fn finds(&self, seen: &Seen<'_>, lang: Lang) -> bool {
        let (text, bytes) = (self.search.as_bytes(), &self.search_bytes[..]);
        let holds_text = |haystack: &[u8]| haystack.windows(text.len()).any(|part| part.eq_ignore_ascii_case(text));
        let says = |phrase: Phrase| holds_text(phrase.render(lang).as_bytes());
        (!bytes.is_empty()
            && seen.entry.family != Family::Table
            && seen.bytes.windows(bytes.len()).any(|part| part == bytes))
            || (seen.entry.family.is_text() && holds_text(seen.bytes))
            || seen.devices().any(|device| says(device.into()) || holds_text(device.to_string().as_bytes()))
            || says(seen.meaning())
    }
}

impl Seen<'_> {
    /// Whether a device says in it that it has an alarm, a trip or a fault.
    pub fn reports_an_alarm(&self) -> bool {
        let has_alarms = |reading: &ExportedReading| reading.alarms.as_ref().is_some_and(|alarms| !alarms.is_empty());
        self.entry.family != Family::Eb90 && self.exported().iter().any(has_alarms)
    }
}
