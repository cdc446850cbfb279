//! The Growatt map, on a pack's socket for the inverter. Its alarm bits are not known.

use super::prelude::*;

pub(super) const GROWATT: Table = Table {
    id: "growatt",
    name: "Growatt (Modbus)",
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

const TOTALS: &[Row] = &[
    row(19, U16, 0, Needs(SystemState, 0b11, 1)),
    row(21, U16, 0, Is(Soc)),
    row(22, U16, 2, Is(PackVoltage)),
    row(23, I16, 2, Is(Current)),
    row(24, I16, 0, Probe(Temperature)),
    row(26, U16, 2, Is(Remaining)),
    row(27, U16, 2, Is(Full)),
    row(30, U16, 0, Is(Cycles)),
    row(32, U16, 0, Is(Soh)),
];
