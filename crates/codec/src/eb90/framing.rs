//! Checks a ten-byte `EB 90` frame. Its header and tail occur in data, so length and sum decide.

use crate::Problem;
use crate::frame::{Probe, sum8};

pub(super) const HEADER: [u8; 2] = [0xEB, 0x90];
pub(super) const TAIL: u8 = 0x16;
pub(super) const FRAME_LEN: usize = 10;

#[inline]
pub(crate) fn probe(bytes: &[u8], ended: bool) -> Probe {
    if bytes.get(1).is_some_and(|second| *second != HEADER[1]) {
        return Probe::Nothing;
    }
    let known_command = || bytes.get(3).is_some_and(is_command);
    let Some([_, _, body @ .., found, tail]) = bytes.first_chunk::<FRAME_LEN>() else {
        return match ended {
            false => Probe::More,
            true if known_command() => Probe::cut(Some(FRAME_LEN), bytes.len()),
            true => Probe::Nothing,
        };
    };
    let expected = sum8(body);
    match (expected == *found, *tail == TAIL) {
        (true, true) if may_hold_a_start(&bytes[..FRAME_LEN]) => Probe::Doubtful(FRAME_LEN),
        (true, true) => Probe::Whole(FRAME_LEN),
        (true, false) => Probe::Damaged(FRAME_LEN, Problem::Tail { expected: TAIL, found: *tail }),
        (false, false) if !known_command() => Probe::Nothing,
        (false, _) => Probe::Damaged(FRAME_LEN, Problem::Sum { expected, found: *found }),
    }
}

fn is_command(code: &u8) -> bool {
    matches!(code, 0x01..=0x04 | 0x30 | 0x50 | 0x51 | 0x60..=0x63 | 0xA0 | 0xA1 | 0xC0)
}

/// The next frame's bytes can complete a cut one by chance, as the sum has only eight bits.
fn may_hold_a_start(frame: &[u8]) -> bool {
    (2..FRAME_LEN - 2).any(|at| frame[at..].starts_with(&HEADER) && frame.get(at + 3).is_none_or(is_command))
}
