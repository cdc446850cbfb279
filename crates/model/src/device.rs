//! Addresses: where a unit answers.

use std::fmt;

use cellwire_terms::Term;
use cellwire_words::{Phrase, frames, say};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// An address on one line. It displays as scripts know it: `pack:1`, `sensor:4`, `monitor`, `board`, `bank:2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Device {
    /// By its address, or by its place in a bank that a master relays.
    Pack(u8),
    Sensor(u8),
    Monitor,
    Board,
    /// All packs behind the master at this address, as that master sums them up for an inverter.
    Bank(u8),
}

impl Device {
    /// A sensor that has not been given an address yet.
    pub const NEW_SENSOR: Self = Self::Sensor(0);

    /// The device that displays as `id`.
    pub fn from_id(id: &str) -> Option<Self> {
        match id.split_once(':') {
            Some(("pack", number)) => number.parse().ok().map(Self::Pack),
            Some(("bank", address)) => address.parse().ok().map(Self::Bank),
            Some(("sensor", address)) => address.parse().ok().map(Self::Sensor),
            None if id == "monitor" => Some(Self::Monitor),
            None if id == "board" => Some(Self::Board),
            _ => None,
        }
    }

    pub const fn on(self, line: u8) -> DeviceId {
        DeviceId { line, device: self }
    }
}

impl fmt::Display for Device {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pack(number) => write!(out, "pack:{number}"),
            Self::Sensor(address) => write!(out, "sensor:{address}"),
            Self::Monitor => out.write_str("monitor"),
            Self::Bank(address) => write!(out, "bank:{address}"),
            Self::Board => out.write_str("board"),
        }
    }
}

impl Serialize for Device {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Device {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_str(IdVisitor)
    }
}

/// Reads an id where it stands. A round's documents have a quarter of a million.
struct IdVisitor;

impl de::Visitor<'_> for IdVisitor {
    type Value = Device;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a string")
    }

    fn visit_str<E: de::Error>(self, id: &str) -> Result<Device, E> {
        Device::from_id(id).ok_or_else(|| E::custom("not a device"))
    }
}

impl From<Device> for Phrase {
    fn from(device: Device) -> Self {
        match device {
            Device::Pack(number) => say!(frames::NUMBERED, Term::Pack, number),
            Device::NEW_SENSOR => frames::NEW_SENSOR.into(),
            Device::Sensor(address) => say!(frames::BLOCK, address),
            Device::Monitor => Term::Monitor.into(),
            Device::Bank(address) => say!(frames::BANK, address),
            Device::Board => Term::Board.into(),
        }
    }
}

/// An address at a site. Equal numbers on two lines are two addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DeviceId {
    /// From 0; people are shown it from 1.
    pub line: u8,
    pub device: Device,
}

/// What a line reaches, by whatever protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LineKind {
    Bank,
    String,
    Board,
}

impl LineKind {
    pub const fn of(device: Device) -> Self {
        match device {
            Device::Pack(_) | Device::Bank(_) => Self::Bank,
            Device::Sensor(_) | Device::Monitor => Self::String,
            Device::Board => Self::Board,
        }
    }
}
