//! The kinds of cell and block that limits differ by, and how their voltages give them away.

use serde::{Deserialize, Serialize};

use crate::{Bounds, PackValues};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&str")]
pub enum Chemistry {
    LiFePo4,
    Nmc,
    Lto,
}

impl Chemistry {
    pub const ALL: &[Self] = &[Self::LiFePo4, Self::Nmc, Self::Lto];

    /// The same in any language, and in a settings file.
    pub const fn name(self) -> &'static str {
        match self {
            Self::LiFePo4 => "LiFePO4",
            Self::Nmc => "NMC",
            Self::Lto => "LTO",
        }
    }

    /// `None` where both are possible: LiFePO4 at the end of a charge stands where NMC does when half empty.
    /// NMC packs have 7, 13 or 14 cells, so overcharged cells in the usual LiFePO4 counts are not taken for NMC.
    pub fn detect(cells: usize, median_mv: i32) -> Option<Self> {
        match (cells, median_mv) {
            (4 | 8 | 15 | 16, ..3900) => Some(Self::LiFePo4),
            (_, 3700..) | (7 | 13 | 14, 3500..) => Some(Self::Nmc),
            _ => None,
        }
    }

    /// Whether a pack's cells are too low for other chemistries to hold the charge that it states. Flat LiFePO4 cells
    /// lie far apart, and a pack with their usual count must state more to be believed.
    pub fn may_be_lto(values: &PackValues) -> bool {
        let least = if matches!(values.cells_mv.len(), 4 | 8 | 15 | 16) { 600 } else { 150 };
        let is_level =
            |cells: Bounds<u16>| cells.low >= 2000 && cells.high <= 2750 && cells.high.abs_diff(cells.low) <= 80;
        values.cell_extremes_mv().is_some_and(is_level) && values.soc_permille() >= Some(least)
    }
}

/// How a lead-acid block is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum BlockType {
    Agm,
    Gel,
    Flooded,
}

/// A lead-acid block's nominal voltage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub enum BlockSize {
    Two,
    Four,
    Six,
    Eight,
    Twelve,
}

impl BlockSize {
    pub const ALL: &[Self] = &[Self::Two, Self::Four, Self::Six, Self::Eight, Self::Twelve];

    pub const fn volts(self) -> u8 {
        match self {
            Self::Two => 2,
            Self::Four => 4,
            Self::Six => 6,
            Self::Eight => 8,
            Self::Twelve => 12,
        }
    }

    pub const fn cells(self) -> i32 {
        self.volts() as i32 / 2
    }

    pub fn detect(median_mv: i32) -> Option<Self> {
        // A ruined string reads anything, and is still the size that it is nearest to from below.
        [Self::Two, Self::Six, Self::Twelve].into_iter().find(|block| (1..=2800).contains(&(median_mv / block.cells())))
    }

    /// The rare size that floats at this voltage. A ruined block of the next size may read the same.
    pub fn rare(median_mv: i32) -> Option<Self> {
        [Self::Four, Self::Eight].into_iter().find(|block| (2200..=2350).contains(&(median_mv / block.cells())))
    }
}

impl From<Chemistry> for &str {
    fn from(chemistry: Chemistry) -> Self {
        chemistry.name()
    }
}

impl TryFrom<String> for Chemistry {
    type Error = &'static str;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        Self::ALL.iter().copied().find(|it| it.name().eq_ignore_ascii_case(&name)).ok_or("unknown chemistry")
    }
}

impl From<BlockSize> for u8 {
    fn from(size: BlockSize) -> Self {
        size.volts()
    }
}

impl TryFrom<u8> for BlockSize {
    type Error = &'static str;

    fn try_from(volts: u8) -> Result<Self, Self::Error> {
        Self::ALL.iter().copied().find(|it| it.volts() == volts).ok_or("unknown block size")
    }
}
