//! The reads around a write, and what their answers say of it.

use cellwire_codec::eb90::{self, Answer, MONITOR, NEW_SENSOR, Query};
use cellwire_codec::ydt1363::{self, Command, Reply};
use cellwire_codec::{Term, board};
use cellwire_decode::Message;
use cellwire_model::{Device, Millis};

use super::order::Order;
use super::record::Outcome;
use super::review::Reviewer;
use crate::Doubt;
use crate::channel::Response;
use crate::poll::{Devices, sensor_addresses};
use crate::request::Request;

/// A clock that reads back within this many seconds has been set.
const CLOCK_TOLERANCE_S: u64 = 3;

/// A read that goes just before a write. What its answer says is weighed by [`Reviewer::renew`].
#[derive(Clone, Debug)]
pub(super) struct Check {
    pub request: Request,
    needs_answer: bool,
}

impl Check {
    /// Shows that an address is really free.
    fn vacancy(order: &Order) -> Option<Self> {
        Some(Self { request: Request::roll_call(order.new_address()?), needs_answer: false })
    }

    /// What speaks against the write in how the read ended.
    pub fn objection(&self, response: &Response) -> Option<Doubt> {
        match (&self.request, response) {
            (Request::Pack(asked), Response::Answer { message, address }) => {
                let is_as_asked = match message {
                    Message::PackReply(_, Reply::Analog(bank)) => bank.packs.first().is_some_and(|it| !it.is_blank()),
                    other => matches!(other, Message::PackReply(_, Reply::Product { .. })),
                };
                (!is_as_asked || *address != Some(asked.address)).then_some(Doubt::OtherEquipment)
            }
            _ => (self.needs_answer && response.message().is_none()).then_some(Doubt::Silence),
        }
    }
}

/// Shows that the cable is still in the same device. The most telling read is the last.
pub(super) fn before(order: &Order, reviewer: Reviewer<'_>) -> Vec<Check> {
    let is_numbered = order.witness.as_ref().is_some_and(|witness| witness.fingerprint.is_numbered());
    let reads = match (&order.request, order.witness.as_ref().map(|witness| witness.id.device)) {
        (Request::Pack(request), _) => {
            let values = Command::Analog { pack: own_info(request, order, reviewer) };
            let commands = [values].into_iter().chain(is_numbered.then_some(Command::Product));
            commands.map(|command| Request::pack(request.dialect, request.address, command)).collect()
        }
        (Request::Board(_), _) => vec![Request::Board(board::Command::Heartbeat)],
        (_, Some(Device::Sensor(address))) if is_numbered => vec![Request::sensor(address, Query::Id)],
        (_, Some(Device::Sensor(address))) => vec![Request::roll_call(address)],
        (_, Some(_)) => vec![Request::roll_call(MONITOR)],
        (_, None) => Vec::new(),
    };
    let reads = reads.into_iter().map(|request| Check { request, needs_answer: !order.is_for_a_new_sensor() });
    Check::vacancy(order).into_iter().chain(reads).collect()
}

/// Reads back what the write changes. `reviewer` is as it was before the write.
pub(super) fn after(order: &Order, reviewer: Reviewer<'_>) -> Option<Request> {
    match &order.request {
        Request::Pack(request) => {
            let command = match request.command {
                Command::SetClock(_) => Command::Clock,
                _ => Command::Alarms { pack: own_info(request, order, reviewer) },
            };
            Some(Request::pack(request.dialect, request.address, command))
        }
        Request::Sensor(eb90::Message::ResetAddresses) => {
            sensor_addresses(reviewer.site).find(|address| *address != NEW_SENSOR).map(Request::roll_call)
        }
        &Request::Sensor(eb90::Message::SetId { address, .. }) => Some(Request::sensor(address, Query::Id)),
        &Request::Board(board::Command::SetRail { rail, .. }) => {
            Some(Request::Board(board::Command::RailState { rail }))
        }
        _ => order.new_address().map(Request::roll_call),
    }
}

fn own_info(request: &ydt1363::Request, order: &Order, reviewer: Reviewer<'_>) -> u8 {
    match (order.device, &reviewer.poller.devices) {
        (Some(Device::Pack(number)), Devices::Packs(packs)) => packs.info_for(reviewer.site, number),
        _ => request.address,
    }
}

/// What the reply to the write alone says.
pub(super) fn reply_outcome(write: &Request, response: &Response) -> Outcome {
    match (write, response.message()) {
        (Request::Sensor(message), _) if message.address() == eb90::BROADCAST => Outcome::Broadcast,
        (_, Some(Message::PackReply(_, Reply::Refused { rtn, .. }))) => Outcome::Refused(*rtn),
        (_, Some(Message::Envelope(envelope))) if !envelope.is_accepted() => Outcome::Refused(envelope.cid2),
        (_, Some(Message::Board(board::Message::Refused))) => Outcome::Refused(0xFF),
        (_, Some(_)) => Outcome::Accepted,
        (_, None) => Outcome::Unknown,
    }
}

/// Whether the device is as the write asked, `age_ms` after it; `None` where the read-back does not tell.
pub(super) fn holds(write: &Request, read_back: &Response, age_ms: Millis) -> Option<bool> {
    match (write, read_back.message()) {
        (Request::Pack(request), Some(Message::PackReply(dialect, reply))) => match (&request.command, reply) {
            (Command::SetClock(set), Reply::Clock(read)) => {
                Some((set.seconds() + age_ms / 1000).abs_diff(read.seconds()) <= CLOCK_TOLERANCE_S)
            }
            (command, Reply::Alarms(bank)) => {
                let alarms = bank.packs.first()?;
                match *command {
                    Command::ChargeMosfet { on } => Some(alarms.state(*dialect, Term::ChargeMosfet)? == on),
                    Command::DischargeMosfet { on } => Some(alarms.state(*dialect, Term::DischargeMosfet)? == on),
                    Command::Control(control) => {
                        let (bit, set) = control.effect();
                        Some((alarms.status.get(dialect.status_index(Term::ControlState)?)? >> bit & 1 == 1) == set)
                    }
                    _ => None,
                }
            }
            _ => None,
        },
        (Request::Sensor(eb90::Message::ResetAddresses), _) => Some(matches!(read_back, Response::Silence)),
        // The request's layout is inferred, so its reply proves nothing.
        (Request::Sensor(eb90::Message::SetId { id, .. }), answer) => Some(
            matches!(answer, Some(Message::Sensor(eb90::Message::Answer { answer: Answer::Id(read), .. })) if read == id),
        ),
        (Request::Sensor(_), answer) => Some(answer.is_some()),
        (
            Request::Board(board::Command::SetRail { on, .. }),
            Some(Message::Board(board::Message::RailState { on: is_on, .. })),
        ) => Some(on == is_on),
        _ => None,
    }
}
