//! The ways to read a pack other than YD/T 1363, and the only requests that are ever built for them.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::console::{Command, Verb};
use crate::modbus::{Map, Read};
use crate::{Family, tian};

/// How a pack is spoken to. All of these are read only.
///
/// ```
/// use cellwire_codec::{Protocol, Purpose};
///
/// assert_eq!(Protocol::Console.requests(Purpose::Values, 2), [b"bat 2\n"]);
/// assert!(!Protocol::is_listed_read(b"shut\n"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Protocol {
    /// Tian Power, asked with the start byte 7E.
    Tian7E,
    /// Tian Power, asked with the start byte 7C.
    Tian7C,
    /// The console of Pylontech and Pytes. A pack's address is its number in the `pwr` table.
    Console,
    /// JK's 300-byte frames. Only a write calls for them, so they are only overheard.
    JkFrames,
    /// Modbus RTU with this map.
    Modbus(Map),
    /// Frames of its own, with this map: see [`blocks`](crate::blocks).
    Blocks(Map),
    /// The console of a Pylontech high-voltage stack. The whole stack is one pack.
    StackConsole,
}

/// What requests are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Whether a pack is there. On a console this brings the voltages and the alarms of all packs, so it is also sent
    /// once in each round of polls.
    Probe,
    /// One poll of a pack: its values and its alarms. Send them in order.
    Values,
    /// What seldom changes: names, serial numbers, the design capacity. A pack may refuse any of them.
    Details,
}

