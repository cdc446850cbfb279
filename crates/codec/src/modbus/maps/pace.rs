//! PACE Modbus V1.3, also offered as SRNE or WOW.

use super::prelude::*;

pub(super) const PACE: Table = Table {
    id: "pace-modbus",
    name: "PACE (Modbus)",
    pause_ms: 110,
    silence_ms: 100,
    poll: &[(HOLDING, 0, 37)],
    details: &[(HOLDING, 150, 30)],
    rows: &[(HOLDING, SUMMARY), (HOLDING, ROWS)],
    ..Table::USUAL
};

#[rustfmt::skip]
pub(super) const SUMMARY: &[Row] = &[
    row(0, I16, 2, Is(Current)),
    row(1, U16, 2, Is(PackVoltage)),
    row(2, U16, 0, Is(Soc)),
    row(3, U16, 0, Is(Soh)),
    row(4, U16, 2, Is(Remaining)),
    row(5, U16, 2, Is(Full)),
    row(6, U16, 2, Is(Design)),
    row(7, U16, 0, Is(Cycles)),
    row(9, U16, 0, Flags(AlarmState, &[
        alarm(0, CellHigh), alarm(1, CellLow), alarm(2, PackHigh), alarm(3, PackLow),
        alarm(4, ChargeOverCurrent), alarm(5, DischargeOverCurrent),
        alarm(8, ChargeHot), alarm(9, DischargeHot), alarm(10, ChargeCold), alarm(11, DischargeCold),
        alarm(12, AmbientHot), alarm(13, AmbientCold), alarm(14, MosHot), alarm(15, LowCharge),
    ])),
    row(10, U16, 0, Flags(ProtectionState, &[
        trip(0, CellHigh), trip(1, CellLow), trip(2, PackHigh), trip(3, PackLow),
        trip(4, ChargeOverCurrent), trip(5, DischargeOverCurrent), trip(6, ShortCircuit), trip(7, ChargerHigh),
        trip(8, ChargeHot), trip(9, DischargeHot), trip(10, ChargeCold), trip(11, DischargeCold),
        trip(12, MosHot), trip(13, AmbientHot), trip(14, AmbientCold),
    ])),
    row(11, U16, 0, Flags(Status, &[
        fault(0, ChargeMosfet), fault(1, DischargeMosfet), fault(2, TemperatureSensor), fault(4, Cell), fault(5, FrontEnd),
        state(8, Charging), state(9, Discharging), state(10, ChargeMosfet), state(11, DischargeMosfet),
        state(12, Limiter), fault(14, Reversed), state(15, Heater),
    ])),
    row(12, U16, 0, Each(Cell, Balancing)),
];

const ROWS: &[Row] = &[
    row(15, U16, 3, Cells).times(16),
    // Another PACE map has a count here, which is too small to upset the sum.
    row(15, U16, 0, Needs(Cell, 0xFFFF, 100)),
    row(31, I16, 1, Probe(CellTemperature)).times(4),
    row(35, I16, 1, Probe(MosTemperature)).unused_at(-1),
    row(36, I16, 1, Probe(AmbientTemperature)).unused_at(-1),
    row(150, Ascii(20), 0, Is(Version)),
    row(160, Ascii(20), 0, Is(SerialNumber)),
    row(170, Ascii(20), 0, Is(PackProduct)),
];
