//! What each dialect states of itself.

use super::analog::TemperatureName;
use super::status::StatusByte;
use super::{Analog, CommandInfo, Severity};
use crate::wire::Wire;
use crate::{Name, Term};

/// All that sets one dialect apart.
pub(super) struct Row {
    pub id: &'static str,
    pub name: &'static str,
    pub ver: u8,
    pub cid1: u8,
    /// VER and CID1 of its requests, where those of its replies differ.
    pub asked_as: Option<(u8, u8)>,
    pub answers_in_any_ver: bool,
    /// Whether its replies have the command where the return code belongs.
    pub names_its_command: bool,
    /// No frame tells it from another dialect.
    pub is_only_chosen: bool,
    /// The usual one first.
    pub speeds: &'static [u32],
    pub first_address: u8,
    pub pause_ms: u16,
    pub commands: &'static [&'static [CommandInfo]],
    /// Whether this INFO of a 42H or 44H reply starts with a flag. When writing, it is empty.
    pub has_flag: fn(&[u8]) -> bool,
    /// Others set the flag's bit 0 all the time.
    pub flags_unread_alarms: bool,
    pub has_pack_byte: bool,
    /// A 42H record that ends with so many bytes beyond its known fields.
    pub analog: fn(&mut Analog, &mut Wire, usize),
    pub longest_analog_tail: usize,
    /// How far the pack voltage may be from the cell sum before the reply is taken for another dialect's.
    pub cell_sum_tolerance_pct: u32,
    pub is_current_assumed: bool,
    pub temperature_name: TemperatureName,
    /// How many more temperatures follow than their count says.
    pub uncounted_temps: usize,
    /// What the alarm codes 01 and 02 are.
    pub past_limit: Severity,
    /// What the codes after a 44H record's temperatures judge.
    pub levels: &'static [Term],
    pub status: &'static [StatusByte],
    pub longest_alarm_tail: usize,
    pub may_shift_status: bool,
}

/// For temperatures whose order is not known.
pub(super) fn numbered_temperature(index: usize, _count: usize) -> Name {
    Term::Temperature.nth(index)
}
