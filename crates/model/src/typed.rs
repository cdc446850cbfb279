//! Figures and dates as people type them. An empty text is `None`, and an error is the message for its field.

use std::ops::RangeInclusive;

use cellwire_words::discharge::{NO_NUMBER, OUTSIDE, THOUSANDS_OR_DECIMALS};
use cellwire_words::site::{DAY_OR_MONTH, IN_THE_FUTURE, NO_DATE_TYPED, NO_WHOLE_NUMBER};
use cellwire_words::{Phrase, say};
use jiff::civil::{Date, date as day};

use crate::{DAY, Measure, Millis, Nameplate, SiteLoad};

type Typed<T> = Result<Option<T>, Phrase>;

const MONTHS: &str = "january february march april may june july august september october november december";

/// From 1, by three or more of the first letters of its English name.
pub fn month(word: &[u8]) -> Option<i32> {
    let is_it = |name: &str| name.as_bytes().get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    (1..).zip(MONTHS.split(' ')).find(|(_, name)| word.len() >= 3 && is_it(name)).map(|(number, _)| number)
}

/// The ASCII form of what a Chinese keyboard gives.
#[inline]
pub fn narrow(letter: char) -> char {
    match letter {
        '！'..='～' => char::from((u32::from(letter) - 0xFEE0) as u8),
        '−' => '-',
        '。' => '.',
        _ => letter,
    }
}

/// In lower case, and [`narrow`].
fn narrowed(text: &str) -> String {
    text.trim().chars().map(narrow).flat_map(char::to_lowercase).collect()
}

/// Its number and its unit, with no spaces.
fn split(text: &str) -> Option<(String, String)> {
    let mut number: String = narrowed(text).split_whitespace().collect();
    let unit =
        number.split_off(number.find(|it: char| !it.is_ascii_digit() && !".,-+".contains(it)).unwrap_or(number.len()));
    Some((number, unit)).filter(|(number, unit)| !number.is_empty() || !unit.is_empty())
}

/// Thousandths, with no zeros behind.
pub fn plain(value: i32) -> String {
    Measure::Volts.number(value).trim_end_matches('0').trim_end_matches('.').into()
}

/// In thousandths of `unit`, once `convert` has been applied. "1,200" is taken in the one way that is within `range`.
fn within(number: &str, unit: &'static str, range: RangeInclusive<i32>, convert: impl Fn(f64) -> f64) -> Typed<i32> {
    let groups: Vec<&str> = number.split(['.', ',']).collect();
    let read = |whole: &[&str], fraction: &str| {
        let is_grouped = whole.len() == 1 || !whole[0].starts_with('0') && (1..=3).contains(&whole[0].len());
        let is_grouped = is_grouped && whole[1..].iter().all(|group| group.len() == 3);
        format!("{}.{fraction}", whole.concat()).parse::<f64>().ok().filter(|_| is_grouped)
    };
    let has_both_signs = number.contains('.') && number.contains(',');
    let decimal = groups.split_last().filter(|(_, whole)| whole.len() == 1 || has_both_signs);
    let readings = [read(&groups, "").filter(|_| !has_both_signs), decimal.and_then(|(last, whole)| read(whole, last))];
    let value = |figure: f64| (convert(figure) * 1000.0).round() as i32;
    match readings.map(|figure| figure.filter(|figure| range.contains(&value(*figure)))) {
        [Some(grouped), Some(decimal)] => Err(say!(THOUSANDS_OR_DECIMALS, grouped.to_string(), decimal.to_string())),
        [Some(figure), None] | [None, Some(figure)] => Ok(Some(value(figure))),
        _ if readings == [None; 2] => Err(say!(NO_NUMBER, unit)),
        _ => Err(say!(OUTSIDE, plain(*range.start()), plain(*range.end()), unit)),
    }
}

/// In thousandths of `unit`, which may follow the number in any of its `spellings`.
pub fn figure(text: &str, unit: &'static str, spellings: &[&str], range: RangeInclusive<i32>) -> Typed<i32> {
    match split(text) {
        None => Ok(None),
        Some((number, its)) if its.is_empty() || spellings.contains(&&*its) => within(&number, unit, range, |it| it),
        Some(_) => Err(say!(NO_NUMBER, unit)),
    }
}

pub fn rated_mah(text: &str) -> Typed<i32> {
    figure(text, "Ah", &["ah", "安时"], Nameplate::RATED_MAH)
}

/// A block's voltage, from V or mV. With no unit, a figure under 100 is in V.
pub fn block_mv(text: &str) -> Option<u32> {
    let (number, unit) = split(text)?;
    let figure: f64 = number.replace(',', ".").parse().ok().filter(|figure| *figure > 0.0)?;
    match unit.as_str() {
        "" | "v" if figure < 100.0 => Some((figure * 1000.0).round() as u32),
        "" | "mv" => Some(figure.round() as u32),
        _ => None,
    }
}

