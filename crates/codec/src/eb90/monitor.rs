//! How wide the monitor's voltage and current are. The maker's examples fill 16 bits, show no negative value, and
//! allow debug data in unused bytes: so some frames can be read in two ways.

use crate::Scale;
use crate::wire::Number;

/// 16 bits from here up are taken as -150 A to 0, and those below as up to 505 A.
pub(super) const FIRST_NEGATIVE: u16 = (-15_000i16).cast_unsigned();

/// Up to 1,966 V. A higher third byte is debug data.
pub(super) const fn is_wide_voltage(third: u8) -> bool {
    third <= 2
}

/// Within 2,621 A either way, but for a third byte of zero, which a negative value of 16 bits has too.
pub(super) const fn is_wide_current(third: u8) -> bool {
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
