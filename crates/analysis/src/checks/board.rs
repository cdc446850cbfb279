//! What the power board's gauge shows. Its ADC channels have no known scale, so they are not judged.

use cellwire_model::{DeviceId, Gauge, GaugeStatus, Timed, clamped, rounded};
use cellwire_terms::Term;

use super::judge::{Judge, found};
use super::pack::CAPACITY;
use super::temperature::{COLD, HOT};
use crate::findings::{Basis, Check, Observation};
use crate::{Kind, Level, Limit};

fn alarms(status: &GaugeStatus) -> Vec<Observation> {
    // Every charge ends with the gauge asking for it to stop.
    let is_full = status.states.contains(&Term::FullyCharged);
    let alarms = status.alarms.iter().copied().filter(|alarm| !(is_full && *alarm == Term::TerminateCharge));
    let level =
        |alarm| if matches!(alarm, Term::Overcharged | Term::OverTemperature) { Level::Act } else { Level::Watch };
    alarms.map(|alarm| Observation::plain(Kind::Reported, level(alarm)).named(alarm.name())).collect()
}

impl Judge<'_> {
    pub(super) fn board(&mut self, id: DeviceId) {
        let state = self.state;
        let Some((board, memory)) = state.site().boards.get(&id).zip(state.memory.line(id.line)) else { return };
        let trails = &memory.board;
        let is_fresh = |at| state.is_fresh(id, &board.contact, at, false);
        if let Some(Timed { value, .. }) = board.voltage_mv.filter(|last| is_fresh(last.at)) {
            let failed = value.is_none().then(|| Observation::plain(Kind::GaugeFailed, Level::Watch));
            self.rule(id, Check::Gauge, trails.voltage.source, found([failed]));
        }
        if let Some(Timed { value: Some(centi_c), .. }) = board.temp_centi_c.filter(|last| is_fresh(last.at)) {
            let deci_c = rounded(centi_c.into(), 10);
            let outcome = found([self.grade(id, Kind::Hot, deci_c, HOT), self.grade(id, Kind::Cold, deci_c, COLD)]);
            self.rule(id, Check::Temperature, trails.temperature.source, outcome);
        }
        if let Some(Timed { value: Some(soc), .. }) = board.soc_permille.filter(|last| is_fresh(last.at)) {
            let low =
                self.grade(id, Kind::BoardCharge, clamped(soc), &[Limit::BoardChargeWatch, Limit::BoardChargeAct]);
            self.rule(id, Check::Charge, trails.charge.source, found([low]));
        }
        let Some(Timed { value: gauge, .. }) = board.gauge.as_ref().filter(|last| is_fresh(last.at)) else { return };
        if let Some(status) = &gauge.status {
            self.rule(id, Check::Alarms, trails.status.source, Ok(alarms(status)));
        }
        if let (Some(health @ 1..), &Gauge { full: Some(full), design: Some(design), .. }) =
            (gauge.soh_permille(), gauge)
        {
            let low = self.grade(id, Kind::Capacity, clamped(health), CAPACITY);
            let low =
                low.map(|found| found.of(full.into(), design.into()).based_on(Basis::Energy, gauge.counts_energy()));
            self.rule(id, Check::Capacity, trails.health.source, found([low]));
        }
    }
}
