//! Splits a row that holds several records: a list in JSON, or a log whose line ends were lost or escaped.

use super::escapes;

/// Two stamps that are closer belong to one record, as when one logger wraps another.
const SHORTEST_RECORD: usize = 24;
const SHORTEST_ESCAPED_LOG: usize = 160;

pub(super) fn split(row: &[u8]) -> impl Iterator<Item = &[u8]> {
    let has_escaped_ends =
        row.len() > SHORTEST_ESCAPED_LOG && memchr::memchr(b'\\', row).is_some() && !escapes::has_bytes(row);
    let mut rest = Some(row);
    std::iter::from_fn(move || {
        let row = rest?;
        let cut = first_cut(row, has_escaped_ends);
        rest = cut.map(|(_, next)| &row[next..]);
        Some(&row[..cut.map_or(row.len(), |(end, _)| end)])
    })
}

/// Where the first record ends, and where the next one starts.
fn first_cut(row: &[u8], has_escaped_ends: bool) -> Option<(usize, usize)> {
    let mut first_stamp = None;
    memchr::memchr3_iter(b'}', b':', b'\\', row).find_map(|at| match row[at..] {
        [b'}', b',', b'{', b'"', ..] | [b'}', b',', b' ', b'{', b'"' | b'\'', ..] => Some((at + 1, at + 2)),
        [b'\\', b'n', ..] if has_escaped_ends => Some((at, at + 2)),
        [b':', b'0'..=b'5', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', b'.' | b']', ..] => {
            let start = stamp_start(row, at)?;
            // `socat -v` writes its next heading right behind the data.
            let is_socat = start > 0
                && matches!(row[start..], [b'<' | b'>', b' ', _, _, _, _, b'/', ..])
                && row[start - 1] != b' ';
            let is_next = start >= *first_stamp.get_or_insert(at) + SHORTEST_RECORD;
            (is_socat || is_next).then_some((start, start))
        }
        _ => None,
    })
}

/// Where a stamp starts, with its date and its bracket, given the colon behind its hour.
fn stamp_start(row: &[u8], colon: usize) -> Option<usize> {
    let mut before = match &row[..colon] {
        [.., b':', _, _] => return None,
        [before @ .., b'0'..=b'2', b'0'..=b'9'] => before,
        _ => return None,
    };
    if let [rest @ .., _, _, _, _, b'-' | b'/', _, _, b'-' | b'/', _, _, b' ' | b'T']
    | [rest @ .., _, _, b'.' | b'/', _, _, b'.' | b'/', _, _, _, _, b' '] = before
    {
        before = rest;
    }
    if let [rest @ .., b'['] | [rest @ .., b'<' | b'>', b' '] = before {
        before = rest;
    }
    Some(before.len())
}
