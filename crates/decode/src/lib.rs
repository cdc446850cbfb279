//! Timed bytes to paired frames, and those to readings. No I/O and no clock.
//!
//! A [`Decoder`] turns the [`Chunk`]s of one line into [`Seen`] frames, each with the [`Context`] that its
//! conversation gives it. From there on a frame stands alone: a [`Log`] keeps it, and it can give its
//! [`Message`], fields, meaning and readings at any later time. A [`Feed`] hands the readings on, and no protocol goes
//! further than that.

pub mod table;

mod chunk;
mod context;
mod debug_text;
mod decoder;
mod export;
mod feed;
mod filter;
mod fit;

mod log;
mod meaning;
mod pairing;
mod problem;
mod readings;
mod registry;
mod seen;

pub use chunk::{Chunk, Direction};
pub use context::{Basis, Choices, Context, Pairing};
pub use decoder::{Decoder, Output};
pub use export::ExportedReading;
pub use feed::{Feed, Speaks};
pub use filter::Filter;
pub use fit::Fit;

pub use log::{DebugLine, Log};
pub use problem::problem_phrase;
pub use readings::Gatherer;
pub use seen::{Entry, Message, Seen};
