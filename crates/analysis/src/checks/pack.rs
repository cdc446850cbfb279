//! What a lithium pack's values show, but for its cells.

use cellwire_model::{DeviceId, PackValues, Timed, clamped, has_date, permille};
use cellwire_terms::Term;
use cellwire_words::findings::{NO_DATE, NO_DESIGN_CAPACITY, NOT_SENT};

use super::judge::{Judge, found};
use crate::findings::{Basis, Check, Outcome};
use crate::memory::Source;
use crate::{Kind, Limit, Subject};

pub(super) const CAPACITY: &[Limit] = &[Limit::CapacityWatch, Limit::CapacityAct];

impl Judge<'_> {
    pub(super) fn pack_values(&mut self, id: DeviceId) {
        let values = self.state.site().packs.get(&id).and_then(|pack| pack.values.as_ref());
        let Some((Timed { value: values, .. }, memory)) = values.zip(self.state.memory.packs.get(&id)) else { return };
        match memory.poll() {
            Some(poll) => self.cells(id, values, memory, poll),
            None => self.rule(id, Check::Cells, memory.cells, Err(NOT_SENT)),
        }
        let is_jump = memory.coldest.source.is_jump || memory.hottest.source.is_jump;
        self.rule(id, Check::Temperature, Source { is_jump, ..memory.cells }, self.probes(id, &values.temperatures));
        self.rule(id, Check::Capacity, memory.health.source, self.capacity(id, values));
    }

    fn capacity(&self, id: DeviceId, values: &PackValues) -> Outcome {
        let description = &self.state.rules().description;
        let lacks_design = values.design_mah.unwrap_or(0) == 0 && !values.is_bank && !description.nameplates.is_empty();
        let full = values
            .full_mah
            .map(clamped)
            .filter(|mah| lacks_design && *mah > 0 && values.assumption(Term::Capacity).is_none());
        if let Some((full, rated)) =
            full.and_then(|full| Some((full, description.nameplate(self.state.site(), id).rated_mah?)))
        {
            let low = permille(full, rated).and_then(|health| self.grade(id, Kind::Capacity, health, CAPACITY));
            // Its own stated health may still be the worse.
            if low.is_some() || values.soh_permille().unwrap_or(0) == 0 {
                return found([low.map(|found| found.of(full, rated).based_on(Basis::Nameplate, true))]);
            }
        }
        let health = values.soh_permille().filter(|health| *health > 0).ok_or(NO_DESIGN_CAPACITY)?;
        let [full, design] = [values.full_mah, values.design_mah].map(|mah| mah.map_or(0, clamped));
        let low = self.grade(id, Kind::Capacity, clamped(health), CAPACITY);
        found([low.map(|found| found.of(full, design).based_on(Basis::StatedHealth, full == 0 || design == 0))])
    }

    pub(super) fn pack_clock(&mut self, id: DeviceId, source: Source) {
        let Some(Timed { value: clock, at }) = self.state.site().packs.get(&id).and_then(|pack| pack.clock.as_ref())
        else {
            return;
        };
        let outcome = at.filter(|at| has_date(*at)).ok_or(NO_DATE).and_then(|at| {
            let ahead = clamped(clock.seconds - self.state.rules().zone.local(at) / 1000);
            found([self.grade(id, Kind::Clock, ahead.abs(), &[Limit::ClockWatch]).map(|found| found.of(ahead, 0))])
        });
        self.rule_on(Subject::Device(id), Check::Clock, source, at.unwrap_or(0), outcome);
    }
}
