//! What a device reports of itself.

use crate::{Name, Term};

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

impl Severity {
    /// The word that qualifies a condition's name. A state has none.
    pub const fn term(self) -> Option<Term> {
        match self {
            Self::State => None,
            Self::Alarm => Some(Term::Alarm),
            Self::Protection => Some(Term::Protection),
            Self::Fault => Some(Term::Fault),
        }
    }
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
