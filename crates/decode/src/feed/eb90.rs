//! Follows block sensors and their monitor: polls, answers and changes of address.

use std::collections::BTreeMap;

use cellwire_codec::Family;
use cellwire_codec::eb90::{Answer, Message, Query};
use cellwire_model::{Device, Event, Values};

use super::Turn;
use crate::readings::eb90::{device_at, values};
use crate::{Entry, Pairing};

#[derive(Clone, Copy, Debug)]
struct Move {
    from: Device,
    to: u8,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Sensors {
    /// By line: the change of address that was last asked for.
    moves: BTreeMap<u8, Move>,
    /// By line: the sensor whose resistance test awaits its reply.
    tests: BTreeMap<u8, Device>,
}

impl Sensors {
    pub fn take(&mut self, turn: &mut Turn<'_>, message: Message) {
        let line = turn.seen.entry.line;
        let Some(device) = device_at(message.address()) else {
            if message == Message::ResetAddresses {
                turn.sink.take(Event::AddressesReset { line });
            }
            return;
        };
        match message {
            Message::Read { query, .. } => {
                let missed =
                    if query == Query::Resistance { self.tests.insert(line, device) } else { self.tests.remove(&line) };
                missed.into_iter().for_each(|device| turn.sink.take(Event::TestUnanswered(device.on(line))));
            }
            Message::Answer { answer: Answer::Resistance(_), .. } => _ = self.tests.remove(&line),
            _ => {}
        }
        match message {
            Message::Read { query: Query::Voltage | Query::FineVoltage | Query::StringVoltage, .. } => {
                turn.asked(device)
            }
            Message::SetAddress { to } | Message::ChangeAddress { to, .. } => {
                self.moves.insert(line, Move { from: device, to });
            }
            Message::SetId { .. } => turn.sink.take(Event::IdWritten(device.on(line))),
            Message::AddressSet { address } | Message::AddressChanged { address } => {
                if let Some(Move { from: from @ Device::Sensor(_), .. }) =
                    self.moves.remove(&line).filter(|it| it.to == address)
                    && device != Device::Monitor
                {
                    turn.sink.take(Event::Readdressed { from: from.on(line), to: device.on(line) });
                }
            }
            _ => {
                let is_its_own = |values: &Values| matches!(values, Values::Monitor(_)) == (device == Device::Monitor);
                values(turn.seen, message).filter(is_its_own).into_iter().for_each(|values| turn.tell(device, values));
            }
        }
    }
}

pub(super) fn is_unasked_voltage(Entry { family, context, .. }: &Entry) -> bool {
    *family == Family::Eb90
        && context.pairing != Pairing::Paired
        && matches!(context.command.and_then(Query::from_code), Some(Query::Voltage | Query::FineVoltage))
}
