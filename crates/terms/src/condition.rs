//! What a device reports of itself.

use crate::Name;

/// How much a condition matters, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Nothing is wrong: a switch, a mode, a balancing cell.
    State,
    /// A warning; the device carries on.
    Alarm,
    /// The device has cut off to protect itself.
    Protection,
    /// Something in the device is broken.
    Fault,
}

/// Something that a device reports as true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Condition {
    /// How much it matters.
    pub severity: Severity,
    /// What it is.
    pub name: Name,
}

impl Condition {
    /// `name`, reported with this severity.
    pub const fn new(severity: Severity, name: Name) -> Self {
        Self { severity, name }
    }
}
