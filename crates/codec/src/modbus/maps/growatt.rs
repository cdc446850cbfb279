//! The Growatt map, on a pack's socket for the inverter.

use super::prelude::*;

pub(super) const GROWATT: Table = Table {
    id: "growatt",
    name: "Growatt (Modbus)",
    // PACE's packs have it too.
    silence_ms: 100,
    // Seplos refuses register 32, and only some boards give the cells.
    poll: &[(HOLDING, 16, 15), (HOLDING, 113, 16)],
    details: &[(HOLDING, 32, 1)],
    rows: &[(HOLDING, TOTALS), (HOLDING, &[row(113, U16, 3, Cells).times(16)])],
    may_be_totals: true,
    ..Table::USUAL
};

/// JK's cells start a register early.
pub(super) const GROWATT_BY_JK: Table = Table {
    id: "growatt-jk",
    name: "Growatt as JK has it (Modbus)",
    poll: &[(HOLDING, 16, 27), (HOLDING, 112, 17)],
    rows: &[(HOLDING, TOTALS), (HOLDING, &[row(112, U16, 3, Cells).times(16)])],
    may_be_totals: true,
    ..Table::USUAL
};

#[rustfmt::skip]
const TOTALS: &[Row] = &[
    row(19, U16, 0, Needs(SystemState, 0b11, 1)),
    row(19, U16, 0, Flags(Switches, &[
        state(3, BalancingSettings), state(4, Sleep), state(5, DischargeMosfet), state(6, ChargeMosfet),
        alarm(7, TerminalOpen), state(12, ChargeNow),
    ])).known(0x0F07),
    row(20, U16, 0, Flags(ProtectionState, &[
        trip(0, DischargeOverCurrent), trip(1, ShortCircuit), trip(2, PackHigh), trip(3, PackLow),
        trip(4, DischargeHot), trip(5, ChargeHot), trip(6, DischargeCold), trip(7, ChargeCold),
        fault(8, SoftStart), fault(9, Permanent), fault(10, CellSpread), trip(11, ChargeOverCurrent),
        trip(12, MosHot), trip(13, AmbientHot), trip(14, AmbientCold),
    ])),
    row(21, U16, 0, Is(Soc)),
    row(22, U16, 2, Is(PackVoltage)),
    row(23, I16, 2, Is(Current)),
    row(24, I16, 0, Probe(Temperature)),
    row(26, U16, 2, Is(Remaining)),
    row(27, U16, 2, Is(Full)),
    row(30, U16, 0, Is(Cycles)),
    row(32, U16, 0, Is(Soh)),
    // These only warn, and Seplos refuses to give them. The top two bits are the chemistry.
    row(34, U16, 0, Flags(AlarmState, &[
        alarm(0, CellHigh), alarm(1, CellLow), alarm(2, PackHigh), alarm(3, PackLow),
        alarm(4, DischargeOverCurrent), alarm(5, ChargeOverCurrent), alarm(6, DischargeHot), alarm(7, DischargeCold),
        alarm(8, ChargeHot), alarm(9, ChargeCold), alarm(10, MosHot), alarm(11, AmbientHot), alarm(12, AmbientCold),
        alarm(13, AboutToShutDown),
    ])).known(0xC000).optional(),
];
