//! The units of all lines, each with its last values.

mod succession;

use std::collections::BTreeMap;

use cellwire_words::{Phrase, frames, say};

use self::succession::Succession;
pub use self::succession::{Change, Former, Whereabouts};
use crate::{
    BlockReading, Board, Contact, Device, DeviceId, Event, LineKind, LineStats, Link, Medium, Millis, Moment, Monitor,
    MonitorReading, Pack, PackReading, Reading, Role, Sensor, Sink, Traffic, Values,
};

/// The four reads of a new sensor, at 9600 baud.
const SENSOR_TURN_MS: Millis = 100;

/// A unit is here once it has answered, under the address that it has now.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Site {
    pub packs: BTreeMap<DeviceId, Pack>,
    pub sensors: BTreeMap<DeviceId, Sensor>,
    pub monitors: BTreeMap<DeviceId, Monitor>,
    pub boards: BTreeMap<DeviceId, Board>,
    pub lines: BTreeMap<u8, LineStats>,
    /// The time of the last frame that had one.
    pub time: Option<Millis>,
    /// How many frames it has taken, and so the index of the next.
    pub frames: usize,
    succession: Succession,
}

impl Sink for Site {
    fn take(&mut self, event: Event) {
        self.apply(event);
    }

    fn site(&self) -> &Site {
        self
    }
}

impl Site {
    /// Takes an event, and tells which units have come, gone or moved by it.
    pub fn apply(&mut self, event: Event) -> Vec<Change> {
        match event {
            Event::Reading(Reading { at, address, values }) => {
                self.time = at.time.or(self.time);
                match values {
                    Values::Pack(reading) => self.take_pack(address, at, *reading),
                    Values::Block(reading) => self.take_block(address, at, reading),
                    Values::Monitor(reading) => self.take_monitor(address, at, reading),
                    Values::Board(reading) => self.boards.entry(address).or_default().take(&reading, at.time),
                }
            }
            Event::Frame(traffic) => self.count(&traffic),
            Event::Noise { line, bytes } => self.lines.entry(line).or_default().count_skipped(bytes),
            Event::Asked(id) => self.contact_mut(id).into_iter().for_each(Contact::asked),
            Event::TestUnanswered(id) => self.sensors.get_mut(&id).into_iter().for_each(|it| it.has_missed_test = true),
            Event::Unread(id) => _ = self.lines.entry(id.line).or_default().unread.insert(id.device),
            Event::Linked(id, link) => self.link(id, link),
            Event::PackCount { line, count } => self.lines.entry(line).or_default().stated_packs = Some(count),
            Event::Readdressed { from, to } => self.readdress(from, to),
            Event::IdWritten(id) => self.sensors.get_mut(&id).into_iter().for_each(|it| it.id = None),
            Event::AddressesReset { line } => self.reset_addresses(line),
            Event::Misnumbered(id) => self.drop_pack(id),
        }
        self.succession.take_changes()
    }

    /// Marks every device of a line stale at once: its adapter is gone, or its port closed.
    pub fn cut_off(&mut self, line: u8) {
        self.each_contact(line, Contact::cut_off);
    }

    /// Every device: packs, sensors, monitors, boards.
    pub fn devices(&self) -> impl Iterator<Item = (DeviceId, &Contact)> {
        let packs = self.packs.iter().map(|(id, pack)| (*id, &pack.contact));
        let sensors = self.sensors.iter().map(|(id, sensor)| (*id, &sensor.contact));
        let monitors = self.monitors.iter().map(|(id, monitor)| (*id, &monitor.contact));
        packs.chain(sensors).chain(monitors).chain(self.boards.iter().map(|(id, board)| (*id, &board.contact)))
    }

    pub fn packs_on(&self, line: u8) -> impl Iterator<Item = (DeviceId, &Pack)> + Clone {
        let all = Device::Pack(0).on(line)..=Device::Bank(u8::MAX).on(line);
        self.packs.range(all).map(|(id, pack)| (*id, pack))
    }

    pub fn sensors_on(&self, line: u8) -> impl Iterator<Item = (DeviceId, &Sensor)> + Clone {
        let all = Device::Sensor(0).on(line)..=Device::Sensor(u8::MAX).on(line);
        self.sensors.range(all).map(|(id, sensor)| (*id, sensor))
    }

    /// Whether this sensor has told an ID that is not set, or that another answering sensor of its line has too.
    pub fn needs_id(&self, id: DeviceId) -> bool {
        let Some(sensor) = self.sensors.get(&id).filter(|it| it.id.is_some()) else { return false };
        let mut others = self.sensors_on(id.line).filter(|(other, it)| *other != id && !it.contact.is_stale(self.time));
        sensor.own_id().is_none() || others.any(|(_, other)| other.id == sensor.id)
    }

