//! Frames as JSON, and readings as CSV. Each is written a frame at a time, so that no export is held whole.

mod history;
mod json;
mod readings;

pub use history::history_csv;
pub use json::JsonExport;
pub use readings::CsvExport;

/// `cell_1_mv`, `cell_2_mv` and so on.
fn numbered(name: &str, count: usize, unit: &str) -> impl Iterator<Item = String> {
    (1..=count).map(move |number| format!("{name}_{number}{unit}"))
}
