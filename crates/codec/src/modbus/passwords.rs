//! The passwords that a Modbus reply may hold.

use alloc::vec::Vec;
use core::ops::Range;

use super::registers::sealed;
use super::{Map, crc};
use crate::Family;
use crate::password::Passwords;

/// Another master may read a JK pack's identity as registers from 1400H. Cellwire's own read ends before the passwords.
pub(crate) const JK_PASSWORDS: Passwords = Passwords {
    family: Family::Modbus,
    opening: |recent| is_long_identity(&recent[recent.len() - 6..]).then_some(6),
    last_of_opening: b"_-",
    is_in: is_long_identity,
    places: |_| [59..75, 94..99, 115..131].into(),
    reach: 163,
    tail_len: 2,
    seal,
};

fn is_long_identity(reply: &[u8]) -> bool {
    matches!(reply, [_, 0x03, 57..=255, b'J', b'K', b'_' | b'-', ..])
}

/// Another master may read a Daly's settings. A reply names no register, so it is known by the request before it.
pub(crate) const DALY_PASSWORDS: Passwords = Passwords {
    family: Family::Modbus,
    opening: |recent| {
        (recent[15] == 0x03 && is_read_of_a_password(&recent[6..14]) && is_from_a_daly(&recent[14..])).then_some(2)
    },
    last_of_opening: b"\x03",
    is_in: is_from_a_daly,
    places: words,
    reach: 290,
    tail_len: 2,
    seal,
};

fn seal(frame: &mut [u8]) {
    frame.copy_from_slice(&sealed(&[&frame[..frame.len() - 2]]));
}

fn is_from_a_daly(reply: &[u8]) -> bool {
    matches!(*reply, [address, 0x03, ..] if address == 0xD2 || Map::asked_for(address, 0x03).is_some())
}

pub(crate) fn is_read_of_a_password(request: &[u8]) -> bool {
    let &[address, 0x03, a, b, c, d, _, _] = request else { return false };
    let secret = match address {
        0xD2 => 0xC9..0xCC,
        0x81..=0x8F => 0x100..0x178,
        _ => return false,
    };
    let (start, count) = (u32::from(u16::from_be_bytes([a, b])), u32::from(u16::from_be_bytes([c, d])));
    start < secret.end && start + count > secret.start && crc(request) == 0
}

/// Its place differs between boards, so each run of six or more letters and digits counts.
fn words(reply: &[u8]) -> Vec<Range<usize>> {
    let mut at = 3;
    let place = |run: &[u8]| {
        at += run.len();
        (run.len() >= 6 && run[0].is_ascii_alphanumeric()).then_some(at - run.len()..at)
    };
    let data = reply.get(3..).unwrap_or_default();
    data.chunk_by(|one, next| one.is_ascii_alphanumeric() == next.is_ascii_alphanumeric()).filter_map(place).collect()
}
