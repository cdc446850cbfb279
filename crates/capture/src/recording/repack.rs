//! Stored segments to the compressed file that is handed out.

use super::Header;
use super::block::{self, FULL_BODY, Kind, LONGEST_BODY};
use super::scanner::{Found, Scanner};

const LEVEL: u8 = 6;
/// Blocks grow from this size with the visit, so that damage to a short one does not cost all of it.
const SMALLEST_BODY: usize = 512;

/// Turns a visit's segments, in their order, into one compressed file. What is missing in them stays known as missing.
#[derive(Debug, Default)]
pub struct Repack {
    scanner: Scanner,
    packer: Packer,
}

#[derive(Debug, Default)]
struct Packer {
    header: Header,
    position: u64,
    body: Vec<u8>,
    /// `None` before the signature.
    out: Option<Vec<u8>>,
    /// Whether there was damage after the last whole block.
    is_cut: bool,
}

impl Repack {
    /// Gives the next bytes of the file.
    pub fn push(&mut self, segment: &[u8]) -> Vec<u8> {
        self.packer.is_cut |= self.scanner.push(segment, &mut |found| self.packer.take(found)).is_err();
        std::mem::take(self.packer.out())
    }

    /// Gives the last bytes of the file.
    pub fn finish(mut self) -> Vec<u8> {
        let has_rest = self.scanner.has_rest();
        self.packer.is_cut |= self.scanner.finish(&mut |found| self.packer.take(found)).is_err() || has_rest;
        self.packer.close_block();
        let end = if self.packer.is_cut { Vec::new() } else { block::end_mark() };
        [std::mem::take(self.packer.out()), end].concat()
    }
}

impl Packer {
    fn out(&mut self) -> &mut Vec<u8> {
        self.out.get_or_insert_with(block::signature)
    }

    fn take(&mut self, found: Found<'_>) -> Result<(), crate::IngestError> {
        match found {
            Found::Records { header, position, records } => {
                let follows = position == self.position.wrapping_add(self.body.len() as u64) && header == self.header;
                if !follows || self.body.len() + records.len() > LONGEST_BODY / 2 {
                    self.close_block();
                    (self.header, self.position) = (header, position);
                }
                self.body.extend_from_slice(records);
                self.is_cut = false;
                if self.body.len() as u64 >= (self.position / 8).clamp(SMALLEST_BODY as u64, FULL_BODY as u64) {
                    self.close_block();
                }
            }
            Found::Stray(len) => self.is_cut |= len > 0,
            Found::End => {}
        }
        Ok(())
    }

    fn close_block(&mut self) {
        if !self.body.is_empty() {
            let packed = miniz_oxide::deflate::compress_to_vec(&self.body, LEVEL);
            block::emit(Kind::Deflated, self.header, self.position, &packed, self.out());
            self.position = self.position.wrapping_add(self.body.len() as u64);
            self.body.clear();
        }
    }
}
