//! How well a line carries its exchanges.

use std::collections::{BTreeMap, BTreeSet};

use cellwire_words::{Text, frames};

use crate::{Device, Millis};

/// Of an address's last eight exchanges, so many garbled ones suggest two sensors there.
const GARBLED_OF_EIGHT: u32 = 3;
/// So many damaged frames, or addresses that were garbled in passing, are more than a cut capture or a loose plug.
const SIGNS_OF_NOISE: usize = 3;

/// A frame's part in the conversation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Request,
    /// A request heard back from the adapter.
    Echo,
    Reply,
    /// Sent by a device unasked.
    Report,
}

impl Role {
    pub const fn is_from_device(self) -> bool {
        matches!(self, Self::Reply | Self::Report)
    }

    pub const fn text(self) -> Text {
        match self {
            Self::Request => frames::REQUEST,
            Self::Echo => frames::ECHO,
            Self::Reply => frames::REPLY,
            Self::Report => frames::REPORT,
        }
    }
}

/// What a frame was taken from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Medium {
    #[default]
    Bytes,
    /// Copying can damage a text, so its damage says little of the wiring.
    Text,
    Table,
}

/// One frame or row, apart from its readings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traffic {
    pub line: u8,
    pub time: Option<Millis>,
    pub role: Role,
    pub medium: Medium,
    pub is_damaged: bool,
    /// Who sent it or is asked.
    pub device: Option<Device>,
    pub is_for_all_packs: bool,
    /// From the request's first byte to the reply's.
    pub reply_ms: Option<u16>,
    /// A block's voltage that no open request asked for. After a first answer, it is a second sensor's.
    pub is_unasked_voltage: bool,
}

impl Traffic {
    /// Whether a device said it, and it came whole.
    pub const fn is_answer(&self) -> bool {
        !self.is_damaged && self.role.is_from_device()
    }
}

/// The exchange under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Exchange {
    sensor: Option<u8>,
    is_known_device: bool,
    answers: u8,
    garbled: bool,
}

/// The counts of one line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LineStats {
    pub frames: u64,
    pub damaged: u64,
    pub skipped_bytes: u64,
    pub echoes: u64,
    /// Requests that a device, known by then, left unanswered.
    pub unanswered: u64,
    /// How many packs the bank says that it has.
    pub stated_packs: Option<u8>,
    pub slowest_reply_ms: Option<u16>,
    pub medium: Medium,
    /// The packs that have sent a reply which gave no values.
    pub unread: BTreeSet<Device>,
    timed_replies: u64,
    total_reply_ms: u64,
    /// A bit for each of the last 64 frames from devices, set where it was damaged.
    recent_damage: u64,
    recent_frames: u8,
    /// For each sensor address, a bit for each of its last exchanges, set where it was garbled.
    garbled: BTreeMap<u8, u32>,
    exchange: Option<Exchange>,
}

impl LineStats {
    pub fn mean_reply_ms(&self) -> Option<u64> {
        self.total_reply_ms.checked_div(self.timed_replies)
    }

    /// How many of the last frames from devices were damaged, and of how many: at most 64.
    pub fn recent_damage(&self) -> (u32, u32) {
        (self.recent_damage.count_ones(), self.recent_frames.into())
    }

    /// The sensor addresses whose replies keep coming garbled or twice, as when two sensors share one.
    pub fn garbled_addresses(&self) -> impl Iterator<Item = u8> {
        let is_garbled = |recent: u32| (recent & 0xFF).count_ones() >= GARBLED_OF_EIGHT;
        self.garbled.iter().filter(move |(_, recent)| is_garbled(**recent)).map(|(address, _)| *address)
    }

    /// Those of them that chance does not explain. Where other addresses get garbled too, it must last four times as long.
    pub fn persistently_garbled(&self) -> impl Iterator<Item = u8> {
        let is_widespread = self.garbled.len() >= self.garbled_addresses().count() + SIGNS_OF_NOISE;
        let has_lasted =
            |address: &u8| self.garbled.get(address).is_some_and(|it| it.count_ones() >= 4 * GARBLED_OF_EIGHT);
        self.garbled_addresses().filter(move |address| !is_widespread || has_lasted(address))
    }

    /// Whether a frame in a thousand has been damaged, so that some damage is likely to have passed its checksum.
    pub fn is_noisy(&self) -> bool {
        self.damaged >= (self.frames / 1000).max(SIGNS_OF_NOISE as u64)
    }

    pub(crate) fn count_skipped(&mut self, bytes: usize) {
        self.skipped_bytes += bytes as u64;
        // A stray byte after a whole reply is only the driver letting go of the bus.
        self.exchange.iter_mut().for_each(|exchange| exchange.garbled |= exchange.answers == 0 && bytes > 1);
    }

    pub(crate) fn count(&mut self, traffic: &Traffic, is_known_device: bool) {
        let damaged = traffic.is_damaged;
        (self.frames, self.medium) = (self.frames + 1, traffic.medium);
        self.damaged += u64::from(damaged);
        self.echoes += u64::from(traffic.role == Role::Echo);
        if damaged || traffic.role.is_from_device() {
            self.recent_damage = self.recent_damage << 1 | u64::from(damaged);
            self.recent_frames = (self.recent_frames + 1).min(64);
        }
        if let Some(ms) = traffic.reply_ms {
            self.slowest_reply_ms = self.slowest_reply_ms.max(Some(ms));
            (self.timed_replies, self.total_reply_ms) = (self.timed_replies + 1, self.total_reply_ms + u64::from(ms));
        }
        let sensor = match traffic.device {
            Some(Device::Sensor(address)) => Some(address),
            _ => None,
        };
        match (traffic.role, &mut self.exchange) {
            (_, Some(exchange)) if damaged => exchange.garbled = true,
            (Role::Reply, Some(exchange)) if exchange.sensor == sensor => {
                exchange.garbled |= exchange.answers > 0 && traffic.is_unasked_voltage;
                exchange.answers = exchange.answers.saturating_add(1);
            }
            (Role::Request, _) if !damaged => {
                self.end_exchange();

                self.exchange = Some(Exchange { sensor, is_known_device, answers: 0, garbled: false });
            }
            _ => {}
        }
    }

    fn end_exchange(&mut self) {
        let Some(Exchange { sensor, is_known_device, answers, garbled }) = self.exchange.take() else { return };
        self.unanswered += u64::from(is_known_device && answers == 0);
        if let Some(address) = sensor.filter(|address| garbled || self.garbled.contains_key(address)) {
            let recent = self.garbled.entry(address).or_default();
            *recent = *recent << 1 | u32::from(garbled);
        }
    }
}
