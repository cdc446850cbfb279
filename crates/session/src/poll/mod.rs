//! What to ask next, once devices are found: rounds of polls, with tasks and a look for newcomers between them.

mod board;
mod details;
mod numbering;
mod packs;
mod sensors;
mod task;

use std::collections::VecDeque;

use cellwire_codec::Family;
use cellwire_site::{Millis, Site};

pub(crate) use self::packs::{Packs, pack_numbered, speaks};
pub(crate) use self::sensors::{Sensors, sensor_addresses};
use self::task::Job;
pub use self::task::{Progress, Task};
use crate::Refusal;
use crate::channel::{Patience, Response};
use crate::request::Request;

/// On a line with no idle time, looking for newcomers takes one part in so many.
const LOOK_SHARE: Millis = 20;

#[derive(Clone, Debug)]
pub(crate) enum Devices {
    Packs(Packs),
    Sensors(Sensors),
    Board,
}

/// What a response calls for.
#[derive(Clone, Debug)]
pub(crate) enum Sequel {
    Nothing,
    /// These, ahead of the rest of the round.
    Ask(Vec<Request>),
    /// What is left of the round no longer fits.
    NewRound,
    /// The cable is in another pack now: nothing that is known holds.
    StartOver,
}

/// What bears on the choice of the next request.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment<'a> {
    pub now: Millis,
    pub site: &'a Site,
    pub period_ms: Millis,
    /// A late reply may still come, and could pass for that of a similar request.
    pub expects_straggler: bool,
    /// Only the rounds go on.
    pub is_sparing: bool,
}

#[derive(Clone, Copy, Debug)]
enum Purpose {
    Round,
    Job(Task),
    Look,
}

#[derive(Clone, Debug)]
pub(crate) struct Poller {
    pub devices: Devices,
    round: VecDeque<Request>,
    round_began: Option<Millis>,
    jobs: Vec<Job>,
    /// After a task's step the polls get as long again, so that no value goes stale meanwhile.
    polls_until: Millis,
    has_looked: bool,
    next_look: Millis,
    asked: Option<(Purpose, Millis)>,
}

impl Poller {
    pub fn new(devices: Devices, site: &Site, now: Millis) -> Self {
        let steps = match &devices {
            Devices::Packs(packs) => packs.scan(site),
            Devices::Sensors(sensors) => sensors.first_scan(),
            Devices::Board => Vec::new(),
        };
        let jobs = Vec::from_iter((!steps.is_empty()).then(|| Job::new(Task::Scan, steps)));
        let round = VecDeque::new();
        Self {
            devices,
            round,
            round_began: None,
            jobs,
            polls_until: now,
            has_looked: true,
            next_look: now,
            asked: None,
        }
    }

    pub fn family(&self) -> Family {
        match self.devices {
            Devices::Packs(_) => Family::Ydt1363,
            Devices::Sensors(_) => Family::Eb90,
            Devices::Board => Family::Board,
        }
    }

    pub fn period_ms(&self, chosen: Option<u32>) -> Millis {
        chosen.unwrap_or(if self.family() == Family::Eb90 { 2_000 } else { 1_000 }).into()
    }

    pub fn next_round(&self, period_ms: Millis) -> Option<Millis> {
        Some(self.round_began? + period_ms)
    }

    pub fn start(&mut self, task: Task, site: &Site) -> Result<(), Refusal> {
        if !self.is_running(task) {
            let steps = match &self.devices {
                Devices::Packs(packs) => packs.steps(task, site)?,
                Devices::Sensors(_) => sensors::steps(task, site)?,
                Devices::Board => return Err(Refusal::Unsupported),
            };
            // What the user asked for goes ahead of a scan.
            let place = self.jobs.iter().position(|job| job.task == Task::Scan).unwrap_or(self.jobs.len());
            self.jobs.insert(place, Job::new(task, steps));
        }
        Ok(())
    }

    pub fn cancel(&mut self, task: Task) {
        self.jobs.retain(|job| job.task != task);
        // The reply under way must not count for the same task, started anew.
        self.asked.take_if(|(purpose, _)| matches!(purpose, Purpose::Job(asked) if *asked == task));
    }

    pub fn is_running(&self, task: Task) -> bool {
        self.jobs.iter().any(|job| job.task == task)
    }

