//! A frame's values under the keys of the exports.

mod keys;
mod model;
mod ydt1363;

use cellwire_codec::eb90::{self, Answer, Resistance};
use cellwire_codec::ydt1363::Dialect;
use cellwire_codec::{Protocol, Telemetry, board};
use cellwire_words::frames;

pub use self::keys::Reading;
use self::keys::{assumed, english, scaled};
use crate::{Device, Message, Seen};

fn celsius(deci_c: &[i32]) -> Option<Vec<f64>> {
    deci_c.iter().map(|deci_c| scaled(*deci_c, 10)).collect()
}

impl Seen<'_> {
    pub(crate) fn readings_with(&self, gather: &mut dyn FnMut(Message) -> Vec<(Device, Telemetry)>) -> Vec<Reading> {
        if !self.entry.context.role.is_from_device() {
            return Vec::new();
        }
        let values = match self.message() {
            Message::PackReply(dialect, reply) => ydt1363::readings(self, dialect, reply),
            Message::Sensor(eb90::Message::Answer { answer, odd_spare, .. }) => {
                let reading = sensor(answer, odd_spare);
                let ambiguity = eb90::other_reading(self.bytes).map(|_| assumed(frames::AMBIGUOUS));
                vec![Reading { assumed: ambiguity.or(reading.assumed), ..reading }]
            }
            Message::Board(message) => vec![board(message)],
            message => {
                let (packs, protocol) = (gather(message).into_iter(), self.entry.context.protocol);
                let mut readings =
                    packs.filter_map(|(device, pack)| Some((model::telemetry(protocol?, &pack), device)));
                return named(&mut readings, protocol.map(Protocol::id));
            }
        };
        named(&mut values.into_iter().zip(self.devices()), self.entry.context.dialect.map(Dialect::id))
    }
}

fn named(readings: &mut dyn Iterator<Item = (Reading, Device)>, dialect: Option<&'static str>) -> Vec<Reading> {
    let name = |(reading, device): (Reading, Device)| Reading { device: device.to_string(), dialect, ..reading };
    readings.filter(|(reading, _)| *reading != Reading::default()).map(name).collect()
}

fn sensor(answer: Answer, odd_spare: bool) -> Reading {
    let mut reading = Reading::default();
    let sign = |value: i32| (value < 0).then(|| assumed(frames::ASSUMED_SIGN));
    match answer {
        Answer::Voltage { mv } | Answer::StringVoltage { mv } => reading.voltage_v = scaled(mv, 1000),
        Answer::FineVoltage { uv } => reading.voltage_v = scaled(uv, 1_000_000),
        Answer::StringCurrent { ma } => (reading.current_a, reading.assumed) = (scaled(ma, 1000), sign(ma)),
        Answer::Ripple { centi_pct } => reading.ripple_pct = scaled(centi_pct, 100),
        Answer::Temperature { deci_c } | Answer::MonitorTemperature { deci_c } => {
            (reading.temps_c, reading.assumed) = (celsius(&[deci_c]), sign(deci_c));
        }
        Answer::Id(id) => reading.id = Some(id),
        Answer::Version([a, b, c, d]) => reading.version = Some(format!("{a}.{b}.{c}.{d}")),
        Answer::Resistance(resistance) => {
            (reading.resistance_uohm, reading.resistance_state) = match resistance {
                Resistance::Measured { uohm } => (Some(uohm), Some("measured")),
                Resistance::Cached { uohm } => (Some(uohm), Some("cached")),
                Resistance::OverRange => (None, Some("over-range")),
                _ => (None, None),
            };
            reading.assumed = (reading.resistance_uohm == Some(999)).then(|| assumed(frames::MAYBE_ERROR_MARK));
        }
        _ => {}
    }
    if odd_spare && answer.query().is_for_monitor() {
        reading.assumed = Some(assumed(frames::ODD_SPARE));
    }
    reading
}

fn board(message: board::Message) -> Reading {
    use board::Message;
    let mut reading = Reading::default();
    let temps = |centi_c: Option<i32>| Some(vec![scaled(centi_c?, 100)?]);
    match message {
        Message::RailState { rail, on } | Message::RailSet { rail, on } => {
            (reading.rail, reading.rail_on) = (Some(rail), Some(on));
        }
        Message::Adc { words, .. } => reading.adc = Some(words.to_vec()),
        Message::Soc { percent } => reading.soc_pct = percent.map(f64::from),
        Message::Temperature { centi_c } => reading.temps_c = temps(centi_c),
        Message::Voltage { mv } => reading.voltage_v = mv.and_then(|mv| scaled(mv, 1000)),
        Message::Gauge { gauge, .. } => {
            let capacities = |per_unit| [gauge.remaining, gauge.full, gauge.design].map(|raw| scaled(raw?, per_unit));
            if gauge.counts_energy() {
                [reading.remaining_wh, reading.full_wh, reading.design_wh] = capacities(100);
            } else {
                [reading.remaining_ah, reading.full_ah, reading.design_ah] = capacities(1000);
                let mode_unknown = gauge.extras.and_then(|extras| extras.mode).is_none();
                reading.assumed = (mode_unknown && gauge.full.is_some()).then(|| assumed(frames::ASSUMED_MAH));
            }
            reading.temps_c = temps(gauge.temp_centi_c);
            reading.current_a = gauge.current_ma.and_then(|ma| scaled(ma, 1000));
            reading.voltage_v = gauge.voltage_mv.and_then(|mv| scaled(mv, 1000));
            reading.soc_pct = gauge.soc_permille().and_then(|permille| scaled(permille, 10));
            reading.soh_pct = gauge.soh_permille().and_then(|permille| scaled(permille, 10));
            (reading.cycles, reading.time_to_full_min) = (gauge.cycles, gauge.minutes_to_full);
            reading.alarms = gauge.status.map(|status| status.alarms().chain(status.error()).map(english).collect());
            reading.states = gauge.status.map(|status| status.states().map(english).collect());
        }
        _ => {}
    }
    reading
}
