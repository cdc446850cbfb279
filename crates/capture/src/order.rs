//! Puts a log's frames into the order of their times.
//!
//! The log is cut into runs wherever its time steps back. A run is a piece that was pasted out of turn, or it follows
//! a step of the clock. Pieces are merged, and what two of them share counts once. A step stays, as a break.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use cellwire_decode::{Log, Seen};
use cellwire_model::{DAY, DeviceId, Millis, YEAR, has_date};
use cellwire_words::{Phrase, capture, say};
use serde::{Deserialize, Serialize};

/// Two threads of a logger may write so far out of turn.
pub(crate) const JITTER_MS: Millis = 2000;
/// With no dates, only a piece that ends so near to another is known to belong before it.
const NEAR_MS: Millis = 300_000;
/// A run is compared with so many others, by so many of its frames.
const MOST_COMPARED: usize = 64;

/// What was done to a log's order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Reordering {
    is_reversed: bool,
    moved_pieces: u64,
    pub duplicates: u64,
    breaks: u64,
    /// The row behind the first break.
    first_break: u32,
}

impl Reordering {
    pub fn phrases(self) -> impl Iterator<Item = Phrase> {
        let said = [
            self.is_reversed.then(|| capture::NEWEST_FIRST.into()),
            (self.moved_pieces > 0).then(|| say!(capture::PIECES_SORTED, self.moved_pieces)),
            (self.duplicates > 0).then(|| say!(capture::OVERLAP_DROPPED, self.duplicates)),
            (self.breaks > 0).then(|| say!(capture::CLOCK_STEPS, self.breaks, self.first_break)),
        ];
        said.into_iter().flatten()
    }
}

#[derive(Clone, Copy)]
struct Place {
    /// Within a run it never falls.
    time: Millis,
    frame: u32,
    row: u32,
    run: u32,
}

struct Run {
    places: Range<usize>,
    span: Range<Millis>,
    devices: BTreeSet<DeviceId>,
}

pub(crate) struct Order<'a> {
    log: &'a Log,
    places: Vec<Place>,
    pub done: Reordering,
}

impl<'a> Order<'a> {
    pub fn of(log: &'a Log) -> Self {
        let mut time = log.frames(log.range()).find_map(|(_, seen)| seen.entry.time).unwrap_or_default();
        let place = |(frame, seen): (usize, Seen<'_>)| {
            time = seen.entry.time.unwrap_or(time);
            Place { time, frame: frame as u32, row: seen.entry.row, run: 0 }
        };
        let mut order = Self { log, places: log.frames(log.range()).map(place).collect(), done: Reordering::default() };
        order.turn_round();
        let runs = order.runs();
        order.merge(&runs);
        order
    }

