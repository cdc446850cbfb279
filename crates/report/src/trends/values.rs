//! The values in one frame that are worth following.

use cellwire_codec::eb90::{self, Answer};
use cellwire_codec::{Name, Term, board};
use cellwire_decode::{Device, DeviceId, Message, PackValues, Seen, Sensor, Site};

use super::topic::Quantity::{self, *};
use crate::figure::{clamped, rounded};

/// The device, what was measured, which of several, and the value: `None` is a failed read.
pub(super) type Sink<'a> = dyn FnMut(Device, Quantity, Option<(usize, Name)>, Option<i32>) + 'a;

/// A sensor's, a monitor's or a board's.
pub(super) fn read(seen: &Seen<'_>, message: &Message, sink: &mut Sink<'_>) {
    let Some(device) = seen.entry.context.device else { return };
    match *message {
        Message::Sensor(eb90::Message::Answer { answer, odd_spare, .. }) if Sensor::is_plausible(answer) => {
            if let Some((quantity, value)) = sensor(answer) {
                sink(device, quantity, None, value.filter(|_| !(odd_spare && device == Device::Monitor)));
            }
        }
        Message::Board(message) => board(message, sink),
        _ => {}
    }
}

/// Those of the line's packs that have a new reading, by whichever protocol. `taken` counts the readings so far.
pub(super) fn read_packs(site: &Site, seen: &Seen<'_>, taken: &mut Vec<(DeviceId, u32)>, sink: &mut Sink<'_>) {
    let line = seen.entry.line;
    for (id, pack) in site.packs.iter().filter(|(id, _)| id.line == line) {
        let Some(values) = pack.values.as_ref().filter(|values| values.at == seen.entry.time) else { continue };
        match taken.binary_search_by_key(id, |(id, _)| *id) {
            Ok(place) if taken[place].1 == pack.readings[0] => continue,
            Ok(place) => taken[place].1 = pack.readings[0],
            Err(place) => taken.insert(place, (*id, pack.readings[0])),
        }
        pack_values(id.device, &values.value, sink);
    }
}

fn pack_values(device: Device, pack: &PackValues, sink: &mut Sink<'_>) {
    for (index, mv) in pack.cells_mv.iter().enumerate() {
        sink(device, Cells, Some((index, Term::Cell.nth(index))), Some((*mv).into()));
    }
    let range = pack.cell_range_mv.filter(|_| pack.cells_mv.is_empty()).into_iter().flatten();
    for (index, (mv, term)) in range.zip([Term::LowestCell, Term::HighestCell]).enumerate() {
        sink(device, CellRange, Some((index, term.name())), Some(mv.into()));
    }
    let microwatts = pack.current_ma.zip(pack.voltage_mv).map(|(ma, mv)| i64::from(ma) * i64::from(mv));
    let values = [
        (Spread, pack.cell_extremes_mv().map(|[low, high]| high.abs_diff(low).into())),
        (Voltage, pack.voltage_mv.map(clamped)),
        (PortVoltage, pack.port_mv.map(clamped)),
        (Current, pack.current_ma),
        (Power, microwatts.map(|microwatts| rounded(microwatts, 100_000))),
        (Soc, pack.soc_permille().map(clamped)),
        (Remaining, pack.remaining_mah.map(clamped)),
        (Full, pack.full_mah.map(clamped)),
        (Soh, pack.soh_permille().map(clamped)),
        (Cycles, pack.cycles.map(i32::from)),
    ];
    values.into_iter().for_each(|(quantity, value)| sink(device, quantity, None, value));
    for (index, probe) in pack.temperatures.iter().enumerate() {
        sink(device, Temperature, Some((index, probe.name)), Some(probe.deci_c));
    }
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
        board::Message::RailState { rail, on } | board::Message::RailSet { rail, on } => {
            &[(Rail(rail), Some(on.into()))]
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
