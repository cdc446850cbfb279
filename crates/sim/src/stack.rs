//! Packs that do not speak YD/T 1363: Tian Power, a console, a Modbus map, or JK's own frames.

use cellwire_codec::ydt1363::{Condition, Dialect};
use cellwire_codec::{Family, Frame, Framer, Piece, Protocol, Status, Telemetry, Term, jk, modbus, tian};

use crate::utterance::Utterance;
use crate::{Millis, Pack, console};

const ILLEGAL_ADDRESS: u8 = 0x02;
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
    pub(crate) writes_heard: usize,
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
            writes_heard: 0,
            typed: Vec::new(),
        }
    }

    /// What the pack at `address` would tell now, before its protocol rounds it.
    pub fn telemetry(&self, now: Millis, address: u8) -> Option<Telemetry> {
        let pack = self.packs.iter().find(|pack| pack.address == address && pack.joins_at <= now)?;
        let (analog, mut told, mut status) = (pack.analog(now, Dialect::Pace), Telemetry::default(), Status::default());
        let names = (0..).map(|index| Dialect::Pace.temperature_name(index, analog.temps_deci_c.len()));
        told.temperatures = names.zip(analog.temps_deci_c.iter().copied()).collect();
        if let Protocol::Modbus(_) = self.protocol {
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
        if self.protocol == Protocol::Console {
            for byte in bytes {
                if matches!(byte, b'\r' | b'\n') {
                    let line = std::mem::take(&mut self.typed);
                    self.writes_heard += usize::from(console::is_action(&line));
                    replies.push(console::answer(&line, &|number| self.telemetry(now, number)));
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

    fn answer(&mut self, now: Millis, frame: Frame<'_>) -> Option<Vec<u8>> {
        if self.protocol.family() == Family::Tian {
            let request = tian::Message::parse(frame).ok()?;
            self.writes_heard += usize::from(tian::command_term(request.command).is_none());
            let is_own_start = (request.start == 0x7C) == (self.protocol == Protocol::Tian7C);
            return request.answer(&self.telemetry(now, request.address).filter(|_| is_own_start)?)?.emit().ok();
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
                let reply = match map.answer(read, &self.telemetry(now, address)?) {
                    Some(data) => modbus::Message::Data { address, function, data },
                    None => modbus::Message::Exception { address, function, code: ILLEGAL_ADDRESS },
                };
                reply.emit().ok()
            }
            _ => None,
        }
    }
}
