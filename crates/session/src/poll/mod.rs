//! What to ask next, once devices are found: rounds of polls, with tasks and a look for newcomers between them.

mod board;
mod details;
mod follow_up;
mod numbering;
mod packs;
mod relay;
mod sensors;
mod stack;
mod suspects;
mod task;

use std::collections::VecDeque;

use cellwire_codec::Family;
use cellwire_model::{Millis, Site};
use cellwire_words::{line as words, say};

use self::follow_up::FollowUp;
pub(crate) use self::packs::{Packs, pack_numbered, speaks};
pub(crate) use self::sensors::{Sensors, sensor_addresses};
pub(crate) use self::stack::Stack;
use self::task::Job;
pub use self::task::{Progress, Task};
use crate::Refusal;
use crate::channel::{Patience, Response};
use crate::request::Request;

/// On a line with no idle time, looking for newcomers takes one part in so many. A sensor's exchange is so short that
/// the adapter's own delays leave little to spare.
const PACK_LOOK_SHARE: Millis = 20;
const SENSOR_LOOK_SHARE: Millis = 200;
/// A scan of sensors gives way to the polls after so many steps. One of packs is over too soon to need that.
const SENSOR_SCAN_STEPS: u32 = 3;
/// How often one device is asked who it is, in case the cable was moved between two polls.
const IDENTITY_PERIOD_MS: Millis = 30_000;

#[derive(Clone, Debug)]
pub(crate) enum Devices {
    Packs(Packs),
    Stack(Stack),
    Sensors(Sensors),
    Board,
}

impl Devices {
    /// The steps of a scan, with the `expected` addresses first.
    fn scan(&self, expected: &[u8], site: &Site) -> Vec<Request> {
        match self {
            Self::Packs(packs) => packs.scan(expected, site),
            Self::Stack(stack) => stack.scan(expected, site),
            Self::Sensors(sensors) => sensors.scan(expected, site),
            Self::Board => Vec::new(),
        }
    }

    /// The addresses at which a device answers for itself, rising.
    fn addresses(&self, site: &Site) -> Vec<u8> {
        match self {
            Self::Packs(packs) => packs.addresses(site),
            Self::Stack(stack) => stack.addresses(site),
            Self::Sensors(_) => sensors::addresses(site),
            Self::Board => Vec::new(),
        }
    }

    /// The request that shows whether a device is at an address. `None` where that address is not sought.
    fn roll_call(&self, address: u8) -> Option<Request> {
        match self {
            Self::Packs(packs) => packs.roll_call(address),
            Self::Stack(stack) => stack.roll_call(address),
            Self::Sensors(sensors) => sensors.roll_call(address),
            Self::Board => None,
        }
    }

    /// Asks one device that answers for its serial number or ID.
    fn identity(&self, site: &Site, now: Millis) -> Option<Request> {
        match self {
            Self::Packs(packs) => packs.identity(site, now),
            Self::Sensors(sensors) => sensors.identity(site, now),
            Self::Stack(_) | Self::Board => None,
        }
    }
}

/// How far the addresses have been gone through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Coverage {
    Partly,
    /// Each was asked once. Those where a reply may have been lost are asked again.
    Once,
    Wholly,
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
    /// A second reading of a block whose voltage has dropped.
    Suspect,
}

#[derive(Clone, Debug)]
pub(crate) struct Poller {
    pub devices: Devices,
    round: VecDeque<Request>,
    round_began: Option<Millis>,
    jobs: Vec<Job>,
    /// After a task's step the polls get as long again, so that no value goes stale meanwhile.
    polls_until: Millis,
    /// So many requests at the head of the round read the rest of a pack that has just answered. A scan waits for them.
    follow_ups: usize,
    has_looked: bool,
    next_look: Millis,
    asked: Option<(Purpose, Millis)>,
    /// The addresses that answered here before.
    expected: Vec<u8>,
    coverage: Coverage,
    next_identity: Millis,
    /// The tests of a survey that began before the scan ended. It also takes in the blocks that the scan finds later.
    surveyed: Option<Vec<Request>>,
}

