//! Follows the packs that do not speak YD/T 1363, and makes one reading of each poll.

use std::collections::BTreeMap;

use cellwire_codec::console::{Command, Verb};
use cellwire_codec::modbus::Map;
use cellwire_codec::ydt1363::Severity;
use cellwire_codec::{Family, Protocol, Purpose, Telemetry, Term, modbus, tian};
use cellwire_model::{Device, DeviceId, Event, Link, Millis, Pack, PackReading, Timed};

use super::Turn;
use crate::readings::telemetry::{reading, status};
use crate::{Fit, Gatherer, Message};

/// A pack's poll may be three requests, each with its pause.
const POLL_MS: Millis = 400;
/// A console's `pwr` row and its `bat` table make one reading if they are no further apart.
const HALVES_APART_MS: u64 = 60_000;
const MOST_HELD: usize = 8;

#[derive(Clone, Debug, Default)]
pub(super) struct Packs {
    gatherer: Gatherer,
    /// What has come from addresses that have given no values yet. Some packs tell their names at an address that
    /// is not theirs, so names alone make no pack appear.
    held: BTreeMap<DeviceId, Vec<PackReading>>,
    consoles: BTreeMap<DeviceId, ConsolePoll>,
}

/// A poll may be several requests. Only the one for the voltage counts as unanswered.
pub(super) fn take_request(turn: &mut Turn<'_>, request: &Message) {
    let (line, context) = (turn.seen.entry.line, turn.seen.entry.context);
    let is_for_all = matches!(request, Message::ConsoleCommand(Command { verb: Verb::Power, pack: None }));
    let is_poll = match (request, context.protocol) {
        (Message::Tian(request), _) => request.command == tian::LIVE,
        (Message::Modbus(modbus::Message::Read(read)), Some(Protocol::Modbus(map))) => map.is_voltage_in(*read),
        (Message::Blocks(request), Some(protocol)) => {
            protocol.requests(Purpose::Probe, request.address).iter().any(|probe| probe[..3] == turn.seen.bytes[..3])
        }
        _ => false,
    };
    let speaks_it = |pack: &Pack| context.protocol.map(Protocol::id) == Some(pack.link.protocol);
    let speaking = turn.site().packs_on(line).filter(|(_, pack)| speaks_it(pack));
    let asked =
        speaking.map(|(id, _)| id.device).filter(|device| is_for_all || is_poll && context.device == Some(*device));
    asked.collect::<Vec<_>>().into_iter().for_each(|device| turn.asked(device));
}

impl Packs {
    pub fn take_reply(&mut self, turn: &mut Turn<'_>, reply: Message) {
        let (line, context) = (turn.seen.entry.line, turn.seen.entry.context);
        // A broken sense wire upsets the sum, and then a known pack's own alarms matter most.
        if let (Fit::CellSum { .. }, Some(device)) = (context.fit, context.device) {
            let told = match &reply {
                Message::Tian(reply) => reply.telemetry().status,
                Message::Jk(reply) => reply.telemetry.status.clone(),
                _ => None,
            };
            if let Some(told) = told.filter(|_| turn.site().packs.contains_key(&device.on(line))) {
                turn.tell_of_pack(device, PackReading { status: Some(status(told)), ..PackReading::default() });
            }
        }
        let is_at_a_local_address = matches!((context.protocol, context.device), (Some(Protocol::Modbus(map)), Some(Device::Pack(at))) if map.local_address() == Some(at));
        if matches!(context.fit, Fit::Unpaired | Fit::Awaiting | Fit::CellSum { .. }) && !is_at_a_local_address {
            turn.unread();
        }
        for (device, told) in self.gatherer.take(turn.seen, reply) {
            if let (Device::Pack(address), Some(protocol)) = (device, context.protocol) {
                self.take(turn, protocol, address, told);
            }
        }
    }

