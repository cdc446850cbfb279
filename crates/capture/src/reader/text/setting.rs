//! Gives rows with no marks of their own the time and direction of a heading, or of the row that they go on from.

use cellwire_decode::{Direction, Millis};

use crate::reader::frames::{may_open, opens};
use crate::reader::lanes::{Lanes, Place, Style};
use crate::reader::rows::Row;

/// A record that follows its twin within this time shows the same bytes again.
const RETOLD_WITHIN_MS: Millis = 100;

/// What a row says of itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Marks {
    pub time: Option<Millis>,
    pub direction: Option<Direction>,
}

#[derive(Debug, Default)]
pub(super) struct Setting {
    heading: Marks,
    last: Place,
}

impl Setting {
    pub(super) fn head(&mut self, heading: Marks) {
        self.heading = heading;
    }

    pub(super) fn last(&self) -> Place {
        self.last
    }

    /// The place of bytes that count only inside the frame that is open.
    pub(super) fn doubtful_place(&self, marks: Marks, row: Row<'_>, style: Style) -> Place {
        Place { direction: marks.direction.or(self.last.direction), row: row.number, style, ..self.last }
    }

    #[inline]
    pub(super) fn place(&mut self, own: Marks, row: Row<'_>, style: Style, bytes: &[u8], lanes: &Lanes) -> Place {
        let last = self.last;
        if own.direction.is_some() {
            self.heading = Marks { direction: None, time: self.heading.time.filter(|_| own.time.is_none()) };
        }
        let starts_frame = || opens(bytes) || matches!(bytes, [only] if may_open(*only));
        let is_indented = matches!(row.text, [b' ' | b'\t', ..]);
        // A word in a message between two halves of a frame is no heading for the second half.
        let in_frame = lanes.is_open(last.direction)
            && (self.heading.direction.is_none() || !starts_frame() && !lanes.is_open(self.heading.direction));
        let goes_on = row.number == last.row || (is_indented && own.time.is_none());
        let inherited = match self.heading {
            _ if in_frame => Marks { time: self.heading.time.or(last.time), direction: last.direction },
            Marks { time: None, direction: None } if goes_on => Marks { time: last.time, direction: last.direction },
            heading => heading,
        };
        let (time, direction) = (own.time.or(inherited.time), own.direction.or(inherited.direction));
        let retells = time.zip(last.time).is_none_or(|(time, last)| (time - last).abs() <= RETOLD_WITHIN_MS);
        self.last = Place { time, direction, row: row.number, style, retells };
        self.last
    }
}
