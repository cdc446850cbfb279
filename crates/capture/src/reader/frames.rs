//! What the reader needs to know of frames in order to choose between two readings.

use cellwire_codec::modbus::Map;
use cellwire_codec::{Framer, Piece};

pub(super) const SOI: u8 = b'~';
pub(super) const CR: u8 = b'\r';
/// A pack frame up to the end of LENGTH.
pub(super) const PACK_HEADER_LEN: usize = 13;
/// The least [`evidence`] that chance seldom gives.
pub(super) const CONVINCING: usize = 8;

const NOT_HEX: u8 = 0xFF;
/// Each hex digit's value, and `0xFF` for any other byte.
pub(super) static NIBBLES: [u8; 256] = {
    let (mut table, mut value) = ([NOT_HEX; 256], 0);
    while value < 16 {
        table[b"0123456789ABCDEF"[value] as usize] = value as u8;
        table[b"0123456789abcdef"[value] as usize] = value as u8;
        value += 1;
    }
    table
};

pub(super) fn is_hex(byte: u8) -> bool {
    NIBBLES[usize::from(byte)] != NOT_HEX
}

/// In blocks with no early exit, so that it becomes vector code. The last block overlaps the one before.
#[inline]
pub(super) fn all_are(text: &[u8], wanted: impl Fn(&u8) -> bool) -> bool {
    let is_clear = |block: &[u8; 16]| block.iter().fold(true, |all, byte| all & wanted(byte));
    match text.last_chunk() {
        Some(last) => is_clear(last) && text.as_chunks().0.iter().all(is_clear),
        None => text.iter().all(&wanted),
    }
}

#[inline]
pub(super) fn is_all_hex(text: &[u8]) -> bool {
    all_are(text, |byte| (byte.wrapping_sub(b'0') < 10) | ((byte | 0x20).wrapping_sub(b'a') < 6))
}

/// How many hex digits `text` starts with.
pub(super) fn hex_len(text: &[u8]) -> usize {
    text.iter().position(|byte| !is_hex(*byte)).unwrap_or(text.len())
}

/// The value of `digits`, where there are some and all belong to the radix.
pub(super) fn number(digits: &[u8], radix: u8) -> Option<u64> {
    let add = |value: u64, digit: &u8| {
        let digit = Some(NIBBLES[usize::from(*digit)]).filter(|digit| *digit < radix)?;
        value.checked_mul(radix.into())?.checked_add(digit.into())
    };
    digits.iter().try_fold(0, add).filter(|_| !digits.is_empty())
}

pub(super) fn byte(digits: &[u8], radix: u8) -> Option<u8> {
    number(digits, radix)?.try_into().ok()
}

pub(super) fn may_open(first: u8) -> bool {
    matches!(first, SOI | 0xEB | 0xAA | 0x55)
}

/// Whether `bytes` start as a frame with no header of its own does: Modbus, Tian Power's, or a console's.
fn opens_headless(bytes: &[u8]) -> bool {
    match *bytes {
        [..=0x20, 3 | 4 | 16, _, _, 0, 1..=125, ..] => true,
        [..=0x20, 3 | 4, count @ 2..=250, ..] => count.is_multiple_of(2),
        [address, 3, ..] if Map::at(address, 3).is_some() || Map::asked_for(address, 3).is_some() => true,
        [0xDD, 0xA5, _, 0, ..] | [0xDD, 3..=5 | 0xA5 | 0xAA, 0, ..] => true,
        [0xA5, 1..=15 | 0x40..=0x4E | 0x80, 0x50 | 0x90..=0x98, 8, ..] | [0x4E, 0x57, 0 | 1, ..] => true,
        [..=0x20, 1, 1..=250, ..] | [SOI | 0x7C, ..=0x0F, 0x01 | 0x33 | 0x42, ..] => true,
        [b'p', b'w', b'r', b'\n', ..]
        | [b'u', b'n', b'i', b't', b'\r' | b'\n', ..]
        | [b'b', b'a', b't', b' ' | b'\n', b'\r' | b'\n' | b'0'..=b'9', ..] => true,
        [b'i', b'n', b'f', b'o', b' ' | b'\n', next, ..] | [b's', b't', b'a', b't', b' ' | b'\n', next, ..] => {
            matches!(next, b'\r' | b'\n' | b'0'..=b'9')
        }
        _ => false,
    }
}

/// Whether `bytes` start as a frame does. It takes two bytes to tell.
pub(super) fn opens(bytes: &[u8]) -> bool {
    has_header(bytes) || (bytes.len() >= 6 && opens_headless(bytes))
}

pub(super) fn has_header(bytes: &[u8]) -> bool {
    match bytes {
        [SOI, digits @ ..] => !digits.is_empty() && digits.iter().take(4).all(|digit| is_hex(*digit)),
        [0xEB, 0x90, ..] | [0xAA, 0x55 | 0xAA, ..] | [0x55, 0xAA, ..] => true,
        _ => false,
    }
}

