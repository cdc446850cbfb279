//! What is set for this laptop alone.

mod error;
mod file;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use cellwire_analysis::Limits;
use cellwire_capture::table::TableChoices;
use cellwire_codec::ydt1363::Dialect;
use cellwire_words::Lang;
use serde::{Deserialize, Serialize};

pub use self::error::SettingsError;
pub(crate) use self::file::FORMAT;
pub use self::file::SettingsFile;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub limits: Limits,
    /// `None` follows the browser.
    pub language: Option<Lang>,
    pub theme: Theme,
    pub technician: String,
    pub company: String,
    /// `None` detects it from the replies.
    pub dialect: Option<Dialect>,
    pub line: LineSettings,
    /// How tables are read, by their headers.
    pub tables: BTreeMap<String, TableChoices>,
}

impl Settings {
    /// With `other`'s in place of what was never set here.
    pub(crate) fn or(self, other: Self) -> Self {
        let either = |own: String, other: String| if own.is_empty() { other } else { own };
        let chosen =
            other.limits.chosen().chain(self.limits.chosen()).map(|(limit, value)| (limit.key().into(), value));
        // Limits from two laptops may contradict each other.
        let mut limits = Limits::from_stored(&chosen.collect(), error::VERSION).unwrap_or(self.limits.clone());
        limits.chemistry = self.limits.chemistry.or(other.limits.chemistry);
        limits.block_size = self.limits.block_size.or(other.limits.block_size);
        Self {
            limits,
            language: self.language.or(other.language),
            theme: if self.theme == Theme::System { other.theme } else { self.theme },
            technician: either(self.technician, other.technician),
            company: either(self.company, other.company),
            dialect: self.dialect.or(other.dialect),
            line: if self.line == LineSettings::default() { other.line } else { self.line },
            tables: other.tables.into_iter().chain(self.tables).collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

impl Theme {
    /// As in `data-theme`.
    pub const fn id(self) -> &'static str {
        match self {
            Self::System => "system",
            Self::Light => "light",
            Self::Dark => "dark",
        }
    }
}

/// What is set by hand for a line. `None` leaves it to discovery, or to the device's own default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct LineSettings {
    pub baud: Option<u32>,
    pub address: Option<u8>,
    pub poll_ms: Option<u32>,
    pub pause_ms: Option<u32>,
    pub resistance_timeout_ms: Option<u32>,
    /// For converters that take their power from these.
    pub rts: Option<bool>,
    pub dtr: Option<bool>,
}

impl LineSettings {
    pub const BAUD: RangeInclusive<u32> = 50..=4_000_000;
    /// For the poll rate, the pause and the time-out.
    pub const MILLISECONDS: RangeInclusive<u32> = 0..=3_600_000;

    /// The key of a figure that is out of its range.
    fn bad_key(self) -> Option<&'static str> {
        let figures = [
            ("baud", self.baud, Self::BAUD),
            ("poll_ms", self.poll_ms, Self::MILLISECONDS),
            ("pause_ms", self.pause_ms, Self::MILLISECONDS),
            ("resistance_timeout_ms", self.resistance_timeout_ms, Self::MILLISECONDS),
        ];
        figures.into_iter().find(|(_, value, range)| value.is_some_and(|it| !range.contains(&it))).map(|it| it.0)
    }
}
