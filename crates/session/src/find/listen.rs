//! Listens at each speed before a byte is sent at it. At a wrong speed another master may sound like nothing at all.

use cellwire_model::Millis;

use super::junk::Sign;
use crate::target::{BOARD_BAUD, SPEEDS};

/// The board reports about once a second, and so do most inverters poll.
const TURN_MS: Millis = 1_070;
/// The rarest speed gets what a bank's five seconds leave.
const RAREST_MS: Millis = 650;
const LATER_ROUNDS_MS: Millis = 2_300;
/// What comes this soon after the port first opens was left in the adapter.
const LEFT_OVER_MS: Millis = 200;
/// Fewer bytes at one speed are a glitch, not traffic.
const TRAFFIC_BYTES: usize = 6;
/// Once traffic is known, so few are more of it: a fast master leaves little at a slow speed.
const MORE_TRAFFIC_BYTES: usize = 2;
/// An exchange is over after such a pause.
const EXCHANGE_GAP_MS: Millis = 100;
/// After traffic the line must be quiet for longer than a slow master rests.
const QUIET_MS: Millis = 11_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// Go on, at [`Listen::baud`].
    Wait,
    /// Nothing at all was heard at this speed. Others are still to come.
    QuietHere,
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
    since: Option<Millis>,
    /// In this turn.
    unread: usize,
    traffic_at: Option<Millis>,
    has_device: bool,
    /// What made a line that was sending stop and listen.
    alarm: Option<Sign>,
}

impl Listen {
    /// At the `fixed` speed alone, or else at the `likely` ones first.
    pub fn new(fixed: Option<u32>, likely: impl Iterator<Item = u32>) -> Self {
        let mut speeds = Vec::from_iter(fixed);
        for baud in likely.chain(SPEEDS).filter(|_| fixed.is_none()) {
            if !speeds.contains(&baud) {
                speeds.push(baud);
            }
        }
        Self { speeds, turn: 0, since: None, unread: 0, traffic_at: None, has_device: false, alarm: None }
    }

    /// Waits for more of what was just heard.
    pub fn alarmed(self, sign: Sign, now: Millis) -> Self {
        Self { alarm: Some(sign), traffic_at: Some(now), ..self }
    }

    pub fn take_alarm(&mut self) -> Option<Sign> {
        self.alarm.take()
    }

    pub fn baud(&self) -> u32 {
        self.speeds.get(self.turn % self.speeds.len().max(1)).copied().unwrap_or(SPEEDS[0])
    }

    pub fn has_tried_all(&self) -> bool {
        self.turn >= self.speeds.len()
    }

    /// Whether something has been heard that may be a master.
    pub fn is_wary(&self) -> bool {
        self.traffic_at.is_some()
    }

    /// Whether something keeps talking that no speed has made sense of.
    pub fn is_baffled(&self) -> bool {
        self.has_tried_all() && self.is_wary()
    }

    /// Or, after an alarm, the rest of what caused it.
    pub fn is_left_over(&self, now: Millis) -> bool {
        self.turn == 0 && self.since.is_none_or(|since| now - since < LEFT_OVER_MS)
    }

    /// Bytes that show neither a master nor a device.
    pub fn hear_unread(&mut self, len: usize, now: Millis) {
        if !self.is_left_over(now) {
            self.unread = self.unread.saturating_add(len);
            self.traffic_at = if self.has_traffic_here() { Some(now) } else { self.traffic_at };
        }
    }

    /// A frame that verified, but that alone shows no master. The speed is right, so the next is awaited here.
    pub fn hear_frame(&mut self, now: Millis) {
        (self.unread, self.traffic_at) = (0, Some(now));
    }

    pub fn hear_device(&mut self) {
        self.has_device = true;
    }

    fn has_traffic_here(&self) -> bool {
        self.unread >= if self.is_wary() { MORE_TRAFFIC_BYTES } else { TRAFFIC_BYTES }
    }

    pub fn deadline(&self) -> Option<Millis> {
        let since = self.since?;
        Some(match self.traffic_at {
            _ if self.has_device => since + TURN_MS,
            // The speed is wrong. The next one is opened between two exchanges, where it can be.
            Some(at) if self.has_traffic_here() => {
                (at + EXCHANGE_GAP_MS).clamp(since + TURN_MS, since + LATER_ROUNDS_MS)
            }
            Some(at) => at + QUIET_MS,
            None if self.has_tried_all() => since + LATER_ROUNDS_MS,
            None if self.turn == 0 || [SPEEDS[0], BOARD_BAUD].contains(&self.baud()) => since + TURN_MS,
            None => since + RAREST_MS,
        })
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
        let (was_still, is_first) = (self.unread == 0, self.turn == 0);
        (self.turn, self.since, self.unread) = (self.turn + 1, None, 0);
        self.traffic_at.take_if(|at| now - *at >= QUIET_MS);
        match self.alarm {
            // It goes on at every speed, and looks like none: noise.
            Some(Sign::Weak) if self.has_tried_all() => Verdict::Quiet,
            _ if self.is_wary() => Verdict::Wait,
            Some(_) if is_first => Verdict::Quiet,
            _ if self.has_tried_all() => Verdict::Quiet,
            _ if was_still => Verdict::QuietHere,
            _ => Verdict::Wait,
        }
    }
}
