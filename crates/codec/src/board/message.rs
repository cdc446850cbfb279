//! Whole messages to and from the board.

use alloc::vec::Vec;

use super::command::rail_and_state;
use super::framing::TAIL;
use super::gauge::{CENTI_CELSIUS, MILLIVOLTS, PERCENT};
use super::{Command, Gauge, GaugeExtras, command_term};
use crate::frame::sum8;
use crate::wire::{Number, Wire};
use crate::{Error, Family, Field, Frame, Term};

const REPORT_HEADER: [u8; 3] = [0xAA; 3];

/// What a report's Len counts, which differs between firmwares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Firmware {
    /// As in the maker's document: Len counts itself.
    Documented,
    /// From 2025-12-23: it does not. From 2026-01-28 the gauge report also has [`GaugeExtras`].
    Later,
}

/// Which frame carried ADC words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdcSource {
    /// The reply to 03H.
    Reply,
    /// The older periodic frame, `55 AA 22`.
    Periodic,
    /// The frame from the second controller to the first, `AA AA`.
    Link,
    /// Report 80H.
    Report(Firmware),
}

/// A request, a reply or a report. `None` is a failed read of the gauge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the variants' own text covers their fields")]
pub enum Message {
    /// From the host.
    Request(Command),
    /// The reply to 00H.
    Heartbeat,
    /// The reply to 01H.
    RailState { rail: u8, on: bool },
    /// The reply to 02H.
    RailSet { rail: u8, on: bool },
    /// Ten 12-bit words, in raw counts.
    Adc { source: AdcSource, words: [u16; 10] },
    /// The reply to 04H.
    Soc { percent: Option<u16> },
    /// The reply to 05H.
    Temperature { centi_c: Option<i32> },
    /// The reply to 06H.
    Voltage { mv: Option<u16> },
    /// The reply to 07H.
    ShuttingDown,
    /// The reply to 10H.
    BootNoted,
    /// The board refused a request.
    Refused,
    /// Report 81H.
    Gauge { firmware: Firmware, gauge: Gauge },
}

impl Message {
    /// Reads a frame.
    pub fn parse(frame: Frame<'_>) -> Result<Self, Error> {
        Self::read(frame.verified(Family::Board)?, None)
    }

    /// The fields of a frame, as far as its bytes go, whether or not it verifies.
    pub fn fields(bytes: &[u8]) -> Vec<Field> {
        let mut fields = Vec::new();
        let _ = Self::read(bytes, Some(&mut fields));
        fields
    }

    /// The frame. The shutdown command is refused.
    pub fn emit(mut self) -> Result<Vec<u8>, Error> {
        let mut wire = Wire::writing();
        wire.require(self != Self::Request(Command::Shutdown), Term::Command);
        self.layout(&mut wire);
        wire.finish()
    }

    /// The command code or a report's subcommand; AAH for the frame between the controllers, which has none.
    pub const fn code(&self) -> u8 {
        match self {
            Self::Request(command) => command.code(),
            Self::Heartbeat => 0x00,
            Self::RailState { .. } => 0x01,
            Self::RailSet { .. } => 0x02,
            Self::Adc { source: AdcSource::Reply, .. } => 0x03,
            Self::Soc { .. } => 0x04,
            Self::Temperature { .. } => 0x05,
            Self::Voltage { .. } => 0x06,
            Self::ShuttingDown => 0x07,
            Self::BootNoted => 0x10,
            Self::Adc { source: AdcSource::Periodic, .. } => 0x22,
            Self::Adc { source: AdcSource::Report(_), .. } => 0x80,
            Self::Gauge { .. } => 0x81,
            Self::Adc { source: AdcSource::Link, .. } => 0xAA,
            Self::Refused => 0xFF,
        }
    }

