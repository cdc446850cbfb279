//! The way of a permitted write. Each order is taken out as it is sent, so nothing here can send it twice.

use std::collections::VecDeque;

use cellwire_model::{Millis, Site};

use super::check::{self, Check};
use super::order::Order;
use super::{Commissioning, Outcome, Reviewer, WriteRecord};
use crate::channel::Response;
use crate::poll::Poller;
use crate::request::Request;
use crate::{Doubt, Refusal, Write};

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
    /// The next write's device is not the one that was confirmed.
    Doubt(Doubt),
}

#[derive(Clone, Debug)]
struct Waiting {
    order: Order,
    /// The reads that must still go first. `None` before they begin.
    checks: Option<VecDeque<Check>>,
    until: Millis,
}

#[derive(Clone, Debug)]
struct Sent {
    request: Request,
    record: WriteRecord,
    at: Millis,
    read_back: Option<Request>,
    read_backs: u8,
    next_read: Millis,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Writes {
    pub line: u8,
    /// The laptop's clock, less the line's.
    pub wall_offset_ms: Millis,
    logged: u32,
    waiting: VecDeque<Waiting>,
    pub commissioning: Option<Commissioning>,
    /// The check under way.
    checking: Option<Check>,
    sent: Option<Sent>,
    balancing: Option<(Balancing, Order)>,

    /// For the line to hand out.
    pub log: Vec<WriteRecord>,
}

impl Writes {
    pub fn new(line: u8) -> Self {
        Self { line, ..Self::default() }
    }

    pub fn reviewer<'a>(&self, site: &'a Site, poller: &'a Poller, now: Millis) -> Reviewer<'a> {
        Reviewer { site, poller, now, wall: now + self.wall_offset_ms }
    }

    pub fn accept(&mut self, order: Order, now: Millis) -> Result<(), Refusal> {
        match order.write {
            Write::Commission { .. } if self.awaited_address().is_some() => return Err(Refusal::Busy),
            Write::Commission { first, last } => self.commissioning = Some(Commissioning::new(first, last, now)),
            _ if self.waiting.len() >= MOST_WAITING => return Err(Refusal::Busy),
            _ => self.waiting.push_back(Waiting { order, checks: None, until: now + LONGEST_WAIT_MS }),
        }
        Ok(())
    }

    /// What the next sensor that is powered will get.
    pub fn awaited_address(&self) -> Option<u8> {
        self.commissioning.as_ref().filter(|it| it.is_running).map(|it| it.next)
    }

    pub fn stop_commissioning(&mut self) {
        self.commissioning.iter_mut().for_each(|it| it.is_running = false);
        self.waiting.retain(|waiting| !matches!(waiting.order.write, Write::Commission { .. }));
    }

    pub fn balancing(&self) -> Option<Balancing> {
        self.balancing.as_ref().map(|(balancing, _)| *balancing)
    }

    pub fn stop_balancing(&mut self) {
        self.balancing = None;
        self.waiting.retain(|waiting| !matches!(waiting.order.write, Write::Balance { .. }));
    }

    pub fn hear_power_on(&mut self, now: Millis) {
        self.commissioning.iter_mut().for_each(|it| it.hear_power_on(now));
    }

    /// Nothing that was permitted is kept for later, but for a range of addresses.
    pub fn abandon(&mut self, doubt: Option<Doubt>, now: Millis) {
        if let Some(Sent { mut record, .. }) = self.sent.take() {
            record.outcome = if record.outcome == Outcome::Sent { Outcome::Unknown } else { record.outcome };
            self.note(record);
        }
        while let Some(waiting) = self.waiting.pop_front() {
            self.record(&waiting.order, Outcome::NotSent, doubt, now);
        }
        (self.checking, self.balancing) = (None, None);
    }

