//! Pack frames that stand in a row as the text they are.

use std::ops::Range;

use super::clean::words;
use super::escapes::carriage_return;
use crate::reader::frames::{CR, PACK_HEADER_LEN, SOI, Verifier, hex_len, is_hex, stated_len};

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
pub(super) fn frame(
    text: &[u8],
    start: usize,
    bytes: &mut Vec<u8>,
    verifier: &mut Verifier,
) -> Option<(usize, Ending)> {
    let rest = &text[start..];
    let mut len = 1 + hex_len(&rest[1..]);
    let stated = stated_len(rest);
    if stated.is_none_or(|stated| len < stated) && len < rest.len() {
        // Topband's 51H has plain text for its INFO.
        if let Some(stated) = stated.filter(|_| verifier.verifies_as_text(rest)) {
            len = stated;
        }
    }
    if stated.is_none_or(|stated| len < stated) && len < rest.len() {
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
        && verifier.verifies_as_text(rest)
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

/// Closes up each frame that was typed with spaces, dashes or the like between its fields, where it then verifies.
pub(super) fn close_up(text: &mut Vec<u8>, scratch: &mut Vec<u8>, verifier: &mut Verifier) {
    let (mut at, mut kept) = (0, 0);
    while let Some(start) = next_start(text, at) {
        let closed = parted_frame(&text[start..], scratch, verifier);
        let (end, len) = closed.map_or((start + 1, 1), |used| (start + used, scratch.len()));
        if closed.is_some() {
            text[start..start + len].copy_from_slice(scratch);
        }
        text.copy_within(at..start + len, kept);
        (kept, at) = (kept + start + len - at, end);
    }
    text.drain(kept..at);
}

/// Puts into `frame` the frame that `text` starts with, if it has partings, and says how much of `text` it took.
fn parted_frame(text: &[u8], frame: &mut Vec<u8>, verifier: &mut Verifier) -> Option<usize> {
    if stated_len(text).is_some_and(|stated| hex_len(&text[1..]) + 1 >= stated) {
        return None;
    }
    frame.clear();
    frame.push(SOI);
    let mut wanted = PACK_HEADER_LEN;
    for (at, character) in text.iter().enumerate().skip(1).filter(|(_, it)| !b" \t-_.:,;|/".contains(it)) {
        frame.push(*character);
        if frame.len() == PACK_HEADER_LEN {
            wanted = stated_len(frame)?;
        }
        // One more is tried for a request whose LENID is 1.
        if !is_hex(*character) || frame.len() > wanted + 1 {
            return None;
        }
        if frame.len() >= wanted && verifier.verifies_as_text(frame) {
            return Some(at + 1);
        }
    }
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
