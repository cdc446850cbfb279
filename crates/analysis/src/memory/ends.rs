//! How the cells stood at the places that tell one cause from another.

use cellwire_model::Chemistry;

use super::Poll;
use crate::condition::knees_mv;
use crate::{Charge, Flow};

/// A cell so far beyond a knee ends the pack's charge or discharge by itself.
const BEYOND_THE_KNEE_MV: i32 = 130;
/// A tenth of the capacity an hour.
const LOADED_RATE: i64 = 100;

/// Each cell less the median, at the best reading so far of its kind.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub off_mv: Vec<i32>,
    /// What the median cell would show at rest.
    pub median_mv: i32,
    pub ma: i32,
    merit: i32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Ends {
    pub empty: Option<Snapshot>,
    pub full: Option<Snapshot>,
    /// These three are from the middle of the plateau.
    pub charging: Option<Snapshot>,
    pub discharging: Option<Snapshot>,
    pub resting: Option<Snapshot>,
}

impl Ends {
    pub(super) fn take(&mut self, chemistry: Chemistry, before: &Poll, poll: &Poll) {
        if before.state != poll.state {
            return;
        }
        let ([bottom, top], rested) = (knees_mv(chemistry), poll.at_rest_mv());
        let (low, high) = poll.true_off_mv().fold((0, 0), |(low, high), off| (off.min(low), off.max(high)));
        let keep = |place: &mut Option<Snapshot>, merit: i32| {
            if place.as_ref().is_none_or(|kept| merit > kept.merit) {
                let (median_mv, ma) = (rested, poll.load.ma.unwrap_or(0));
                *place = Some(Snapshot { off_mv: poll.agreed_with(before), median_mv, ma, merit });
            }
        };
        let is_drained = poll.is(Flow::Discharging) && rested + low < bottom - 2 * BEYOND_THE_KNEE_MV;
        let is_filled = poll.is(Flow::Charging) && poll.median_mv + high > top + BEYOND_THE_KNEE_MV;
        if poll.state.charge == Charge::NearEmpty || is_drained {
            keep(&mut self.empty, -2 * rested - low);
        }
        if poll.state.charge == Charge::NearFull || is_filled {
            keep(&mut self.full, 4 * rested + high);
        }
        if poll.state.charge == Charge::Plateau {
            let merit = -(rested - (2 * bottom + top) / 3).abs();
            match poll.load.rate() {
                LOADED_RATE.. => keep(&mut self.charging, merit),
                rate if rate <= -LOADED_RATE => keep(&mut self.discharging, merit),
                _ if poll.is(Flow::AtRest) => keep(&mut self.resting, merit),
                _ => {}
            }
        }
    }
}
