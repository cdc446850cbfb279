//! The power board: six-byte commands and replies, ADC frames, and the `AA AA AA` reports.
//!
//! ```
//! use cellwire_codec::Frame;
//! use cellwire_codec::board::Message;
//!
//! let reply = Message::parse(Frame::whole(&[0x55, 0xAA, 0x06, 0x2E, 0x20, 0xFF])?)?;
//! assert_eq!(reply, Message::Voltage { mv: Some(11_808) });
//! # Ok::<(), cellwire_codec::Error>(())
//! ```

mod command;
mod framing;
mod gauge;
mod message;

pub use cellwire_terms::{RAILS, Rail};
pub use command::{Command, command_term};
pub(crate) use framing::probe;
pub use gauge::{Gauge, GaugeExtras, GaugeStatus};
pub use message::{AdcSource, Firmware, Message};
