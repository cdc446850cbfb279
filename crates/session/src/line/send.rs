//! The one queue: writes and their checks first, then the user's reads, then the search or the polls.

use cellwire_codec::eb90::{self, NEW_SENSOR, Query};
use cellwire_decode::{Chunk, Direction, Output};
use cellwire_model::{Device, Millis};

use super::stage::Stage;
use super::{Action, Line, Port};
use crate::Task;
use crate::channel::Patience;
use crate::poll::{Devices, Moment, Sensors};
use crate::request::Request;
use crate::write::Step;

/// While a sensor is awaited, a round is spread over this time, so that its power-on frame finds the bus free.
const SPARING_ROUND_MS: Millis = 6_000;

impl Line {
    pub(super) fn stage_sends(&self) -> bool {
        matches!(self.stage, Stage::Searching(_) | Stage::Polling(_))
    }

    /// Whether the line is open, and neither listening nor silent.
    pub fn can_send(&self) -> bool {
        matches!(self.port, Port::Open | Port::ChangingSpeed) && self.stage_sends() && !self.options.listen_only
    }

    pub(super) fn send_next(&mut self) {
        let (now, expects_straggler) = (self.now, self.channel.expects_straggler(self.now));
        if let Stage::Polling(poller) = &self.stage {
            let reviewer = self.writes.reviewer(&self.site, poller, now);
            match self.writes.next(reviewer, expects_straggler, self.channel.is_prompt(now)) {
                Some(Step::Doubt(doubt)) => return self.doubt(doubt),
                Some(Step::Write(request)) => return self.send_write(request),
                Some(Step::Read(request)) => return self.send_read_now(request, Patience::Full),
                Some(Step::Hold) => return,
                None => {}
            }
        }
        let is_sparing = self.is_commissioning();
        let asked = self.reads.pop_front_if(|read| !(expects_straggler && read.has_anonymous_reply()));
        let next = asked.map(|read| (read, Patience::Full)).or_else(|| match &mut self.stage {
            Stage::Searching(search) => search.probe().map(|probe| (probe.request.clone(), probe.patience)),
            Stage::Polling(poller) => {
                let period_ms = poller.period_ms(self.options.poll_ms);
                poller.next(Moment { now, site: &self.site, period_ms, expects_straggler, is_sparing })
            }
            _ => None,
        });
        if let Some((request, patience)) = next {
            self.send_read_now(request, patience);
        }
        if is_sparing {
            let requests = 2 * self.site.sensors.len() as Millis + 4;
            self.channel.lengthen_pause((SPARING_ROUND_MS / requests).min(300));
        }
    }

    /// Whatever a plan may hold, nothing but a known read goes out this way.
    fn send_read_now(&mut self, request: Request, patience: Patience) {
        if request.is_read() {
            self.transmit(request, patience);
        }
    }

    fn send_write(&mut self, request: Request) {
        // Logged first: should the page die now, the log must not lack a write that was made.
        self.hand_out_log();
        if let (Request::Sensor(message), Stage::Polling(poller)) = (&request, &mut self.stage)
            && let Devices::Sensors(sensors) = &mut poller.devices
        {
            match *message {
                eb90::Message::SetAddress { to } => {
                    sensors.forget(to);
                    poller.end_round();
                    // On a bench the sensor is taken off again before a slow round comes to its ID.
                    self.reads.push_back(Request::sensor(to, Query::Id));
                }
                eb90::Message::ChangeAddress { to, .. } => {
                    sensors.forget(to);
                    poller.end_round();
                }
                eb90::Message::SetId { address, .. } => self.watch.forget(Device::Sensor(address)),
                eb90::Message::ResetAddresses => {
                    *sensors = Sensors::new(self.options.address);
                    poller.end_round();
                    poller.cancel(Task::Survey);
                    self.reads.push_back(Request::roll_call(NEW_SENSOR));
                }
                _ => {}
            }
        }
        self.transmit(request, Patience::Full);
    }

    fn transmit(&mut self, request: Request, patience: Patience) {
        let Some(bytes) = request.emit() else { return };
        let chunk = Chunk { bytes: &bytes, time: Some(self.now), direction: Some(Direction::Sent), row: 0 };
        let mut is_for_a_live_device = false;
        self.decoder.push(chunk, |output| {
            if let Output::Frame(seen) = output {
                // A request for all packs names no device.
                let asked = seen.entry.context.device;
                let mut devices = self.site.devices().filter(|(id, _)| asked.is_none_or(|asked| asked == id.device));
                is_for_a_live_device = devices.any(|(_, contact)| !contact.is_stale(Some(self.now)));
            }
            self.site.record(&output);
        });
        self.watch.sent(is_for_a_live_device && request.is_main_read(), self.now);
        self.other_masters.sent(&bytes, self.now);
        let wire_ms = (bytes.len() as u32 * 10_000).div_ceil(self.baud.max(1));
        self.channel.begin(request, patience, wire_ms.into(), &self.options, self.now);
        self.actions.push_back(Action::Transmit(bytes));
    }
}
