//! The blocks that are asked out of turn. A round of a long string takes seconds, and a failing block must not wait.

use std::collections::{BTreeMap, VecDeque};

use cellwire_model::Millis;

use crate::request::Request;

/// So many blocks, the lowest, are asked several times a round.
pub(super) const LOWEST: usize = 2;
/// One of them is asked after every so many requests.
const REQUESTS_BETWEEN: usize = 48;
/// An answer that comes sooner counts as the same reading, and confirms nothing.
const SECOND_READING_MS: Millis = 400;

/// The blocks whose voltage has just dropped. A drop is believed only when a second reading confirms it.
#[derive(Clone, Debug, Default)]
pub(super) struct Suspects {
    last_mv: BTreeMap<u8, i32>,
    /// That of the block that was read last.
    neighbour_mv: i32,
    due: VecDeque<(Millis, u8)>,
}

impl Suspects {
    pub fn hear(&mut self, address: u8, mv: i32, now: Millis) {
        let is_well_under = |other: i32| other - mv > other / 200;
        let has_dropped = self.last_mv.insert(address, mv).is_some_and(is_well_under);
        // When a load comes on, all blocks drop together.
        if has_dropped && is_well_under(self.neighbour_mv) {
            self.due.push_back((now + SECOND_READING_MS, address));
        } else {
            self.neighbour_mv = mv;
        }
    }

    pub fn take_due(&mut self, now: Millis) -> Option<u8> {
        self.due.pop_front_if(|(due, _)| *due <= now).map(|(_, address)| address)
    }
}

/// Puts the requests for the `lowest` into the round of a string of so many `blocks`, if that is long.
pub(super) fn interleave(round: Vec<Request>, blocks: usize, lowest: &[Request]) -> Vec<Request> {
    let mut extra = lowest.iter().filter(|_| blocks > REQUESTS_BETWEEN).cycle();
    round.chunks(REQUESTS_BETWEEN).flat_map(|part| part.iter().chain(extra.next())).cloned().collect()
}
