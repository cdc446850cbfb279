//! Frames and messages of YD/T 1363 lithium packs, EB 90 block sensors and a power board.
#![no_std]

extern crate alloc;

mod board;
mod eb90;
mod frame;
mod framer;
mod ydt1363;

pub use frame::{Family, Frame, Problem};
pub use framer::{Framer, Piece};
