//! JK PB. Its registers count bytes.

use super::prelude::*;

pub(super) const JK: Table = Table {
    id: "jk-modbus",
    name: "JK PB (Modbus)",
    speeds: &[115_200],
    pause_ms: 120,
    poll: &[(HOLDING, 0x1200, 16), (HOLDING, 0x1240, 2), (HOLDING, 0x128A, 40)],
    details: &[(HOLDING, 0x1400, 16)],
    rows: &[(HOLDING, ROWS)],
    register_len: 1,
    signature: Some("JK"),
    ..Table::USUAL
};

#[rustfmt::skip]
const ROWS: &[Row] = &[
    row(0x107C, U32, 3, Is(Design)),
    row(0x1200, U16, 3, Cells).times(32),
    row(0x1240, U32, 0, MaskOfCells),
    row(0x1290, U32, 3, Is(PackVoltage)),
    row(0x1298, I32, 3, Is(Current)),
    row(0x129C, I16, 1, Probe(CellTemperature)).times(2),
    row(0x128A, I16, 1, Probe(MosTemperature)),
    row(0x12A0, U32, 0, Flags(AlarmState, &[
        alarm(0, WireResistance), trip(1, MosHot), fault(2, CellCount), fault(3, CurrentSensor),
        state(4, CellHighOrFull), trip(5, PackHigh),
        trip(6, ChargeOverCurrent), trip(7, ShortCircuit), trip(8, ChargeHot), trip(9, ChargeCold),
        fault(10, InternalLink), trip(11, CellLow), trip(12, PackLow), trip(13, DischargeOverCurrent),
        trip(14, ShortCircuit), trip(15, DischargeHot), fault(16, ChargeMosfet), fault(17, DischargeMosfet),
        state(18, GpsAbsent), state(19, PasswordReminder), fault(20, Output), alarm(21, CellHot),
        fault(22, TemperatureSensor), fault(23, ParallelModule), trip(24, ShortCircuitLock),
        trip(25, FastOverCurrent), trip(26, TransientOverCurrent), alarm(27, DischargeCold), trip(28, Locked),
    ])),
    row(0x12A7, U8, 0, Is(Soc)),
    row(0x12A8, I32, 3, Is(Remaining)),
    row(0x12AC, U32, 3, Is(Full)),
    row(0x12B0, U32, 0, Is(Cycles)),
    row(0x12B8, U8, 0, Is(Soh)),
    row(0x12C0, U8, 0, Flags(Switches, &[state(0, ChargeMosfet), state(8, DischargeMosfet)])).times(2),
    row(0x12FA, I16, 1, SpareProbe(3)).unused_at(0),
    row(0x12FC, I16, 1, SpareProbe(4)).unused_at(0),
    row(0x1400, Ascii(16), 0, Is(DeviceName)),
    row(0x1410, Ascii(8), 0, Is(HardwareVersion)),
    row(0x1418, Ascii(8), 0, Is(Version)),
];
