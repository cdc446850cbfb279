//! The ways in which the makers write their quantities. Typed values are in mV, mA, mAh, 0.1 °C and 0.1 %.

use crate::Scale;
use crate::wire::Number;

pub const MILLIVOLTS: Number = Number::unsigned(2, Scale::new(3, "V"));
pub const CENTIVOLTS: Number = Number::unsigned(2, Scale::new(2, "V")).times(10);
pub const MILLIAMPS: Number = Number::signed(2, Scale::new(3, "A"));
pub const CENTIAMPS: Number = Number::signed(2, Scale::new(2, "A")).times(10);
pub const DECIAMPS: Number = Number::signed(2, Scale::new(1, "A")).times(100);
pub const MILLIAMP_HOURS: Number = Number::unsigned(2, Scale::new(3, "Ah"));
pub const CENTIAMP_HOURS: Number = Number::unsigned(2, Scale::new(2, "Ah")).times(10);
pub const KELVIN_2730: Number = Number::unsigned(2, Scale::new(1, "°C").offset(2730));
pub const KELVIN_2731: Number = Number::unsigned(2, Scale::new(1, "°C").offset(2731));
pub const PERCENT_BYTE: Number = Number::unsigned(1, Scale::new(0, "%")).times(10);
pub const PERCENT_WORD: Number = Number::unsigned(2, Scale::new(0, "%")).times(10);
