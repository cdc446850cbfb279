//! Each lead-acid block against its string and its baseline.

use cellwire_model::{DeviceId, Sensor, permille};
use cellwire_words::causes::{NOT_NEAR_THE_END, NOT_WHILE_IT_CHARGES};
use cellwire_words::findings::*;

use super::judge::{Judge, found};
use super::temperature::probe_fault;
use crate::findings::{Basis, Observation, Outcome};
use crate::limits::off_median;
use crate::summary::FEWEST_FOR_A_MEDIAN;
use crate::{Kind, Level, Limit, StringState, StringSummary};

/// Further down a discharge, sound blocks go over the knee one by one.
const KNEE_MV: i32 = 1950;
/// No sound cell falls this far, whatever the load.
const COLLAPSED_MV: i32 = 1000;
/// A resistance under this share of the median is a bad reading, in thousandths.
const LEAST_SHARE: i32 = 400;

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

    /// Against the baseline and against the median; the worse counts.
    pub(super) fn resistance(
        &self,
        id: DeviceId,
        sensor: &Sensor,
        baseline: Option<i32>,
        string: &StringSummary,
    ) -> Outcome {
        if sensor.is_over_range() {
            return found([Some(Observation::plain(Kind::ResistanceOverRange, Level::Act))]);
        }
        let uohm = sensor.resistance_uohm().ok_or(match sensor.resistance {
            Some(_) => DOUBTFUL_VALUE,
            None if sensor.has_missed_test => TEST_UNANSWERED,
            None => NOT_TESTED,
        })?;
        let median = match string.resistances {
            FEWEST_FOR_A_MEDIAN.. => string.median_uohm,
            // Once both blocks of a pair are tested, the better one stands for a sound block.
            2 if string.blocks + string.left_out == 2 => {
                self.state.site().sensors_on(id.line).filter_map(|(_, it)| it.resistance_uohm()).min()
            }
            _ => None,
        };
        let is_too_low = |reference: i32| permille(uohm, reference).is_some_and(|share| share < LEAST_SHARE);
        if median.is_some_and(is_too_low) && baseline.is_none_or(is_too_low) {
            return Err(DOUBTFUL_VALUE);
        }
        let rise = |reference: i32| Some((permille(uohm - reference, reference)?, reference));
        let (rise, reference) =
            [baseline, median].into_iter().flatten().filter_map(rise).max().ok_or(TOO_FEW_BLOCKS)?;
        let high = self.grade(id, Kind::Resistance, rise, &[Limit::ResistanceWatch, Limit::ResistanceAct]);
        found([high.map(|found| found.of(uohm, reference).based_on(Basis::Baseline, baseline == Some(reference)))])
    }
}
