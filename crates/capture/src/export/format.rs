//! The choice between JSON and CSV.

use cellwire_decode::Seen;

use super::json::JsonExport;
use super::readings::CsvExport;
use crate::Clock;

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
            Format::Json => Self::Json(JsonExport::new(utc_offset_minutes)),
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
