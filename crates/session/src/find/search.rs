//! Works through the probes of a [`Plan`], and follows up what they stir.

use std::collections::VecDeque;

use cellwire_codec::Family;
use cellwire_codec::ydt1363::{self, Reply};
use cellwire_decode::{Message, Speaks};
use cellwire_model::{Millis, Pack};

use super::listen::Listen;
use super::plan::{Plan, Probe, WAKING_MS};
use crate::channel::{Patience, Response};
use crate::request::Request;
use crate::target::Target;

/// So many quick probes go out within a pack's time to answer.
const RECENT_KEPT: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Search {
    /// Those of the plan that are left.
    planned: VecDeque<Probe>,
    /// These go first.
    follow_ups: VecDeque<Probe>,
    /// Those whose reply may still come, the newest first.
    recent: VecDeque<Probe>,
    done: usize,
    milestones: [usize; 2],
    /// The packs that have refused a probe, or answered one with no values.
    leads: Vec<Target>,
    /// The listening that a shortcut has interrupted.
    pub rest: Option<Listen>,
}

impl Search {
    pub fn new(plan: Plan<'_>, rest: Option<Listen>) -> Self {
        let (follow_ups, recent, leads) = Default::default();
        Self { milestones: plan.milestones, planned: plan.probes.into(), follow_ups, recent, done: 0, leads, rest }
    }

    /// The one under way, or next. `None` once all has been tried.
    pub fn probe(&self) -> Option<&Probe> {
        self.follow_ups.front().or(self.planned.front())
    }

    /// While a sleeping pack is asked again and again: for how many more seconds.
    pub fn waking_s(&self) -> Option<Millis> {
        let tries = self.planned.iter().take_while(|probe| probe.patience == Patience::Within(WAKING_MS)).count();
        (tries > 0).then(|| tries as Millis * WAKING_MS / 1000)
    }

    pub fn has_tried_the_likely(&self) -> bool {
        self.done >= self.milestones[0]
    }

    /// How many probes are done, of those that try every address once. `None` after that, and in a shortcut.
    pub fn progress(&self) -> Option<(usize, usize)> {
        (self.rest.is_none() && !self.has_tried_all()).then_some((self.done, self.milestones[1]))
    }

    pub fn has_tried_all(&self) -> bool {
        self.done >= self.milestones[1]
    }

    /// The probe found no device.
    pub fn missed(&mut self, response: &Response) {
        let is_planned = self.follow_ups.is_empty();
        let Some(probe) = self.follow_ups.pop_front().or_else(|| self.planned.pop_front()) else { return };
        self.done += usize::from(is_planned);
        let baud = probe.baud;
        self.recent.truncate(RECENT_KEPT - 1);
        self.recent.push_front(probe.clone());
        self.recent.retain(|recent| recent.baud == baud && probe.patience != Patience::Full);
        match *response {
            Response::Garbled { .. } => {
                let again = self.take_recent();
                self.follow_ups.extend(again);
            }
            // A pack that refuses has given away its own header and address.
            Response::Answer {
                message: Message::PackReply(dialect, Reply::Refused { .. }),
                address: Some(address),
            } => {
                let target = Target::Pack(dialect, address);
                if let Some(request) = target.probe().filter(|_| !self.leads.contains(&target)) {
                    self.leads.push(target);
                    self.follow_ups.push_front(Probe { baud, target, request, patience: Patience::Full });
                }
            }
            // It is a console, with tables that are not known. It would echo any other probe, as a master sounds.
            Response::Answer { .. }
                if probe.target.family() == Family::Console && self.leads.contains(&probe.target) =>
            {
                (self.planned, self.follow_ups) = Default::default();
                self.done = self.milestones[1];
            }
            Response::Answer { .. } => self.follow_up(&probe),
            Response::Silence => {}
        }
    }

    /// The last quick probes, to be sent again with patience: a slow device's reply may have met a later one.
    pub fn take_recent(&mut self) -> Vec<Probe> {
        self.recent.drain(..).rev().map(|probe| Probe { patience: Patience::Full, ..probe }).collect()
    }

    /// Sends these before its plan.
    pub fn after(self, probes: Vec<Probe>) -> Self {
        Self { follow_ups: probes.into(), ..self }
    }

    /// A pack has replied. If that was to an earlier probe, it is slow, and may need more reads to give its values.
    pub fn hear_pack(&mut self, family: Family, address: u8) {
        let is_its = |probe: &&Probe| (probe.target.family(), probe.target.address()) == (family, address);
        if let Some(probe) = self.recent.iter().find(is_its).cloned() {
            self.follow_up(&probe);
        }
    }

    /// Something has answered `probe`, but with no values.
    fn follow_up(&mut self, &Probe { baud, target, ref request, .. }: &Probe) {
        let (Request::Stack(read), false) = (request, self.leads.contains(&target)) else { return };
        for read in read.follow_ups() {
            let target = Target::Stack(read.protocol, read.address);
            self.leads.push(target);
            self.follow_ups.push_back(Probe { baud, target, request: Request::Stack(read), patience: Patience::Full });
        }
    }

    /// The probe that `pack` has most likely answered. `is_timely` says that its reply fits the one under way.
    pub fn cause_of(&self, pack: &Pack, is_timely: bool) -> Option<ydt1363::Request> {
        let own = Target::Pack(pack.dialect(), pack.link.address);
        let alike = || self.probe().into_iter().chain(&self.recent).filter(|probe| probe.target.is_asked_like(own));
        let addressed = alike().filter(|probe| probe.target.address() == pack.link.address);
        let addressed = addressed.min_by_key(|probe| probe.request.is_for_all_packs());
        match &addressed.or_else(|| alike().next()).or(self.probe().filter(|_| is_timely))?.request {
            Request::Pack(request) => Some(request.clone()),
            _ => None,
        }
    }
}
