//! Tables with one byte a row, as logic analysers export them.

use cellwire_decode::Direction;
use cellwire_model::Millis;

use super::clean::words;
use super::stamp::{scaled, unit_power};
use super::{directions, escapes};
use crate::reader::frames::byte;

/// Where a table has its bytes, and how it writes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::reader) struct Column {
    delimiter: u8,
    index: usize,
    /// `None` for characters.
    radix: Option<u8>,
}

const MOST_COLUMNS: usize = 12;

fn cells(row: &[u8], delimiter: u8) -> impl Iterator<Item = &[u8]> {
    let mut rest = Some(row);
    let next = move || {
        let row = rest?;
        let indent = row.iter().take_while(|byte| **byte == b' ').count();
        let quoted = match &row[indent..] {
            [b'"', inside @ ..] => (0..inside.len())
                .find(|at| inside[*at] == b'"' && inside.get(at + 1).is_none_or(|next| *next == delimiter))
                .map(|at| &inside[..at]),
            _ => None,
        };
        let from = indent + quoted.map_or(0, |inside| inside.len() + 2);
        let end = row[from..].iter().position(|byte| *byte == delimiter).map(|at| from + at);
        rest = end.map(|end| &row[end + 1..]);
        Some(quoted.unwrap_or(row[..end.unwrap_or(row.len())].trim_ascii()))
    };
    std::iter::from_fn(next).take(MOST_COLUMNS)
}

impl Column {
    /// The columns in which most rows of `sample` have one byte.
    pub(in crate::reader) fn candidates(sample: &[u8]) -> Vec<Self> {
        let rows: Vec<_> = sample.split(|byte| b"\r\n".contains(byte)).filter(|row| row.len() > 1).take(200).collect();
        let in_most = |test: &dyn Fn(&[u8]) -> bool| rows.iter().filter(|row| test(row)).count() * 2 > rows.len();
        let found = b"\t;|, ".iter().copied().find(|delimiter| in_most(&|row| row.contains(delimiter)));
        let delimiter = found.unwrap_or(b',');
        let all = (0..MOST_COLUMNS)
            .flat_map(|index| [Some(16), Some(10), None].map(|radix| Self { delimiter, index, radix }));
        all.filter(|column| in_most(&|row| column.byte(row).is_some())).collect()
    }

    pub(super) fn byte(self, row: &[u8]) -> Option<u8> {
        // Each direction may have its own column.
        let cell = cells(row, self.delimiter).skip(self.index).take(2).find(|cell| !cell.is_empty())?;
        match (self.radix, cell) {
            // `'~' (0x7E)`
            (Some(16), [.., b'(', b'0', b'x', high, low, b')']) => byte(&[*high, *low], 16),
            (Some(16), [b'0', b'x' | b'X', digits @ ..] | [digits @ .., b'h' | b'H'] | [b'$', digits @ ..]) => {
                byte(digits, 16)
            }
            (Some(_), [b'0', b'b', bits @ ..]) if bits.len() == 8 => byte(bits, 2),
            (Some(radix), _) if cell.len() <= 3 => byte(cell, radix),
            (Some(_), _) => None,
            (None, b"\"\"") => Some(b'"'),
            (None, _) => escapes::character(cell),
        }
    }

    /// The column of times that a header row names, with its unit as a power of ten.
    pub(super) fn time_column(self, header: &[u8]) -> Option<(usize, i32)> {
        let names_time = |cell: &[u8]| cell.windows(4).any(|four| four.eq_ignore_ascii_case(b"time"));
        let (index, name) = cells(header, self.delimiter).enumerate().find(|(_, cell)| names_time(cell))?;
        Some((index, words(name).find_map(|(_, word)| unit_power(word))?))
    }

    pub(super) fn time(self, row: &[u8], (index, power): (usize, i32)) -> Option<Millis> {
        let cell =
            cells(row, self.delimiter).nth(index).filter(|cell| !cell.iter().any(|byte| b":/".contains(byte)))?;
        match cell {
            [b'-', digits @ ..] => scaled(digits, power).map(|time| -time),
            _ => scaled(cell, power),
        }
    }

    pub(super) fn direction(self, row: &[u8]) -> Option<Direction> {
        let mut others = cells(row, self.delimiter).enumerate().filter(|(index, _)| *index != self.index);
        others.find_map(|(_, cell)| directions::by_word(cell))
    }
}