    fn take(&mut self, turn: &mut Turn<'_>, protocol: Protocol, address: u8, mut told: Telemetry) {
        let id = Device::Pack(address).on(turn.seen.entry.line);
        let known = turn.site().packs.get(&id).map(|pack| pack.link.protocol);
        // An event log may be all that a customer sends.
        let has_cut_off =
            || told.status.iter().flat_map(|it| &it.conditions).any(|it| it.severity >= Severity::Protection);
        // A pack that is locked against theft gives alarms and nothing else.
        let is_locked = protocol.map().is_some_and(Map::is_certain) && has_cut_off();
        let shows_a_pack = told.has_values() || told.events.iter().any(|event| event.is_trip) || is_locked;
        if !shows_a_pack && known.is_none() {
            let held = self.held.entry(id).or_default();
            held.drain(..held.len().saturating_sub(MOST_HELD - 1));
            return held.push(reading(protocol, told));
        }
        if shows_a_pack && known != Some(protocol.id()) {
            turn.sink.take(Event::Linked(id, link(protocol, address)));
        }
        self.held.remove(&id).into_iter().flatten().for_each(|earlier| turn.tell_of_pack(id.device, earlier));
        if told.has_values() && protocol.family() == Family::Console {
            told = self.consoles.entry(id).or_default().join(told, turn.seen.entry.time);
        }
        turn.tell_of_pack(id.device, reading(protocol, told));
    }
}

fn link(protocol: Protocol, address: u8) -> Link {
    Link {
        protocol: protocol.id(),
        protocol_name: protocol.name(),
        family: protocol.family().id().into(),
        address,
        poll_ms: POLL_MS,
        has_weak_check: matches!(protocol.family(), Family::Daly | Family::Tian),
        ..Link::default()
    }
}

/// A console tells of a pack in two halves.
#[derive(Clone, Debug, Default)]
struct ConsolePoll {
    /// Its last row of `pwr`.
    row: Option<Timed<Telemetry>>,
    /// Its last `bat` table.
    table: Option<Timed<Telemetry>>,
    is_row_waiting: bool,
}

impl ConsolePoll {
    /// Both halves together. A row waits for its table, so that one poll counts once: until then it gives only its
    /// status, unless tables have stopped coming.
    fn join(&mut self, half: Telemetry, at: Option<Millis>) -> Telemetry {
        let is_table = !half.cells_mv.is_empty();
        // A stored record is whole.
        if is_table && half.voltage_mv.is_some() {
            return half;
        }
        *if is_table { &mut self.table } else { &mut self.row } = Some(Timed { value: half, at });
        let is_recent =
            |half: &&Timed<Telemetry>| at.zip(half.at).is_none_or(|(at, then)| at.abs_diff(then) <= HALVES_APART_MS);
        let mut pack = self.row.as_ref().filter(is_recent).map(|row| row.value.clone()).unwrap_or_default();
        if let Some(Timed { value: table, .. }) = self.table.as_ref().filter(is_recent) {
            pack.cells_mv.clone_from(&table.cells_mv);
            if pack.check().is_err() {
                pack.cells_mv.clear();
            } else {
                pack.cell_range_mv = None;
                pack.more_temperatures.retain(|(name, _)| name.term != Term::CellTemperature);
                pack.temperatures.splice(..0, table.temperatures.iter().copied());
                pack.current_ma = table.current_ma.filter(|_| is_table).or(pack.current_ma);
                let (status, cells) = (pack.status.get_or_insert_default(), table.status.clone().unwrap_or_default());
                status.conditions.extend(cells.conditions);
                status.balancing = cells.balancing;
            }
        }
        let was_waiting = std::mem::replace(&mut self.is_row_waiting, !is_table);
        if is_table || was_waiting || pack.cells_mv.is_empty() {
            return pack;
        }
        let mut status_alone = Telemetry::default();
        status_alone.status = pack.status;
        status_alone
    }
}
