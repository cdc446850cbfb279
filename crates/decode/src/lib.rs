//! Timed bytes to paired frames, and those to the state of a site. No I/O and no clock.
//!
//! A [`Decoder`] turns the [`Chunk`]s of one line into [`Seen`] frames, each with the [`Context`] that its
//! conversation gives it. From there on a frame stands alone: a [`Log`] keeps it, a [`Site`] takes its values,
//! and it can give its [`Message`], fields, meaning and [`Reading`]s at any later time.

mod chunk;
mod context;
mod debug_text;
mod decoder;
mod device;
mod filter;
mod fit;
mod gather;
mod identity;
mod log;
mod meaning;
mod pairing;
mod problem;
mod reading;
mod seen;
mod state;

pub use chunk::{Chunk, Direction, Millis};
pub use context::{Basis, Choices, Context, Pairing, Role};
pub use decoder::{Decoder, Output};
pub use device::{Device, DeviceId};
pub use filter::Filter;
pub use fit::Fit;
pub use gather::Gatherer;
pub use identity::{Identity, Likeness, LineKind, Traits};
pub use log::{DebugLine, Log};
pub use problem::problem_phrase;
pub use reading::Reading;
pub use seen::{Entry, Message, Seen};
pub use state::{
    BlockVoltage, Board, Contact, LineStats, Monitor, MonitorValue, Pack, PackStatus, PackValues, Probe, Sensor, Site,
    Span, Timed, capacity_assumption,
};