    /// Times with no date count from a midnight that is before them all.
    pub fn frames(&self) -> impl Iterator<Item = Seen<'a>> {
        let earliest = self.places.iter().map(|place| place.time).min().unwrap_or_default();
        let shift = -earliest.div_euclid(DAY).min(0) * DAY;
        self.places.iter().filter_map(move |place| {
            let mut seen = self.seen(place)?;
            seen.entry.time = seen.entry.time.map(|time| time + shift);
            Some(seen)
        })
    }

    fn seen(&self, place: &Place) -> Option<Seen<'a>> {
        self.log.get(place.frame as usize)
    }

    /// The frames of one row keep their order.
    fn turn_round(&mut self) {
        let steps: i64 = self.places.windows(2).map(|pair| (pair[1].time - pair[0].time).signum()).sum();
        self.done.is_reversed = steps < 0;
        if self.done.is_reversed {
            self.places.reverse();
            self.places.chunk_by_mut(|one, next| one.row == next.row).for_each(<[Place]>::reverse);
        }
    }

    fn runs(&mut self) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for (index, place) in self.places.iter_mut().enumerate() {
            if runs.last().is_none_or(|run| place.time < run.span.end - JITTER_MS) {
                runs.push(Run { places: index..index, span: place.time..place.time, devices: BTreeSet::new() });
            }
            place.run = runs.len() as u32;
            let Some((run, seen)) = runs.last_mut().zip(self.log.get(place.frame as usize)) else { continue };
            place.time = place.time.max(run.span.end);
            (run.places.end, run.span.end) = (index + 1, place.time);
            run.devices.extend(seen.entry.context.device.map(|device| device.on(seen.entry.line)));
        }
        runs
    }

    /// Sorts each stretch between two steps of the clock.
    fn merge(&mut self, runs: &[Run]) {
        // No clock steps at every few frames: such a table was sorted by another column.
        let is_shuffled = runs.len() > 8 && runs.len() * 8 > self.places.len();
        let (mut starts, mut earlier) = (vec![0], BTreeMap::new());
        for (index, run) in runs.iter().enumerate() {
            if index > 0 && !is_shuffled && !self.fits(run, &earlier) {
                starts.push(run.places.start);
                earlier.clear();
            }
            self.done.moved_pieces += u64::from(!earlier.is_empty());
            earlier.insert((run.span.start, index), run);
        }
        self.done.breaks = starts.len() as u64 - 1;
        self.done.first_break = starts.get(1).map_or(0, |start| self.places[*start].row);
        let mut places = std::mem::take(&mut self.places);
        for (start, end) in starts.iter().zip(starts.iter().skip(1).chain([&places.len()])) {
            let stretch = &mut places[*start..*end];
            stretch.sort_by_key(|place| (place.time, runs[place.run as usize - 1].span.start));
            stretch.chunk_by(|one, next| one.time == next.time).for_each(|same| self.keep_once(same));
        }
    }

    /// Whether `run` is of the same clock as the `earlier` ones.
    fn fits(&self, run: &Run, earlier: &BTreeMap<(Millis, usize), &Run>) -> bool {
        let before = earlier.range(..=(run.span.end, usize::MAX)).rev().take(MOST_COMPARED).map(|(_, other)| *other);
        let mut overlapped = before.filter(|other| other.span.end >= run.span.start).peekable();
        if overlapped.peek().is_some() {
            return overlapped.all(|other| other.devices.is_disjoint(&run.devices) || self.repeats(run, other));
        }
        let next =
            earlier.range((run.span.end, 0)..).next().map_or(Millis::MAX, |((start, _), _)| start - run.span.end);
        next <= NEAR_MS || has_date(run.span.start) && next < YEAR
    }

    /// Whether most frames of `run` are those of `other`, as far as the two overlap.
    fn repeats(&self, run: &Run, other: &Run) -> bool {
        let within = |run: &Run, span: Range<Millis>| {
            let places = &self.places[run.places.clone()];
            &places[places.partition_point(|it| it.time < span.start)..places.partition_point(|it| it.time <= span.end)]
        };
        let shared = within(run, other.span.clone());
        let is_repeated = |place: &&Place| {
            let (bytes, same_time) = (self.seen(place).map(|it| it.bytes), within(other, place.time..place.time));
            same_time.iter().take(1000).any(|other| self.seen(other).map(|it| it.bytes) == bytes)
        };
        // A request is the same at each poll, so it proves nothing.
        let is_telling = |place: &&Place| self.seen(place).is_some_and(|it| it.entry.context.role.is_from_device());
        let tried: Vec<&Place> = shared.iter().filter(is_telling).take(MOST_COMPARED).collect();
        2 * tried.iter().copied().filter(is_repeated).count() >= tried.len()
    }

    /// Of the frames of one time, a later run adds only those that it has more often than the runs before it.
    fn keep_once(&mut self, same_time: &[Place]) {
        if same_time.iter().all(|place| place.run == same_time[0].run) {
            return self.places.extend_from_slice(same_time);
        }
        let mut kept = HashMap::new();
        for run in same_time.chunk_by(|one, next| one.run == next.run) {
            let mut counts = HashMap::new();
            for place in run {
                let key = self.seen(place).map(|seen| (seen.entry.line, seen.bytes));
                let (count, kept) = (counts.entry(key).or_insert(0), kept.entry(key).or_insert(0));
                *count += 1;
                if *count > *kept {
                    *kept = *count;
                    self.places.push(*place);
                } else {
                    self.done.duplicates += 1;
                }
            }
        }
    }
}
