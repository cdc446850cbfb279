//! Each lead-acid block's voltage and temperature against its string.

use cellwire_model::DeviceId;
use cellwire_words::causes::{NOT_NEAR_THE_END, NOT_WHILE_IT_CHARGES};
use cellwire_words::findings::*;

use super::judge::{Judge, found};
use super::temperature::probe_fault;
use crate::findings::Outcome;
use crate::limits::off_median;
use crate::summary::FEWEST_FOR_A_MEDIAN;
use crate::{Kind, Level, Limit, StringState, StringSummary};

/// Further down a discharge, sound blocks go over the knee one by one.
const KNEE_MV: i32 = 1950;
/// No sound cell falls this far, whatever the load.
const COLLAPSED_MV: i32 = 1000;

impl Judge<'_> {
    pub(super) fn block_voltage(&self, id: DeviceId, mv: i32, string: &StringSummary) -> Outcome {
        let (size, median) = string.block_size.zip(string.median_mv).ok_or(UNKNOWN_BLOCK_SIZE)?;
        let state = self.state.string_state(id.line);
        // Of two blocks neither is the usual one, but only the lower can have lost a cell.
        let is_a_pair = string.blocks < FEWEST_FOR_A_MEDIAN;
        let reference = if is_a_pair { string.sum_mv - if string.blocks == 2 { mv } else { 0 } } else { median };
        let off = self.grade(id, Kind::BlockVoltage, (mv - reference).abs(), &off_median(size));
        let Some(off) = off.map(|found| found.of(mv, reference)) else { return found([]) };
        let has_failed = off.level == Level::Act && mv < reference;
        let is_past_the_knee = reference < KNEE_MV * size.cells() && mv >= COLLAPSED_MV * size.cells();
        match state {
            _ if is_past_the_knee => Err(NOT_NEAR_THE_END),
            // On load a weak block goes first, and the discharge's result says how weak.
            Some(StringState::Discharging) if has_failed && reference - mv < 1500 && size.cells() > 1 => found([self
                .grade(id, Kind::BlockVoltage, reference - mv, &off_median(size)[..1])
                .map(|it| it.of(mv, reference))]),
            _ if has_failed => found([Some(off)]),
            _ if is_a_pair => Err(TOO_FEW_BLOCKS),
            // Cells begin to gas one after another.
            Some(StringState::OnBoost | StringState::Recharging | StringState::Overcharged) => {
                Err(NOT_WHILE_IT_CHARGES)
            }
            _ => found([Some(off)]),
        }
    }

    pub(super) fn block_temperature(&self, id: DeviceId, deci_c: i32, string: &StringSummary) -> Outcome {
        let median = string.median_deci_c.filter(|_| string.temperatures >= FEWEST_FOR_A_MEDIAN);
        if let Some(fault) = probe_fault(deci_c, median.or(self.state.monitor_deci_c(id.line))) {
            return found([Some(fault)]);
        }
        let warm = |median| {
            let steps = &[Limit::BlockWarmWatch, Limit::RunawayAct];
            Some(self.grade(id, Kind::BlockWarm, deci_c - median, steps)?.of(deci_c, median))
        };
        found([self.grade(id, Kind::Hot, deci_c, &[Limit::BlockHotWatch, Limit::BlockHotAct]), median.and_then(warm)])
    }
}
