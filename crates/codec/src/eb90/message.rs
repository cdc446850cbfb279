//! Whole `EB 90` messages.

use alloc::vec::Vec;

use super::answer::{ID, MILLIVOLTS};
use super::framing::{FRAME_LEN, HEADER, TAIL};
use super::{Answer, BALANCE_RANGES_MV, BROADCAST, MONITOR, NEW_SENSOR, Query};
use crate::frame::sum8;
use crate::wire::{Number, Wire};
use crate::{Error, Family, Field, Frame, Term};

const SET_ID: u8 = 0x30;
const CHANGE_ADDRESS: u8 = 0xA0;
const SET_ADDRESS: u8 = 0xA1;
const BALANCE: u8 = 0xC0;
const POWER_ON_DATA: [u8; 4] = [4, 3, 2, 1];
/// SUM and the tail.
const TRAILER_LEN: usize = 2;

/// A request or a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the variants' own text covers their fields")]
pub enum Message {
    /// A read.
    Read { address: u8, query: Query },
    /// Its reply. `odd_spare` says that a byte beyond the value is neither zero nor sign, which the
    /// maker allows for debug data. It is never written.
    Answer { address: u8, answer: Answer, odd_spare: bool },
    /// A sensor has been powered, and takes [`Message::SetAddress`] for three seconds.
    PowerOn,
    /// A1H: gives the sensor that has just been powered its address.
    SetAddress { to: u8 },
    /// The reply to it, from the new address.
    AddressSet { address: u8 },
    /// A0H: moves a sensor to another address.
    ChangeAddress { from: u8, to: u8 },
    /// The reply to it, from the new address.
    AddressChanged { address: u8 },
    /// `FF A0 00`: every sensor on the bus forgets its address.
    ResetAddresses,
    /// C0H: all sensors balance toward the target for ten minutes. No reply comes.
    Balance { target_mv: u32 },
    /// 30H: gives a sensor its ID. The maker does not publish this request, so it has the layout of the reply to 50H.
    SetId { address: u8, id: u32 },
    /// The reply to it.
    IdSet { address: u8 },
    /// A command that the maker does not describe.
    Unknown { address: u8, code: u8, data: [u8; 4] },
}

/// The name of a command code.
pub fn command_term(code: u8) -> Option<Term> {
    match code {
        SET_ID => Some(Term::SetId),
        CHANGE_ADDRESS => Some(Term::ChangeAddress),
        SET_ADDRESS => Some(Term::SetAddress),
        BALANCE => Some(Term::Balance),
        _ => Query::from_code(code).map(Query::term),
    }
}

impl Message {
    /// Reads a frame as a request. Those that only a sensor sends still come out as what they are.
    pub fn parse_request(frame: Frame<'_>) -> Result<Self, Error> {
        Self::read(frame.verified(Family::Eb90)?, false, None)
    }

    /// Reads a frame as a reply. Broadcasts still come out as what they are.
    pub fn parse_reply(frame: Frame<'_>) -> Result<Self, Error> {
        Self::read(frame.verified(Family::Eb90)?, true, None)
    }

    /// The fields of a frame, as far as its bytes go, whether or not it verifies.
    pub fn fields(bytes: &[u8], is_reply: bool) -> Vec<Field> {
        let mut fields = Vec::new();
        let _ = Self::read(bytes, is_reply, Some(&mut fields));
        fields
    }

    /// The frame. An address that no sensor may have, or a target outside the maker's ranges, is refused.
    pub fn emit(mut self) -> Result<Vec<u8>, Error> {
        let mut wire = Wire::writing();
        match self {
            Self::SetAddress { to } | Self::ChangeAddress { to, .. } => {
                wire.require(to != MONITOR && to != BROADCAST, Term::NewAddress);
                wire.require(self.address() != MONITOR && self.address() != BROADCAST, Term::Address);
            }
            Self::SetId { address, id } => {
                wire.require(address != MONITOR && address != BROADCAST, Term::Address);
                wire.require(id != 0 && id != u32::MAX, Term::Id);
            }
            Self::Balance { target_mv } => {
                wire.require(BALANCE_RANGES_MV.iter().any(|range| range.contains(&target_mv)), Term::TargetVoltage);
            }
            _ => {}
        }
        self.layout(&mut wire);
        wire.finish()
    }

    /// The address in the frame.
    pub const fn address(self) -> u8 {
        self.heading().0
    }

    /// The command code in the frame.
    pub const fn code(self) -> u8 {
        self.heading().1
    }

