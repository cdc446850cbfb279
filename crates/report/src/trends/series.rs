//! One value over time, in bounded memory.

use cellwire_site::{Log, Millis};

/// At 16 bytes each.
const MOST_POINTS: usize = 1024;
/// No pause shorter than this is a gap.
const SHORTEST_GAP: Millis = 6000;
/// What is taken for a gap before the rhythm is known.
const FIRST_GAP: Millis = 900_000;

/// One reading as it came. Thinning drops points, and never averages them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Point {
    pub at: Millis,
    pub value: i32,
    /// No line leads here from the point before.
    pub after_gap: bool,
    /// The low bytes of its frame's index. They fit into the padding, and its time tells the rest.
    frame: [u8; 3],
}

impl Point {
    pub(crate) const fn new(at: Millis, value: i32, after_gap: bool) -> Self {
        Self { at, value, after_gap, frame: [0; 3] }
    }

    pub(super) fn frame(self, log: &Log) -> Option<usize> {
        let [low, middle, high] = self.frame;
        let mut candidates = (u32::from_le_bytes([low, middle, high, 0]) as usize..log.range().end).step_by(1 << 24);
        candidates.find(|index| log.get(*index).is_some_and(|seen| seen.entry.time == Some(self.at)))
    }
}

/// Keeps the first and the last point, and the lowest and the highest of each stretch of `width`.
/// A gap before a dropped point passes to the next one kept.
pub(super) fn thinned(points: &[Point], width: Millis) -> Vec<Point> {
    let mut points = points.to_vec();
    thin(&mut points, 0, width);
    points
}

/// The same in place, for the points from `first` on, with which a stretch begins.
fn thin(points: &mut Vec<Point>, first: usize, width: Millis) {
    let (mut start, mut kept, mut after_gap, last) = (first, first, false, points.len().saturating_sub(1));
    while let Some(&Point { at, value, .. }) = points.get(start) {
        let until = at.saturating_add(width - 1 - at.rem_euclid(width));
        let (mut end, mut low, mut high) = (start, (start, value), (start, value));
        while let Some(point) = points.get(end).filter(|point| point.at <= until) {
            low = if point.value < low.1 { (end, point.value) } else { low };
            high = if point.value >= high.1 { (end, point.value) } else { high };
            end += 1;
        }
        for place in start..end {
            after_gap |= points[place].after_gap;
            if place == low.0 || place == high.0 || place == 0 || place == last {
                points[kept] = Point { after_gap: std::mem::take(&mut after_gap), ..points[place] };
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
    pub points: Vec<Point>,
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
        }
        let ([low, middle, high, ..], after_gap) =
            (frame.to_le_bytes(), std::mem::take(&mut self.is_broken) || is_long);
        let point = Point { frame: [low, middle, high], ..Point::new(at, value, after_gap) };
        if self.points.last().is_none_or(|last| last.at <= at) {
            return self.points.push(point);
        }
        // Clocks are set back, and logs are pasted together in any order.
        let place = self.points.iter().rposition(|kept| kept.at <= at).map_or(0, |before| before + 1);
        if let Some(next) = self.points.get_mut(place) {
            next.after_gap |= next.at.saturating_sub(at) > SHORTEST_GAP;
        }
        self.points.insert(place, point);
        self.thinned = self.thinned.min(place);
    }

    /// A read failed, or the line closed: no line leads on from here.
    pub fn interrupt(&mut self) {
        self.is_broken = true;
    }

    fn make_room(&mut self) {
        self.grain = self.grain.max(256);
        let stretch =
            self.points.get(self.thinned.saturating_sub(1)).map_or(0, |point| point.at.div_euclid(self.grain));
        let first = self.points.partition_point(|point| point.at.div_euclid(self.grain) < stretch);
        thin(&mut self.points, first, self.grain);
        while self.points.len() > MOST_POINTS * 3 / 4 {
            self.grain = self.grain.saturating_mul(2);
            thin(&mut self.points, 0, self.grain);
        }
        self.thinned = self.points.len();
    }

    /// The points from `from` to `to`, and on either side the one that a line leads to.
    pub fn between(&self, from: Millis, to: Millis) -> &[Point] {
        let is_joined = |place: usize| usize::from(place > 0 && self.points.get(place).is_some_and(|it| !it.after_gap));
        let start = self.points.partition_point(|point| point.at < from);
        let end = self.points.partition_point(|point| point.at <= to);
        self.points.get(start - is_joined(start)..end + is_joined(end)).unwrap_or_default()
    }
}