/// From a resistance, or from a conductance in S.
pub fn reference_uohm(text: &str) -> Typed<i32> {
    let Some((number, unit)) = split(text) else { return Ok(None) };
    let convert: fn(f64) -> f64 = match unit.replace("ohms", "ω").replace("ohm", "ω").as_str() {
        "" | "mω" | "m" | "毫欧" => |milliohms| milliohms,
        "µω" | "μω" | "uω" | "微欧" => |microohms| microohms / 1000.0,
        "ω" => |ohms| ohms * 1000.0,
        "s" | "siemens" | "mho" | "mhos" => |siemens| 1000.0 / siemens,
        _ => return Err(say!(NO_NUMBER, "mΩ")),
    };
    within(&number, "mΩ", 20..=300_000, convert)
}

pub fn load(text: &str) -> Typed<SiteLoad> {
    let Some((number, unit)) = split(text) else { return Ok(None) };
    let amps = |per_unit: f64| Ok(within(&number, "A", 10..=10_000_000, |it| it * per_unit)?.map(SiteLoad::Milliamps));
    let watts =
        |per_unit: f64| Ok(within(&number, "W", 100..=2_000_000_000, |it| it * per_unit)?.map(SiteLoad::Milliwatts));
    match unit.as_str() {
        "" | "a" | "amp" | "amps" | "安" => amps(1.0),
        "ma" => amps(0.001),
        "w" | "watt" | "watts" | "瓦" => watts(1.0),
        "kw" | "千瓦" => watts(1000.0),
        _ => Err(say!(NO_NUMBER, "A, W, kW")),
    }
}

/// From hours, from minutes, or from both as "1:30".
pub fn minutes(text: &str) -> Typed<u32> {
    let Some((number, unit)) = split(text) else { return Ok(None) };
    let after_hours = unit.strip_prefix([':', 'h']).and_then(|rest| rest.trim_end_matches("min").parse::<u8>().ok());
    let (per_unit, more) = match (unit.as_str(), after_hours) {
        (_, Some(minutes @ ..60)) => (1.0, f64::from(minutes) / 60.0),
        ("" | "h" | "hr" | "hrs" | "hour" | "hours" | "小时", _) => (1.0, 0.0),
        ("min" | "mins" | "minute" | "minutes" | "分钟" | "分", _) => (1.0 / 60.0, 0.0),
        _ => return Err(say!(NO_NUMBER, "h, min")),
    };
    let milli_hours = within(&number, "h", 16..=500_000, |it| it * per_unit + more)?;
    Ok(milli_hours.map(|it| (f64::from(it) * 0.06).round() as u32))
}

pub fn count(text: &str, most: u8) -> Typed<u8> {
    let Some((number, unit)) = split(text) else { return Ok(None) };
    let is_counted = unit.is_empty() || ["y", "years", "year", "年"].contains(&&*unit);
    number
        .parse()
        .ok()
        .filter(|count| is_counted && (1..=most).contains(count))
        .map(Some)
        .ok_or(say!(NO_WHOLE_NUMBER, most))
}

