//! Readings as CSV: a row for each device of each frame, with the keys of the JSON export as columns.

use cellwire_codec::ydt1363::DateTime;
use cellwire_decode::{Gatherer, Millis, Reading, Seen};
use cellwire_words::figure::fixed;

use super::sheet::{BYTE_ORDER_MARK, Row};
use crate::Clock;

type Column<T> = (&'static str, fn(&Reading) -> Option<T>);

const NUMBERS: [Column<f64>; 17] = [
    ("voltage_v", |it| it.voltage_v),
    ("current_a", |it| it.current_a),
    ("soc_pct", |it| it.soc_pct),
    ("soh_pct", |it| it.soh_pct),
    ("remaining_ah", |it| it.remaining_ah),
    ("full_ah", |it| it.full_ah),
    ("design_ah", |it| it.design_ah),
    ("remaining_wh", |it| it.remaining_wh),
    ("full_wh", |it| it.full_wh),
    ("design_wh", |it| it.design_wh),
    ("cycles", |it| it.cycles.map(f64::from)),
    ("time_to_full_min", |it| it.time_to_full_min.map(f64::from)),
    ("ripple_pct", |it| it.ripple_pct),
    ("rail", |it| it.rail.map(f64::from)),
    ("rail_on", |it| it.rail_on.map(f64::from)),
    ("id", |it| it.id.map(f64::from)),
    ("resistance_uohm", |it| it.resistance_uohm.map(f64::from)),
];
const TEXTS: [Column<String>; 13] = [
    ("resistance_state", |it| it.resistance_state.map(String::from)),
    ("assumed", |it| it.assumed.map(String::from)),
    ("alarms", |it| Some(it.alarms.as_ref()?.join("; "))),
    ("states", |it| Some(it.states.as_ref()?.join("; "))),
    ("balancing", |it| Some(list(it.balancing.as_ref()?.iter().map(|cell| format!("cell {cell}"))))),
    ("dialect", |it| it.dialect.map(String::from)),
    ("version", |it| it.version.clone()),
    ("model", |it| it.model.clone()),
    ("maker", |it| it.maker.clone()),
    ("serial", |it| it.serial.clone()),
    ("pack_serial", |it| it.pack_serial.clone()),
    ("clock", |it| it.clock.clone()),
    ("settings", |it| Some(list(it.settings.as_ref()?.iter().map(|(name, value)| format!("{name}: {value}"))))),
];
/// The columns of each series: name, count and unit. The header is written before the widest is known.
const SERIES: [(&str, usize, &str); 4] =
    [("temp", 12, "_c"), ("cell", 24, "_mv"), ("board_temp", 3, "_c"), ("adc", 10, "")];

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join("; ")
}

/// Writes readings as CSV. A pack's stored records are not of the frame's time, so they are left to
/// [`history_csv`](super::history_csv).
#[derive(Debug)]
pub struct CsvExport {
    clock: Clock,
    utc_offset_minutes: i32,
    has_begun: bool,
    gatherer: Gatherer,
}

impl CsvExport {
    /// Times on [`Clock::Utc`] are written as local times, by the offset.
    pub fn new(clock: Clock, utc_offset_minutes: i32) -> Self {
        Self { clock, utc_offset_minutes, has_begun: false, gatherer: Gatherer::default() }
    }

    pub fn push(&mut self, seen: &Seen<'_>, out: &mut Vec<u8>) {
        self.begin(out);
        for reading in self.gatherer.readings(seen).iter().filter(|reading| reading.history.is_none()) {
            let mut row = Row(out);
            self.time(seen.entry.time, &mut row);
            row.plain(&(u16::from(seen.entry.line) + 1));
            row.plain(&reading.device);
            NUMBERS.iter().for_each(|(_, value)| row.number(value(reading)));
            TEXTS.iter().for_each(|(_, text)| row.text(&text(reading).unwrap_or_default()));
            series(reading, &mut row);
            row.end();
        }
    }

    pub fn finish(mut self, out: &mut Vec<u8>) {
        self.begin(out);
    }

    fn begin(&mut self, out: &mut Vec<u8>) {
        if !std::mem::replace(&mut self.has_begun, true) {
            out.extend_from_slice(BYTE_ORDER_MARK);
            let mut row = Row(out);
            row.plain(&"time,millisecond,line,device");
            NUMBERS.iter().map(|it| it.0).chain(TEXTS.iter().map(|it| it.0)).for_each(|name| row.plain(&name));
            SERIES.iter().for_each(|(name, count, unit)| row.numbered_names(name, *count, unit));
            row.plain(&"more");
            row.end();
        }
    }

    /// Excel hides the date and the hour of a time with a fraction, so the milliseconds have their own column.
    fn time(&self, time: Option<Millis>, row: &mut Row<'_>) {
        let Some(time) = time else { return row.plain(&",") };
        let seconds = time.div_euclid(1000);
        match self.clock {
            Clock::Utc => row.plain(&DateTime::from_seconds(seconds + i64::from(self.utc_offset_minutes) * 60)),
            Clock::Local => row.plain(&DateTime::from_seconds(seconds)),
            Clock::TimeOfDay => {
                row.plain(&format_args!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60))
            }
            Clock::Relative | Clock::None => row.plain(&seconds),
        }
        row.plain(&time.rem_euclid(1000));
    }
}

/// Fills the columns of each series. Values past them go into one last cell, so that none is lost.
fn series(reading: &Reading, row: &mut Row<'_>) {
    let counts = |values: &Option<Vec<u16>>| values.iter().flatten().map(|value| f64::from(*value)).collect::<Vec<_>>();
    let all = [
        reading.temps_c.clone(),
        Some(counts(&reading.cells_mv)),
        reading.board_temps_c.clone(),
        Some(counts(&reading.adc)),
    ];
    let mut more = Vec::new();
    for ((name, count, unit), values) in SERIES.into_iter().zip(all) {
        let mut values = values.into_iter().flatten();
        row.numbers(count, &mut values);
        for (number, value) in (count + 1..).zip(values) {
            let tenths = fixed((value * 10.0).round() as i64, 1, 1, "");
            more.push(format!("{name}_{number}{unit}: {}", tenths.trim_end_matches(".0")));
        }
    }
    more.extend(reading.more_temps_c.iter().flatten().zip(1..).map(|(celsius, number)| {
        format!("more_temp_{number}_c: {}", fixed((celsius * 10.0).round() as i64, 1, 1, ""))
    }));
    row.text(&more.join("; "));
}
