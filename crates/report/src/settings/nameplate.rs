//! What is written on a battery.

use std::ops::RangeInclusive;

/// Of one pack, or of each battery in a bank or string.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Nameplate {
    pub maker: String,
    pub model: String,
    pub rated_mah: Option<u32>,
    /// As it was typed: a plate may give only a month, or a week.
    pub installed: String,
}

impl Nameplate {
    pub const RATED_MAH: RangeInclusive<u32> = 100..=100_000_000;
}
