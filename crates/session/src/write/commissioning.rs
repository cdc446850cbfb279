//! A range of addresses that new sensors take, one after the other.

use cellwire_model::Millis;

use super::{Outcome, Write, WriteRecord, lock};

/// The range that was last confirmed, and how far it has come.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Commissioning {
    pub first: u8,
    pub last: u8,
    /// What the next sensor gets. After the range is complete, it is past `last`.
    pub next: u8,
    pub is_running: bool,
    /// One for each sensor that was powered, the latest last.
    pub attempts: Vec<Attempt>,
    until: Millis,
    /// When a sensor announced itself that has not been answered yet.
    powered_at: Option<Millis>,
    is_answering: bool,
    /// The address that was last asked whether it is free.
    asked: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attempt {
    pub address: u8,
    /// Whether the sensor then answered at that address.
    pub is_done: bool,
}

impl Commissioning {
    pub(super) fn new(first: u8, last: u8, now: Millis) -> Self {
        let (attempts, powered_at, is_answering, asked) = Default::default();
        let until = now + lock::IDLE_MS;
        Self { first, last, next: first, is_running: true, attempts, until, powered_at, is_answering, asked }
    }

    pub fn is_complete(&self) -> bool {
        self.next > self.last
    }

    /// The part of the range that is still to be given.
    pub(super) fn rest(&self) -> Write {
        Write::Commission { first: self.next, last: self.last }
    }

    pub(super) fn hear_power_on(&mut self, now: Millis) {
        if self.is_running && now < self.until {
            (self.powered_at, self.until) = (Some(now), now + lock::IDLE_MS);
        }
    }

    /// Whether it runs, and no sensor is being answered.
    pub(super) fn is_ready(&mut self, now: Millis) -> bool {
        self.is_running &= now < self.until;
        self.is_running && !self.is_answering
    }

    /// `free` is the first address of the rest that no sensor has.
    pub(super) fn move_to(&mut self, free: Option<u8>) {
        self.next = free.unwrap_or(self.last.saturating_add(1));
        self.is_running &= !self.is_complete();
    }

    /// When the sensor was powered that is to be answered now.
    pub(super) fn take_power_on(&mut self) -> Option<Millis> {
        self.is_answering = self.powered_at.is_some();
        self.powered_at.take()
    }

    /// Tells once for each address that it is to be asked whether it is free.
    pub(super) fn must_ask(&mut self) -> bool {
        self.asked.replace(self.next) != Some(self.next)
    }

    /// Follows the log of the line's writes.
    pub(super) fn take(&mut self, record: &WriteRecord) {
        let Some(address) = record.offered_address().filter(|_| self.is_answering) else { return };
        if record.outcome == Outcome::Sent {
            // A clip that bounces makes one sensor announce itself twice. This write answers both.
            self.powered_at = None;
            return;
        }
        let is_done = record.given_address().is_some();
        self.attempts.push(Attempt { address, is_done });
        self.is_answering = false;
        if is_done {
            self.move_to(Some(address.saturating_add(1)));
        }
    }
}
