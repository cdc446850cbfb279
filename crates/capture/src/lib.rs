//! Logs, tables and recordings in; JSON and CSV out. No I/O and no clock, and no input makes it panic.
//!
//! An [`Ingest`] takes any input in pieces, and gives a log of frames and a [`Summary`] of what it understood.
//!
//! ```
//! use cellwire_capture::{Clock, Ingest};
//!
//! let mut ingest = Ingest::new(Default::default());
//! ingest.push(b"[14:07:13.411] RX: EB 90 04 60 45 30 00 00 D9 16")?;
//! let (log, summary) = ingest.finish()?;
//! assert_eq!((summary.frames, summary.clock), (1, Clock::TimeOfDay));
//! assert_eq!(log.get(0).unwrap().exported()[0].voltage_v, Some(12.357));
//! # Ok::<(), cellwire_capture::IngestError>(())
//! ```

pub mod export;
pub mod recording;
pub mod table;

mod bare_info;
mod calendar;
mod diagnosis;
mod error;
mod format;
mod ingest;
mod options;
mod order;
mod passwords;
mod problems;
mod reader;
mod summary;
mod tally;

pub use calendar::{DateOrder, DateQuestion};
pub use error::IngestError;
pub use format::Clock;
pub use ingest::Ingest;
pub use options::{Learnt, ReadOptions};
pub use recording::info::{Note, RecordingInfo};
pub use summary::Summary;

/// The most bytes of a file, and the most that a recording may unpack to.
pub const FILE_LIMIT: u64 = 512 << 20;
/// The most bytes of a paste. [`Ingest`] cannot tell a paste from a file, so its caller checks this.
pub const PASTE_LIMIT: u64 = 20 << 20;
/// With more frames, the log would not fit a browser's memory.
const FRAME_LIMIT: u64 = 30_000_000;
