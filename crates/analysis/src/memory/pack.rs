//! All that is remembered of one pack.

use std::collections::VecDeque;

use cellwire_model::{Bounds, Chemistry, Moment, PackValues};

use super::ends::Ends;
use super::lag::Lags;
use super::poll::miswired;
use super::rest::Rest;
use super::steps::{POLLS, Steps};
use super::weakness::{SPARSE_MS, Weakness};
use super::{Poll, Source, Trail};
use crate::condition::Load;
use crate::{Charge, PackState};

/// No cell moves so far against the others from one poll to the next, nor all of them twice as far.
const WIDEST_STEP_MV: i32 = 250;
/// On a noisy line less is believed between polls that follow closely: so much, and so much more for each second.
const CLOSE_STEP_MV: [i64; 2] = [35, 6];
const WIDEST_STEP_DECI_C: u32 = 100;
const HIGHEST_LTO_MV: i32 = 3000;

#[derive(Clone, Debug, Default)]
pub(crate) struct PackMemory {
    /// Once told it is kept, as later voltages may fit both.
    pub chemistry: Option<Chemistry>,
    pub cells: Source,
    pub status: Trail,
    pub coldest: Trail,
    pub hottest: Trail,
    pub health: Trail,
    pub steps: Steps,
    pub ends: Ends,
    pub lags: Lags,
    pub rest: Rest,
    pub weakness: Weakness,
    /// The frame that last told of its own record.
    pub record: Source,
    /// The cells, from 0, that were behind at the baseline's visit.
    pub were_behind: Vec<usize>,
    /// The cells, from 0, whose readings a sense wire has spoilt at some time.
    pub were_miswired: Vec<usize>,
    miswired_on_the_plateau: Option<Vec<usize>>,

    /// The newest last.
    polls: VecDeque<Poll>,
}

fn close_step_mv(earlier: &Poll, later: &Poll) -> i32 {
    let seconds = earlier.at.zip(later.at).map(|(then, now)| now.saturating_sub(then).max(0) / 1000);
    let close = seconds.map(|seconds| cellwire_model::clamped(CLOSE_STEP_MV[0] + CLOSE_STEP_MV[1] * seconds));
    close.map_or(WIDEST_STEP_MV, |close| close.min(WIDEST_STEP_MV))
}

impl PackMemory {
    pub fn poll(&self) -> Option<&Poll> {
        self.polls.back()
    }

    /// Whether the visit has shown anything that could tell a cause.
    pub fn has_a_history(&self) -> bool {
        let both_ways = self.ends.charging.is_some() && self.ends.discharging.is_some();
        let lists = [self.steps.cells_uohm.len(), self.rest.sunk.len(), self.were_behind.len()];
        both_ways || self.ends.empty.is_some() || lists != [0; 3]
    }

