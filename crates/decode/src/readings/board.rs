//! The power board's messages as readings.

use cellwire_codec::board::{self, Message};
use cellwire_model::{Adc, AdcSource, BoardReading, CapacityUnit, Gauge, GaugeExtras, GaugeStatus, Rail, Values};

/// A reply with no value still shows that the board answers.
pub(crate) fn values(message: Message) -> Values {
    let mut reading = BoardReading::default();
    match message {
        Message::Heartbeat => reading.is_heartbeat = true,
        Message::BootNoted => reading.is_boot_noted = true,
        Message::RailState { rail, on } | Message::RailSet { rail, on } => {
            reading.rail = Some(Rail { number: rail, is_on: on });
        }
        Message::Adc { source, words } => {
            let source = match source {
                board::AdcSource::Reply => AdcSource::Asked,
                board::AdcSource::Link => AdcSource::Controller,
                _ => AdcSource::Unasked,
            };
            reading.adc = Some(Adc { counts: words, source });
        }
        Message::Soc { percent } => reading.soc_permille = Some(percent.map(|percent| u32::from(percent) * 10)),
        Message::Temperature { centi_c } => reading.temp_centi_c = Some(centi_c),
        Message::Voltage { mv } => reading.voltage_mv = Some(mv),
        Message::Gauge { gauge: registers, .. } => {
            reading.voltage_mv = Some(registers.voltage_mv);
            reading.temp_centi_c = Some(registers.temp_centi_c);
            reading.soc_permille = Some(registers.soc_permille());
            reading.gauge = Some(gauge(&registers));
        }
        _ => {}
    }
    Values::Board(Box::new(reading))
}

fn gauge(registers: &board::Gauge) -> Gauge {
    Gauge {
        current_ma: registers.current_ma.map(i32::from),
        remaining: registers.remaining,
        full: registers.full,
        design: registers.design,
        unit: match registers.extras.and_then(|extras| extras.mode) {
            None => CapacityUnit::AssumedMah,
            Some(_) if registers.counts_energy() => CapacityUnit::CentiWh,
            Some(_) => CapacityUnit::Mah,
        },
        cycles: registers.cycles,
        minutes_to_full: registers.minutes_to_full,
        status: registers.status.map(|status| GaugeStatus {
            word: status.0,
            alarms: status.alarms().collect(),
            error: status.error(),
            states: status.states().collect(),
        }),
        extras: registers.extras.map(|extras| GaugeExtras {
            average_ma: extras.average_ma,
            charging_ma: extras.charging_ma,
            charging_mv: extras.charging_mv,
        }),
    }
}
