//! A frame with its place and its context.

use cellwire_codec::ydt1363::{self, Dialect, Envelope, Reply, Request};
use cellwire_codec::{Family, Field, Frame, Problem, Protocol, board, console, eb90, jk, modbus, tian};

use crate::{Context, Device, Direction, Fit, Millis};

/// All that is known of a frame but its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub line: u8,
    /// These three are those of the chunk with its first byte.
    pub time: Option<Millis>,
    pub direction: Option<Direction>,
    pub row: u32,
    pub family: Family,
    pub problem: Option<Problem>,
    pub context: Context,
}

/// A frame as it was seen. To keep one, keep its entry and a copy of its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seen<'a> {
    pub entry: Entry,
    pub bytes: &'a [u8],
}

/// What a frame says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Message {
    PackRequest(Request),
    PackReply(Dialect, Reply),
    /// A pack frame that verified, but that no known layout fits.
    Envelope(Envelope),
    Sensor(eb90::Message),
    Board(board::Message),
    /// It did not verify, so it says nothing.
    Damaged,
    Tian(tian::Message),
    ConsoleCommand(console::Command),
    ConsoleReply(console::Reply),
    Modbus(modbus::Message),
    Jk(Box<jk::Message>),
}

impl Seen<'_> {
    pub fn message(&self) -> Message {
        let Entry { family, problem, context, .. } = self.entry;
        let (frame, from_device) = (Frame::new(family, self.bytes, problem), context.role.is_from_device());
        let message = match family {
            Family::Ydt1363 => Envelope::parse(frame).map(|envelope| match (context.dialect, context.command) {
                (Some(dialect), _) if !from_device => Message::PackRequest(Request::parse(&envelope, dialect)),
                (Some(dialect), Some(code)) => match Reply::parse(&envelope, dialect, code) {
                    Ok(reply) => Message::PackReply(dialect, reply),
                    Err(_) => Message::Envelope(envelope),
                },
                _ => Message::Envelope(envelope),
            }),
            Family::Eb90 if from_device => eb90::Message::parse_reply(frame).map(Message::Sensor),
            Family::Eb90 => eb90::Message::parse_request(frame).map(Message::Sensor),
            Family::Tian => tian::Message::parse(frame).map(Message::Tian),
            Family::Console if from_device => console::Reply::parse(frame).map(Message::ConsoleReply),
            Family::Console => console::Command::parse(frame).map(Message::ConsoleCommand),
            Family::Modbus => modbus::Message::parse(frame).map(Message::Modbus),
            Family::Jk => jk::Message::parse(frame).map(|message| Message::Jk(Box::new(message))),
            _ => board::Message::parse(frame).map(Message::Board),
        };
        message.unwrap_or(Message::Damaged)
    }

    /// The field tree. For a damaged frame it is unverified, and goes as far as the bytes do.
    pub fn fields(&self) -> Vec<Field> {
        let context = self.entry.context;
        match (self.entry.family, context.role.is_from_device()) {
            (Family::Ydt1363, true) => Reply::fields(self.bytes, context.dialect.zip(context.command)),
            (Family::Ydt1363, false) => Request::fields(self.bytes, context.dialect),
            (Family::Eb90, is_reply) => eb90::Message::fields(self.bytes, is_reply),
            (Family::Tian, _) => tian::Message::fields(self.bytes, context.fit.is_plausible()),
            (Family::Console, _) => console::Reply::fields(self.bytes),
            (Family::Modbus, is_reply) => {
                let map = match context.protocol {
                    Some(Protocol::Modbus(map)) if context.fit.is_plausible() => Some(map),
                    _ => None,
                };
                modbus::Message::fields(
                    self.bytes,
                    is_reply,
                    (context.fit != Fit::Unpaired).then_some(context.register),
                    map,
                )
            }
            (Family::Jk, _) => jk::Message::fields(self.bytes, context.fit.is_plausible()),
            _ => board::Message::fields(self.bytes),
        }
    }

    /// The device that it concerns, or each pack that it has a record for.
    pub fn devices(&self) -> impl Iterator<Item = Device> + use<> {
        let Context { device, records, .. } = self.entry.context;
        // A console's table may have gaps.
        let listed = match (self.entry.family == Family::Console && records > 1).then(|| self.message()) {
            Some(Message::ConsoleReply(reply)) => reply.packs.iter().filter_map(|(number, _)| *number).collect(),
            _ => Vec::new(),
        };
        (0..records.max(1)).filter_map(move |index| match device? {
            Device::Pack(first) => {
                listed.get(usize::from(index)).copied().or(first.checked_add(index)).map(Device::Pack)
            }
            other => Some(other),
        })
    }

    /// For a pack's reply whose command is not known: the commands that it could answer.
    pub fn candidates(&self) -> Vec<&'static ydt1363::CommandInfo> {
        let Message::Envelope(envelope) = self.message() else { return Vec::new() };
        if !self.entry.context.role.is_from_device() || !envelope.is_accepted() {
            return Vec::new();
        }
        crate::pairing::commands_that_fit(&envelope, usize::MAX)
    }
}
