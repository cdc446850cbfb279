//! Finds the request that the composer sent, and its reply, among the frames of the visit.

use cellwire_decode::{Direction, Log};
use cellwire_model::Role;

/// A request goes out, and is answered or given up, within so many frames of all lines.
const MOST_FRAMES: usize = 4000;

#[derive(Debug)]
pub(crate) struct Composed {
    pub line: u8,
    pub bytes: Vec<u8>,
    /// How many frames the visit had when the user sent it.
    pub since: usize,
}

/// A request that has gone out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exchange {
    Waiting,
    /// By the frame with this index.
    Answered(usize),
    Unanswered,
}

impl Composed {
    /// `None` until it has gone out.
    pub fn exchange(&self, log: &Log) -> Option<Exchange> {
        let range = Some(self.since..log.range().end.min(self.since + MOST_FRAMES));
        let range = range.filter(|range| log.range().contains(&range.start))?;
        let mut frames = log.frames(range).filter(|(_, seen)| seen.entry.line == self.line);
        frames.find(|(_, seen)| seen.entry.direction == Some(Direction::Sent) && seen.bytes == self.bytes)?;
        let ending = frames.find_map(|(index, seen)| match seen.entry.context.role {
            _ if seen.entry.direction == Some(Direction::Sent) => Some(Exchange::Unanswered),
            Role::Reply => Some(Exchange::Answered(index)),
            _ => None,
        });
        Some(ending.unwrap_or(Exchange::Waiting))
    }
}
