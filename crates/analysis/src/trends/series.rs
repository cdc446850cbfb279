//! One value over time, in bounded memory.

use std::ops::Range;

use cellwire_model::Millis;

use crate::stamp::Stamp;

/// At 12 bytes each.
const MOST_POINTS: usize = 960;
/// Thinning leaves no more than these.
const MOST_THINNED: usize = 768;
/// No pause shorter than this is a gap.
const SHORTEST_GAP: Millis = 6000;
/// What is taken for a gap before the rhythm is known.
const FIRST_GAP: Millis = 900_000;
/// A point knows its frame's index but for a multiple of this. Its time tells the rest.
const FRAME_CYCLE: u16 = 1 << 15;

/// One reading as it came. Thinning drops points, and never averages them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    pub at: Millis,
    pub value: i32,
    /// No line leads here from the point before.
    pub after_gap: bool,
    frame: u16,
}

impl Point {
    pub(crate) const fn new(at: Millis, value: i32, after_gap: bool) -> Self {
        Self { at, value, after_gap, frame: 0 }
    }

    /// The frames before `end` that it may have come in. Only one of them has its time.
    pub fn frames(self, end: usize) -> impl Iterator<Item = usize> {
        (usize::from(self.frame)..end).step_by(FRAME_CYCLE.into())
    }
}

/// A point as a series keeps it. A full cabinet has a million.
#[derive(Clone, Copy, Debug)]
struct Kept {
    at: Stamp,
    /// The frame, and above it whether a gap comes before.
    marks: u16,
    value: i32,
}

impl Kept {
    fn at(self) -> Millis {
        self.at.time()
    }

    fn is_after_gap(self) -> bool {
        self.marks >= FRAME_CYCLE
    }

    fn add_gap(&mut self, is_gap: bool) {
        self.marks |= u16::from(is_gap) * FRAME_CYCLE;
    }
}

impl From<Point> for Kept {
    fn from(Point { at, value, after_gap, frame }: Point) -> Self {
        Self { at: Stamp::new(at), marks: frame | (u16::from(after_gap) * FRAME_CYCLE), value }
    }
}

impl From<Kept> for Point {
    fn from(kept: Kept) -> Self {
        Self { at: kept.at(), value: kept.value, after_gap: kept.is_after_gap(), frame: kept.marks % FRAME_CYCLE }
    }
}

/// Keeps the first and the last point, and the lowest and the highest of each stretch of `width`.
/// A gap before a dropped point passes to the next one kept.
pub(super) fn thinned(points: &[Point], width: Millis) -> Vec<Point> {
    let mut points = points.iter().map(|point| Kept::from(*point)).collect();
    thin(&mut points, 0, width);
    points.into_iter().map(Point::from).collect()
}

/// The same in place, for the points from `first` on, with which a stretch begins.
fn thin(points: &mut Vec<Kept>, first: usize, width: Millis) {
    let (mut start, mut kept, mut after_gap, last) = (first, first, false, points.len().saturating_sub(1));
    while let Some((at, value)) = points.get(start).map(|point| (point.at(), point.value)) {
        let until = at.saturating_add(width - 1 - at.rem_euclid(width));
        let (mut end, mut low, mut high) = (start, (start, value), (start, value));
        while let Some(point) = points.get(end).filter(|point| point.at() <= until) {
            low = if point.value < low.1 { (end, point.value) } else { low };
            high = if point.value >= high.1 { (end, point.value) } else { high };
            end += 1;
        }
        for place in start..end {
            after_gap |= points[place].is_after_gap();
            if place == low.0 || place == high.0 || place == 0 || place == last {
                points[kept] = points[place];
                points[kept].add_gap(std::mem::take(&mut after_gap));
                kept += 1;
            }
        }
        start = end;
    }
    points.truncate(kept);
}

