#![doc = include_str!("../README.md")]
#![no_std]
#![warn(missing_docs)]

extern crate alloc;

pub mod blocks;
pub mod board;
pub mod console;
pub mod eb90;
pub mod jk;
pub mod modbus;
pub mod tian;
pub mod ydt1363;

mod error;
mod family;
mod field;
mod frame;
mod framer;
mod openings;
mod password;
mod password_filter;
mod problem;
mod protocol;
mod row;

mod telemetry;

mod wire;

pub use cellwire_terms::{Bounds, Counter, LoggedEvent, Module, Name, Quantity, Scale, Term, Value};
pub use error::Error;
pub use family::Family;
pub use field::Field;
pub use frame::Frame;
pub use framer::{Framer, Piece};
pub use password_filter::PasswordFilter;
pub use problem::Problem;
pub use protocol::{Protocol, Purpose};

pub use telemetry::{Misfit, Status, Telemetry};
