//! A pack's cells against their limits and against each other, by the state that the pack is in.

use cellwire_model::{DeviceId, PackValues, clamped, extremes};
use cellwire_terms::Term;
use cellwire_words::causes::SCATTER_NEAR_EMPTY;

use super::judge::{Judge, found};
use super::modules::Leads;
use crate::condition::knees_mv;
use crate::findings::{Basis, Check, Diagnosis, Observation, Outcome};
use crate::limits::CellLimits;
use crate::memory::{PackMemory, Poll, stands_out};
use crate::{Charge, Flow, Kind, Level, Limit};

/// So far under the lower knee, about a tenth of the charge is left.
const NEARLY_EMPTY_MV: i32 = 50;
/// And so far under it, no stated charge over [`DRIFTED_PERMILLE`] can be right.
const DRIFTED_MV: i32 = 100;
const DRIFTED_PERMILLE: u32 = 300;
/// Colder cells differ in resistance, and so in voltage.
const COLDEST_DECI_C: i32 = 50;
/// With the median this near the upper knee, a cell over the knee is only the first to be full.
const NEARLY_FULL_MV: i32 = 45;
/// And with the median this near, it may be.
const WELL_CHARGED_MV: i32 = 70;
const MOST_ODD_CELLS: usize = 3;
/// With the median so near the upper knee at rest, no stated charge under [`TOO_LOW_PERMILLE`] can be right.
const CHARGED_MV: i32 = 40;
const TOO_LOW_PERMILLE: u32 = 250;
const FALLING_MV: u16 = 200;

/// One reading of one pack.
#[derive(Clone, Copy)]
struct Cells<'a> {
    id: DeviceId,
    values: &'a PackValues,
    memory: &'a PackMemory,
    poll: &'a Poll,
    knees_mv: [i32; 2],
}

impl Cells<'_> {
    /// Whether a cell is on its way up the steep top of the curve, with the median at most `under_mv` short of it.
    fn runs_ahead(self, cell: usize, under_mv: i32) -> bool {
        let (poll, top) = (self.poll, self.knees_mv[1]);
        let median_mv = poll.at_rest_mv().max(poll.median_mv - poll.load.ohmic_mv());
        poll.off_mv[cell] > 0 && median_mv + poll.off_mv[cell] > top && median_mv >= top - under_mv
    }
}

/// A broken harness takes a row of inputs with it, and those just before them fall away. No median means anything then.
fn dead_inputs(cells_mv: &[u16]) -> Option<Observation> {
    let first = cells_mv.windows(3).position(|three| three == [0; 3])?;
    let falling =
        cells_mv[..first].windows(2).rev().take_while(|pair| pair[0].saturating_sub(pair[1]) > FALLING_MV).count();
    let found = Observation::plain(Kind::CellLow, Level::Act).named(Term::Cell.nth(first - falling));
    Some(Observation { basis: Basis::DeadInputs, diagnosis: Some(Diagnosis::OpenWire), ..found })
}

