//! From listening to searching to polling, or to silence.

use cellwire_codec::eb90::{MONITOR, NEW_SENSOR};
use cellwire_codec::{Family, ydt1363};
use cellwire_decode::{Feed, Speaks};
use cellwire_model::{Board, Millis};

use super::stage::{Silence, Stage, Tried};
use super::watch::Watch;
use super::{Action, Line};
use crate::channel::Response;
use crate::find::{Listen, Plan, Search, Sign, Verdict};
use crate::poll::{Devices, Packs, Poller, Sensors, Stack, sensor_addresses};
use crate::request::Request;
use crate::target::{BOARD_BAUD, Target};
use crate::{Doubt, Memory, Task};

/// When no device has answered for so long beyond the poll rate, the cable may be in another: search again.
const GIVE_UP_MS: Millis = 30_000;
/// The same for a bus whose sensors are still to be powered.
const GIVE_UP_AWAITING_MS: Millis = 300_000;
/// When another master has not been heard for so long, it is gone.
const MASTER_GONE_MS: Millis = 90_000;

impl Line {
    /// Whatever was under way or permitted ends with its stage.
    pub(super) fn enter(&mut self, stage: Stage) {
        if let Stage::Polling(poller) = &self.stage {
            self.actions.extend(poller.progress().into_iter().filter(|it| it.task != Task::Scan).map(Action::Dropped));
        }
        self.channel.abandon();
        self.reads.clear();
        self.void_permits(None);
        self.writes.stop_commissioning();
        (self.stage, self.alive_at, self.watch) = (stage, self.now, Watch::default());
    }

    /// Nothing that was confirmed so far is sent, but for a range of addresses.
    pub(super) fn void_permits(&mut self, doubt: Option<Doubt>) {
        self.writes.abandon(doubt, self.now);
        self.hand_out_log();
        self.epoch = self.epoch.wrapping_add(1);
    }

    /// The cable may be in other equipment now.
    pub(super) fn doubt(&mut self, doubt: Doubt) {
        if matches!(self.stage, Stage::Polling(_)) {
            self.void_permits(Some(doubt));
            // While sensors are commissioned one at a time, a bus may well have none powered.
            if doubt != Doubt::Silence || !self.is_commissioning() {
                self.writes.stop_commissioning();
                self.actions.push_back(Action::Relock(doubt));
            }
        }
    }

    /// What has worked, the latest first.
    fn memories(&self) -> Vec<&Memory> {
        self.found.iter().chain(&self.options.remembered).chain(&self.options.known).collect()
    }

    /// Starts over.
    pub(super) fn listen(&mut self) {
        let named = self.options.maker.into_iter().flat_map(|maker| maker.0.speeds().iter().copied());
        let listen = Listen::new(self.options.baud, named.chain(self.memories().into_iter().map(|it| it.baud)));
        (self.site, self.interrupted) = Default::default();
        self.enter(Stage::Listening(listen));
    }

    /// Stops sending, and listens for the master that may have made this sign.
    pub(super) fn raise_alarm(&mut self, sign: Sign) {
        if self.stage_sends() && !self.is_overruled {
            self.doubt(Doubt::OtherMaster);
            self.interrupted =
                if let Stage::Searching(search) = &mut self.stage { search.take_recent() } else { Vec::new() };
            let listen = Listen::new(self.options.baud, [self.baud].into_iter()).alarmed(sign, self.now);
            self.site = Feed::default();
            self.enter(Stage::Listening(listen));
        }
    }

    /// Searches, at first for what has been heard at this speed, if anything.
    pub(super) fn search(&mut self, heard: Option<Target>) {
        let new_sensor = Target::Sensor(NEW_SENSOR);
        if self.awaits_sensors && heard.is_none_or(|target| target == new_sensor) {
            let baud = self.options.baud.or(new_sensor.speeds().first().copied());
            return match baud == Some(self.baud) {
                true => self.adopt(new_sensor, None),
                false => self.enter(Stage::Listening(Listen::new(baud, [].into_iter()))),
            };
        }
        let heard = heard.map(|target| Memory::new(self.baud, target));
        let memories: Vec<&Memory> = heard.iter().chain(self.memories()).collect();
        let search = Search::new(Plan::whole(&self.options, &memories, self.found.as_ref()), None);
        let search = search.after(std::mem::take(&mut self.interrupted));
        self.site = Feed::default();
        self.enter(Stage::Searching(Box::new(search)));
    }

