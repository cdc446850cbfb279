//! EG4-LL. The master of a bank answers with the Growatt map instead.

use super::prelude::*;

pub(super) const EG4_LL: Table = Table {
    id: "eg4-ll",
    name: "EG4-LL (Modbus)",
    addresses: 1..=16,
    silence_ms: 100,
    poll: &[(HOLDING, 0, 39)],
    details: &[(HOLDING, 105, 23)],
    rows: &[(HOLDING, ROWS)],
    // A 12 V pack was seen to count in 0.1 A.
    sure_of_current_from: 15,
    ..Table::USUAL
};

#[rustfmt::skip]
const ROWS: &[Row] = &[
    row(0, U16, 2, Is(PackVoltage)),
    row(1, I16, 2, Is(Current)),
    row(2, U16, 3, Cells).times(16),
    row(33, I8, 0, Probe(CellTemperature)).times(6).unused_at(0),
    row(18, I16, 0, Probe(BmsTemperature)),
    row(23, U16, 0, Is(Soh)),
    row(24, U16, 0, Is(Soc)),
    row(25, U16, 0, Flags(SystemState, &[
        state(0, Charging), state(1, Discharging), state(2, ProtectionState), state(3, Limiter), state(15, Heater),
    ])),
    row(26, U16, 0, Flags(AlarmState, &[
        alarm(0, PackHigh), alarm(1, CellHigh), alarm(2, PackLow), alarm(3, CellLow),
        alarm(4, ChargeOverCurrent), alarm(5, DischargeOverCurrent), alarm(6, AmbientTemperature), alarm(7, MosHot),
        alarm(8, ChargeHot), alarm(9, DischargeHot), alarm(10, ChargeCold), alarm(11, DischargeCold), alarm(12, LowCharge),
        state(13, FloatStopped),
    ])),
    row(27, U16, 0, Flags(ProtectionState, &[
        trip(0, PackHigh), trip(1, CellHigh), trip(2, PackLow), trip(3, CellLow),
        trip(4, ChargeOverCurrent), trip(5, DischargeOverCurrent), trip(6, AmbientTemperature), trip(7, MosHot),
        trip(8, ChargeHot), trip(9, DischargeHot), trip(10, ChargeCold), trip(11, DischargeCold), trip(12, LowCharge),
        trip(13, ShortCircuit),
    ])),
    row(28, U16, 0, Flags(FaultState, &[
        fault(0, VoltageSensor), fault(1, TemperatureSensor), fault(2, CurrentSensor), fault(4, CellSpread),
    ])),
    row(29, U32, 0, Is(Cycles)),
    row(31, U32, 3, Is(Full)).over(3600),
    row(36, U16, 0, CountOfCells),
    row(37, U16, 1, Is(Design)),
    row(38, U16, 0, Each(Cell, Balancing)),
    row(105, Ascii(24), 0, Is(DeviceName)),
    row(117, Ascii(6), 0, Is(Version)),
    // It may be a date, the same in every pack, so it is no serial number to know a pack by.
    row(120, Ascii(16), 0, Is(PackProduct)),
];
