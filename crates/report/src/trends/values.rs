//! The values in one frame that are worth following.

use cellwire_codec::eb90::{self, Answer};
use cellwire_codec::ydt1363::{Analog, Dialect, Reply};
use cellwire_codec::{Name, Term, board};
use cellwire_site::{Device, Message, Seen, Sensor};

use super::topic::Quantity::{self, *};
use crate::figure::{clamped, rounded};

/// The device, what was measured, which of several, and the value: `None` is a failed read.
pub(super) type Sink<'a> = dyn FnMut(Device, Quantity, Option<(usize, Name)>, Option<i32>) + 'a;

pub(super) fn read(seen: &Seen<'_>, sink: &mut Sink<'_>) {
    let Some(device) = seen.entry.context.device.filter(|_| seen.entry.context.role.is_from_device()) else { return };
    match seen.message() {
        Message::PackReply(dialect, Reply::Analog(bank)) => {
            for (analog, device) in bank.packs.iter().zip(seen.devices()).filter(|(analog, _)| !analog.is_blank()) {
                pack(device, dialect, analog, sink);
            }
        }
        Message::Sensor(eb90::Message::Answer { answer, odd_spare, .. }) if Sensor::is_plausible(answer) => {
            if let Some((quantity, value)) = sensor(answer) {
                sink(device, quantity, None, value.filter(|_| !(odd_spare && device == Device::Monitor)));
            }
        }
        Message::Board(message) => board(message, sink),
        _ => {}
    }
}

fn pack(device: Device, dialect: Dialect, analog: &Analog, sink: &mut Sink<'_>) {
    let (cells, temps) = (&analog.cells_mv, &analog.temps_deci_c);
    for (index, mv) in cells.iter().enumerate() {
        sink(device, Cells, Some((index, Term::Cell.nth(index))), Some((*mv).into()));
    }
    for (index, deci_c) in temps.iter().enumerate() {
        sink(device, Temperature, Some((index, dialect.temperature_name(index, temps.len()))), Some(*deci_c));
    }
    for (index, deci_c) in analog.board_temps_deci_c.into_iter().flatten().enumerate() {
        sink(device, Temperature, Some((temps.len() + index, Term::BoardTemperature.nth(index))), Some(deci_c));
    }
    let values = [
        (Spread, cells.iter().max().zip(cells.iter().min()).map(|(high, low)| (high - low).into())),
        (Voltage, Some(clamped(analog.voltage_mv))),
        (PortVoltage, analog.port_mv.map(clamped)),
        (Current, Some(analog.current_ma)),
        (Power, Some(rounded(i64::from(analog.current_ma) * i64::from(analog.voltage_mv), 100_000))),
        (Soc, analog.soc_permille().map(clamped)),
        (Remaining, Some(clamped(analog.remaining_mah))),
        (Full, Some(clamped(analog.full_mah))),
        (Soh, analog.soh_permille().map(clamped)),
        (Cycles, Some(analog.cycles.into())),
    ];
    values.into_iter().for_each(|(quantity, value)| sink(device, quantity, None, value));
}

fn sensor(answer: Answer) -> Option<(Quantity, Option<i32>)> {
    let (quantity, value) = match answer {
        Answer::Voltage { mv } => (BlockVoltage, clamped(mv)),
        Answer::FineVoltage { uv } => (BlockVoltage, rounded(uv.into(), 1000)),
        Answer::Temperature { deci_c } => (BlockTemperature, deci_c),
        // 999 may be an old firmware's error mark, and a cached figure is no new reading.
        Answer::Resistance(eb90::Resistance::Measured { uohm: 0 | 999 } | eb90::Resistance::OverRange) => {
            return Some((Resistance, None));
        }
        Answer::Resistance(eb90::Resistance::Measured { uohm }) => (Resistance, clamped(uohm)),
        Answer::StringVoltage { mv } => (Voltage, clamped(mv)),
        Answer::StringCurrent { ma } => (Current, ma),
        Answer::Ripple { centi_pct } => (Ripple, rounded(centi_pct.into(), 10)),
        Answer::MonitorTemperature { deci_c } => (Temperature, deci_c),
        _ => return None,
    };
    Some((quantity, Some(value)))
}

fn board(message: board::Message, sink: &mut Sink<'_>) {
    let deci_c = |centi_c: Option<i32>| centi_c.map(|centi_c| rounded(centi_c.into(), 10));
    let values: &[(Quantity, Option<i32>)] = match message {
        board::Message::Adc { words, .. } => {
            for (index, word) in words.into_iter().enumerate() {
                sink(Device::Board, Adc, Some((index, Term::Channel.nth(index))), Some(word.into()));
            }
            &[]
        }
        board::Message::Soc { percent } => &[(Soc, percent.map(|percent| i32::from(percent) * 10))],
        board::Message::Temperature { centi_c } => &[(Temperature, deci_c(centi_c))],
        board::Message::Voltage { mv } => &[(Voltage, mv.map(i32::from))],
        board::Message::Gauge { gauge, .. } => &[
            (Voltage, gauge.voltage_mv.map(i32::from)),
            (Current, gauge.current_ma.map(i32::from)),
            (Soc, gauge.soc_permille().map(clamped)),
            (Temperature, deci_c(gauge.temp_centi_c)),
            (if gauge.counts_energy() { RemainingEnergy } else { Remaining }, gauge.remaining.map(i32::from)),
            (if gauge.counts_energy() { FullEnergy } else { Full }, gauge.full.map(i32::from)),
            (Soh, gauge.soh_permille().map(clamped)),
            (Cycles, gauge.cycles.map(i32::from)),
        ],
        _ => &[],
    };
    values.iter().for_each(|(quantity, value)| sink(Device::Board, *quantity, None, *value));
}
