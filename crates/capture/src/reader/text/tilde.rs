//! Pack frames that stand in a row as the text they are.

use std::ops::Range;

use super::clean::words;
use super::escapes::carriage_return;
use crate::reader::frames::{CR, Judge, PACK_HEADER_LEN, SOI, hex_len, is_hex, stated_len};

/// With fewer digits, a `~` in mid-row is prose.
const FEWEST_DIGITS: usize = 8;

/// How a frame ended in its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Stated,
    Restored,
    Open,
}

fn ends_row(rest: &[u8]) -> bool {
    matches!(rest.trim_ascii_start(), [] | [b'"' | b'\'', ..] | [b'\\' | b'='])
}

/// The next `~`, or the last of several.
pub(super) fn next_start(text: &[u8], from: usize) -> Option<usize> {
    let first = from + memchr::memchr(SOI, text.get(from..)?)?;
    Some(first + text[first + 1..].iter().take_while(|byte| **byte == SOI).count())
}

/// Appends the frame whose `~` is at `start`, and says where and how it ends.
pub(super) fn frame(text: &[u8], start: usize, bytes: &mut Vec<u8>, judge: &mut Judge) -> Option<(usize, Ending)> {
    let rest = &text[start..];
    let mut len = 1 + hex_len(&rest[1..]);
    let stated = stated_len(rest);
    if stated.is_none_or(|stated| len < stated) && len < rest.len() {
        if let Some(used) = spaced_out(rest, bytes, judge) {
            return Some((start + used, Ending::Restored));
        }
        // One foreign character is damage, and stays.
        let beyond = len + 1 + hex_len(&rest[len + 1..]);
        let fits = stated.map_or(len < PACK_HEADER_LEN && beyond > PACK_HEADER_LEN + 3, |stated| stated == beyond);
        if fits && rest[len] != SOI && (beyond > len + 1 || rest[len].is_ascii_alphanumeric()) {
            len = beyond;
        }
    }
    let opens = matches!(rest[..len], [_] | [_, b'2', ..]) && !matches!(text[..start], [.., b'=' | SOI | b':' | b'/']);
    if len <= FEWEST_DIGITS && !(opens && ends_row(&rest[len..])) {
        return None;
    }
    // Letters that follow a whole frame are not part of it, even where they are hex digits.
    if let Some(stated) = stated.filter(|stated| *stated < len)
        && rest.get(len).is_some_and(u8::is_ascii_alphabetic)
        && judge.verifies_as_text(rest)
    {
        len = stated;
    }
    bytes.extend_from_slice(&rest[..len]);
    let complete = stated.map_or(len > PACK_HEADER_LEN + 3, |stated| len >= stated);
    let (used, ending) = match (carriage_return(&rest[len..]), &rest[len..]) {
        (Some(used), _) => (used, Ending::Stated),
        (None, [other, SOI, ..]) if complete && other.is_ascii_alphabetic() => {
            bytes.push(*other);
            return Some((start + len + 1, Ending::Stated));
        }
        _ if complete => (0, Ending::Restored),
        _ => return Some((start + len, Ending::Open)),
    };
    bytes.push(CR);
    Some((start + len + used, ending))
}

/// A frame with spaces between its fields, where it verifies without them.
fn spaced_out(text: &[u8], bytes: &mut Vec<u8>, judge: &mut Judge) -> Option<usize> {
    let from = bytes.len();
    bytes.push(SOI);
    let mut wanted = None;
    for (at, character) in text.iter().enumerate().skip(1).filter(|(_, character)| **character != b' ') {
        if !is_hex(*character) {
            break;
        }
        bytes.push(*character);
        if bytes.len() - from == PACK_HEADER_LEN {
            wanted = stated_len(&bytes[from..]);
        }
        if wanted == Some(bytes.len() - from) && judge.verifies_as_text(&bytes[from..]) {
            bytes.push(CR);
            return Some(at + 1);
        }
    }
    bytes.truncate(from);
    None
}

/// Words that may go on with a frame from an earlier row, each with whether a CR follows it.
pub(super) fn sequels(text: &[u8]) -> impl Iterator<Item = (Range<usize>, bool)> {
    words(text).filter_map(move |(at, word)| {
        let span = at..at + word.len();
        let foreign = word.iter().filter(|byte| !is_hex(**byte)).count();
        let escaped = matches!(text[..span.start], [.., b'\\' | b'^' | b'<' | b'[']) && word.len() < 3;
        let is_prefix = word == b"b" && matches!(text.get(span.end), Some(b'\'' | b'"'));
        let ends = carriage_return(&text[span.end..]).is_some();
        (foreign <= usize::from(word.len() >= 12) && !escaped && !is_prefix).then_some((span, ends))
    })
}
