//! Frames as JSON, and readings as CSV. Each is written a frame at a time, so that no export is held whole.

mod history;
mod json;
mod readings;
mod sheet;

pub use history::history_csv;
pub use json::JsonExport;
pub use readings::CsvExport;
