//! A test for each Modbus map: registers as its source lays them out, and the values that they stand for.

use cellwire_codec::modbus::{Block, Map};
use cellwire_codec::ydt1363::Severity::{Alarm, Fault, Protection};
use cellwire_codec::{Telemetry, Term};

use crate::other_packs::{reports, words};

const CELLS: [u16; 4] = [3301, 3302, 3303, 3304];

/// `len` registers from `start`, which are zero but for these runs.
fn block(function: u8, start: u16, len: usize, runs: &[(u16, &[u16])]) -> Block {
    let mut registers = vec![0; len];
    for (first, run) in runs {
        registers[usize::from(first - start)..][..run.len()].copy_from_slice(run);
    }
    Block::new(function, start, words(&registers))
}

/// What the map with this id reads, once it is shown that no other map's cells add up in these blocks.
fn read(id: &str, blocks: &[Block]) -> Telemetry {
    let fitting: Vec<_> = Map::all()
        .filter_map(|map| Some((map.id(), map.read(blocks)?)))
        .filter(|(_, pack)| pack.check() == Ok(true))
        .collect();
    assert_eq!(fitting.iter().map(|(id, _)| *id).collect::<Vec<_>>(), [id]);
    assert_eq!((&fitting[0].1.cells_mv[..], fitting[0].1.voltage_mv), (&CELLS[..], Some(13_210)));
    fitting[0].1.clone()
}

fn temperatures(pack: &Telemetry) -> Vec<i32> {
    pack.temperatures.iter().map(|(_, deci_c)| *deci_c).collect()
}

#[test]
fn pace() {
    let summary = [0xFF9C, 1321, 80, 99, 8000, 9900, 10_000, 7, 0, 1 << 15, 1 << 6, 0x0404, 0b101];
    let pack = read(
        "pace-modbus",
        &[block(3, 0, 37, &[(0, &summary), (15, &CELLS), (31, &[250, 251, 0xFFCE, 0, 0xFFFF, 300])])],
    );
    assert_eq!((pack.current_ma, pack.design_mah, pack.cycles), (Some(-1000), Some(100_000), Some(7)));
    assert_eq!(temperatures(&pack), [250, 251, -50, 0, 300]);
    assert_eq!(
        reports(&pack),
        [(Alarm, Term::LowCharge), (Protection, Term::ShortCircuit), (Fault, Term::TemperatureSensor)]
    );
    let status = pack.status.unwrap();
    assert_eq!(
        (status.charge_mosfet, status.discharge_mosfet, status.balancing),
        (Some(true), Some(false), Some(vec![1, 3]))
    );
}

#[test]
fn eg4_ll() {
    let rest = [99, 80, 4, 1 << 1, 1 << 13, 1 << 2, 0, 7, 0x1575, 0x2A00, 0x18FB, 0, 0, 4, 1000];
    let pack = read("eg4-ll", &[block(3, 0, 39, &[(0, &[1321, 0xFF9C]), (2, &CELLS), (18, &[30]), (23, &rest)])]);
    assert_eq!(
        (pack.current_ma, pack.full_mah, pack.cycles, pack.is_current_assumed),
        (Some(-1000), Some(100_000), Some(7), true)
    );
    assert_eq!(temperatures(&pack), [240, -50, 300]);
    assert_eq!(
        reports(&pack),
        [(Alarm, Term::CellHigh), (Protection, Term::ShortCircuit), (Fault, Term::CurrentSensor)]
    );
}

#[test]
fn seplos_v3() {
    let mut coils = vec![0; 18];
    (coils[1], coils[9], coils[14], coils[15], coils[17]) = (0x01, 0x08, 0x10, 0x02, 0x20);
    let cells = block(4, 0x1100, 26, &[(0x1100, &CELLS), (0x1110, &[2981, 2731, 2681, 2981]), (0x1118, &[2991, 3001])]);
    let pack =
        read("seplos-v3", &[block(4, 0x1000, 18, &[(0x1000, &[1321, 0xFF9C])]), cells, Block::new(1, 0x1200, coils)]);
    assert_eq!((pack.current_ma, temperatures(&pack)), (Some(-1000), vec![250, 0, -50, 250, 260, 270]));
    assert_eq!(
        reports(&pack),
        [(Alarm, Term::Cell), (Protection, Term::CellLow), (Alarm, Term::CellSpread), (Fault, Term::OpenWire)]
    );
    let status = pack.status.unwrap();
    assert_eq!(
        (status.conditions[0].name.number, status.discharge_mosfet, status.is_complete),
        (Some(9), Some(false), true)
    );
}

#[test]
fn jk_counts_its_registers_in_bytes() {
    let summary = [293, 0, 0, 0, 13_210, 0, 0, 0xFFFF, 0xFC18, 250, 0xF830, 0, 1 << 13, 0, 80];
    let pack =
        read("jk-modbus", &[block(3, 0x1200, 16, &[(0x1200, &CELLS)]), block(3, 0x128A, 40, &[(0x128A, &summary)])]);
    assert_eq!((pack.current_ma, pack.soc_centi_pct, temperatures(&pack)), (Some(-1000), Some(8000), vec![250, 293]));
    assert_eq!(reports(&pack), [(Protection, Term::DischargeOverCurrent)]);
}

#[test]
fn growatt_leaves_out_capacities_that_have_wrapped() {
    let totals = |remaining, full| block(3, 16, 15, &[(19, &[3, 0, 80, 1321, 0xFF9C, 25, 0, remaining, full])]);
    let pack = read("growatt", &[totals(8000, 10_000), block(3, 113, 16, &[(113, &CELLS)])]);
    assert_eq!((pack.current_ma, pack.full_mah, reports(&pack)), (Some(-1000), Some(100_000), vec![]));
    let wrapped = read("growatt-jk", &[totals(56_000, (70_000 - 65_536) as u16), block(3, 112, 17, &[(112, &CELLS)])]);
    assert_eq!((wrapped.remaining_mah, wrapped.full_mah, wrapped.soc_centi_pct), (None, None, Some(8000)));
}

#[test]
fn pace_with_a_cell_count() {
    let runs: [(u16, &[u16]); 5] =
        [(0, &[0xFF9C, 1321]), (15, &[4]), (16, &CELLS), (46, &[1, 209]), (57, &[211, 0xFFFF])];
    let pack = read("pace-modbus-counted", &[block(3, 0, 59, &runs)]);
    assert_eq!((pack.current_ma, temperatures(&pack)), (Some(-1000), vec![209, 211]));
    assert_eq!(pack.status.map(|status| status.is_complete), Some(false));
}
