//! A frame of a pack that does not speak YD/T 1363, in one line.

use cellwire_codec::blocks::Kind;
use cellwire_codec::modbus::{self, Block};
use cellwire_codec::ydt1363::Severity;
use cellwire_codec::{Misfit, Protocol, Telemetry, Term, console, jk, tian};
use cellwire_words::figure::{amp_hours, amps, hex, percent, volts};
use cellwire_words::{Phrase, frames, say};

use super::joining::{labelled, list};
use crate::{Fit, Message, Seen};

pub(super) fn meaning(seen: &Seen<'_>, message: Message, name: Phrase) -> Phrase {
    let context = seen.entry.context;
    let checked = |pack: &Telemetry| checked(context.fit, context.protocol, Some(pack));
    let registers = |start: u16, count: u16| say!(frames::REGISTERS, count, hex(&start.to_be_bytes(), ""));
    let what = match message {
        Message::Tian(_)
            if !context.role.is_from_device() && context.command.and_then(tian::command_term).is_some() =>
        {
            return say!(frames::READ, name);
        }
        Message::Tian(request) if !context.role.is_from_device() => hex(&request.data, " ").into(),
        Message::Tian(reply) if reply.telemetry() == Telemetry::default() => say!(frames::RAW, reply.data.len()),
        Message::Tian(reply) => checked(&reply.telemetry()),
        Message::Jk(reply) if reply.address.is_none() && context.fit == Fit::Verified => {
            list([checked(&reply.telemetry), frames::ADDRESS_ASSUMED.into()])
        }
        Message::Jk(reply) => checked(&reply.telemetry),
        Message::ConsoleCommand(command) => {
            let line = String::from_utf8_lossy(seen.bytes.trim_ascii_end()).into_owned();
            return if command.verb == console::Verb::Action {
                labelled(name, line)
            } else {
                say!(frames::READ, labelled(name, line))
            };
        }
        Message::ConsoleReply(reply) => console_reply(&reply, checked),
        Message::Modbus(modbus::Message::Read(read)) => {
            return say!(frames::READ, labelled(name, registers(read.start, read.count)));
        }
        Message::Modbus(modbus::Message::Data { function, data, .. }) => {
            let own = match context.protocol {
                Some(Protocol::Modbus(map)) => map.read(&[Block::new(function, context.register, data)]),
                _ => None,
            };
            self::checked(context.fit, context.protocol, own.as_ref())
        }
        Message::Modbus(modbus::Message::Write { start, data, .. }) if !context.role.is_from_device() => {
            match jk::type_called_by(start).and_then(jk::type_term) {
                Some(term) => say!(frames::CALLS_FOR, hex(&start.to_be_bytes(), ""), term),
                None => list([registers(start, data.len() as u16 / 2), hex(&data, " ").into()]),
            }
        }
        Message::Blocks(frame) => match frame.kind {
            Kind::Read => return say!(frames::READ, name),
            Kind::Write => return labelled(Term::Write, name),
            Kind::Refusal => frames::COMMAND_REFUSED.into(),
            Kind::Reply => checked(&frame.map.read(&frame.blocks).unwrap_or_default()),
        },
        Message::Modbus(modbus::Message::Exception { code: code @ (modbus::ACKNOWLEDGE | modbus::BUSY), .. }) => {
            modbus::exception_term(code).unwrap_or(Term::Busy).into()
        }
        Message::Modbus(modbus::Message::Exception { code, .. }) => {
            say!(frames::REFUSED, hex(&[code], ""), modbus::exception_term(code).unwrap_or(Term::Unknown))
        }
        _ => frames::ACCEPTED.into(),
    };
    if context.command.is_some() { labelled(name, what) } else { what }
}

