//! Packs whose frames each carry a block of values under a command: JBD, Daly's `A5`, and JK before PB.
//!
//! Each is a [`Framing`] and a table, which is read as a Modbus [`Map`] is. Only the reads in a table can be built.
//!
//! ```
//! use cellwire_codec::{Frame, blocks::Message};
//!
//! let frame = Frame::whole(&[0xDD, 0x04, 0x00, 0x04, 0x0F, 0x45, 0x0F, 0x3D, 0xFF, 0x5C, 0x77])?;
//! let reply = Message::parse(frame, None)?;
//! assert_eq!(reply.map.read(&reply.blocks).map(|pack| pack.cells_mv), Some(vec![3909, 3901]));
//! # Ok::<(), cellwire_codec::Error>(())
//! ```

pub(crate) mod daly;
pub(crate) mod jbd;
pub(crate) mod jk;

use alloc::vec::Vec;
use core::ops::Range;

use crate::field::Fields;
use crate::modbus::{Block, Map, note_block};
use crate::{Error, Family, Field, Frame, Telemetry, Term, Value};

/// What a frame does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A request that is known to change nothing.
    Read,
    /// Any other request.
    Write,
    /// A pack's answer.
    Reply,
    /// The pack did not take the request.
    Refusal,
}

/// What the first bytes of a frame say.
pub(crate) struct Head {
    pub kind: Kind,
    pub address: u8,
    /// `None` where a reply does not name it.
    pub command: Option<u8>,
    /// The fields before the data, each with its length.
    pub fields: &'static [(Term, usize)],
}

/// A stretch of a frame's data: the table's function for it, its first byte there, and its place in the frame.
pub(crate) type Part = (u8, u16, Range<usize>);

/// How one protocol builds its frames.
#[derive(Debug)]
pub(crate) struct Framing {
    pub family: Family,
    pub head: fn(&[u8]) -> Option<Head>,
    /// The fields behind the data.
    pub tail: &'static [(Term, usize)],
    pub commands: &'static [(u8, Term)],
    /// For the data of a reply to a command.
    pub parts: fn(&[u8], u8, Range<usize>) -> Vec<Part>,
    /// The read with this address and command.
    pub request: fn(u8, u8) -> Vec<u8>,
    /// What a pack at this address sends for this command.
    pub answer: fn(Map, u8, u8, &Telemetry) -> Vec<u8>,
}

/// A frame in either direction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// What it does.
    pub kind: Kind,
    /// The pack's number, from 1.
    pub address: u8,
    /// `None` for a reply that does not name its command, where that is not known.
    pub command: Option<u8>,
    /// The map that reads its blocks.
    pub map: Map,
    /// Those of a reply.
    pub blocks: Vec<Block>,
}

fn framings(family: Family) -> impl Iterator<Item = (Map, &'static Framing)> {
    Map::of_any_framing().filter_map(move |map| Some((map, map.table().framing.filter(|it| it.family == family)?)))
}

/// The name of a command.
pub fn command_term(family: Family, command: u8) -> Option<Term> {
    framings(family).next()?.1.commands.iter().find(|(code, _)| *code == command).map(|(_, term)| *term)
}

fn data_of(bytes: &[u8], head: &Head, framing: &Framing) -> Range<usize> {
    let [start, tail] = [head.fields, framing.tail].map(|fields| fields.iter().map(|(_, len)| len).sum::<usize>());
    start.min(bytes.len())..bytes.len().saturating_sub(tail).max(start.min(bytes.len()))
}

impl Message {
    /// Reads a frame that verified. `asked` is the command of the request before it.
    pub fn parse(frame: Frame<'_>, asked: Option<u8>) -> Result<Self, Error> {
        let (bytes, first) = (frame.verified(frame.family)?, framings(frame.family).next().ok_or(Error::NoFrame)?);
        let head = (first.1.head)(bytes).ok_or(Error::NoFrame)?;
        let command = head.command.or(asked);
        // Where boards differ in how they are asked, a request shows which it is for.
        let builds_it = |(_, framing): &(Map, &Framing)| {
            command.is_some_and(|it| (framing.request)(head.address, it)[..2] == bytes[..2])
        };
        let (map, framing) = framings(frame.family).find(builds_it).unwrap_or(first);
        let parts = command
            .filter(|_| head.kind == Kind::Reply)
            .map(|it| (framing.parts)(bytes, it, data_of(bytes, &head, framing)));
        let block = |(function, start, range): Part| Some(Block::new(function, start, bytes.get(range)?.into()));
        let blocks = parts.into_iter().flatten().filter_map(block).collect();
        Ok(Self { kind: head.kind, address: head.address, command, map, blocks })
    }

    /// What `pack` answers, if this is a read.
    pub fn answer(&self, pack: &Telemetry) -> Option<Vec<u8>> {
        let command = self.command.filter(|_| self.kind == Kind::Read)?;
        Some((self.map.table().framing?.answer)(self.map, self.address, command, pack))
    }

    /// The field tree, as far as the bytes go.
    pub fn fields(family: Family, bytes: &[u8], command: Option<u8>) -> Vec<Field> {
        let mut fields = Fields::of(bytes);
        let Some((map, framing, head)) =
            framings(family).next().and_then(|(map, it)| Some((map, it, (it.head)(bytes)?)))
        else {
            return Vec::new();
        };
        let (command, data) = (head.command.or(command), data_of(bytes, &head, framing));
        let note = |fields: &mut Fields<'_>, mut at: usize, all: &[(Term, usize)]| {
            for &(term, len) in all {
                at += len;
                match term {
                    Term::Length => fields.count(term.name(), 0, at - len..at),
                    Term::Command => {
                        fields.code(term, 0, at - len..at, command.and_then(|it| command_term(family, it)))
                    }
                    _ => fields.raw(term, 0, at - len..at),
                }
            }
        };
        note(&mut fields, 0, head.fields);
        fields.add(Term::Data.name(), 0, data.clone(), Value::Group);
        let parts = command.filter(|_| head.kind == Kind::Reply).map(|it| (framing.parts)(bytes, it, data.clone()));
        let mut at = data.start;
        for (function, start, range) in parts.into_iter().flatten() {
            fields.raw(Term::Tag, 1, at..range.start);
            at = range.end;
            note_block(Some(map), (function, start, false), range, &mut fields);
        }
        fields.raw(Term::Unexplained, 1, at..data.end);
        note(&mut fields, data.end, framing.tail);
        fields.note_passwords(&jk::PASSWORDS);
        fields.rows
    }
}

/// So many bytes of what `pack` holds under `function`, from `start` on.
fn filled(map: Map, function: u8, start: usize, len: usize, pack: &Telemetry) -> Vec<u8> {
    let mut data = alloc::vec![0; len];
    map.fill((function, start as u16, false), pack, &mut data);
    data
}

fn sum(bytes: &[u8]) -> u32 {
    bytes.iter().map(|byte| u32::from(*byte)).sum()
}
