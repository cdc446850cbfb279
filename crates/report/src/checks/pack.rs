//! What a lithium pack's own replies show.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Analog, Dialect, Severity, code};
use cellwire_site::{DeviceId, Pack, Timed};
use cellwire_words::findings::{NO_DATE, NO_DESIGN_CAPACITY, NOT_SENT, UNKNOWN_LAYOUT};

use super::{Judge, found};
use crate::figure::{clamped, extremes, median};
use crate::findings::{Check, Observation, Outcome};
use crate::{Kind, Level, Limit, Subject, time};

pub(super) const HOT: &[Limit] = &[Limit::CellHotWatch, Limit::CellHotAct];
pub(super) const COLD: &[Limit] = &[Limit::CellColdWatch];
pub(super) const CAPACITY: &[Limit] = &[Limit::CapacityWatch, Limit::CapacityAct];

pub(super) fn median_cell(cells_mv: &[u16]) -> i32 {
    median(&mut cells_mv.iter().copied().map(i32::from).collect::<Vec<_>>()).unwrap_or(0)
}

impl Judge<'_> {
    pub(super) fn pack_values(&mut self, id: DeviceId, pack: &Pack, Timed { value: analog, at }: &Timed<Analog>) {
        self.rule(id, Check::Cells, *at, self.cells(id, analog));
        self.rule(id, Check::Temperature, *at, self.temperatures(id, pack.dialect, analog));
        self.rule(id, Check::Capacity, *at, self.capacity(id, analog));
        if pack.alarms.is_none() && !pack.dialect.command(code::ALARMS).is_some_and(|known| known.has_layout()) {
            self.rule(id, Check::Alarms, *at, Err(UNKNOWN_LAYOUT));
        }
    }

    fn cells(&self, id: DeviceId, analog: &Analog) -> Outcome {
        let [low, high] = extremes(analog.cells_mv.iter().copied().map(i32::from).enumerate()).ok_or(NOT_SENT)?;
        let [too_low, too_high, spread] = self.state.chemistry(id).limits();
        let middle = || median_cell(&analog.cells_mv);
        let about = |found: Observation, (index, mv): (usize, i32)| found.of(mv, middle()).named(Term::Cell.nth(index));
        let odd_one = || if middle() - low.1 >= high.1 - middle() { low } else { high };
        let (pack_mv, sum_mv) = (clamped(analog.voltage_mv), clamped(analog.cell_sum_mv()));
        let off_the_sum = self.grade(id, Kind::CellSum, (pack_mv - sum_mv).abs(), &[Limit::CellSumWatch]);
        found([
            self.grade(id, Kind::CellLow, low.1, &too_low).map(|found| about(found, low)),
            self.grade(id, Kind::CellHigh, high.1, &too_high).map(|found| about(found, high)),
            self.grade(id, Kind::CellSpread, high.1 - low.1, &spread).map(|found| about(found, odd_one())),
            off_the_sum.map(|found| found.of(pack_mv, sum_mv)),
        ])
    }

    /// The MOSFETs and the board run hotter than the cells, and the pack has alarms of its own for them.
    fn temperatures(&self, id: DeviceId, dialect: Dialect, analog: &Analog) -> Outcome {
        let name = |index| dialect.temperature_name(index, analog.temps_deci_c.len());
        let of_a_cell =
            |(index, _): &(usize, i32)| matches!(name(*index).term, Term::CellTemperature | Term::Temperature);
        let [low, high] =
            extremes(analog.temps_deci_c.iter().copied().enumerate().filter(of_a_cell)).ok_or(NOT_SENT)?;
        found([
            self.grade(id, Kind::Hot, high.1, HOT).map(|found| found.named(name(high.0))),
            self.grade(id, Kind::Cold, low.1, COLD).map(|found| found.named(name(low.0))),
        ])
    }

    fn capacity(&self, id: DeviceId, analog: &Analog) -> Outcome {
        let health = analog.soh_permille().filter(|health| *health > 0).ok_or(NO_DESIGN_CAPACITY)?;
        let (full, design) = (clamped(analog.full_mah), analog.design_mah.map_or(0, clamped));
        let low = self.grade(id, Kind::Capacity, clamped(health), CAPACITY);
        found([low.map(|found| Observation { other_reference: design == 0, ..found.of(full, design) })])
    }

    pub(super) fn pack_alarms(&mut self, id: DeviceId, pack: &Pack) {
        let Some(alarms) = &pack.alarms else { return };
        let raised = pack.conditions().filter(|condition| condition.severity > Severity::State).map(|condition| {
            let level = if condition.severity == Severity::Alarm { Level::Watch } else { Level::Act };
            Observation::plain(Kind::Reported, level).named(condition.name)
        });
        let raised: Vec<_> = raised.collect();
        let is_unread = raised.is_empty() && alarms.value.status.is_empty();
        // No limit or reference has a say in an alarm, so none is ever taken back: each reply is a reading apart.
        let (subject, reading) = (Subject::Device(id), Some(self.state.frames as i64));
        self.rule_on(
            subject,
            Check::Alarms,
            alarms.at,
            reading,
            if is_unread { Err(UNKNOWN_LAYOUT) } else { Ok(raised) },
        );
    }

    pub(super) fn pack_clock(&mut self, id: DeviceId, pack: &Pack) {
        let Some(Timed { value: clock, at }) = pack.clock else { return };
        let outcome = at.filter(|at| time::has_date(*at)).ok_or(NO_DATE).and_then(|at| {
            let ahead = clamped(clock.seconds() - self.state.rules().zone.local(at) / 1000);
            found([self.grade(id, Kind::Clock, ahead.abs(), &[Limit::ClockWatch]).map(|found| found.of(ahead, 0))])
        });
        self.rule(id, Check::Clock, at, outcome);
    }
}
