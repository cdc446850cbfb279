//! Whether a reply's figures may be believed, where its checksum cannot say.

use cellwire_codec::Misfit;

/// What the check of a reply by Tian Power, a console, Modbus or JK came to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fit {
    /// It may give values. Frames with nothing to check have this too.
    #[default]
    Verified,
    /// It is plausible, and the pack's next reply may prove it: its cells and its voltage come apart.
    Awaiting,
    /// A Modbus reply names no register, and its request is not in sight.
    Unpaired,
    /// Nothing says which pack it is about.
    Unnumbered,
    /// No known map has these registers.
    UnknownMap,
    /// It is all zeros.
    Blank,
    /// It has a figure that no pack could have.
    OutOfRange,
    /// The cells do not add up to the pack voltage. Both are in 10 mV.
    CellSum { pack: u16, sum: u16 },
}

impl Fit {
    /// From a check that says whether the figures are proved.
    pub(crate) fn of(checked: Result<bool, Misfit>) -> Self {
        let tens = |mv: u32| u16::try_from(mv.saturating_add(5) / 10).unwrap_or(u16::MAX);
        match checked {
            Ok(true) => Self::Verified,
            Ok(false) => Self::Awaiting,
            Err(Misfit::CellSum { pack_mv, sum_mv }) => Self::CellSum { pack: tens(pack_mv), sum: tens(sum_mv) },
            Err(_) => Self::OutOfRange,
        }
    }

    /// The same, for a reply that has all its figures in one frame.
    pub(crate) fn of_whole(checked: Result<bool, Misfit>) -> Self {
        if checked == Ok(false) { Self::OutOfRange } else { Self::of(checked) }
    }

    /// Whether the reply's bytes may be shown as what its map calls them.
    pub const fn is_plausible(self) -> bool {
        matches!(self, Self::Verified | Self::Awaiting)
    }
}
