//! A pack's values and its status, in the same form whatever sent them.

use cellwire_terms::{Bounds, Condition, Module, Name, Severity, Term};
use cellwire_words::Text;

use crate::unit::if_newer;

/// The exports list a pack's temperatures in these groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProbeGroup {
    Main,
    /// Those that are sent apart, of its electronics and its surroundings.
    Board,
    /// Those that only some firmware sends.
    Extra,
}

/// One temperature, named for where it is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe {
    pub name: Name,
    pub deci_c: i32,
    pub group: ProbeGroup,
}

impl Probe {
    /// A probe of no known place counts as a cell's. The MOSFETs and the board run hotter than the cells.
    pub fn is_on_a_cell(&self) -> bool {
        matches!(self.name.term, Term::CellTemperature | Term::Temperature)
    }
}

/// What a pack measures. A value that it did not send is absent, never 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PackValues {
    /// From cell 1 up. Empty where it sends none.
    pub cells_mv: Vec<u16>,
    /// The lowest and the highest cell, where it sends those in place of each cell.
    pub cell_range_mv: Option<Bounds<u16>>,
    /// Those of a high-voltage stack. They stand in series, and each has as many of its cells.
    pub modules: Vec<Module>,
    pub temperatures: Vec<Probe>,
    /// Charge is positive.
    pub current_ma: Option<i32>,
    /// Its own measurement, not the sum of its cells.
    pub voltage_mv: Option<u32>,
    /// At the terminals, outside the MOSFETs.
    pub port_mv: Option<u32>,
    pub remaining_mah: Option<u32>,
    pub full_mah: Option<u32>,
    pub design_mah: Option<u32>,
    pub cycles: Option<u16>,
    pub stated_soc_centi_pct: Option<u16>,
    pub stated_soh_permille: Option<u16>,
    /// What was assumed, and for which value: [`Term::Current`], or [`Term::Capacity`] for all capacities.
    pub assumptions: Vec<(Term, Text)>,
    /// Whether these figures are a whole bank's, as its master gives them to an inverter.
    pub is_bank: bool,
    /// Bytes that came with them, and that nobody has explained.
    pub unexplained: Vec<u8>,
}

impl PackValues {
    /// Whether it has the pack's voltage or its cells.
    pub fn is_poll(&self) -> bool {
        self.voltage_mv.is_some() || !self.cells_mv.is_empty()
    }

    pub fn cell_count(&self) -> Option<usize> {
        Some(self.cells_mv.len()).filter(|cells| *cells > 0)
    }

    pub fn cell_sum_mv(&self) -> Option<u32> {
        (!self.cells_mv.is_empty()).then(|| self.cells_mv.iter().map(|mv| u32::from(*mv)).sum())
    }

    /// The lowest and the highest cell, whether it sends each cell or only those.
    pub fn cell_extremes_mv(&self) -> Option<Bounds<u16>> {
        let cells = || self.cells_mv.iter().copied();
        cells().min().zip(cells().max()).map(|(low, high)| Bounds { low, high }).or(self.cell_range_mv)
    }

    pub fn median_cell_mv(&self) -> Option<i32> {
        let mut cells = self.cells_mv.clone();
        cells.sort_unstable();
        Some(cells.get(cells.len() / 2)?.midpoint(cells[(cells.len() - 1) / 2]).into())
    }

    /// The stated state of charge, else remaining over full.
    pub fn soc_permille(&self) -> Option<u32> {
        let stated = self.stated_soc_centi_pct.filter(|soc| *soc <= 10_000);
        stated.map(|soc| (u32::from(soc) + 5) / 10).or_else(|| permille(self.remaining_mah?, self.full_mah?))
    }

    /// A stack has a probe for each cell. Of so many, only the coldest and the warmest are listed.
    pub fn listed_probes(&self) -> impl Iterator<Item = &Probe> {
        let of_cells = || self.temperatures.iter().filter(|it| it.is_on_a_cell());
        let ends = [of_cells().min_by_key(|it| it.deci_c), of_cells().max_by_key(|it| it.deci_c)];
        let are_few = of_cells().count() <= 32;
        self.temperatures.iter().filter(move |it| are_few || !it.is_on_a_cell() || ends.contains(&Some(it)))
    }

