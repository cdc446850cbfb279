//! The records of YD/T 1363 in the one model of a pack, with what had to be assumed to read them.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Alarms, Analog, Condition, Dialect, Severity, StatusBits, Summary};
use cellwire_words::{Text, frames};

use super::{PackStatus, PackValues, Probe};
use crate::Basis;

/// A master fills what it does not measure with 0 or FFFF.
const SENT_CELL_MV: std::ops::RangeInclusive<u16> = 1..=0xFFFE;
const SENT_DECI_C: std::ops::RangeInclusive<i32> = -2000..=3000;

/// The unit that was assumed for a record's capacities, where its frame cannot prove one.
pub fn capacity_assumption(dialect: Dialect, analog: &Analog) -> Option<Text> {
    match (dialect, analog.user_count) {
        (Dialect::PacePylon, 2) => Some(frames::ASSUMED_10_MAH),
        (_, 2) if dialect.header() == Dialect::Pylontech.header() => Some(frames::ASSUMED_MAH),
        _ => None,
    }
}

/// The same for its current. A unit that the user has set is no assumption.
pub(crate) fn current_assumption(dialect: Dialect, basis: Basis, analog: &Analog) -> Option<Text> {
    match dialect {
        Dialect::PylonMilliamps if basis != Basis::Chosen => Some(frames::ASSUMED_MA),
        _ if dialect.is_only_chosen() => None,
        _ if analog.is_imitation && analog.cells_mv.len() == 16 => Some(frames::ASSUMED_MA),
        _ if analog.is_imitation => Some(frames::ASSUMED_100_MA),
        _ => dialect.is_current_assumed().then_some(frames::ASSUMED_10_MA),
    }
}

impl PackValues {
    /// A 42H record's.
    pub fn of_analog(dialect: Dialect, analog: &Analog) -> Self {
        Self::of_record(dialect, Basis::Chosen, analog)
    }

    pub(crate) fn of_record(dialect: Dialect, basis: Basis, analog: &Analog) -> Self {
        let board_names = [Term::AmbientTemperature, Term::MeanTemperature, Term::MosTemperature].map(Term::name);
        let names = (0..).map(|index| dialect.temperature_name(index, analog.temps_deci_c.len()));
        let board = analog.board_temps_deci_c.iter().flatten().zip(board_names);
        let probes = analog.temps_deci_c.iter().zip(names).chain(board);
        let assumptions = [
            capacity_assumption(dialect, analog).map(|text| (Term::Capacity, text)),
            current_assumption(dialect, basis, analog).map(|text| (Term::Current, text)),
        ];
        Self {
            cells_mv: analog.cells_mv.clone(),
            temperatures: probes.map(|(deci_c, name)| Probe { name, deci_c: *deci_c }).collect(),
            current_ma: Some(analog.current_ma),
            voltage_mv: Some(analog.voltage_mv),
            port_mv: analog.port_mv,
            remaining_mah: Some(analog.remaining_mah),
            full_mah: Some(analog.full_mah),
            design_mah: analog.design_mah,
            cycles: Some(analog.cycles),
            stated_soc_permille: analog.stated_soc_permille,
            stated_soh_permille: analog.stated_soh_permille,
            assumptions: assumptions.into_iter().flatten().collect(),
            ..Self::default()
        }
    }

    /// A 5AH reply's, or a bank's 61H.
    pub(crate) fn of_summary(summary: &Summary, is_bank: bool) -> Self {
        let ranges = [
            (Term::CellTemperature, Some(summary.cell_temps_deci_c)),
            (Term::MosTemperature, summary.mosfet_temps_deci_c),
            (Term::BmsTemperature, summary.bms_temps_deci_c),
        ];
        let probes = ranges.into_iter().flat_map(|(term, range)| {
            let ends = range.into_iter().flatten().rev().zip([Term::Highest, Term::Lowest]);
            ends.map(move |(deci_c, end)| Probe { name: term.name().qualified(end), deci_c })
        });
        let [lowest, highest] = summary.cell_range_mv;
        Self {
            cell_range_mv: (lowest <= highest && SENT_CELL_MV.contains(&highest)).then_some([lowest, highest]),
            temperatures: probes.filter(|probe| SENT_DECI_C.contains(&probe.deci_c)).collect(),
            current_ma: Some(summary.current_ma),
            voltage_mv: Some(summary.voltage_mv),
            port_mv: summary.port_mv,
            remaining_mah: summary.remaining_mah,
            full_mah: summary.full_mah,
            cycles: summary.cycles,
            stated_soc_permille: Some(summary.soc_permille),
            stated_soh_permille: summary.soh_permille,
            assumptions: is_bank.then_some((Term::Current, frames::ASSUMED_10_MA)).into_iter().collect(),
            is_bank,
            ..Self::default()
        }
    }
}

fn is_understood(conditions: &[Condition]) -> bool {
    conditions.iter().all(|condition| condition.name.term != Term::Unexplained)
}

impl PackStatus {
    /// A 44H record's.
    pub fn of_alarms(dialect: Dialect, alarms: &Alarms) -> Self {
        let conditions: Vec<Condition> = alarms.conditions(dialect).collect();
        Self {
            charge_mosfet: alarms.state(dialect, Term::ChargeMosfet),
            discharge_mosfet: alarms.state(dialect, Term::DischargeMosfet),
            balancing: alarms.balancing(dialect),
            is_complete: !alarms.status.is_empty() && is_understood(&conditions),
            conditions,
            ..Self::default()
        }
    }

    /// That of status bytes in any other reply.
    pub(crate) fn of_bits(bits: &StatusBits) -> Self {
        let conditions = bits.conditions();
        Self {
            charge_mosfet: bits.state(Term::ChargeMosfet),
            discharge_mosfet: bits.state(Term::DischargeMosfet),
            balancing: bits.balancing(),
            is_complete: is_understood(&conditions),
            conditions,
            ..Self::default()
        }
    }

    pub(super) fn set_state(&mut self, state: Term, is_on: bool) {
        let condition = Condition::new(Severity::State, state.name());
        self.conditions.retain(|other| *other != condition);
        self.conditions.extend(is_on.then_some(condition));
    }

    pub(super) fn flag_unread_alarm(&mut self) {
        self.has_unread_alarm = true;
        self.set_state(Term::UnreadAlarm, true);
    }

    /// What a master allows its inverter stands for the bank's MOSFETs: without it, nothing flows.
    pub(super) fn allow(&mut self, [charge, discharge]: [bool; 2]) {
        (self.charge_mosfet, self.discharge_mosfet) = (Some(charge), Some(discharge));
        self.set_state(Term::ChargeAllowed, charge);
        self.set_state(Term::DischargeAllowed, discharge);
    }
}
