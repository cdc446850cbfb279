//! The log of a write, and its stored form.

use std::fmt;
use std::str::FromStr;

use cellwire_codec::ydt1363::{Command, return_code_term};
use cellwire_codec::{Term, eb90};
use cellwire_model::{Device, Millis};
use cellwire_words::figure::hex;
use cellwire_words::{Phrase, Text, line as words, say};

use super::wording;
use crate::request::Request;
use crate::{Doubt, Names, UnknownFormat};

const VERSION: &str = "1";
const BALANCING_MS: Millis = 600_000;
const OPERATION_FAILED: u8 = 0x09;

/// What became of a write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It has gone out. A later record replaces this one, unless the page was closed first.
    Sent,
    /// The device reads back as asked.
    Confirmed,
    /// The device took it, and it could not be read back.
    Accepted,
    /// It went to all sensors, which do not reply.
    Broadcast,
    /// With this return code.
    Refused(u8),
    /// The device took it, and reads back otherwise.
    Contradicted,
    /// No reply came, and the state could not be read either.
    Unknown,
    /// No reply came; read again, the device is as asked.
    UnknownAsAsked,
    /// No reply came; read again, the device is not as asked.
    UnknownUnchanged,
    /// It was withdrawn before a byte went out.
    NotSent,
}

/// Each outcome without data, its stored name and its words.
const OUTCOMES: [(Outcome, &str, Text); 9] = [
    (Outcome::Sent, "sent", words::OUTCOME_SENT),
    (Outcome::Confirmed, "confirmed", words::OUTCOME_CONFIRMED),
    (Outcome::Accepted, "accepted", words::OUTCOME_ACCEPTED),
    (Outcome::Broadcast, "broadcast", words::OUTCOME_BROADCAST),
    (Outcome::Contradicted, "contradicted", words::OUTCOME_CONTRADICTED),
    (Outcome::Unknown, "unknown", words::OUTCOME_UNKNOWN),
    (Outcome::UnknownAsAsked, "unknown-as-asked", words::OUTCOME_AS_ASKED),
    (Outcome::UnknownUnchanged, "unknown-unchanged", words::OUTCOME_UNCHANGED),
    (Outcome::NotSent, "not-sent", words::OUTCOME_NOT_SENT),
];

impl Outcome {
    /// Whether all went as it should.
    pub const fn is_good(self) -> bool {
        matches!(self, Self::Confirmed | Self::Accepted | Self::Broadcast)
    }

    /// This outcome of the reply, in the light of the read-back.
    pub(super) const fn read_back(self, holds: Option<bool>) -> Self {
        match (self, holds) {
            (Self::Accepted | Self::Broadcast, Some(true)) => Self::Confirmed,
            (Self::Accepted | Self::Broadcast, Some(false)) => Self::Contradicted,
            (Self::Unknown, Some(true)) => Self::UnknownAsAsked,
            (Self::Unknown, Some(false)) => Self::UnknownUnchanged,
            _ => self,
        }
    }

    fn row(self) -> (&'static str, Text) {
        OUTCOMES.iter().find(|row| row.0 == self).map_or(("refused", words::OUTCOME_REFUSED), |row| (row.1, row.2))
    }
}

/// One write. A later record with the same line, id and time replaces the earlier.
///
/// As text: `1 7 0 1797843600000 board AA55020100FF confirmed`, which is the version and then its fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WriteRecord {
    pub id: u32,
    pub line: u8,
    pub time: Millis,
    /// `None` for a broadcast.
    pub device: Option<Device>,
    pub bytes: Vec<u8>,
    pub outcome: Outcome,
    /// Why it was not sent, where the cable may have been moved. As text it follows the outcome: `not-sent:silence`.
    pub doubt: Option<Doubt>,
}

impl WriteRecord {
    /// The device and what was done to it.
    pub fn action(&self, names: Names<'_>) -> Phrase {
        let request = Request::parse(&self.bytes);
        request.map_or(Term::Write.into(), |request| wording::action(&request, self.device, names))
    }

