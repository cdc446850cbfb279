//! Figures with their units, the same in any language. Whole-number arithmetic, so nothing is off by a digit.

use std::fmt::Write;

use cellwire_terms::Scale;

use crate::frames::{DAYS_HOURS, HOURS_MINUTES, MINUTES_SECONDS, SECONDS};
use crate::{Phrase, say};

/// `value` counts 10^-`held` of `unit`; it is shown with `shown` decimals, rounded half away from zero.
pub fn fixed(value: impl Into<i64>, held: u8, shown: u8, unit: &'static str) -> String {
    let (value, shown) = (value.into(), shown.min(held));
    let step = 10i64.saturating_pow((held - shown).into());
    Scale::new(shown, unit).of(value.saturating_add(value.signum() * (step / 2)) / step).to_string()
}

pub fn volts(mv: impl Into<i64>, decimals: u8) -> String {
    fixed(mv, 3, decimals, "V")
}

pub fn amps(ma: impl Into<i64>) -> String {
    fixed(ma, 3, 2, "A")
}

pub fn amp_hours(mah: impl Into<i64>) -> String {
    fixed(mah, 3, 2, "Ah")
}

pub fn celsius(deci_c: impl Into<i64>) -> String {
    fixed(deci_c, 1, 1, "°C")
}

pub fn percent(permille: impl Into<i64>) -> String {
    fixed(permille, 1, 0, "%")
}

pub fn milliohms(uohm: impl Into<i64>) -> String {
    fixed(uohm, 3, 3, "mΩ")
}

/// Upper-case hex, with `separator` between the bytes.
pub fn hex(bytes: &[u8], separator: &str) -> String {
    let mut text = String::with_capacity(bytes.len() * (2 + separator.len()));
    for (index, byte) in bytes.iter().enumerate() {
        let _ = write!(text, "{}{byte:02X}", if index == 0 { "" } else { separator });
    }
    text
}

/// A length of time in its two largest units: `45 s`, `3 min 05 s`, `2 小时 10 分`.
pub fn span(ms: i64) -> Phrase {
    let padded = |number: u64| format!("{number:02}");
    match ms.unsigned_abs() / 1000 {
        seconds @ ..60 => say!(SECONDS, seconds),
        seconds @ ..3600 => say!(MINUTES_SECONDS, seconds / 60, padded(seconds % 60)),
        seconds @ ..172_800 => say!(HOURS_MINUTES, seconds / 3600, padded(seconds / 60 % 60)),
        seconds => say!(DAYS_HOURS, seconds / 86_400, seconds / 3600 % 24),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Lang;

    #[test]
    fn rounds_half_away_from_zero_and_never_shows_minus_zero() {
        assert_eq!(volts(52_425, 2), "52.43 V");
        assert_eq!(amps(-2_255), "-2.26 A");
        assert_eq!(amps(-4), "0.00 A");
        assert_eq!(celsius(-5), "-0.5 °C");
    }

    #[test]
    fn durations_change_unit_at_the_full_minute_and_hour() {
        assert_eq!(
            [59_999, 60_000, 3_600_000].map(|ms| span(ms).render(Lang::English)),
            ["59 s", "1 min 00 s", "1 h 00 min"]
        );
        assert_eq!([59_999, 185_000].map(|ms| span(ms).render(Lang::Chinese)), ["59 秒", "3 分 05 秒"]);
    }
}