/// The length without CR that the pack frame at the start of `bytes` states, where its LENGTH verifies.
pub(super) fn stated_len(bytes: &[u8]) -> Option<usize> {
    let [SOI, .., a, b, c, d] = *bytes.first_chunk::<PACK_HEADER_LEN>()? else { return None };
    let nibbles = [a, b, c, d].map(|digit| usize::from(NIBBLES[usize::from(digit)]));
    let length = nibbles.iter().try_fold(0, |length, nibble| (*nibble < 16).then_some(length << 4 | nibble))?;
    let nibble_sum = (length >> 12) + (length >> 8) + (length >> 4) + length;
    let len = PACK_HEADER_LEN + (length & 0xFFF) + 4;
    // With a LENID of 1, a request may have counted its byte and not its two characters.
    let uncounted = length & 0xFFF == 1 && bytes.get(len).is_some_and(|next| is_hex(*next));
    nibble_sum.is_multiple_of(16).then_some(len + usize::from(uncounted))
}

/// Whether `bytes` have the length and the ends of one frame, and need no case restored. No sum is checked.
#[inline]
pub(super) fn is_one_frame(bytes: &[u8], is_spelled: bool) -> bool {
    match bytes {
        [SOI, digits @ .., CR] => {
            stated_len(bytes) == Some(bytes.len() - 1) && is_all_hex(digits) && !(is_spelled && is_lower_cased(digits))
        }
        [0xEB, 0x90, body @ .., 0x16] => body.len() == 7 && !body.contains(&0xEB),
        [0xAA, 0x55, code, _, _, 0xFF] | [0x55, 0xAA, code, _, _, 0xFF] => !matches!(code, 0x03 | 0x22 | 0xAA),
        _ => false,
    }
}

/// Whether a text's letters were all made lower case.
pub(super) fn is_lower_cased(text: &[u8]) -> bool {
    !text.iter().any(u8::is_ascii_uppercase) && text.iter().any(u8::is_ascii_lowercase)
}

/// Asks the codec's framer about bytes, and keeps its buffers for the next question.
#[derive(Debug, Default)]
pub(super) struct Verifier {
    framer: Framer,
    spelled: Vec<u8>,
}

impl Verifier {
    pub(super) fn of_requests() -> Self {
        Self { framer: Framer::of_requests(), spelled: Vec::new() }
    }

    /// Shows each piece of `bytes` with its place, and returns how many bytes were decided.
    pub(super) fn scan(&mut self, bytes: &[u8], ended: bool, mut see: impl FnMut(usize, Piece<'_>)) -> usize {
        let mut at = 0;
        let mut count = |piece: Piece<'_>| {
            see(at, piece);
            at += match piece {
                Piece::Frame(frame) => frame.bytes.len(),
                Piece::Skipped(bytes) => bytes.len(),
            };
        };
        self.framer.push(bytes, &mut count);
        if !self.framer.held().is_empty() {
            self.framer.flush(|piece| {
                if ended {
                    count(piece);
                }
            });
        }
        at
    }

    /// From the start of the first whole frame to the end of the last, and how many bytes they hold.
    pub(super) fn whole_frames(&mut self, bytes: &[u8]) -> (std::ops::Range<usize>, usize) {
        let (mut span, mut total) = (0..0, 0);
        // Two bytes are no frame of any family, not even a cut one.
        if bytes.len() <= 2 {
            return (span, total);
        }
        self.scan(bytes, true, |at, piece| {
            if let Piece::Frame(frame) = piece
                && frame.problem.is_none()
            {
                span = if total == 0 { at } else { span.start }..at + frame.bytes.len();
                total += frame.bytes.len();
            }
        });
        (span, total)
    }

    pub(super) fn starts_whole(&mut self, bytes: &[u8]) -> bool {
        let (span, total) = self.whole_frames(bytes);
        total > 0 && span.start == 0
    }

    /// Whether the pack frame at the start of `text` verifies, given its CR and upper case.
    pub(super) fn verifies_as_text(&mut self, text: &[u8]) -> bool {
        let Some(frame) = stated_len(text).and_then(|len| text.get(..len)) else { return false };
        let mut spelled = std::mem::take(&mut self.spelled);
        spelled.clear();
        spelled.extend_from_slice(frame);
        spelled.push(CR);
        if is_lower_cased(frame) {
            spelled.make_ascii_uppercase();
        }
        let verifies = self.starts_whole(&spelled);
        self.spelled = spelled;
        verifies
    }

    /// How strongly `bytes` look like frames.
    pub(super) fn evidence(&mut self, bytes: &[u8]) -> usize {
        // A Modbus frame has a function, a Tian Power frame a CR, and a console's reply a line end.
        if !bytes.iter().any(|byte| may_open(*byte) || matches!(byte & 0x7F, 1..=6 | 8 | b'\n' | CR | 15 | 16)) {
            return 0;
        }
        let header = |bytes: &[u8]| match bytes {
            [SOI, b'2', _, _, _, b'4', ..] | [0xAA, 0xAA, 0xAA, 0, _, 0xFE, ..] if opens(bytes) => CONVINCING,
            [0xEB, 0x90, ..] => 2,
            _ => usize::from(opens(bytes)),
        };
        let best_header = (0..bytes.len()).filter(|at| may_open(bytes[*at])).map(|at| header(&bytes[at..])).max();
        2 * self.whole_frames(bytes).1 + best_header.unwrap_or(0) + if opens(bytes) { 3 } else { 0 }
    }
}
