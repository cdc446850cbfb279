//! Whole sites, with a line of each family.

use cellwire_codec::Family;
use cellwire_codec::ydt1363::Dialect;

use crate::{Bank, Board, Millis, Reports, SensorString, Wire};

/// One line of a simulated site.
#[derive(Clone, Debug)]
#[non_exhaustive]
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

fn healthy_devices(now: Millis, local: Millis) -> (Bank, SensorString, Board) {
    // On RS485 every pack gives its own settings and takes its own writes.
    let mut bank = Bank::rs485(Dialect::Pace, 1..=4);
    bank.latency_ms = 5;
    bank.packs.iter_mut().for_each(|pack| pack.clock_offset_ms = local - now);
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
