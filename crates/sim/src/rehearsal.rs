//! A ten-hour discharge test in a minute: both sides of a conversation, with times of its own.

use cellwire_codec::eb90::{Answer, MONITOR, Message, Resistance};
use cellwire_codec::ydt1363::{self, Dialect, Reply, Request, code};

use crate::{Millis, Pack, Sensor, drift};

const MINUTE: Millis = 60_000;
const ROUND_MS: Millis = MINUTE;
const LOAD_ON: Millis = 30 * MINUTE;
/// How much faster than the clock it runs.
const PACE: Millis = 600;

/// A cell's mV by the thousandths of its capacity that are gone, at the 10-hour rate.
#[rustfmt::skip]
const LEAD: &[(i64, i64)] = &[
    (0, 2075), (200, 2045), (400, 2010), (600, 1972), (750, 1937), (850, 1905), (920, 1872), (970, 1835),
    (1000, 1800), (1020, 1755), (1040, 1650), (1100, 1200),
];
#[rustfmt::skip]
const LIFEPO4: &[(i64, i64)] = &[
    (0, 3390), (10, 3320), (300, 3300), (400, 3272), (700, 3250), (850, 3205), (920, 3170), (960, 3050),
    (985, 2850), (1000, 2500), (1100, 2000),
];

fn along(curve: &[(i64, i64)], drawn_mah: i64, capacity_mah: i64) -> i64 {
    let depth = drawn_mah * 100_000 / capacity_mah;
    let segment = curve.array_windows().find(|[_, (to, _)]| depth <= to * 100);
    let between =
        |&[(from, high), (to, low)]: &[(i64, i64); 2]| high + (low - high) * (depth - from * 100) / (to - from) / 100;
    segment.map_or(1000, between)
}

/// A test that someone else's master polls. It needs no [`Wire`](crate::Wire): its frames are recorded as they are.
#[derive(Clone, Debug)]
pub struct Rehearsal {
    is_bank: bool,
    start: Millis,
    /// From the start: when the next round is due.
    next: Millis,
    /// When the load came off.
    stopped: Option<Millis>,
    /// In mA minutes: each pack's, or in the first place the string's.
    drawn: [i64; 4],
}

type Sink<'a> = dyn FnMut(Millis, bool, &[u8]) + 'a;

impl Rehearsal {
    /// From its first poll to its last.
    pub const LENGTH_MS: Millis = 660 * MINUTE;

    /// 24 blocks of 2 V at 20 A. Block 17 holds 78 % of its rating, and is bridged out when it has ended. Block 5
    /// holds 88 %, and the others over 100 %.
    pub fn string(start: Millis) -> Self {
        Self { is_bank: false, start, next: 0, stopped: None, drawn: [0; 4] }
    }

    /// Four packs at 10 A each. Cell 11 of pack 3 holds 74 %.
    pub fn bank(start: Millis) -> Self {
        Self { is_bank: true, ..Self::string(start) }
    }

    /// The string's, or each pack's.
    pub fn rated_mah(&self) -> i32 {
        if self.is_bank { 100_000 } else { 200_000 }
    }

    /// Its own clock.
    pub fn now(&self) -> Millis {
        self.start + (self.next - ROUND_MS / 2).max(0)
    }

    pub fn is_over(&self) -> bool {
        self.next > Self::LENGTH_MS
    }

    /// Hands out the frames that are due `real_ms` after it began: each with its time, and whether it was sent to
    /// the devices.
    pub fn advance(&mut self, real_ms: Millis, mut sink: impl FnMut(Millis, bool, &[u8])) {
        while self.next <= real_ms.saturating_mul(PACE) && !self.is_over() {
            let mut time = self.start + self.next;
            let mut exchange = |request: Option<Vec<u8>>, reply: Option<Vec<u8>>| {
                if let Some((request, reply)) = request.zip(reply) {
                    exchange(&mut time, &request, &reply, &mut sink);
                }
            };
            match self.is_bank {
                true => self.poll_bank(&mut exchange),
                false => self.poll_string(&mut exchange),
            }
            self.next += ROUND_MS;
        }
    }

