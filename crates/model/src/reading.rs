//! Where a protocol ends: what one address told at one time.

use crate::{BlockReading, BoardReading, DeviceId, Link, Moment, MonitorReading, PackReading, Site, Traffic};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub at: Moment,
    pub address: DeviceId,
    pub values: Values,
}

/// A value that was not sent is absent, never 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Values {
    Pack(Box<PackReading>),
    Block(BlockReading),
    Monitor(MonitorReading),
    Board(Box<BoardReading>),
}

/// All that a source can say. A table of values has only readings and frames, and a serial line has the rest too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    Reading(Reading),
    /// A frame or a row has ended. Its readings come before this.
    Frame(Traffic),
    /// Bytes that belong to no frame.
    Noise {
        line: u8,
        bytes: usize,
    },
    /// A device was asked for its main values.
    Asked(DeviceId),
    /// A pack has answered with values that could not be read.
    Unread(DeviceId),
    /// A block's sensor was asked for a resistance test, and gave no reply.
    TestUnanswered(DeviceId),
    /// The way that a pack is reached has become known, or has changed.
    Linked(DeviceId, Link),
    /// A bank says how many packs it has.
    PackCount {
        line: u8,
        count: u8,
    },
    /// A sensor has taken another address.
    Readdressed {
        from: DeviceId,
        to: DeviceId,
    },
    /// A sensor was sent a new ID. Whichever ID it tells next, it is the same unit.
    IdWritten(DeviceId),
    /// All sensors of a line have lost their addresses.
    AddressesReset {
        line: u8,
    },
    /// No pack has this number. Its readings were those of a pack whose number is now known.
    Misnumbered(DeviceId),
}

/// What takes events: a site, or something that keeps one.
pub trait Sink {
    fn take(&mut self, event: Event);

    /// As of the events taken so far.
    fn site(&self) -> &Site;
}
