//! Bytes written as a string, with escapes for those that do not print.

use std::ops::Range;

use super::clean::{LETTER, SYMBOL};
use crate::reader::frames::{NIBBLES, byte, hex_len, is_hex};

const CONTROL_NAMES: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US";

/// The byte of a backslash escape at the start of `text`, and the escape's length.
fn escape(text: &[u8]) -> Option<(u8, usize)> {
    let [b'\\', kind, rest @ ..] = text else { return None };
    let value = match kind {
        b'x' | b'X' => {
            let len = hex_len(&rest[..rest.len().min(2)]);
            return Some((byte(&rest[..len], 16)?, 2 + len));
        }
        b'u' | b'U' => return Some((byte(rest.get(..4)?, 16)?, 6)),
        b'0'..=b'7' => {
            let len = text[1..].iter().take(3).take_while(|digit| (b'0'..=b'7').contains(digit)).count();
            return Some((byte(&text[1..=len], 8)?, 1 + len));
        }
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 0x0B,
        b'f' => 0x0C,
        b'r' | b'R' => b'\r',
        b'e' => 0x1B,
        b'\\' | b'\'' | b'"' | b'/' | b'?' => *kind,
        _ => return None,
    };
    Some((value, 2))
}

/// A byte as terminals spell it: `<1B>`, `[1B]`, `{1B}`, `<0x1B>`, `<ESC>`, `^[` or `M-^[`.
fn spelled(text: &[u8]) -> Option<(u8, usize)> {
    match text {
        [b'^', letter @ b'?'..=b'_', ..] => Some((letter ^ 0x40, 2)),
        [b'M', b'-', b'^', letter @ b'?'..=b'_', ..] => Some((letter ^ 0xC0, 4)),
        [b'M', b'-', letter, ..] => Some((letter | 0x80, 3)),
        [b'<' | b'[' | b'{', rest @ ..] => {
            let name = &rest[..rest.iter().take(5).position(|byte| b">]}".contains(byte))?];
            let digits = name.strip_prefix(b"0x").unwrap_or(name);
            let named = || CONTROL_NAMES.split(' ').position(|known| known.as_bytes().eq_ignore_ascii_case(name));
            let value = byte(digits, 16).filter(|_| digits.len() == 2).or_else(|| named().map(|at| at as u8))?;
            Some((value, name.len() + 2))
        }
        _ => None,
    }
}

/// The length of a spelled-out CR at the start of `text`.
pub(super) fn carriage_return(text: &[u8]) -> Option<usize> {
    let text = if text.starts_with(b"\\\\") { &text[1..] } else { text };
    let found = escape(text).or_else(|| spelled(text)).or_else(|| text.starts_with(b"#015").then_some((b'\r', 4)));
    found.filter(|(value, _)| *value == b'\r').map(|(_, len)| len)
}

fn decode(mut text: &[u8], bytes: &mut Vec<u8>, read: impl Fn(&[u8]) -> Option<(u8, usize)>) {
    while let Some(&first) = text.first() {
        let (value, len) = read(text).unwrap_or((first, 1));
        bytes.push(value);
        text = &text[len..];
    }
}

pub(super) fn unescape(text: &[u8], bytes: &mut Vec<u8>) {
    decode(text, bytes, escape);
}

/// The short way for the inside of a string: whether it is plain ASCII with no bare `quote`, and gives some byte by
/// its number.
pub(super) fn unescape_plain(mut text: &[u8], quote: u8, bytes: &mut Vec<u8>) -> bool {
    let mut has_number = false;
    bytes.clear();
    loop {
        let (value, len) = match *text {
            [] => return has_number,
            [b'\\', b'x', high, low, ..] if is_hex(high) && is_hex(low) => {
                has_number = true;
                (NIBBLES[usize::from(high)] << 4 | NIBBLES[usize::from(low)], 4)
            }
            [b'\\', ..] => match escape(text) {
                Some(found) => found,
                None => return false,
            },
            // An entity of HTML, perhaps.
            [b'&', b'a'..=b'q' | b'#', ..] => return false,
            [character @ b' '..=b'~', ..] if character != quote => (character, 1),
            _ => return false,
        };
        bytes.push(value);
        text = &text[len..];
    }
}

/// Undoes every way of spelling a byte. Only a checksum can say whether that was right.
pub(super) fn unspell(text: &[u8], bytes: &mut Vec<u8>) {
    decode(text, bytes, |text| escape(text).or_else(|| spelled(text)));
}

/// Each escape that gives a byte by its number.
fn numeric(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let start = at + memchr::memchr(b'\\', text.get(at..)?)?;
            let len = escape(&text[start..]).map(|(_, len)| len);
            at = start + len.unwrap_or(1);
            if len.is_some() && matches!(text[start + 1], b'x' | b'X' | b'u' | b'U' | b'0'..=b'7') {
                return Some(start..at);
            }
        }
    })
}

