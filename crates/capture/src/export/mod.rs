//! Frames as JSON, and readings as CSV. Each is written a frame at a time, so that no export is held whole.

mod format;
mod history;
mod json;
mod readings;

pub use format::{Export, Format};
pub use history::history_csv;
pub use json::JsonExport;
pub(crate) use json::stated_utc_offset;
pub use readings::CsvExport;
