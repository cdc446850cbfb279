//! The kinds of cell and block that limits differ by, and how their voltages give them away.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chemistry {
    LiFePo4,
    Nmc,
}

impl Chemistry {
    pub const ALL: &[Self] = &[Self::LiFePo4, Self::Nmc];

    /// The same in any language, and in a settings file.
    pub const fn name(self) -> &'static str {
        match self {
            Self::LiFePo4 => "LiFePO4",
            Self::Nmc => "NMC",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|chemistry| chemistry.name().eq_ignore_ascii_case(name))
    }

    /// `None` where both are possible: LiFePO4 at the end of a charge stands where NMC does when half empty.
    /// NMC packs have 7, 13 or 14 cells, so overcharged cells in the usual LiFePO4 counts are not taken for NMC.
    pub(crate) fn detect(cells: usize, median_mv: i32) -> Option<Self> {
        match (cells, median_mv) {
            (4 | 8 | 15 | 16, ..3900) => Some(Self::LiFePo4),
            (_, 3700..) | (7 | 13 | 14, 3500..) => Some(Self::Nmc),
            _ => None,
        }
    }
}

/// A lead-acid block's nominal voltage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockSize {
    Two,
    Six,
    Twelve,
}

impl BlockSize {
    pub const ALL: &[Self] = &[Self::Two, Self::Six, Self::Twelve];

    pub const fn volts(self) -> u8 {
        match self {
            Self::Two => 2,
            Self::Six => 6,
            Self::Twelve => 12,
        }
    }

    pub(crate) fn from_volts(volts: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|block| block.volts() == volts)
    }

    pub(crate) const fn cells(self) -> i32 {
        self.volts() as i32 / 2
    }

    pub(crate) fn detect(median_mv: i32) -> Option<Self> {
        // A ruined string reads anything, and is still the size that it is nearest to from below.
        Self::ALL.iter().copied().find(|block| (1..=2800).contains(&(median_mv / block.cells())))
    }
}
