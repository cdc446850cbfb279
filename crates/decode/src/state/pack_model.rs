//! The one model of a pack. Every protocol fills it, and findings, views and exports read nothing else.

use cellwire_codec::ydt1363::{Condition, Severity};
use cellwire_codec::{Name, Term};
use cellwire_words::Text;

/// One temperature, named for where it is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe {
    pub name: Name,
    pub deci_c: i32,
}

impl Probe {
    /// A probe of no known place counts as a cell's. The MOSFETs and the board run hotter than the cells.
    pub fn is_on_a_cell(&self) -> bool {
        matches!(self.name.term, Term::CellTemperature | Term::Temperature)
    }
}

/// What a pack measures. A value that it did not send is absent, never 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PackValues {
    /// From cell 1 up. Empty where it sends none.
    pub cells_mv: Vec<u16>,
    /// The lowest and the highest cell, where it sends those in place of each cell.
    pub cell_range_mv: Option<[u16; 2]>,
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
    pub stated_soc_permille: Option<u16>,
    pub stated_soh_permille: Option<u16>,
    /// What was assumed, and for which value: [`Term::Current`], or [`Term::Capacity`] for all capacities.
    pub assumptions: Vec<(Term, Text)>,
    /// Whether these figures are a whole bank's, as its master gives them to an inverter.
    pub is_bank: bool,
}

impl PackValues {
    pub fn cell_sum_mv(&self) -> Option<u32> {
        (!self.cells_mv.is_empty()).then(|| self.cells_mv.iter().map(|mv| u32::from(*mv)).sum())
    }

    /// The lowest and the highest cell, whether it sends each cell or only those.
    pub fn cell_extremes_mv(&self) -> Option<[u16; 2]> {
        let cells = || self.cells_mv.iter().copied();
        cells().min().zip(cells().max()).map(<[u16; 2]>::from).or(self.cell_range_mv)
    }

    pub fn median_cell_mv(&self) -> Option<i32> {
        let mut cells = self.cells_mv.clone();
        cells.sort_unstable();
        Some(cells.get(cells.len() / 2)?.midpoint(cells[(cells.len() - 1) / 2]).into())
    }

    /// The stated state of charge, else remaining over full.
    pub fn soc_permille(&self) -> Option<u32> {
        let stated = self.stated_soc_permille.filter(|soc| *soc <= 1000);
        stated.map(u32::from).or_else(|| permille(self.remaining_mah?, self.full_mah?))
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
}

fn permille(part: u32, whole: u32) -> Option<u32> {
    (u64::from(part) * 1000 + u64::from(whole) / 2).checked_div(whole.into())?.try_into().ok()
}

/// What a pack reports of itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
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
}
