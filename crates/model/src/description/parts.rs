//! The parts of a site's description.

use std::ops::RangeInclusive;

use cellwire_words::figure::fixed;
use serde::{Deserialize, Serialize};

use crate::{FormatVersion, is_default};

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
}

impl Nameplate {
    pub const RATED_MAH: RangeInclusive<i32> = 100..=100_000_000;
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
