//! The reads around a write, and what their answers say of it.

use cellwire_codec::eb90::{self, NEW_SENSOR};
use cellwire_codec::ydt1363::{self, Command, Reply};
use cellwire_codec::{Term, board};
use cellwire_site::{Device, Message, Millis, Site};

use super::{Order, Outcome};
use crate::channel::Response;
use crate::poll::sensor_addresses;
use crate::request::Request;

/// A clock that reads back within this many seconds has been set.
const CLOCK_TOLERANCE_S: u64 = 3;

/// Shows that the cable is still in the same pack, or that an address is really free.
pub(super) fn before(order: &Order) -> Option<Request> {
    match order.request {
        Request::Pack(ref request) => Some(states(request, order)),
        Request::Sensor(eb90::Message::SetAddress { to } | eb90::Message::ChangeAddress { to, .. }) => {
            Some(Request::roll_call(to))
        }
        _ => None,
    }
}

/// Reads back what the write changes. `site` is as it was before the write.
pub(super) fn after(order: &Order, site: &Site) -> Option<Request> {
    match order.request {
        Request::Pack(ydt1363::Request { dialect, address, command: Command::SetClock(_), .. }) => {
            Some(Request::pack(dialect, address, Command::Clock))
        }
        Request::Sensor(eb90::Message::ResetAddresses) => {
            sensor_addresses(site).find(|address| *address != NEW_SENSOR).map(Request::roll_call)
        }
        Request::Board(board::Command::SetRail { rail, .. }) => {
            Some(Request::Board(board::Command::RailState { rail }))
        }
        _ => before(order),
    }
}

fn states(request: &ydt1363::Request, order: &Order) -> Request {
    let pack = if let Some(Device::Pack(number)) = order.device { number } else { request.address };
    Request::pack(request.dialect, request.address, Command::Alarms { pack })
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
        (Request::Sensor(_), answer) => Some(answer.is_some()),
        (
            Request::Board(board::Command::SetRail { on, .. }),
            Some(Message::Board(board::Message::RailState { on: is_on, .. })),
        ) => Some(on == is_on),
        _ => None,
    }
}
