//! What is known of each device, as of the last frame applied.

mod board;
mod contact;
mod line;
mod other_packs;
mod pack;
mod pack_model;
mod pack_records;
mod place;
mod sensor;
mod telemetry;

use std::collections::BTreeMap;

use cellwire_codec::ydt1363::{ALL_PACKS, Command, Reply, Request, code};
use cellwire_codec::{Family, Protocol, eb90};
use cellwire_words::{Phrase, frames, say};

pub use self::board::Board;
pub use self::contact::{Contact, Span, Timed};
pub use self::line::LineStats;
pub use self::pack::Pack;
pub use self::pack_model::{PackStatus, PackValues, Probe};
pub use self::pack_records::capacity_assumption;
pub(crate) use self::pack_records::current_assumption;
pub use self::sensor::{BlockVoltage, Monitor, MonitorValue, Sensor};
use crate::{Device, DeviceId, Entry, Gatherer, Message, Millis, Output, Role, Seen};

/// The four reads of a new sensor, at 9600 baud.
const SENSOR_TURN_MS: Millis = 100;

/// All devices of all lines. A device is here once it has answered.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Site {
    pub packs: BTreeMap<DeviceId, Pack>,
    pub sensors: BTreeMap<DeviceId, Sensor>,
    pub monitors: BTreeMap<DeviceId, Monitor>,
    pub boards: BTreeMap<DeviceId, Board>,
    pub lines: BTreeMap<u8, LineStats>,
    /// The time of the last frame that had one.
    pub time: Option<Millis>,
    gatherer: Gatherer,
    /// Packs that have given their names, and no values yet.
    unmeasured: BTreeMap<DeviceId, Pack>,
}

impl Site {
    /// Takes in what a decoder handed out.
    pub fn record(&mut self, output: &Output<'_>) {
        match output {
            Output::Frame(seen) => self.apply(seen),
            Output::Skipped { line, chunk } => self.lines.entry(*line).or_default().count_skipped(chunk.bytes),
            Output::Text { .. } => {}
        }
    }

    pub fn apply(&mut self, seen: &Seen<'_>) {
        let (line, time, role) = (seen.entry.line, seen.entry.time, seen.entry.context.role);
        self.time = time.or(self.time);
        let is_known = match seen.entry.context.device {
            Some(device) => self.contact_mut(device.on(line)).is_some(),
            None => seen.entry.family.is_pack() && self.packs.keys().any(|id| id.line == line),
        };
        self.lines.entry(line).or_default().count(seen, is_known);
        if role == Role::Echo {
            return;
        }
        match seen.message() {
            Message::PackRequest(request) => self.pack_asked(seen, &request),
            Message::PackReply(_, reply) => self.pack_replied(seen, reply),
            Message::Sensor(message) => self.sensor_message(seen, message),
            Message::Board(message) if role.is_from_device() => {
                self.boards.entry(Device::Board.on(line)).or_default().take(message, time);
            }
            Message::Board(_) => self.asked(Device::Board.on(line)),
            Message::Envelope(_) | Message::Damaged => {}
            other => self.other_pack_message(seen, other),
        }
    }

    /// Marks every device of a line stale at once: its adapter is gone, or its port closed.
    pub fn cut_off(&mut self, line: u8) {
        self.each_contact(line, Contact::cut_off);
    }

    /// Our own polls have ended, so a device that has answered only once goes stale as soon as the others.
    pub fn stop_polling(&mut self, line: u8) {
        self.each_contact(line, Contact::expect_soon);
    }

    fn each_contact(&mut self, line: u8, change: fn(&mut Contact)) {
        let ids: Vec<DeviceId> = self.devices().map(|(id, _)| id).filter(|id| id.line == line).collect();
        for id in ids {
            self.contact_mut(id).into_iter().for_each(change);
        }
    }

    /// Every device: packs, sensors, monitors, boards.
    pub fn devices(&self) -> impl Iterator<Item = (DeviceId, &Contact)> {
        let packs = self.packs.iter().map(|(id, pack)| (*id, &pack.contact));
        let sensors = self.sensors.iter().map(|(id, sensor)| (*id, &sensor.contact));
        let monitors = self.monitors.iter().map(|(id, monitor)| (*id, &monitor.contact));
        packs.chain(sensors).chain(monitors).chain(self.boards.iter().map(|(id, board)| (*id, &board.contact)))
    }

    /// The family of the devices that have answered on a line.
    pub fn family_on(&self, line: u8) -> Option<Family> {
        self.devices().find(|(id, _)| id.line == line).map(|(id, _)| match id.device {
            Device::Pack(_) | Device::Bank(_) => {
                self.packs.get(&id).and_then(|pack| pack.protocol).map_or(Family::Ydt1363, Protocol::family)
            }
            Device::Sensor(_) | Device::Monitor => Family::Eb90,
            Device::Board => Family::Board,
        })
    }

    /// A device's name, with its line where another line has devices of its kind.
    pub fn name(&self, id: DeviceId) -> Phrase {
        fn spans_lines<T>(devices: &BTreeMap<DeviceId, T>) -> bool {
            devices.keys().next().map(|id| id.line) != devices.keys().next_back().map(|id| id.line)
        }
        let needs_line = match id.device {
            Device::Pack(_) | Device::Bank(_) => spans_lines(&self.packs),
            Device::Sensor(_) => spans_lines(&self.sensors),
            Device::Monitor => spans_lines(&self.monitors),
            Device::Board => spans_lines(&self.boards),
        };
        if needs_line { say!(frames::ON_LINE, id.device, u16::from(id.line) + 1) } else { id.device.into() }
    }

