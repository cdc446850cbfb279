//! Each cell's resistance, from steps of the current.

use std::collections::VecDeque;

use cellwire_model::{Millis, clamped, median};

use super::Poll;
use crate::Charge;
use crate::condition::Load;

/// Two steady polls, the first after the step, which is skipped as cells lag the current, and two more.
pub(super) const POLLS: usize = 5;
const LONGEST_PAUSE_MS: Millis = 30_000;
/// A smaller step of the median cell is lost in the noise.
const LEAST_STEP_MV: i32 = 15;
const STEPS_KEPT: usize = 3;

#[derive(Clone, Debug, Default)]
pub(crate) struct Steps {
    /// For each step, the newest last: its size in mA, and each cell's µΩ.
    kept: VecDeque<(i32, Vec<i32>)>,
    /// Each cell's median over the steps, busbar included. Empty until there has been one.
    pub cells_uohm: Vec<i32>,
    pub median_uohm: Option<i32>,
    /// The largest of the steps.
    pub step_ma: i32,
}

impl Steps {
    /// What a cell's resistance over the median's adds to its voltage.
    pub fn extra_mv(&self, cell: usize, load: Load) -> i32 {
        let Some((median, own)) = self.median_uohm.zip(self.cells_uohm.get(cell)) else { return 0 };
        ((i64::from(*own) - i64::from(median)) * i64::from(load.ma.unwrap_or(0)) / 1_000_000).clamp(-999, 999) as i32
    }

    pub(super) fn take(&mut self, polls: &VecDeque<Poll>) {
        let Some(step) = measure(polls) else { return };
        if self.kept.len() == STEPS_KEPT {
            self.kept.pop_front();
        }
        let cells = step.1.len();
        self.kept.push_back(step);
        // Of two steps that disagree, the lower figure accuses no cell.
        let of_cell = |cell: usize| {
            let mut figures: Vec<i32> = self.kept.iter().filter_map(|(_, uohm)| uohm.get(cell).copied()).collect();
            figures.sort_unstable();
            figures.get(figures.len().saturating_sub(1) / 2).copied().unwrap_or(0)
        };
        self.cells_uohm = (0..cells).map(of_cell).collect();
        self.median_uohm = median(&mut self.cells_uohm.clone()).filter(|uohm| *uohm > 0);
        self.step_ma = self.kept.iter().map(|(ma, _)| *ma).max().unwrap_or(0);
    }
}

fn measure(polls: &VecDeque<Poll>) -> Option<(i32, Vec<i32>)> {
    let (before, after) = ([polls.front()?, polls.get(1)?], [polls.get(3)?, polls.get(4)?]);
    let is_steady = |[one, other]: [&Poll; 2]| one.load.is_like(other.load);
    if is_steady([before[1], after[0]]) || is_steady([before[1], &polls[2]]) || !is_steady(before) || !is_steady(after)
    {
        return None;
    }
    let is_prompt = |(one, next): (&Poll, &Poll)| {
        one.at.zip(next.at).is_some_and(|(one, next)| (0..=LONGEST_PAUSE_MS).contains(&next.saturating_sub(one)))
    };
    let is_fit = |poll: &&Poll| poll.state.charge == Charge::Plateau && poll.miswired.is_empty();
    if !polls.iter().zip(polls.iter().skip(1)).all(is_prompt) || !before.iter().chain(&after).all(is_fit) {
        return None;
    }
    // These are sums of two polls, so twice the change.
    let change = |figure: &dyn Fn(&Poll) -> i32| {
        let sum = |polls: [&Poll; 2]| polls.map(|poll| i64::from(figure(poll))).iter().sum::<i64>();
        sum(after) - sum(before)
    };
    let (ma, mv) = (change(&|poll| poll.load.ma.unwrap_or(0)), change(&|poll| poll.median_mv));
    let uohm = |cell: usize| {
        let own_mv = mv + change(&|poll| poll.off_mv.get(cell).copied().unwrap_or(0));
        clamped(own_mv * 1_000_000 / ma)
    };
    let is_clear = mv * ma.signum() >= i64::from(2 * LEAST_STEP_MV);
    is_clear.then(|| (clamped(ma.abs() / 2), (0..after[1].off_mv.len()).map(uohm).collect()))
}