    /// `is_prompt` says that the last exchange has only just ended.
    pub fn next(&mut self, reviewer: Reviewer<'_>, expects_straggler: bool, is_prompt: bool) -> Option<Step> {
        let now = reviewer.now;
        if let Some(sent) = &self.sent {
            return Some(sent.read_back.clone().filter(|_| now >= sent.next_read).map_or(Step::Hold, Step::Read));
        }
        if let Some(read) = self.commission(reviewer) {
            return Some(Step::Read(read));
        }
        self.repeat_balancing(now);
        while let Some(waiting) = self.waiting.front_mut() {
            let order = match reviewer.renew(&waiting.order) {
                Err(Some(doubt)) => return Some(Step::Doubt(doubt)),
                Ok(order) if now < waiting.until => order,
                _ => {
                    let withdrawn = self.waiting.pop_front()?;
                    self.balancing.take_if(|(_, order)| *order == withdrawn.order);
                    self.record(&withdrawn.order, Outcome::NotSent, None, now);
                    continue;
                }
            };
            // What was checked before the page stalled is checked again.
            waiting.checks.take_if(|_| !is_prompt);
            // A late reply could pass for a check's.
            if waiting.checks.is_none() && expects_straggler {
                return None;
            }
            self.checking = waiting.checks.get_or_insert_with(|| check::before(&order, reviewer).into()).pop_front();
            if let Some(check) = &self.checking {
                return Some(Step::Read(check.request.clone()));
            }
            self.waiting.pop_front();
            return Some(self.send(order, reviewer));
        }
        None
    }

    /// Queues the answer to a sensor that was powered. Else gives the read that shows whether the next address is free.
    fn commission(&mut self, reviewer: Reviewer<'_>) -> Option<Request> {
        let range = self.commissioning.as_mut()?;
        if !range.is_ready(reviewer.now) {
            return None;
        }
        let order = reviewer.order(&range.rest()).ok();
        range.move_to(order.as_ref().and_then(Order::new_address));
        let order = order?;
        let Some(powered_at) = range.take_power_on() else {
            return range.must_ask().then(|| Request::roll_call(range.next));
        };
        // It goes ahead, so the checks of any other write must be made again.
        self.waiting.iter_mut().for_each(|waiting| waiting.checks = None);
        self.waiting.push_front(Waiting { order, checks: None, until: powered_at + ADDRESS_WINDOW_MS });
        None
    }

    fn repeat_balancing(&mut self, now: Millis) {
        if let Some((balancing, order)) = self.balancing.as_mut().filter(|(balancing, _)| balancing.next_at <= now) {
            balancing.next_at = now + BALANCE_PERIOD_MS;
            self.waiting.push_back(Waiting { order: order.clone(), checks: None, until: now + LONGEST_WAIT_MS });
        }
    }

    fn send(&mut self, order: Order, reviewer: Reviewer<'_>) -> Step {
        let now = reviewer.now;
        if let Write::Balance { target_mv } = order.write {
            self.balancing = Some((Balancing { target_mv, next_at: now + BALANCE_PERIOD_MS }, order.clone()));
        }
        let (record, read_back) = (self.record(&order, Outcome::Sent, None, now), check::after(&order, reviewer));
        self.sent =
            Some(Sent { request: order.request.clone(), record, at: now, read_back, read_backs: 0, next_read: now });
        Step::Write(order.request)
    }

    /// Takes the end of any exchange. While a write is under way, there is no other than it and its read-backs.
    /// Gives what a check has found against the next write.
    pub fn take(&mut self, response: &Response, now: Millis) -> Option<Doubt> {
        if let Some(check) = self.checking.take() {
            return check.objection(response);
        }
        let mut sent = self.sent.take()?;
        let is_settled = if sent.record.outcome == Outcome::Sent {
            sent.record.outcome = check::reply_outcome(&sent.request, response);
            sent.read_back.is_none()
        } else {
            let holds = check::holds(&sent.request, response, now - sent.at);
            (sent.read_backs, sent.next_read) = (sent.read_backs + 1, now + READ_BACK_GAP_MS);
            let is_refused = matches!(sent.record.outcome, Outcome::Refused(_));
            let is_settled = holds == Some(true) || is_refused || sent.read_backs >= READ_BACKS;
            sent.record.outcome = sent.record.outcome.read_back(holds.filter(|_| is_settled));
            is_settled
        };
        if is_settled {
            self.note(sent.record)
        } else {
            self.sent = Some(sent)
        }
        None
    }

    fn record(&mut self, order: &Order, outcome: Outcome, doubt: Option<Doubt>, now: Millis) -> WriteRecord {
        self.logged += 1;
        let (bytes, time) = (order.request.emit().unwrap_or_default(), now);
        let record =
            WriteRecord { id: self.logged, line: self.line, time, device: order.device, bytes, outcome, doubt };
        self.note(record.clone());
        record
    }

    fn note(&mut self, record: WriteRecord) {
        self.commissioning.iter_mut().for_each(|it| it.take(&record));
        self.log.push(record);
    }
}
