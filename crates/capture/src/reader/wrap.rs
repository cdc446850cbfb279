//! Joins rows that a terminal or a mail program broke at a fixed width, even in the middle of a byte.

use super::frames::is_hex;
use super::rows::{Row, gentle_cut};

const NARROWEST: usize = 16;
/// A longer row is handed on in parts, which keeps its line numbers near the truth.
const LONGEST_JOINED: usize = 2048;

/// In columns of a screen, where a Chinese character takes two.
fn columns(row: &[u8]) -> usize {
    let wide = |character: char| usize::from(character >= '\u{2E80}' && character != '\u{FEFF}');
    str::from_utf8(row).map_or(row.len(), |text| characters(text) + text.chars().map(wide).sum::<usize>())
}

fn characters(text: &str) -> usize {
    text.trim_start_matches('\u{FEFF}').chars().count()
}

/// The width that most of the long rows of `sample` have, and that of the longest.
pub(super) fn widths(sample: &[u8]) -> Vec<usize> {
    let widths: Vec<_> =
        sample.split(|byte| b"\r\n".contains(byte)).map(columns).filter(|it| *it >= NARROWEST).take(200).collect();
    let commonest = widths.iter().max_by_key(|width| widths.iter().filter(|other| other == width).count() * **width);
    commonest.into_iter().chain(widths.iter().max().filter(|longest| Some(*longest) != commonest)).copied().collect()
}

#[derive(Debug, Default)]
pub(super) struct Unwrapper {
    pub width: Option<usize>,
    joined: Vec<u8>,
    number: u32,
    /// The mail quoting of the first row, which the others repeat.
    quoting: Vec<u8>,
}

impl Unwrapper {
    #[inline]
    pub(super) fn push(&mut self, row: Row<'_>, take: &mut impl FnMut(Row<'_>)) {
        match self.width {
            None if self.joined.is_empty() => take(row),
            _ if row.second_half => {}
            width => self.join(row, width.unwrap_or(usize::MAX), take),
        }
    }

    fn join(&mut self, row: Row<'_>, width: usize, take: &mut dyn FnMut(Row<'_>)) {
        let mut text = row.text;
        let is_full = [text.len(), columns(text), str::from_utf8(text).map_or(0, characters)].contains(&width);
        let rest = text.strip_prefix(&self.quoting[..]).unwrap_or(text);
        if self.goes_on_with(rest) {
            text = rest;
        } else {
            self.finish(take);
            self.number = row.number;
            self.quoting = text.iter().take_while(|byte| b"> ".contains(byte)).copied().collect();
            if !self.quoting.starts_with(b">") {
                self.quoting.clear();
            }
        }
        // Quoted-printable marks its breaks.
        self.joined.extend_from_slice(text.strip_suffix(b"=").filter(|_| is_full).unwrap_or(text));
        if !is_full {
            self.finish(take);
        } else if self.joined.len() > LONGEST_JOINED {
            let cut = gentle_cut(&self.joined);
            take(Row { text: &self.joined[..cut], number: self.number, end: None, second_half: false });
            self.joined.drain(..cut);
            self.number = row.number;
        }
    }

    /// A record may fill its last row by chance, so the next row must not look like the start of one.
    fn goes_on_with(&self, next: &[u8]) -> bool {
        let word = next.split(|byte| *byte == b' ').next().unwrap_or_default();
        let is_stamp = matches!(
            next.strip_prefix(b"[").unwrap_or(next),
            [_, _, b':', _, _, b':', _, _, b'.' | b' ' | b']', ..]
                | [b'2', b'0', _, _, b'-' | b'/', ..]
                | [_, _, b'.' | b'/', _, _, b'.' | b'/', b'2', b'0', b'0'..=b'9', ..]
        );
        let in_string = self.joined.contains(&b'\\') && !matches!(self.joined.last(), Some(b'"' | b'\''));
        let is_label = word.iter().any(|byte| matches!(byte, b'G'..=b'W')) && !in_string;
        let ends_in_pair = matches!(self.joined[..], [.., b' ', high, low] if is_hex(high) && is_hex(low));
        let is_next_pair = ends_in_pair && matches!(*word, [high, low] if is_hex(high) && is_hex(low));
        !(self.joined.is_empty() || is_stamp || is_label || is_next_pair || next.starts_with(b"b'") && !in_string)
    }

    pub(super) fn finish(&mut self, take: &mut dyn FnMut(Row<'_>)) {
        if !self.joined.is_empty() {
            take(Row { text: &self.joined, number: self.number, end: Some(b'\n'), second_half: false });
            self.joined.clear();
        }
    }
}