    pub fn is_testing_resistance(&self) -> bool {
        self.jobs.iter().any(|job| matches!(job.task, Task::Survey | Task::Resistance(_)))
    }

    pub fn progress(&self) -> Vec<Progress> {
        self.jobs.iter().map(Job::progress).collect()
    }

    /// Drops what is left of the round, and begins the next at once.
    pub fn end_round(&mut self) {
        self.round.clear();
        self.round_began = None;
    }

    pub fn next(&mut self, moment: Moment<'_>) -> Option<(Request, Patience)> {
        let (purpose, request, patience) = self.choose(moment)?;
        self.asked = Some((purpose, moment.now));
        Some((request, patience))
    }

    fn choose(&mut self, moment: Moment<'_>) -> Option<(Purpose, Request, Patience)> {
        let Moment { now, site, .. } = moment;
        let is_timely = |request: &Request| !(moment.expects_straggler && request.has_anonymous_reply());
        // A pack that has gone, or has been swapped, is not sent what is safe in one dialect only.
        let is_safe = |request: &Request| request.dialect_bound().is_none_or(|request| speaks(site, request, now));
        for job in &mut self.jobs {
            while job.steps.pop_front_if(|step| !is_safe(step)).is_some() {}
        }
        self.jobs.retain(|job| !job.steps.is_empty());

        let is_due = self.next_round(moment.period_ms).is_none_or(|at| at <= now);
        let is_idle = self.round.is_empty() && !is_due;
        if let Some(job) = self.jobs.first().filter(|_| !moment.is_sparing)
            && let Some(step) = job.steps.front().filter(|step| is_timely(step))
            && (job.is_finding || is_idle || now >= self.polls_until)
        {
            let is_brief = job.task == Task::Scan && self.family() == Family::Eb90;
            return Some((
                Purpose::Job(job.task),
                step.clone(),
                if is_brief { Patience::Brief } else { Patience::Full },
            ));
        }
        // One look after each round, and more within a round that outlasts its period.
        let has_turn = if self.round.is_empty() { !self.has_looked } else { is_due };
        let may_look = has_turn && (is_idle || now >= self.next_look);
        if may_look && self.jobs.is_empty() && !moment.is_sparing {
            self.has_looked = true;
            let look = match &mut self.devices {
                Devices::Packs(packs) => packs.look(site),
                Devices::Sensors(sensors) => sensors.look(site),
                Devices::Board => None,
            };
            if let Some(request) = look {
                return Some((Purpose::Look, request, Patience::Brief));
            }
        }
        if self.round.is_empty() && is_due {
            (self.round_began, self.has_looked) = (Some(now), false);
            self.round = VecDeque::from(match &mut self.devices {
                Devices::Packs(packs) => packs.round(site, now),
                Devices::Sensors(sensors) => sensors.round(site, now),
                Devices::Board => board::round(site, now),
            });
        }
        while self.round.pop_front_if(|request| !is_safe(request) || !is_timely(request)).is_some() {}
        Some((Purpose::Round, self.round.pop_front()?, Patience::Full))
    }

    /// Takes the end of any read, whoever asked for it. Returns whether the line must be searched anew.
    pub fn take(&mut self, request: &Request, response: &Response, site: &Site, now: Millis) -> bool {
        match self.asked.take() {
            Some((Purpose::Job(task), since)) => {
                self.polls_until = now + (now - since);
                self.jobs.iter_mut().filter(|job| job.task == task).for_each(|job| job.take(response));
            }
            Some((Purpose::Look, since)) => self.next_look = now + (now - since) * LOOK_SHARE,
            _ => {}
        }
        let sequel = match (&mut self.devices, request) {
            (Devices::Packs(packs), Request::Pack(request)) => packs.take(request, response, site, now),
            (Devices::Sensors(sensors), Request::Sensor(request)) => sensors.take(*request, response),
            _ => Sequel::Nothing,
        };
        let is_relayed = matches!(&self.devices, Devices::Packs(packs) if packs.cabled().is_some());
        self.jobs.retain(|job| !(job.steps.is_empty() || is_relayed && job.task == Task::Scan));
        match sequel {
            Sequel::Ask(requests) => requests.into_iter().rev().for_each(|request| self.round.push_front(request)),
            Sequel::NewRound => self.end_round(),
            Sequel::StartOver => return true,
            Sequel::Nothing => {}
        }
        false
    }
}
