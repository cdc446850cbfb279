//! The second reading of a frame whose width is in doubt.

use super::monitor::{FIRST_NEGATIVE, is_wide_current, is_wide_voltage};
use super::{Answer, MONITOR, Query};

/// The less likely reading of a reply of the monitor that allows two: `40 9C 00 00` is 400 A, or else -255.36 A.
pub fn other_reading(frame: &[u8]) -> Option<Answer> {
    let [_, _, MONITOR, code, low, high, third, ..] = *frame else { return None };
    let word = u16::from_le_bytes([low, high]);
    let current = |centiamps: i32| Some(Answer::StringCurrent { ma: centiamps * 10 });
    match Query::from_code(code)? {
        Query::StringVoltage if third > 0 && is_wide_voltage(third) => {
            Some(Answer::StringVoltage { mv: u32::from(word) * 10 })
        }
        Query::StringCurrent if third == 0xFF => None,
        Query::StringCurrent if is_wide_current(third) => current(word.cast_signed().into()),
        Query::StringCurrent if word >= FIRST_NEGATIVE => current(word.into()),
        Query::StringCurrent if word.cast_signed() < 0 => current(word.cast_signed().into()),
        _ => None,
    }
}
