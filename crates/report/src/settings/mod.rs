//! What a user sets. The laptop has its [`Settings`]; a site's [`Profile`] laid over them gives those in force.

mod bay;
mod error;
mod file;
mod json;
mod nameplate;
mod profile;

use std::collections::BTreeMap;

use cellwire_codec::ydt1363::Dialect;
use cellwire_model::{DeviceId, LineKind, Site};
use cellwire_terms::{RAILS, Term};
use cellwire_words::figure::fixed;
use cellwire_words::{Lang, Phrase};

pub use self::bay::Bay;
pub use self::error::SettingsError;
pub use self::json::read_json;
pub use self::nameplate::Nameplate;
pub use self::profile::Profile;
use crate::Limits;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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

/// One of the board's ADC channels, as the user knows it.
#[derive(Clone, Debug, Default, PartialEq)]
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
    nameplates: BTreeMap<String, Nameplate>,
    /// By line: the number of its [`Bay`], or 0 while that is not known. Empty where no site gives any.
    bays: Vec<u8>,
}

impl Settings {
    /// Without what belongs to a site.
    pub fn for_laptop(&self) -> Self {
        let Self { limits, language, theme, technician, dialect, line, .. } = self.clone();
        Self { limits, language, theme, technician, dialect, line, ..Self::default() }
    }

    /// The user's name for a rail, else the maker's.
    pub fn rail_name(&self, rail: usize) -> &str {
        let own = self.rail_names.get(rail).map(String::as_str).filter(|name| !name.is_empty());
        own.or(RAILS.get(rail).map(|it| it.name)).unwrap_or_default()
    }

    /// The user's name for an ADC channel, else its number.
    pub fn channel_name(&self, index: usize) -> Phrase {
        let own = self.adc.get(index).map(|channel| channel.name.as_str()).filter(|name| !name.is_empty());
        own.map_or(Term::Channel.nth(index).into(), Phrase::from)
    }

    pub fn label(&self, site: &Site, id: DeviceId) -> Option<&str> {
        self.labels.first_key_value()?;
        self.label_at(&self.device_key(site, id))
    }

    /// By [`Bay::device_key`].
    pub fn label_at(&self, key: &str) -> Option<&str> {
        self.labels.get(key).map(String::as_str)
    }

    /// An empty label removes it.
    pub fn set_label(&mut self, site: &Site, id: DeviceId, label: &str) {
        match label.trim() {
            "" => self.labels.remove(&self.device_key(site, id)),
            label => self.labels.insert(self.device_key(site, id), label.into()),
        };
    }

    /// The device's own, else that of its bank or string.
    pub fn nameplate(&self, site: &Site, id: DeviceId) -> Option<&Nameplate> {
        self.nameplates.first_key_value()?;
        self.nameplate_at(&self.device_key(site, id)).or_else(|| self.nameplate_at(&self.bay(site, id).key()))
    }

    /// That of a whole bank or string.
    pub fn line_nameplate(&self, site: &Site, line: u8) -> Option<&Nameplate> {
        let (id, _) = site.devices().find(|(id, _)| id.line == line)?;
        self.nameplate_at(&self.bay(site, id).key())
    }

    /// By [`Bay::key`] or [`Bay::device_key`].
    pub fn nameplate_at(&self, key: &str) -> Option<&Nameplate> {
        self.nameplates.get(key)
    }

    /// A blank one removes it.
    pub fn set_nameplate_at(&mut self, key: &str, plate: Nameplate) {
        match plate == Nameplate::default() {
            true => self.nameplates.remove(key),
            false => self.nameplates.insert(key.into(), plate),
        };
    }

    /// Where a device's line stands at the site. With no site to say so, the first line of a kind is the first bay.
    pub fn bay(&self, site: &Site, id: DeviceId) -> Bay {
        let kind = LineKind::of(id.device);
        let is_first = || !site.devices().any(|(other, _)| other.line < id.line && LineKind::of(other.device) == kind);
        let number = match self.bays.is_empty() {
            true if is_first() => 1,
            true => id.line.saturating_add(1),
            false => self.bays.get(usize::from(id.line)).copied().unwrap_or(0),
        };
        Bay { kind, number }
    }

    fn device_key(&self, site: &Site, id: DeviceId) -> String {
        self.bay(site, id).device_key(id.device)
    }
}
