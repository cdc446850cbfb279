//! What a user sets, and a team shares.

mod file;

use std::collections::BTreeMap;

use cellwire_codec::Term;
use cellwire_codec::board::RAILS;
use cellwire_codec::ydt1363::Dialect;
use cellwire_site::{DeviceId, Site};
use cellwire_words::figure::fixed;
use cellwire_words::{Lang, Phrase};

pub use self::file::SettingsError;
use crate::Limits;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

impl Theme {
    pub const ALL: &[Self] = &[Self::System, Self::Light, Self::Dark];

    pub const fn id(self) -> &'static str {
        match self {
            Self::System => "system",
            Self::Light => "light",
            Self::Dark => "dark",
        }
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|theme| theme.id() == id)
    }
}

/// What is set by hand for a line. `None` leaves it to discovery, or to the device's own default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineSettings {
    pub baud: Option<u32>,
    pub address: Option<u8>,
    pub poll_ms: Option<u32>,
    pub pause_ms: Option<u32>,
    pub resistance_timeout_ms: Option<u32>,
}

/// One of the board's ADC channels, as the user knows it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct AdcChannel {
    pub name: String,
    /// What one count is in `unit`. Without it only counts are shown.
    pub scale: Option<f64>,
    pub unit: String,
}

impl AdcChannel {
    /// "12.034 V", where the channel has a scale.
    pub fn scaled(&self, counts: u16) -> Option<String> {
        let thousandths = (self.scale.filter(|scale| scale.is_finite())? * f64::from(counts) * 1000.0).round();
        Some(format!("{} {}", fixed(thousandths as i64, 3, 3, ""), self.unit).trim_end().into())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    pub limits: Limits,
    /// `None` follows the browser.
    pub language: Option<Lang>,
    pub theme: Theme,
    pub site: String,
    pub technician: String,
    /// `None` tells it from the replies.
    pub dialect: Option<Dialect>,
    /// Empty where the maker's name stands.
    pub rail_names: [String; 5],
    pub adc: [AdcChannel; 10],
    pub line: LineSettings,
    pub baseline_visit: Option<String>,
    labels: BTreeMap<String, String>,
}

impl Settings {
    /// The user's name for a rail, else the maker's.
    pub fn rail_name(&self, rail: usize) -> &str {
        let own = self.rail_names.get(rail).map(String::as_str).filter(|name| !name.is_empty());
        own.or(RAILS.get(rail).map(|(name, _)| *name)).unwrap_or_default()
    }

    /// The user's name for an ADC channel, else its number.
    pub fn channel_name(&self, index: usize) -> Phrase {
        let own = self.adc.get(index).map(|channel| channel.name.as_str()).filter(|name| !name.is_empty());
        own.map_or(Term::Channel.nth(index).into(), Phrase::from)
    }

    pub fn label(&self, site: &Site, id: DeviceId) -> Option<&str> {
        self.labels.first_key_value()?;
        self.labels.get(&label_key(site, id)).map(String::as_str)
    }

    /// An empty label removes it.
    pub fn set_label(&mut self, site: &Site, id: DeviceId, label: &str) {
        match label.trim() {
            "" => self.labels.remove(&label_key(site, id)),
            label => self.labels.insert(label_key(site, id), label.into()),
        };
    }
}

/// Lines are numbered as they are opened, which differs between visits: so a key names its line only where an
/// earlier line has devices of the same kind.
fn label_key(site: &Site, id: DeviceId) -> String {
    let kind = std::mem::discriminant(&id.device);
    match site.devices().any(|(other, _)| other.line < id.line && std::mem::discriminant(&other.device) == kind) {
        true => format!("{}@{}", id.device, u16::from(id.line) + 1),
        false => id.device.to_string(),
    }
}
