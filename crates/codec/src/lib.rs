//! Frames and messages of serial battery protocols, in both directions. `no_std` with `alloc`, no I/O.
//!
//! | module | devices |
//! |---|---|
//! | [`ydt1363`] | lithium packs: PACE, 4850/48100, Pylontech, Seplos V2, EG4 LifePower4, the Daren type |
//! | [`tian`] | lithium packs: Tian Power, as in Narada, Shoto, Revov, LifePower4 and Basen |
//! | [`console`] | lithium packs: the text console of Pylontech and Pytes |
//! | [`modbus`] | lithium packs: Modbus RTU, with the maps of Seplos V3, JK, PACE, EG4-LL and Growatt |
//! | [`jk`] | lithium packs: JK's 300-byte frames |
//! | [`eb90`] | lead-acid block sensors and their string monitor |
//! | [`board`] | a power board with five rails, ADC reports and a BQ40Z50 gauge |
//!
//! A [`Framer`] cuts a stream into [`Frame`]s. Each family then has `parse` for typed values, `emit` for
//! bytes, and `fields` for a tree of [`Field`]s tied to their bytes. One declaration serves all three.
//! Only a frame that verified gives values, and no input makes anything here panic.
//!
//! ```
//! use cellwire_codec::Frame;
//! use cellwire_codec::eb90::{Answer, Message};
//!
//! let frame = Frame::whole(&[0xEB, 0x90, 0x04, 0x60, 0x45, 0x30, 0x00, 0x00, 0xD9, 0x16])?;
//! let message = Message::parse_reply(frame)?;
//! assert!(matches!(message, Message::Answer { address: 4, answer: Answer::Voltage { mv: 12_357 }, .. }));
//! # Ok::<(), cellwire_codec::Error>(())
//! ```
#![no_std]
#![warn(missing_docs)]

extern crate alloc;

pub mod board;
pub mod console;
pub mod eb90;
pub mod jk;
pub mod modbus;
pub mod tian;
pub mod ydt1363;

mod error;
mod field;
mod frame;
mod framer;
mod protocol;
mod row;
mod scale;
mod telemetry;
mod term;
mod wire;

pub use error::Error;
pub use field::{Field, Name, Value};
pub use frame::{Family, Frame, Problem};
pub use framer::{Framer, Piece};
pub use protocol::{Protocol, Purpose};
pub use scale::{Quantity, Scale};
pub use telemetry::{Misfit, Status, Telemetry};
pub use term::Term;
