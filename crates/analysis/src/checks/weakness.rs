//! Weak cells that stand level now: those that this visit has shown, and those that an earlier one has.

use cellwire_model::{DeviceId, FormatVersion};
use cellwire_terms::Term;

use super::judge::Judge;
use crate::condition::knees_mv;
use crate::findings::{Check, Diagnosis, Observation};
use crate::limits::CellLimits;
use crate::memory::{PackMemory, Stress};
use crate::{Assessment, Cause, Kind, Level, Limit, Subject, WeakCell};

/// Further under the lower knee, a few Ah make a deep dip.
const STEEP_MV: i32 = 20;

impl Judge<'_> {
    pub(super) fn weak_cells(&mut self, id: DeviceId, memory: &PackMemory) {
        let mut all: Vec<Observation> =
            (0..memory.weakness.0.len()).filter_map(|cell| self.hidden(id, memory, cell)).collect();
        for earlier in self.state.rules().past.units.get(&id).into_iter().flat_map(|past| &past.weak_cells) {
            let Some(found) = self.carried(id, memory, earlier) else { continue };
            match all.iter_mut().find(|today| today.name == found.name) {
                Some(today) if today.level < found.level => *today = found,
                Some(_) => {}
                None => all.push(found),
            }
        }
        // It rests on no one reading, so what is cleared leaves the past to the checks that saw it.
        self.rule_on(Subject::Device(id), Check::Weakness, memory.cells.believed(), 0, Ok(all));
    }

    fn hidden(&self, id: DeviceId, memory: &PackMemory, cell: usize) -> Option<Observation> {
        let past = memory.weakness.0[cell];
        let dip = past.dip.filter(|_| !memory.were_miswired.contains(&cell) && !self.is_a_long_link(id, cell))?;
        let cause = self.history(id, memory, cell).and_then(|found| found.diagnosis).map(Diagnosis::cause);
        let lag = memory.lags.permille.get(cell).copied().flatten();
        // A count of its charge, or of its resistance, says more than two voltages.
        if cause.is_some_and(|it| it != Cause::Undecided) || lag.is_some_and(|lag| lag <= self.limit(Limit::LagWatch)) {
            return None;
        }
        let chemistry = self.state.chemistry(id);
        let is_far = dip.low_mv > self.limit(CellLimits::of(chemistry).spread[1]);
        let (is_act, diagnosis) = match past.lead_mv {
            Some(full_mv) => (
                is_far && dip.stress.at_rest_mv >= knees_mv(chemistry)[0] - STEEP_MV,
                Diagnosis::FirstFullAndEmpty { full_mv, empty_mv: -dip.low_mv },
            ),
            None if is_far
                && dip.is_confirmed
                && !self.is_act_now(id, memory, cell)
                && self.state.tracker.was_far_low(Subject::Device(id), cell as u16 + 1) =>
            {
                (
                    true,
                    Diagnosis::Undecided {
                        saw_empty: memory.ends.empty.is_some(),
                        saw_full: memory.ends.full.is_some(),
                    },
                )
            }
            None => return None,
        };
        let found = Observation::plain(Kind::WeakCell, if is_act { Level::Act } else { Level::Watch });
        Some(Observation {
            figure: dip.low_mv,
            diagnosis: Some(diagnosis),
            seen: dip.seen,
            ..found.named(Term::Cell.nth(cell))
        })
    }

    /// Whether the cell is still that low, and its own finding says so.
    fn is_act_now(&self, id: DeviceId, memory: &PackMemory, cell: usize) -> bool {
        let limit = self.limit(CellLimits::of(self.state.chemistry(id)).spread[1]);
        memory.poll().and_then(|poll| poll.off_mv.get(cell)).is_some_and(|off| -off > limit)
            && self.state.level_of_kind(id, &[Kind::CellSpread]) == Some(Level::Act)
    }

    fn carried(&self, id: DeviceId, memory: &PackMemory, earlier: &WeakCell) -> Option<Observation> {
        let cell = usize::from(earlier.cell.checked_sub(1)?);
        let level_under = memory.weakness.0.get(cell).and_then(|past| past.level_under);
        let is_cleared = match earlier.cause {
            Cause::Resistance => memory.steps.median_uohm.is_some(),
            _ => level_under.is_some_and(|stress| stress.repeats(earlier.stress, earlier.low_mv)),
        };
        let installed = self.state.rules().description.nameplate(self.state.site(), id).installed_at();
        (!is_cleared && (installed.is_none() || earlier.seen >= installed)).then(|| Observation {
            figure: earlier.low_mv,
            diagnosis: Some(Diagnosis::Earlier(earlier.cause)),
            seen: earlier.seen,
            is_carried: true,
            ..Observation::plain(Kind::WeakCell, earlier.level).named(Term::Cell.nth(cell))
        })
    }
}

impl Assessment {
    /// `found` as the next visit must know it, if it is a cell's lasting fault. Balancing mends the others.
    pub(crate) fn weak_cell(&self, id: DeviceId, found: &Observation) -> Option<WeakCell> {
        let (cell, cause, memory) = (found.cell()?, found.diagnosis?.cause(), self.memory.packs.get(&id)?);
        if found.is_carried {
            return self
                .rules
                .past
                .units
                .get(&id)?
                .weak_cells
                .iter()
                .find(|it| it.cell == cell)
                .map(|it| WeakCell { device: id.device, ..*it });
        }
        let is_lasting = found.kind == Kind::WeakCell
            || matches!(cause, Cause::LowCapacity | Cause::SelfDischarge | Cause::Resistance);
        let index = usize::from(cell.checked_sub(1).filter(|_| is_lasting)?);
        let dip = memory.weakness.0.get(index)?.dip.map(|dip| (dip.low_mv, dip.stress));
        let at_empty = || {
            let empty = memory.ends.empty.as_ref()?;
            Some((-empty.off_mv.get(index)?, Stress { at_rest_mv: empty.median_mv, rate: 0 }))
        };
        let now = || memory.poll().map(|poll| (found.figure, Stress::of(poll)));
        let (low_mv, stress) = dip.or_else(at_empty).or_else(now)?;
        let seen = found.seen.or(self.date());
        Some(WeakCell {
            version: FormatVersion,
            device: id.device,
            cell,
            level: found.level,
            cause,
            low_mv,
            stress,
            seen,
        })
    }
}
