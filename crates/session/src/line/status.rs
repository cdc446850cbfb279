//! What a line is doing, in words.

use cellwire_codec::Family;
use cellwire_model::Millis;
use cellwire_words::figure::span;
use cellwire_words::{Phrase, line as words, say};

use super::stage::{Silence, Stage, Tried};
use super::{Line, Port};
use crate::poll::{Devices, Poller};
use crate::{Progress, Task};

/// After so long without an answer, beyond the poll rate, the status says so.
const UNANSWERED_MS: Millis = 5_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Opening,
    Listening,
    Searching,
    Polling,
    /// Something else is talking, and nothing is sent.
    Overhearing,
    /// The likely devices have been tried. The search goes on.
    NothingFound,
    Lost,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Status {
    pub phase: Phase,
    /// `None` while the port is lost.
    pub baud: Option<u32>,
    /// Of the devices last found.
    pub family: Option<Family>,
    pub text: Phrase,
    /// What was heard, and what to check.
    pub advice: Vec<Phrase>,
    /// Whether [`Line::overrule_silence`] would make it send.
    pub can_overrule: bool,
    /// How far the search for a first device is, or the scan for the others.
    pub search: Option<Progress>,
    /// See [`Line::is_incomplete`].
    pub is_incomplete: bool,
}

impl Line {
    pub fn status(&self) -> Status {
        let (phase, text, advice) = self.describe();
        let baud = (self.port != Port::Lost).then_some(self.baud);
        let (can_overrule, search, is_incomplete) = (self.can_overrule(), self.search_progress(), self.is_incomplete());
        Status { phase, baud, family: self.family(), text, advice, can_overrule, search, is_incomplete }
    }

    /// Whether there may be devices that have not been asked yet, so that no verdict on the line can be Clear.
    pub fn is_incomplete(&self) -> bool {
        match &self.stage {
            Stage::Idle => self.was_incomplete,
            Stage::Listening(listen) => !listen.has_tried_all() && self.tried < Tried::AllAddresses,
            Stage::Searching(_) => self.tried < Tried::AllAddresses,
            Stage::Polling(poller) => !poller.is_scanned(),
            // Another master has been round once when each of its devices has answered twice.
            Stage::Silent(_) => self.site.devices().any(|(_, contact)| {
                contact.last_heard().is_some() && !contact.is_steady() && !contact.is_stale(Some(self.now))
            }),
        }
    }

    fn search_progress(&self) -> Option<Progress> {
        match &self.stage {
            Stage::Searching(search) if self.tried < Tried::AllAddresses => {
                let (done, total) = search.progress().map(|(done, total)| (done as u32, total as u32))?;
                Some(Progress { task: Task::Scan, done, total, text: say!(words::SEARCHING, done, total) })
            }
            Stage::Polling(poller) => poller.scan_progress(),
            _ => None,
        }
    }

    pub(super) fn can_overrule(&self) -> bool {
        !self.options.listen_only
            && match &self.stage {
                Stage::Listening(listen) => listen.is_baffled(),
                Stage::Silent(silence) => matches!(silence, Silence::Master | Silence::Modbus),
                _ => false,
            }
    }

    fn describe(&self) -> (Phase, Phrase, Vec<Phrase>) {
        let (baud, listen_only) = (self.baud, self.options.listen_only);
        let (phase, text) = match &self.stage {
            Stage::Idle => return (Phase::Lost, words::LOST.into(), vec![words::CHECK_LOST.into()]),
            _ if self.port == Port::Opening => (Phase::Opening, words::OPENING.into()),
            Stage::Listening(listen) if listen_only && listen.has_tried_all() => {
                return (Phase::NothingFound, say!(words::NOTHING_OVERHEARD, baud), self.hearing.advice());
            }
            Stage::Listening(listen) if listen.is_baffled() => {
                return (Phase::Overhearing, words::UNREADABLE_TRAFFIC.into(), self.hearing.advice());
            }
            Stage::Listening(_) if listen_only => (Phase::Listening, say!(words::LISTENING_ONLY, baud)),
            Stage::Listening(listen) if listen.is_wary() => (Phase::Listening, say!(words::LISTENING_WARILY, baud)),
            Stage::Listening(_) => (Phase::Listening, say!(words::LISTENING, baud)),
            Stage::Searching(search) if let Some(seconds) = search.waking_s() => {
                return (Phase::Searching, say!(words::WAKING, seconds), Vec::new());
            }
            Stage::Searching(search) => {
                (Phase::Searching, search.probe().map(|it| it.target.trying(it.baud)).unwrap_or_default())
            }
            Stage::Polling(poller) => return self.describe_polling(poller),
            Stage::Silent(silence) => {
                let is_understood = self.heard_target().is_some();
                let silence = if *silence == Silence::Modbus && is_understood { Silence::Master } else { *silence };
                let text = match silence {
                    Silence::Master => words::OTHER_MASTER,
                    Silence::Modbus => words::MODBUS_MASTER,
                    Silence::ControllerLink => words::CONTROLLER_LINK,
                    Silence::ListenOnly => words::LISTENING_ONLY,
                };
                let advice = match silence {
                    Silence::Modbus => vec![words::CHECK_MODBUS.into()],
                    Silence::Master if !is_understood => vec![words::CHECK_ONLY_MASTER.into()],
                    Silence::Master => vec![words::CHECK_MASTER.into()],
                    _ => Vec::new(),
                };
                return (Phase::Overhearing, say!(text, baud), advice);
            }
        };
        match self.tried > Tried::Little {
            true => (Phase::NothingFound, say!(words::NOTHING_FOUND, text), self.hearing.advice()),
            false => (phase, text, Vec::new()),
        }
    }

    fn describe_polling(&self, poller: &Poller) -> (Phase, Phrase, Vec<Phrase>) {
        let mut advice = Vec::from_iter(self.is_overruled.then(|| words::SHARING_THE_BUS.into()));
        if matches!(&poller.devices, Devices::Sensors(sensors) if sensors.has_several_new()) {
            advice.push(words::CHECK_SEVERAL_NEW.into());
        }
        if !poller.is_scanned() && poller.scan_progress().is_none() {
            advice.push(words::CHECK_UNSCANNED.into());
        }
        let quiet_ms = self.now - self.alive_at;
        let is_quiet = quiet_ms > UNANSWERED_MS + poller.period_ms(self.options.poll_ms);
        let text = match (&poller.devices, self.writes.awaited_address()) {
            (_, Some(address)) => say!(words::AWAITING_A_SENSOR, address),
            _ if self.awaits_sensors => words::READY_FOR_SENSORS.into(),
            _ if is_quiet && !poller.is_testing_resistance() => {
                advice.push(words::CHECK_UNANSWERED.into());
                say!(words::UNANSWERED, span(quiet_ms))
            }
            (Devices::Packs(packs), _) => {
                let text = if packs.cabled().is_some() { words::POLLING_BANK } else { words::POLLING_PACKS };
                say!(text, self.site.packs.len(), self.baud)
            }
            (Devices::Stack(_), _) => say!(words::POLLING_PACKS, self.site.packs.len(), self.baud),
            (Devices::Sensors(_), _) => say!(words::POLLING_SENSORS, self.site.sensors.len(), self.baud),
            (Devices::Board, _) => say!(words::POLLING_BOARD, self.baud),
        };
        (Phase::Polling, text, advice)
    }
}
