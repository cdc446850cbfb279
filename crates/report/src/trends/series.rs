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
    let (mut kept, mut start, mut after_gap) = (Vec::new(), 0, false);
    for stretch in points.chunk_by(|one, next| one.at.div_euclid(width) == next.at.div_euclid(width)) {
        let (places, value) = (start..start + stretch.len(), |place: &usize| points[*place].value);
        let peaks = [places.clone().min_by_key(value), places.clone().max_by_key(value)];
        start = places.end;
        for (place, point) in places.zip(stretch) {
            after_gap |= point.after_gap;
            if peaks.contains(&Some(place)) || place == 0 || place + 1 == points.len() {
                kept.push(Point { after_gap: std::mem::take(&mut after_gap), ..*point });
            }
        }
    }
    kept
}

#[derive(Clone, Debug, Default)]
pub(super) struct Series {
    /// In the order of their times.
    pub points: Vec<Point>,
    /// The width that it was last thinned to; 0 while it has every reading.
    pub grain: Millis,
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
        // Clocks are set back, and logs are pasted together in any order.
        let place = self.points.iter().rposition(|kept| kept.at <= at).map_or(0, |before| before + 1);
        if let Some(next) = self.points.get_mut(place) {
            next.after_gap |= next.at.saturating_sub(at) > SHORTEST_GAP;
        }
        self.points.insert(place, point);
    }

    /// A read failed, or the line closed: no line leads on from here.
    pub fn interrupt(&mut self) {
        self.is_broken = true;
    }

    fn make_room(&mut self) {
        self.grain = self.grain.max(256);
        let mut kept = thinned(&self.points, self.grain);
        while kept.len() > MOST_POINTS * 3 / 4 {
            self.grain = self.grain.saturating_mul(2);
            kept = thinned(&kept, self.grain);
        }
        self.points.clear();
        self.points.extend(kept);
    }

    /// The points from `from` to `to`, and on either side the one that a line leads to.
    pub fn between(&self, from: Millis, to: Millis) -> &[Point] {
        let is_joined = |place: usize| usize::from(place > 0 && self.points.get(place).is_some_and(|it| !it.after_gap));
        let start = self.points.partition_point(|point| point.at < from);
        let end = self.points.partition_point(|point| point.at <= to);
        self.points.get(start - is_joined(start)..end + is_joined(end)).unwrap_or_default()
    }
}