    /// `set` is the chemistry that the user has chosen.
    pub fn take_values(&mut self, values: &PackValues, moment: Moment, set: Option<Chemistry>, is_noisy: bool) {
        // It has begun or ceased to send each cell.
        if self.poll().is_some_and(|last| last.off_mv.len() != values.cells_mv.len()) {
            *self = Self { status: self.status, record: self.record, ..Self::default() };
        }
        let deci_c = || values.temperatures.iter().map(|probe| probe.deci_c);
        self.coldest.take(deci_c().min().unwrap_or(0), moment, WIDEST_STEP_DECI_C);
        self.hottest.take(deci_c().max().unwrap_or(0), moment, WIDEST_STEP_DECI_C);
        self.health.take(values.soh_permille().map_or(0, cellwire_model::clamped), moment, 50);
        self.cells = Source { moment, is_jump: false };
        let middle = values.cell_range_mv.map(|Bounds { low, high }| i32::from(low.midpoint(high)));
        let Some(median_mv) = values.median_cell_mv().or(middle) else { return self.polls.clear() };
        self.chemistry.take_if(|told| *told == Chemistry::Lto && median_mv > HIGHEST_LTO_MV);
        let lto = (self.polls.is_empty() && Chemistry::may_be_lto(values)).then_some(Chemistry::Lto);
        self.chemistry = self.chemistry.or(lto).or(Chemistry::detect(values.cells_mv.len(), median_mv));
        let chemistry = set.or(self.chemistry).unwrap_or(Chemistry::LiFePo4);

        let oldest = (self.polls.len() == POLLS).then(|| self.polls.pop_front()).flatten();
        let (mut off_mv, mut charge_off_mv) = oldest.map(|poll| (poll.off_mv, poll.charge_off_mv)).unwrap_or_default();
        off_mv.clear();
        off_mv.extend(values.cells_mv.iter().map(|mv| i32::from(*mv) - median_mv));
        let load = Load::of(values, self.steps.median_uohm);
        let state = PackState::of(chemistry, median_mv, load, self.poll().map(|last| last.state.charge));
        let is_on_the_plateau = state.charge == Charge::Plateau;
        let miswired =
            miswired(&values.cells_mv, &off_mv, self.miswired_on_the_plateau.as_deref().filter(|_| !is_on_the_plateau));
        if is_on_the_plateau {
            self.miswired_on_the_plateau = Some(miswired.clone());
        }
        let is_again = |cell: &&usize| self.polls.back().is_some_and(|last| last.miswired.contains(cell));
        let again: Vec<usize> =
            miswired.iter().filter(is_again).filter(|cell| !self.were_miswired.contains(cell)).copied().collect();
        self.were_miswired.extend(again);
        charge_off_mv.clone_from(&off_mv);
        charge_off_mv.iter_mut().enumerate().for_each(|(cell, off)| *off -= self.steps.extra_mv(cell, load));
        miswired.iter().for_each(|cell| charge_off_mv.iter_mut().skip(*cell).take(1).for_each(|off| *off = 0));
        let poll = Poll { at: moment.time, median_mv, off_mv, charge_off_mv, load, state, miswired };

        let is_far = |earlier: &Poll| {
            let widest = if is_noisy { close_step_mv(earlier, &poll) } else { WIDEST_STEP_MV };
            (earlier.median_mv - median_mv).abs() > 2 * WIDEST_STEP_MV
                || earlier.off_mv.iter().zip(&poll.off_mv).any(|(then, now)| (then - now).abs() > widest)
        };
        let is_close =
            |last: &&Poll| last.at.zip(poll.at).is_none_or(|(then, now)| now.saturating_sub(then) <= SPARSE_MS);
        let close = self.polls.back().filter(is_close);
        self.cells.is_jump = close.is_some() && self.polls.iter().rev().take(2).all(is_far);
        if !self.cells.is_jump {
            self.weakness.take(chemistry, close, &poll, false);
        }
        if let Some(before) = self.polls.back().filter(|_| !self.cells.is_jump) {
            self.ends.take(chemistry, before, &poll);
            self.rest.take(before, &poll);
            if chemistry == Chemistry::LiFePo4 {
                self.lags.take(before, &poll);
            }
        }
        self.polls.push_back(poll);
        self.steps.take(&self.polls);
    }

    /// A record of its own history shows its cells as they were at an alarm.
    pub fn take_stored(&mut self, values: &PackValues, chemistry: Chemistry) {
        let has_its_cells = self.poll().is_none_or(|last| last.off_mv.len() == values.cells_mv.len());
        let Some(median_mv) = values.median_cell_mv().filter(|_| has_its_cells) else { return };
        let off_mv: Vec<i32> = values.cells_mv.iter().map(|mv| i32::from(*mv) - median_mv).collect();
        let (load, miswired) = (Load::of(values, None), miswired(&values.cells_mv, &off_mv, None));
        if miswired.is_empty() {
            let state = PackState::of(chemistry, median_mv, load, None);
            let poll = Poll { at: None, median_mv, charge_off_mv: off_mv.clone(), off_mv, load, state, miswired };
            self.weakness.take(chemistry, None, &poll, true);
        }
    }

    /// After the user has chosen another chemistry.
    pub fn restate(&mut self, chemistry: Chemistry) {
        if let Some(poll) = self.polls.back_mut() {
            poll.state = PackState::of(chemistry, poll.median_mv, poll.load, Some(poll.state.charge));
        }
    }
}