fn console_reply(reply: &console::Reply, checked: impl Fn(&Telemetry) -> Phrase) -> Phrase {
    let packs = match &reply.packs[..] {
        [] if reply.is_refused => Some(frames::COMMAND_REFUSED.into()),
        [] if reply.garbled_rows == 0 => Some(frames::TEXT_ONLY.into()),
        [] => None,
        [(_, pack)] => Some(checked(pack)),
        packs => {
            let voltages = packs.iter().filter_map(|(_, pack)| pack.voltage_mv).map(|mv| volts(mv, 2).into());
            let alarms = packs.iter().flat_map(|(number, pack)| {
                reports(pack).map(|report| labelled(say!(frames::NUMBERED, Term::Pack, number.unwrap_or(0)), report))
            });
            Some(labelled(say!(frames::PACKS, packs.len()), list(voltages.chain(alarms))))
        }
    };
    list(packs.into_iter().chain((reply.garbled_rows > 0).then(|| say!(frames::GARBLED_ROWS, reply.garbled_rows))))
}

/// A reply's figures, or why it has none.
fn checked(fit: Fit, protocol: Option<Protocol>, pack: Option<&Telemetry>) -> Phrase {
    let name = protocol.map_or("", Protocol::name);
    match (fit, pack) {
        (Fit::Verified, Some(pack)) => figures(pack),
        (Fit::Verified, None) if protocol.and_then(Protocol::map).is_some_and(|map| map.is_certain()) => {
            frames::ACCEPTED.into()
        }
        (Fit::Awaiting, _) => say!(frames::AWAITING_PROOF, name),
        (Fit::Unpaired, _) => frames::UNPAIRED_REGISTERS.into(),
        (Fit::Unnumbered, _) => frames::UNNUMBERED.into(),
        (Fit::Blank, _) => frames::ALL_ZEROS.into(),
        (Fit::CellSum { pack, sum }, _) => {
            say!(frames::CELL_SUM_OFF, name, volts(u32::from(sum) * 10, 2), volts(u32::from(pack) * 10, 2))
        }
        (Fit::OutOfRange, _) => match pack.map(Telemetry::check) {
            Some(Err(Misfit::OutOfRange(term))) => say!(frames::OUT_OF_RANGE, name, term),
            _ => say!(frames::OUT_OF_RANGE, name, Term::Data),
        },
        _ => frames::UNKNOWN_MAP.into(),
    }
}

fn reports(pack: &Telemetry) -> impl Iterator<Item = Phrase> {
    let conditions = pack.status.iter().flat_map(|status| &status.conditions);
    conditions.filter(|condition| condition.severity > Severity::State).map(|condition| condition.name.into())
}

fn figures(pack: &Telemetry) -> Phrase {
    let cells = pack.cells_mv.iter().min().zip(pack.cells_mv.iter().max()).filter(|_| pack.voltage_mv.is_none());
    let is_apart = !pack.has_values();
    let figures = [
        pack.voltage_mv.map(|mv| volts(mv, 2).into()),
        cells.map(|(low, high)| format!("{} × {} – {}", pack.cells_mv.len(), volts(*low, 3), volts(*high, 3)).into()),
        pack.current_ma.map(|ma| amps(ma).into()),
        pack.soc_centi_pct.map(|centi_pct| percent(centi_pct / 10).into()),
        pack.design_mah.filter(|_| is_apart).map(|mah| labelled(Term::Design, amp_hours(mah))),
        pack.cycles.filter(|_| is_apart).map(|cycles| labelled(Term::Cycles, cycles)),
        (!pack.modules.is_empty()).then(|| {
            labelled(Term::Modules, list(pack.modules.iter().filter_map(|it| it.voltage_mv).map(|mv| volts(mv, 2))))
        }),
        pack.events.first().map(|newest| format!("{} {}", newest.time, newest.text).into()),
    ];
    let texts = pack.texts.iter().map(|(_, text)| text.as_str().into());
    let counts = pack.counters.iter().filter(|it| it.count > 0).map(|it| labelled(it.name, it.count));
    let parts: Vec<Phrase> = figures.into_iter().flatten().chain(texts).chain(counts).chain(reports(pack)).collect();
    match &pack.status {
        _ if !parts.is_empty() => list(parts),
        Some(status) if status.is_complete => frames::NO_ALARMS.into(),
        Some(_) => frames::STATUS_UNEXPLAINED.into(),
        None => frames::ACCEPTED.into(),
    }
}
