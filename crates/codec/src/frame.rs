//! What all families' frames have in common.

use crate::Error;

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

/// Why a frame did not verify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "`expected` is what the other bytes call for, `found` what was there")]
pub enum Problem {
    /// A pack frame's CHKSUM is wrong.
    #[error("CHKSUM is {found:04X}, expected {expected:04X}")]
    Checksum { expected: u16, found: u16 },
    /// A pack frame's LCHKSUM is wrong.
    #[error("LCHKSUM is {found:X}, expected {expected:X}")]
    LengthChecksum { expected: u8, found: u8 },
    /// A pack frame's INFO has another number of characters than LENID says.
    #[error("INFO has {found} characters, expected {expected} by LENID")]
    Length { expected: u16, found: u16 },
    /// A pack frame holds a byte that is no hex digit, or one of the wrong case.
    #[error("byte {at} is {found:02X}, expected a hex digit")]
    NotHex { at: u16, found: u8 },
    /// The 8-bit sum of a binary frame is wrong.
    #[error("sum is {found:02X}, expected {expected:02X}")]
    Sum { expected: u8, found: u8 },
    /// The closing byte is wrong.
    #[error("closing byte is {found:02X}, expected {expected:02X}")]
    Tail { expected: u8, found: u8 },
    /// The frame ends early. `expected` is unknown where the header itself is cut.
    #[error("cut short after {found} bytes")]
    Cut { expected: Option<u16>, found: u16 },
    /// A Modbus reply's CRC is wrong.
    #[error("CRC is {found:04X}, expected {expected:04X}")]
    Crc { expected: u16, found: u16 },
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
