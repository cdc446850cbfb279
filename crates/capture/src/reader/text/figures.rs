//! Whether the bare figures that start a log's rows are times. One alone may as well be a voltage or a section's
//! number: only a column that keeps rising is a clock.

use cellwire_model::Millis;

/// How many decimals a bare figure needs to be taken for seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::reader) enum Decimals {
    #[default]
    Any,
    Three,
    Four,
}

impl Decimals {
    pub(super) fn admits(self, decimals: usize) -> bool {
        decimals >= [1, 3, 4][self as usize]
    }
}

/// How the bare figures of some rows moved.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Figures {
    last: Option<Millis>,
    steps: u32,
    rises: u32,
    falls: u32,
    /// Steps of more than one in the last place, which neither numbering nor a steady voltage makes.
    leaps: u32,
}

impl Figures {
    pub(super) fn note(&mut self, ms: Millis, decimals: usize) {
        let Some(last) = self.last.replace(ms) else { return };
        let last_origin = [1000, 100, 10].get(decimals).copied().unwrap_or(1);
        for (count, holds) in [
            (&mut self.steps, true),
            (&mut self.rises, ms > last),
            (&mut self.falls, ms < last),
            (&mut self.leaps, ms > last + last_origin),
        ] {
            *count = count.saturating_add(holds.into());
        }
    }

    /// `frames` is how many frames those rows' log had.
    pub(super) fn needed(self, frames: u32) -> Decimals {
        let is_rising = self.falls * 4 <= self.rises;
        let is_clock = self.rises >= 2 && (self.leaps >= 2 || self.rises >= 16) && (self.steps + 1) * 3 >= frames;
        match (is_rising, is_clock) {
            (true, true) => Decimals::Any,
            (true, false) if self.rises > 0 || self.steps < 2 => Decimals::Three,
            _ => Decimals::Four,
        }
    }
}
