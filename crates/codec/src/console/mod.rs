//! The text console of Pylontech and Pytes. Its tables are read by their column names, which firmware varies.
//!
//! A reply is one frame, from the echo to the prompt. It has no checksum, so a row gives values only if every
//! word of it stands where and how it should.
//!
//! ```
//! use cellwire_codec::{Frame, console::Reply};
//!
//! let text = "pwr\n@\nPower Volt Curr Base.St Coulomb\n1 49905 -1459 Dischg 39%\n2 498 Dischg 38%\n$$\npylon>";
//! let reply = Reply::parse(Frame::whole(text.as_bytes())?)?;
//! assert_eq!((reply.packs[0].1.voltage_mv, reply.packs.len(), reply.garbled_rows), (Some(49_905), 1, 1));
//! # Ok::<(), cellwire_codec::Error>(())
//! ```

mod columns;
mod command;
mod framing;
mod record;
mod reply;
mod stack;
mod table;

pub use command::{Command, Verb};
pub(crate) use framing::{LONGEST_FRAME, may_open, probe};
pub use reply::Reply;
