//! Figures are whole numbers of small steps, so that what is shown is exact.

use cellwire_words::figure::fixed;
use cellwire_words::{Phrase, frames, say};

/// How a figure is shown. Each variant names the step that the figure counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// mV, shown in V.
    Volts,
    /// mV.
    Millivolts,
    /// mA, shown to 0.01 A.
    Amps,
    /// 0.1 W.
    Watts,
    /// 0.1 °C.
    Celsius,
    /// 0.1 %.
    Percent,
    /// mAh, shown to 0.01 Ah.
    AmpHours,
    /// 10 mWh.
    WattHours,
    /// µΩ, shown in mΩ.
    Milliohms,
    /// s.
    Seconds,
    /// A plain count.
    Count,
}

impl Measure {
    /// The symbol, the decimals of one step, and the decimals shown.
    const fn form(self) -> (&'static str, u8, u8) {
        match self {
            Self::Volts => ("V", 3, 3),
            Self::Millivolts => ("mV", 0, 0),
            Self::Amps => ("A", 3, 2),
            Self::Watts => ("W", 1, 1),
            Self::Celsius => ("°C", 1, 1),
            Self::Percent => ("%", 1, 1),
            Self::AmpHours => ("Ah", 3, 2),
            Self::WattHours => ("Wh", 2, 2),
            Self::Milliohms => ("mΩ", 3, 3),
            Self::Seconds => ("s", 0, 0),
            Self::Count => ("", 0, 0),
        }
    }

    pub const fn symbol(self) -> &'static str {
        self.form().0
    }

    /// Its symbol, or the word that stands for it in the reader's language.
    pub fn name(self) -> Phrase {
        if self == Self::Seconds { frames::SECOND.into() } else { self.symbol().into() }
    }

    /// [`show`](Self::show) with that name.
    pub fn phrase(self, value: i32) -> Phrase {
        if self == Self::Seconds { say!(frames::SECONDS, value) } else { self.show(value).into() }
    }

    /// "3.271 V".
    pub fn show(self, value: i32) -> String {
        self.write(value, self.symbol())
    }

    /// "3.271".
    pub fn number(self, value: i32) -> String {
        self.write(value, "")
    }

    /// For a spreadsheet: empty where there is no value.
    pub fn cell(self, value: Option<i32>) -> String {
        value.map(|value| self.number(value)).unwrap_or_default()
    }

    /// "+12.5 %".
    pub fn signed(self, value: i32) -> String {
        format!("{}{}", if value > 0 { "+" } else { "" }, self.show(value))
    }

    /// The smallest difference that shows.
    pub const fn resolution(self) -> i64 {
        10i64.pow((self.form().1 - self.form().2) as u32)
    }

    fn write(self, value: i32, symbol: &'static str) -> String {
        fixed(value, self.form().1, self.form().2, symbol)
    }

    /// Reads a decimal number with a point or a comma. Digits finer than a step are cut.
    pub fn parse(self, text: &str) -> Option<i32> {
        let text = text.trim();
        let (whole, fraction) = text.split_once(['.', ',', '。']).unwrap_or((text, ""));
        if !fraction.bytes().all(|digit| digit.is_ascii_digit()) || !text.bytes().any(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let fraction = fraction.chars().chain(std::iter::repeat('0')).take(self.form().1.into());
        whole.chars().chain(fraction).collect::<String>().parse().ok()
    }
}

pub fn clamped(value: impl Into<i64>) -> i32 {
    value.into().clamp((-i32::MAX).into(), i32::MAX.into()) as i32
}

/// `value` in steps of `step`, rounded half away from zero.
pub fn rounded(value: i64, step: i64) -> i32 {
    clamped(value.saturating_add(value.signum() * (step / 2)) / step)
}

/// `part` in thousandths of `whole`.
pub fn permille(part: impl Into<i64>, whole: impl Into<i64>) -> Option<i32> {
    let (part, whole) = (part.into(), whole.into());
    (part * 1000 + part.signum() * (whole.abs() / 2)).checked_div(whole).map(clamped)
}

pub fn median(values: &mut [i32]) -> Option<i32> {
    values.sort_unstable();
    Some(values.get(values.len() / 2)?.midpoint(values[(values.len() - 1) / 2]))
}

/// The lowest and the highest, each with its index; the first of equals.
pub fn extremes(values: impl Iterator<Item = (usize, i32)>) -> Option<[(usize, i32); 2]> {
    values.fold(None, |extremes, next| {
        let [low, high] = extremes.unwrap_or([next; 2]);
        Some([if next.1 < low.1 { next } else { low }, if next.1 > high.1 { next } else { high }])
    })
}
