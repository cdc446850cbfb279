//! A request of any family, and what answers it.

use cellwire_codec::eb90::{self, BROADCAST, MONITOR, Query};
use cellwire_codec::ydt1363::{self, Command, Dialect, Envelope, code};
use cellwire_codec::{Family, Frame, Protocol, Purpose, board};
use cellwire_decode::{Message, Seen};
use cellwire_model::{Millis, Role};

use crate::stack_read::StackRead;

/// Codes clash between makers. These read in every dialect that has them.
const UNIVERSAL_READS: [u8; 6] = [code::ANALOG, code::ALARMS, 0x4F, code::MAKER, code::PACK_COUNT, code::VERSION];

/// Whether `bytes` are exactly one request that leaves its device as it is.
pub fn is_known_read(bytes: &[u8]) -> bool {
    Request::parse(bytes).is_some_and(|request| request.is_read())
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Pack(ydt1363::Request),
    Sensor(eb90::Message),
    Board(board::Command),
    Stack(StackRead),
}

impl Request {
    pub fn pack(dialect: Dialect, address: u8, command: Command) -> Self {
        Self::Pack(ydt1363::Request::new(dialect, address, command))
    }

    /// `None` where the dialect has no such safe read.
    pub fn pack_read(dialect: Dialect, address: u8, code: u8) -> Option<Self> {
        ydt1363::Request::read(dialect, address, code).ok().map(Self::Pack)
    }

    pub fn sensor(address: u8, query: Query) -> Self {
        Self::Sensor(eb90::Message::Read { address, query })
    }

    /// Asks whether anybody has this address.
    pub fn roll_call(address: u8) -> Self {
        Self::sensor(address, if address == MONITOR { Query::StringVoltage } else { Query::Voltage })
    }

    /// Only bytes that would be emitted just so: nothing rides along in a spare byte.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        if let Some(read) = StackRead::parse(bytes) {
            return Some(Self::Stack(read));
        }
        let frame = Frame::whole(bytes).ok()?;
        let request = match frame.family {
            Family::Ydt1363 => {
                let envelope = Envelope::parse(frame).ok()?;
                let readings = || envelope.dialects().map(|dialect| ydt1363::Request::parse(&envelope, dialect));
                Self::Pack(readings().find(ydt1363::Request::is_safe).or_else(|| readings().next())?)
            }
            Family::Eb90 => Self::Sensor(eb90::Message::parse_request(frame).ok()?),

            Family::Board => match board::Message::parse(frame).ok()? {
                board::Message::Request(command) => Self::Board(command),
                _ => return None,
            },
            _ => return None,
        };
        (request.emit()? == bytes).then_some(request)
    }

    pub fn emit(&self) -> Option<Vec<u8>> {
        match self {
            Self::Pack(request) => request.emit(),
            Self::Sensor(message) => message.emit(),
            Self::Board(command) => board::Message::Request(*command).emit(),
            Self::Stack(read) => Ok(read.bytes().to_vec()),
        }
        .ok()
    }

    pub fn family(&self) -> Family {
        match self {
            Self::Pack(_) => Family::Ydt1363,
            Self::Sensor(_) => Family::Eb90,
            Self::Board(_) => Family::Board,
            Self::Stack(read) => read.protocol.family(),
        }
    }

    /// The pause that its device needs before the next request.
    pub fn pause_ms(&self) -> u16 {
        match self {
            Self::Pack(request) => request.dialect.pause_ms(),
            Self::Stack(read) => read.protocol.pause_ms(),
            Self::Sensor(_) | Self::Board(_) => 0,
        }
    }

    pub fn is_for_all_packs(&self) -> bool {
        matches!(self, Self::Pack(request) if request.command == Command::Analog { pack: ydt1363::ALL_PACKS })
    }

    /// Whether it asks for what every device of its kind gives in every round.
    pub fn is_main_read(&self) -> bool {
        match self {
            Self::Pack(request) => matches!(request.command.code(), code::ANALOG | code::ALARMS),
            Self::Sensor(eb90::Message::Read { query, .. }) => {
                matches!(query, Query::Voltage | Query::FineVoltage | Query::StringVoltage)
            }
            Self::Sensor(_) => false,
            Self::Stack(StackRead {
                protocol: Protocol::Console | Protocol::StackConsole,
                purpose: Purpose::Probe,
                ..
            }) => true,
            Self::Stack(read) => read.purpose == Purpose::Values,
            Self::Board(command) => command.is_read(),
        }
    }

    pub fn is_read(&self) -> bool {
        match self {
            Self::Pack(request) => request.is_safe(),
            Self::Sensor(message) => matches!(message, eb90::Message::Read { address, .. } if *address != BROADCAST),
            Self::Stack(_) => true,
            Self::Board(command) => command.is_read(),
        }
    }

    /// The pack request that this is, if it is safe only for a pack known to speak its dialect.
    pub fn dialect_bound(&self) -> Option<&ydt1363::Request> {
        match self {
            Self::Pack(request) if !UNIVERSAL_READS.contains(&request.command.code()) => Some(request),
            _ => None,
        }
    }

    /// Whether its reply could pass for that of another command. Only records of cells prove what they are.
    pub fn has_anonymous_reply(&self) -> bool {
        matches!(self, Self::Pack(request) if !matches!(request.command.code(), code::ANALOG | code::ALARMS))
    }

    /// Whether a frame that verified is the reply to this request, which went out at `sent_at`.
    pub fn is_answered_by(&self, sent_at: Millis, seen: &Seen<'_>, message: &Message) -> bool {
        use eb90::Message::{AddressChanged, AddressSet, Answer, ChangeAddress, IdSet, Read, SetAddress, SetId};
        let context = seen.entry.context;
        // The decoder knows a late reply from a timely one: its reply time shows which request it chose.
        let is_timely = context.reply_ms.is_some_and(|ms| seen.entry.time == Some(sent_at + Millis::from(ms)));
        context.role == Role::Reply
            && match (self, message) {
                (Self::Pack(_), Message::PackReply(..) | Message::Envelope(_)) => is_timely,
                (Self::Stack(_), _) => is_timely && seen.entry.family == self.family(),
                (Self::Sensor(asked), Message::Sensor(reply)) => match (*asked, *reply) {
                    (Read { address, query }, Answer { address: from, answer, .. }) => {
                        address == from && query == answer.query()
                    }
                    (SetAddress { to }, AddressSet { address })
                    | (SetId { address: to, .. }, IdSet { address })
                    | (ChangeAddress { to, .. }, AddressChanged { address }) => to == address,
                    _ => false,
                },
                (Self::Board(asked), Message::Board(reply)) => match (*asked, *reply) {
                    (_, board::Message::Refused) => true,
                    (board::Command::RailState { rail }, board::Message::RailState { rail: other, .. })
                    | (board::Command::SetRail { rail, .. }, board::Message::RailSet { rail: other, .. }) => {
                        rail == other
                    }
                    _ => asked.code() == reply.code(),
                },
                _ => false,
            }
    }
}

/// Whether the makers' documents cover this dialect's writes.
pub(crate) fn is_documented(dialect: Dialect) -> bool {
    dialect.commands().any(|command| command.access == ydt1363::Access::Write)
}
