//! Whom a search asks: a kind of device, and an address.

use std::ops::RangeInclusive;

use cellwire_codec::eb90::BROADCAST;
use cellwire_codec::ydt1363::{Dialect, code};
use cellwire_codec::{Family, Protocol, board};
use cellwire_words::{Phrase, line as words, say};

use crate::request::Request;
use crate::stack_read::StackRead;

pub(crate) const BOARD_BAUD: u32 = 115_200;
/// The speeds that are listened and searched at, the likeliest first.
pub(crate) const SPEEDS: [u32; 3] = [9600, BOARD_BAUD, 19_200];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Pack(Dialect, u8),
    /// Or the monitor.
    Sensor(u8),
    Board,
    /// A pack that does not speak YD/T 1363.
    Stack(Protocol, u8),
}

impl Target {
    /// Each kind of pack, at its first address.
    pub fn packs() -> impl Iterator<Item = Self> {
        let searched = Dialect::ALL.iter().filter(|dialect| !dialect.is_only_chosen());
        searched.map(|dialect| Self::Pack(*dialect, dialect.first_address()))
    }

    /// Each other protocol in which packs can be asked, at its first address.
    pub fn stacks() -> impl Iterator<Item = Self> {
        Protocol::all().filter(|it| it.is_askable()).map(|it| Self::Stack(it, it.first_address()))
    }

    /// Each kind of device, at its first address.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::packs().chain(Self::stacks()).chain([Self::Sensor(1), Self::Board])
    }

    /// The kind with this [`id`](Self::id).
    pub fn from_id(id: &str) -> Option<Self> {
        Dialect::from_id(id)
            .map(|dialect| Self::Pack(dialect, 0))
            .or_else(|| Some(Self::Stack(Protocol::from_id(id)?, 0)))
            .or_else(|| Self::all().find(|it| it.id() == id))
    }

    /// The name of its kind in stored text.
    pub fn id(self) -> &'static str {
        match self {
            Self::Pack(dialect, _) => dialect.id(),
            Self::Stack(protocol, _) => protocol.id(),
            Self::Sensor(_) | Self::Board => self.family().id(),
        }
    }

    pub fn family(self) -> Family {
        match self {
            Self::Pack(..) => Family::Ydt1363,
            Self::Stack(protocol, _) => protocol.family(),
            Self::Sensor(_) => Family::Eb90,
            Self::Board => Family::Board,
        }
    }

    pub fn address(self) -> u8 {
        match self {
            Self::Pack(_, address) | Self::Stack(_, address) | Self::Sensor(address) => address,
            Self::Board => 0,
        }
    }

    /// The same kind of device at another address.
    pub fn at(self, address: u8) -> Self {
        match self {
            Self::Pack(dialect, _) => Self::Pack(dialect, address),
            Self::Stack(protocol, _) => Self::Stack(protocol, address),
            Self::Sensor(_) => Self::Sensor(address),
            Self::Board => Self::Board,
        }
    }

    /// Whether both are of one kind, as far as a request shows.
    pub fn is_asked_like(self, other: Self) -> bool {
        let probe = |it: Self| it.at(1.max(*it.addresses().start())).probe().and_then(|it| it.emit());
        probe(self) == probe(other)
    }

    /// Whether its frames or its address are like no other kind's.
    pub fn is_certain(self) -> bool {
        matches!(self, Self::Stack(protocol, _) if protocol.map().is_some_and(|map| map.is_certain()))
    }

    /// Whether an earlier kind is asked in other bytes, and replies in the very same.
    pub fn has_a_twin(self) -> bool {
        let is_framed = matches!(self, Self::Stack(Protocol::Blocks(_), _));
        is_framed && Self::stacks().find(|it| it.family() == self.family()).is_some_and(|it| it.id() != self.id())
    }

    /// Those that its kind can be set to.
    pub fn addresses(self) -> RangeInclusive<u8> {
        match self {
            Self::Pack(dialect, _) => 0..=dialect.first_address().max(1) + 15,
            Self::Stack(protocol, _) => protocol.addresses(),
            Self::Sensor(_) => 0..=BROADCAST - 1,
            Self::Board => 0..=0,
        }
    }

    /// The usual one first.
    pub fn speeds(self) -> &'static [u32] {
        match self {
            Self::Pack(dialect, _) => dialect.speeds(),
            Self::Stack(protocol, _) => protocol.speeds(),
            Self::Sensor(_) => &[SPEEDS[0]],
            Self::Board => &[BOARD_BAUD],
        }
    }

    /// The read that shows whether it is there.
    pub fn probe(self) -> Option<Request> {
        match self {
            Self::Pack(dialect, address) => Request::pack_read(dialect, address, code::ANALOG),
            Self::Stack(protocol, address) => StackRead::probe(protocol, address).map(Request::Stack),
            Self::Sensor(address) => Some(Request::roll_call(address)).filter(Request::is_read),
            Self::Board => Some(Request::Board(board::Command::Heartbeat)),
        }
    }

    pub fn trying(self, baud: u32) -> Phrase {
        match self {
            Self::Pack(dialect, address) => say!(words::TRYING_PACK, dialect.name(), address, baud),
            Self::Stack(protocol, address) => say!(words::TRYING_PACK, protocol.name(), address, baud),
            Self::Sensor(address) => say!(words::TRYING_SENSOR, address, baud),
            Self::Board => say!(words::TRYING_BOARD, baud),
        }
    }
}
