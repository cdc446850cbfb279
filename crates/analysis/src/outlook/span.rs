//! A range of time, no more exact than what it rests on.

use cellwire_model::typed::plain;
use cellwire_words::outlook::{HOURS_RANGE, IN_HOURS, IN_MINUTES, MINUTES_RANGE};
use cellwire_words::{Phrase, say};

/// Under this it is given in minutes.
const SHORT_MINUTES: u32 = 120;

/// In whole minutes, rounded down. Only the high end of a wide range goes to the nearest step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeRange {
    pub low: u32,
    pub high: u32,
}

impl TimeRange {
    /// From hours. A wide range gets coarser steps.
    pub(super) fn new(low: f64, high: f64) -> Self {
        let (low, high) = (low.min(high).max(0.0) * 60.0, high.clamp(0.0, 10_000.0) * 60.0);
        let is_rough = low < high * 0.8;
        let step = match high {
            ..30.0 => 1.0,
            ..120.0 => {
                if is_rough {
                    5.0
                } else {
                    1.0
                }
            }
            ..240.0 => 6.0,
            ..1440.0 => {
                if is_rough {
                    30.0
                } else {
                    6.0
                }
            }
            _ => 60.0,
        };
        let down = |step: f64| ((low.min(high) / step + 1e-9).floor() * step) as u32;
        // Only a battery that cannot be relied on has a low end of 0.
        let low = [step, 6.0, 1.0].map(down).into_iter().find(|minutes| *minutes > 0).unwrap_or(0);
        let steps = if is_rough { (high / step).round() } else { (high / step + 1e-6).floor() };
        Self { low, high: ((steps * step) as u32).max(low + 1) }
    }

    /// "6.8 to 7.6 h".
    pub fn phrase(self) -> Phrase {
        match self.high {
            ..SHORT_MINUTES => say!(MINUTES_RANGE, self.low, self.high),
            _ => say!(HOURS_RANGE, hours(self.low), hours(self.high)),
        }
    }
}

fn hours(minutes: u32) -> String {
    plain((minutes / 6 * 100).cast_signed())
}

/// "8 h", "30 min".
pub(super) fn duration(minutes: u32) -> Phrase {
    if minutes >= 60 && minutes.is_multiple_of(6) { say!(IN_HOURS, hours(minutes)) } else { say!(IN_MINUTES, minutes) }
}
