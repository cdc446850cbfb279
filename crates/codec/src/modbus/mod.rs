//! Modbus RTU, and the register maps of lithium packs.
//!
//! A reply names no register, so it is read together with its request, as a [`Block`]. A pack's voltage and its cells
//! often come in two blocks: [`Registers`] gathers them, and a [`Map`] reads them.
//!
//! ```
//! use cellwire_codec::Frame;
//! use cellwire_codec::modbus::{Message, Read};
//!
//! let read = Read { address: 1, function: 0x03, start: 0x1200, count: 16 };
//! assert_eq!(read.emit(), [0x01, 0x03, 0x12, 0x00, 0x00, 0x10, 0x41, 0x7E]);
//! let refusal = Message::parse(Frame::whole(&[0x01, 0x81, 0x02, 0xC1, 0x91])?)?;
//! assert_eq!(refusal, Message::Exception { address: 1, function: 0x01, code: 2 });
//! # Ok::<(), cellwire_codec::Error>(())
//! ```

mod framing;
mod map;
pub(crate) mod maps;
mod message;
mod passwords;
mod registers;
pub(crate) mod table;

pub(crate) use framing::{Awaited, crc, is_exception, is_function, probe};
pub use map::Map;
pub(crate) use map::note_block;
pub use message::{ACKNOWLEDGE, BUSY, Message, exception_term, function_term};
pub(crate) use passwords::{DALY_PASSWORDS, JK_PASSWORDS, is_read_of_a_password};
pub(crate) use registers::sealed;
pub use registers::{Block, Read, Registers};