impl Poller {
    pub fn new(devices: Devices, expected: Vec<u8>, site: &Site, now: Millis) -> Self {
        let steps = devices.scan(&expected, site);
        let coverage = if steps.is_empty() { Coverage::Wholly } else { Coverage::Partly };
        let jobs = Vec::from_iter((!steps.is_empty()).then(|| Job::new(Task::Scan, steps)));
        let round = VecDeque::new();
        Self {
            devices,
            round,
            round_began: None,
            jobs,
            polls_until: now,
            follow_ups: 0,
            has_looked: true,
            next_look: now,
            asked: None,
            expected,
            coverage,
            next_identity: now,
            surveyed: None,
        }
    }

    pub fn family(&self) -> Family {
        match &self.devices {
            Devices::Packs(_) => Family::Ydt1363,
            Devices::Stack(stack) => stack.protocol.family(),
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
                Devices::Stack(stack) if task == Task::Scan => stack.scan(&[], site),
                Devices::Stack(_) | Devices::Board => return Err(Refusal::Unsupported),
            };
            if task == Task::Survey && self.is_running(Task::Scan) {
                self.surveyed = Some(steps.clone());
            }
            self.add(Job::new(task, steps));
        }
        Ok(())
    }

    /// What the user asked for goes ahead of a scan.
    fn add(&mut self, job: Job) {
        let place = self.jobs.iter().position(|job| job.task == Task::Scan).unwrap_or(self.jobs.len());
        self.jobs.insert(place, job);
    }

    fn extend_survey(&mut self, site: &Site) {
        let Some(surveyed) = self.surveyed.as_mut().filter(|it| it.len() < site.sensors.len()) else { return };
        let (done, mut steps) = (surveyed.len() as u32, sensors::steps(Task::Survey, site).unwrap_or_default());
        steps.retain(|step| !surveyed.contains(step));
        surveyed.extend(steps.iter().cloned());
        match self.jobs.iter_mut().find(|job| job.task == Task::Survey) {
            Some(job) => job.steps.extend(steps),
            None => self.add(Job::new(Task::Survey, steps).after(done)),
        }
    }

    /// Whether the request under way asks a suspect again.
    pub fn is_asking_a_suspect(&self) -> bool {
        matches!(self.asked, Some((Purpose::Suspect, _)))
    }

    pub fn cancel(&mut self, task: Task) {
        self.jobs.retain(|job| job.task != task);
        self.surveyed.take_if(|_| matches!(task, Task::Survey | Task::Scan));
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

    /// Whether every address has been asked, and every pack that a master tells of looked for.
    pub fn is_scanned(&self) -> bool {
        self.coverage == Coverage::Wholly
            && !matches!(&self.devices, Devices::Packs(packs) if packs.locating().is_some())
    }

    pub fn scan_progress(&self) -> Option<Progress> {
        let scan = self.jobs.iter().find(|job| job.task == Task::Scan).map(Job::progress);
        scan.or_else(|| {
            let Devices::Packs(packs) = &self.devices else { return None };
            let (done, total) = packs.locating().map(|(done, total)| (done.into(), total.into()))?;
            Some(Progress { task: Task::Scan, done, total, text: say!(words::LOCATING, done, total) })
        })
    }

    pub fn addresses(&self, site: &Site) -> Vec<u8> {
        self.devices.addresses(site)
    }

    /// The line answers again after a silence, and its devices may be others.
    pub fn identify_anew(&mut self, now: Millis) {
        self.next_identity = now;
        match &mut self.devices {
            Devices::Packs(packs) => packs.forget_details(),
            Devices::Stack(stack) => stack.forget_details(),
            Devices::Sensors(sensors) => sensors.forget_ids(),
            Devices::Board => {}
        }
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

        if let Devices::Sensors(sensors) = &mut self.devices
            && let Some(request) = sensors.suspect(now)
        {
            return Some((Purpose::Suspect, request, Patience::Full));
        }
        // A run of packs is shown first: until then it is not even known which of them has the cable.
        let is_finding_packs = self.family() != Family::Eb90 && self.jobs.iter().any(|job| job.is_finding);
        if now >= self.next_identity
            && !is_finding_packs
            && !moment.is_sparing
            && let Some(request) = self.devices.identity(site, now).filter(is_timely)
        {
            self.next_identity = now + IDENTITY_PERIOD_MS;
            return Some((Purpose::Round, request, Patience::Full));
        }
        let is_scan_pressing = |job: &Job| match self.devices {
            _ if job.task != Task::Scan => false,
            Devices::Sensors(_) => !job.done.is_multiple_of(SENSOR_SCAN_STEPS),
            // Its roll call brings only a part of a pack's values.
            Devices::Stack(_) => false,
            _ => true,
        };
        let is_due = self.next_round(moment.period_ms).is_none_or(|at| at <= now);
        let is_idle = self.round.is_empty() && !is_due;
        if let Some(job) =
            self.jobs.iter().find(|job| job.is_finding).or(self.jobs.first()).filter(|_| !moment.is_sparing)
            && let Some(step) = job.steps.front().filter(|step| is_timely(step))
            && (job.is_finding || is_scan_pressing(job) || is_idle || now >= self.polls_until)
            && (self.follow_ups == 0 || is_idle)
        {
            // A master may take its time to gather a whole bank.
            let is_brief = job.task == Task::Scan && !step.is_for_all_packs();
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
                Devices::Stack(stack) => stack.look(site),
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
                Devices::Stack(stack) => stack.round(site, now),
                Devices::Sensors(sensors) => sensors.round(site, now),
                Devices::Board => board::round(site, now),
            });
        }
        while self.round.pop_front_if(|request| !is_safe(request) || !is_timely(request)).is_some() {}
        self.follow_ups = self.follow_ups.saturating_sub(1);
        Some((Purpose::Round, self.round.pop_front()?, Patience::Full))
    }

    /// Takes the end of any read, whoever asked for it. Returns whether the line must be searched anew.
    pub fn take(&mut self, request: &Request, response: &Response, site: &Site, now: Millis) -> bool {
        match self.asked.take() {
            Some((Purpose::Job(task), since)) => {
                self.polls_until = now + (now - since);
                self.jobs.iter_mut().filter(|job| job.task == task).for_each(|job| job.take(response));
            }
            Some((Purpose::Look, since)) => {
                let share = if self.family() == Family::Eb90 { SENSOR_LOOK_SHARE } else { PACK_LOOK_SHARE };
                self.next_look = now + (now - since) * share;
            }
            _ => {}
        }
        let follow_up = match (&mut self.devices, request) {
            (Devices::Packs(packs), Request::Pack(request)) => packs.take(request, response, site, now),
            (Devices::Stack(stack), Request::Stack(read)) => stack.take(read, response, site, now),
            (Devices::Sensors(sensors), Request::Sensor(request)) => sensors.take(*request, response, site, now),
            _ => FollowUp::Nothing,
        };
        let is_relayed = matches!(&self.devices, Devices::Packs(packs) if packs.cabled().is_some());
        self.follow_scan(is_relayed, site);
        self.extend_survey(site);
        self.jobs.retain(|job| !job.steps.is_empty());
        if !self.is_running(Task::Scan) {
            self.surveyed = None;
        }
        match follow_up {
            FollowUp::Ask(requests) => {
                self.follow_ups += if matches!(self.devices, Devices::Stack(_)) { requests.len() } else { 0 };
                requests.into_iter().rev().for_each(|request| self.round.push_front(request));
            }
            FollowUp::NewRound(first) => {
                self.end_round();
                self.round.extend(first);
            }
            FollowUp::StartOver => return true,
            FollowUp::Nothing => {}
        }
        false
    }

    /// Once every address has been asked, asks again where a device is expected or has a neighbour.
    fn follow_scan(&mut self, is_relayed: bool, site: &Site) {
        let Some(scan) = self.jobs.iter_mut().find(|job| job.task == Task::Scan) else { return };
        if is_relayed {
            scan.steps.clear();
        } else if scan.steps.is_empty() && self.coverage == Coverage::Partly {
            let found = self.devices.addresses(site);
            let is_likely =
                |address: &u8| self.expected.contains(address) || found.iter().any(|it| it.abs_diff(*address) == 1);
            let vacant = (0..u8::MAX).filter(|address| !found.contains(address)).filter(is_likely);
            scan.steps.extend(vacant.filter_map(|address| self.devices.roll_call(address)));
            self.coverage = Coverage::Once;
        }
        if scan.steps.is_empty() {
            self.coverage = Coverage::Wholly;
        }
    }
}
