//! One measured value: its readings that can be believed, and the times when there were none.

use std::ops::Range;

use cellwire_model::Millis;

use super::curve::Curve;

const SHORTEST_GAP: Millis = 30_000;
/// What is taken for a gap before the pace is known.
const FIRST_GAP: Millis = 900_000;
const MOST_GAPS: usize = 32;
/// A master may read a value twice in a row. That is one reading, which cannot confirm itself.
pub(super) const SAME_READING: Millis = 400;
/// A current that jumps again within so many readings comes from a load that switches, not from a bad line.
const RESTLESS_READINGS: u8 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantity {
    Millivolts,
    Milliamps,
    DeciCelsius,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    pub at: Millis,
    pub value: i32,
    pub after_gap: bool,
}

/// How often readings come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pace {
    last: Option<Millis>,
    usual: Option<Millis>,
}

impl Pace {
    /// The longest wait for a reading that is no gap.
    pub fn patience(&self) -> Millis {
        self.usual.map_or(FIRST_GAP, |usual| (usual * 4).max(SHORTEST_GAP))
    }

    pub fn is_overdue(&self, now: Millis) -> bool {
        self.last.is_none_or(|last| now - last > self.patience())
    }

    /// The gap that a reading at this time ends, if it ends one.
    pub fn step(&mut self, at: Millis) -> Option<Range<Millis>> {
        let last = self.last.replace(at).filter(|last| at > *last)?;
        let (pause, patience) = (at - last, self.patience());
        // A slower pace is learned within a few readings, and one long gap does not hide the next.
        self.usual = Some(self.usual.map_or(pause.min(FIRST_GAP), |usual| (usual * 3 + pause.min(patience * 2)) / 4));
        (pause > patience).then_some(last..at)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Channel {
    pub curve: Curve<i32>,
    pub gaps: Vec<Range<Millis>>,
    pub pace: Pace,
    quantity: Quantity,
    last: Option<i32>,
    /// The last change, and the one before it.
    steps: [i64; 2],
    /// A jump that waits for the next reading.
    doubted: Option<(Millis, i32)>,
    restless: u8,
}

impl Channel {
    pub fn new(quantity: Quantity) -> Self {
        let curve = match quantity {
            Quantity::Millivolts => Curve::new(1024, 0.6),
            Quantity::Milliamps => Curve::new(512, 10.0),
            Quantity::DeciCelsius => Curve::new(64, 2.0),
        };
        let (gaps, pace, last, steps, doubted, restless) = Default::default();
        Self { curve, gaps, pace, quantity, last, steps, doubted, restless }
    }

    /// The last reading that was believed.
    pub fn last(&self) -> Option<i32> {
        self.last
    }

    /// Hands back what is believed as of now: a jump that this reading confirms, and this one unless it jumps.
    pub fn offer(&mut self, at: Millis, value: i32) -> [Option<Reading>; 2] {
        let mut believed = [None; 2];
        if let Some(((then, doubted), last)) = self.doubted.zip(self.last) {
            if at - then < SAME_READING {
                return believed;
            }
            self.doubted = None;
            match value.abs_diff(doubted) < value.abs_diff(last) {
                true => believed[0] = Some(self.believe(then, doubted)),
                false => self.restless = RESTLESS_READINGS,
            }
        }
        match self.last {
            Some(last) if self.is_jump(last.into(), value.into()) => self.doubted = Some((at, value)),
            _ => believed[1] = Some(self.believe(at, value)),
        }
        believed
    }

    fn is_jump(&self, from: i64, to: i64) -> bool {
        let (step, [last, earlier]) = (to - from, self.steps);
        let allowed = match self.quantity {
            // At the knee each step is greater than the last, and the test may stop before any is confirmed.
            Quantity::Millivolts if step.max(last).max(earlier) < 0 => from / 200 + (-2 * last).min(-4 * earlier),
            Quantity::Millivolts => from / 200,
            Quantity::Milliamps if self.restless > 0 => 200 + from.abs() * 4,
            Quantity::Milliamps => 200 + from.abs() / 4,
            Quantity::DeciCelsius => 20,
        };
        step.abs() > allowed
    }

    fn believe(&mut self, at: Millis, value: i32) -> Reading {
        let last = self.last.replace(value).unwrap_or(value);
        self.steps = [i64::from(value) - i64::from(last), self.steps[0]];
        self.restless = match self.restless {
            1.. if value.abs_diff(last) > last.unsigned_abs() / 4 => RESTLESS_READINGS,
            left => left.saturating_sub(1),
        };
        self.curve.push(at, value);
        let gap = self.pace.step(at);
        let after_gap = gap.is_some();
        self.gaps.extend(gap);
        if self.gaps.len() > MOST_GAPS {
            drop_least(&mut self.gaps, |gap| gap.end - gap.start);
        }
        Reading { at, value, after_gap }
    }

    /// How much of the time from `from` to `to` has no readings, counting a silence that still lasts.
    pub fn missing(&self, from: Millis, to: Millis) -> Millis {
        let lasting = self.pace.last.filter(|_| self.pace.is_overdue(to)).map(|last| last..to);
        overlap(&self.gaps, from, to) + overlap(lasting.as_slice(), from, to)
    }

    /// Its value at a time, unless nothing was read near it.
    pub fn at(&self, time: Millis) -> Option<i32> {
        let is_read = self.curve.first()?.0 <= time + self.pace.patience() && self.missing(time - 1, time) == 0;
        self.curve.at(time).filter(|_| is_read).map(whole)
    }
}

/// How much of the time from `from` to `to` these stretches cover.
pub(super) fn overlap(stretches: &[Range<Millis>], from: Millis, to: Millis) -> Millis {
    stretches.iter().map(|it| (it.end.min(to) - it.start.max(from)).max(0)).sum()
}

/// Makes room in a list that has a bound. The newest stays.
pub(super) fn drop_least<T>(list: &mut Vec<T>, size: fn(&T) -> i64) {
    if let Some(least) = (0..list.len().saturating_sub(1)).min_by_key(|index| size(&list[*index])) {
        list.remove(least);
    }
}

pub(super) fn whole(value: f64) -> i32 {
    value.round() as i32
}