    /// For a balancing command that went out: when the sensors stop by themselves.
    pub fn balances_until(&self) -> Option<Millis> {
        let is_balancing = matches!(Request::parse(&self.bytes), Some(Request::Sensor(eb90::Message::Balance { .. })));
        (is_balancing && self.outcome != Outcome::NotSent).then_some(self.time + BALANCING_MS)
    }

    /// The address that it was to give a sensor that had just been powered.
    pub fn offered_address(&self) -> Option<u8> {
        if let Request::Sensor(eb90::Message::SetAddress { to }) = Request::parse(&self.bytes)? {
            Some(to)
        } else {
            None
        }
    }

    /// The same, where a sensor then answered there.
    pub fn given_address(&self) -> Option<u8> {
        self.offered_address().filter(|_| matches!(self.outcome, Outcome::Confirmed | Outcome::UnknownAsAsked))
    }

    pub fn outcome_phrase(&self) -> Phrase {
        if let Some(doubt) = self.doubt {
            return say!(words::OUTCOME_WITHDRAWN, doubt.reason());
        }
        let (Outcome::Refused(rtn), text) = (self.outcome, self.outcome.row().1) else {
            return self.outcome.row().1.into();
        };
        let reason = match Request::parse(&self.bytes) {
            Some(Request::Pack(request)) => match (rtn, request.command) {
                (OPERATION_FAILED, Command::ChargeMosfet { on: false }) => words::REFUSED_CHARGE_OFF.into(),
                (OPERATION_FAILED, Command::DischargeMosfet { on: false }) => words::REFUSED_DISCHARGE_OFF.into(),
                _ => return_code_term(rtn).unwrap_or(Term::UndefinedCode).into(),
            },
            _ => Phrase::from(Term::ErrorReply),
        };
        say!(text, hex(&[rtn], ""), reason)
    }
}

impl fmt::Display for WriteRecord {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { id, line, time, device, bytes, outcome, doubt } = self;
        let device = device.map_or("all".into(), |device| device.to_string());
        write!(out, "{VERSION} {id} {line} {time} {device} {} {}", hex(bytes, ""), outcome.row().0)?;
        match (outcome, doubt) {
            (Outcome::Refused(rtn), _) => write!(out, ":{rtn}"),
            (_, Some(doubt)) => write!(out, ":{}", doubt.id()),
            _ => Ok(()),
        }
    }
}

impl FromStr for WriteRecord {
    type Err = UnknownFormat;

    fn from_str(text: &str) -> Result<Self, UnknownFormat> {
        parse(text).ok_or(UnknownFormat)
    }
}

fn parse(text: &str) -> Option<WriteRecord> {
    let [VERSION, id, line, time, device, bytes, outcome] = text.split(' ').collect::<Vec<_>>()[..] else {
        return None;
    };
    let device = match device.split_once(':') {
        Some(("pack", number)) => Some(Device::Pack(number.parse().ok()?)),
        Some(("sensor", address)) => Some(Device::Sensor(address.parse().ok()?)),
        None if device == "board" => Some(Device::Board),
        None if device == "all" => None,
        _ => return None,
    };
    let byte = |at| u8::from_str_radix(bytes.get(at..at + 2)?, 16).ok();
    let bytes = (0..bytes.len()).step_by(2).map(byte).collect::<Option<_>>()?;
    let (outcome, doubt) = match outcome.split_once(':') {
        Some(("refused", rtn)) => (Outcome::Refused(rtn.parse().ok()?), None),
        Some(("not-sent", why)) => (Outcome::NotSent, Some(Doubt::ALL.into_iter().find(|doubt| doubt.id() == why)?)),
        _ => (OUTCOMES.iter().find(|row| row.1 == outcome)?.0, None),
    };
    Some(WriteRecord {
        id: id.parse().ok()?,
        line: line.parse().ok()?,
        time: time.parse().ok()?,
        device,
        bytes,
        outcome,
        doubt,
    })
}
