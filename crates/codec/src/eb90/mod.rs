//! Lead-acid block sensors and their string monitor: ten-byte frames, `EB 90` … `16`.
//!
//! Requests and replies share one shape, so the caller says which it holds. An adapter's echo of a read is
//! the same bytes as a reply of zero.
//!
//! ```
//! use cellwire_codec::eb90::{Message, Query};
//!
//! let bytes = Message::Read { address: 4, query: Query::Voltage }.emit()?;
//! assert_eq!(bytes, [0xEB, 0x90, 0x04, 0x60, 0, 0, 0, 0, 0x64, 0x16]);
//! # Ok::<(), cellwire_codec::Error>(())
//! ```

mod ambiguity;
mod answer;
mod framing;
mod message;
mod monitor;

pub use ambiguity::other_reading;
pub use answer::{Answer, Query, Resistance};
pub(crate) use framing::probe;
pub use message::{Message, command_term};

/// The address of a sensor that has not been given one.
pub const NEW_SENSOR: u8 = 0x00;
/// The string monitor's address.
pub const MONITOR: u8 = 0xF1;
/// The address of all sensors at once.
pub const BROADCAST: u8 = 0xFF;
/// The balancing targets that the sensors take, for 2 V and for 12 V blocks.
pub const BALANCE_RANGES_MV: [core::ops::RangeInclusive<u32>; 2] = [1_800..=2_500, 10_000..=15_000];