impl Judge<'_> {
    pub(super) fn cells(&mut self, id: DeviceId, values: &PackValues, memory: &PackMemory, poll: &Poll) {
        let cells = Cells { id, values, memory, poll, knees_mv: knees_mv(self.state.chemistry(id)) };
        if let Some(dead) = dead_inputs(&values.cells_mv) {
            self.rule(id, Check::Cells, memory.cells, found([Some(dead)]));
            return self.rule(id, Check::Balance, memory.cells, found([]));
        }
        let balance = self.balance(cells);
        self.rule(id, Check::Cells, memory.cells, self.range(cells, balance.as_deref().unwrap_or_default()));
        self.rule(id, Check::Balance, memory.cells, balance);
    }

    /// What holds at any state. `odd` are the cells that are off against the others.
    fn range(
        &self,
        Cells { id, values, poll, knees_mv: [bottom, top], .. }: Cells<'_>,
        odd: &[Observation],
    ) -> Outcome {
        let CellLimits { low: too_low, high: too_high, .. } = CellLimits::of(self.state.chemistry(id));
        let stated = values.cell_range_mv.map(|range| [range.low, range.high].map(|mv| (None, i32::from(mv))));
        let measured = extremes(values.cells_mv.iter().copied().map(i32::from).enumerate());
        let measured = measured.map(|range| range.map(|(cell, mv)| (Some(Term::Cell.nth(cell)), mv)));
        let [low, high] = measured.or(stated).unwrap_or([(None, poll.median_mv); 2]);
        let beyond = |kind, (name, mv), steps: &[Limit]| {
            let found = self.grade(id, kind, mv, steps)?.of(mv, poll.median_mv);
            Some(Observation {
                name,
                diagnosis: odd.iter().find(|odd| odd.name == name).and_then(|odd| odd.diagnosis),
                ..found
            })
        };
        let sum = values.voltage_mv.zip(values.cell_sum_mv()).and_then(|(pack_mv, sum_mv)| {
            let off_mv = clamped(pack_mv.abs_diff(sum_mv));
            // In a stack, the limit holds for each 16 cells.
            let modules = clamped(values.cells_mv.len() as u32 / 16);
            let off = self.grade(id, Kind::CellSum, off_mv, &[Limit::CellSumWatch])?;
            (modules < 2 || off_mv / modules > self.limit(Limit::CellSumWatch))
                .then(|| off.of(clamped(pack_mv), clamped(sum_mv)))
        });
        let (rested, soc) = (poll.at_rest_mv(), values.soc_permille().unwrap_or(0));
        let low_charge =
            |kind| Observation { figure: clamped(soc), ..Observation::plain(kind, Level::Watch).of(rested, 0) };
        let is_held = self.state.level_of_kind(id, &[Kind::NearEmpty]).is_some();
        let is_empty = !poll.is(Flow::Charging) && rested < bottom - NEARLY_EMPTY_MV + if is_held { 10 } else { 0 };
        let has_drifted = poll.is(Flow::AtRest) && rested < bottom - DRIFTED_MV && soc > DRIFTED_PERMILLE;
        let is_charged = poll.is(Flow::AtRest) && rested >= top - CHARGED_MV;
        let states_too_little = is_charged && values.soc_permille().is_some_and(|soc| soc < TOO_LOW_PERMILLE);
        let impossible = values
            .impossible_soc_permille()
            .map(|soc| Observation { figure: clamped(soc), ..low_charge(Kind::SocImpossible) });
        found([
            impossible,
            states_too_little.then(|| low_charge(Kind::SocTooLow)),
            beyond(Kind::CellLow, low, &too_low),
            beyond(Kind::CellHigh, high, &too_high),
            sum,
            is_empty.then(|| low_charge(Kind::NearEmpty)),
            has_drifted.then(|| low_charge(Kind::SocDrift)),
        ])
    }

    fn balance(&self, cells: Cells<'_>) -> Outcome {
        let Cells { id, values, memory, poll, .. } = cells;
        let spread_steps = CellLimits::of(self.state.chemistry(id)).spread;
        let (low, high) = poll.off_mv.iter().fold((0, 0), |(low, high), off| (low.min(*off), high.max(*off)));
        let spread =
            values.cell_range_mv.filter(|_| poll.off_mv.is_empty()).map(|range| range.high.abs_diff(range.low));
        let is_wide =
            self.grade(id, Kind::CellSpread, spread.map_or(high - low, i32::from), &spread_steps[..1]).is_some();
        let mut all = match spread {
            _ if !is_wide => Vec::new(),
            None => {
                let leads = self.leads(id, poll, spread_steps[0]);
                let ahead = self.module_ahead(id, poll, &leads, spread_steps[0]);
                self.odd_cells(cells, &leads).into_iter().chain(ahead).collect()
            }
            Some(_) if poll.state.charge != Charge::Plateau => Vec::new(),
            Some(spread) => self.grade(id, Kind::CellSpread, spread.into(), &spread_steps).into_iter().collect(),
        };
        if memory.has_a_history() {
            let sound_wires = (0..poll.off_mv.len()).filter(|cell| !poll.miswired.contains(cell));
            all.extend(
                sound_wires.filter_map(|cell| Some(self.history(id, memory, cell)?.named(Term::Cell.nth(cell)))),
            );
        }
        let is_full_at_rest = poll.is(Flow::AtRest) && poll.at_rest_mv() >= cells.knees_mv[1] - NEARLY_FULL_MV;
        if all.is_empty() && is_full_at_rest {
            all.extend(self.grade(id, Kind::Imbalance, spread.map_or(high - low, i32::from), &[Limit::ImbalanceWatch]));
        }
        let is_counted = || !memory.lags.permille.is_empty() && memory.lags.permille.iter().all(Option::is_some);
        if all.is_empty() && is_wide && poll.state.charge == Charge::NearEmpty && !is_counted() {
            return Err(SCATTER_NEAR_EMPTY);
        }
        Ok(all)
    }

    /// The furthest first.
    fn odd_cells(&self, cells: Cells<'_>, leads: &Leads) -> Vec<Observation> {
        let Cells { id, memory, poll, .. } = cells;
        let mut off_mv: Vec<i32> = (0..poll.off_mv.len()).map(|cell| self.own_off_mv(cells, leads, cell)).collect();
        let spread = off_mv.iter().max().unwrap_or(&0) - off_mv.iter().min().unwrap_or(&0);
        let (all_off_mv, mut odd) = (off_mv.clone(), Vec::new());
        for place in 0..MOST_ODD_CELLS {
            // Of two that are as far off, the low one matters more.
            let Some(cell) = (0..off_mv.len()).rev().max_by_key(|cell| (off_mv[*cell].abs(), off_mv[*cell] < 0)) else {
                break;
            };
            let off = std::mem::take(&mut off_mv[cell]);
            let figure = if place == 0 { spread } else { off.abs() };
            let Some(found) = self.odd_cell(cells, &all_off_mv, cell, figure).filter(|_| off != 0) else { continue };
            let found = found.of(poll.median_mv + poll.off_mv[cell], poll.median_mv).named(Term::Cell.nth(cell));
            let found = found.based_on(Basis::OwnDistance, found.figure != spread);
            let diagnosis = self.diagnose(id, memory, poll, cell);
            odd.push(Observation { rank: odd.len() as u8, diagnosis, ..found });
        }
        odd
    }

    /// A cell less the median, without what is no fault of its own: a link that is long by design, being the first to be
    /// full, or a module that is ahead.
    fn own_off_mv(&self, cells: Cells<'_>, leads: &Leads, cell: usize) -> i32 {
        let Cells { id, memory, poll, .. } = cells;
        if cells.runs_ahead(cell, NEARLY_FULL_MV) && !poll.miswired.contains(&cell) {
            return 0;
        }
        let extra = memory.steps.extra_mv(cell, poll.load);
        poll.off_mv[cell]
            - leads.of_cell(cell)
            - if extra.abs() >= 10 && self.is_a_long_link(id, cell) { extra } else { 0 }
    }

    /// `spread` is the pack's for the furthest cell, and its own distance for the others.
    fn odd_cell(&self, cells: Cells<'_>, off_mv: &[i32], cell: usize, spread: i32) -> Option<Observation> {
        let Cells { id, values, memory, poll, knees_mv: [bottom, _] } = cells;
        let (off, steps) = (off_mv[cell], CellLimits::of(self.state.chemistry(id)).spread);
        let grade = |figure, steps: &[Limit]| self.grade(id, Kind::CellSpread, figure, steps);
        if poll.miswired.contains(&cell) {
            return grade(spread, &steps);
        }
        let is_counted_level = memory
            .lags
            .permille
            .get(cell)
            .copied()
            .flatten()
            .is_some_and(|lag| lag.abs() <= self.limit(Limit::LagWatch));
        let alone = || grade(-off, &[Limit::EndWatch]).filter(|_| !is_counted_level && stands_out(off_mv, cell));
        match poll.state.charge {
            Charge::NearEmpty => {
                let least_median =
                    bottom - NEARLY_EMPTY_MV + if poll.is(Flow::Charging) { NEARLY_EMPTY_MV / 2 } else { 0 };
                let may_have_sunk = !poll.is(Flow::Discharging) && poll.at_rest_mv() > least_median;
                grade(-off, &[Limit::SunkAct]).filter(|_| may_have_sunk).or_else(alone)
            }
            // A cell still under the plateau while the others are full holds next to nothing.
            Charge::NearFull if poll.at_rest_mv() + off < bottom => grade(-off, &steps),
            Charge::NearFull => alone(),
            Charge::Plateau => {
                let is_running = cells.runs_ahead(cell, WELL_CHARGED_MV);
                let is_at_a_knee = is_running || off < 0 && poll.median_mv < bottom;
                let is_cold = values
                    .temperatures
                    .iter()
                    .filter(|probe| probe.is_on_a_cell())
                    .all(|probe| probe.deci_c <= COLDEST_DECI_C);
                let is_cold =
                    is_cold && values.temperatures.iter().any(|probe| probe.is_on_a_cell()) && !poll.is(Flow::AtRest);
                let is_blurred = is_running || is_cold || is_at_a_knee && !stands_out(off_mv, cell);
                // Sound cells differ by a quarter in resistance, which shows from a fifth of the capacity an hour.
                let allowance = if poll.load.rate().abs() > 200 { poll.load.ohmic_mv().abs() / 2 } else { 0 };
                let found = grade(spread - allowance, &steps[..if is_blurred { 1 } else { 2 }]);
                let found = found.filter(|_| !(is_at_a_knee && is_counted_level));
                found.map(|found| Observation { figure: spread, ..found })
            }
        }
    }
}
