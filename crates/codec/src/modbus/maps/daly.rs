//! Daly's two Modbus maps, and what they share with its A5 frames.

use super::prelude::*;
use crate::Telemetry;
use crate::row::Flag;

pub(super) const DALY_D2: Table = Table {
    id: "daly-d2",
    name: "Daly D2 (Modbus)",
    addresses: 0xD2..=0xD2,
    has_own_addresses: true,
    pause_ms: 20,
    poll: &[(HOLDING, 0, 0x3E)],
    // The password follows the texts, and is not read.
    details: &[(HOLDING, 0x80, 1), (HOLDING, 0xA9, 32)],
    rows: &[(HOLDING, D2)],
    finish: follow_the_state,
    ..Table::USUAL
};

pub(super) const DALY_81: Table = Table {
    id: "daly-81",
    name: "Daly H, K, M, S (Modbus)",
    addresses: 0x81..=0x8F,
    has_own_addresses: true,
    reply_address_below: 0x30,
    pause_ms: 20,
    // The state comes first, as the current is read by it.
    poll: &[(HOLDING, 0x41, 0x3E), (HOLDING, 0, 0x40)],
    details: &[(HOLDING, 0x178, 0x4A)],
    rows: &[(HOLDING, SERIES_81)],
    finish: follow_the_state,
    ..Table::USUAL
};

/// Boards differ in the sign of their current, and their spare bytes look like cells and probes.
pub(crate) fn follow_the_state(pack: &mut Telemetry) {
    pack.current_ma = pack.current_ma.zip(pack.current_mode).map(|(ma, state)| match state {
        1 => ma.abs(),
        2 => -ma.abs(),
        _ => ma,
    });
    pack.cells_mv.truncate(pack.cell_count.unwrap_or(0));
    pack.temperatures.retain(|(name, _)| name.number.is_none_or(|number| Some(number.into()) <= pack.probe_count));
}

/// Most come in pairs: level 1 warns, and level 2 cuts off.
#[rustfmt::skip]
pub(crate) const ALARMS: &[Flag] = &[
    alarm(0, CellHigh), trip(1, CellHigh), alarm(2, CellLow), trip(3, CellLow),
    alarm(4, PackHigh), trip(5, PackHigh), alarm(6, PackLow), trip(7, PackLow),
    alarm(8, ChargeHot), trip(9, ChargeHot), alarm(10, ChargeCold), trip(11, ChargeCold),
    alarm(12, DischargeHot), trip(13, DischargeHot), alarm(14, DischargeCold), trip(15, DischargeCold),
    alarm(16, ChargeOverCurrent), trip(17, ChargeOverCurrent), alarm(18, DischargeOverCurrent), trip(19, DischargeOverCurrent),
    state(20, FullyCharged), state(21, FullyCharged), alarm(22, LowCharge), alarm(23, LowCharge),
    alarm(24, CellSpread), trip(25, CellSpread), alarm(26, TemperatureSpread), trip(27, TemperatureSpread),
    trip(32, MosHot), trip(33, MosHot), fault(34, TemperatureSensor), fault(35, TemperatureSensor),
    fault(36, ChargeMosfet), fault(37, DischargeMosfet), fault(38, ChargeMosfet), fault(39, DischargeMosfet),
    fault(40, FrontEnd), fault(41, OpenWire), fault(42, TemperatureSensor), fault(43, Eeprom),
    alarm(44, Clock), fault(45, PrechargeMosfet), alarm(46, Can), fault(47, InternalLink),
    fault(48, CurrentSensor), fault(49, VoltageSensor), trip(50, ShortCircuit), trip(51, LowCellChargeBan),
];

const D2: &[Row] = &[
    row(0, U16, 3, Cells).times(32),
    row(0x20, U16, 0, Probe(CellTemperature)).less(40).times(8),
    row(0x28, U16, 1, Is(PackVoltage)),
    row(0x29, U16, 1, Is(Current)).less(30_000),
    row(0x2A, U16, 1, Is(Soc)),
    row(0x2F, U16, 0, Direction),
    row(0x30, U16, 1, Is(Remaining)),
    row(0x31, U16, 0, CountOfCells),
    row(0x32, U16, 0, CountOfProbes),
    row(0x33, U16, 0, Is(Cycles)),
    row(0x35, U16, 0, Flags(Switches, &[state(0, ChargeMosfet), state(16, DischargeMosfet)])).times(2),
    row(0x3A, U16, 0, Flags(AlarmState, ALARMS)).times(4),
    row(0x80, U16, 1, Is(Design)),
    row(0xA9, Ascii(16), 0, Is(Version)),
];

/// A byte has two levels of three bits. Level 1 warns.
macro_rules! levels {
    ($($bit:literal $term:ident),*; $($more:expr),*) => {
        &[$(alarm($bit, $term), trip($bit + 1, $term), trip($bit + 2, $term),)* $($more),*]
    };
}

#[rustfmt::skip]
const SERIES_81: &[Row] = &[
    row(0, U16, 3, Cells).times(48),
    row(0x30, U16, 0, Probe(CellTemperature)).less(40).times(8).unused_at(0xFF).or_blank(),
    row(0x38, U16, 1, Is(PackVoltage)),
    row(0x39, U16, 1, Is(Current)).less(30_000),
    row(0x3A, U16, 1, Is(Soc)),
    row(0x3C, U16, 0, CountOfCells),
    row(0x3D, U16, 0, CountOfProbes),
    row(0x48, U16, 0, Direction),
    row(0x4B, U16, 1, Is(Remaining)),
    row(0x4C, U16, 0, Is(Cycles)),
    row(0x52, U16, 0, Flags(Switches, &[state(0, ChargeMosfet), state(16, DischargeMosfet)])).times(2),
    row(0x6D, U16, 0, Flags(AlarmState, levels![0 CellHigh, 3 CellLow, 8 CellSpread, 11 ChargeHot;])).known(0x4040),
    row(0x6E, U16, 0, Flags(AlarmState, levels![
        0 ChargeCold, 3 DischargeHot, 8 DischargeCold, 11 TemperatureSpread;
        trip(6, MosHot), fault(7, TemperatureSensor), trip(14, MosHot), fault(15, TemperatureSensor)
    ])),
    row(0x6F, U16, 0, Flags(AlarmState, levels![
        0 PackHigh, 3 PackLow, 8 ChargeOverCurrent, 11 DischargeOverCurrent; trip(6, ShortCircuit)
    ])).known(0x0080),
    row(0x70, U16, 0, Flags(AlarmState, levels![
        0 LowCharge, 3 LowHealth, 8 MosHot, 11 Runaway; alarm(7, ParallelModule)
    ])).known(0x0040),
    row(0x72, U16, 0, Flags(FaultState, &[
        fault(8, Hardware), fault(9, Hardware), fault(10, Hardware), fault(11, Hardware),
        fault(12, Hardware), fault(13, Hardware), fault(14, Hardware), fault(15, Hardware),
    ])),
    row(0x73, U16, 0, Flags(FaultState, &[
        fault(0, Hardware), fault(1, Hardware), fault(2, Hardware), fault(3, Hardware),
        fault(4, Hardware), fault(5, Hardware), fault(6, Hardware), fault(7, Hardware),
    ])).known(0xFF00),
    row(0x178, Ascii(14), 0, Is(Version)),
    row(0x186, Ascii(14), 0, Is(HardwareVersion)),
    row(0x18D, Ascii(24), 0, Is(SerialNumber)),
];