    /// A stated state of charge that is well over 100 %. A still higher figure stands for "not known".
    pub fn impossible_soc_permille(&self) -> Option<u32> {
        self.stated_soc_centi_pct.filter(|soc| (10_100..=15_000).contains(soc)).map(|soc| u32::from(soc) / 10)
    }

    /// Full over design capacity, else the stated state of health.
    pub fn soh_permille(&self) -> Option<u32> {
        let measured = self.full_mah.zip(self.design_mah).and_then(|(full, design)| permille(full, design));
        measured.or(self.stated_soh_permille.map(u32::from))
    }

    /// What was assumed to get a value.
    pub fn assumption(&self, value: Term) -> Option<Text> {
        self.assumptions.iter().find(|(term, _)| *term == value).map(|(_, text)| *text)
    }

    pub(crate) fn update_stated(&mut self, told: &Self) {
        if !told.modules.is_empty() {
            self.modules.clone_from(&told.modules);
        }
        self.remaining_mah = told.remaining_mah.or(self.remaining_mah);
        self.full_mah = told.full_mah.or(self.full_mah);
        self.design_mah = told.design_mah.or(self.design_mah);
        self.cycles = told.cycles.or(self.cycles);
        self.stated_soh_permille = told.stated_soh_permille.or(self.stated_soh_permille);
    }

    /// Fills in what a poll lacks and seldom changes.
    pub(crate) fn complete_with(&mut self, stated: &Self) {
        self.design_mah = self.design_mah.or(stated.design_mah);
        self.cycles = self.cycles.or(stated.cycles);
        self.stated_soh_permille = self.stated_soh_permille.or(stated.stated_soh_permille);
    }

    /// Takes out what may have been filled in from another pack's figures.
    pub(crate) fn take_back(&mut self, stated: &Self) {
        self.design_mah = if_newer(&self.design_mah, &stated.design_mah);
        self.cycles = if_newer(&self.cycles, &stated.cycles);
        self.stated_soh_permille = if_newer(&self.stated_soh_permille, &stated.stated_soh_permille);
    }
}

pub(crate) fn permille(part: u32, whole: u32) -> Option<u32> {
    (u64::from(part) * 1000 + u64::from(whole) / 2).checked_div(whole.into())?.try_into().ok()
}

/// What a master allows its inverter. It stands for the bank's MOSFETs: without it, nothing flows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allowed {
    pub charge: bool,
    pub discharge: bool,
}

/// What a pack reports of itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PackStatus {
    /// All that it reports as true: its alarms, protections and faults, and its states.
    pub conditions: Vec<Condition>,
    pub charge_mosfet: Option<bool>,
    pub discharge_mosfet: Option<bool>,
    /// The cells being balanced, from 1.
    pub balancing: Option<Vec<u16>>,
    /// Whether all of its alarms could be read. If not, an empty list proves nothing.
    pub is_complete: bool,
    /// Whether it flags an alarm that nobody has read yet. The flag is also among its states.
    pub has_unread_alarm: bool,
    /// Bytes that came with it, and that nobody has explained.
    pub unexplained: Vec<u8>,
}

impl PackStatus {
    /// Its alarms, protections and faults.
    pub fn reports(&self) -> impl Iterator<Item = Condition> {
        self.conditions.iter().copied().filter(|condition| condition.severity > Severity::State)
    }

    /// Whether it reports a state such as [`Term::FullyCharged`].
    pub fn is_in(&self, state: Term) -> bool {
        self.conditions.iter().any(|condition| condition.severity == Severity::State && condition.name.term == state)
    }

    fn set_state(&mut self, state: Term, is_on: bool) {
        let condition = Condition::new(Severity::State, state.name());
        self.conditions.retain(|other| *other != condition);
        self.conditions.extend(is_on.then_some(condition));
    }

    pub(crate) fn flag_unread_alarm(&mut self) {
        self.has_unread_alarm = true;
        self.set_state(Term::UnreadAlarm, true);
    }

    pub(crate) fn allow(&mut self, Allowed { charge, discharge }: Allowed) {
        (self.charge_mosfet, self.discharge_mosfet) = (Some(charge), Some(discharge));
        self.set_state(Term::ChargeAllowed, charge);
        self.set_state(Term::DischargeAllowed, discharge);
    }
}
