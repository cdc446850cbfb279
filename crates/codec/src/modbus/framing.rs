//! Finds Modbus frames. They have no header and a log has no gaps, so the function gives the lengths to try, and the
//! CRC decides.

use super::Map;
use crate::Family;
use crate::Problem;
use crate::frame::{Frame, Probe};

const LAST_ADDRESS: u8 = 247;
/// A reply that nobody was heard to ask for must come from an address that packs use, or noise would pass too often.
const LAST_LIKELY_ADDRESS: u8 = 63;
const REQUEST_LEN: usize = 8;

pub(crate) fn crc(bytes: &[u8]) -> u16 {
    static CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);
    CRC.checksum(bytes)
}

pub(crate) const fn is_function(byte: u8) -> bool {
    matches!(byte & 0x7F, 1..=6 | 15 | 16)
}

/// Whether it is one of the codes with which a device refuses a request.
pub(crate) const fn is_exception(byte: u8) -> bool {
    matches!(byte, 1..=11)
}

/// How many bytes hold so many coils or registers, where one frame may carry that many.
pub(super) fn data_len(function: u8, count: u16) -> Option<u8> {
    match (function, count) {
        (1 | 2 | 15, 1..=2000) => Some(count.div_ceil(8) as u8),
        (3 | 4 | 16, 1..=125) => Some(2 * count as u8),
        _ => None,
    }
}

/// The same for a read at `address`. Daly answers two registers more than the standard allows.
pub(super) fn reply_data_len(address: u8, function: u8, count: u16) -> Option<u8> {
    data_len(function, count)
        .or_else(|| (matches!(count, 126 | 127) && Map::at(address, function).is_some()).then(|| 2 * count as u8))
}

/// The first three bytes of the reply to a read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Awaited {
    address: u8,
    function: u8,
    len: u8,
}

impl Awaited {
    #[inline]
    pub fn after(frame: Frame<'_>) -> Option<Self> {
        match (frame.family, frame.problem, frame.bytes) {
            (Family::Modbus, None, &[address, function @ 1..=4, _, _, high, low, _, _]) => {
                let len = reply_data_len(address, function, u16::from_be_bytes([high, low]))?;
                Some(Self {
                    address: Map::at(address, function).map_or(address, |map| map.reply_address(address)),
                    function,
                    len,
                })
            }
            _ => None,
        }
    }
}

#[inline(never)]
pub(crate) fn probe(bytes: &[u8], ended: bool, awaited: Option<Awaited>) -> Probe {
    let (address, function, third) = match *bytes {
        [address, ..] if address > LAST_ADDRESS => return Probe::Nothing,
        [_, function, ..] if !is_function(function) => return Probe::Nothing,
        [address, function, third, ..] => (address, function, third),
        _ => return Probe::wait(ended),
    };
    let is_asked = awaited.is_some_and(|it| (it.address, it.function) == (address, function & 0x7F));
    let is_of_a_map =
        || Map::at(address, function & 0x7F).is_some() || Map::asked_for(address, function & 0x7F).is_some();
    let is_likely = is_asked || address <= LAST_LIKELY_ADDRESS || is_of_a_map();
    let is_awaited = awaited == Some(Awaited { address, function, len: third });
    // A length stands until a byte has come that rules it out.
    let counted = bytes.get(4..6).map(|count| data_len(function, u16::from_be_bytes([count[0], count[1]])));
    let request = (counted != Some(None)).then_some(REQUEST_LEN);
    let reply_len = 5 + usize::from(third);
    let lengths = match function {
        1..=4 => {
            let fits =
                is_likely && ((1..=250).contains(&third) || is_awaited) && (function < 3 || third.is_multiple_of(2));
            let reply = fits.then_some(reply_len);
            // A frame and a zero after it have a right CRC too, so between these two only the request can tell.
            if is_awaited && reply_len <= REQUEST_LEN + 1 { [reply, request] } else { [request, reply] }
        }
        5 => [(is_likely && matches!(bytes.get(4..6), None | Some([0 | 0xFF, 0]))).then_some(REQUEST_LEN), None],
        6 => [is_likely.then_some(REQUEST_LEN), None],
        15 | 16 => [request, counted.flatten().filter(|len| bytes.get(6) == Some(len)).map(|len| 9 + usize::from(len))],
        _ => [(is_likely && is_exception(third)).then_some(5), None],
    };
    // A read of too many registers is still a request, and a device refuses it.
    let greedy = (is_likely && function <= 4 && request.is_none()).then_some(REQUEST_LEN);
    for len in lengths.into_iter().chain([greedy]).flatten() {
        match bytes.get(..len) {
            Some(frame) if crc(frame) == 0 => return Probe::Whole(len),
            None if !ended => return Probe::More,
            _ => {}
        }
    }
    match bytes.get(..reply_len) {
        _ if !is_awaited => Probe::Nothing,
        Some([body @ .., low, high]) => {
            Probe::Damaged(reply_len, Problem::Crc { expected: crc(body), found: u16::from_le_bytes([*low, *high]) })
        }
        _ => Probe::cut(Some(reply_len), bytes.len()),
    }
}
