//! Gives rows with no time or direction of their own those of a heading, or of the row that they continue.

use cellwire_decode::Direction;
use cellwire_model::Millis;

use crate::reader::assembler::{Assembler, Origin, Style};
use crate::reader::frames::{may_open, opens};
use crate::reader::rows::Row;

/// A record that follows an equal one within this time is a duplicate.
const DUPLICATE_WITHIN_MS: Millis = 100;

/// What a row says of itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct RowInfo {
    pub time: Option<Millis>,
    pub direction: Option<Direction>,
}

#[derive(Debug, Default)]
pub(super) struct Context {
    heading: RowInfo,
    last: Origin,
}

impl Context {
    pub(super) fn head(&mut self, heading: RowInfo) {
        self.heading = heading;
    }

    pub(super) fn last(&self) -> Origin {
        self.last
    }

    /// The place of bytes that count only inside the frame that is open.
    pub(super) fn doubtful_origin(&self, info: RowInfo, row: Row<'_>, style: Style) -> Origin {
        Origin { direction: info.direction.or(self.last.direction), row: row.number, style, ..self.last }
    }

    #[inline]
    pub(super) fn origin(
        &mut self,
        own: RowInfo,
        row: Row<'_>,
        style: Style,
        bytes: &[u8],
        assembler: &Assembler,
    ) -> Origin {
        let last = self.last;
        if own.direction.is_some() {
            self.heading = RowInfo { direction: None, time: self.heading.time.filter(|_| own.time.is_none()) };
        }
        let starts_frame = || opens(bytes) || matches!(bytes, [only] if may_open(*only));
        let is_indented = matches!(row.text, [b' ' | b'\t', ..]);
        // A word in a message between two halves of a frame is no heading for the second half.
        let in_frame = assembler.is_open(last.direction)
            && (self.heading.direction.is_none() || !starts_frame() && !assembler.is_open(self.heading.direction));
        let goes_on = row.number == last.row || (is_indented && own.time.is_none());
        let inherited = match self.heading {
            _ if in_frame => RowInfo { time: self.heading.time.or(last.time), direction: last.direction },
            RowInfo { time: None, direction: None } if goes_on => {
                RowInfo { time: last.time, direction: last.direction }
            }
            heading => heading,
        };
        let (time, direction) = (own.time.or(inherited.time), own.direction.or(inherited.direction));
        let may_repeat = time.zip(last.time).is_none_or(|(time, last)| (time - last).abs() <= DUPLICATE_WITHIN_MS);
        self.last = Origin { time, direction, row: row.number, style, may_repeat };
        self.last
    }
}