impl Protocol {
    /// Every protocol, and every map.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        let mapped = Map::of_any_framing().map(Self::of);
        [Self::Tian7E, Self::Tian7C, Self::Console, Self::JkFrames]
            .into_iter()
            .chain(mapped)
            .chain([Self::StackConsole])
    }

    /// The one that is read with `map`.
    pub fn of(map: Map) -> Self {
        if map.table().framing.is_some() { Self::Blocks(map) } else { Self::Modbus(map) }
    }

    /// Its map, where it has one.
    pub const fn map(self) -> Option<Map> {
        if let Self::Modbus(map) | Self::Blocks(map) = self { Some(map) } else { None }
    }

    /// For how many seconds a sleeping pack may ignore its reads.
    pub fn wakes_within_s(self) -> u8 {
        self.map().map_or(0, |map| map.table().wakes_within_s)
    }

    /// The one with this [`id`](Self::id).
    pub fn from_id(id: &str) -> Option<Self> {
        Self::all().find(|protocol| protocol.id() == id)
    }

    /// The name used in exports and settings.
    pub fn id(self) -> &'static str {
        match self {
            Self::Tian7E => "tian",
            Self::Tian7C => "tian-7c",
            Self::Console => "pylon-console",
            Self::JkFrames => "jk-55aa",
            Self::Modbus(map) | Self::Blocks(map) => map.id(),
            Self::StackConsole => "pylon-console-hv",
        }
    }

    /// The name shown to people, in any language.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tian7E => "Tian Power",
            Self::Tian7C => "Tian Power (7C)",
            Self::Console => "Pylontech/Pytes Console",
            Self::JkFrames => "JK PB (55 AA)",
            Self::Modbus(map) | Self::Blocks(map) => map.name(),
            Self::StackConsole => "Pylontech HV Console",
        }
    }

    /// Whose frames it uses.
    pub fn family(self) -> Family {
        match self {
            Self::Tian7E | Self::Tian7C => Family::Tian,
            Self::Console | Self::StackConsole => Family::Console,
            Self::JkFrames => Family::Jk,
            Self::Modbus(map) | Self::Blocks(map) => {
                map.table().framing.map_or(Family::Modbus, |framing| framing.family)
            }
        }
    }

    fn line(self) -> (&'static [u32], RangeInclusive<u8>, u16) {
        match self {
            Self::Tian7E | Self::Tian7C => (&[9600], 0..=15, 100),
            Self::Console => (&[115_200, 19_200], 1..=16, 20),
            Self::JkFrames => (&[115_200], 0..=15, 120),
            Self::Modbus(map) | Self::Blocks(map) => map.line(),
            Self::StackConsole => (&[115_200], 1..=1, 20),
        }
    }

    /// In baud, the usual one first. All are 8N1.
    pub fn speeds(self) -> &'static [u32] {
        self.line().0
    }

    /// The addresses that a pack may have.
    pub fn addresses(self) -> RangeInclusive<u8> {
        self.line().1
    }

    /// The address that a lone pack usually has.
    pub fn first_address(self) -> u8 {
        if self.family() == Family::Tian { 1 } else { *self.addresses().start() }
    }

    /// The least time from a reply to the next request.
    pub fn pause_ms(self) -> u16 {
        self.line().2
    }

    /// For how long the line must have been silent before a request, whoever spoke last.
    pub fn silence_ms(self) -> u16 {
        self.map().map_or(if self.family() == Family::Tian { self.pause_ms() } else { 0 }, |map| map.table().silence_ms)
    }

    /// Whether it has any request.
    pub fn is_askable(self) -> bool {
        !self.requests(Purpose::Probe, self.first_address()).is_empty()
    }

    /// The frames to send. There are none for an address that no pack of it can have, such as a broadcast.
    pub fn requests(self, purpose: Purpose, address: u8) -> Vec<Vec<u8>> {
        let is_for_details = purpose == Purpose::Details;
        match self {
            _ if !self.addresses().contains(&address) => Vec::new(),
            Self::Tian7E | Self::Tian7C => {
                let start = if self == Self::Tian7E { 0x7E } else { 0x7C };
                let commands: &[u8] = if is_for_details { &[tian::VERSION, tian::BARCODE] } else { &[tian::LIVE] };
                commands.iter().filter_map(|code| tian::Message::read(start, address, *code).emit().ok()).collect()
            }
            Self::Console => {
                let (verbs, pack): (&[Verb], _) = match purpose {
                    Purpose::Probe => (&[Verb::Power], None),
                    Purpose::Values => (&[Verb::Cells], Some(address)),
                    Purpose::Details => (&[Verb::Info, Verb::Statistics, Verb::Health], Some(address)),
                };
                // Only the pack that the cable is in gives its log.
                let log = (is_for_details && address == 1).then_some(Command { verb: Verb::Log, pack: None });
                verbs.iter().map(|&verb| Command { verb, pack }).chain(log).filter_map(|it| it.emit().ok()).collect()
            }
            Self::JkFrames => Vec::new(),
            Self::Modbus(map) | Self::Blocks(map) => {
                let emit = |read: Read| {
                    map.table().framing.map_or_else(|| read.emit(), |it| (it.request)(address, read.function))
                };
                map.reads(address, is_for_details)
                    .take(if purpose == Purpose::Probe { 1 } else { usize::MAX })
                    .map(emit)
                    .collect()
            }
            Self::StackConsole => {
                let verbs: &[Verb] = match purpose {
                    Purpose::Probe => &[Verb::Power],
                    Purpose::Values => &[Verb::Cells],
                    Purpose::Details => &[Verb::Modules, Verb::Info, Verb::Statistics, Verb::Health],
                };
                verbs.iter().filter_map(|&verb| Command { verb, pack: None }.emit().ok()).collect()
            }
        }
    }

    /// Whether `bytes` are exactly one of the [`requests`](Self::requests) of some protocol.
    pub fn is_listed_read(bytes: &[u8]) -> bool {
        // Each protocol has the address in one of these places.
        let [first, second, ..] = *bytes else { return false };
        let typed = Command::of_line(bytes.trim_ascii_end()).and_then(|command| command.pack);
        let addresses = [first, second, second.wrapping_sub(0x3F), typed.unwrap_or(1)];
        let purposes = [Purpose::Probe, Purpose::Values, Purpose::Details];
        let is_listed =
            |it: Self, purpose| addresses.iter().any(|at| it.requests(purpose, *at).iter().any(|read| read == bytes));
        Self::all().any(|it| purposes.into_iter().any(|purpose| is_listed(it, purpose)))
    }
}
