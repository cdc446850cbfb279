//! The way of a permitted write. Each order is taken out as it is sent, so nothing here can send it twice.

use std::collections::VecDeque;

use cellwire_codec::eb90;
use cellwire_site::Millis;

use super::{Order, Outcome, Reviewer, WriteRecord, check, lock};
use crate::channel::Response;
use crate::request::Request;
use crate::{Refusal, Write};

/// A write that has not gone out by then is withdrawn: the user has moved on.
const LONGEST_WAIT_MS: Millis = 15_000;
const MOST_WAITING: usize = 8;
/// A sensor takes its address for three seconds after it is powered.
const ADDRESS_WINDOW_MS: Millis = 2_500;
const BALANCE_PERIOD_MS: Millis = 300_000;
/// A read may be repeated, and a device may need a moment to act.
const READ_BACKS: u8 = 3;
const READ_BACK_GAP_MS: Millis = 300;

/// Balancing that is being kept on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Balancing {
    pub target_mv: u32,
    /// When the command is next repeated.
    pub next_at: Millis,
}

/// What the writes want of a line that is free.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    Read(Request),
    Write(Request),
    /// Nothing else is to be sent for now.
    Hold,
}

#[derive(Clone, Debug)]
struct Waiting {
    order: Order,
    /// The read that must go first.
    check: Option<Request>,
    until: Millis,
}

#[derive(Clone, Debug)]
struct Sent {
    request: Request,
    record: WriteRecord,
    read_back: Option<Request>,
    read_backs: u8,
    next_read: Millis,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Writes {
    line: u8,
    logged: u32,
    waiting: VecDeque<Waiting>,
    /// Waits for a sensor to be powered.
    armed: Option<Waiting>,
    sent: Option<Sent>,
    pub balancing: Option<Balancing>,
    pub last_commissioned: Option<u8>,
    /// For the line to hand out.
    pub log: Vec<WriteRecord>,
}

impl Writes {
    pub fn new(line: u8) -> Self {
        Self { line, ..Self::default() }
    }

    pub fn accept(&mut self, order: Order, now: Millis) -> Result<(), Refusal> {
        let check = check::before(&order);
        match order.write {
            Write::Commission { .. } => self.armed = Some(Waiting { order, check, until: now + lock::IDLE_MS }),
            _ if self.waiting.len() >= MOST_WAITING => return Err(Refusal::Busy),
            _ => self.waiting.push_back(Waiting { order, check, until: now + LONGEST_WAIT_MS }),
        }
        Ok(())
    }

    pub fn armed(&self) -> Option<u8> {
        match self.armed.as_ref()?.order.write {
            Write::Commission { address } => Some(address),
            _ => None,
        }
    }

    pub fn disarm(&mut self) {
        self.armed = None;
    }

    pub fn stop_balancing(&mut self) {
        self.balancing = None;
        self.waiting.retain(|waiting| !matches!(waiting.order.write, Write::Balance { .. }));
    }

    pub fn hear_power_on(&mut self, now: Millis) {
        if let Some(armed) = self.armed.take_if(|armed| now < armed.until) {
            self.waiting.push_front(Waiting { until: now + ADDRESS_WINDOW_MS, ..armed });
        }
    }

    /// The line is lost, or must be silent: nothing that was permitted is kept for later.
    pub fn abandon(&mut self, now: Millis) {
        if let Some(Sent { mut record, .. }) = self.sent.take() {
            record.outcome = if record.outcome == Outcome::Sent { Outcome::Unknown } else { record.outcome };
            self.log.push(record);
        }
        while let Some(waiting) = self.waiting.pop_front() {
            self.record(&waiting.order, Outcome::NotSent, now);
        }
        (self.armed, self.balancing) = (None, None);
    }

    pub fn next(&mut self, reviewer: Reviewer<'_>) -> Option<Step> {
        let now = reviewer.now;
        if let Some(sent) = &self.sent {
            return Some(sent.read_back.clone().filter(|_| now >= sent.next_read).map_or(Step::Hold, Step::Read));
        }
        if let Some(check) = self.armed.as_mut().and_then(|armed| armed.check.take()) {
            return Some(Step::Read(check));
        }
        self.armed.take_if(|armed| now >= armed.until);
        if let Some(armed) = self.armed.take_if(|armed| reviewer.order(&armed.order.write).is_err()) {
            self.record(&armed.order, Outcome::NotSent, now);
        }
        self.repeat_balancing(reviewer);
        while let Some(mut waiting) = self.waiting.pop_front() {
            if let Some(check) = waiting.check.take() {
                self.waiting.push_front(waiting);
                return Some(Step::Read(check));
            }
            match reviewer.order(&waiting.order.write) {
                Ok(order) if now < waiting.until && order.has_same_target(&waiting.order) => {
                    return Some(self.send(order, reviewer));
                }
                _ => drop(self.record(&waiting.order, Outcome::NotSent, now)),
            }
        }
        None
    }

    /// After a sleep of the laptop the sensors have stopped, and are not started again unasked.
    fn repeat_balancing(&mut self, reviewer: Reviewer<'_>) {
        let Some(Balancing { target_mv, next_at }) = self.balancing.take_if(|it| it.next_at <= reviewer.now) else {
            return;
        };
        if let Ok(order) = reviewer.order(&Write::Balance { target_mv }) {
            self.waiting.push_front(Waiting { order, check: None, until: next_at + BALANCE_PERIOD_MS });
        }
    }

    fn send(&mut self, order: Order, Reviewer { site, now, .. }: Reviewer<'_>) -> Step {
        match order.write {
            Write::Balance { target_mv } => {
                self.balancing = Some(Balancing { target_mv, next_at: now + BALANCE_PERIOD_MS });
            }
            Write::Commission { address } => self.last_commissioned = Some(address),
            _ if order.request == Request::Sensor(eb90::Message::ResetAddresses) => self.last_commissioned = None,
            _ => {}
        }
        let (record, read_back) = (self.record(&order, Outcome::Sent, now), check::after(&order, site));
        self.sent = Some(Sent { request: order.request.clone(), record, read_back, read_backs: 0, next_read: now });
        Step::Write(order.request)
    }

    /// Takes the end of any exchange. While a write is under way, there is no other than it and its read-backs.
    pub fn take(&mut self, response: &Response, now: Millis) {
        let Some(mut sent) = self.sent.take() else { return };
        let is_settled = if sent.record.outcome == Outcome::Sent {
            sent.record.outcome = check::reply_outcome(&sent.request, response);
            sent.read_back.is_none()
        } else {
            let holds = check::holds(&sent.request, response, now - sent.record.time);
            (sent.read_backs, sent.next_read) = (sent.read_backs + 1, now + READ_BACK_GAP_MS);
            let is_refused = matches!(sent.record.outcome, Outcome::Refused(_));
            let is_settled = holds == Some(true) || is_refused || sent.read_backs >= READ_BACKS;
            sent.record.outcome = sent.record.outcome.read_back(holds.filter(|_| is_settled));
            is_settled
        };
        if is_settled { self.log.push(sent.record) } else { self.sent = Some(sent) }
    }

    fn record(&mut self, order: &Order, outcome: Outcome, time: Millis) -> WriteRecord {
        self.logged += 1;
        let bytes = order.request.emit().unwrap_or_default();
        let record = WriteRecord { id: self.logged, line: self.line, time, device: order.device, bytes, outcome };
        self.log.push(record.clone());
        record
    }
}