    const fn heading(self) -> (u8, u8) {
        match self {
            Self::Read { address, query } => (address, query as u8),
            Self::Answer { address, answer, .. } => (address, answer.query() as u8),
            Self::PowerOn | Self::SetAddress { .. } => (NEW_SENSOR, SET_ADDRESS),
            Self::AddressSet { address } => (address, SET_ADDRESS),
            Self::ChangeAddress { from: address, .. } | Self::AddressChanged { address } => (address, CHANGE_ADDRESS),
            Self::ResetAddresses => (BROADCAST, CHANGE_ADDRESS),
            Self::Balance { .. } => (BROADCAST, BALANCE),
            Self::SetId { address, .. } | Self::IdSet { address } => (address, SET_ID),
            Self::Unknown { address, code, .. } => (address, code),
        }
    }

    fn read(bytes: &[u8], is_reply: bool, fields: Option<&mut Vec<Field>>) -> Result<Self, Error> {
        let [_, _, address, code, ref data @ ..] = *bytes else { return Err(Error::NoFrame) };
        let query = Query::from_code(code).filter(|query| query.is_for_monitor() == (address == MONITOR));
        let mut message = match (address, code, query) {
            (NEW_SENSOR, SET_ADDRESS, _) if data.starts_with(&POWER_ON_DATA) => Self::PowerOn,
            (BROADCAST, CHANGE_ADDRESS, _) if data.first() == Some(&NEW_SENSOR) => Self::ResetAddresses,
            (BROADCAST, BALANCE, _) => Self::Balance { target_mv: 0 },
            (_, SET_ID, _) if is_reply || data.iter().take(4).all(|byte| *byte == 0) => Self::IdSet { address },
            (_, SET_ID, _) => Self::SetId { address, id: 0 },
            (_, SET_ADDRESS, _) if is_reply => Self::AddressSet { address },
            (NEW_SENSOR, SET_ADDRESS, _) => Self::SetAddress { to: 0 },
            (_, CHANGE_ADDRESS, _) if is_reply => Self::AddressChanged { address },
            (_, CHANGE_ADDRESS, _) => Self::ChangeAddress { from: address, to: 0 },
            (..BROADCAST, _, Some(query)) if is_reply => {
                Self::Answer { address, answer: query.blank(), odd_spare: false }
            }
            // Half of a capture's frames are reads, and those have no field left to parse.
            (_, _, Some(query)) if fields.is_none() && bytes.len() == FRAME_LEN => {
                return Ok(Self::Read { address, query });
            }
            (_, _, Some(query)) => Self::Read { address, query },
            _ => Self::Unknown { address, code, data: [0; 4] },
        };
        let mut wire = Wire::over(bytes, fields);
        message.layout(&mut wire);
        wire.finish().map(|_| message)
    }

    fn layout(&mut self, wire: &mut Wire) {
        let (mut address, mut code) = self.heading();
        wire.fixed(Term::Header, &HEADER);
        wire.code(Term::Address, &mut address, |address| match address {
            NEW_SENSOR => Some(Term::NewSensor),
            MONITOR => Some(Term::Monitor),
            BROADCAST => Some(Term::Broadcast),
            _ => None,
        });
        wire.code(Term::Command, &mut code, command_term);
        let ahead = wire.ahead().map(<[u8]>::len);
        match self {
            Self::Answer { answer, .. } => answer.layout(wire),
            Self::PowerOn => wire.fixed(Term::PowerOn, &POWER_ON_DATA),
            Self::SetAddress { to } | Self::ChangeAddress { to, .. } => wire.number(Term::NewAddress, Number::BYTE, to),
            Self::Balance { target_mv } => wire.number(Term::TargetVoltage, MILLIVOLTS, target_mv),
            Self::SetId { id, .. } => wire.number(Term::Id, ID, id),
            Self::Unknown { data, .. } => data.iter_mut().for_each(|byte| wire.byte(Term::Unexplained, byte)),
            _ => {}
        }
        let spare = match (ahead, wire.ahead()) {
            (Some(before), Some(rest)) => 4usize.saturating_sub(before - rest.len()),
            _ => (FRAME_LEN - TRAILER_LEN).saturating_sub(wire.written().len()),
        };
        if let (Self::Answer { answer, odd_spare, .. }, Some(rest)) = (self, wire.ahead()) {
            let negative = matches!(
                answer,
                Answer::StringCurrent { ma: ..0 }
                    | Answer::MonitorTemperature { deci_c: ..0 }
                    | Answer::Temperature { deci_c: ..0 }
            );
            *odd_spare = rest.iter().take(spare).any(|byte| *byte != 0 && !(negative && *byte == 0xFF));
        }
        if spare > 0 {
            wire.fixed(Term::Reserved, &[0; 4][..spare]);
        }
        let sum = sum8(wire.written().get(HEADER.len()..).unwrap_or_default());
        wire.fixed(Term::Sum, &[sum]);
        wire.fixed(Term::Tail, &[TAIL]);
    }
}
