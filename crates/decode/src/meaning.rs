//! A frame in one line.

mod joining;
mod telemetry;

use cellwire_codec::eb90::{self, Answer, Resistance};
use cellwire_codec::ydt1363::{
    self, ALL_PACKS, Alarms, Analog, Command, Dialect, Envelope, Reply, Request, Severity, StatusBits,
};
use cellwire_codec::{Family, Term, Value, board};
use cellwire_model::{Bounds, Device};
use cellwire_words::figure::{amp_hours, amps, celsius, fixed, hex, milliohms, percent, volts};
use cellwire_words::{Phrase, frames, say};

use self::joining::{labelled, list};
use crate::readings::ydt1363::{alarm_status, bit_status, current_assumption, summary_values};
use crate::registry::dissector;
use crate::{Message, Pairing, Seen, problem_phrase};

fn on_or_off(on: bool) -> Term {
    if on { Term::On } else { Term::Off }
}

impl Seen<'_> {
    /// The name of the command that it is or answers; nothing where that is not known.
    pub fn command_name(&self) -> Option<Phrase> {
        let context = self.entry.context;
        let code = context.command?;
        let name = (dissector(self.entry.family).command_name)(code, context);
        Some(name.map_or_else(|| say!(frames::COMMAND, hex(&[code], "")), Phrase::from))
    }

    /// Whether a device says that it did not take a request.
    pub fn is_refusal(&self) -> bool {
        self.entry.context.role.is_from_device() && (dissector(self.entry.family).is_refusal)(self)
    }

    /// Whether it is damaged, a refusal, or a reply that could not be read.
    pub fn is_problem(&self) -> bool {
        let context = self.entry.context;
        let is_unread = || match self.entry.family {
            Family::Ydt1363 => context.dialect.is_none(),
            _ if !context.fit.is_plausible() => true,
            Family::Console => matches!(self.message(), Message::ConsoleReply(reply) if reply.garbled_rows > 0),
            _ => false,
        };
        self.entry.problem.is_some() || self.is_refusal() || (context.role.is_from_device() && is_unread())
    }

    /// What it says; for a damaged frame, what is wrong with it.
    pub fn meaning(&self) -> Phrase {
        let name = self.command_name().unwrap_or_default();
        match self.message() {
            Message::Damaged => self.entry.problem.map_or(frames::DAMAGED.into(), problem_phrase),
            Message::PackRequest(request) => pack_request(&request, name),
            Message::PackReply(dialect, reply) => {
                let unchecked = (self.entry.context.pairing == Pairing::InfoAlone).then(|| frames::NO_CHECKSUM.into());
                labelled(name, list([self.pack_reply(dialect, &reply)].into_iter().chain(unchecked)))
            }
            Message::Row(_) => {
                Some(self.raw()).filter(|it| !it.is_empty()).map_or(frames::ROW_WITHOUT_VALUES.into(), Phrase::from)
            }
            Message::Envelope(envelope) => self.envelope(&envelope),
            Message::Sensor(message) => sensor(message, name),
            Message::Board(message) => board(message, name),
            other => telemetry::meaning(self, other, name),
        }
    }

    fn envelope(&self, envelope: &Envelope) -> Phrase {
        let len = envelope.info.len();
        let what = match self.candidates().len() {
            _ if envelope.is_reply() && !envelope.is_accepted() => refusal(envelope.cid2),
            _ if envelope.dialects().next().is_none() => {
                say!(frames::UNKNOWN_DIALECT, hex(&[envelope.ver], ""), hex(&[envelope.cid1], ""), len)
            }
            _ if len == 0 => frames::ACCEPTED.into(),
            count @ 2.. if self.entry.context.command.is_none() => say!(frames::LONE_REPLY, count),
            1 if self.entry.context.command.is_none() => frames::LONE_SHORT_REPLY.into(),
            _ => say!(frames::NO_LAYOUT_FITS, len),
        };
        self.command_name().map_or(what.clone(), |name| labelled(name, what))
    }

    fn pack_reply(&self, dialect: Dialect, reply: &Reply) -> Phrase {
        match reply {
            Reply::Analog(bank) => match &bank.packs[..] {
                [] => frames::NO_RECORD.into(),
                [pack] => {
                    let assumed = current_assumption(dialect, self.entry.context.basis, pack).map(Phrase::from);
                    let is_flagged = dialect.flags_unread_alarms() && bank.flag & 1 == 1;
                    let flag = is_flagged.then(|| Term::UnreadAlarm.into());
                    list([analog(pack)].into_iter().chain(assumed).chain(flag).chain(pack.status.as_ref().map(reports)))
                }
                packs => labelled(
                    say!(frames::PACKS, packs.len()),
                    list(packs.iter().filter(|pack| !pack.is_blank()).map(|pack| volts(pack.voltage_mv, 2))),
                ),
            },
            Reply::Alarms(bank) => alarms(dialect, &bank.packs, self.devices()),
            Reply::PackCount(count) => (*count).into(),
            Reply::Control { control, .. } => control.term().into(),
            Reply::Capacity { remaining_mah, full_mah, design_mah } => list(
                [(Term::Remaining, remaining_mah), (Term::Full, full_mah), (Term::Design, design_mah)]
                    .map(|(term, mah)| say!(frames::NUMBERED, term, amp_hours(*mah))),
            ),
            Reply::Clock(time) => time.to_string().into(),
            Reply::Version(text) | Reply::Serial { serial: text, .. } => text.as_str().into(),
            Reply::Product { bms, pack } => {
                list([bms].into_iter().chain(pack).filter(|text| !text.is_empty()).cloned())
            }
            Reply::Maker { device, version: [major, minor], maker } => {
                format!("{maker} {device} {major}.{minor}").into()
            }
            Reply::Identity(pack) => {
                let texts = [&pack.maker, &pack.hardware, &pack.product, &pack.model, &pack.version];
                list(texts.into_iter().filter(|text| !text.is_empty()).cloned())
            }
            Reply::Summary(summary) => {
                let values = summary_values(summary, summary.status.is_none());
                let figures = [volts(summary.voltage_mv, 2), amps(summary.current_ma), percent(summary.soc_permille)];
                let cells = values.cell_range_mv.map(|Bounds { low, high }| {
                    labelled(Term::Cells, format!("{} – {}", volts(low, 3), volts(high, 3)))
                });
                let assumed = values.assumption(Term::Current).map(Phrase::from);
                let rest = [cells, assumed, summary.status.as_ref().map(reports)];
                list(figures.map(Phrase::from).into_iter().chain(rest.into_iter().flatten()))
            }
            Reply::Status(bits) => reports(bits),
            Reply::History(record) => list([record.time.to_string().into(), analog(&record.analog)]),
            Reply::Table(_) => {
                let figures = reply.figures(dialect, self.entry.context.command.unwrap_or_default());
                list(figures.into_iter().filter_map(|field| match field.value {
                    Value::Quantity(quantity) if field.name.qualifier != Some(Term::Enabled) => {
                        Some(Phrase::from(quantity))
                    }
                    Value::Bit(_, true) => Some(field.name.into()),
                    _ if field.name.term == Term::AssumedUnit => Some(field.name.into()),
                    _ => None,
                }))
            }
            Reply::Refused { rtn, .. } => refusal(*rtn),
            Reply::Raw(info) => say!(frames::RAW, info.len()),
            _ => frames::ACCEPTED.into(),
        }
    }
}

