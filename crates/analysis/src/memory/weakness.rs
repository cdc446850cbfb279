//! The cells that are first full and first empty. The two may be seen days apart, and a weak cell hides between them.

use cellwire_model::{Chemistry, Millis, clamped};
use serde::{Deserialize, Serialize};

use super::Poll;
use crate::Flow;
use crate::condition::knees_mv;

/// Readings further apart than this cannot confirm each other, as in a pack's event records.
pub(super) const SPARSE_MS: Millis = 300_000;
/// Single readings glitch by up to 46 mV.
const LEAD_MV: i32 = 60;
const DIP_MV: i32 = 30;
/// A cell that is less low stands level.
const LEVEL_MV: i32 = 20;
/// A smaller dip comes and goes with a few mV of the median, so only a clearly lower charge clears it.
const PLAIN_DIP_MV: i32 = 50;
/// So far under the upper knee a pack is nearly full. So far under the lower one, sound cells scatter.
const NEAR_MV: i32 = 50;

/// How hard a reading tries a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Stress {
    /// What the median cell would show at rest.
    pub at_rest_mv: i32,
    /// In thousandths of the capacity an hour. Charge is positive.
    pub rate: i32,
}

impl Stress {
    pub fn of(poll: &Poll) -> Self {
        Self { at_rest_mv: poll.at_rest_mv(), rate: clamped(poll.load.rate()) }
    }

    /// Whether a cell that was `low_mv` low under `then` would show it now.
    pub fn repeats(self, then: Self, low_mv: i32) -> bool {
        let margin = if low_mv < PLAIN_DIP_MV { -15 } else { 3 };
        self.at_rest_mv <= then.at_rest_mv.saturating_add(margin)
            && self.rate <= then.rate.max(0) + then.rate.min(0) / 10 * 7 + 5
    }

    fn depth(self) -> i32 {
        -self.at_rest_mv - self.rate / 10
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Dip {
    pub low_mv: i32,
    pub stress: Stress,
    pub seen: Option<Millis>,
    /// Whether two readings have shown it.
    pub is_confirmed: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CellPast {
    /// The most that it has been over the median near full, if that is much.
    pub lead_mv: Option<i32>,
    /// The worst that no like reading has taken back.
    pub dip: Option<Dip>,
    /// The most that it has stood without being low.
    pub level_under: Option<Stress>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Weakness(pub Vec<CellPast>);

impl Weakness {
    /// `before` is the reading just before it. A pack's stored records have none, and clear nothing.
    pub(super) fn take(&mut self, chemistry: Chemistry, before: Option<&Poll>, poll: &Poll, is_stored: bool) {
        let ([bottom, top], stress) = (knees_mv(chemistry), Stress::of(poll));
        let is_near_full = stress.at_rest_mv >= top - NEAR_MV;
        self.0.resize(poll.off_mv.len(), CellPast::default());
        for (index, (cell, now)) in self.0.iter_mut().zip(poll.true_off_mv()).enumerate() {
            let then = before.and_then(|before| before.charge_off_mv.get(index)).map_or(now, |then| *then);
            let off = now.clamp(then.min(0), then.max(0));
            if off >= LEAD_MV && is_near_full && !poll.is(Flow::Discharging) && poll.median_mv + off > top + LEAD_MV {
                cell.lead_mv = cell.lead_mv.max(Some(off));
            }
            let is_repeat = !is_stored && cell.dip.is_some_and(|dip| stress.repeats(dip.stress, dip.low_mv));
            if now.min(then) > -LEVEL_MV && !is_stored {
                cell.dip.take_if(|_| is_repeat);
                cell.level_under.take_if(|kept| kept.depth() < stress.depth());
                cell.level_under.get_or_insert(stress);
            } else if off <= -DIP_MV && !is_near_full && stress.at_rest_mv >= bottom - NEAR_MV {
                let is_confirmed = before.is_some() || cell.dip.is_some();
                let dip = Dip { low_mv: -off, stress, seen: poll.at, is_confirmed };
                let worse = cell.dip.filter(|kept| !is_repeat && kept.low_mv > dip.low_mv);
                cell.dip = Some(worse.map_or(dip, |kept| Dip { is_confirmed, ..kept }));
            }
        }
    }
}
