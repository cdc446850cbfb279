//! What a device keeps of its own past, and tells of its parts.

use alloc::string::String;

use crate::Name;

/// How often something has happened in a device's life.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counter {
    /// What is counted.
    pub name: Name,
    /// Since it was made, or since its counters were cleared.
    pub count: u32,
}

/// One of the modules that stand in series in a high-voltage stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Module {
    /// Its own measurement.
    pub voltage_mv: Option<u32>,
    /// Charge is positive.
    pub current_ma: Option<i32>,
    /// The state of charge, in 0.01 %.
    pub soc_centi_pct: Option<u16>,
    /// What is left.
    pub remaining_mah: Option<u32>,
}

/// One entry of a device's event log.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LoggedEvent {
    /// By the device's own clock, the year first.
    pub time: String,
    /// Its number in the log.
    pub index: u32,
    /// In the device's own words.
    pub text: String,
    /// Whether the device cut off to protect itself.
    pub is_trip: bool,
}
