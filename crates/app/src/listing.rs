//! Which frames the frame list has rows for. A long log is searched in steps that leave the page alive.

use std::ops::Range;

use cellwire_codec::Family;
use cellwire_decode::{Filter, Log};
use cellwire_model::Zone;
use cellwire_words::{Lang, Phrase};

const FRAMES_A_STEP: usize = 256;

#[derive(Debug, Default)]
pub struct Listing {
    /// The commands that occur, with their names.
    pub commands: Vec<((Family, u8), Phrase)>,
    /// New frames get no rows.
    pub is_paused: bool,
    filter: Filter,
    edition: u32,
    range: Range<usize>,
    /// The next frame to look at.
    searched: usize,
    /// Only with a filter.
    found: Vec<usize>,
}

impl Listing {
    pub fn is_filtered(&self) -> bool {
        self.filter != Filter::default()
    }

    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    pub fn rows(&self) -> usize {
        if self.is_filtered() { self.found.len() } else { self.range.len() }
    }

    pub fn frames(&self) -> usize {
        self.range.len()
    }

    /// Whether more rows may yet turn up.
    pub fn is_incomplete(&self) -> bool {
        self.is_filtered() && self.range.end.saturating_sub(self.searched) > FRAMES_A_STEP
    }

    pub fn frame_at(&self, row: usize) -> Option<usize> {
        if self.is_filtered() { self.found.get(row).copied() } else { self.range.clone().nth(row) }
    }

    /// The row of this frame, or of the next that has one.
    pub fn row_of(&self, frame: usize) -> usize {
        match self.is_filtered() {
            true => self.found.partition_point(|found| *found < frame),
            false => frame.saturating_sub(self.range.start),
        }
    }

    /// Takes in the frames that the log now holds. Those of another edition replace all earlier ones.
    pub fn follow(&mut self, range: Range<usize>, edition: u32) {
        if self.edition != edition {
            *self = Self { filter: std::mem::take(&mut self.filter), edition, ..Self::default() };
        }
        let end = if self.is_paused { self.range.end.max(range.start) } else { range.end };
        self.found.drain(..self.found.partition_point(|found| *found < range.start));
        (self.searched, self.range) = (self.searched.max(range.start), range.start..end);
    }

    pub fn edit_filter(&mut self, change: impl FnOnce(&mut Filter)) {
        change(&mut self.filter);
        (self.searched, self.found) = (self.range.start, Vec::new());
    }

    /// Tells whether there is more to do.
    pub fn step(&mut self, log: &Log, zone: Zone, language: Lang) -> bool {
        let frames = self.searched..self.range.end.min(self.searched + FRAMES_A_STEP);
        let is_filtered = self.is_filtered();
        for (index, seen) in log.frames(frames.clone()) {
            if is_filtered && self.filter.passes(index, &seen, zone, language) {
                self.found.push(index);
            }
            if let (Some(code), None) = (seen.entry.context.command, seen.entry.problem)
                && let Err(place) = self.commands.binary_search_by_key(&(seen.entry.family, code), |known| known.0)
            {
                self.commands.insert(place, ((seen.entry.family, code), seen.command_name().unwrap_or_default()));
            }
        }
        self.searched = self.searched.max(frames.end);
        self.searched < self.range.end
    }
}
