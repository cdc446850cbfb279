//! A pack's own record: the counters of `stat`, the flags of `soh`, and the events of `log`.

use alloc::vec::Vec;

use super::columns::number;
use super::table::Line;
use crate::{Counter, LoggedEvent, Name, Term};

/// The lines of `stat` that count trips. Its warnings and shutdowns come by the hundred in sound packs too.
const TRIPS: [(&str, Term); 14] = [
    ("Bat OV Times", Term::CellHigh),
    ("Bat UV Times", Term::CellLow),
    ("Pwr OV Times", Term::PackHigh),
    ("Pwr UV Times", Term::PackLow),
    ("COC Times", Term::ChargeOverCurrent),
    ("COC2 Times", Term::OverCurrent),
    ("DOC Times", Term::DischargeOverCurrent),
    ("DOC2 Times", Term::FastOverCurrent),
    ("SC Times", Term::ShortCircuit),
    ("COT Times", Term::ChargeHot),
    ("CUT Times", Term::ChargeCold),
    ("DOT Times", Term::DischargeHot),
    ("DUT Times", Term::DischargeCold),
    ("Input OV Times", Term::ChargerHigh),
];

/// A warning says "is low", and a trip "is too low".
const TRIP_WORDS: [&str; 5] = ["too low", "too high", "short", "over current", "protect"];

pub(super) fn trips(key: &str, count: i64) -> Option<Counter> {
    let (_, term) = TRIPS.iter().find(|(known, _)| *known == key)?;
    Some(Counter { name: term.name().qualified(Term::Protection), count: count.try_into().ok()? })
}

/// `None` unless the lines are the table of `soh`.
pub(super) fn flagged_cells(body: &[Line<'_>]) -> Option<Vec<Counter>> {
    let ((_, heading), rows) = body.split_first()?;
    let words = |line| str::from_utf8(line).unwrap_or_default().split_ascii_whitespace().collect::<Vec<_>>();
    let heading = rows.first().map(|(_, line)| *line).filter(|_| heading.starts_with(b"Power")).unwrap_or(heading);
    words(heading).contains(&"SOHStatus").then_some(())?;
    let flagged = |(_, line): &Line<'_>| {
        let words: Vec<&str> = str::from_utf8(line).ok()?.split_ascii_whitespace().collect();
        let [cell, _, count, status] = words[..] else { return None };
        let name: Name = Term::Cell.nth(number(cell)?.try_into().ok()?).qualified(Term::Abnormal);
        Some(Counter { name, count: u32::try_from(number(count)?).ok()?.max((status == "Abnormal").into()) })
    };
    Some(rows.iter().filter_map(flagged).collect())
}

/// An entry counts only if its index, its time and its text came in this order.
pub(super) fn events<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<LoggedEvent> {
    let (mut events, mut index, mut time) = (Vec::new(), None, None);
    for (key, value) in pairs {
        match key {
            "Index" => (index, time) = (value.parse().ok(), None),
            "Time" => time = Some(value),
            "Info" => events.extend(index.take().zip(time).map(|(index, time)| LoggedEvent {
                time: time.into(),
                index,
                text: value.into(),
                is_trip: TRIP_WORDS.iter().any(|words| value.to_ascii_lowercase().contains(words)),
            })),
            _ => {}
        }
    }
    events
}
