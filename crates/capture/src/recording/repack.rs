//! Stored segments to the compressed file that is handed out.

use super::block::{self, Kind};
use super::scanner::{Found, Scanner};
use super::{Record, Writer};
use crate::IngestError;

/// Turns a visit's segments, in their order, into one compressed file. What is missing in them stays known as missing.
/// Each record is written again, as an older version stored the devices' passwords.
#[derive(Debug, Default)]
pub struct Repack {
    scanner: Scanner,
    packer: Packer,
}

#[derive(Debug, Default)]
struct Packer {
    /// `None` before the first block, which has the header.
    writer: Option<Writer>,
    /// Where the next block should start.
    position: u64,
    /// Whether there was damage after the last whole block.
    is_cut: bool,
}

impl Repack {
    /// Gives the next bytes of the file.
    pub fn push(&mut self, segment: &[u8]) -> Vec<u8> {
        self.packer.is_cut |= self.scanner.push(segment, &mut |found| self.packer.take(found)).is_err();
        self.packer.writer.as_mut().map(Writer::take_closed).unwrap_or_default()
    }

    /// Gives the last bytes of the file.
    pub fn finish(mut self) -> Vec<u8> {
        let has_rest = self.scanner.has_rest();
        self.packer.is_cut |= self.scanner.finish(&mut |found| self.packer.take(found)).is_err() || has_rest;
        let Some(mut writer) = self.packer.writer else { return block::signature() };
        writer.break_off();
        [writer.take_closed(), if self.packer.is_cut { Vec::new() } else { block::end_mark() }].concat()
    }
}

impl Packer {
    fn take(&mut self, found: Found<'_>) -> Result<(), IngestError> {
        match found {
            Found::Records { header, position, mut records } if position >= self.position => {
                let writer = self.writer.get_or_insert_with(|| Writer::of_kind(Kind::Deflated, header));
                if position > self.position {
                    writer.break_off();
                }
                (self.position, self.is_cut) = (position.saturating_add(records.len() as u64), false);
                let mut clock = 0;
                while let Some(record) = Record::parse(&mut records, &mut clock) {
                    writer.push(&record);
                }
            }
            Found::Stray(len) => self.is_cut |= len > 0,
            // A block that was stored twice counts once.
            Found::Records { .. } | Found::End => {}
        }
        Ok(())
    }
}
