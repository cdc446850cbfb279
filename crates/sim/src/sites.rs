//! Whole sites, with a line of each family.

use cellwire_codec::Family;
use cellwire_codec::ydt1363::Dialect;

use crate::cycle::{Cycle, Defect};
use crate::{Bank, Board, Millis, Pack, Reports, SensorString, Wire};

/// One line of a simulated site.
#[derive(Clone, Debug)]
pub struct SiteLine {
    pub family: Family,
    pub baud: u32,
    pub wire: Wire,
}

/// A site with nothing to find. `local` is what a wall clock there shows at `now`, counted from 1970.
pub fn healthy(now: Millis, local: Millis) -> [SiteLine; 3] {
    lines(healthy_devices(now, local))
}

/// A site with something to find on each line. [`Wire::power_new_sensor`] adds a sensor to the second.
pub fn demo(now: Millis, local: Millis) -> [SiteLine; 3] {
    let (mut bank, mut string, mut board) = healthy_devices(now, local);
    bank.packs[1].cell_limit_mv = 3_750;
    bank.packs[2].weak_cell = Some((11, 142));
    bank.packs[0].clock_offset_ms -= 47_000;
    string.sensors[6].mv = 12_910;
    string.sensors[14].uohm = Some(6_900);
    string.sensors[19].uohm = None;
    (board.full_mah, board.cycles) = (2_410, 612);
    lines((bank, string, board))
}

/// The sound site, but for a string that has aged as one: no block stands out from the others.
pub fn worn(now: Millis, local: Millis) -> [SiteLine; 3] {
    let (bank, mut string, board) = healthy_devices(now, local);
    string.sensors.iter_mut().for_each(|sensor| sensor.uohm = sensor.uohm.map(|uohm| uohm * 17 / 10));
    lines((bank, string, board))
}

/// A site whose bank has a fault of each cause. It runs to both ends of its curve, and after 90 s all have shown.
pub fn causes(now: Millis, local: Millis) -> [SiteLine; 3] {
    use Defect::*;
    let (mut bank, string, board) = healthy_devices(now, local);
    let defects = [SenseWire(6), Probe(2), Joint(9), LowCapacity(11), Behind(3), Ahead(14), SelfDischarge(7)];
    let pack = |(address, defect)| Pack {
        cycle: Some(Cycle { start: now, defect }),
        current_ma: 0,
        clock_offset_ms: local - now,
        ..Pack::new(address)
    };
    bank.packs = (1..).zip(defects.into_iter().map(Some).chain([None])).map(pack).collect();
    // The last pack is switched in too late to show why its cell is low.
    (bank.packs[7].weak_cell, bank.packs[7].joins_at) = (Some((12, 70)), now + Cycle::LENGTH_MS);
    lines((bank, string, board))
}

fn healthy_devices(now: Millis, local: Millis) -> (Bank, SensorString, Board) {
    // On RS485 every pack gives its own settings and takes its own writes.
    let mut bank = Bank::rs485(Dialect::Pace, 1..=4);
    bank.latency_ms = 5;
    // On a light charge, as a pack refuses to switch its charge MOSFET off while it discharges.
    bank.packs.iter_mut().for_each(|pack| (pack.clock_offset_ms, pack.current_ma) = (local - now, -pack.current_ma));
    let mut string = SensorString::new(1..=24);
    (string.latency_ms, string.test_ms) = (1, 250);
    let mut board = Board::new(Reports::Long);
    (board.debug_text, board.next_report) = (true, now + 200);
    (bank, string, board)
}

fn lines((bank, string, board): (Bank, SensorString, Board)) -> [SiteLine; 3] {
    [
        SiteLine { family: Family::Ydt1363, baud: bank.baud, wire: bank.into() },
        SiteLine { family: Family::Eb90, baud: string.baud, wire: string.into() },
        SiteLine { family: Family::Board, baud: Board::BAUD, wire: board.into() },
    ]
}