#[derive(Clone, Debug, Default)]
pub(super) struct Series {
    /// In the order of their times.
    points: Vec<Kept>,
    /// The width that it was last thinned to; 0 while it has every reading.
    pub grain: Millis,
    /// So many of its first points are thinned to that width already.
    thinned: usize,
    last_at: Option<Millis>,
    usual_pause: Option<Millis>,
    is_broken: bool,
}

impl Series {
    pub fn push(&mut self, at: Millis, value: i32, frame: usize) {
        let pause = self.last_at.replace(at).map_or(0, |last| at.saturating_sub(last));
        let is_long = pause > self.usual_pause.map_or(FIRST_GAP, |usual| usual.saturating_mul(4).max(SHORTEST_GAP));
        if pause > 0 {
            // A slower rhythm is learned within a few points, and one long gap does not hide the next.
            let pause = pause.min(FIRST_GAP * 4);
            let learn = |usual: Millis| (usual * 3 + pause.min(usual * 8 + SHORTEST_GAP)) / 4;
            self.usual_pause = Some(self.usual_pause.map_or(pause.min(FIRST_GAP), learn));
        }
        if self.points.len() >= MOST_POINTS {
            self.make_room();
        } else if self.points.len() > MOST_POINTS / 2 {
            // Doubling would go past the bound.
            self.points.reserve_exact(MOST_POINTS - self.points.len());
        }
        let after_gap = std::mem::take(&mut self.is_broken) || is_long;
        let point = Kept::from(Point { at, value, after_gap, frame: frame as u16 % FRAME_CYCLE });
        if self.points.last().is_none_or(|last| last.at() <= at) {
            return self.points.push(point);
        }
        // Clocks are set back, and logs are pasted together in any order.
        let place = self.points.iter().rposition(|kept| kept.at() <= at).map_or(0, |before| before + 1);
        if let Some(next) = self.points.get_mut(place) {
            next.add_gap(next.at().saturating_sub(at) > SHORTEST_GAP);
        }
        self.points.insert(place, point);
        self.thinned = self.thinned.min(place);
    }

    /// Its points from `time` on.
    pub fn split_off(&mut self, time: Millis) -> Self {
        let points = self.points.split_off(self.points.partition_point(|point| point.at() < time));
        self.thinned = self.thinned.min(self.points.len());
        Self { points, thinned: 0, ..*self }
    }

    pub fn append(&mut self, later: Self) {
        self.grain = self.grain.max(later.grain);
        for point in later.points.into_iter().map(Point::from) {
            self.is_broken |= point.after_gap;
            self.push(point.at, point.value, point.frame.into());
        }
    }

    /// A read failed, or the line closed: no line leads on from here.
    pub fn interrupt(&mut self) {
        self.is_broken = true;
    }

    fn make_room(&mut self) {
        self.grain = self.grain.max(256);
        let stretch =
            self.points.get(self.thinned.saturating_sub(1)).map_or(0, |point| point.at().div_euclid(self.grain));
        let first = self.points.partition_point(|point| point.at().div_euclid(self.grain) < stretch);
        thin(&mut self.points, first, self.grain);
        while self.points.len() > MOST_THINNED {
            self.grain = self.grain.saturating_mul(2);
            thin(&mut self.points, 0, self.grain);
        }
        self.thinned = self.points.len();
    }

    /// From the first point to just after the last.
    pub fn span(&self) -> Option<Range<Millis>> {
        Some(self.points.first()?.at()..self.points.last()?.at() + 1)
    }

    /// The points from `from` to `to`, and on either side the one that a line leads to.
    pub fn between(&self, from: Millis, to: Millis) -> Vec<Point> {
        let is_joined =
            |place: usize| usize::from(place > 0 && self.points.get(place).is_some_and(|it| !it.is_after_gap()));
        let start = self.points.partition_point(|point| point.at() < from);
        let end = self.points.partition_point(|point| point.at() <= to);
        let points = self.points.get(start - is_joined(start)..end + is_joined(end)).unwrap_or_default();
        points.iter().map(|point| Point::from(*point)).collect()
    }
}
