//! Seplos V3. Address 0 is a pack here, and no broadcast.

use super::prelude::*;

pub(super) const SEPLOS_V3: Table = Table {
    id: "seplos-v3",
    name: "Seplos V3 (Modbus)",
    speeds: &[19_200],
    addresses: 0..=15,
    pause_ms: 200,
    poll: &[(INPUT, 0x1000, 18), (INPUT, 0x1100, 26), (COILS, 0x1200, 144)],
    details: &[(INPUT, 0x1700, 51), (INPUT, 0x1358, 1)],
    rows: &[(INPUT, REGISTERS), (COILS, BITS)],
    signature: Some("XZH-ElecTech"),
    local_address: Some(0xE0),
    ..Table::USUAL
};

const REGISTERS: &[Row] = &[
    row(0x1000, U16, 2, Is(PackVoltage)),
    row(0x1001, I16, 2, Is(Current)),
    row(0x1002, U16, 2, Is(Remaining)),
    row(0x1003, U16, 2, Is(Full)),
    row(0x1005, U16, 1, Is(Soc)),
    row(0x1006, U16, 1, Is(Soh)),
    row(0x1007, U16, 0, Is(Cycles)),
    row(0x1100, U16, 3, Cells).times(16),
    row(0x1110, U16, 1, Probe(CellTemperature)).less(2731).times(4),
    row(0x1118, U16, 1, Probe(AmbientTemperature)).less(2731),
    row(0x1119, U16, 1, Probe(MosTemperature)).less(2731),
    row(0x1301, U16, 0, CountOfCells),
    row(0x1358, U16, 2, Is(Design)),
    row(0x1700, Ascii(20), 0, Is(Maker)),
    row(0x170A, Ascii(20), 0, Is(DeviceName)),
    row(0x1714, Ascii(2), 0, Is(Version)),
    row(0x1715, Ascii(30), 0, Is(SerialNumber)),
    row(0x1724, Ascii(30), 0, Is(PackProduct)),
];

#[rustfmt::skip]
const BITS: &[Row] = &[
    row(0x1200, U8, 0, Each(Cell, BelowLimit)).times(2),
    row(0x1210, U8, 0, Each(Cell, AboveLimit)).times(2),
    row(0x1220, U8, 0, Each(CellTemperature, BelowLimit)),
    row(0x1228, U8, 0, Each(CellTemperature, AboveLimit)),
    row(0x1230, U8, 0, Each(Cell, Balancing)).times(2),
    row(0x1240, U8, 0, Flags(SystemState, &[
        state(0, Discharging), state(1, Charging), state(2, Floating), state(3, FullyCharged), state(4, Standby),
        state(5, SwitchedOff),
    ])),
    row(0x1248, U8, 0, Flags(Event, &[
        alarm(0, CellHigh), trip(1, CellHigh), alarm(2, CellLow), trip(3, CellLow),
        alarm(4, PackHigh), trip(5, PackHigh), alarm(6, PackLow), trip(7, PackLow),
        alarm(8, ChargeHot), trip(9, ChargeHot), alarm(10, ChargeCold), trip(11, ChargeCold),
        alarm(12, DischargeHot), trip(13, DischargeHot), alarm(14, DischargeCold), trip(15, DischargeCold),
        alarm(16, AmbientHot), trip(17, AmbientHot), alarm(18, AmbientCold), trip(19, AmbientCold),
        alarm(20, MosHot), trip(21, MosHot),
        alarm(24, ChargeOverCurrent), trip(25, ChargeOverCurrent), trip(26, ChargeOverCurrent),
        alarm(27, DischargeOverCurrent), trip(28, DischargeOverCurrent), trip(29, FastOverCurrent), trip(30, ShortCircuit),
        trip(32, Latch), trip(33, Latch), trip(34, Latch), trip(35, Latch),
        trip(36, Latch), trip(37, Latch), trip(38, Latch), trip(39, Latch),
        alarm(42, LowCharge), trip(43, LowCharge), alarm(44, CellSpread),
    ])).times(6),
    row(0x1278, U8, 0, Flags(Switches, &[
        state(0, DischargeMosfet), state(1, ChargeMosfet), state(2, Limiter), state(3, Heater),
    ])),
    row(0x1288, U8, 0, Flags(FaultState, &[
        fault(0, TemperatureSensor), fault(1, FrontEnd), fault(2, ChargeMosfet), fault(3, DischargeMosfet),
        fault(4, Cell), fault(5, OpenWire), fault(6, Key), fault(7, Extinguisher),
    ])),
];