    fn poll_string(&mut self, exchange: &mut dyn FnMut(Option<Vec<u8>>, Option<Vec<u8>>)) {
        let mut read = |address, answer: Answer| {
            let request = Message::Read { address, query: answer.query() };
            exchange(request.emit().ok(), Message::Answer { address, answer, odd_spare: false }.emit().ok());
        };
        if self.next > LOAD_ON + 600 * MINUTE {
            self.stopped.get_or_insert(self.next);
        }
        let is_on_load = self.next >= LOAD_ON && self.stopped.is_none();
        let ma = if is_on_load { -20_000 + drift(self.next, 4_100, 9) * 10 } else { 0 };
        let blocks: Vec<(Sensor, i64)> =
            (1..=24).map(|address| (Sensor::new(address), self.block_mv(address))).collect();
        let sum: i64 = blocks.iter().map(|(_, mv)| mv).sum();
        read(MONITOR, Answer::StringVoltage { mv: (sum + i64::from(ma) / 160) as u32 });
        read(MONITOR, Answer::StringCurrent { ma: if self.next < LOAD_ON { 120 } else { ma } });
        for (sensor, mv) in blocks {
            read(sensor.address, Answer::Voltage { mv: mv as u32 });
            if self.next % (10 * MINUTE) == 0 {
                read(sensor.address, Answer::Temperature { deci_c: sensor.deci_c + 8 });
            }
            if self.next == 2 * MINUTE {
                let uohm = sensor.uohm.unwrap_or(0) / 7;
                read(sensor.address, Answer::Resistance(Resistance::Measured { uohm }));
            }
        }
        self.drawn[0] -= i64::from(ma);
    }

    fn block_mv(&self, address: u8) -> i64 {
        let scatter = i64::from(address) * 37 % 11;
        let capacity_mah = match address {
            17 => 156_000,
            5 => 176_000,
            _ => 205_000 + scatter * 1_300,
        };
        let (minutes, mah) = ((self.next - LOAD_ON) / MINUTE, self.drawn[0] / 60);
        // A spent block is bridged out within minutes, and then rests.
        let on_load = along(LEAD, mah.min(capacity_mah * 1015 / 1000), capacity_mah) + scatter / 2;
        let bridged_for = (mah - capacity_mah * 1015 / 1000) * 60 / 20_000;
        let rested = |minutes: i64| on_load + (1960 - on_load).max(60) * minutes / (minutes + 3);
        match self.stopped {
            _ if self.next < LOAD_ON => 2245 + scatter,
            _ if bridged_for > 0 => rested(bridged_for),
            Some(stopped) => rested((self.next - stopped) / MINUTE + 1),
            None => on_load - 45 * (6 - minutes).max(0) / 6,
        }
    }

    fn poll_bank(&mut self, exchange: &mut dyn FnMut(Option<Vec<u8>>, Option<Vec<u8>>)) {
        for (address, drawn) in (1..).zip(&mut self.drawn) {
            let capacity_mah = |cell: i64| match (address, cell) {
                (3, 11) => 74_000,
                _ => 96_000 + i64::from(address) * 700 + cell * 7 % 16 * 120,
            };
            let (mah, mut pack) = (*drawn / 60, Pack::new(address));
            let is_empty = (1..=16).any(|cell| mah > capacity_mah(cell) + 150);
            let is_on_load = self.next >= LOAD_ON && !is_empty;
            pack.current_ma = if is_on_load { -10_000 } else { 0 };
            let mut analog = pack.analog(self.start + self.next, Dialect::Pace);
            let cell_mv = |cell| {
                let mv = along(LIFEPO4, mah, capacity_mah(cell)) + cell % 3;
                (if is_on_load {
                    mv
                } else if is_empty {
                    mv + (3300 - mv) * 6 / 10
                } else {
                    mv + 30
                }) as u16
            };
            analog.cells_mv = (1..=16).map(cell_mv).collect();
            (analog.voltage_mv, analog.current_ma) = (analog.cell_sum_mv(), pack.current_ma);
            analog.remaining_mah = if is_empty { 0 } else { analog.full_mah.saturating_sub(mah as u32) };
            *drawn -= i64::from(pack.current_ma);
            let (flag, pack_byte) = (0, address);
            let replies = [
                (code::ANALOG, Reply::Analog(ydt1363::Bank { flag, pack_byte, packs: vec![analog] })),
                (
                    code::ALARMS,
                    Reply::Alarms(ydt1363::Bank { flag, pack_byte, packs: vec![pack.alarms(Dialect::Pace)] }),
                ),
            ];
            for (code, reply) in replies {
                let request = Request::read(Dialect::Pace, address, code).and_then(|request| request.emit());
                exchange(request.ok(), reply.emit(Dialect::Pace, address, code).ok());
            }
        }
    }
}

/// At about 9600 baud.
fn exchange(time: &mut Millis, request: &[u8], reply: &[u8], sink: &mut Sink<'_>) {
    for (is_sent, bytes) in [(true, request), (false, reply)] {
        sink(*time, is_sent, bytes);
        *time += bytes.len() as Millis + 10;
    }
}
