//! A figure over all time, in bounded memory.

use cellwire_model::Millis;

use crate::stamp::Stamp;

#[derive(Clone, Copy, Debug)]
#[repr(C, packed(2))]
struct Corner<V: Copy> {
    at: Stamp,
    value: V,
}

impl<V: Copy + Into<f64>> Corner<V> {
    fn unpack(self) -> (Millis, f64) {
        (self.at.time(), self.value.into())
    }
}

/// Straight lines between some of the readings, which pass all others within a tolerance. When it is full the
/// tolerance grows, so that noise goes first and corners last.
#[derive(Clone, Debug)]
pub(super) struct Curve<V: Copy = f64> {
    /// In the order of their times. The last reading is always among them.
    points: Vec<Corner<V>>,
    most: usize,
    tolerance: f64,
    /// The least and the greatest slope that the last line may take.
    slopes: (f64, f64),
}

impl<V: Copy + Into<f64>> Curve<V> {
    pub fn new(most: usize, tolerance: f64) -> Self {
        Self { points: Vec::new(), most, tolerance, slopes: (0.0, 0.0) }
    }

    pub fn push(&mut self, at: Millis, value: V) {
        if self.points.len() >= self.most {
            while self.points.len() > self.most * 3 / 4 {
                self.tolerance *= 1.5;
                let points = std::mem::replace(&mut self.points, Vec::with_capacity(self.most));
                points.into_iter().for_each(|point| self.extend(point));
            }
        }
        self.extend(Corner { at: Stamp::new(at), value });
    }

    fn extend(&mut self, point: Corner<V>) {
        let ((at, value), tolerance) = (point.unpack(), self.tolerance);
        let slopes_from = |(then, from): (Millis, f64)| {
            let per_ms = 1.0 / (at - then).max(1) as f64;
            [-tolerance, 0.0, tolerance].map(|off| (value + off - from) * per_ms)
        };
        if let [.., anchor, last] = &mut self.points[..] {
            let [least, slope, most] = slopes_from(anchor.unpack());
            if (self.slopes.0..=self.slopes.1).contains(&slope) {
                (*last, self.slopes) = (point, (self.slopes.0.max(least), self.slopes.1.min(most)));
                return;
            }
        }
        if let Some([least, _, most]) = self.last().map(slopes_from) {
            self.slopes = (least, most);
        }
        self.points.push(point);
    }

    pub fn first(&self) -> Option<(Millis, f64)> {
        self.points.first().map(|point| point.unpack())
    }

    pub fn last(&self) -> Option<(Millis, f64)> {
        self.points.last().map(|point| point.unpack())
    }

    /// The points up to `time`, and those later.
    fn split_at(&self, time: Millis) -> (&[Corner<V>], &[Corner<V>]) {
        self.points.split_at(self.points.partition_point(|point| point.at.time() <= time))
    }

    /// The points later than `time`.
    pub fn after(&self, time: Millis) -> impl Iterator<Item = (Millis, f64)> {
        self.split_at(time).1.iter().map(|point| point.unpack())
    }

    /// Outside its time, the nearest value.
    pub fn at(&self, time: Millis) -> Option<f64> {
        let (before, after) = self.split_at(time);
        match (before.last().map(|point| point.unpack()), after.first().map(|point| point.unpack())) {
            (Some((start, from)), Some((end, to))) => {
                Some(from + (to - from) * (time - start) as f64 / (end - start) as f64)
            }
            (one, other) => one.or(other).map(|(_, value)| value),
        }
    }

    /// Its value at `from`, at each point between, and at `to`.
    pub fn over(&self, from: Millis, to: Millis) -> impl Iterator<Item = (Millis, f64)> {
        let end = |time| self.at(time).map(|value| (time, value));
        let between = self.after(from).take_while(move |(at, _)| *at < to);
        end(from).into_iter().chain(between).chain(end(to))
    }

    /// The lowest and the highest value from `from` to `to`.
    pub fn extremes(&self, from: Millis, to: Millis) -> Option<(f64, f64)> {
        self.over(from, to).map(|(_, it)| (it, it)).reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_goes_and_a_corner_stays() {
        let (mut curve, corner) = (Curve::new(64, 0.5), 70_000);
        let truth = |at: Millis| if at <= corner { 2000.0 - at as f64 / 350.0 } else { 1950.0 };
        (0..100_000).for_each(|at| curve.push(at, truth(at) + (at * 7919 % 5 - 2) as f64));
        assert!(curve.points.capacity() <= 64);
        assert!((0..100_000).all(|at| (curve.at(at).unwrap() - truth(at)).abs() < 8.0));
        assert!(curve.after(0).any(|(at, _)| at == corner));
    }
}
