//! What the host can ask of the board.

use crate::Term;
use crate::wire::{Number, Wire};

/// A request to the board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the variants' own text covers their fields")]
pub enum Command {
    /// 00H.
    Heartbeat,
    /// 01H: reads a rail's latch, which is no measurement.
    RailState { rail: u8 },
    /// 02H: switches a rail.
    SetRail { rail: u8, on: bool },
    /// 03H.
    Adc,
    /// 04H.
    Soc,
    /// 05H.
    Temperature,
    /// 06H.
    Voltage,
    /// 07H, not in the maker's document: shuts the board down. It is parsed, and never emitted.
    Shutdown,
    /// 10H: tells the board that the host has started.
    BootComplete,
}

/// The name of a command code, or of a report's subcommand.
pub fn command_term(code: u8) -> Option<Term> {
    Some(match code {
        0x00 => Term::Heartbeat,
        0x01 => Term::RailState,
        0x02 => Term::SetRail,
        0x03 => Term::AdcValues,
        0x04 => Term::Soc,
        0x05 => Term::Temperature,
        0x06 => Term::Voltage,
        0x07 => Term::Shutdown,
        0x10 => Term::BootComplete,
        0x22 => Term::OldAdcReport,
        0x80 => Term::AdcReport,
        0x81 => Term::GaugeReport,
        0xAA => Term::LinkFrame,
        0xFF => Term::ErrorReply,
        _ => return None,
    })
}

impl Command {
    /// The command code.
    pub const fn code(self) -> u8 {
        match self {
            Self::Heartbeat => 0x00,
            Self::RailState { .. } => 0x01,
            Self::SetRail { .. } => 0x02,
            Self::Adc => 0x03,
            Self::Soc => 0x04,
            Self::Temperature => 0x05,
            Self::Voltage => 0x06,
            Self::Shutdown => 0x07,
            Self::BootComplete => 0x10,
        }
    }

    /// Whether it leaves the board as it is.
    pub const fn is_read(self) -> bool {
        !matches!(self, Self::SetRail { .. } | Self::Shutdown | Self::BootComplete)
    }

    pub(super) fn blank(code: u8) -> Option<Self> {
        let all = [
            Self::Heartbeat,
            Self::RailState { rail: 0 },
            Self::SetRail { rail: 0, on: false },
            Self::Adc,
            Self::Soc,
            Self::Temperature,
            Self::Voltage,
            Self::Shutdown,
            Self::BootComplete,
        ];
        all.into_iter().find(|command| command.code() == code)
    }

    /// The two data bytes.
    pub(super) fn layout(&mut self, wire: &mut Wire) {
        match self {
            Self::RailState { rail } => {
                wire.number(Term::Rail, Number::BYTE, rail);
                wire.fixed(Term::Reserved, &[0]);
            }
            Self::SetRail { rail, on } => rail_and_state(wire, rail, on),
            _ => wire.fixed(Term::Data, &[0, 0]),
        }
    }
}

pub(super) fn rail_and_state(wire: &mut Wire, rail: &mut u8, on: &mut bool) {
    let mut state = u8::from(*on);
    wire.number(Term::Rail, Number::BYTE, rail);
    wire.code(Term::RailState, &mut state, |state| Some(if state == 0 { Term::Off } else { Term::On }));
    *on = state != 0;
}
