//! What a capture turned out to be written in.

use cellwire_words::{Phrase, Text, capture, say};
use serde::{Deserialize, Serialize};

use crate::calendar::Dates;

/// What the times of a log's frames count from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Clock {
    /// They have no times.
    #[default]
    None,
    /// From some start, such as a device's power-on.
    Relative,
    /// From the midnight before the first frame.
    TimeOfDay,
    /// From 1970, on the clock of whoever logged them.
    Local,
    /// From 1970, UTC.
    Utc,
}

/// Something that the reader met. They are named to the user in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    Raw,
    Hex,
    SwappedWords,
    Decimal,
    Octal,
    Bits,
    FramesAsText,
    Escapes,
    Base64,
    Table,
    Offsets,
    TextColumn,
    Wrapped,
    Directions,
    Misread,
    Console,
    Values,
    ChangedClocks,
}

const NAMES: [(Feature, Text); 18] = [
    (Feature::Values, capture::TABLE_OF_VALUES),
    (Feature::Raw, capture::RAW_BYTES),
    (Feature::Hex, capture::HEX),
    (Feature::SwappedWords, capture::SWAPPED_WORDS),
    (Feature::Decimal, capture::DECIMAL),
    (Feature::Octal, capture::OCTAL),
    (Feature::Bits, capture::BITS),
    (Feature::FramesAsText, capture::FRAMES_AS_TEXT),
    (Feature::Console, capture::CONSOLE_TEXT),
    (Feature::Escapes, capture::ESCAPES),
    (Feature::Base64, capture::BASE64),
    (Feature::Table, capture::TABLE),
    (Feature::Offsets, capture::OFFSETS),
    (Feature::TextColumn, capture::TEXT_COLUMN),
    (Feature::Wrapped, capture::WRAPPED),
    (Feature::Directions, capture::DIRECTIONS),
    (Feature::Misread, capture::MISREAD),
    (Feature::ChangedClocks, capture::CLOCKS_CHANGED),
];

/// How many frames had to be put right, by what was wrong.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct RepairCounts {
    pub carriage_returns: u64,
    pub cases: u64,
    pub duplicates: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Format {
    features: u32,
    /// Its name, where that is worth showing.
    pub encoding: Option<String>,
    pub repaired: RepairCounts,
    pub dates: Dates,
    /// Its stamps count from different starts, so they say nothing of its order.
    pub has_mixed_clocks: bool,
    /// Whether some row held a reply's INFO with no envelope.
    pub has_bare_info: bool,
    /// The bytes of such rows that were not handed on, as nothing marked them as traffic.
    pub unmarked_info_len: u64,
}

impl Format {
    pub(crate) fn note(&mut self, feature: Feature) {
        self.features |= 1 << feature as u32;
    }

    pub(crate) fn phrase(&self, clock: Clock) -> Phrase {
        let has = |feature: Feature| self.features >> feature as u32 & 1 == 1;
        let mut parts: Vec<Phrase> = NAMES.iter().filter(|(it, _)| has(*it)).map(|(_, name)| (*name).into()).collect();
        if parts.is_empty() {
            parts.push(capture::PLAIN_TEXT.into());
        }
        match clock {
            Clock::None => {}
            Clock::Relative => parts.push(capture::RELATIVE_TIMES.into()),
            Clock::TimeOfDay => parts.push(capture::TIMES_OF_DAY.into()),
            Clock::Local | Clock::Utc => parts.push(capture::DATES_AND_TIMES.into()),
        }
        parts.extend((self.dates == Dates::YearAssumed).then(|| capture::YEAR_ASSUMED.into()));
        parts.extend(self.encoding.as_deref().map(Phrase::from));
        let RepairCounts { carriage_returns, cases, duplicates } = self.repaired;
        for (count, text) in [
            (carriage_returns, capture::CR_RESTORED),
            (cases, capture::CASE_RESTORED),
            (duplicates, capture::DUPLICATES_DROPPED),
        ] {
            parts.extend((count > 0).then(|| say!(text, count)));
        }
        Phrase::join(parts, " · ")
    }
}
