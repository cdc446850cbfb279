//! Joins rows that a terminal or a mail program broke at a fixed width, even in the middle of a byte.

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

/// The width that most of the long rows of `sample` have.
pub(super) fn width(sample: &[u8]) -> Option<usize> {
    let widths: Vec<_> =
        sample.split(|byte| b"\r\n".contains(byte)).map(columns).filter(|it| *it >= NARROWEST).take(200).collect();
    widths.iter().copied().max_by_key(|width| widths.iter().filter(|other| *other == width).count() * width)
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

    /// A record may fill its last row by chance. The next one then begins as it did, or with a frame.
    fn goes_on_with(&self, next: &[u8]) -> bool {
        let Some(first) = self.joined.get(self.quoting.len()..).filter(|first| !first.is_empty()) else { return false };
        let next_word = next.split(|byte| *byte == b' ').next().unwrap_or_default();
        let is_label = |word: &[u8]| word.iter().any(|byte| matches!(byte, b'G'..=b'W' | b'[' | b'<' | b'>'));
        let has_escapes = self.joined.iter().rev().take(40).any(|byte| *byte == b'\\') && next.contains(&b'\\');
        let same_build =
            first.iter().zip(next).take(8).all(|(a, b)| a == b || (a.is_ascii_digit() && b.is_ascii_digit()));
        let is_stamp = same_build
            && matches!(next, [_, _, b':', _, _, b':', _, _, b'.' | b' ', ..] | [_, _, _, _, b'-' | b'/', ..]);
        let two_bytes = matches!(self.joined[..], [.., b' ', b'0'..=b'z', b'0'..=b'z'])
            && next_word.len() == 2
            && next_word[0] > b' ';
        !(is_stamp
            || (two_bytes && !self.joined.ends_with(b"0x"))
            || next.starts_with(b"b'")
            || (is_label(next_word) && !has_escapes))
    }

    pub(super) fn finish(&mut self, take: &mut dyn FnMut(Row<'_>)) {
        if !self.joined.is_empty() {
            take(Row { text: &self.joined, number: self.number, end: Some(b'\n'), second_half: false });
            self.joined.clear();
        }
    }
}
