//! A visit as raw timed bytes. `docs/recordings.md` gives the format, and [`Ingest`](crate::Ingest) reads it.
//!
//! ```
//! use cellwire_capture::Ingest;
//! use cellwire_capture::recording::{Header, Record, Repack, Writer};
//! use cellwire_decode::Direction;
//!
//! let mut writer = Writer::new(Header::new(1_773_497_230_000, 480, false));
//! let bytes = b"~250046900000FDA6\r";
//! writer.push(&Record::Bytes { line: 0, time: 1_773_497_230_020, direction: Direction::Sent, bytes });
//!
//! let mut repack = Repack::default();
//! let mut file = repack.push(&writer.take_segment().unwrap());
//! file.extend(repack.finish());
//!
//! let mut ingest = Ingest::new(Default::default());
//! ingest.push(&file)?;
//! assert_eq!(ingest.finish()?.1.frames, 1);
//! # Ok::<(), cellwire_capture::IngestError>(())
//! ```

mod block;
mod decoders;
mod filter;
pub(crate) mod info;
mod outline;
mod player;
mod record;
mod repack;
mod scanner;
mod writer;

pub use block::{Header, end_mark};
pub use decoders::Decoders;
pub use outline::Outline;
pub(crate) use player::Player;
pub use record::Record;
pub use repack::Repack;
pub use writer::Writer;

/// The format that is written. Every earlier one stays readable.
pub(crate) const VERSION: u16 = 1;
