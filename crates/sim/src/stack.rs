//! Packs that do not speak YD/T 1363. They are as strict as their documents: they keep the gaps, sleep and refuse.

use cellwire_codec::ydt1363::{Condition, Dialect};
use cellwire_codec::{Family, Frame, Framer, Piece, Protocol, Status, Telemetry, Term, blocks, jk, modbus, tian};

use crate::utterance::Utterance;
use crate::{Millis, Pack, console};

const ILLEGAL_ADDRESS: u8 = 0x02;
const ILLEGAL_VALUE: u8 = 0x03;
/// PACE's document asks for more than this between two frames.
const PACE_GAP_MS: Millis = 100;
const MOST_HUAWEI_REGISTERS: u16 = 32;
/// Reads that follow each other sooner count as one, for a pack that sleeps.
const WAKING_GAP_MS: Millis = 2500;
const JK_LIVE_REGISTER: u16 = 0x1620;

/// Packs of one protocol, each at its own address. On a console the first answers for all.
#[derive(Clone, Debug)]
pub struct Stack {
    pub protocol: Protocol,
    pub baud: u32,
    /// From the end of a request to the start of its reply.
    pub latency_ms: Millis,
    pub packs: Vec<Pack>,
    /// What the pack at an address reports of itself, where its protocol has a bit for that.
    pub raised: Vec<(u8, Condition)>,
    /// So many more reads are ignored, as the pack sleeps.
    pub reads_to_wake: u8,
    /// So many more Modbus reads are answered with "busy".
    pub busy_for: u8,
    pub(crate) writes_heard: usize,
    last_heard: Option<Millis>,
    last_stirred: Option<Millis>,
    /// A console's line so far, with all the junk that other protocols have left in it.
    typed: Vec<u8>,
}

/// The write with which JK's master calls for a pack's live values.
pub(crate) fn jk_call(address: u8) -> Vec<u8> {
    let mut frame = [&[address, 0x10][..], &JK_LIVE_REGISTER.to_be_bytes(), &[0, 1, 2, 0, 0]].concat();
    frame.extend(crc::Crc::<u16, crc::NoTable>::new(&crc::CRC_16_MODBUS).checksum(&frame).to_le_bytes());
    frame
}

impl Stack {
    /// Packs at these addresses, at the protocol's usual speed.
    pub fn new(protocol: Protocol, addresses: impl IntoIterator<Item = u8>) -> Self {
        Self {
            protocol,
            baud: protocol.speeds().first().copied().unwrap_or(9600),
            latency_ms: 20,
            packs: addresses.into_iter().map(Pack::new).collect(),
            raised: Vec::new(),
            reads_to_wake: 0,
            busy_for: 0,
            writes_heard: 0,
            last_heard: None,
            last_stirred: None,
            typed: Vec::new(),
        }
    }

    /// What the pack at `address` would tell now, before its protocol rounds it.
    pub fn telemetry(&self, now: Millis, address: u8) -> Option<Telemetry> {
        let pack = self.packs.iter().find(|pack| pack.address == address && pack.joins_at <= now)?;
        let (analog, mut told, mut status) = (pack.analog(now, Dialect::Pace), Telemetry::default(), Status::default());
        let names = (0..).map(|index| Dialect::Pace.temperature_name(index, analog.temps_deci_c.len()));
        told.temperatures = names.zip(analog.temps_deci_c.iter().copied()).collect();
        if self.protocol.map().is_some_and(|map| !map.is_certain()) {
            told.temperatures.extend([Term::BmsTemperature, Term::Temperature].map(|term| (term.name(), 250)));
        }
        (told.current_ma, told.voltage_mv) = (Some(analog.current_ma), Some(analog.voltage_mv));
        (told.remaining_mah, told.full_mah) = (Some(analog.remaining_mah), Some(analog.full_mah));
        (told.design_mah, told.cycles) = (analog.design_mah, Some(analog.cycles));
        (told.soc_centi_pct, told.soh_centi_pct) = (analog.soc_permille().map(|soc| soc as u16 * 10), Some(9_900));
        told.cells_mv = analog.cells_mv;
        (status.charge_mosfet, status.discharge_mosfet) = (Some(pack.charge_on), Some(pack.discharge_on));
        status.conditions = self.raised.iter().filter(|(at, _)| *at == address).map(|(_, raised)| *raised).collect();
        told.status = Some(status);
        told.texts = vec![
            (Term::Maker, "SIM".into()),
            (Term::DeviceName, "SIM-16S100A".into()),
            (Term::Version, "10".into()),
            (Term::SerialNumber, format!("SIM-BMS-{address}")),
        ];
        Some(told)
    }

