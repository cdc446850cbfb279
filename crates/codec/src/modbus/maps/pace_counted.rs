//! A PACE map that counts its cells and its probes, as on Gobel's 12 V packs. It rests on one capture.

use super::pace::SUMMARY;
use super::prelude::*;

pub(super) const PACE_COUNTED: Table = Table {
    id: "pace-modbus-counted",
    name: "PACE with a cell count (Modbus)",
    pause_ms: 110,
    silence_ms: 100,
    poll: &[(HOLDING, 0, 59)],
    rows: &[(HOLDING, SUMMARY), (HOLDING, ROWS)],
    // That its bits are those of the other PACE map is a guess.
    has_all_alarms: false,
    ..Table::USUAL
};

const ROWS: &[Row] = &[
    row(15, U16, 0, CountOfCells),
    row(16, U16, 3, Cells).times(30),
    row(47, I16, 1, Probe(CellTemperature)).times(10).unused_at(0),
    row(57, I16, 1, Probe(MosTemperature)).unused_at(-1),
];
