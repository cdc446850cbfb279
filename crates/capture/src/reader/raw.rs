//! Bytes of the wire that stand in a text file as they are.

use super::frames::{SOI, has_header};

/// Where the frames of a row start, if it has a binary one.
pub(super) fn start(row: &[u8]) -> Option<usize> {
    if row.is_ascii() {
        return None;
    }
    let binary = (0..row.len()).find(|at| row[*at] != SOI && has_header(&row[*at..]))?;
    let rest = &row[binary..];
    // Other scripts have these pairs too, but not beside control bytes, nor as all of a row that a data byte ended.
    let has_control = rest.iter().take(10).any(|byte| matches!(byte, 0..=8 | 0x0B..=0x1A | 0xFF));
    let is_cut = rest.len() < 10 && str::from_utf8(row).is_err();
    (has_control || is_cut).then(|| (0..binary).find(|at| has_header(&row[*at..])).unwrap_or(binary))
}
