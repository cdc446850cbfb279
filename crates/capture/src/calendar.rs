//! Reads a log's dates. `03/04/2026` can be read in two ways, so its order is settled from the whole log.

use cellwire_codec::ydt1363::DateTime;
use cellwire_model::{DAY, Millis, Zone, typed};
use serde::{Deserialize, Serialize};

/// Where a year has two figures, a reading that is older than this gives way to a newer one.
const OLDEST_LIKELY_DAYS: i64 = 5 * 365;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    YearFirst,
}

const ORDERS: [DateOrder; 3] = [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst];

/// A date in each of the orders, in days since 1970.
type Readings = [Option<i64>; 3];

/// A date that the whole log leaves in doubt.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DateQuestion {
    pub written: String,
    /// Each way to read it, with the date that it gives.
    pub readings: Vec<(DateOrder, String)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Dates {
    #[default]
    Read,
    YearAssumed,
    /// The first dates were in doubt, and later ones have shown the order.
    SettledLate(DateOrder),
    InDoubt(DateQuestion),
}

pub(crate) enum Day {
    Since1970(i64),
    SinceTheFirst(i64),
}

#[derive(Debug, Default)]
pub(crate) struct Calendar {
    is_ruled_out: [bool; 3],
    today: Option<i64>,
    /// The first date that was in doubt.
    doubted: Option<(String, Readings)>,
    last: Readings,
    /// Whether the order has made any difference.
    matters: bool,
    first_without_year: Option<i64>,
}

fn days(year: i64, month: i64, day: i64) -> Option<i64> {
    let year = if year < 100 { year + 2000 } else { year };
    let date = DateTime { year: year as u16, month: month as u8, day: day as u8, ..DateTime::default() };
    ((1..=12).contains(&month) && (1..=31).contains(&day) && year < 3000).then(|| date.seconds() * 1000 / DAY)
}

impl Calendar {
    pub fn new(order: Option<DateOrder>, today: Option<Millis>) -> Self {
        let is_ruled_out = ORDERS.map(|other| order.is_some_and(|order| order != other));
        Self { is_ruled_out, today: today.map(|now| now / DAY), ..Self::default() }
    }

    /// `passes_midnight` says that the time of day has just gone round, so that this date is next to the last.
    pub fn read(&mut self, date: &[u8], passes_midnight: bool) -> Option<Day> {
        let words = || date.split(|byte| !byte.is_ascii_alphanumeric());
        let numbers: Vec<i64> =
            words().filter_map(|word| str::from_utf8(word).ok()?.parse::<u16>().ok().map(i64::from)).collect();
        let year = numbers.iter().copied().find(|number| *number >= 1900);
        let day = match (words().find_map(typed::month).map(i64::from), &numbers[..], year) {
            (Some(month), _, Some(year)) => days(year, month, *numbers.iter().find(|number| **number < 100)?),
            (Some(month), &[day, year], None) => days(year, month, day),
            (Some(month), &[day], None) => return self.without_year(month, day),
            (None, &[year @ (1900..), month, day], _) => days(year, month, day),
            (None, &[day, month, year], _) if date.contains(&b'.') => days(year, month, day),
            (None, &[a, b, c], _) => {
                let readings = [days(c, b, a), days(c, a, b), days(a, b, c).filter(|_| year.is_none())];
                return self.in_any_order(date, readings, year.is_none(), passes_midnight);
            }
            _ => None,
        };
        day.map(Day::Since1970)
    }

    /// The last such day that has come.
    fn without_year(&mut self, month: i64, day: i64) -> Option<Day> {
        let in_a_leap_year = days(2024, month, day)?;
        let first = *self.first_without_year.get_or_insert(in_a_leap_year);
        let Some(today) = self.today else {
            return Some(Day::SinceTheFirst((in_a_leap_year - first + 183).rem_euclid(366) - 183));
        };
        let this_year = i64::from(DateTime::from_seconds((today + 1) * DAY / 1000).year);
        days(this_year, month, day)
            .filter(|it| *it <= today + 1)
            .or(days(this_year - 1, month, day))
            .map(Day::Since1970)
    }

    fn in_any_order(
        &mut self,
        date: &[u8],
        readings: Readings,
        has_short_year: bool,
        passes_midnight: bool,
    ) -> Option<Day> {
        let (today, last) = (self.today, std::mem::replace(&mut self.last, readings));
        let is_likely =
            |day: i64, today: i64| day <= today + 1 && (!has_short_year || day > today - OLDEST_LIKELY_DAYS);
        self.narrow(|order| readings[order].is_some());
        self.narrow(|order| {
            passes_midnight && readings[order].zip(last[order]).is_some_and(|(day, last)| day.abs_diff(last) == 1)
        });
        self.narrow(|order| readings[order].zip(today).is_some_and(|(day, today)| is_likely(day, today)));
        let open: Vec<(usize, i64)> = self.open().filter_map(|order| Some((order, readings[order]?))).collect();
        if let [] | [_] = open[..] {
            return open.first().map(|(_, day)| *day).or(readings.into_iter().flatten().next()).map(Day::Since1970);
        }
        self.matters |= open.iter().any(|(_, day)| *day != open[0].1);
        let (_, first) = self.doubted.get_or_insert_with(|| (String::from_utf8_lossy(date).trim().into(), readings));
        // Until the user has said, the days are as close together as they can be.
        open.iter()
            .filter_map(|(order, day)| Some(day - first[*order]?))
            .min_by_key(|days| days.abs())
            .map(Day::SinceTheFirst)
    }

    fn open(&self) -> impl Iterator<Item = usize> {
        (0..ORDERS.len()).filter(|order| !self.is_ruled_out[*order])
    }

    /// Keeps the orders that pass, unless none does.
    fn narrow(&mut self, passes: impl Fn(usize) -> bool) {
        if self.open().any(&passes) {
            (0..ORDERS.len()).for_each(|order| self.is_ruled_out[order] |= !passes(order));
        }
    }

    pub fn outcome(&self) -> Dates {
        let Some((written, first)) = self.doubted.clone() else {
            return if self.first_without_year.is_some() && self.today.is_some() {
                Dates::YearAssumed
            } else {
                Dates::Read
            };
        };
        let reading = |order: usize| Some((ORDERS[order], Zone::default().date(first[order]? * DAY)?));
        let readings: Vec<(DateOrder, String)> = self.open().filter_map(reading).collect();
        match &readings[..] {
            [(only, _), rest @ ..] if rest.is_empty() || !self.matters => Dates::SettledLate(*only),
            [.., (DateOrder::YearFirst, _)] if written.contains('-') => Dates::SettledLate(DateOrder::YearFirst),
            _ => Dates::InDoubt(DateQuestion { written, readings }),
        }
    }
}
