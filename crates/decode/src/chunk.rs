//! Raw timed bytes: what a port, the simulator, a capture and a recording all come down to.

use cellwire_model::Millis;

/// Which way bytes went, as seen by whoever logged them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Sent,
    Received,
}

/// Some bytes of one serial line. Where a chunk ends means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chunk<'a> {
    pub bytes: &'a [u8],
    pub time: Option<Millis>,
    pub direction: Option<Direction>,
    /// The row of the text that held them, from 1; 0 where there was no text.
    pub row: u32,
}
