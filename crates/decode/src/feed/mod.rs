//! Hands frames on as the model's events. Each frame is parsed here once, and nothing further on knows a protocol.

mod eb90;
mod link;
mod telemetry;
mod ydt1363;

use std::ops::{Deref, DerefMut};

use cellwire_codec::Family;
use cellwire_model::{Device, Event, Link, Medium, PackReading, Role, Sink, Site, Traffic, Values};

pub use self::link::Speaks;
use crate::{Message, Output, Seen, readings};

/// A shorter INFO holds no values of a pack.
const SHORTEST_RECORD: usize = 32;

/// A [`Sink`], such as a site, that is fed with frames. Give it the same frames as the log, so that both count them
/// alike.
///
/// ```
/// use cellwire_decode::{Chunk, Decoder, Feed};
/// use cellwire_model::{Device, Site};
///
/// let (mut site, bytes) = (Feed::new(Site::default()), &[0xEB, 0x90, 0x04, 0x60, 0x45, 0x30, 0x00, 0x00, 0xD9, 0x16]);
/// Decoder::new(0).push(Chunk { bytes, time: None, direction: None, row: 1 }, |output| site.record(&output));
/// assert_eq!(site.sensors[&Device::Sensor(4).on(0)].voltage.unwrap().value.mv(), 12_357);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Feed<S> {
    sink: S,
    ydt1363: ydt1363::Packs,
    telemetry: telemetry::Packs,
    sensors: eb90::Sensors,
}

/// One frame, and where its events go.
struct Turn<'a> {
    seen: &'a Seen<'a>,
    sink: &'a mut dyn Sink,
}

impl Turn<'_> {
    fn site(&self) -> &Site {
        self.sink.site()
    }

    fn tell(&mut self, device: Device, values: Values) {
        self.sink.take(Event::Reading(self.seen.reading(self.site().frames, device, values)));
    }

    fn tell_of_pack(&mut self, device: Device, reading: PackReading) {
        self.tell(device, Values::Pack(Box::new(reading)));
    }

    fn tell_of_row(&mut self, device: Device, values: Values) {
        let id = device.on(self.seen.entry.line);
        if let (Device::Pack(address), false) = (device, self.site().packs.contains_key(&id)) {
            let name = Family::Table.id();
            let link =
                Link { protocol: name, protocol_name: "CSV / xlsx", family: name.into(), address, ..Link::default() };
            self.sink.take(Event::Linked(id, link));
        }
        self.tell(device, values);
    }

    fn unread(&mut self) {
        let entry = self.seen.entry;
        entry.context.device.into_iter().for_each(|device| self.sink.take(Event::Unread(device.on(entry.line))));
    }

    fn asked(&mut self, device: Device) {
        self.sink.take(Event::Asked(device.on(self.seen.entry.line)));
    }
}

impl<S: Sink> Feed<S> {
    pub fn new(sink: S) -> Self {
        let (ydt1363, telemetry, sensors) = Default::default();
        Self { sink, ydt1363, telemetry, sensors }
    }

    /// A feed that goes on from the same frame, into another sink.
    pub fn fork<T>(&self, sink: T) -> Feed<T> {
        Feed { sink, ydt1363: self.ydt1363.clone(), telemetry: self.telemetry.clone(), sensors: self.sensors.clone() }
    }

    pub fn into_inner(self) -> S {
        self.sink
    }

    /// Takes in what a decoder handed out.
    pub fn record(&mut self, output: &Output<'_>) {
        match *output {
            Output::Frame(seen) => self.push(&seen),
            Output::Skipped { line, chunk } => self.sink.take(Event::Noise { line, bytes: chunk.bytes.len() }),
            Output::Text { .. } => {}
        }
    }

    pub fn push(&mut self, seen: &Seen<'_>) {
        let (entry, turn) = (seen.entry, &mut Turn { seen, sink: &mut self.sink });
        if entry.context.role != Role::Echo {
            match seen.message() {
                Message::PackRequest(request) => self.ydt1363.take_request(turn, &request),
                Message::PackReply(dialect, reply) => self.ydt1363.take_reply(turn, dialect, reply),
                Message::Sensor(message) => self.sensors.take(turn, message),
                Message::Board(_) if !entry.context.role.is_from_device() => turn.asked(Device::Board),
                Message::Board(message) => turn.tell(Device::Board, readings::board::values(message)),
                Message::Row(readings) => {
                    readings.into_iter().for_each(|(device, values)| turn.tell_of_row(device, values))
                }
                Message::Envelope(envelope)
                    if entry.context.role.is_from_device() && envelope.info.len() > SHORTEST_RECORD =>
                {
                    turn.unread();
                }
                Message::Envelope(_) | Message::Damaged => {}
                other if entry.context.role.is_from_device() => self.telemetry.take_reply(turn, other),
                other => telemetry::take_request(turn, &other),
            }
        }
        let medium = match entry.family {
            Family::Table => Medium::Table,
            _ if entry.row > 0 => Medium::Text,
            _ => Medium::Bytes,
        };
        self.sink.take(Event::Frame(Traffic {
            line: entry.line,
            time: entry.time,
            role: entry.context.role,
            medium,
            // A console's reply has no checksum. If a text lacks its end, the copy was cut and not the line.
            is_damaged: entry.problem.is_some() && (entry.family, medium) != (Family::Console, Medium::Text),
            device: entry.context.device,
            is_for_all_packs: entry.context.device.is_none() && entry.family.is_pack(),
            reply_ms: entry.context.reply_ms,
            is_unasked_voltage: eb90::is_unasked_voltage(&entry),
        }));
    }
}

impl<S> Deref for Feed<S> {
    type Target = S;

    fn deref(&self) -> &S {
        &self.sink
    }
}

impl<S> DerefMut for Feed<S> {
    fn deref_mut(&mut self) -> &mut S {
        &mut self.sink
    }
}
