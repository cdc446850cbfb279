//! What a pack can be asked.

use alloc::vec::Vec;

use super::{CommandInfo, DateTime, Dialect, Envelope, code, envelope};
use crate::wire::{Number, Wire};
use crate::{Error, Field, Term};

/// In place of a pack's number: all packs of the bank.
pub const ALL_PACKS: u8 = 0xFF;

/// What 99H can switch. On the 4850/48100 packs high gear is 10 A and low gear 5 A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
#[allow(missing_docs)]
pub enum Control {
    EnableLed = 0x06,
    MaskLed = 0x07,
    HighGear = 0x08,
    LowGear = 0x09,
    EnableLimiter = 0x0A,
    MaskLimiter = 0x0B,
    MaskBuzzer = 0x0C,
    EnableBuzzer = 0x0D,
}

impl Control {
    /// Every control, by its code.
    pub const ALL: &[Self] = &[
        Self::EnableLed,
        Self::MaskLed,
        Self::HighGear,
        Self::LowGear,
        Self::EnableLimiter,
        Self::MaskLimiter,
        Self::MaskBuzzer,
        Self::EnableBuzzer,
    ];

    /// What it does.
    pub const fn term(self) -> Term {
        match self {
            Self::EnableLed => Term::EnableLed,
            Self::MaskLed => Term::MaskLed,
            Self::HighGear => Term::SelectHighGear,
            Self::LowGear => Term::SelectLowGear,
            Self::EnableLimiter => Term::EnableLimiter,
            Self::MaskLimiter => Term::MaskLimiter,
            Self::MaskBuzzer => Term::MaskBuzzer,
            Self::EnableBuzzer => Term::EnableBuzzer,
        }
    }

    /// The bit of the control state that it acts on, and what that bit is afterwards.
    pub const fn effect(self) -> (u8, bool) {
        let bit = match self {
            Self::EnableLed | Self::MaskLed => 5,
            Self::HighGear | Self::LowGear => 3,
            Self::EnableLimiter | Self::MaskLimiter => 4,
            Self::MaskBuzzer | Self::EnableBuzzer => 0,
        };
        (bit, self as u8 & 1 == 1)
    }

    pub(super) fn layout(&mut self, wire: &mut Wire) {
        let find = |code: u8| Self::ALL.iter().copied().find(|control| *control as u8 == code);
        let mut code = *self as u8;
        wire.code(Term::Control, &mut code, |code| find(code).map(Self::term));
        match find(code) {
            Some(control) => *self = control,
            None => wire.fail(Error::OutOfRange(Term::Control)),
        }
    }
}

/// A request's command with its INFO.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the variants' own text covers their fields")]
pub enum Command {
    /// 42H, for one pack or [`ALL_PACKS`].
    Analog { pack: u8 },
    /// 44H, likewise.
    Alarms { pack: u8 },
    /// 90H.
    PackCount,
    /// 99H.
    Control(Control),
    /// 9AH.
    ChargeMosfet { on: bool },
    /// 9BH.
    DischargeMosfet { on: bool },
    /// A1H. Record 0 is the newest.
    History { index: u16 },
    /// A6H.
    Capacity,
    /// B1H.
    Clock,
    /// B2H.
    SetClock(DateTime),
    /// C1H.
    Version,
    /// C2H.
    Product,
    /// Any other command, or one of the above whose INFO does not fit it.
    Other { code: u8, info: Vec<u8> },
}

impl Command {
    /// CID2.
    pub const fn code(&self) -> u8 {
        match self {
            Self::Analog { .. } => code::ANALOG,
            Self::Alarms { .. } => code::ALARMS,
            Self::PackCount => code::PACK_COUNT,
            Self::Control(_) => code::CONTROL,
            Self::ChargeMosfet { .. } => code::CHARGE_MOSFET,
            Self::DischargeMosfet { .. } => code::DISCHARGE_MOSFET,
            Self::History { .. } => code::HISTORY,
            Self::Capacity => code::CAPACITY,
            Self::Clock => code::CLOCK,
            Self::SetClock(_) => code::SET_CLOCK,
            Self::Version => code::VERSION,
            Self::Product => code::PRODUCT,
            Self::Other { code, .. } => *code,
        }
    }

