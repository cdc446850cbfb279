//! What goes with each stretch of bytes on its way through the assembler.

use cellwire_decode::Direction;
use cellwire_model::Millis;

/// Where some bytes stood, and how they were written.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::reader) struct Origin {
    pub time: Option<Millis>,
    pub direction: Option<Direction>,
    pub row: u32,
    pub style: Style,
    /// The row may show the record before it once more.
    pub may_repeat: bool,
}

/// A frame that follows itself in another style is one frame, shown twice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::reader) enum Style {
    #[default]
    Cells,
    /// With these separators.
    Numbers(u32),
    Spelled,
    Raw,
}

impl Origin {
    /// Whether the bytes stood as characters, which an editor or a terminal may have changed.
    pub(super) fn is_spelled(self) -> bool {
        matches!(self.style, Style::Spelled | Style::Raw)
    }
}