    /// Tries what is expected at this speed, and then goes on listening.
    fn take_shortcut(&mut self, rest: Listen) {
        if let Some(plan) = Plan::shortcut(&self.options, &self.memories(), self.baud) {
            self.enter(Stage::Searching(Box::new(Search::new(plan, Some(rest)))));
        }
    }

    /// A device that has been heard in this epoch.
    pub(super) fn heard_target(&self) -> Option<Target> {
        let pack = self.site.packs.values().find(|pack| pack.has_sent_a_record());
        let mut with_values = self.site.packs.values().filter(|pack| pack.values.is_some() || pack.status.is_some());
        (pack.map(|pack| Target::Pack(pack.dialect(), pack.link.address)))
            .or_else(|| with_values.find_map(|pack| Some(Target::Stack(pack.protocol()?, pack.link.address))))
            .or_else(|| sensor_addresses(&self.site).next().map(Target::Sensor))
            .or_else(|| self.site.monitors.keys().next().map(|_| Target::Sensor(MONITOR)))
            .or_else(|| self.site.boards.keys().next().map(|_| Target::Board))
    }

    fn is_controller_link(&self) -> bool {
        self.site.boards.values().any(Board::is_controller_link)
    }

    /// Begins to poll. `probe` is the request that a pack answered, where that is known.
    pub(super) fn adopt(&mut self, mut target: Target, probe: Option<ydt1363::Request>) {
        let only = self.options.address;
        let pack = self.site.packs.values().find(|pack| pack.has_sent_a_record());
        let devices = match (target, pack) {
            _ if self.is_controller_link() => return self.enter(Stage::Silent(Silence::ControllerLink)),
            (Target::Pack(..), Some(pack)) => {
                target = probe.as_ref().map_or(target, |probe| Target::Pack(probe.dialect, pack.link.address));
                Devices::Packs(Packs::new(pack, probe.as_ref(), only))
            }
            (Target::Pack(..), None) => return,
            (Target::Sensor(_), _) => Devices::Sensors(Sensors::new(only)),
            (Target::Stack(protocol, _), _) => Devices::Stack(Stack::new(protocol, only)),
            (Target::Board, _) => Devices::Board,
        };
        let alike = self.memories().into_iter().filter(|it| it.baud == self.baud && it.target.is_asked_like(target));
        let expected = alike.map(|memory| &memory.addresses).find(|all| all.contains(&target.address())).cloned();
        let expected = expected.unwrap_or_default();
        self.enter(Stage::Polling(Box::new(Poller::new(devices, expected.clone(), &self.site, self.now))));
        self.tried = Tried::Little;
        self.announce(Memory { baud: self.baud, target, addresses: expected });
    }

    fn announce(&mut self, memory: Memory) {
        let family = memory.target.family();
        if self.announced.replace(family) != Some(family) {
            self.actions.push_back(Action::Found(family));
        }
        if self.found.as_ref() != Some(&memory) {
            self.found = Some(memory.clone());
            self.actions.push_back(Action::Remember(memory));
        }
    }

