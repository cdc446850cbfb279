//! What the user can ask of a line.

use cellwire_codec::eb90::BROADCAST;
use cellwire_model::Millis;

use super::stage::Stage;
use super::{Line, Port};
use crate::poll::speaks;
use crate::request::Request;
use crate::write::Reviewer;
use crate::{Balancing, Commissioning, Permit, Progress, Refusal, Review, Task, Write};

/// A permit is for the click that made it.
const PERMIT_MS: u64 = 5_000;
const MOST_READS: usize = 8;

impl Line {
    /// Sends in spite of another master, until the port is lost. It does not lift [`Options::listen_only`](crate::Options).
    pub fn overrule_silence(&mut self, now: Millis) {
        if self.can_overrule() {
            (self.now, self.is_overruled) = (now, true);
            self.search(self.heard_target());
            self.drive(now);
        }
    }

    fn hindrance(&self) -> Refusal {
        let is_silent = self.options.listen_only || matches!(self.stage, Stage::Silent(_)) || self.can_overrule();
        if is_silent && self.port != Port::Lost { Refusal::Silent } else { Refusal::NotConnected }
    }

    fn reviewer(&self) -> Result<Reviewer<'_>, Refusal> {
        match &self.stage {
            Stage::Polling(poller) if self.can_send() => Ok(self.writes.reviewer(&self.site, poller, self.now)),
            _ => Err(self.hindrance()),
        }
    }

    /// Starting a task that is running changes nothing.
    pub fn start(&mut self, task: Task, now: Millis) -> Result<(), Refusal> {
        self.reviewer()?;
        if self.is_commissioning() {
            return Err(Refusal::Busy);
        }
        if let Stage::Polling(poller) = &mut self.stage {
            poller.start(task, &self.site)?;
        }
        self.drive(now);
        Ok(())
    }

    pub fn cancel(&mut self, task: Task) {
        if let Stage::Polling(poller) = &mut self.stage {
            poller.cancel(task);
        }
    }

    /// The tasks that are running or waiting.
    pub fn progress(&self) -> Vec<Progress> {
        self.reviewer().map(|reviewer| reviewer.poller.progress()).unwrap_or_default()
    }

    /// Sends a composed read. One that is safe in some dialects only needs a pack known to speak one of them.
    pub fn send_read(&mut self, bytes: Vec<u8>, now: Millis) -> Result<(), Refusal> {
        let request = Request::parse(&bytes).filter(Request::is_read).ok_or(Refusal::NotARead)?;
        if !self.can_send() {
            return Err(self.hindrance());
        }
        if request.dialect_bound().is_some_and(|request| !speaks(&self.site, request, now)) {
            return Err(Refusal::Unsupported);
        }
        if self.reads.len() >= MOST_READS {
            return Err(Refusal::Busy);
        }
        self.reads.push_back(request);
        self.drive(now);
        Ok(())
    }

    /// Whether a write would reach this pack, and no other.
    pub fn can_control(&self, pack: u8) -> bool {
        self.reviewer().is_ok_and(|reviewer| reviewer.controllable(pack).is_ok())
    }

    /// What to confirm, or why the write cannot be made. Nothing is sent.
    pub fn review(&self, write: &Write) -> Result<Review, Refusal> {
        let reviewer = self.reviewer()?;
        // A resistance test holds the bus for longer than a new sensor waits.
        if matches!(write, Write::Commission { .. }) && reviewer.poller.is_testing_resistance() {
            return Err(Refusal::Busy);
        }
        reviewer.review(write, (self.number, self.epoch))
    }

    /// Queues the write. What becomes of it comes as [`Action::Logged`](crate::Action).
    pub fn write(&mut self, Permit { review, given_at }: Permit, now: Millis) -> Result<(), Refusal> {
        self.set_time(now);
        let fresh = self.review(&review.order.write)?;
        let is_same = fresh.origin == review.origin && self.reviewer()?.renew(&review.order).is_ok();
        if !is_same || now.abs_diff(given_at) > PERMIT_MS {
            return Err(Refusal::Outdated);
        }
        self.writes.accept(review.order, now)?;
        self.drive(now);
        Ok(())
    }

    /// The range of addresses that is being given out, or that was last.
    pub fn commissioning(&self) -> Option<&Commissioning> {
        self.writes.commissioning.as_ref()
    }

    pub fn is_commissioning(&self) -> bool {
        self.writes.awaited_address().is_some()
    }

    /// Whether the user is still to power sensors.
    pub fn expects_new_sensors(&self) -> bool {
        self.awaits_sensors || self.is_commissioning()
    }

    pub fn stop_commissioning(&mut self) {
        self.writes.stop_commissioning();
    }

    /// Stops it, and forgets how it went.
    pub fn close_commissioning(&mut self) {
        self.writes.stop_commissioning();
        self.writes.commissioning = None;
    }

    /// The addresses to offer: the rest of a range that was cut short, else the lowest free one.
    pub fn suggested_range(&self) -> Option<(u8, u8)> {
        let reviewer = self.reviewer().ok()?;
        let unfinished = self.commissioning().filter(|it| !it.is_complete()).map(|it| (it.next, it.last));
        unfinished.or_else(|| (1..BROADCAST).find(|it| reviewer.is_free(*it)).map(|free| (free, free)))
    }

    /// The seconds since 1970, so that no sensor at another site is offered the same.
    pub fn suggested_id(&self) -> Option<u32> {
        u32::try_from(self.reviewer().ok()?.wall / 1000).ok()
    }

    /// Whether nothing answers, and nothing speaks against [`await_sensors`](Self::await_sensors).
    pub fn can_await_sensors(&self) -> bool {
        let is_seeking = matches!(self.stage, Stage::Listening(_) | Stage::Searching(_));
        is_seeking && !self.awaits_sensors && !self.options.listen_only && !self.can_overrule()
    }

    /// Takes the line for a bus whose sensors are not powered yet, as soon as it has listened for another master.
    pub fn await_sensors(&mut self, now: Millis) {
        if self.can_await_sensors() {
            (self.now, self.awaits_sensors) = (now, true);
            if matches!(&self.stage, Stage::Searching(search) if search.rest.is_none()) {
                self.search(None);
            }
            self.drive(now);
        }
    }

    pub fn balancing(&self) -> Option<Balancing> {
        self.writes.balancing()
    }

    /// Stops repeating the command. There is none that stops the sensors, which go on for up to ten minutes.
    pub fn stop_balancing(&mut self) {
        self.writes.stop_balancing();
    }

    /// The median block's voltage; `None` where the sensors take no target for such blocks.
    pub fn suggested_balance_mv(&self) -> Option<u32> {
        self.reviewer().ok()?.suggested_balance_mv()
    }
}
