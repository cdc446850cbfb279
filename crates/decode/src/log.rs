//! Frames in wire order: their bytes and a small index, never a tree.

mod debug_line;
mod packed;

use std::collections::VecDeque;
use std::ops::Range;

pub use self::debug_line::DebugLine;
use self::packed::ENTRY_LEN;
use crate::{Output, Seen};

/// Small blocks: none is ever moved or doubled, and the oldest can be let go.
const BLOCK_FRAMES: usize = 4096;
const BLOCK_BYTES: usize = 1 << 20;
const DEBUG_LINES_KEPT: usize = 2000;

#[derive(Clone, Debug, Default)]
struct Block {
    first: usize,
    entries: Vec<[u8; ENTRY_LEN]>,
    bytes: Vec<u8>,
}

/// The frames of all lines of a visit or a capture. A frame keeps its index when older ones are dropped.
#[derive(Clone, Debug, Default)]
pub struct Log {
    blocks: VecDeque<Block>,
    end: usize,
    debug_lines: VecDeque<DebugLine>,
}

impl Log {
    /// The indices of the frames that it holds.
    pub fn range(&self) -> Range<usize> {
        self.blocks.front().map_or(self.end, |block| block.first)..self.end
    }

    /// Keeps what a decoder handed out, but for skipped bytes.
    pub fn record(&mut self, output: &Output<'_>) {
        match *output {
            Output::Frame(seen) => self.push(seen),
            Output::Text { line, time, text } => {
                self.push_text(DebugLine { line, time, text: text.into(), after: self.end })
            }
            Output::Skipped { .. } => {}
        }
    }

    pub fn push(&mut self, seen: Seen<'_>) {
        let has_room = |block: &Block| block.entries.len() < BLOCK_FRAMES && block.bytes.len() < BLOCK_BYTES;
        if !self.blocks.back().is_some_and(has_room) {
            self.blocks.back_mut().into_iter().for_each(|full| full.bytes.shrink_to_fit());
            self.blocks.push_back(Block { first: self.end, ..Block::default() });
        }
        if let Some(block) = self.blocks.back_mut() {
            block.entries.push(packed::pack(seen, &mut block.bytes));
            self.end += 1;
        }
    }

    fn push_text(&mut self, line: DebugLine) {
        self.debug_lines.drain(..self.debug_lines.len().saturating_sub(DEBUG_LINES_KEPT - 1));
        self.debug_lines.push_back(line);
    }

    pub fn get(&self, index: usize) -> Option<Seen<'_>> {
        self.frames(index..index.saturating_add(1)).next().map(|(_, seen)| seen)
    }

    /// The frames that it holds of `range`, with their indices.
    pub fn frames(&self, range: Range<usize>) -> impl Iterator<Item = (usize, Seen<'_>)> {
        let Range { start, end } = range;
        let from = self.blocks.partition_point(|block| block.first + block.entries.len() <= start);
        self.blocks.range(from..).take_while(move |block| block.first < end).flat_map(move |block| {
            (start.max(block.first)..end.min(block.first + block.entries.len())).filter_map(move |index| {
                let at = index - block.first;
                Some((index, packed::unpack(&block.entries[at], block.entries.get(at + 1), &block.bytes)?))
            })
        })
    }

    /// The last lines of debug text, the oldest first.
    pub fn debug_lines(&self) -> impl DoubleEndedIterator<Item = &DebugLine> {
        self.debug_lines.iter()
    }

    /// Drops old frames, keeping at least the last `frames`.
    pub fn keep_last(&mut self, frames: usize) {
        let oldest_wanted = self.end.saturating_sub(frames);
        while self.blocks.pop_front_if(|block| block.first + block.entries.len() <= oldest_wanted).is_some() {}
    }

    /// The log as bytes, to cross from a worker to its page. This is no stored format.
    pub fn to_batch(&self) -> Vec<u8> {
        let mut batch =
            Vec::with_capacity(self.blocks.iter().map(|b| b.bytes.len() + b.entries.len() * ENTRY_LEN + 8).sum());
        let mut section = |bytes: &[u8]| {
            batch.extend_from_slice(&(bytes.len() as u32).to_le_bytes());
            batch.extend_from_slice(bytes);
        };
        for block in &self.blocks {
            section(block.entries.as_flattened());
            section(&block.bytes);
        }
        for line in &self.debug_lines {
            section(&[]);
            section(&packed::pack_text(line, self.range().start));
        }
        batch
    }

    /// Appends what [`Log::to_batch`] made.
    pub fn append_batch(&mut self, mut batch: &[u8]) {
        let mut section = || {
            let (len, rest) = batch.split_first_chunk()?;
            let section;
            (section, batch) = rest.split_at_checked(u32::from_le_bytes(*len) as usize)?;
            Some(section)
        };
        let start = self.end;
        while let Some((entries, bytes)) = section().zip(section()) {
            match entries.as_chunks().0 {
                [] => packed::unpack_text(bytes, start).into_iter().for_each(|line| self.push_text(line)),
                entries => {
                    self.blocks.push_back(Block { first: self.end, entries: entries.to_vec(), bytes: bytes.to_vec() });
                    self.end += entries.len();
                }
            }
        }
    }
}
