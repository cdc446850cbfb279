//! Finds the end of a `~` frame and checks its two checksums.

use crate::Problem;
use crate::frame::Probe;

pub(super) const SOI: u8 = b'~';
pub(super) const EOI: u8 = b'\r';
/// SOI, VER, ADR, CID1, CID2 and LENGTH.
pub(super) const HEADER_LEN: usize = 13;
/// CHKSUM and EOI.
pub(super) const TRAILER_LEN: usize = 5;
pub(super) const LONGEST_INFO: usize = 0xFFF;
pub(super) const TEXT_INFO_LEN: usize = 64;
const LONGEST_FRAME: usize = HEADER_LEN + LONGEST_INFO + TRAILER_LEN;
/// A `~` with fewer digits behind it is more likely text than a frame.
const SHORTEST_CUT: usize = 9;

/// A hex digit's value, with no branch. Any other byte gives some value below 16.
pub(super) const fn nibble(digit: u8) -> u8 {
    ((digit & 0xF) + 9 * (digit >> 6)) & 0xF
}

pub(super) fn hex_value(digits: &[u8]) -> u16 {
    digits.iter().fold(0, |value, digit| value << 4 | u16::from(nibble(*digit)))
}

pub(super) fn checksum(characters: &[u8]) -> u16 {
    characters.iter().fold(0u16, |sum, byte| sum.wrapping_add(u16::from(*byte))).wrapping_neg()
}

pub(super) const fn length_checksum(lenid: u16) -> u8 {
    ((lenid >> 8 & 0xF) + (lenid >> 4 & 0xF) + (lenid & 0xF)).wrapping_neg() as u8 & 0xF
}

/// The place of the first byte from `from` on that is no hex digit.
fn end_of_digits(bytes: &[u8], from: usize) -> Option<usize> {
    let is_digit = |byte: &u8| (byte.wrapping_sub(b'0') < 10) | ((byte | 0x20).wrapping_sub(b'a') < 6);
    let rest = bytes.get(from..)?;
    // Blocks without an early exit become vector code.
    let all_digits = |block: &&[u8; 16]| block.iter().fold(true, |all, byte| all & is_digit(byte));
    let clear = rest.as_chunks::<16>().0.iter().take_while(all_digits).count() * 16;
    rest[clear..].iter().position(|byte| !is_digit(byte)).map(|at| from + clear + at)
}

/// The whole frame's length, where `digits` reach past a LENGTH that verifies.
fn stated_len(digits: &[u8]) -> Option<usize> {
    let length = hex_value(digits.get(9..HEADER_LEN)?);
    let lenid = length & 0xFFF;
    (length_checksum(lenid) == (length >> 12) as u8).then_some(HEADER_LEN + usize::from(lenid) + TRAILER_LEN)
}

pub(crate) fn probe(bytes: &[u8], ended: bool) -> Probe {
    let bytes = &bytes[..bytes.len().min(LONGEST_FRAME)];
    let ended = ended || bytes.len() == LONGEST_FRAME;
    let cut = |at: usize| if at < SHORTEST_CUT { Probe::Nothing } else { Probe::cut(stated_len(&bytes[..at]), at) };
    let Some(end) = end_of_digits(bytes, 1) else { return if ended { cut(bytes.len()) } else { Probe::More } };
    if let Some(verdict) = probe_text(bytes, end, ended) {
        return verdict;
    }
    let (found, stated) = (bytes[end], stated_len(&bytes[..end]));
    if found == EOI && end + 1 >= HEADER_LEN + TRAILER_LEN {
        return verify(&bytes[..=end]).map_or(Probe::Whole(end + 1), |problem| Probe::Damaged(end + 1, problem));
    }
    if stated == Some(end + 1) {
        return Probe::Damaged(end, Problem::Tail { expected: EOI, found });
    }
    if found == SOI {
        return cut(end);
    }
    // One foreign byte in a frame that otherwise ends as it should is damage, not the frame's end.
    match end_of_digits(bytes, end + 1) {
        None if !ended => Probe::More,
        Some(last) if bytes[last] == EOI && stated.map_or(last > HEADER_LEN + 3, |len| len == last + 1) => {
            Probe::Damaged(last + 1, Problem::NotHex { at: end as u16, found })
        }
        _ => cut(end),
    }
}

/// Whether a frame starts as Topband's reply to 51H does, whose INFO is plain text and not hex.
pub(super) fn may_hold_text(bytes: &[u8]) -> bool {
    matches!(bytes, [_, b'2', b'1', _, _, b'4', b'6', b'0', b'0', b'C' | b'c', b'0', b'4', b'0', ..])
}

/// Printable, or padding.
pub(super) fn is_text(info: &[u8]) -> bool {
    info.iter().all(|byte| matches!(byte, 0 | b' '..SOI))
}

/// `digits_end` is the place of the first byte that is no hex digit. `None` where this is no frame of text.
fn probe_text(bytes: &[u8], digits_end: usize, ended: bool) -> Option<Probe> {
    const INFO_END: usize = HEADER_LEN + TEXT_INFO_LEN;
    const LEN: usize = INFO_END + TRAILER_LEN;
    let may_be = may_hold_text(bytes) && (HEADER_LEN..INFO_END).contains(&digits_end);
    if !may_be || !is_text(&bytes[digits_end..bytes.len().min(LEN - 1)]) {
        return None;
    }
    let Some(frame) = bytes.get(..LEN) else { return (!ended).then_some(Probe::More) };
    let is_closed = end_of_digits(frame, INFO_END) == Some(LEN - 1) && frame[LEN - 1] == EOI;
    is_closed.then(|| verify(frame).map_or(Probe::Whole(LEN), |problem| Probe::Damaged(LEN, problem)))
}

/// `frame` is SOI, at least 16 characters, and EOI.
fn verify(frame: &[u8]) -> Option<Problem> {
    let length = hex_value(&frame[9..HEADER_LEN]);
    let lenid = length & 0xFFF;
    let (expected, found) = (length_checksum(lenid), (length >> 12) as u8);
    if expected != found {
        return Some(Problem::LengthChecksum { expected, found });
    }
    let sum_at = frame.len() - TRAILER_LEN;
    let found = (sum_at - HEADER_LEN) as u16;
    // Some tools count a request's one byte of INFO, not its two characters, and packs answer them.
    let counts_bytes = (lenid, found) == (1, 2) && frame[7] != b'0';
    if found != lenid && !counts_bytes {
        return Some(Problem::Length { expected: lenid, found });
    }
    let (body, sum) = (&frame[1..sum_at], &frame[sum_at..sum_at + 4]);
    let (expected, found) = (checksum(body), hex_value(sum));
    if expected != found {
        return Some(Problem::Checksum { expected, found });
    }
    // No sum covers the case of CHKSUM's own letters, so a flipped bit there shows only as mixed case.
    let at = sum.iter().position(u8::is_ascii_lowercase)?;
    frame.iter().any(u8::is_ascii_uppercase).then(|| Problem::NotHex { at: (sum_at + at) as u16, found: sum[at] })
}
