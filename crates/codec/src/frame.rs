//! What all families' frames have in common.

use crate::{Error, Family, Problem};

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
