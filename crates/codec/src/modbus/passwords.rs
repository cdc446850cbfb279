//! The passwords that a Modbus reply may hold.

use super::registers::sealed;
use crate::Family;
use crate::password::Passwords;

/// Another master may read a JK pack's identity as registers from 1400H. Cellwire's own read ends before the passwords.
pub(crate) const JK_PASSWORDS: Passwords = Passwords {
    family: Family::Modbus,
    opening: |[_, _, start @ ..]| is_long_identity(&start).then_some(start.len()),
    last_of_opening: b"_-",
    is_in: is_long_identity,
    places: &[59..75, 94..99, 115..131],
    tail_len: 2,
    seal: |frame| frame.copy_from_slice(&sealed(&[&frame[..frame.len() - 2]])),
};

fn is_long_identity(reply: &[u8]) -> bool {
    matches!(reply, [_, 0x03, 57..=255, b'J', b'K', b'_' | b'-', ..])
}
