//! The parts of a site's description.

use std::ops::RangeInclusive;

use cellwire_words::figure::fixed;
use serde::{Deserialize, Serialize};

use crate::{BlockType, FormatVersion, Measure, Millis, is_default, typed};

/// What is written on one pack, or on each battery of a bank or a string.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Nameplate {
    #[serde(skip_serializing_if = "is_default")]
    pub maker: String,
    #[serde(skip_serializing_if = "is_default")]
    pub model: String,
    /// For lead-acid, at the 10-hour rate.
    #[serde(skip_serializing_if = "is_default")]
    pub rated_mah: Option<i32>,
    /// As it was typed: a plate may give only a month, or a week.
    #[serde(skip_serializing_if = "is_default")]
    pub installed: String,
    #[serde(rename = "type", skip_serializing_if = "is_default")]
    pub block_type: Option<BlockType>,
    #[serde(skip_serializing_if = "is_default")]
    pub life_years: Option<u8>,
    /// A block's resistance when new.
    #[serde(skip_serializing_if = "is_default")]
    pub reference_uohm: Option<i32>,
}

impl Nameplate {
    pub const RATED_MAH: RangeInclusive<i32> = 100..=100_000_000;

    /// The start of the day, month or year of installation.
    pub fn installed_at(&self) -> Option<Millis> {
        typed::date(&self.installed).ok().flatten()
    }

    /// With `wider` in place of what it leaves out.
    pub(super) fn or(self, wider: Self) -> Self {
        let either = |own: String, wider: String| if own.is_empty() { wider } else { own };
        Self {
            maker: either(self.maker, wider.maker),
            model: either(self.model, wider.model),
            rated_mah: self.rated_mah.or(wider.rated_mah),
            installed: either(self.installed, wider.installed),
            block_type: self.block_type.or(wider.block_type),
            life_years: self.life_years.or(wider.life_years),
            reference_uohm: self.reference_uohm.or(wider.reference_uohm),
        }
    }
}

/// How the battery on one line is wired, and what it must carry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Installation {
    #[serde(skip_serializing_if = "is_default")]
    pub strings: Option<u8>,
    /// In each string.
    #[serde(skip_serializing_if = "is_default")]
    pub blocks: Option<u8>,
    #[serde(skip_serializing_if = "is_default")]
    pub clamp: Option<Clamp>,
    #[serde(skip_serializing_if = "is_default")]
    pub load: Option<SiteLoad>,
    #[serde(skip_serializing_if = "is_default")]
    pub needed_min: Option<u32>,
}

/// Whose current the monitor of strings in parallel measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Clamp {
    OneString,
    AllStrings,
}

/// What a site draws. It is stored as one text, so that a merge cannot mix a current with a power.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum SiteLoad {
    Milliamps(i32),
    Milliwatts(i32),
}

impl From<SiteLoad> for String {
    fn from(load: SiteLoad) -> Self {
        match load {
            SiteLoad::Milliamps(ma) => typed::plain(ma) + " A",
            SiteLoad::Milliwatts(mw) => typed::plain(mw) + " W",
        }
    }
}

impl TryFrom<String> for SiteLoad {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let (number, unit) = text.split_once(' ').ok_or("not a load")?;
        match (Measure::Volts.parse(number).filter(|it| *it > 0), unit) {
            (Some(ma), "A") => Ok(Self::Milliamps(ma)),
            (Some(mw), "W") => Ok(Self::Milliwatts(mw)),
            _ => Err("not a load"),
        }
    }
}

/// The user's word that a finding has been dealt with. It does not cover what is seen later.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Closure {
    pub reason: String,
    #[serde(rename = "time_ms")]
    pub time: Millis,
}

/// How a battery is tested at every visit.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct TestTerms {
    version: FormatVersion<1>,
    #[serde(skip_serializing_if = "is_default")]
    pub rate_h: Option<u8>,
    /// For one cell.
    #[serde(skip_serializing_if = "is_default")]
    pub end_mv: Option<i32>,
    /// The release of 70564bc kept a second rating here. Reading moves it to the nameplate.
    #[serde(skip_serializing)]
    pub(super) rated_mah: Option<i32>,
}

/// One of the board's ADC channels, as the user knows it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct AdcChannel {
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// What one count is in `unit`. Without it only counts are shown.
    #[serde(skip_serializing_if = "is_default")]
    pub scale: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub unit: String,
}

impl AdcChannel {
    /// "12.034 V", where the channel has a scale.
    pub fn scaled(&self, counts: u16) -> Option<String> {
        let thousandths = (self.scale.filter(|scale| scale.is_finite())? * f64::from(counts) * 1000.0).round();
        Some(format!("{} {}", fixed(thousandths as i64, 3, 3, ""), self.unit).trim_end().into())
    }
}