    /// What has answered on a line.
    pub fn kind_on(&self, line: u8) -> Option<LineKind> {
        self.devices().find(|(id, _)| id.line == line).map(|(id, _)| LineKind::of(id.device))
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

    fn each_contact(&mut self, line: u8, change: impl Fn(&mut Contact)) {
        let ids: Vec<DeviceId> = self.devices().map(|(id, _)| id).filter(|id| id.line == line).collect();
        for id in ids {
            self.contact_mut(id).into_iter().for_each(&change);
        }
    }

    fn contact_mut(&mut self, id: DeviceId) -> Option<&mut Contact> {
        match id.device {
            Device::Pack(_) | Device::Bank(_) => self.packs.get_mut(&id).map(|pack| &mut pack.contact),
            Device::Sensor(_) => self.sensors.get_mut(&id).map(|sensor| &mut sensor.contact),
            Device::Monitor => self.monitors.get_mut(&id).map(|monitor| &mut monitor.contact),
            Device::Board => self.boards.get_mut(&id).map(|board| &mut board.contact),
        }
    }

    fn count(&mut self, traffic: &Traffic) {
        let Traffic { line, time, role, device, is_for_all_packs, .. } = *traffic;
        let is_known = role == Role::Request
            && match device {
                Some(device) => self.contact_mut(device.on(line)).is_some(),
                None => is_for_all_packs && self.packs_on(line).next().is_some(),
            };
        self.lines.entry(line).or_default().count(traffic, is_known);
        self.time = time.or(self.time);
        if traffic.medium == Medium::Table
            && device.and_then(|it| self.contact_mut(it.on(line))).is_some_and(|it| !it.is_sampled())
        {
            self.each_contact(line, Contact::sample);
        }
        self.follow_twins();
        self.frames += 1;
    }

    fn link(&mut self, id: DeviceId, link: Link) {
        self.packs.entry(id).or_insert_with(|| Pack::new(self.succession.new_unit())).link = link;
    }

    fn take_pack(&mut self, id: DeviceId, at: Moment, mut reading: PackReading) {
        let known = self.packs.get(&id);
        let has_other_cells = known.is_some_and(|pack| pack.has_other_cells_than(&reading.values));
        let has_other_serial = known.is_some_and(|pack| pack.details.is_contradicted_by(&reading.details));
        if known.is_some_and(|pack| pack.contact.is_stale(at.time) && pack.details.has_serial()) {
            self.doubt(id, at);
        }
        if has_other_serial && !has_other_cells && self.awaits_second_serial(id, at) {
            (reading.details.serial, reading.details.pack_serial) = (None, None);
        } else if has_other_serial || has_other_cells {
            self.replace(id, at);
        }

        let pack = self.packs.entry(id).or_insert_with(|| Pack::new(self.succession.new_unit()));
        let first_serial = reading.details.has_serial().then(|| !pack.details.has_serial());
        pack.take(reading, at.time);
        if pack.link.poll_ms > 0 {
            let round_ms = pack.link.poll_ms * self.packs_on(id.line).count() as Millis;
            let on_line = self.packs.iter_mut().filter(|(other, _)| other.line == id.line);
            on_line.for_each(|(_, pack)| pack.contact.allow_interval(round_ms));
        }
        first_serial.into_iter().for_each(|is_first| self.identify(id, is_first));
    }

    fn take_block(&mut self, id: DeviceId, at: Moment, mut reading: BlockReading) {
        if !reading.is_plausible() {
            return;
        }
        let round_ms = self.sensors.len() as Millis * SENSOR_TURN_MS;
        match self.sensors.get(&id) {
            Some(sensor) => {
                let is_another = sensor.is_contradicted_by(&reading);
                if sensor.own_id().is_some() && sensor.contact.is_stale(at.time) {
                    self.doubt(id, at);
                }
                if is_another && self.awaits_second_serial(id, at) {
                    reading.id = None;
                } else if is_another {
                    self.replace(id, at);
                }
            }
            // Each new sensor makes the round longer for all.
            None => {
                let others = self.sensors.values_mut().map(|sensor| &mut sensor.contact);
                let others = others.chain(self.monitors.values_mut().map(|monitor| &mut monitor.contact));
                others.for_each(|contact| contact.allow_interval(round_ms));
            }
        }

        let new = || Sensor { unit: self.succession.new_unit(), ..Sensor::default() };
        let sensor = self.sensors.entry(id).or_insert_with(new);
        let is_first = sensor.own_id().is_none();
        sensor.take(reading, at.time);
        sensor.contact.allow_interval(round_ms);
        if reading.id.is_some() && sensor.own_id().is_some() {
            self.identify(id, is_first);
        }
    }

    fn take_monitor(&mut self, id: DeviceId, at: Moment, reading: MonitorReading) {
        let monitor = self.monitors.entry(id).or_default();
        monitor.take(reading, at.time);
        monitor.contact.allow_interval(self.sensors.len() as Millis * SENSOR_TURN_MS);
    }
}
