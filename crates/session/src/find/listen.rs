//! Listens at each speed before a byte is sent. At a wrong speed another master may sound like nothing at all.

use cellwire_site::Millis;

use super::{BOARD_BAUD, SPEEDS};

const FIRST_MS: Millis = 1_200;
/// The board reports about once a second, and so do most inverters poll.
const FURTHER_MS: Millis = 1_050;
/// The rarest speed gets what a bank's five seconds leave: enough for a master that polls twice a second.
const RAREST_MS: Millis = 550;
const LATER_ROUNDS_MS: Millis = 2_300;
/// What comes this soon after the port first opens was left in the adapter.
const LEFT_OVER_MS: Millis = 200;
/// Fewer bytes at one speed are a glitch, not traffic.
const TRAFFIC_BYTES: usize = 6;
/// After traffic that could not be read, the line must be quiet for so long.
const QUIET_MS: Millis = 6_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// Go on, at [`Listen::baud`].
    Wait,
    /// Nobody speaks.
    Quiet,
    /// A device speaks unasked at this speed, and no master.
    Device,
}

#[derive(Clone, Debug)]
pub(crate) struct Listen {
    speeds: Vec<u32>,
    /// Counts the speeds listened at, through all rounds.
    turn: usize,
    /// How many turns must be quiet.
    needed: usize,
    since: Option<Millis>,
    unread: usize,
    traffic_at: Option<Millis>,
    has_device: bool,
}

impl Listen {
    /// `is_known` says that devices have just answered at the first speed, so only traffic calls for the others.
    pub fn new(fixed: Option<u32>, first: Option<u32>, is_known: bool) -> Self {
        let mut speeds = Vec::from_iter(fixed.or(first));
        speeds.extend(SPEEDS.into_iter().filter(|baud| fixed.is_none() && first != Some(*baud)));
        let needed = if is_known { 1 } else { speeds.len() };
        Self { speeds, turn: 0, needed, since: None, unread: 0, traffic_at: None, has_device: false }
    }

    pub fn baud(&self) -> u32 {
        self.speeds.get(self.turn % self.speeds.len().max(1)).copied().unwrap_or(SPEEDS[0])
    }

    pub fn has_tried_all(&self) -> bool {
        self.turn >= self.speeds.len()
    }

    /// Whether something keeps talking that no speed has made sense of.
    pub fn is_baffled(&self) -> bool {
        self.has_tried_all() && self.traffic_at.is_some()
    }

    pub fn is_left_over(&self, now: Millis) -> bool {
        self.turn == 0 && self.since.is_none_or(|since| now - since < LEFT_OVER_MS)
    }

    /// Bytes that show neither a master nor a device.
    pub fn hear_unread(&mut self, len: usize, now: Millis) {
        if !self.is_left_over(now) {
            self.unread = self.unread.saturating_add(len);
            self.traffic_at = if self.unread >= TRAFFIC_BYTES { Some(now) } else { self.traffic_at };
        }
    }

    pub fn hear_device(&mut self) {
        self.has_device = true;
    }

    pub fn deadline(&self) -> Option<Millis> {
        let length = match self.baud() {
            _ if self.turn == 0 => FIRST_MS,
            _ if self.has_tried_all() => LATER_ROUNDS_MS,
            baud if baud == SPEEDS[0] || baud == BOARD_BAUD || self.traffic_at.is_some() => FURTHER_MS,
            _ => RAREST_MS,
        };
        Some(self.since? + length)
    }

    /// To be called only while the port is open at [`Listen::baud`].
    pub fn advance(&mut self, now: Millis) -> Verdict {
        self.since.get_or_insert(now);
        if self.deadline().is_some_and(|deadline| now < deadline) {
            return Verdict::Wait;
        }
        if self.has_device {
            return Verdict::Device;
        }
        (self.turn, self.since, self.unread) = (self.turn + 1, None, 0);
        self.traffic_at.take_if(|at| now - *at >= QUIET_MS);
        if self.turn >= self.needed && self.traffic_at.is_none() { Verdict::Quiet } else { Verdict::Wait }
    }
}
