//! Frames as JSON, and readings as CSV. Each is written a frame at a time, so that no export is held whole.

mod history;
mod json;
mod readings;

use cellwire_decode::Seen;
pub use history::history_csv;
pub use json::JsonExport;
pub use readings::CsvExport;

use crate::Clock;

/// `cell_1_mv`, `cell_2_mv` and so on.
fn numbered(name: &str, count: usize, unit: &str) -> impl Iterator<Item = String> {
    (1..=count).map(move |number| format!("{name}_{number}{unit}"))
}

/// The formats that frames are exported in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Json,
    Csv,
}

/// An export in either format.
#[derive(Debug)]
pub enum Export {
    Json(JsonExport),
    Csv(CsvExport),
}

impl Export {
    pub fn new(format: Format, clock: Clock, utc_offset_minutes: i32) -> Self {
        match format {
            Format::Json => Self::Json(JsonExport::new()),
            Format::Csv => Self::Csv(CsvExport::new(clock, utc_offset_minutes)),
        }
    }

    pub fn push(&mut self, seen: &Seen<'_>, out: &mut Vec<u8>) {
        match self {
            Self::Json(export) => export.push(seen, out),
            Self::Csv(export) => export.push(seen, out),
        }
    }

    pub fn finish(self, out: &mut Vec<u8>) {
        match self {
            Self::Json(export) => export.finish(out),
            Self::Csv(export) => export.finish(out),
        }
    }
}
