//! The values of one reading that are worth following.

use cellwire_model::{BlockReading, BoardReading, Monitor, MonitorReading, PackValues, Site, clamped, rounded};
use cellwire_terms::{Name, Term};

use super::topic::Quantity::{self, *};
use crate::news::{Content, News};

/// What was measured, which of several, and the value: `None` is a failed read.
pub(super) type Sink<'a> = dyn FnMut(Quantity, Option<(usize, Name)>, Option<i32>) + 'a;

/// `site` has taken the reading already.
pub(super) fn read(News { address, content, .. }: &News, site: &Site, sink: &mut Sink<'_>) {
    match content {
        Content::Stored(_) => {}
        Content::Pack(news) => {
            let values = site.packs.get(address).and_then(|pack| pack.values()).filter(|_| news.has_values);
            values.into_iter().for_each(|values| pack(values, sink));
        }
        Content::Block(reading) => block(reading, sink),
        Content::Monitor(reading) => site.monitors.get(address).into_iter().for_each(|it| monitor(reading, it, sink)),
        Content::Board(reading) => board(reading, sink),
    }
}

fn pack(pack: &PackValues, sink: &mut Sink<'_>) {
    for (index, mv) in pack.cells_mv.iter().enumerate() {
        sink(Cells, Some((index, Term::Cell.nth(index))), Some((*mv).into()));
    }
    let range = pack.cell_range_mv.filter(|_| pack.cells_mv.is_empty()).into_iter().flat_map(|it| [it.low, it.high]);
    for (index, (mv, term)) in range.zip([Term::LowestCell, Term::HighestCell]).enumerate() {
        sink(CellRange, Some((index, term.name())), Some(mv.into()));
    }
    let microwatts = pack.current_ma.zip(pack.voltage_mv).map(|(ma, mv)| i64::from(ma) * i64::from(mv));
    let values = [
        (Spread, pack.cell_extremes_mv().map(|range| range.high.abs_diff(range.low).into())),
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
    values.into_iter().for_each(|(quantity, value)| sink(quantity, None, value));
    for (index, probe) in pack.temperatures.iter().enumerate() {
        sink(Temperature, Some((index, probe.name)), Some(probe.deci_c));
    }
}

fn block(reading: &BlockReading, sink: &mut Sink<'_>) {
    use cellwire_model::Resistance::{Measured, OverRange};
    reading.voltage.into_iter().for_each(|voltage| sink(BlockVoltage, None, Some(voltage.mv())));
    reading.temp_deci_c.into_iter().for_each(|deci_c| sink(BlockTemperature, None, Some(deci_c)));
    match reading.resistance {
        // 999 may be an old firmware's error mark, and a cached figure is no new reading.
        Some(Measured { uohm: 0 | 999 } | OverRange) => sink(Resistance, None, None),
        Some(Measured { uohm }) => sink(Resistance, None, Some(clamped(uohm))),
        _ => {}
    }
}

fn monitor(reading: &MonitorReading, monitor: &Monitor, sink: &mut Sink<'_>) {
    let values = [
        (Voltage, reading.voltage_mv.and(monitor.voltage_mv), 1),
        (Current, reading.current_ma.and(monitor.current_ma), 1),
        (Ripple, reading.ripple_centi_pct, 10),
        (Temperature, reading.temp_deci_c, 1),
    ];
    for (quantity, figure, step) in values {
        figure.into_iter().for_each(|it| sink(quantity, None, (!it.odd_spare).then(|| rounded(it.value.into(), step))));
    }
}

fn board(reading: &BoardReading, sink: &mut Sink<'_>) {
    for (index, counts) in reading.adc.into_iter().flat_map(|adc| adc.counts).enumerate() {
        sink(Adc, Some((index, Term::Channel.nth(index))), Some(counts.into()));
    }
    reading.rail.into_iter().for_each(|rail| sink(Rail(rail.number), None, Some(rail.is_on.into())));
    reading.voltage_mv.into_iter().for_each(|mv| sink(Voltage, None, mv.map(i32::from)));
    reading.soc_permille.into_iter().for_each(|permille| sink(Soc, None, permille.map(clamped)));
    reading
        .temp_centi_c
        .into_iter()
        .for_each(|it| sink(Temperature, None, it.map(|centi_c| rounded(centi_c.into(), 10))));
    if let Some(gauge) = &reading.gauge {
        let (remaining, full) = if gauge.counts_energy() { (RemainingEnergy, FullEnergy) } else { (Remaining, Full) };
        sink(Current, None, gauge.current_ma);
        sink(remaining, None, gauge.remaining.map(i32::from));
        sink(full, None, gauge.full.map(i32::from));
        sink(Soh, None, gauge.soh_permille().map(clamped));
        sink(Cycles, None, gauge.cycles.map(i32::from));
    }
}