    pub(crate) fn hear(&mut self, now: Millis, bytes: &[u8]) -> Vec<Utterance> {
        let mut replies = Vec::new();
        let is_too_soon = self.last_heard.replace(now).is_some_and(|last| now - last <= PACE_GAP_MS);
        if is_too_soon && self.protocol.id().starts_with("pace-modbus") {
            return Vec::new();
        }
        if self.protocol.family() == Family::Console {
            for byte in bytes {
                if matches!(byte, b'\r' | b'\n') {
                    let line = std::mem::take(&mut self.typed);
                    self.writes_heard += usize::from(console::is_action(&line));
                    replies.push(console::answer(&line, self.protocol, &|number| self.telemetry(now, number)));
                } else if self.typed.len() < 80 {
                    self.typed.push(*byte);
                }
            }
        } else {
            // A gap on the line ends a frame, and the host writes a frame at a time.
            let mut framer = Framer::default();
            let mut hear = |piece: Piece<'_>| {
                if let Piece::Frame(frame) = piece {
                    replies.extend(self.answer(now, frame));
                }
            };
            framer.push(bytes, &mut hear);
            framer.flush(&mut hear);
        }
        replies.into_iter().map(|bytes| Utterance { bytes, baud: self.baud, delay_ms: self.latency_ms }).collect()
    }

    /// Takes a read, and tells whether the pack still sleeps.
    fn sleeps_on(&mut self, now: Millis) -> bool {
        let was_asleep = self.reads_to_wake > 0;
        if was_asleep && self.last_stirred.is_none_or(|last| now - last >= WAKING_GAP_MS) {
            (self.reads_to_wake, self.last_stirred) = (self.reads_to_wake - 1, Some(now));
        }
        was_asleep
    }

    fn answer(&mut self, now: Millis, frame: Frame<'_>) -> Option<Vec<u8>> {
        if self.protocol.family() == Family::Tian {
            let request = tian::Message::parse(frame).ok()?;
            self.writes_heard += usize::from(tian::command_term(request.command).is_none());
            let is_own_start = (request.start == 0x7C) == (self.protocol == Protocol::Tian7C);
            return request.answer(&self.telemetry(now, request.address).filter(|_| is_own_start)?)?.emit().ok();
        }
        if let Protocol::Blocks(map) = self.protocol {
            let request =
                blocks::Message::parse(frame, None).ok().filter(|_| frame.family == self.protocol.family())?;
            self.writes_heard += usize::from(request.kind == blocks::Kind::Write);
            return request.answer(&self.telemetry(now, request.address).filter(|_| request.map == map)?);
        }
        match (modbus::Message::parse(frame).ok()?, self.protocol) {
            (modbus::Message::Write { address, start: JK_LIVE_REGISTER, .. }, Protocol::JkFrames) => {
                Some(jk::Message::emit_live(address, &self.telemetry(now, address)?))
            }
            (modbus::Message::Write { .. }, _) => {
                self.writes_heard += 1;
                None
            }
            (modbus::Message::Read(read @ modbus::Read { address, function, .. }), Protocol::Modbus(map)) => {
                let pack = self.telemetry(now, address).filter(|_| !self.sleeps_on(now))?;
                let (address, is_busy) = (map.reply_address(address), self.busy_for > 0);
                self.busy_for = self.busy_for.saturating_sub(1);
                let reply = match map.answer(read, &pack) {
                    _ if is_busy => modbus::Message::Exception { address, function, code: modbus::BUSY },
                    _ if self.protocol.wakes_within_s() > 0 && read.count > MOST_HUAWEI_REGISTERS => {
                        modbus::Message::Exception { address, function, code: ILLEGAL_VALUE }
                    }
                    Some(data) => modbus::Message::Data { address, function, data },
                    None => modbus::Message::Exception { address, function, code: ILLEGAL_ADDRESS },
                };
                reply.emit().ok()
            }
            _ => None,
        }
    }
}
