//! A pack or a block's sensor, apart from the address that it has.

use crate::{Contact, Pack, Sensor};

/// Tells one unit of a site from all others, whatever its address.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnitId(pub u32);

/// A unit that can be moved or replaced.
#[derive(Clone, Debug, PartialEq)]
pub enum Equipment {
    Pack(Box<Pack>),
    Sensor(Sensor),
}

impl Equipment {
    pub fn unit(&self) -> UnitId {
        match self {
            Self::Pack(pack) => pack.unit,
            Self::Sensor(sensor) => sensor.unit,
        }
    }

    /// Its serial number or ID, if it has one of its own.
    pub fn serial(&self) -> Option<String> {
        match self {
            Self::Pack(pack) => pack.details.own_serial(),
            Self::Sensor(sensor) => sensor.own_id().map(|id| id.to_string()),
        }
    }

    pub fn contact(&self) -> &Contact {
        match self {
            Self::Pack(pack) => &pack.contact,
            Self::Sensor(sensor) => &sensor.contact,
        }
    }

    /// A new unit, with only what this one has told since it was `before`.
    pub(crate) fn successor(&self, before: &Self, unit: UnitId) -> Self {
        match (self, before) {
            (Self::Pack(now), Self::Pack(before)) => Self::Pack(Box::new(now.successor(before, unit))),
            (Self::Sensor(now), Self::Sensor(before)) => Self::Sensor(now.successor(before, unit)),
            _ => self.clone(),
        }
    }

    /// Takes over what it told under another name, before it was recognised.
    pub(crate) fn adopt(&mut self, later: Self) {
        match (self, later) {
            (Self::Pack(pack), Self::Pack(later)) => pack.adopt(*later),
            (Self::Sensor(sensor), Self::Sensor(later)) => sensor.adopt(later),
            _ => {}
        }
    }
}

/// Whether both are known, and differ.
pub(crate) fn differ<T: PartialEq>(then: Option<T>, now: Option<T>) -> bool {
    then.zip(now).is_some_and(|(then, now)| then != now)
}

/// `now`, unless it is still what it was `before`.
pub(crate) fn if_newer<T: Clone + PartialEq>(now: &Option<T>, before: &Option<T>) -> Option<T> {
    now.clone().filter(|_| now != before)
}
