//! Figures without the single cells: what packs tell their master, and a master its inverter.

use super::StatusBits;
use crate::Bounds;

/// A reply to Seplos's 5AH, about one pack, or to Pylontech's 61H, about a whole bank.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the others are as in `Analog`")]
pub struct Summary {
    pub cell_range_mv: Bounds<u16>,
    pub cell_temps_deci_c: Bounds<i32>,
    pub mosfet_temps_deci_c: Option<Bounds<i32>>,
    pub bms_temps_deci_c: Option<Bounds<i32>>,
    pub current_ma: i32,
    pub voltage_mv: u32,
    pub port_mv: Option<u32>,
    pub remaining_mah: Option<u32>,
    pub full_mah: Option<u32>,
    /// A bank gives the mean of its packs.
    pub cycles: Option<u16>,
    pub soc_permille: u16,
    /// The mean too.
    pub soh_permille: Option<u16>,
    /// Its alarms, where they come in the same reply.
    pub status: Option<StatusBits>,
}
