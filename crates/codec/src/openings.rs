//! Passes over the bytes at which no frame of any family can start, so that noise costs one lookup a byte.

use crate::frame::Probe;
use crate::{console, eb90, modbus, tian};

/// So many bytes of a frame are looked at.
const DEPTH: usize = 4;
/// The bit of a sensor's frame, the first of the ways.
const SENSOR: u64 = 1;
const WAYS: usize = 13;
/// The bits that a place has for its ways.
const PLACE: usize = 16;

/// Each way in which a frame may begin, and whether `byte` fits its first, second, third and fourth place.
const fn fits(byte: u8) -> [[bool; DEPTH]; WAYS] {
    let is_board = matches!(byte, 0xAA | 0x55);
    let is_digit = byte.is_ascii_hexdigit();
    let is_function = modbus::is_function(byte);
    [
        [byte == 0xEB, byte == 0x90, true, true],
        // A pack's frame, then one whose first digit is damaged.
        [byte == b'~', is_digit, true, true],
        [byte == b'~', byte != b'~', is_digit, is_digit],
        [matches!(byte, 0x7C | 0x7E), byte <= tian::LAST_ADDRESS, true, true],
        // The board's frames and JK's, then the board's reports.
        [is_board, is_board, byte != 0xAA, true],
        [byte == 0xAA, byte == 0xAA, byte == 0xAA, byte == 0],
        [console::may_open(byte), matches!(byte, b'a'..=b'z' | b'\r' | b'\n'), true, true],
        // JBD's requests and its replies, Daly's frames, and those of older JK.
        [byte == 0xDD, matches!(byte, 0xA5 | 0x5A), true, true],
        [byte == 0xDD, true, matches!(byte, 0 | 0x80), true],
        [byte == 0xA5, true, true, byte == 8],
        [byte == 0x4E, byte == 0x57, byte <= 1, true],
        // Modbus, then its exceptions.
        [true, is_function && byte < 0x80, true, true],
        [true, is_function && byte >= 0x80, modbus::is_exception(byte), true],
    ]
}

/// [`fits`] for every byte: a bit for each way at each place.
static FITS: [u64; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index < 256 * WAYS * DEPTH {
        let (byte, way, place) = (index / (WAYS * DEPTH), index / DEPTH % WAYS, index % DEPTH);
        table[byte] |= (fits(byte as u8)[way][place] as u64) << (place * PLACE + way);
        index += 1;
    }
    table
};

/// How many bytes come before the first at which a frame may start. Unless `ended`, anything may follow them.
#[inline]
pub(crate) fn noise_len(bytes: &[u8], ended: bool) -> usize {
    // Place n of it holds the ways that fit the last n + 1 bytes.
    let mut fitting = 0;
    for (at, byte) in bytes.iter().enumerate() {
        fitting = (fitting << PLACE | ((1 << PLACE) - 1)) & FITS[usize::from(*byte)];
        match fitting >> ((DEPTH - 1) * PLACE) {
            0 => {}
            // To ask here costs less than to leave the loop.
            SENSOR if matches!(eb90::probe(&bytes[at + 1 - DEPTH..], ended), Probe::Nothing) => {}
            _ => return at + 1 - DEPTH,
        }
    }
    bytes.len() - fitting.checked_ilog2().map_or(0, |bit| 1 + bit as usize / PLACE)
}

pub(crate) fn may_start(bytes: &[u8]) -> bool {
    noise_len(&bytes[..bytes.len().min(DEPTH)], false) == 0
}
