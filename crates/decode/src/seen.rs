//! A frame with its place and its context.

use cellwire_codec::ydt1363::{self, Dialect, Envelope, Reply, Request};
use cellwire_codec::{Family, Field, Frame, Problem, board, console, eb90, jk, modbus, tian};
use cellwire_model::{Device, Millis};

use crate::registry::dissector;
use crate::{Context, Direction};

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
