//! How much charge each LiFePO4 cell is behind the median near empty, counted as they cross one voltage in turn.
//!
//! Down there a few Ah show as hundreds of mV, so the voltage alone cannot tell a sound cell from a weak one.

use cellwire_model::Millis;

use super::Poll;
use crate::Flow;

const MARK_MV: i32 = 3200;
const LONGEST_PAUSE_MS: Millis = 600_000;
/// Until so much has moved, the voltages are still settling after the change of current.
const LEAST_RUN_PPM: i64 = 20_000;

/// The count at which a cell stands at the mark.
#[derive(Clone, Copy, Debug)]
enum Crossing {
    Unknown,
    Estimated(i64),
    Counted(i64),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Lags {
    /// In thousandths of the capacity; negative for a cell that is ahead.
    pub permille: Vec<Option<i32>>,
    /// What has gone in since the present run of steady charge or discharge began, in billionths of the capacity.
    moved: i64,
    /// In this run: each cell's, then the median's.
    crossings: Vec<Crossing>,
}

impl Lags {
    pub(super) fn take(&mut self, before: &Poll, poll: &Poll) {
        let step = moved_between(before, poll);
        if step.is_none() {
            self.crossings.clear();
        }
        let (rested, is_first) = (poll.at_rest_mv(), self.crossings.is_empty());
        self.moved = if is_first { 0 } else { self.moved.saturating_add(step.unwrap_or(0)) };
        if !poll.is(Flow::Charging) && !poll.is(Flow::Discharging) {
            return;
        }
        self.crossings.resize(poll.off_mv.len() + 1, Crossing::Unknown);
        let (count, is_charging) = (self.moved / 1000, poll.is(Flow::Charging));
        for (crossing, off) in self.crossings.iter_mut().zip(poll.true_off_mv().chain([0])) {
            let over = rested + off - MARK_MV;
            let estimate = count - ppm_over_the_mark(over);
            *crossing = match *crossing {
                Crossing::Unknown if over >= 0 && is_charging && count >= LEAST_RUN_PPM / 2 => {
                    Crossing::Counted(estimate)
                }
                Crossing::Unknown if over >= 0 => Crossing::Estimated(estimate),
                Crossing::Estimated(_) if over >= 0 && !is_charging => Crossing::Estimated(estimate),
                Crossing::Estimated(at) if !is_charging => Crossing::Counted(at),
                kept => kept,
            };
        }
        let Some((median, cells)) = self.crossings.split_last().filter(|_| count.abs() >= LEAST_RUN_PPM) else {
            return;
        };
        self.permille.resize(cells.len(), None);
        for (lag, crossing) in self.permille.iter_mut().zip(cells) {
            use Crossing::{Counted, Estimated};
            let behind = match (*crossing, *median) {
                // As a charge begins, the cells still show the discharge before it, so its figures are the poorer.
                _ if is_charging && lag.is_some() => continue,
                (Counted(own), Counted(usual) | Estimated(usual)) | (Estimated(own), Counted(usual)) => own - usual,
                _ => continue,
            };
            *lag = Some((behind / 1000).clamp(-1000, 1000) as i32);
        }
    }
}

/// What the curve holds between the mark and so many mV over it, at the least. It sizes a cell that did not cross.
fn ppm_over_the_mark(mv: i32) -> i64 {
    2000 * i64::from(mv.min(100) + (mv - 50).clamp(0, 40))
}

/// In billionths of the capacity; `None` where the two polls are not of one unbroken run.
fn moved_between(before: &Poll, poll: &Poll) -> Option<i64> {
    let ms = poll.at?.checked_sub(before.at?).filter(|ms| (0..=LONGEST_PAUSE_MS).contains(ms))?;
    let moved = i64::from(poll.load.ma?) * ms / 36 * 10_000 / poll.load.capacity_mah;
    let (rested, earlier) = (poll.at_rest_mv(), before.at_rest_mv());
    let has_leapt = rested.max(earlier) > MARK_MV && i64::from((rested - earlier).abs()) > 30 + moved.abs() / 500_000;
    (before.state.flow == poll.state.flow && !has_leapt).then_some(moved)
}
