//! The short way for rows that are built like one already read: the same text around a plain run of hex,
//! a pack frame, a string or the columns of a dump.

use cellwire_decode::Direction;

use super::columns::Columns;
use super::escapes::unescape_plain;
use super::finder::Piece;
use super::stamp::Stamp;
use crate::reader::assembler::Style;
use crate::reader::frames::{CR, NIBBLES, is_all_hex, opens, stated_len};

const MOST_PATTERNS: usize = 12;
const LONGEST_PREFIX: usize = 96;
const LONGEST_SUFFIX: usize = 8;

/// How a row writes its bytes.
#[derive(Debug)]
pub(super) enum Body {
    /// Pairs of digits, with this between any two.
    Hex(Vec<u8>),
    /// A pack frame as text.
    Frame,
    /// The inside of a string in these quotes.
    String(u8),
    Dump(Columns),
}

/// A row with its bytes taken out. Any digit may stand for a digit of the prefix.
#[derive(Debug)]
pub(super) struct Pattern {
    prefix: Vec<u8>,
    /// How far each byte of the prefix may lie above the one noted: 9 for a digit, else 0.
    slack: Vec<u8>,
    pub body: Body,
    suffix: Vec<u8>,
    pub stamp: Option<Stamp>,
    pub direction: Option<Direction>,
    pub style: Style,
    pub lost_its_cr: bool,
}

impl Pattern {
    /// The pattern of a row that has its bytes, written as `hex`, near its end.
    pub(super) fn new(
        row: &[u8],
        hex: &[u8],
        body: Body,
        stamp: Option<Stamp>,
        direction: Option<Direction>,
        piece: &Piece,
    ) -> Option<Self> {
        let end = (row.len().saturating_sub(LONGEST_SUFFIX)..=row.len()).rfind(|end| row[..*end].ends_with(hex))?;
        let prefix = &row[..end - hex.len()];
        (prefix.len() <= LONGEST_PREFIX).then(|| Self {
            prefix: prefix.iter().map(|byte| if byte.is_ascii_digit() { b'0' } else { *byte }).collect(),
            slack: prefix.iter().map(|byte| if byte.is_ascii_digit() { 9 } else { 0 }).collect(),
            body,
            suffix: row[end..].to_vec(),
            stamp,
            direction,
            style: piece.style,
            lost_its_cr: piece.lost_its_cr,
        })
    }

    /// The digits of the offset of a dump's row that has this pattern.
    pub(super) fn offset<'a>(&self, row: &'a [u8], columns: &Columns) -> &'a [u8] {
        &row[self.prefix.len()..][..columns.offset_len()]
    }

    fn read(&self, row: &[u8], open: Underway, bytes: &mut Vec<u8>) -> bool {
        let Some((prefix, rest)) = row.split_at_checked(self.prefix.len()) else { return false };
        let alike = prefix.iter().zip(&self.prefix).zip(&self.slack);
        if !alike.fold(true, |all, ((found, noted), slack)| all & (found.wrapping_sub(*noted) <= *slack)) {
            return false;
        }
        let Some((hex, suffix)) = rest.len().checked_sub(self.suffix.len()).map(|at| rest.split_at(at)) else {
            return false;
        };
        suffix.iter().eq(&self.suffix)
            && match &self.body {
                Body::Dump(columns) => columns.read(hex, bytes),
                _ if open.dump => false,
                Body::Frame => text_frame(hex, bytes),
                Body::String(quote) => unescape_plain(hex, *quote, bytes) && (open.frame || opens(bytes)),
                Body::Hex(between) => match between[..] {
                    [] => decode::<2>(hex, &[], bytes),
                    [a] => decode::<3>(hex, &[a], bytes),
                    [a, b] => decode::<4>(hex, &[a, b], bytes),
                    [a, b, c] => decode::<5>(hex, &[a, b, c], bytes),
                    [a, b, c, d] => decode::<6>(hex, &[a, b, c, d], bytes),
                    _ => false,
                },
            }
    }
}

/// What the rows above have left unfinished.
#[derive(Clone, Copy, Debug)]
pub(super) struct Underway {
    pub frame: bool,
    pub dump: bool,
}

/// Checks once at the end, so that the loop has no branch.
#[inline]
fn decode<const STRIDE: usize>(hex: &[u8], between: &[u8], bytes: &mut Vec<u8>) -> bool {
    let (cells, &[high, low]) = hex.as_chunks::<STRIDE>() else {
        return STRIDE == 2 && hex.len() > 2 && hex.len().is_multiple_of(2) && unbroken(hex, bytes);
    };
    let (mut nibbles, mut stray) = (0, 0);
    let mut pair = |high: u8, low: u8| {
        let (high, low) = (NIBBLES[usize::from(high)], NIBBLES[usize::from(low)]);
        nibbles |= high | low;
        high << 4 | low
    };
    bytes.clear();
    bytes.extend(cells.iter().map(|cell| {
        stray |= cell[2..].iter().zip(between).fold(0, |stray, (found, noted)| stray | found ^ noted);
        pair(cell[0], cell[1])
    }));
    bytes.push(pair(high, low));
    nibbles < 16 && stray == 0
}

fn text_frame(text: &[u8], bytes: &mut Vec<u8>) -> bool {
    let is_complete = stated_len(text) == Some(text.len()) && is_all_hex(&text[1..]);
    if is_complete {
        text.clone_into(bytes);
        bytes.push(CR);
    }
    is_complete
}

fn unbroken(hex: &[u8], bytes: &mut Vec<u8>) -> bool {
    let mut nibbles = 0;
    bytes.clear();
    bytes.extend(hex.as_chunks::<2>().0.iter().map(|pair| {
        let [high, low] = pair.map(|digit| NIBBLES[usize::from(digit)]);
        nibbles |= high | low;
        high << 4 | low
    }));
    nibbles < 16
}

#[derive(Debug, Default)]
pub(super) struct Patterns(Vec<Pattern>);

impl Patterns {
    /// The row's pattern and its bytes, if it has a known one.
    pub(super) fn read<'a>(&self, row: &[u8], open: Underway, bytes: &'a mut Vec<u8>) -> Option<(&Pattern, &'a [u8])> {
        Some((self.0.iter().rev().find(|pattern| pattern.read(row, open, bytes))?, bytes))
    }

    /// Keeps `pattern` if it makes of `row` the bytes that the long way did.
    pub(super) fn learn(&mut self, pattern: Pattern, row: &[u8], expected: &[u8], scratch: &mut Vec<u8>) {
        let open = Underway { frame: true, dump: false };
        if self.read(row, open, scratch).is_none() && pattern.read(row, open, scratch) && scratch == expected {
            if self.0.len() == MOST_PATTERNS {
                self.0.remove(0);
            }
            self.0.push(pattern);
        }
    }

    pub(super) fn forget(&mut self) {
        self.0.clear();
    }
}
