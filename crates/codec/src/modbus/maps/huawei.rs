//! Huawei's ESM telecom packs. They take their addresses over CAN, from 214 on.

use super::prelude::*;
use crate::Telemetry;

pub(super) const HUAWEI_ESM: Table = Table {
    id: "huawei-esm",
    name: "Huawei ESM (Modbus)",
    addresses: 214..=231,
    has_own_addresses: true,
    pause_ms: 20,
    wakes_within_s: 60,
    // A read may have 32 registers at the most.
    poll: &[(HOLDING, 0, 7), (HOLDING, 0x46, 5), (HOLDING, 0x12, 16), (HOLDING, 0x22, 16)],
    details: &[(HOLDING, 0x107, 1), (HOLDING, 0x332, 12)],
    rows: &[(HOLDING, ROWS)],
    finish: drop_extremes,
    ..Table::USUAL
};

/// The highest and the lowest temperature say nothing new beside that of each cell.
fn drop_extremes(pack: &mut Telemetry) {
    if pack.temperatures.len() > 2 {
        pack.temperatures.retain(|(name, _)| name.term == CellTemperature);
        pack.temperatures.truncate(Some(pack.cells_mv.len()).filter(|cells| *cells > 0).unwrap_or(15));
    }
}

#[rustfmt::skip]
const ROWS: &[Row] = &[
    row(0, U16, 2, Is(PortVoltage)).or_blank(),
    row(1, U16, 2, Is(PackVoltage)).or_blank(),
    row(2, I16, 2, Is(Current)).or_blank(),
    row(3, U16, 0, Is(Soc)).or_blank(),
    row(4, U16, 0, Is(Soh)).or_blank(),
    row(5, I16, 0, Probe(Temperature)).times(2).or_blank(),
    row(0x12, I16, 0, Probe(CellTemperature)).times(16).or_blank(),
    row(0x22, U16, 3, Cells).times(16),
    row(0x46, U16, 0, Flags(FaultState, &[
        fault(0, Heater), fault(1, VoltageSensor), fault(2, TemperatureSensor), fault(3, ShortCircuit), fault(4, Relay),
        fault(5, Overload), fault(6, Mosfet),
    ])),
    row(0x47, U16, 0, Each(Cell, Fault)),
    row(0x48, U16, 0, Flags(ProtectionState, &[
        trip(0, ChargeCold), trip(1, ChargeHot), trip(2, DischargeCold), trip(3, DischargeHot),
        trip(4, PackHigh), trip(5, CellHigh), trip(6, PackLow), trip(7, CellLow),
        trip(8, PackHigh), trip(9, OverTemperature), trip(10, ShortCircuit), trip(11, DeepDischarge),
        trip(12, Reversed), trip(13, TheftLock), trip(14, Overload),
    ])),
    row(0x49, U16, 0, Flags(AlarmState, &[
        alarm(0, ChargeCold), alarm(1, ChargeHot), alarm(2, DischargeCold), alarm(3, DischargeHot),
        alarm(4, PackHigh), alarm(5, CellHigh), alarm(6, PackLow), alarm(7, CellLow),
        alarm(8, Converter), alarm(9, SerialNumber),
    ])),
    row(0x4A, U16, 0, Flags(Status, &[
        trip(0, SwitchedOffByCommand), trip(1, BusHigh), alarm(2, TheftHandshake), alarm(3, Shutdown),
        alarm(4, DischargeOverCurrent), trip(5, DischargeOverCurrent), trip(6, DischargeLocked), trip(7, BusHigh),
        fault(8, SoftStart), alarm(9, Label), alarm(10, ChargeOverCurrent), trip(11, ChargeOverCurrent),
        alarm(12, Gyroscope), fault(13, Key),
    ])),
    row(0x107, U16, 0, Is(Design)).or_blank(),
    row(0x10F, U16, 0, CountOfCells),
    row(0x332, Ascii(24), 0, Is(DeviceName)),
    row(0x7D6B, U32, 0, Is(Cycles)),
];