    /// An exchange has ended.
    pub(super) fn conclude(&mut self, request: &Request, response: &Response) {
        let (heard, is_answered) = (self.heard_target(), response.message().is_some());
        if is_answered {
            self.awaits_sensors = false;
            self.other_masters.answered();
        }
        let is_collision = matches!((request, response), (Request::Sensor(_), Response::Garbled { framed: true }));
        match &mut self.stage {
            Stage::Searching(search) => match heard {
                Some(target) => {
                    let pack = self.site.packs.values().find(|pack| pack.has_sent_a_record());
                    let probe = pack.and_then(|pack| search.cause_of(pack, is_answered));
                    self.adopt(target, probe);
                }
                // After a reset all sensors answer from 00 at once, and none is understood.
                None if is_collision => self.adopt(Target::Sensor(NEW_SENSOR), None),
                None if search.probe().is_some_and(|probe| probe.request == *request) => search.missed(response),
                None => {}
            },
            Stage::Polling(poller) => {
                self.alive_at = if is_collision { self.now } else { self.alive_at };
                self.watch.end_exchange();
                self.actions.extend(poller.is_asking_a_suspect().then_some(Action::Rechecked));
                let (doubt, was_scanned) = (self.writes.take(response, self.now), poller.is_scanned());
                let is_moved = poller.take(request, response, &self.site, self.now);
                if let Some(found) = self.found.clone().filter(|_| poller.is_scanned() && !was_scanned && !is_moved) {
                    let addresses = poller.addresses(&self.site);
                    self.announce(Memory { addresses, ..found });
                }
                if is_moved {
                    self.doubt(Doubt::OtherEquipment);
                    self.listen();
                } else if let Some(doubt) = doubt {
                    self.doubt(doubt);
                }
            }
            _ => {}
        }
        if let Some(sign) = self.junk.end_exchange(self.now) {
            self.raise_alarm(sign);
        }
    }

    /// Moves on where the time has come.
    pub(super) fn advance(&mut self) {
        let (now, heard, is_link) = (self.now, self.heard_target(), self.is_controller_link());
        let quiet_ms = now - self.alive_at;
        match &mut self.stage {
            Stage::Listening(listen) if listen.baud() == self.baud => match listen.advance(now) {
                Verdict::Device if is_link => self.enter(Stage::Silent(Silence::ControllerLink)),
                Verdict::Device if self.options.listen_only => self.enter(Stage::Silent(Silence::ListenOnly)),
                Verdict::Device if heard == Some(Target::Board) => self.adopt(Target::Board, None),
                // A sensor's power-on frame, or the board's debug text.
                Verdict::Device => {
                    self.search(Some(if self.baud == BOARD_BAUD { Target::Board } else { Target::Sensor(NEW_SENSOR) }));
                }
                Verdict::Wait => {}
                _ if self.options.listen_only => {}
                Verdict::Quiet => {
                    if listen.take_alarm().is_some() {
                        self.junk.note_false_alarm(now);
                    }
                    self.search(None);
                }
                Verdict::QuietHere => {
                    let rest = listen.clone();
                    self.take_shortcut(rest);
                }
            },
            Stage::Searching(search) => {
                self.tried = self.tried.max(Tried::by(search));
                if is_link {
                    self.enter(Stage::Silent(Silence::ControllerLink));
                } else if search.probe().is_none() {
                    match search.rest.take() {
                        Some(rest) => self.enter(Stage::Listening(rest)),
                        None => self.listen(),
                    }
                }
            }
            Stage::Polling(poller) => {
                // While commissioning, a bus may well have no sensor powered.
                let is_waiting = self.writes.awaited_address().is_some() || poller.is_testing_resistance();
                let patience_ms = if self.awaits_sensors { GIVE_UP_AWAITING_MS } else { GIVE_UP_MS };
                if quiet_ms > patience_ms + 2 * poller.period_ms(self.options.poll_ms) && !is_waiting {
                    self.awaits_sensors = false;
                    self.listen();
                } else if self.watch.take_change() {
                    self.doubt(Doubt::OtherEquipment);
                    if self.watch.was_just_silent(now) {
                        self.listen();
                    }
                } else if self.watch.falls_silent(now) {
                    self.doubt(Doubt::Silence);
                }
            }
            Stage::Silent(silence) => {
                if quiet_ms > MASTER_GONE_MS || (*silence == Silence::ControllerLink && !is_link) {
                    self.listen();
                } else if let Some(target) = heard.filter(|target| self.announced != Some(target.family())) {
                    self.announce(Memory::new(self.baud, target));
                }
            }
            Stage::Listening(_) | Stage::Idle => {}
        }
    }

    pub(super) fn family(&self) -> Option<Family> {
        match &self.stage {
            Stage::Polling(poller) => Some(poller.family()),
            _ => self.announced,
        }
    }
}
