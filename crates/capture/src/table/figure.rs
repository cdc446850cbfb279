//! A cell's figure, as people write it.

use cellwire_model::typed::narrow;
use cellwire_model::{Millis, Zone};

use super::column::{Content, Unit};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Figure<'a> {
    value: f64,
    /// The other way to read `3,312`.
    grouped: Option<f64>,
    pub has_fraction: bool,
    pub unit: &'a str,
}

impl<'a> Figure<'a> {
    #[inline]
    pub fn parse(cell: &'a str) -> Option<Self> {
        let cell = cell.strip_prefix(['\'', '+']).unwrap_or(cell);
        let in_brackets = || cell.strip_prefix('(')?.strip_suffix(')');
        let negative = cell.strip_prefix(['-', '−', '－']).or_else(|| cell.strip_suffix('-')).or_else(in_brackets);
        let (sign, digits) = negative.map_or((1.0, cell), |rest| (-1.0, rest));
        let (mut number, mut count, mut marks, mut last_mark, mut end) = (0u64, 0, 0, None, digits.len());
        let mut is_mixed = false;
        for (at, letter) in digits.char_indices() {
            let rest = &digits[at + letter.len_utf8()..];
            let is_before_a_group = || rest.bytes().take_while(u8::is_ascii_digit).count() == 3;
            let letter = narrow(letter);
            match letter {
                '0'..='9' if count < 18 => (number, count) = (number * 10 + u64::from(letter as u8 - b'0'), count + 1),
                '0'..='9' if last_mark.is_some() => {}
                '.' | ',' => {
                    is_mixed |= last_mark.is_some_and(|(mark, _)| mark != letter);
                    // Only groups of three stand between two marks, so `14.03.2026` is no figure.
                    if last_mark.is_some_and(|(_, whole)| count - whole != 3) {
                        return None;
                    }
                    (last_mark, marks) = (Some((letter, count)), marks + 1);
                }
                ' ' | '\u{A0}' | '\u{202F}' | '\'' if count > 0 && last_mark.is_none() && is_before_a_group() => {}
                _ => {
                    end = at;
                    break;
                }
            }
        }
        let (mut unit, whole) =
            (digits[end..].trim(), last_mark.filter(|_| marks == 1 || is_mixed).map_or(count, |(_, whole)| whole));
        let mut value = sign * number as f64 / 10f64.powi(count - whole);
        if let Some(exponent) = unit.strip_prefix(['e', 'E']).and_then(|it| it.parse().ok()) {
            (value, unit) = (value * 10f64.powi(exponent), "");
        }
        let may_be_grouped = marks == 1 && count - whole == 3 && !digits.starts_with('0') && (1..=2).contains(&whole);
        let grouped = may_be_grouped.then_some(sign * number as f64);
        (count > 0 && !unit.contains(|it: char| it.is_ascii_digit())).then_some(Self {
            value,
            grouped,
            has_fraction: count > whole,
            unit,
        })
    }

    pub fn plain(self) -> f64 {
        self.value
    }

    /// In V, A, °C, mΩ, Ah or %, if a battery can have it. A unit in the cell goes before the column's.
    #[inline]
    pub fn measured(self, content: Content, unit: Option<&Unit>) -> Option<f64> {
        let unit = if self.unit.is_empty() { unit? } else { content.unit(self.unit)? };
        Some(unit.convert(self.grouped.filter(|_| unit.is_small()).unwrap_or(self.value)))
            .filter(|it| content.range().contains(it))
    }
}

/// Whether a cell names a row of sums or averages.
pub(super) fn is_a_total(cell: &str) -> bool {
    let words = ["total", "totals", "sum", "average", "avg", "mean", "min", "max", "合计", "总计", "平均", "平均值"];
    words.iter().any(|it| it.eq_ignore_ascii_case(cell.trim_end_matches([':', '：'])))
}

/// A spreadsheet counts days since 1900, and shows that count in a cell that has lost its format.
pub(super) fn serial_time(cell: &str) -> Option<String> {
    let days = Figure::parse(cell).filter(|it| it.unit.is_empty())?.value;
    let stamp = |days: f64| Zone::default().date_time((days * 86_400.0).round() as Millis * 1000);
    match days {
        0.0..1.0 => stamp(days + 20_000.0).split_once(' ').map(|(_, time)| time.into()),
        36_526.0..73_051.0 => Some(stamp(days - 25_569.0).trim_end_matches(" 00:00:00").into()),
        _ => None,
    }
}

/// Whether a cell says that it has no value.
pub(super) fn is_blank(cell: &str) -> bool {
    ["", "-", "--", "---", "–", "—", "n/a", "#n/a", "na", "nan", "null", "none", "无"]
        .iter()
        .any(|it| it.eq_ignore_ascii_case(cell))
}

/// The values of a cell that lists several.
pub(super) fn listed(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(|it| matches!(it, '/' | '|' | ';') && !is_blank(cell)).map(str::trim)
}
