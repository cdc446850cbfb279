//! A frame with its place and its context.

use cellwire_codec::ydt1363::{self, Dialect, Envelope, Reply, Request};
use cellwire_codec::{Family, Field, Frame, Problem, blocks, board, console, eb90, jk, modbus, tian};
use cellwire_model::{Device, Millis, Values};
use cellwire_words::figure::hex;

use crate::registry::dissector;
use crate::{Context, Direction, table};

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
    Blocks(blocks::Message),
    /// A row of a table, with the values of each device.
    Row(Vec<(Device, Values)>),
}

impl Seen<'_> {
    pub fn message(&self) -> Message {
        let Entry { family, problem, context, .. } = self.entry;
        (dissector(family).parse)(Frame::new(family, self.bytes, problem), context).unwrap_or(Message::Damaged)
    }

    /// The field tree. For a damaged frame it is unverified, and goes as far as the bytes do.
    pub fn fields(&self) -> Vec<Field> {
        (dissector(self.entry.family).fields)(self.bytes, self.entry.context)
    }

    /// The device that it concerns, or each pack that it has a record for.
    pub fn devices(&self) -> impl Iterator<Item = Device> + use<> {
        let Context { device, records, .. } = self.entry.context;
        // A console's table may have gaps.
        let listed: Vec<Device> = match (self.entry.family == Family::Console && records > 1).then(|| self.message()) {
            Some(Message::ConsoleReply(reply)) => reply.packs.iter().filter_map(|it| it.0.map(Device::Pack)).collect(),
            _ if self.entry.family == Family::Table => table::devices(self.bytes).collect(),
            _ => Vec::new(),
        };
        (0..listed.len().max(records.max(1).into())).filter_map(move |index| match (listed.get(index), device?) {
            (Some(device), _) => Some(*device),
            (None, Device::Pack(first)) => first.checked_add(index as u8).map(Device::Pack),
            (None, other) => Some(other),
        })
    }

    /// Its bytes in hex, or a row's cells.
    pub fn raw(&self) -> String {
        if self.entry.family == Family::Table { table::text(self.bytes) } else { hex(self.bytes, " ") }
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
