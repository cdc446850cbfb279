//! Lithium packs after YD/T 1363: `~` … CR, in ASCII hex.
//!
//! All makers share the [`Envelope`]. What its INFO means depends on the [`Dialect`] and, as a reply does not
//! name its command, on the request.
//!
//! ```
//! use cellwire_codec::Frame;
//! use cellwire_codec::ydt1363::{Command, Dialect, Envelope, Reply, Request};
//!
//! let request = Request::new(Dialect::Pace, 0, Command::PackCount);
//! assert_eq!(request.emit()?, b"~250046900000FDA6\r");
//!
//! let envelope = Envelope::parse(Frame::whole(b"~25014600E00202FD35\r")?)?;
//! assert_eq!(Reply::parse(&envelope, Dialect::Pace, request.command.code())?, Reply::PackCount(2));
//! # Ok::<(), cellwire_codec::Error>(())
//! ```

mod alarms;
mod analog;
mod bank;
mod clock;
mod commands;
mod dialect;
mod dialects;
mod envelope;
mod framing;
mod identity;
mod reply;
mod request;
mod row;
mod status;
mod summary;
mod units;

pub use alarms::{AlarmCode, Alarms};
pub use analog::Analog;
pub use bank::Bank;
pub use cellwire_terms::{Condition, Severity};
pub use clock::DateTime;
pub use commands::{Access, CommandInfo, code};
pub use dialect::Dialect;
pub use envelope::{Envelope, return_code_term};
pub(crate) use framing::probe;
pub use identity::Identity;
pub use reply::{HistoryRecord, Reply};
pub use request::{ALL_PACKS, Command, Control, Request};
pub use status::StatusBits;
pub use summary::Summary;
