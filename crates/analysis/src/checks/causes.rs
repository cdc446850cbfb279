//! Why a cell is odd: the first cause whose evidence is there.

use cellwire_model::{DeviceId, permille};

use super::judge::Judge;
use crate::condition::knees_mv;
use crate::findings::{Diagnosis, Observation};
use crate::memory::{PackMemory, Poll, stands_out};
use crate::{Cause, Kind, Level, Limit};

/// A resistive cell's step must be this much larger than the median's, not only so many times.
const LEAST_EXTRA_STEP_MV: i64 = 10;
const LEAST_FOLLOWING_MV: i32 = 15;
/// A cell this near the median at an end is level.
const LEVEL_MV: i32 = 25;
/// The plateau ends so far under the upper knee. A cell that is behind is still there when the others are full.
const PLATEAU_END_MV: i32 = 45;
/// Only with the median this far over the plateau does a level cell prove to be full too.
const WELL_UP_MV: i32 = 55;
/// A cell that has sunk this far at rest is failing.
const SUNK_ACT_MV: i32 = 40;

impl Judge<'_> {
    /// The cause of a cell that is off now.
    pub(super) fn diagnose(&self, id: DeviceId, memory: &PackMemory, poll: &Poll, cell: usize) -> Option<Diagnosis> {
        if poll.miswired.contains(&cell) {
            let off = poll.off_mv.get(cell)?;
            let is_open = matches!(poll.median_mv + off, 0 | 65_535);
            return Some(if is_open { Diagnosis::OpenWire } else { Diagnosis::LooseWire { mv: off.abs() } });
        }
        let undecided =
            Diagnosis::Undecided { saw_empty: memory.ends.empty.is_some(), saw_full: memory.ends.full.is_some() };
        self.history(id, memory, cell).and_then(|found| found.diagnosis).or(Some(undecided))
    }

    /// What the visit so far has shown of a cell, wherever it stands now.
    pub(super) fn history(&self, id: DeviceId, memory: &PackMemory, cell: usize) -> Option<Observation> {
        if memory.were_miswired.contains(&cell) {
            return None;
        }
        // A cell that leaks is also low at the ends, so the leak is looked for first.
        let found = self.joint(id, memory, cell).or_else(|| self.self_discharge(id, memory, cell));
        found.or_else(|| self.by_its_ends(id, memory, cell))
    }

    fn joint(&self, id: DeviceId, memory: &PackMemory, cell: usize) -> Option<Observation> {
        if memory.steps.median_uohm.is_none() {
            return follows_the_current(memory, cell).filter(|_| !self.is_a_long_link(id, cell));
        }
        let [uohm, median_uohm] = self.high_resistance(memory, cell).filter(|_| !self.is_a_long_link(id, cell))?;
        let rise = permille(uohm - median_uohm, median_uohm)?;
        let found = self.grade(id, Kind::CellResistance, rise, &[Limit::JointWatch, Limit::JointAct])?;
        Some(Observation { diagnosis: Some(Diagnosis::Joint { uohm, median_uohm }), ..found })
    }

    /// The cell's and the median's.
    fn high_resistance(&self, memory: &PackMemory, cell: usize) -> Option<[i32; 2]> {
        let (median, uohm) = (memory.steps.median_uohm?, *memory.steps.cells_uohm.get(cell)?);
        let extra = i64::from(uohm) - i64::from(median);
        let is_high = extra * 1000 > i64::from(median) * i64::from(self.limit(Limit::JointWatch));
        (is_high && extra * i64::from(memory.steps.step_ma) >= LEAST_EXTRA_STEP_MV * 1_000_000)
            .then_some([uohm, median])
    }

    /// The same cell high in every pack of a bank is how they are built.
    pub(super) fn is_a_long_link(&self, id: DeviceId, cell: usize) -> bool {
        let is_raised = |memory: &PackMemory| match memory.steps.median_uohm.zip(memory.steps.cells_uohm.get(cell)) {
            Some((median, uohm)) => Some(i64::from(*uohm) * 2 > i64::from(median) * 3),
            None => follows_the_current(memory, cell).map(|_| true),
        };
        let bank = self.state.memory.packs.iter().filter(|(other, _)| other.line == id.line);
        let told = || bank.clone().filter_map(|(_, memory)| is_raised(memory));
        told().count() > 1 && told().all(|is_raised| is_raised)
    }

    fn by_its_ends(&self, id: DeviceId, memory: &PackMemory, cell: usize) -> Option<Observation> {
        let (empty, least) = (memory.ends.empty.as_ref()?, self.limit(Limit::EndWatch));
        let (empty_mv, lag) = (*empty.off_mv.get(cell)?, memory.lags.permille.get(cell).copied().flatten());
        let sized = match lag {
            // Counted, it is as level as sound cells are, whatever the voltages make of it.
            Some(lag) => Some(self.grade(id, Kind::OddCell, lag.abs(), &[Limit::LagWatch, Limit::LagAct])?),
            None => None,
        };
        let is_low = lag.map_or(empty_mv < -LEVEL_MV, |lag| lag > 0);
        let is_high = lag.map_or(empty_mv > LEVEL_MV / 2, |lag| lag < 0);
        let is_alone = |off_mv: &[i32], off: i32| off.abs() * 2 > least && stands_out(off_mv, cell);
        let full = memory.ends.full.as_ref().and_then(|full| Some((full, *full.off_mv.get(cell)?)));
        let named = full.and_then(|(full, full_mv)| {
            let is_odd_at_empty = sized.is_some() || is_alone(&empty.off_mv, empty_mv);
            let is_odd_at_full = is_alone(&full.off_mv, full_mv);
            let rise = full.median_mv - knees_mv(self.state.chemistry(id))[1] + PLATEAU_END_MV;
            // A cell that was counted to be far behind would not have left the plateau at all.
            let [level, low] =
                if sized.is_some() { [rise / 3, (rise / 2).max(LEVEL_MV * 2 / 3)] } else { [LEVEL_MV; 2] };
            let is_full_too = full_mv > LEVEL_MV || rise > WELL_UP_MV && full_mv > -level;
            let cause = match (is_low, is_high) {
                (true, _) if is_odd_at_empty && is_full_too => Cause::LowCapacity,
                (true, _) if (is_odd_at_empty || is_odd_at_full) && full_mv < -low => Cause::Behind,
                (_, true) if (is_odd_at_empty || is_odd_at_full) && full_mv > LEVEL_MV => Cause::Ahead,
                _ => return None,
            };
            Some(Diagnosis::Ends { cause, empty_mv, full_mv, lag_permille: lag })
        });
        let undecided = Diagnosis::Undecided { saw_empty: true, saw_full: full.is_some() };
        let diagnosis = named.or((sized.is_some() && is_low).then_some(undecided))?;
        let watch = self.grade(id, Kind::OddCell, lag.map_or(0, i32::abs), &[Limit::LagWatch]);
        // Balancing mends a cell that is only out of step, and may yet mend one that is undecided.
        let graded = if diagnosis.cause() == Cause::LowCapacity { sized } else { watch };
        let found = graded.unwrap_or(Observation::plain(Kind::OddCell, Level::Watch));
        Some(Observation { diagnosis: Some(diagnosis), ..found.of(if is_low { -1 } else { 1 }, 0) })
    }

    fn self_discharge(&self, id: DeviceId, memory: &PackMemory, cell: usize) -> Option<Observation> {
        let sinks = memory.rest.sunk.iter().find(|sunk| sunk.cell == cell).map(|sunk| {
            (
                if sunk.mv >= SUNK_ACT_MV { Level::Act } else { Level::Watch },
                Diagnosis::Sinks { mv: sunk.mv, ms: sunk.ms },
            )
        });
        let again = || {
            let is_low_at_full = memory.ends.full.as_ref().is_some_and(|full| {
                let is_low = full.off_mv.get(cell).is_some_and(|off| off * 2 < -self.limit(Limit::EndWatch));
                is_low && stands_out(&full.off_mv, cell)
            });
            let ends = self.by_its_ends(id, memory, cell).and_then(|found| found.diagnosis);
            let is_behind = is_low_at_full || ends.is_some_and(|ends| ends.cause() == Cause::Behind);
            is_behind.then_some((Level::Act, Diagnosis::BehindAgain))
        };
        let (level, diagnosis) = sinks.or_else(|| memory.were_behind.contains(&cell).then(again).flatten())?;
        Some(Observation { diagnosis: Some(diagnosis), ..Observation::plain(Kind::OddCell, level).of(-1, 0) })
    }
}

/// Where the load never stepped cleanly: high on charge, low on discharge in proportion, and level at rest.
fn follows_the_current(memory: &PackMemory, cell: usize) -> Option<Observation> {
    let (charging, discharging) = (memory.ends.charging.as_ref()?, memory.ends.discharging.as_ref()?);
    let (up, down) = (*charging.off_mv.get(cell)?, -*discharging.off_mv.get(cell)?);
    let slopes = [i64::from(up) * -i64::from(discharging.ma), i64::from(down) * i64::from(charging.ma)];
    let at_rest = memory.ends.resting.as_ref().and_then(|rest| rest.off_mv.get(cell)).map_or(0, |off| off.abs());
    let follows = up.min(down) >= LEAST_FOLLOWING_MV
        && slopes[0].max(slopes[1]) <= 2 * slopes[0].min(slopes[1])
        && at_rest * 3 <= up.max(down)
        && stands_out(&charging.off_mv, cell)
        && stands_out(&discharging.off_mv, cell);
    let diagnosis = Some(Diagnosis::FollowsCurrent { charging_mv: up, discharging_mv: -down });
    follows.then(|| Observation { diagnosis, ..Observation::plain(Kind::CellResistance, Level::Watch) })
}