    /// The command that `info` describes, about `pack` where it takes one, and otherwise with empty values.
    fn blank(info: &CommandInfo, pack: u8) -> Self {
        match info.code {
            code::ANALOG => Self::Analog { pack },
            code::ALARMS => Self::Alarms { pack },
            code::PACK_COUNT => Self::PackCount,
            code::CONTROL => Self::Control(Control::EnableLed),
            code::CHARGE_MOSFET => Self::ChargeMosfet { on: true },
            code::DISCHARGE_MOSFET => Self::DischargeMosfet { on: true },
            code::HISTORY if info.is_safe() => Self::History { index: 0 },
            code::CAPACITY => Self::Capacity,
            code::CLOCK => Self::Clock,
            code::SET_CLOCK => Self::SetClock(DateTime::default()),
            code::VERSION => Self::Version,
            code::PRODUCT => Self::Product,
            code => Self::Other { code, info: Vec::from_iter(info.takes_pack.then_some(pack)) },
        }
    }

    fn layout(&mut self, wire: &mut Wire, takes_pack: bool) {
        match self {
            Self::Analog { pack } | Self::Alarms { pack } if takes_pack => {
                wire.code(Term::Pack, pack, |pack| (pack == ALL_PACKS).then_some(Term::AllPacks));
            }
            Self::Control(control) => control.layout(wire),
            Self::ChargeMosfet { on } | Self::DischargeMosfet { on } => {
                let mut off = u8::from(!*on);
                wire.code(Term::Command, &mut off, |off| [Term::On, Term::Off].get(usize::from(off)).copied());
                wire.require(off < 2, Term::Command);
                *on = off == 0;
            }
            Self::History { index } => wire.number(Term::Record, Number::WORD, index),
            Self::SetClock(time) => time.layout(wire),
            Self::Other { info, .. } => {
                let len = wire.ahead().map_or(0, <[u8]>::len);
                if wire.ahead().is_some() {
                    info.clear();
                }
                wire.raw(Term::Data, len, info);
            }
            _ => {}
        }
    }
}

/// A command for the pack at an address.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// It sets VER and CID1, and what the command's code means.
    pub dialect: Dialect,
    /// ADR.
    pub address: u8,
    /// What is asked.
    pub command: Command,
}

impl Request {
    /// `command` for the pack at `address`.
    pub const fn new(dialect: Dialect, address: u8, command: Command) -> Self {
        Self { dialect, address, command }
    }

    /// The safe read with this code, about the pack at `address`.
    pub fn read(dialect: Dialect, address: u8, code: u8) -> Result<Self, Error> {
        let info = dialect.command(code).filter(|info| info.is_safe()).ok_or(Error::UnknownCommand(code))?;
        Ok(Self::new(dialect, address, Command::blank(info, address)))
    }

    /// Reads an envelope as a request.
    pub fn parse(envelope: &Envelope, dialect: Dialect) -> Self {
        let typed = dialect.command(envelope.cid2).and_then(|info| {
            let (mut command, mut wire) = (Command::blank(info, envelope.adr), Wire::reading(&envelope.info, None));
            command.layout(&mut wire, info.takes_pack);
            wire.finish().ok().map(|_| command)
        });
        let command = typed.unwrap_or_else(|| Command::Other { code: envelope.cid2, info: envelope.info.clone() });
        Self::new(dialect, envelope.adr, command)
    }

    /// The frame.
    pub fn emit(&self) -> Result<Vec<u8>, Error> {
        let (mut wire, cid2, (ver, cid1)) = (Wire::writing(), self.command.code(), self.dialect.request_header());
        self.command.clone().layout(&mut wire, self.dialect.command(cid2).is_none_or(|info| info.takes_pack));
        Envelope { ver, adr: self.address, cid1, cid2, info: wire.finish()? }.emit()
    }

    /// Whether it is one of the dialect's known reads, with the INFO that goes with that read.
    pub fn is_safe(&self) -> bool {
        self.dialect.command(self.command.code()).is_some_and(|known| match &self.command {
            Command::Other { info, .. } => known.is_safe() && info.len() == usize::from(known.takes_pack),
            _ => known.is_safe(),
        })
    }

    /// The fields of a frame, as far as its bytes go, whether or not it verifies.
    pub fn fields(bytes: &[u8], dialect: Option<Dialect>) -> Vec<Field> {
        let known = |envelope: &Envelope| dialect?.command(envelope.cid2);
        envelope::fields(
            bytes,
            |envelope| (Term::Cid2, known(envelope).map(|info| info.name.term)),
            |envelope, wire| {
                if let Some(info) = known(envelope) {
                    Command::blank(info, envelope.adr).layout(wire, info.takes_pack);
                }
            },
        )
    }
}
