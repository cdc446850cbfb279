//! Finds the numbers of a row, and notes what stands between them.

use std::ops::Range;

use super::clean::LETTER;
use super::stamp::BLANK;
use crate::reader::frames::{hex_len, is_hex};

#[derive(Clone, Debug)]
pub(super) struct Token {
    /// With its `0x`, `h` or the like.
    pub span: Range<usize>,
    pub digits: Range<usize>,
    /// It says itself that it is hex.
    pub marked: bool,
    pub negative: bool,
    /// A bit for each kind of punctuation since the token before, or [`WORD`].
    pub gap: u32,
    /// The width of the white space since the token before.
    pub space: u32,
}

/// Something other than a separator stands in the gap.
pub(super) const WORD: u32 = 1 << 31;
const SEPARATORS: &[u8] = b",;:-|._/[]<>{}()\"'`*+";

static SEPARATOR_BITS: [u32; 256] = {
    let (mut table, mut index) = ([WORD; 256], 0);
    while index < SEPARATORS.len() {
        table[SEPARATORS[index] as usize] = 1 << index;
        index += 1;
    }
    table
};

pub(super) fn separator(byte: u8) -> u32 {
    SEPARATOR_BITS[usize::from(byte)]
}

impl Token {
    pub(super) fn width(&self) -> usize {
        self.digits.len()
    }
}

/// `dotted` says that `30.41` is two bytes, and no figure.
pub(super) fn tokenise(text: &[u8], dotted: bool, tokens: &mut Vec<Token>) {
    tokens.clear();
    let (mut at, mut gap, mut space) = (0, WORD, 0);
    while let Some(&byte) = text.get(at) {
        let rest = &text[at..];
        let mut used = 1;
        match byte {
            b' ' => space += 1,
            b'\t' => space += 4,
            b'\\' if matches!(rest.get(1), Some(b'n' | b'r' | b't')) => (used, space) = (2, space + 1),
            b'\\' if rest.get(1) == Some(&b'"') => {}
            b'(' if rest.starts_with(b"(byte)") => used = 6,
            b'(' if space > 0 && !tokens.is_empty() && is_count(&rest[1..]) => {
                (used, gap) = (1 + word_len(&rest[1..]), WORD)
            }
            b'<' | b'>' | b'-' if matches!(rest, [b'<', b'<' | b'-', ..] | [b'>' | b'-', b'>', ..]) => gap = WORD,
            b'~' => (used, gap) = (1 + word_len(&rest[1..]), WORD),
            BLANK | LETTER => gap = WORD,
            _ if byte.is_ascii_alphanumeric() || b"\\$%#&=".contains(&byte) => match number_at(text, at, dotted) {
                Some((digits, end)) => {
                    let marked = digits != (at..end);
                    let negative = matches!(text[..at], [b'-'] | [.., b' ' | b',' | b'[' | b'{' | b'\t', b'-']);
                    gap &= if negative { !separator(b'-') } else { !0 };
                    tokens.push(Token { span: at..end, digits, marked, negative, gap, space });
                    (used, gap, space) = (end - at, 0, 0);
                }
                None => (used, gap) = (fraction_len(text, at).unwrap_or_else(|| word_len(rest).max(1)), WORD),
            },
            _ => gap |= separator(byte),
        }
        at += used;
    }
}

/// Whether `text` follows the bracket of `(12)` or `(12 bytes)`.
fn is_count(text: &[u8]) -> bool {
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && matches!(text[digits..], [b')', ..] | [b' ', b'b' | b'B', b'y' | b')', ..])
}

fn word_len(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count()
}

/// The length of a figure such as `3.27`, as against two of many bytes with dots between them.
fn fraction_len(text: &[u8], at: usize) -> Option<usize> {
    let digits = |from: usize| text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let point = at + digits(at);
    if point == at || text.get(point) != Some(&b'.') || text[..at].ends_with(b".") {
        return None;
    }
    let end = point + 1 + digits(point + 1);
    let goes_on = matches!(text[end..], [b'.', next, ..] | [next, ..] if is_hex(next));
    (end > point + 1 && !goes_on).then_some(end - at)
}

/// The digits of the number that starts at `at`, and where it ends.
fn number_at(text: &[u8], at: usize, dotted: bool) -> Option<(Range<usize>, usize)> {
    let is_pair = |from: usize| hex_len(&text[from..text.len().min(from + 3)]) == 2;
    let prefix = match text[at..] {
        [b'0' | b'\\', b'x' | b'X', ..] | [b'&', b'h' | b'H', ..] | [b'#', b'$', ..] => 2,
        [b'$' | b'%' | b'#' | b'x', ..] if is_pair(at + 1) => 1,
        // Quoted-printable, but not `length=20`.
        [b'=', _, _, b'=', ..] | [b'=', ..]
            if is_pair(at + 1) && (text.get(at + 3) == Some(&b'=') || (at > 2 && text[at - 3] == b'=')) =>
        {
            1
        }
        _ => 0,
    };
    let start = at + prefix;
    let mut end = start + hex_len(&text[start..]);
    if prefix > 0 && end > start + 1 && matches!(text[end - 1..], [b'0', b'x' | b'X', ..]) {
        return Some((start..end - 1, end - 1));
    }
    let mut digits = start..end;
    match text.get(end) {
        _ if digits.is_empty() => return None,
        Some(b'.') if prefix == 0 && fraction_len(text, at).is_some_and(|len| !dotted || len != 5) => return None,
        Some(b'u') if prefix > 0 && text[end..].starts_with(b"u8") => end += 2,
        Some(b'u' | b'U') if prefix > 0 => end += 1,
        Some(b'h' | b'H') => {
            end += 1;
            // An assembler wants a digit first: `0EBh`.
            digits.start += usize::from(digits.len() == 3 && text[start] == b'0');
            if digits.len() == 2 && is_pair(end) {
                return Some((digits, end));
            }
        }
        Some(b'x') if text[at] == b'x' => return Some((digits, end)),
        _ => {}
    }
    text.get(end).is_none_or(|next| !next.is_ascii_alphanumeric()).then_some((digits, end))
}
