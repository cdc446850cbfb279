//! Passes over the bytes at which no frame of any family can start, so that noise costs one lookup a byte.

use crate::frame::Probe;
use crate::{console, eb90, modbus, tian};

/// So many bytes of a frame are looked at.
const DEPTH: usize = 4;
/// The bit of a sensor's frame, the first of the ways.
const SENSOR: u32 = 1;

/// Each way in which a frame may begin, and whether `byte` fits its first, second, third and fourth place.
const fn fits(byte: u8) -> [[bool; DEPTH]; 8] {
    let is_board = matches!(byte, 0xAA | 0x55);
    let is_function = modbus::is_function(byte);
    [
        [byte == 0xEB, byte == 0x90, true, true],
        [byte == b'~', byte != b'~', true, true],
        [byte == 0x7C, byte <= tian::LAST_ADDRESS, true, true],
        // The board's frames and JK's, then the board's reports.
        [is_board, is_board, byte != 0xAA, true],
        [byte == 0xAA, byte == 0xAA, byte == 0xAA, byte == 0],
        [console::may_open(byte), matches!(byte, b'a'..=b'z' | b'\r' | b'\n'), true, true],
        // Modbus, then its exceptions.
        [true, is_function && byte < 0x80, true, true],
        [true, is_function && byte >= 0x80, modbus::is_exception(byte), true],
    ]
}

/// [`fits`] for every byte: a bit for each way, in a byte for each place.
static FITS: [u32; 256] = {
    let (mut table, mut index) = ([0; 256], 0);
    while index < 256 * 32 {
        let (byte, bit) = (index / 32, index % 32);
        table[byte] |= (fits(byte as u8)[bit % 8][bit / 8] as u32) << bit;
        index += 1;
    }
    table
};

/// How many bytes come before the first at which a frame may start. Unless `ended`, anything may follow them.
#[inline]
pub(crate) fn noise_len(bytes: &[u8], ended: bool) -> usize {
    // Byte n of it holds the ways that fit the last n + 1 bytes.
    let mut fitting = 0;
    for (at, byte) in bytes.iter().enumerate() {
        fitting = (fitting << 8 | 0xFF) & FITS[usize::from(*byte)];
        match fitting >> 24 {
            0 => {}
            // To ask here costs less than to leave the loop.
            SENSOR if matches!(eb90::probe(&bytes[at + 1 - DEPTH..], ended), Probe::Nothing) => {}
            _ => return at + 1 - DEPTH,
        }
    }
    bytes.len() - fitting.checked_ilog2().map_or(0, |bit| 1 + bit as usize / 8)
}

pub(crate) fn may_start(bytes: &[u8]) -> bool {
    noise_len(&bytes[..bytes.len().min(DEPTH)], false) == 0
}