    fn blank(bytes: &[u8]) -> Option<Self> {
        let adc = |source| Self::Adc { source, words: [0; 10] };
        let gauge = |firmware, extras| Self::Gauge { firmware, gauge: Gauge { extras, ..Gauge::default() } };
        Some(match *bytes {
            [0xAA, 0xAA, 0xAA, _, len, _, subcommand, ..] => match (subcommand, len) {
                (0x80, 24) => adc(AdcSource::Report(Firmware::Documented)),
                (0x80, _) => adc(AdcSource::Report(Firmware::Later)),
                (_, 22) => gauge(Firmware::Documented, None),
                (_, 20) => gauge(Firmware::Later, None),
                _ => gauge(Firmware::Later, Some(GaugeExtras::default())),
            },
            [0xAA, 0xAA, ..0xAA, ..] => adc(AdcSource::Link),
            [0xAA, 0x55, code, ..] => Self::Request(Command::blank(code)?),
            [0x55, 0xAA, code, ..] => match code {
                0x00 => Self::Heartbeat,
                0x01 => Self::RailState { rail: 0, on: false },
                0x02 => Self::RailSet { rail: 0, on: false },
                0x03 => adc(AdcSource::Reply),
                0x04 => Self::Soc { percent: None },
                0x05 => Self::Temperature { centi_c: None },
                0x06 => Self::Voltage { mv: None },
                0x07 => Self::ShuttingDown,
                0x10 => Self::BootNoted,
                0x22 => adc(AdcSource::Periodic),
                0xFF => Self::Refused,
                _ => return None,
            },
            _ => return None,
        })
    }

    fn read(bytes: &[u8], fields: Option<&mut Vec<Field>>) -> Result<Self, Error> {
        let mut message = Self::blank(bytes).ok_or(Error::NoFrame)?;
        let mut wire = Wire::over(bytes, fields);
        message.layout(&mut wire);
        wire.finish().map(|_| message)
    }

    fn layout(&mut self, wire: &mut Wire) {
        let mut code = self.code();
        match self {
            Self::Adc { source: AdcSource::Report(firmware), words } => {
                report(wire, *firmware, code, 20, |wire| adc_words(wire, words));
            }
            Self::Gauge { firmware, gauge } => {
                wire.require(gauge.extras.is_none() || *firmware == Firmware::Later, Term::Length);
                let len = if gauge.extras.is_some() { 31 } else { 18 };
                report(wire, *firmware, code, len, |wire| gauge.layout(wire));
            }
            Self::Adc { source: AdcSource::Link, words } => {
                wire.fixed(Term::Header, &[0xAA, 0xAA]);
                adc_words(wire, words);
                wire.fixed(Term::Reserved, &[0]);
                wire.fixed(Term::Tail, &[TAIL]);
            }
            _ => {
                wire.fixed(Term::Header, if matches!(self, Self::Request(_)) { &[0xAA, 0x55] } else { &[0x55, 0xAA] });
                wire.code(Term::Command, &mut code, command_term);
                self.data(wire);
                wire.fixed(Term::Tail, &[TAIL]);
            }
        }
    }

    fn data(&mut self, wire: &mut Wire) {
        let failed = Term::FailedRead;
        match self {
            Self::Request(command) => command.layout(wire),
            Self::RailState { rail, on } | Self::RailSet { rail, on } => rail_and_state(wire, rail, on),
            Self::Adc { words, .. } => adc_words(wire, words),
            Self::Soc { percent } => wire.optional(Term::Soc, PERCENT, failed, percent),
            Self::Temperature { centi_c } => wire.optional(Term::Temperature, CENTI_CELSIUS, failed, centi_c),
            Self::Voltage { mv } => wire.optional(Term::Voltage, MILLIVOLTS, failed, mv),
            Self::Refused => wire.fixed(Term::Data, &[0xFF, 0xFF]),
            _ => wire.fixed(Term::Data, &[0, 0]),
        }
    }
}

fn adc_words(wire: &mut Wire, words: &mut [u16; 10]) {
    wire.group(Term::AdcValues, |wire| {
        for (index, word) in words.iter_mut().enumerate() {
            wire.number(Term::Channel.nth(index), Number::WORD, word);
        }
    });
}

fn report(wire: &mut Wire, firmware: Firmware, mut subcommand: u8, payload_len: u16, payload: impl FnOnce(&mut Wire)) {
    let mut len = payload_len + if firmware == Firmware::Documented { 4 } else { 2 };
    wire.fixed(Term::Header, &REPORT_HEADER);
    wire.number(Term::Length, Number::WORD, &mut len);
    wire.fixed(Term::Type, &[0xFE]);
    wire.code(Term::Subcommand, &mut subcommand, command_term);
    payload(wire);
    let sum = sum8(wire.written().get(REPORT_HEADER.len()..).unwrap_or_default());
    wire.fixed(Term::Sum, &[sum]);
    wire.fixed(Term::Tail, &[TAIL; 3]);
}
