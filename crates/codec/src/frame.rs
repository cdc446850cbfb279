//! What all families' frames have in common.

use crate::{Error, Problem};

/// A protocol family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Lithium packs: `~` … CR, in ASCII hex.
    Ydt1363,
    /// Lead-acid block sensors and their string monitor: `EB 90` … `16`.
    Eb90,
    /// The power board.
    Board,
    /// Lithium packs: Tian Power's binary frames, `7E` or `7C` … `0D`.
    Tian,
    /// Lithium packs: the text console of Pylontech and Pytes.
    Console,
    /// Modbus RTU.
    Modbus,
    /// Lithium packs: JK's 300 bytes from `55 AA EB 90`.
    Jk,
}

impl Family {
    /// The name used in exports.
    pub const fn id(self) -> &'static str {
        match self {
            Self::Ydt1363 => "ydt1363",
            Self::Eb90 => "eb90",
            Self::Board => "board",
            Self::Tian => "tian",
            Self::Console => "console",
            Self::Modbus => "modbus",
            Self::Jk => "jk",
        }
    }

    /// Whether its devices are lithium packs.
    pub const fn is_pack(self) -> bool {
        !matches!(self, Self::Eb90 | Self::Board)
    }

    /// Whether its frames can be read as characters.
    pub const fn is_text(self) -> bool {
        matches!(self, Self::Ydt1363 | Self::Console)
    }
}

/// One frame as it stood on the wire, whole or damaged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame<'a> {
    /// Whose frame it is.
    pub family: Family,
    /// All its bytes, from the first of the header to the last of the tail.
    pub bytes: &'a [u8],
    /// `None` where the envelope verified.
    pub problem: Option<Problem>,
}

impl<'a> Frame<'a> {
    /// A frame put together again from what the framer said of it.
    pub const fn new(family: Family, bytes: &'a [u8], problem: Option<Problem>) -> Self {
        Self { family, bytes, problem }
    }

    /// The bytes, if they may give values of `family`.
    pub(crate) fn verified(self, family: Family) -> Result<&'a [u8], Error> {
        match self.problem {
            _ if self.family != family => Err(Error::NoFrame),
            Some(problem) => Err(problem.into()),
            None => Ok(self.bytes),
        }
    }
}

/// What a family makes of the bytes at one place in the stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Probe {
    Nothing,
    /// A frame may start here; more bytes will tell.
    More,
    Whole(usize),
    /// Whole by its shape, but its data is odd or holds a header: a whole frame that starts inside it wins.
    Doubtful(usize),
    Damaged(usize, Problem),
}

impl Probe {
    /// Fewer bytes than this are noise, not the start of a frame.
    const SHORTEST_CUT: usize = 4;

    /// For bytes that are too few to tell.
    pub(crate) const fn wait(ended: bool) -> Self {
        if ended { Self::Nothing } else { Self::More }
    }

    pub(crate) fn cut(expected: Option<usize>, found: usize) -> Self {
        if found < Self::SHORTEST_CUT {
            return Self::Nothing;
        }
        Self::Damaged(found, Problem::Cut { expected: expected.map(|n| n as u16), found: found as u16 })
    }
}

pub(crate) fn sum8(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}
