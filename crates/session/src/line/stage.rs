//! From listening to searching to polling, or to silence.

use cellwire_codec::Family;
use cellwire_codec::eb90::{MONITOR, NEW_SENSOR};
use cellwire_site::{Board, Millis, Site};

use super::{Action, Line};
use crate::channel::Response;
use crate::find::{Listen, Search, Verdict};
use crate::memory::Target;
use crate::poll::{Devices, Packs, Poller, Sensors, sensor_addresses};
use crate::request::Request;
use crate::{Memory, Options};

/// When no device has answered for so long beyond the poll rate, the cable may be in another: search again.
const GIVE_UP_MS: Millis = 30_000;
/// When another master has not been heard for so long, it is gone.
const MASTER_GONE_MS: Millis = 90_000;

/// Why a line that hears something sends nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Silence {
    Master,
    Modbus,
    /// It is the line between the board's two controllers.
    ControllerLink,
    /// The user chose so.
    ListenOnly,
}

#[derive(Debug)]
pub(super) enum Stage {
    /// The port is lost.
    Idle,
    Listening(Listen),
    Searching(Search),
    Polling(Box<Poller>),
    Silent(Silence),
}

impl Stage {
    /// The speed that it needs, where that may be another than the present one.
    pub fn baud(&self) -> Option<u32> {
        match self {
            Self::Listening(listen) => Some(listen.baud()),
            Self::Searching(search) => search.probe().map(|probe| probe.baud),
            _ => None,
        }
    }

    pub fn deadline(&self, options: &Options) -> Option<Millis> {
        match self {
            Self::Listening(listen) => listen.deadline(),
            Self::Polling(poller) => poller.next_round(poller.period_ms(options.poll_ms)),
            _ => None,
        }
    }
}

impl Line {
    /// Whatever was under way or permitted ends with its stage.
    pub(super) fn enter(&mut self, stage: Stage) {
        self.channel.abandon();
        self.reads.clear();
        self.writes.abandon(self.now);
        self.hand_out_log();
        (self.stage, self.alive_at, self.epoch) = (stage, self.now, self.epoch.wrapping_add(1));
    }

    fn memory(&self) -> Option<&Memory> {
        self.found.as_ref().or(self.options.remembered.as_ref())
    }

    /// Starts over. `is_known` says that the speed is very likely the one that worked last.
    pub(super) fn listen(&mut self, is_known: bool) {
        let listen = Listen::new(self.options.baud, self.memory().map(|memory| memory.baud), is_known);
        self.site = Site::default();
        self.enter(Stage::Listening(listen));
    }

    /// Searches, at first for what has been heard at this speed, if anything.
    pub(super) fn search(&mut self, heard: Option<Target>) {
        let heard = heard.map(|target| Memory { baud: self.baud, target });
        let search = Search::new(&self.options, heard.as_ref().or(self.memory()), self.found.is_some());
        self.site = Site::default();
        self.enter(Stage::Searching(search));
    }

    /// A device that has been heard in this epoch.
    pub(super) fn heard_target(&self) -> Option<Target> {
        let pack = self.site.packs.values().find(|pack| pack.analog.is_some());
        (pack.map(|pack| Target::Pack(pack.dialect, pack.address)))
            .or_else(|| sensor_addresses(&self.site).next().map(Target::Sensor))
            .or_else(|| self.site.monitors.keys().next().map(|_| Target::Sensor(MONITOR)))
            .or_else(|| self.site.boards.keys().next().map(|_| Target::Board))
    }

    fn is_controller_link(&self) -> bool {
        self.site.boards.values().any(Board::is_controller_link)
    }

    /// Begins to poll. `probe` is the request that was answered, where there is one.
    pub(super) fn adopt(&mut self, mut target: Target, probe: Option<&Request>) {
        let only = self.options.address;
        let pack = self.site.packs.values().find(|pack| pack.analog.is_some());
        let devices = match (target, pack) {
            _ if self.is_controller_link() => return self.enter(Stage::Silent(Silence::ControllerLink)),
            (Target::Pack(..), Some(pack)) => {
                let probe = if let Some(Request::Pack(probe)) = probe { Some(probe) } else { None };
                target = probe.map_or(target, |probe| Target::Pack(probe.dialect, probe.address));
                Devices::Packs(Packs::new(pack, probe, only))
            }
            (Target::Pack(..), None) => return,
            (Target::Sensor(_), _) => Devices::Sensors(Sensors::new(only)),
            (Target::Board, _) => Devices::Board,
        };
        self.enter(Stage::Polling(Box::new(Poller::new(devices, &self.site, self.now))));
        self.has_searched_in_vain = false;
        self.announce(target);
    }

    fn announce(&mut self, target: Target) {
        let (family, memory) = (target.family(), Memory { baud: self.baud, target });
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
        if response.message().is_some() {
            self.rivals.answered();
        }
        let heard = self.heard_target();
        let is_collision = matches!((request, response), (Request::Sensor(_), Response::Garbled { framed: true }));
        match &mut self.stage {
            Stage::Searching(search) => match heard {
                Some(target) => self.adopt(target, response.message().map(|_| request)),
                // After a reset all sensors answer from 00 at once, and none is understood.
                None if is_collision => self.adopt(Target::Sensor(NEW_SENSOR), None),
                None if search.probe().is_some_and(|probe| probe.request == *request) => search.missed(response),
                None => {}
            },
            Stage::Polling(poller) => {
                self.alive_at = if is_collision { self.now } else { self.alive_at };
                self.writes.take(response, self.now);
                if poller.take(request, response, &self.site, self.now) {
                    self.listen(true);
                }
            }
            _ => {}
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
                    let is_board = self.baud == crate::find::BOARD_BAUD;
                    self.search(Some(if is_board { Target::Board } else { Target::Sensor(NEW_SENSOR) }));
                }
                Verdict::Quiet if !self.options.listen_only => self.search(None),
                Verdict::Quiet | Verdict::Wait => {}
            },
            Stage::Searching(search) => {
                self.has_searched_in_vain |= search.has_tried_the_likely();
                if is_link {
                    self.enter(Stage::Silent(Silence::ControllerLink));
                } else if search.probe().is_none() {
                    self.listen(false);
                }
            }
            Stage::Polling(poller) => {
                // While commissioning, a bus may well have no sensor powered.
                let is_waiting = self.writes.armed().is_some() || poller.is_testing_resistance();
                if quiet_ms > GIVE_UP_MS + 2 * poller.period_ms(self.options.poll_ms) && !is_waiting {
                    self.listen(false);
                }
            }
            Stage::Silent(silence) => {
                if quiet_ms > MASTER_GONE_MS || (*silence == Silence::ControllerLink && !is_link) {
                    self.listen(false);
                } else if let Some(target) = heard.filter(|target| self.announced != Some(target.family())) {
                    self.announce(target);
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