fn refusal(rtn: u8) -> Phrase {
    say!(frames::REFUSED, hex(&[rtn], ""), ydt1363::return_code_term(rtn).unwrap_or(Term::Unknown))
}

fn analog(pack: &Analog) -> Phrase {
    if pack.is_blank() {
        return frames::NO_RECORD.into();
    }
    list([volts(pack.voltage_mv, 2), amps(pack.current_ma)].into_iter().chain(pack.soc_permille().map(percent)))
}

fn reports(bits: &StatusBits) -> Phrase {
    let status = bit_status(bits);
    match status.reports().next() {
        Some(_) => list(status.reports().map(|report| report.name)),
        None if status.is_complete => frames::NO_ALARMS.into(),
        None => frames::STATUS_UNEXPLAINED.into(),
    }
}

fn alarms(dialect: Dialect, packs: &[Alarms], devices: impl Iterator<Item = Device>) -> Phrase {
    let raised = packs.iter().zip(devices).flat_map(|(pack, device)| {
        let raised = pack.conditions(dialect).filter(|condition| condition.severity > Severity::State);
        raised.map(move |raised| if packs.len() > 1 { labelled(device, raised.name) } else { raised.name.into() })
    });
    match raised.collect::<Vec<_>>() {
        raised if !raised.is_empty() => list(raised),
        _ if packs.is_empty() => frames::NO_RECORD.into(),
        _ if packs.iter().any(|pack| !alarm_status(dialect, pack).is_complete) => frames::STATUS_UNEXPLAINED.into(),
        _ => frames::NO_ALARMS.into(),
    }
}