    /// Whether a master's reply has fewer packs than were answering just now. Records have no addresses, so which
    /// pack is missing cannot be told, and only the first record is taken.
    pub fn has_lost_a_place(&self, seen: &Seen<'_>) -> bool {
        let Entry { line, time, context, .. } = seen.entry;
        let is_answering = |(id, pack): &(&DeviceId, &Pack)| {
            id.line == line && (pack.relayed || pack.came_with_bank) && !pack.contact.is_stale(time)
        };
        context.records > 1
            && context.reply_ms.is_some()
            && self.packs.iter().filter(is_answering).count() > context.records.into()
    }

    fn contact_mut(&mut self, id: DeviceId) -> Option<&mut Contact> {
        match id.device {
            Device::Pack(_) | Device::Bank(_) => self.packs.get_mut(&id).map(|pack| &mut pack.contact),
            Device::Sensor(_) => self.sensors.get_mut(&id).map(|sensor| &mut sensor.contact),
            Device::Monitor => self.monitors.get_mut(&id).map(|monitor| &mut monitor.contact),
            Device::Board => self.boards.get_mut(&id).map(|board| &mut board.contact),
        }
    }

    fn asked(&mut self, id: DeviceId) {
        self.contact_mut(id).into_iter().for_each(Contact::asked);
    }

    fn pack_asked(&mut self, seen: &Seen<'_>, request: &Request) {
        let line = seen.entry.line;
        match request.command {
            Command::Analog { pack: ALL_PACKS } => {
                let asked = |(id, pack): &(&DeviceId, &mut Pack)| {
                    id.line == line && (pack.came_with_bank || id.device == Device::Pack(request.address))
                };
                self.packs.iter_mut().filter(asked).for_each(|(_, pack)| pack.contact.asked());
            }
            Command::History { index } => self.lines.entry(line).or_default().history_index = Some(index),
            _ if matches!(request.command.code(), code::ANALOG | code::PACK_SUMMARY | code::BANK_SUMMARY) => {
                seen.devices().for_each(|device| self.asked(device.on(line)))
            }
            _ => {}
        }
    }

    fn pack_replied(&mut self, seen: &Seen<'_>, reply: Reply) {
        let line = seen.entry.line;
        let placed = if self.has_lost_a_place(seen) { 1 } else { usize::MAX };
        let mut ids = seen.devices().take(placed).map(|device| device.on(line));
        match reply {
            Reply::Analog(bank) => {
                for (place, (analog, id)) in bank.packs.into_iter().zip(ids).enumerate() {
                    if !analog.is_blank() {
                        self.packs.entry(id).or_default().take_analog(seen, place, bank.flag, analog);
                    }
                }
                self.follow_places(seen);
            }
            Reply::Alarms(bank) => {
                for (place, (alarms, id)) in bank.packs.into_iter().zip(ids).enumerate() {
                    if !alarms.cells.is_empty() {
                        self.packs.entry(id).or_default().take_alarms(seen, place, bank.flag, alarms);
                    }
                }
            }
            // On RS485 the same command gives the pack's own address, which says nothing of the others.
            Reply::PackCount(count) if seen.entry.context.device != Some(Device::Pack(count)) => {
                self.lines.entry(line).or_default().stated_packs = Some(count);
            }
            // These say nothing of a pack, and make none appear.
            Reply::PackCount(_) | Reply::Done | Reply::Refused { .. } | Reply::Raw(_) => {}
            other => {
                let history_index = self.lines.get_mut(&line).and_then(|stats| stats.history_index.take());
                if let Some(id) = ids.next() {
                    self.packs.entry(id).or_default().take_other(seen, other, history_index);
                }
            }
        }
    }

    fn sensor_message(&mut self, seen: &Seen<'_>, message: eb90::Message) {
        use eb90::{Message, Query};
        let Entry { line, time, .. } = seen.entry;
        let Some(id) = Device::at_sensor_address(message.address()).map(|device| device.on(line)) else {
            if message == Message::ResetAddresses {
                self.sensors.retain(|id, _| id.line != line);
            }
            return;
        };
        let round_ms = self.sensors.len() as Millis * SENSOR_TURN_MS;
        match message {
            Message::Read { query: Query::Voltage | Query::FineVoltage | Query::StringVoltage, .. } => self.asked(id),
            Message::Answer { answer, odd_spare, .. } if id.device == Device::Monitor => {
                let monitor = self.monitors.entry(id).or_default();
                monitor.take(answer, eb90::other_reading(seen.bytes), odd_spare, time);
                monitor.contact.allow_interval(round_ms);
            }
            Message::Answer { answer, .. } if Sensor::is_plausible(answer) => {
                if !self.sensors.contains_key(&id) {
                    let others = self.sensors.values_mut().map(|sensor| &mut sensor.contact);
                    let others = others.chain(self.monitors.values_mut().map(|monitor| &mut monitor.contact));
                    others.for_each(|contact| contact.allow_interval(round_ms));
                }
                let sensor = self.sensors.entry(id).or_default();
                sensor.take(answer, time);
                sensor.contact.allow_interval(round_ms);
            }
            Message::SetAddress { to } | Message::ChangeAddress { to, .. } => {
                self.lines.entry(line).or_default().moving = Some((id.device, to));
            }
            // The row of the old address would stay for good as a silent block.
            Message::AddressSet { address } | Message::AddressChanged { address } => {
                let moved = self.lines.entry(line).or_default().moving.take().filter(|(_, to)| *to == address);
                if let Some((from, _)) = moved.filter(|(from, _)| *from != id.device) {
                    self.sensors.remove(&from.on(line));
                }
            }
            _ => {}
        }
    }
}
