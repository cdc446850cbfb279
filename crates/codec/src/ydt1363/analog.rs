//! One pack's measurements, in the same units whatever the dialect.

use alloc::vec::Vec;

use super::StatusBits;
use super::units::MILLIVOLTS;
use crate::wire::{Number, Wire};
use crate::{Name, Term};

/// One pack's record in a 42H reply.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Analog {
    /// From cell 1 up.
    pub cells_mv: Vec<u16>,
    /// In wire order. [`Dialect::temperature_name`](super::Dialect::temperature_name) names them.
    pub temps_deci_c: Vec<i32>,
    /// The three that the Daren type sends ahead of its cell temperatures: ambient, mean and MOSFET.
    pub board_temps_deci_c: Option<[i32; 3]>,
    /// Charge is positive.
    pub current_ma: i32,
    /// The pack's own measurement, not the sum of its cells.
    pub voltage_mv: u32,
    /// The voltage at the terminals, outside the MOSFETs.
    pub port_mv: Option<u32>,
    /// What is left.
    pub remaining_mah: u32,
    /// What it holds when full, which may exceed the design capacity.
    pub full_mah: u32,
    /// What it was built to hold.
    pub design_mah: Option<u32>,
    /// Charge cycles.
    pub cycles: u16,
    /// The state of charge, where the pack states one.
    pub stated_soc_permille: Option<u16>,
    /// The state of health, where the pack states one.
    pub stated_soh_permille: Option<u16>,
    /// P. On PACE it does not give the record's length.
    pub user_count: u8,
    /// Whether it has Pylontech's long capacities, but not the FFFF that a real one puts in the short remaining
    /// capacity. Such packs count their current in a unit of their own.
    pub is_imitation: bool,
    /// Its alarms, where they come in the same record.
    pub status: Option<StatusBits>,
    /// The record's last bytes, which nobody has explained.
    pub extra: Vec<u8>,
}

impl Analog {
    /// The sum of the cells. In all known captures it is within 0.1 V of the pack voltage.
    pub fn cell_sum_mv(&self) -> u32 {
        self.cells_mv.iter().map(|mv| u32::from(*mv)).sum()
    }

    /// Whether the record is all zeros, as a master sends for a pack that it cannot reach.
    pub fn is_blank(&self) -> bool {
        self.voltage_mv == 0 && self.cell_sum_mv() == 0
    }

    /// The stated state of charge, else remaining over full.
    pub fn soc_permille(&self) -> Option<u32> {
        let stated = self.stated_soc_permille.filter(|soc| *soc <= 1000);
        stated.map(u32::from).or_else(|| permille(self.remaining_mah, self.full_mah))
    }

    /// Full over design capacity, else the stated state of health.
    pub fn soh_permille(&self) -> Option<u32> {
        let measured = self.design_mah.and_then(|design| permille(self.full_mah, design));
        measured.or(self.stated_soh_permille.map(u32::from))
    }

    pub(super) fn cells(&mut self, wire: &mut Wire) {
        wire.group(Term::Cells, |wire| {
            wire.count(Term::CellCount, 0, &mut self.cells_mv);
            wire.numbers(|index| Term::Cell.nth(index), MILLIVOLTS, &mut self.cells_mv);
        });
    }

    /// The count, that many temperatures, and `uncounted` more.
    #[inline]
    pub(super) fn temperatures(&mut self, wire: &mut Wire, number: Number, uncounted: usize, name: TemperatureName) {
        wire.group(Term::Temperatures, |wire| {
            wire.count(Term::TemperatureCount, uncounted, &mut self.temps_deci_c);
            let count = self.temps_deci_c.len();
            wire.numbers(|index| name(index, count), number, &mut self.temps_deci_c);
        });
    }
}

/// Names the temperature at an index, given how many there are.
pub(super) type TemperatureName = fn(usize, usize) -> Name;

fn permille(part: u32, whole: u32) -> Option<u32> {
    (u64::from(part) * 1000 + u64::from(whole) / 2).checked_div(whole.into())?.try_into().ok()
}
