//! What the bits of a status byte mean. The dialects hold the tables.

use alloc::vec::Vec;

use super::{Condition, Severity};
use crate::wire::Wire;
use crate::{Name, Term};

pub(super) type Bit = Option<Condition>;

const fn bit(severity: Severity, name: Name) -> Bit {
    Some(Condition::new(severity, name))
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

/// A bit among alarms that nobody has explained. While it is set, the absence of alarms proves nothing.
pub(super) const UNEXPLAINED: Bit = state(Term::Unexplained);

/// A byte and its bits, from bit 0 up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StatusByte(pub Name, pub [Bit; 8]);

impl StatusByte {
    /// P, the number of status bytes or fields that follow.
    pub const COUNT: Self = Self(Term::UserCount.name(), [None; 8]);
    pub const SPARE: Self = Self(Term::Reserved.name(), [None; 8]);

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

/// What `bytes` report as true, in wire order. Where two bits say the same, it is said once.
pub(super) fn conditions(table: &[StatusByte], bytes: &[u8]) -> Vec<Condition> {
    let mut found = Vec::new();
    let set = table.iter().zip(bytes).filter(|(_, value)| **value != 0);
    for condition in set.flat_map(|(byte, value)| byte.conditions(*value)) {
        if !found.contains(&condition) {
            found.push(condition);
        }
    }
    found
}

pub(super) fn layout(table: &[StatusByte], bytes: &mut [u8], wire: &mut Wire) {
    match wire.take_unless_noting(bytes.len()) {
        Some(found) => bytes.copy_from_slice(found),
        None => bytes.iter_mut().zip(table).for_each(|(value, byte)| byte.layout(wire, value)),
    }
}

/// The byte and the bit that report `wanted`.
pub(super) fn place(table: &[StatusByte], wanted: &dyn Fn(Condition) -> bool) -> Option<(usize, u8)> {
    let bit_of = |byte: &StatusByte| byte.1.iter().position(|bit| bit.is_some_and(wanted));
    table.iter().enumerate().find_map(|(index, byte)| Some((index, bit_of(byte)? as u8)))
}

pub(super) fn is_on(table: &[StatusByte], bytes: &[u8], term: Term) -> Option<bool> {
    let wanted = state(term);
    let mut bytes = table.iter().zip(bytes);
    bytes.find_map(|(byte, value)| byte.1.iter().position(|bit| *bit == wanted).map(|bit| value >> bit & 1 == 1))
}

pub(super) fn balancing(table: &[StatusByte], bytes: &[u8]) -> Option<Vec<u16>> {
    let mut masks = table.iter().zip(bytes).filter(|(byte, _)| byte.0.term == Term::BalancingState).peekable();
    masks.peek()?;
    let cells = masks.flat_map(|(byte, value)| byte.conditions(*value)).filter_map(|cell| cell.name.number);
    let mut cells: Vec<u16> = cells.collect();
    cells.sort_unstable();
    Some(cells)
}

/// Status bytes that come outside a 44H reply, with what their bits mean.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatusBits {
    table: &'static [StatusByte],
    bytes: Vec<u8>,
}

impl StatusBits {
    pub(super) fn quiet(table: &'static [StatusByte]) -> Self {
        Self { table, bytes: alloc::vec![0; table.len()] }
    }

    /// All that they report as true, states too, in wire order.
    pub fn conditions(&self) -> Vec<Condition> {
        conditions(self.table, &self.bytes)
    }

    /// Whether a state such as [`Term::ChargeMosfet`] is on; `None` where they do not tell.
    pub fn state(&self, term: Term) -> Option<bool> {
        is_on(self.table, &self.bytes, term)
    }

    /// The numbers, from 1, of the cells being balanced; `None` where they do not tell.
    pub fn balancing(&self) -> Option<Vec<u16>> {
        balancing(self.table, &self.bytes)
    }

    /// Sets the bit that reports `term` with this severity, if there is one.
    pub fn raise(&mut self, severity: Severity, term: Term) {
        if let Some((index, bit)) = place(self.table, &|found| (found.severity, found.name.term) == (severity, term)) {
            self.bytes[index] |= 1 << bit;
        }
    }

    pub(super) fn layout(&mut self, wire: &mut Wire) {
        layout(self.table, &mut self.bytes, wire);
    }
}
