//! How wide the monitor's voltage and current are. The maker's examples fill 16 bits, show no negative value, and
//! allow debug data in unused bytes: so some frames can be read in two ways.

use super::{Answer, MONITOR, Query};
use crate::Scale;
use crate::wire::Number;

/// 16 bits from here up are taken as -150 A to 0, and those below as up to 505 A.
const FIRST_NEGATIVE: u16 = (-15_000i16).cast_unsigned();

/// Up to 1,966 V. A higher third byte is debug data.
const fn is_wide_voltage(third: u8) -> bool {
    third <= 2
}

/// Within 2,621 A either way, but for a third byte of zero, which a negative value of 16 bits has too.
const fn is_wide_current(third: u8) -> bool {
    matches!(third, 1..=3 | 0xFC..)
}

/// The layout of a voltage in these data bytes, or of one that is to be written.
pub(super) fn voltage(data: Option<&[u8]>) -> Number {
    let is_wide = data.is_none_or(|data| data.get(2).is_some_and(|third| *third > 0 && is_wide_voltage(*third)));
    Number::unsigned(if is_wide { 3 } else { 2 }, Scale::new(2, "V")).little_endian().times(10)
}

/// The same for a current.
pub(super) fn current(data: Option<&[u8]>) -> Number {
    let scale = Scale::new(2, "A");
    let number = match data {
        None => Number::signed(3, scale),
        Some([_, _, third, ..]) if is_wide_current(*third) => Number::signed(3, scale),
        Some([low, high, ..]) if u16::from_le_bytes([*low, *high]) >= FIRST_NEGATIVE => Number::signed(2, scale),
        Some(_) => Number::unsigned(2, scale),
    };
    number.little_endian().times(10)
}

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
