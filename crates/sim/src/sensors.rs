//! A string of lead-acid blocks, a sensor on each, and its monitor.

use cellwire_codec::Frame;
use cellwire_codec::eb90::{Answer, MONITOR, Message, NEW_SENSOR, Query, Resistance};

use crate::utterance::Utterance;
use crate::{Millis, drift};

const TEN_MINUTES: Millis = 600_000;
const ADDRESS_WINDOW_MS: Millis = 3_000;

/// The sensor on one block.
#[derive(Clone, Debug)]
pub struct Sensor {
    pub address: u8,
    pub id: u32,
    pub mv: u32,
    pub deci_c: i32,
    /// `None` is over range.
    pub uohm: Option<u32>,
    /// Firmware before V1.2 does not answer 63H.
    pub has_fine_voltage: bool,
    /// It answers 30H, and changes nothing.
    pub keeps_its_id: bool,
    powered_at: Option<Millis>,
    tested_at: Option<Millis>,
}

impl Sensor {
    /// On a healthy 12 V block on float.
    pub fn new(address: u8) -> Self {
        let scatter = u32::from(address) * 37 % 61;
        Self {
            address,
            id: 24_000 + u32::from(address),
            mv: 13_590 + scatter,
            deci_c: 236 + (scatter % 12) as i32,
            uohm: Some(4_100 + scatter * 5),
            has_fine_voltage: true,
            keeps_its_id: false,
            powered_at: None,
            tested_at: None,
        }
    }

    fn microvolts(&self, now: Millis) -> u32 {
        (self.mv * 1000).saturating_add_signed(drift(now + Millis::from(self.id) * 700, 90, 30) * 100)
    }

    fn answer(&mut self, now: Millis, query: Query) -> Option<Answer> {
        Some(match query {
            Query::Id => Answer::Id(self.id),
            Query::Version => Answer::Version([1, if self.has_fine_voltage { 3 } else { 1 }, 0, 10]),
            Query::Voltage => Answer::Voltage { mv: (self.microvolts(now) + 500) / 1000 },
            Query::FineVoltage if self.has_fine_voltage => Answer::FineVoltage { uv: self.microvolts(now) },
            Query::Temperature => Answer::Temperature { deci_c: self.deci_c + drift(now, 700, 2) },
            Query::Resistance => {
                let cached = self.tested_at.is_some_and(|then| now - then < TEN_MINUTES);
                self.tested_at = if cached { self.tested_at } else { Some(now) };
                Answer::Resistance(match self.uohm {
                    None => Resistance::OverRange,
                    Some(uohm) if cached => Resistance::Cached { uohm },
                    Some(uohm) => Resistance::Measured { uohm },
                })
            }
            _ => return None,
        })
    }

    fn hear(&mut self, now: Millis, request: Message) -> Option<Message> {
        match request {
            Message::Read { address, query } if address == self.address => {
                Some(Message::Answer { address, answer: self.answer(now, query)?, odd_spare: false })
            }
            Message::SetAddress { to } if self.powered_at.is_some_and(|then| now - then <= ADDRESS_WINDOW_MS) => {
                (self.address, self.powered_at) = (to, None);
                Some(Message::AddressSet { address: to })
            }
            Message::ChangeAddress { from, to } if from == self.address => {
                self.address = to;
                Some(Message::AddressChanged { address: to })
            }
            Message::SetId { address, id } if address == self.address => {
                self.id = if self.keeps_its_id { self.id } else { id };
                Some(Message::IdSet { address })
            }
            Message::ResetAddresses => {
                self.address = NEW_SENSOR;
                None
            }
            _ => None,
        }
    }
}

/// The sensors on one bus. Two at one address garble each other's replies.
#[derive(Clone, Debug)]
pub struct SensorString {
    pub baud: u32,
    pub sensors: Vec<Sensor>,
    pub has_monitor: bool,
    /// What the monitor reads, give or take its drift.
    pub current_ma: i32,
    /// From the end of a request to the start of its reply.
    pub latency_ms: Millis,
    /// The same, for a resistance test.
    pub test_ms: Millis,
    /// When the last balancing command came, and its target in mV.
    pub balancing: Option<(Millis, u32)>,
    pub(crate) writes_heard: usize,
    /// How many new sensors have been clipped on.
    powered: u32,
}

impl SensorString {
    /// What its blocks read when they were new.
    pub const NEW_UOHM: i32 = 4_000;

    /// Healthy blocks at these addresses, and a monitor.
    pub fn new(addresses: impl IntoIterator<Item = u8>) -> Self {
        let sensors = addresses.into_iter().map(Sensor::new).collect();
        Self {
            baud: 9600,
            sensors,
            has_monitor: true,
            current_ma: 240,
            latency_ms: 5,
            test_ms: 600,
            balancing: None,
            writes_heard: 0,
            powered: 0,
        }
    }

    pub(crate) fn power_new(&mut self, now: Millis) -> Option<Utterance> {
        let id = 25_000 + self.powered;
        self.powered += 1;
        self.sensors.push(Sensor { id, mv: 13_600 + id % 40, powered_at: Some(now), ..Sensor::new(NEW_SENSOR) });
        Some(Utterance { bytes: Message::PowerOn.emit().ok()?, baud: self.baud, delay_ms: 0 })
    }

    pub(crate) fn hear(&mut self, now: Millis, frame: Frame<'_>) -> Option<Utterance> {
        let request = Message::parse_request(frame).ok()?;
        self.writes_heard += usize::from(!matches!(request, Message::Read { .. }));
        if let Message::Balance { target_mv } = request {
            self.balancing = Some((now, target_mv));
        }
        let mut replies: Vec<Message> = self.sensors.iter_mut().filter_map(|it| it.hear(now, request)).collect();
        if let (Message::Read { address: MONITOR, query }, true) = (request, self.has_monitor) {
            let answer = self.monitor(now, query)?;
            replies.push(Message::Answer { address: MONITOR, answer, odd_spare: false });
        }
        let tests = matches!(request, Message::Read { query: Query::Resistance, .. });
        let bytes = replies.into_iter().filter_map(|reply| reply.emit().ok()).reduce(collide)?;
        Some(Utterance { bytes, baud: self.baud, delay_ms: if tests { self.test_ms } else { self.latency_ms } })
    }

    fn monitor(&self, now: Millis, query: Query) -> Option<Answer> {
        Some(match query {
            Query::StringVoltage => {
                let mv: u32 = self.sensors.iter().map(|sensor| sensor.microvolts(now) / 1000).sum();
                Answer::StringVoltage { mv: mv.min(655_350) }
            }
            Query::StringCurrent => Answer::StringCurrent { ma: self.current_ma + drift(now, 50, 4) * 10 },
            Query::Ripple => Answer::Ripple { centi_pct: (42 + drift(now, 70, 3)) as u32 },
            Query::MonitorTemperature => Answer::MonitorTemperature { deci_c: 244 + drift(now, 800, 2) },
            _ => return None,
        })
    }
}

/// Two drivers at once: a low bit wins, and by the frame's end they are out of step.
fn collide(mut first: Vec<u8>, second: Vec<u8>) -> Vec<u8> {
    first.iter_mut().zip(second).for_each(|(byte, other)| *byte &= other);
    if let [_, _, body @ .., sum, _] = first.as_mut_slice() {
        *sum = !body.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte));
    }
    first
}