fn pack_request(request: &Request, name: Phrase) -> Phrase {
    match &request.command {
        Command::Analog { pack: ALL_PACKS } | Command::Alarms { pack: ALL_PACKS } => {
            say!(frames::READ, list([name, Term::AllPacks.into()]))
        }
        Command::History { index } => say!(frames::READ, say!(frames::NUMBERED, name, *index)),
        Command::Control(control) => labelled(name, control.term()),
        Command::ChargeMosfet { on } | Command::DischargeMosfet { on } => labelled(name, on_or_off(*on)),
        Command::SetClock(time) => labelled(name, time.to_string()),
        command if request.dialect.command(command.code()).is_some_and(|known| known.is_safe()) => {
            say!(frames::READ, name)
        }
        _ => name,
    }
}

fn sensor(message: eb90::Message, name: Phrase) -> Phrase {
    match message {
        eb90::Message::Read { .. } => say!(frames::READ, name),
        eb90::Message::Answer { answer, .. } => labelled(name, sensor_answer(answer)),
        eb90::Message::PowerOn => Term::PowerOn.into(),
        eb90::Message::ResetAddresses => Term::ResetAddresses.into(),
        eb90::Message::SetAddress { to } | eb90::Message::ChangeAddress { to, .. } => labelled(name, to),
        eb90::Message::SetId { id, .. } => labelled(name, id),
        eb90::Message::Balance { target_mv } => labelled(name, volts(target_mv, 3)),
        eb90::Message::Unknown { data, .. } => labelled(name, hex(&data, " ")),
        _ => labelled(name, frames::ACCEPTED),
    }
}

fn sensor_answer(answer: Answer) -> Phrase {
    let signed = |value: i32, text: String| match value {
        ..0 => list([text.into(), Phrase::from(frames::ASSUMED_SIGN)]),
        _ => text.into(),
    };
    match answer {
        Answer::StringVoltage { mv } => volts(mv, 2).into(),
        Answer::StringCurrent { ma } => signed(ma, amps(ma)),
        Answer::Ripple { centi_pct } => fixed(centi_pct, 2, 2, "%").into(),
        Answer::Temperature { deci_c } | Answer::MonitorTemperature { deci_c } => signed(deci_c, celsius(deci_c)),
        Answer::Id(id) => id.into(),
        Answer::Version([a, b, c, d]) => format!("{a}.{b}.{c}.{d}").into(),
        Answer::Voltage { mv } => volts(mv, 3).into(),
        Answer::FineVoltage { uv } => fixed(uv, 6, 4, "V").into(),
        Answer::Resistance(Resistance::Measured { uohm }) => milliohms(uohm).into(),
        Answer::Resistance(Resistance::Cached { uohm }) => list([milliohms(uohm).into(), Phrase::from(Term::Cached)]),
        Answer::Resistance(Resistance::OverRange) => Term::OverRange.into(),
        Answer::Resistance(Resistance::UnknownFlag(flag)) => say!(frames::UNKNOWN_FLAG, flag),
    }
}

fn board(message: board::Message, name: Phrase) -> Phrase {
    use board::{Command, Message};
    let read = |value: Option<String>| value.map_or(Term::FailedRead.into(), Phrase::from);
    let rail = |rail: u8, on| labelled(say!(frames::NUMBERED, Term::Rail, rail), on_or_off(on));
    let value = match message {
        Message::Request(Command::RailState { rail }) => return say!(frames::READ, say!(frames::NUMBERED, name, rail)),
        Message::Request(Command::SetRail { rail: index, on }) => rail(index, on),
        Message::Request(command) if command.is_read() => return say!(frames::READ, name),
        Message::RailState { rail: index, on } | Message::RailSet { rail: index, on } => return rail(index, on),
        Message::Adc { words, .. } => Phrase::join(words.map(Phrase::from), " "),
        Message::Soc { percent } => read(percent.map(|percent| fixed(percent, 0, 0, "%"))),
        Message::Temperature { centi_c } => read(centi_c.map(|centi_c| fixed(centi_c, 2, 2, "°C"))),
        Message::Voltage { mv } => read(mv.map(|mv| volts(mv, 3))),
        Message::Gauge { gauge, .. } => list([
            read(gauge.voltage_mv.map(|mv| volts(mv, 3))),
            read(gauge.current_ma.map(|ma| fixed(ma, 3, 3, "A"))),
            read(gauge.soc_permille().map(percent)),
        ]),
        Message::Request(_) | Message::Refused => return name,
        _ => frames::ACCEPTED.into(),
    };
    labelled(name, value)
}
