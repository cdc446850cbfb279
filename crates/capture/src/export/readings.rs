//! Readings as CSV: a row for each device of each frame, with the keys of the JSON export as columns.

use cellwire_codec::ydt1363::DateTime;
use cellwire_decode::{ExportedReading, Gatherer, Seen};
use cellwire_model::Millis;
use cellwire_words::sheet::Sheet;

use crate::Clock;

type Column<T> = (&'static str, fn(&ExportedReading) -> Option<T>);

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
/// These came later. They stand last, so that the others keep their places.
const LAST: [&str; 6] = ["more", "lowest_cell_mv", "highest_cell_mv", "unread_alarm", "hardware", "product"];

/// `cell_1_mv`, `cell_2_mv` and so on.
pub(super) fn numbered(name: &str, count: usize, unit: &str) -> impl Iterator<Item = String> {
    (1..=count).map(move |number| format!("{name}_{number}{unit}"))
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join("; ")
}

/// Writes readings as CSV. A pack's stored records are not of the frame's time, so they are left to
/// [`history_csv`](super::history_csv).
#[derive(Debug)]
pub struct CsvExport {
    clock: Clock,
    utc_offset_minutes: i32,
    sheet: Sheet,
    gatherer: Gatherer,
}

impl CsvExport {
    /// Times on [`Clock::Utc`] are written as local times, by the offset.
    pub fn new(clock: Clock, utc_offset_minutes: i32) -> Self {
        let keys = ["time", "millisecond", "line", "device"].into_iter().chain(NUMBERS.map(|it| it.0));
        let keys = keys.chain(TEXTS.map(|it| it.0)).map(String::from);
        let series = SERIES.into_iter().flat_map(|(name, count, unit)| numbered(name, count, unit));
        let sheet = Sheet::new(keys.chain(series).chain(LAST.map(String::from)));
        Self { clock, utc_offset_minutes, sheet, gatherer: Gatherer::default() }
    }

    pub fn push(&mut self, seen: &Seen<'_>, out: &mut Vec<u8>) {
        for reading in self.gatherer.exported(seen).iter().filter(|reading| reading.history.is_none()) {
            // Excel hides the date and the hour of a time with a fraction, so the milliseconds have their own column.
            let (time, millisecond) = seen.entry.time.map(|time| (self.time(time), time.rem_euclid(1000))).unzip();
            let row = self.sheet.optional(time).optional(millisecond);
            row.plain(u16::from(seen.entry.line) + 1).plain(&reading.device);
            NUMBERS.iter().fold(&mut *row, |row, (_, value)| row.optional(value(reading)));
            TEXTS.iter().fold(&mut *row, |row, (_, text)| row.text(&text(reading).unwrap_or_default()));
            series(reading, row);
            row.optional(reading.lowest_cell_mv).optional(reading.highest_cell_mv);
            row.optional(reading.unread_alarm.map(u8::from));
            row.text(reading.hardware.as_deref().unwrap_or_default());
            row.text(reading.product.as_deref().unwrap_or_default()).end_row();
        }
        out.append(&mut self.sheet.take());
    }

    pub fn finish(mut self, out: &mut Vec<u8>) {
        out.append(&mut self.sheet.take());
    }

    fn time(&self, time: Millis) -> String {
        let seconds = time.div_euclid(1000);
        match self.clock {
            Clock::Utc => DateTime::from_seconds(seconds + i64::from(self.utc_offset_minutes) * 60).to_string(),
            Clock::Local => DateTime::from_seconds(seconds).to_string(),
            Clock::TimeOfDay => format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
            Clock::Relative | Clock::None => seconds.to_string(),
        }
    }
}

/// Fills the columns of each series. Values past them go into the cell `more`, so that none is lost.
fn series(reading: &ExportedReading, row: &mut Sheet) {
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
        (0..count).fold(&mut *row, |row, _| row.optional(values.next()));
        more.extend((count + 1..).zip(values).map(|(number, value)| format!("{name}_{number}{unit}: {value}")));
    }
    let more_temps = (1..).zip(reading.more_temps_c.iter().flatten());
    more.extend(more_temps.map(|(number, celsius)| format!("more_temp_{number}_c: {celsius}")));
    row.text(&more.join("; "));
}
