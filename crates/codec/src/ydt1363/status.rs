//! What the bits of a status byte mean. The dialects hold the tables.

use crate::wire::Wire;
use crate::{Name, Term};

/// How much a condition matters, the least first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// Nothing is wrong: a switch, a mode, a balancing cell.
    State,
    /// A warning; the pack carries on.
    Alarm,
    /// The pack has cut off to protect itself.
    Protection,
    /// Something in the pack is broken.
    Fault,
}

/// Something that a pack reports as true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Condition {
    /// How much it matters.
    pub severity: Severity,
    /// What it is.
    pub name: Name,
}

pub(super) type Bit = Option<Condition>;

const fn bit(severity: Severity, name: Name) -> Bit {
    Some(Condition { severity, name })
}

pub(super) const fn state(term: Term) -> Bit {
    bit(Severity::State, term.name())
}

pub(super) const fn alarm(term: Term) -> Bit {
    bit(Severity::Alarm, term.name().qualified(Term::Alarm))
}

pub(super) const fn trip(term: Term) -> Bit {
    bit(Severity::Protection, term.name().qualified(Term::Protection))
}

pub(super) const fn fault(term: Term) -> Bit {
    bit(Severity::Fault, term.name().qualified(Term::Fault))
}

/// A byte and its bits, from bit 0 up.
#[derive(Clone, Copy, Debug)]
pub(super) struct StatusByte(pub Name, pub [Bit; 8]);

impl StatusByte {
    /// A bit for each of eight cells, the lowest for the cell at `first`.
    pub const fn cells(name: Name, first: usize, severity: Severity, qualifier: Term) -> Self {
        let (mut bits, mut index) = ([None; 8], 0);
        while index < 8 {
            bits[index] = bit(severity, Term::Cell.nth(first + index).qualified(qualifier));
            index += 1;
        }
        Self(name, bits)
    }

    pub const fn balancing(index: usize) -> Self {
        Self::cells(Term::BalancingState.nth(index), 8 * index, Severity::State, Term::Balancing)
    }

    /// This byte with one bit changed.
    pub const fn with(mut self, index: usize, bit: Bit) -> Self {
        self.1[index] = bit;
        self
    }

    pub fn conditions(&self, value: u8) -> impl Iterator<Item = Condition> {
        self.1.iter().enumerate().filter_map(move |(index, bit)| bit.filter(|_| value >> index & 1 == 1))
    }

    pub fn layout(&self, wire: &mut Wire, value: &mut u8) {
        wire.flags(self.0, value, |index| self.1[usize::from(index)].map(|condition| condition.name));
    }
}
