//! Whether a cell sinks against the others while no current flows.

use cellwire_model::Millis;

use super::{Poll, stands_out};
use crate::{Charge, Flow};

/// Cells relax at their own pace for a while after the current stops.
const SETTLING_MS: Millis = 300_000;
/// Where the median has moved more, charge has gone in or out unseen.
const MOST_DRIFT_MV: i32 = 25;
/// Further down, the BMS's own draw takes the lowest cell over the knee.
const LOWEST_MEDIAN_MV: i32 = 3200;
const LEAST_SINKING_MV: i32 = 15;
/// A cell that moves so far so soon has not leaked its charge: something has happened to its wire.
const SUDDEN_MV: i32 = 25;
const SUDDEN_MS: Millis = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sinking {
    pub cell: usize,
    pub mv: i32,
    pub ms: Option<Millis>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rest {
    /// The worst seen of each cell that has sunk. It stays known after the rest has ended.
    pub sunk: Vec<Sinking>,
    last_flowed: Option<Millis>,
    /// The time, the median and each cell's distance from it, as the rest began.
    start: Option<(Option<Millis>, i32, Vec<i32>)>,
}

impl Rest {
    pub(super) fn take(&mut self, before: &Poll, poll: &Poll) {
        if !poll.is(Flow::AtRest) || !before.is(Flow::AtRest) {
            (self.last_flowed, self.start) = (poll.at, None);
            return;
        }
        let since = |then: Option<Millis>| poll.at.zip(then).map(|(now, then)| now.saturating_sub(then));
        let is_settling = since(self.last_flowed).is_some_and(|ms| ms < SETTLING_MS);
        let is_sudden = since(before.at).is_some_and(|ms| ms < SUDDEN_MS)
            && poll.off_mv.iter().zip(&before.off_mv).any(|(now, then)| (now - then).abs() > SUDDEN_MV);
        if is_settling || is_sudden || poll.state.charge == Charge::NearFull || poll.median_mv <= LOWEST_MEDIAN_MV {
            self.start = None;
            return;
        }
        let start = self.start.take().filter(|(_, median, _)| (median - poll.median_mv).abs() <= MOST_DRIFT_MV);
        let lower = |(one, other): (i32, i32)| one.min(other);
        let first = || {
            (
                before.at,
                before.median_mv,
                before.off_mv.iter().copied().zip(poll.off_mv.iter().copied()).map(lower).collect(),
            )
        };
        let (began, _, then) = &*self.start.insert(start.unwrap_or_else(first));
        // A high cell that comes down to the others is relaxing, so only the way under the median counts.
        let has_sunk = |(now, then): (i32, &i32)| now <= *then.min(&0) - LEAST_SINKING_MV;
        if !poll.true_off_mv().zip(then).any(has_sunk) {
            return;
        }
        let fall = |(now, then): (&i32, &i32)| (then.min(&0) - now.min(&0)).max(0);
        let falls: Vec<i32> = poll.agreed_with(before).iter().zip(then).map(fall).collect();
        for (cell, &mv) in falls.iter().enumerate() {
            let is_worse = self.sunk.iter().all(|known| known.cell != cell || known.mv <= mv);
            if mv >= LEAST_SINKING_MV && stands_out(&falls, cell) && is_worse {
                self.sunk.retain(|known| known.cell != cell);
                self.sunk.push(Sinking { cell, mv, ms: since(*began) });
            }
        }
    }
}