/// Whether `text` is a string with bytes in it, and not a list such as `\x7E, \x32`.
pub(super) fn has_bytes(text: &[u8]) -> bool {
    let mut escapes = numeric(text);
    let Some(mut last) = escapes.next() else { return false };
    let mut count = 1;
    let is_list = escapes.all(|next| {
        let between = &text[std::mem::replace(&mut last, next.clone()).end..next.start];
        count += 1;
        !between.is_empty() && between.iter().all(|byte| b" ,".contains(byte))
    });
    !is_list || count < 3
}

pub(super) fn is_mostly_escapes(text: &[u8]) -> bool {
    numeric(text).nth(2).is_some() && numeric(text).count() * 8 > text.len()
}

/// Takes off one level of escaping from a string that was put into another.
pub(super) fn unnest(text: &mut Vec<u8>) {
    if memchr::memchr(b'\\', text).is_none()
        || numeric(text).next().is_some()
        || !text.windows(3).any(|three| matches!(three, b"\\\\x" | b"\\\\r"))
    {
        return;
    }
    let mut escaped = false;
    let mut kept = 0;
    for at in 0..text.len() {
        escaped = !escaped && text[at] == b'\\' && matches!(text.get(at + 1), Some(b'\\' | b'"'));
        text[kept] = text[at];
        kept += usize::from(!escaped);
    }
    text.truncate(kept);
}

/// Where a string that starts at `from` ends, if it does in this row.
fn closing_quote(text: &[u8], from: usize, quote: u8) -> Option<usize> {
    let mut at = from;
    loop {
        at += memchr::memchr2(quote, b'\\', text.get(at..)?)?;
        if text[at] == quote {
            return Some(at);
        }
        at += 2;
    }
}

/// The inside of the next quoted string from `from` on, which may end with the row.
pub(super) fn next_string(text: &[u8], from: usize) -> Option<Range<usize>> {
    let mut at = from;
    loop {
        at += memchr::memchr3(b'"', b'\'', b'\\', text.get(at..)?)?;
        let quote = text[at];
        let in_word = match text[..at] {
            [b'b' | b'B'] => false,
            [.., before, b'b' | b'B'] => before.is_ascii_alphanumeric(),
            [.., before] => before.is_ascii_alphanumeric(),
            [] => false,
        };
        at += 1;
        if quote == b'\\' && numeric(&text[at - 1..text.len().min(at + 5)]).next().is_some() {
            // A quote behind escapes is one of their bytes, unless it opens a Python value.
            at += text[at..].windows(3).position(|three| three == b" b'")?;
        }
        if quote == b'\\' || in_word {
            continue;
        }
        let end = closing_quote(text, at, quote);
        let inside = &text[at..end.unwrap_or(text.len())];
        let plain = &inside[..memchr::memchr(b'\\', inside).unwrap_or(0)];
        // A message that quotes a Python value.
        if quote == b'"' && plain.windows(2).any(|two| two == b"b'" || two == b"b\"") {
            continue;
        }
        return Some(at..at + inside.len());
    }
}

/// The stretch of escapes in a row that has no quotes, with the characters that cling to it.
pub(super) fn unquoted(text: &[u8]) -> Option<Range<usize>> {
    let mut escapes = numeric(text);
    let first = escapes.next()?;
    let last = escapes.last().unwrap_or(first.clone());
    let label = text[..first.start].iter().rposition(|byte| b" \t\x01".contains(byte)).map_or(0, |at| at + 1);
    let clinging = &text[label..first.start];
    let start = label
        + clinging
            .iter()
            .rposition(|byte| matches!(*byte, b':' | b'=' | b']' | b'>' | LETTER | SYMBOL))
            .map_or(0, |at| at + 1);
    Some(start..last.end + text[last.end..].iter().take_while(|byte| byte.is_ascii_graphic()).count())
}

/// Decodes base64, as far as `text` is that.
pub(super) fn base64(text: &[u8], bytes: &mut Vec<u8>) {
    let (mut bits, mut count) = (0u32, 0);
    for character in text {
        let value = match character {
            b'A'..=b'Z' => character - b'A',
            b'a'..=b'z' => character - b'a' + 26,
            b'0'..=b'9' => character - b'0' + 52,
            b'+' => 62,
            b'/' => 63,
            _ => return,
        };
        (bits, count) = (bits << 6 | u32::from(value), count + 6);
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
}

/// One byte as a character, an escape or a name: a cell of a table, or of `od -c`.
pub(super) fn character(cell: &[u8]) -> Option<u8> {
    match cell {
        [only] => Some(*only),
        // Analysers quote the number of a byte that does not print.
        [b'\'', only, b'\''] if !only.is_ascii_digit() => Some(*only),
        [b'\'', digits @ .., b'\''] if digits.first().is_some_and(u8::is_ascii_digit) => byte(digits, 10),
        [b'0'..=b'3', _, _] => byte(cell, 8),
        b"COMMA" => Some(b','),
        b"CR" => Some(b'\r'),
        _ => escape(cell).or_else(|| spelled(cell)).filter(|(_, len)| *len == cell.len()).map(|(value, _)| value),
    }
}
