//! A read, what it brought, and all that a device was last seen to hold.

use alloc::vec::Vec;

use super::framing::{crc, reply_data_len};

/// A master that reads one register at a time needs this many.
const BLOCKS_KEPT: usize = 64;
/// Figures from reads further apart than this are not of one moment.
const BLOCK_LIFE_MS: u64 = 60_000;

/// A request to read, with function 01H to 04H.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Read {
    /// The device.
    pub address: u8,
    /// 01H for coils, 02H for discrete inputs, 03H for holding and 04H for input registers.
    pub function: u8,
    /// The first register or coil.
    pub start: u16,
    /// How many.
    pub count: u16,
}

impl Read {
    /// The frame.
    pub fn emit(&self) -> Vec<u8> {
        sealed(&[&[self.address, self.function], &self.start.to_be_bytes(), &self.count.to_be_bytes()])
    }

    /// How many bytes of data its reply has; `None` where it asks for more than a frame can hold.
    pub fn data_len(&self) -> Option<usize> {
        reply_data_len(self.address, self.function, self.count).map(usize::from)
    }
}

/// These parts and their CRC.
pub(crate) fn sealed(parts: &[&[u8]]) -> Vec<u8> {
    let mut frame = parts.concat();
    frame.extend(crc(&frame).to_le_bytes());
    frame
}

/// The data of one reply, and where its request says that it comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// The function that read it.
    pub function: u8,
    /// The first register or coil.
    pub start: u16,
    /// As on the wire.
    pub data: Vec<u8>,
    /// JK's own frames hold the same registers low byte first.
    pub(crate) is_little_endian: bool,
}

impl Block {
    /// The data of a Modbus reply.
    pub const fn new(function: u8, start: u16, data: Vec<u8>) -> Self {
        Self { function, start, data, is_little_endian: false }
    }
}

/// The last blocks of one device.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// The newest last.
    blocks: Vec<Block>,
    times: Vec<Option<i64>>,
}

impl Registers {
    /// Takes a block that came at a time in ms, if that is known, and lets go of those that it outdates.
    pub fn put(&mut self, block: Block, at: Option<i64>) {
        for index in (0..self.blocks.len()).rev() {
            let (old, then) = (&self.blocks[index], self.times[index]);
            let is_same =
                (old.function, old.start) == (block.function, block.start) && old.data.len() <= block.data.len();
            let is_old = at.zip(then).is_some_and(|(at, then)| at.abs_diff(then) > BLOCK_LIFE_MS);
            if is_same || is_old || (index == 0 && self.blocks.len() == BLOCKS_KEPT) {
                self.blocks.remove(index);
                self.times.remove(index);
            }
        }
        self.blocks.push(block);
        self.times.push(at);
    }

    /// The oldest first.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }
}
