//! How each protocol family is read. A family with no entry, or an entry that lacks a part, does not compile.

use cellwire_codec::ydt1363::{Envelope, Reply, Request};
use cellwire_codec::{
    Error, Family, Field, Frame, Name, Protocol, Term, blocks, board, console, eb90, jk, modbus, tian,
};

use crate::pairing::{Conversation, Sighting};
use crate::{Context, Fit, Message, Seen, table};

pub(crate) struct Dissector {
    /// Its pairing: it gives a frame its context.
    pub place: fn(&mut Conversation, Frame<'_>, Sighting) -> Context,
    pub parse: fn(Frame<'_>, Context) -> Result<Message, Error>,
    pub fields: fn(&[u8], Context) -> Vec<Field>,
    pub command_name: fn(u8, Context) -> Option<Name>,
    /// For a frame from a device.
    pub is_refusal: fn(&Seen<'_>) -> bool,
}

pub(crate) const fn dissector(family: Family) -> &'static Dissector {
    match family {
        Family::Ydt1363 => &Dissector {
            place: |line, frame, at| line.packs.place(frame, at, &mut line.echo),
            parse: |frame, context| Envelope::parse(frame).map(|envelope| open(envelope, context)),
            fields: |bytes, context| match context.role.is_from_device() {
                true => Reply::fields(bytes, context.dialect.zip(context.command)),
                false => Request::fields(bytes, context.dialect),
            },
            command_name: |code, context| Some(context.dialect?.command(code)?.name),
            is_refusal: |seen| seen.bytes.get(7..9).is_some_and(|rtn| !matches!(rtn, b"00" | b"42" | b"44" | b"5A")),
        },
        Family::Eb90 => &Dissector {
            place: |line, frame, at| line.sensors.place(frame, at, &mut line.echo),
            parse: |frame, context| match context.role.is_from_device() {
                true => eb90::Message::parse_reply(frame).map(Message::Sensor),
                false => eb90::Message::parse_request(frame).map(Message::Sensor),
            },
            fields: |bytes, context| eb90::Message::fields(bytes, context.role.is_from_device()),
            command_name: |code, _| eb90::command_term(code).map(Term::name),
            is_refusal: |_| false,
        },
        Family::Board => &Dissector {
            place: |line, frame, at| line.board.place(frame, at, &mut line.echo),
            parse: |frame, _| board::Message::parse(frame).map(Message::Board),
            fields: |bytes, _| board::Message::fields(bytes),
            command_name: |code, _| board::command_term(code).map(Term::name),
            is_refusal: |seen| matches!(seen.bytes, [0x55, 0xAA, 0xFF, ..]),
        },
        Family::Tian => &Dissector {
            place: |line, frame, at| line.tian.place(frame, at, &mut line.echo),
            parse: |frame, _| tian::Message::parse(frame).map(Message::Tian),
            fields: |bytes, context| tian::Message::fields(bytes, context.fit.is_plausible()),
            command_name: |code, _| tian::command_term(code).map(Term::name),
            is_refusal: |_| false,
        },
        Family::Console => &Dissector {
            place: |line, frame, at| line.console.place(frame, at, &mut line.echo),
            parse: |frame, context| match context.role.is_from_device() {
                true => console::Reply::parse(frame).map(Message::ConsoleReply),
                false => console::Command::parse(frame).map(Message::ConsoleCommand),
            },
            fields: |bytes, _| console::Reply::fields(bytes),
            command_name: |code, _| console::Verb::from_code(code).map(|verb| verb.term().name()),
            is_refusal: |seen| matches!(seen.message(), Message::ConsoleReply(reply) if reply.is_refused),
        },
        Family::Modbus => &Dissector {
            place: |line, frame, at| line.modbus.place(frame, at, &mut line.echo),
            parse: |frame, _| modbus::Message::parse(frame).map(Message::Modbus),
            fields: |bytes, Context { role, protocol, register, fit, .. }| {
                let map = if let Some(Protocol::Modbus(map)) = protocol { Some(map) } else { None };
                let start = (fit != Fit::Unpaired).then_some(register);
                modbus::Message::fields(bytes, role.is_from_device(), start, map.filter(|_| fit.is_plausible()))
            },
            command_name: |code, _| modbus::function_term(code).map(Term::name),
            is_refusal: |seen| matches!(seen.bytes, [_, 0x80..=0xFF, code, ..] if ![modbus::ACKNOWLEDGE, modbus::BUSY].contains(code)),
        },
        Family::Jk => &Dissector {
            place: |line, frame, at| line.modbus.place_jk(frame, at),
            parse: |frame, _| jk::Message::parse(frame).map(|message| Message::Jk(Box::new(message))),
            fields: |bytes, context| jk::Message::fields(bytes, context.fit.is_plausible()),
            command_name: |code, _| jk::type_term(code).map(Term::name),
            is_refusal: |_| false,
        },
        Family::Jbd | Family::Daly | Family::Jk4e57 => &Dissector {
            place: |line, frame, at| line.blocks.place(frame, at, &mut line.echo),
            parse: |frame, context| blocks::Message::parse(frame, context.command).map(Message::Blocks),
            fields: |bytes, context| {
                context
                    .protocol
                    .map(|it| blocks::Message::fields(it.family(), bytes, context.command))
                    .unwrap_or_default()
            },
            command_name: |code, context| blocks::command_term(context.protocol?.family(), code).map(Term::name),
            is_refusal: |seen| matches!(seen.message(), Message::Blocks(reply) if reply.kind == blocks::Kind::Refusal),
        },
        Family::Table => &Dissector {
            place: |_, frame, _| table::context(frame.bytes),
            parse: |frame, _| Ok(Message::Row(table::readings(frame.bytes))),
            fields: |bytes, _| table::fields(bytes),
            command_name: |_, _| None,
            is_refusal: |_| false,
        },
    }
}

/// A YD/T 1363 frame says neither its dialect nor, in a reply, its command.
fn open(envelope: Envelope, context: Context) -> Message {
    let Some(dialect) = context.dialect else { return Message::Envelope(envelope) };
    if !context.role.is_from_device() {
        return Message::PackRequest(Request::parse(&envelope, dialect));
    }
    let reply = context.command.and_then(|code| Reply::parse(&envelope, dialect, code).ok());
    reply.map_or(Message::Envelope(envelope), |reply| Message::PackReply(dialect, reply))
}
