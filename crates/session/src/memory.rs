//! Where a device was found, to be tried first next time.

use std::fmt;
use std::str::FromStr;

use cellwire_codec::Family;
use cellwire_codec::ydt1363::Dialect;

const VERSION: &str = "1";

/// Stored text that is damaged, or from a later version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not in a format that this version knows")]
#[non_exhaustive]
pub struct UnknownFormat;

/// Whom to ask.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Pack(Dialect, u8),
    /// Or the monitor.
    Sensor(u8),
    Board,
}

impl Target {
    pub fn family(self) -> Family {
        match self {
            Self::Pack(..) => Family::Ydt1363,
            Self::Sensor(_) => Family::Eb90,
            Self::Board => Family::Board,
        }
    }
}

/// What worked on an adapter. As text: the version, the speed, the dialect or family, and the address.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Memory {
    pub(crate) baud: u32,
    pub(crate) target: Target,
}

impl fmt::Display for Memory {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, address) = match self.target {
            Target::Pack(dialect, address) => (dialect.id(), address),
            Target::Sensor(address) => (Family::Eb90.id(), address),
            Target::Board => (Family::Board.id(), 0),
        };
        write!(out, "{VERSION} {} {kind} {address}", self.baud)
    }
}

impl FromStr for Memory {
    type Err = UnknownFormat;

    fn from_str(text: &str) -> Result<Self, UnknownFormat> {
        let [VERSION, baud, kind, address] = text.split(' ').collect::<Vec<_>>()[..] else { return Err(UnknownFormat) };
        let baud = baud.parse().ok().filter(|baud| (300..=4_000_000).contains(baud)).ok_or(UnknownFormat)?;
        let address = address.parse().ok().filter(|address| *address != u8::MAX).ok_or(UnknownFormat)?;
        let target = match Dialect::from_id(kind) {
            Some(dialect) => Target::Pack(dialect, address),
            None if kind == Family::Eb90.id() => Target::Sensor(address),
            None if kind == Family::Board.id() => Target::Board,
            None => return Err(UnknownFormat),
        };
        Ok(Self { baud, target })
    }
}
