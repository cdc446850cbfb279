//! Which frames the frame list has rows for. A long log is searched in steps that leave the page alive.

use std::ops::Range;

use cellwire_codec::Family;
use cellwire_site::{Filter, Log};
use cellwire_words::Phrase;
use leptos::task::spawn_local;

use super::scene::Slot;
use super::settings::language;
use super::watched::{Watch, watched};
use crate::browser::clock::Pace;

const FRAMES_A_STEP: usize = 256;

#[derive(Default)]
pub struct Listing {
    /// The commands that occur, with their names.
    pub commands: Vec<((Family, u8), Phrase)>,
    /// New frames get no rows.
    pub is_paused: bool,
    filter: Filter,
    slot: Slot,
    edition: u32,
    range: Range<usize>,
    /// The next frame to look at.
    searched: usize,
    /// Only with a filter.
    found: Vec<usize>,
    is_searching: bool,
}

watched!(pub LISTING: Listing);

impl Listing {
    fn is_filtered(&self) -> bool {
        self.filter != Filter::default()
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

    /// Tells whether there is more to do.
    fn step(&mut self, log: &Log) -> bool {
        let frames = self.searched..self.range.end.min(self.searched + FRAMES_A_STEP);
        let is_filtered = self.is_filtered();
        for (index, seen) in log.frames(frames.clone()) {
            if is_filtered && self.filter.passes(&seen, language()) {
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

/// For a list that is drawn anew, with its filters cleared.
pub fn reset(slot: Slot) {
    LISTING.change(|listing| *listing = Listing { slot, is_searching: listing.is_searching, ..Listing::default() });
}

/// Takes in the frames that have come. An effect that calls this follows the log.
pub fn follow_log() {
    let slot = LISTING.change_quietly(|listing| listing.slot);
    let (range, edition) = (slot.scene(|scene| scene.log.range()), slot.edition());
    LISTING.change(|listing| {
        if listing.edition != edition {
            (listing.edition, listing.searched, listing.is_paused) = (edition, 0, false);
            (listing.found, listing.commands) = Default::default();
        }
        let end = if listing.is_paused { listing.range.end.max(range.start) } else { range.end };
        listing.found.drain(..listing.found.partition_point(|found| *found < range.start));
        (listing.searched, listing.range) = (listing.searched.max(range.start), range.start..end);
    });
    search();
}

pub fn edit_filter(change: impl FnOnce(&mut Filter)) {
    LISTING.change(|listing| {
        change(&mut listing.filter);
        (listing.searched, listing.found) = (listing.range.start, Vec::new());
    });
    search();
}

pub fn set_paused(is_paused: bool) {
    LISTING.change(|listing| listing.is_paused = is_paused);
    follow_log();
}

fn search() {
    if LISTING.change_quietly(|listing| std::mem::replace(&mut listing.is_searching, true)) {
        return;
    }
    spawn_local(async {
        let mut pace = Pace::default();
        while LISTING.change_quietly(|listing| listing.slot.scene(|scene| listing.step(scene.log))) {
            if pace.breathe().await {
                LISTING.redraw();
            }
        }
        LISTING.change(|listing| listing.is_searching = false);
    });
}