/// The start of a day, a month or a year, since 1970.
pub fn date(text: &str) -> Typed<Millis> {
    let text = narrowed(text);
    let words = text.split(|it: char| !it.is_ascii_alphabetic()).filter(|word| word.len() > 2);
    let named: Vec<_> = words.map(|word| month(&word.as_bytes()[..3])).collect();
    let numbers = text.split(|it: char| !it.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let numbers: Vec<i32> = numbers.map(|digits| digits.parse().unwrap_or(0)).collect();
    let (year, month, day_of_month) = match (&named[..], &numbers[..]) {
        _ if text.is_empty() => return Ok(None),
        ([], _) if text.contains('w') => return Err(NO_DATE_TYPED.into()),
        (&[Some(month)], &[year]) => (year, month, 1),
        (&[Some(month)], &[year @ (100..), day] | &[day, year]) => (year, month, day),
        ([], &[packed @ (10_000_000..)]) => (packed / 10_000, packed / 100 % 100, packed % 100),
        ([], &[packed @ (100_000..)]) => (packed / 100, packed % 100, 1),
        ([], &[year]) => (year, 1, 1),
        ([], &[year @ (100..), month] | &[month, year]) => (year, month, 1),
        ([], &[year @ (100..), month, day] | &[day @ (13..), month, year] | &[month, day @ (13..), year]) => {
            (year, month, day)
        }
        // Only the day comes first in a date that is written with points.
        ([], &[day, month, year]) if day == month || text.contains('.') => (year, month, day),
        ([], &[_, _, (1970..)]) => return Err(DAY_OR_MONTH.into()),
        _ => return Err(NO_DATE_TYPED.into()),
    };
    let date = || Date::new(year.try_into().ok()?, month.try_into().ok()?, day_of_month.try_into().ok()?).ok();
    let date = date().filter(|date| (1970..2200).contains(&date.year())).ok_or(NO_DATE_TYPED)?;
    Ok(Some(date.duration_since(day(1970, 1, 1)).as_millis() as Millis))
}

/// The three numbers of a date such as 03/04/2024, which has its year last.
fn year_last(text: &str) -> Option<[u16; 3]> {
    let numbers: Option<Vec<u16>> = text.trim().split(['/', '-']).map(|digits| digits.parse().ok()).collect();
    numbers?.try_into().ok().filter(|[first, _, year]: &[u16; 3]| *first <= 31 && *year >= 1970)
}

/// Whether such a date has the day first, where it can be read in only one way.
pub fn is_day_first(text: &str) -> Option<bool> {
    year_last(text).filter(|[first, second, _]| (*first > 12) != (*second > 12)).map(|[first, ..]| first > 12)
}

/// Writes such a date with the year first, once its order is known.
pub fn in_order(text: &str, is_day_first: Option<bool>) -> String {
    match year_last(text).zip(is_day_first) {
        Some(([day, month, year], true) | ([month, day, year], false)) => format!("{year}-{month:02}-{day:02}"),
        None => text.into(),
    }
}

/// The text as it is kept, if it is a date that has come.
pub fn installed(text: &str, now: Millis) -> Result<String, Phrase> {
    match date(text)? {
        // It may be tomorrow already where the user is.
        Some(date) if date > now.saturating_add(DAY) => Err(IN_THE_FUTURE.into()),
        _ => Ok(text.trim().into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_blocks_voltage_may_be_in_volts_or_in_millivolts() {
        let texts = ["13.6", "13,6 V", "13600", "13600 mV", "１３．６", "", "-2", "13 A", "200 V"];
        assert_eq!(texts.map(block_mv)[..], [&[Some(13_600); 5][..], &[None; 4]].concat());
    }
    use crate::Zone;

    #[test]
    fn a_reference_reads_as_a_resistance_or_a_conductance() {
        for text in ["4,2", "4.2 mΩ", "4.200", "４．２", "4200 µΩ", "4.2mOhm", "0.0042 Ω"] {
            assert_eq!(reference_uohm(text), Ok(Some(4200)), "{text}");
        }
        assert_eq!(["238 S", "2,405 s"].map(reference_uohm), [Ok(Some(4202)), Ok(Some(416))]);
        assert!(["0", "0 S", "-4", "4 V", "four", "4..2", "."].iter().all(|text| reference_uohm(text).is_err()));
    }

    #[test]
    fn a_load_and_a_time_read_in_each_unit() {
        let loads =
            ["45", "45,5 A", "2.4 kW", "1 500 W", "1,500.5 w"].map(|text| String::from(load(text).unwrap().unwrap()));
        assert_eq!(loads, ["45 A", "45.5 A", "2400 W", "1500 W", "1500.5 W"]);
        assert_eq!(
            ["8", "0,5 h", "10 min", "1:30", "1h30"].map(|it| minutes(it).unwrap().unwrap()),
            [480, 30, 10, 90, 90]
        );
        assert!(load("1,500 W").is_err() && load("5 kVA").is_err() && minutes("0").is_err());
    }

    #[test]
    fn a_date_reads_in_each_spelling_unless_day_and_month_could_be_swapped() {
        let read = |text| Zone::default().date(date(text).unwrap().unwrap()).unwrap();
        for text in [
            "2024-05-23",
            "2024/5/23",
            "2024年5月23日",
            "23.05.2024",
            "5/23/2024",
            "23 May 2024",
            "May 23rd, 2024",
            "20240523",
        ] {
            assert_eq!(read(text), "2024-05-23", "{text}");
        }
        assert_eq!(
            ["2024-05", "05/2024", "May 2024", "2024"].map(read),
            ["2024-05-01", "2024-05-01", "2024-05-01", "2024-01-01"]
        );
        assert_eq!(date("03/04/2024"), Err(DAY_OR_MONTH.into()));
        assert_eq!([" 1970", "1971"].map(|text| installed(text, 0)), [Ok("1970".into()), Err(IN_THE_FUTURE.into())]);
        assert!(["2024-13", "2023-02-29", "soon", "24", "2024-W12"].iter().all(|text| date(text).is_err()));
    }
}
