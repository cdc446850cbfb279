//! The packs on one line, and which of them answers what.

use cellwire_codec::Frame;
use cellwire_codec::ydt1363::{self, ALL_PACKS, Command, Dialect, Envelope, Reply, Request, code};

use crate::utterance::Utterance;
use crate::{Millis, Pack, pack_tables};

const WRONG_VER: u8 = 0x01;
const UNKNOWN_COMMAND: u8 = 0x04;

/// Which socket the cable is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    /// Each pack answers at its own address.
    Rs485,
    /// The first pack answers at any address, and relays 42H and 44H to the others.
    Rs232,
    /// The same, but a request for all packs brings only the first.
    Rs232FirstOnly,
}

/// What a pack does with a request in another VER than its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OtherVer {
    Ignore,
    Refuse,
    /// It answers, in its own.
    Answer,
}

/// Packs of one dialect.
#[derive(Clone, Debug)]
pub struct Bank {
    pub dialect: Dialect,
    pub baud: u32,
    pub port: Port,
    pub other_ver: OtherVer,
    /// From the end of a request to the start of its reply.
    pub latency_ms: Millis,
    pub packs: Vec<Pack>,
    /// Whether the cabled pack relays whatever its address. By the maker's document only one at address 1 does.
    pub relays_at_any_address: bool,
    /// Whether a cabled pack that relays nothing takes only INFO 01 and FF, as that document says, and not any number.
    pub is_strict: bool,
    pub(crate) writes_heard: usize,
}

impl Bank {
    /// Packs at these addresses, at the dialect's usual speed.
    pub fn rs485(dialect: Dialect, addresses: impl IntoIterator<Item = u8>) -> Self {
        Self {
            dialect,
            baud: dialect.speeds().first().copied().unwrap_or(9600),
            port: Port::Rs485,
            other_ver: OtherVer::Ignore,
            latency_ms: 20,
            packs: addresses.into_iter().map(Pack::new).collect(),
            relays_at_any_address: false,
            is_strict: false,
            writes_heard: 0,
        }
    }

    /// So many PACE packs, behind the RS232 port of the first.
    pub fn pace_rs232(count: u8) -> Self {
        Self { port: Port::Rs232, ..Self::rs485(Dialect::Pace, 1..=count) }
    }

    pub(crate) fn hear(&mut self, now: Millis, frame: Frame<'_>) -> Option<Utterance> {
        let envelope = Envelope::parse(frame).ok().filter(|envelope| !envelope.is_reply())?;
        let (ver, cid1) = self.dialect.request_header();
        let addressed = |pack: &Pack| self.port != Port::Rs485 || pack.address == envelope.adr;
        let index = self.packs.iter().position(|pack| pack.joins_at <= now && addressed(pack))?;
        let reply = match self.other_ver {
            _ if envelope.cid1 != cid1 => return None,
            OtherVer::Ignore if envelope.ver != ver => return None,
            OtherVer::Refuse if envelope.ver != ver => Reply::Refused { rtn: WRONG_VER, info: Vec::new() },
            _ => self.answer(now, index, &Request::parse(&envelope, self.dialect))?,
        };
        let bytes = reply.emit(self.dialect, self.packs[index].address, envelope.cid2).ok()?;
        Some(Utterance { bytes, baud: self.baud, delay_ms: self.latency_ms })
    }

    /// What the master at `index` tells an inverter of all packs.
    fn sum_up(&self, now: Millis, index: usize, code: u8) -> Option<Reply> {
        let (dialect, master) = (self.dialect, &self.packs[index]);
        match code {
            code::BANK_SUMMARY => {
                let summaries = self.packs.iter().map(|pack| pack.summary(now, dialect));
                let all = summaries.reduce(|mut all, pack| {
                    all.cell_range_mv.low = all.cell_range_mv.low.min(pack.cell_range_mv.low);
                    all.cell_range_mv.high = all.cell_range_mv.high.max(pack.cell_range_mv.high);
                    all.current_ma += pack.current_ma;
                    all
                });
                all.map(Reply::Summary)
            }
            code::BANK_ALARMS => {
                let worst = self.packs.iter().find(|pack| pack.raised.is_some()).unwrap_or(master);
                worst.status_bits(dialect, code).map(Reply::Status)
            }
            _ => pack_tables::reply(master, dialect, code),
        }
    }

    fn answer(&mut self, now: Millis, index: usize, request: &Request) -> Option<Reply> {
        let (dialect, code) = (self.dialect, request.command.code());
        let refusal = Reply::Refused { rtn: UNKNOWN_COMMAND, info: Vec::new() };
        let Some(known) = dialect.command(code) else { return Some(refusal) };
        if code == code::PACK_SUMMARY {
            return Some(Reply::Summary(self.packs[index].summary(now, dialect)));
        }
        if known.is_about_bank {
            return self.sum_up(now, index, code);
        }
        self.writes_heard += usize::from(!known.is_safe());
        Some(match request.command {
            _ if !known.has_layout() => Reply::Raw(vec![0; 8]),
            Command::Analog { pack } => Reply::Analog(self.records(now, index, pack, |it| it.analog(now, dialect))?),
            Command::Alarms { pack } => Reply::Alarms(self.records(now, index, pack, |it| it.alarms(dialect))?),
            Command::PackCount if self.port == Port::Rs485 => Reply::PackCount(self.packs[index].address),
            Command::PackCount => Reply::PackCount(self.reachable(now, index).count() as u8),
            Command::Other { code: code::ANALOG | code::ALARMS, .. } => return None,
            ref command => {
                let pack = &mut self.packs[index];
                pack.obey(now, dialect, command).or_else(|| pack_tables::reply(pack, dialect, code)).unwrap_or(refusal)
            }
        })
    }

    fn relays(&self, cabled: usize) -> bool {
        self.port != Port::Rs485 && (self.packs[cabled].address == 1 || self.relays_at_any_address)
    }

    fn reachable(&self, now: Millis, cabled: usize) -> impl Iterator<Item = &Pack> {
        let relays = self.relays(cabled);
        self.packs.iter().skip(cabled).take(if relays { usize::MAX } else { 1 }).filter(move |it| it.joins_at <= now)
    }

    fn records<T>(
        &self,
        now: Millis,
        cabled: usize,
        asked: u8,
        record: impl Fn(&Pack) -> T,
    ) -> Option<ydt1363::Bank<T>> {
        let reachable = self.reachable(now, cabled);
        let packs: Vec<T> = match (asked, self.port) {
            (ALL_PACKS, Port::Rs232) => reachable.map(record).collect(),
            (ALL_PACKS, _) => reachable.take(1).map(record).collect(),
            _ if self.port != Port::Rs485 && !self.relays(cabled) && self.is_strict && asked != 1 => Vec::new(),
            // A pack that is no master gives its own record, whichever number is asked for.
            _ if !self.relays(cabled) => reachable.map(record).collect(),
            _ => reachable.filter(|pack| pack.address == asked).map(record).collect(),
        };
        let pack_byte = if asked == ALL_PACKS { packs.len() as u8 } else { asked };
        (!packs.is_empty()).then_some(ydt1363::Bank { flag: 0, pack_byte, packs })
    }
}
