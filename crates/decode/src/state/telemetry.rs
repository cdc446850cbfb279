//! Fills the model of a pack from Tian Power's frames, a console, a Modbus map or JK's frames.

use cellwire_codec::{Protocol, Status, Telemetry, Term};
use cellwire_words::frames;

use super::{PackStatus, PackValues, Probe};
use crate::Millis;

/// A console's `pwr` row and its `bat` table make one reading if they are no further apart.
const HALVES_APART_MS: u64 = 60_000;

impl PackValues {
    pub(crate) fn of_telemetry(protocol: Protocol, pack: &Telemetry) -> Self {
        let may_be_totals = matches!(protocol, Protocol::Modbus(map) if map.may_be_totals());
        let permille = |centi_pct: u16| centi_pct.saturating_add(5) / 10;
        let assumptions = [
            pack.is_current_assumed.then_some((Term::Current, frames::ASSUMED_10_MA_BY_MAP)),
            may_be_totals.then_some((Term::Capacity, frames::MAYBE_TOTALS)),
        ];
        let probes = pack.temperatures.iter().chain(&pack.more_temperatures);
        Self {
            cells_mv: pack.cells_mv.clone(),
            cell_range_mv: pack.cell_range_mv,
            temperatures: probes.map(|&(name, deci_c)| Probe { name, deci_c }).collect(),
            current_ma: pack.current_ma,
            voltage_mv: pack.voltage_mv,
            remaining_mah: pack.remaining_mah,
            full_mah: pack.full_mah,
            design_mah: pack.design_mah,
            cycles: pack.cycles,
            stated_soc_permille: pack.soc_centi_pct.map(permille),
            stated_soh_permille: pack.soh_centi_pct.map(permille),
            assumptions: assumptions.into_iter().flatten().filter(|_| pack.has_values()).collect(),
            is_bank: may_be_totals && pack.cells_mv.is_empty(),
            ..Self::default()
        }
    }
}

impl PackStatus {
    pub(crate) fn of_telemetry(status: &Status) -> Self {
        Self {
            conditions: status.conditions.clone(),
            charge_mosfet: status.charge_mosfet,
            discharge_mosfet: status.discharge_mosfet,
            balancing: status.balancing.clone(),
            is_complete: status.is_complete,
            ..Self::default()
        }
    }
}

/// What a pack told in earlier frames, and its next values are completed with.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Earlier {
    /// Its texts, design capacity, cycles and health, where those come apart from its values.
    pub details: Telemetry,
    /// A console's last `pwr` row, and its last `bat` table.
    halves: [Option<(Telemetry, Option<Millis>)>; 2],
    is_row_waiting: bool,
}

impl Earlier {
    pub fn note_details(&mut self, told: &Telemetry) {
        let details = &mut self.details;
        details.texts.retain(|(term, _)| told.text(*term).is_none());
        details.texts.extend(told.texts.iter().cloned());
        if !told.has_values() {
            details.design_mah = told.design_mah.or(details.design_mah);
            details.cycles = told.cycles.or(details.cycles);
            details.soh_centi_pct = told.soh_centi_pct.or(details.soh_centi_pct);
        }
    }

    /// Joins a `pwr` row and a `bat` table, and says whether that makes a new reading.
    pub fn join(&mut self, half: Telemetry, at: Option<Millis>) -> (Telemetry, bool) {
        let is_table = !half.cells_mv.is_empty();
        self.halves[usize::from(is_table)] = Some((half, at));
        let is_recent =
            |then: Option<Millis>| at.zip(then).is_none_or(|(at, then)| at.abs_diff(then) <= HALVES_APART_MS);
        let [row, table] = self.halves.each_ref().map(|half| half.as_ref().filter(|(_, then)| is_recent(*then)));
        let mut pack = row.map(|(row, _)| row.clone()).unwrap_or_default();
        if let Some((table, _)) = table {
            pack.cells_mv.clone_from(&table.cells_mv);
            if pack.check().is_err() {
                pack.cells_mv.clear();
            } else {
                pack.cell_range_mv = None;
                pack.more_temperatures.retain(|(name, _)| name.term != Term::CellTemperature);
                pack.temperatures.splice(..0, table.temperatures.iter().copied());
                pack.current_ma = table.current_ma.filter(|_| is_table).or(pack.current_ma);
                let (status, cells) = (pack.status.get_or_insert_default(), table.status.clone().unwrap_or_default());
                status.conditions.extend(cells.conditions);
                status.balancing = cells.balancing;
            }
        }
        // A row waits for its table, so that one poll counts once, unless tables have stopped coming.
        let was_waiting = std::mem::replace(&mut self.is_row_waiting, !is_table);
        let is_new = is_table || was_waiting || pack.cells_mv.is_empty();
        (pack, is_new)
    }
}
