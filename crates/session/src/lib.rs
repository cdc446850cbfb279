//! Discovery, polling and guarded writes on one serial line. No I/O and no clock.
//!
//! A [`Line`] takes bytes and the time through `handle_*`, and hands out [`Action`]s and its next deadline. Of its
//! own accord it sends only known reads. A [`Write`] is first reviewed, and a [`Lock`] turns that [`Review`] into
//! the [`Permit`] without which the line does not take it.
//!
//! ```
//! use cellwire_session::{Action, Line, Options, Phase};
//!
//! let mut line = Line::new(0, Options::default(), 0);
//! assert_eq!(line.poll(), Some(Action::Open { baud: 9600 }));
//! line.handle_opened(0);
//! line.handle_bytes(400, b"~25004642E002FFFD06\r");
//! assert_eq!(line.status().phase, Phase::Overhearing);
//! assert!(!line.can_send());
//! ```

pub mod compose;

mod channel;
mod doubt;
mod find;
mod fingerprint;
mod line;
mod maker;
mod memory;
mod options;
mod poll;
mod refusal;
mod request;
mod stack_read;
mod target;
mod write;

pub use doubt::Doubt;
pub use line::{Action, Line, Phase, Status};
pub use maker::Maker;
pub use memory::{Memory, UnknownFormat};
pub use options::Options;
pub use poll::{Progress, Task};
pub use refusal::Refusal;
pub use request::is_known_read;
pub use write::{Attempt, Balancing, Commissioning, Lock, Names, Outcome, Permit, Review, Write, WriteRecord};
