//! What a dialect says about each of its commands.

use alloc::vec::Vec;

use super::status::StatusByte;
use super::{Identity, Summary};
use crate::wire::{Number, Wire};
use crate::{Name, Term, Value};

/// The command codes that have typed messages.
#[allow(missing_docs, reason = "each is the code of the `Command` or `Reply` of its name")]
pub mod code {
    pub const ANALOG: u8 = 0x42;
    pub const ALARMS: u8 = 0x44;
    pub const MAKER: u8 = 0x51;
    pub const PACK_SUMMARY: u8 = 0x5A;
    pub const BANK_SUMMARY: u8 = 0x61;
    pub const BANK_ALARMS: u8 = 0x62;
    pub const BANK_LIMITS: u8 = 0x63;
    pub const PACK_COUNT: u8 = 0x90;
    pub const SERIAL: u8 = 0x93;
    pub const CONTROL: u8 = 0x99;
    pub const CHARGE_MOSFET: u8 = 0x9A;
    pub const DISCHARGE_MOSFET: u8 = 0x9B;
    pub const HISTORY: u8 = 0xA1;
    pub const CAPACITY: u8 = 0xA6;
    pub const CLOCK: u8 = 0xB1;
    pub const SET_CLOCK: u8 = 0xB2;
    pub const VERSION: u8 = 0xC1;
    pub const PRODUCT: u8 = 0xC2;
}

/// Whether a command may be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// A safe read of measurements, identity or limits.
    Read,
    /// A safe read of one of the pack's settings.
    Setting,
    /// A write that the maker documents.
    Write,
    /// Known so that a capture can name it; not to be sent.
    Named,
}

/// One command of a dialect.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CommandInfo {
    /// CID2.
    pub code: u8,
    /// What it is called.
    pub name: Name,
    /// Whether it may be sent.
    pub access: Access,
    /// Whether its reply describes the whole bank of the master that is asked.
    pub is_about_bank: bool,
    /// Whether its INFO is the pack's number.
    pub(super) takes_pack: bool,
    pub(super) shape: Shape,
}

/// The layout of a reply's INFO.
#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    Analog,
    Alarms,
    PackCount,
    Control,
    Mosfet,
    /// What stands before and after the three capacities.
    Capacity(&'static [Slot], &'static [Slot]),
    Clock,
    Version,
    Product,
    Maker,
    Serial,
    History,
    Identity(fn(&mut Identity, &mut Wire)),
    Summary(fn(&mut Summary, &mut Wire)),
    Status(&'static [StatusByte]),
    Table(&'static [Slot]),
    Empty,
    /// Nobody has published it.
    Raw,
}

/// One field of a reply that is only a row of figures.
#[derive(Clone, Copy, Debug)]
pub(super) enum Slot {
    Number(Name, Number),
    Flags(&'static StatusByte),
    Raw(Term, u8),
    /// Bytes that must be just these: what a reply repeats of its request.
    Echo(Term, &'static [u8]),
    /// Marks the word before it.
    AssumedUnit,
    /// Any bytes that are left.
    Rest,
}

impl Slot {
    pub fn layout(self, wire: &mut Wire) {
        match self {
            Self::Number(name, number) => wire.number(name, number, &mut 0i32),
            Self::Flags(byte) => byte.layout(wire, &mut 0),
            Self::Raw(term, len) => wire.fixed(term, &alloc::vec![0; len.into()]),
            Self::Echo(term, bytes) => {
                wire.require(wire.ahead().is_none_or(|ahead| ahead.starts_with(bytes)), term);
                wire.fixed(term, bytes);
            }
            Self::AssumedUnit => wire.note_child(Term::AssumedUnit, 2, || Value::Group),
            Self::Rest => wire.rest(&mut Vec::new()),
        }
    }
}

pub(super) const fn slot(term: Term, qualifier: Term, number: Number) -> Slot {
    Slot::Number(term.name().qualified(qualifier), number)
}

impl CommandInfo {
    pub(super) const fn read(code: u8, term: Term, shape: Shape) -> Self {
        Self { code, name: term.name(), access: Access::Read, is_about_bank: false, takes_pack: false, shape }
    }

    pub(super) const fn write(code: u8, term: Term, shape: Shape) -> Self {
        Self::read(code, term, shape).access(Access::Write)
    }

    pub(super) const fn named(code: u8, term: Term, shape: Shape) -> Self {
        Self::read(code, term, shape).access(Access::Named)
    }

    pub(super) const fn access(self, access: Access) -> Self {
        Self { access, ..self }
    }

    pub(super) const fn of_pack(self) -> Self {
        Self { takes_pack: true, ..self }
    }

    pub(super) const fn of_bank(self) -> Self {
        Self { is_about_bank: true, ..self }
    }

    /// Whether it is a known read, and so safe to send.
    pub const fn is_safe(&self) -> bool {
        matches!(self.access, Access::Read | Access::Setting)
    }

    /// Whether the layout of its reply is known.
    pub const fn has_layout(&self) -> bool {
        !matches!(self.shape, Shape::Raw)
    }
}
