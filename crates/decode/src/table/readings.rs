//! The entries of a row as readings.

use cellwire_codec::Term;
use cellwire_model::{
    BlockReading, BlockVoltage, Bounds, Device, MonitorReading, MonitorValue, PackReading, PackStatus, Probe,
    ProbeGroup, Resistance, Values, rounded,
};

use super::{Entry, Item, entries, states};

pub(crate) fn readings(row: &[u8]) -> Vec<(Device, Values)> {
    let mut readings = Vec::new();
    for entry in entries(row) {
        match (entry.device(), readings.last_mut()) {
            _ if entry.item == Item::Part => return Vec::new(),
            (Some(device @ Device::Sensor(_)), _) => readings.push((device, Values::Block(BlockReading::default()))),
            (Some(device @ Device::Monitor), _) => readings.push((device, Values::Monitor(MonitorReading::default()))),
            (Some(device), _) => readings.push((device, Values::Pack(Box::default()))),
            (None, Some((_, Values::Pack(pack)))) => take_of_pack(pack, &entry, row),
            (None, Some((_, Values::Block(block)))) => take_of_block(block, &entry, row),
            (None, Some((_, Values::Monitor(monitor)))) => take_of_monitor(monitor, &entry),
            _ => {}
        }
    }
    readings
}

fn deci_c(entry: &Entry) -> i32 {
    rounded(entry.figure.into(), 100)
}

fn take_of_pack(pack: &mut PackReading, entry: &Entry, row: &[u8]) {
    let (values, figure) = (&mut pack.values, entry.figure);
    let (unsigned, word) = (u32::try_from(figure).ok(), |per: i64| u16::try_from(rounded(figure.into(), per)).ok());
    match entry.item {
        Item::Cell => values.cells_mv.extend(u16::try_from(figure)),
        Item::Voltage => values.voltage_mv = unsigned,
        Item::LowestCell | Item::HighestCell => {
            let known = values.cell_range_mv;
            let widen = |mv: u16| {
                known.map_or(Bounds { low: mv, high: mv }, |it| Bounds { low: it.low.min(mv), high: it.high.max(mv) })
            };
            values.cell_range_mv = word(1).map(widen);
        }
        Item::Current => values.current_ma = Some(figure),
        Item::Temperature => {
            let name = Term::CellTemperature.nth(values.temperatures.iter().filter(|it| it.is_on_a_cell()).count());
            values.temperatures.push(Probe { name, deci_c: deci_c(entry), group: ProbeGroup::Main });
        }
        Item::BoardTemperature => {
            values.temperatures.push(Probe {
                name: Term::BmsTemperature.name(),
                deci_c: deci_c(entry),
                group: ProbeGroup::Board,
            });
        }
        Item::Soc => values.stated_soc_centi_pct = word(10),
        Item::Soh => values.stated_soh_permille = word(100),
        Item::Remaining => values.remaining_mah = unsigned,
        Item::Full => values.full_mah = unsigned,
        Item::Design => values.design_mah = unsigned,
        Item::Cycles => values.cycles = word(1000),
        Item::Serial => pack.details.serial = Some(entry.text(row).into()),
        Item::Model => pack.details.model = Some(entry.text(row).into()),
        Item::State | Item::Alarm => {
            let (status, is_alarm) = (pack.status.get_or_insert_with(PackStatus::default), entry.item == Item::Alarm);
            let condition = states::condition(entry.text(row), is_alarm).filter(|it| !status.conditions.contains(it));
            status.conditions.extend(condition);
            status.is_complete |= is_alarm;
        }
        _ => {}
    }
}

fn take_of_block(block: &mut BlockReading, entry: &Entry, row: &[u8]) {
    let unsigned = u32::try_from(entry.figure).ok();
    match entry.item {
        Item::BlockVoltage => block.voltage = unsigned.map(|uv| BlockVoltage { uv, is_fine: uv % 1000 != 0 }),
        Item::Temperature => block.temp_deci_c = Some(deci_c(entry)),
        Item::Resistance => block.resistance = unsigned.map(|uohm| Resistance::Measured { uohm }),
        Item::OverRange => block.resistance = Some(Resistance::OverRange),
        Item::Serial => block.id = entry.text(row).parse().ok(),
        _ => {}
    }
}

fn take_of_monitor(monitor: &mut MonitorReading, entry: &Entry) {
    let figure = |value| Some(MonitorValue { value, at: None, odd_spare: false, other: None });
    match entry.item {
        Item::Voltage => monitor.voltage_mv = figure(entry.figure),
        Item::Current => monitor.current_ma = figure(entry.figure),
        Item::Temperature | Item::BoardTemperature => monitor.temp_deci_c = figure(deci_c(entry)),
        _ => {}
    }
}
