//! A bank taken from rest to both ends of its curve in about a minute, so that each kind of defect shows.

use cellwire_codec::ydt1363::Analog;

use crate::Millis;

const CELL_UOHM: i32 = 600;
const OPEN_PROBE_DECI_C: i32 = -400;
/// When each stage ends, in seconds, with its current in A and its median cell at rest in mV.
const STAGES: [(Millis, i32, i32); 4] = [(30, 0, 3296), (48, -40, 3296), (60, -20, 3170), (72, 10, 3470)];
const AFTERWARDS: (i32, i32) = (0, 3330);

/// With the number, from 1, of its cell or probe.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Defect {
    SenseWire(usize),
    Probe(usize),
    Joint(usize),
    LowCapacity(usize),
    Behind(usize),
    Ahead(usize),
    SelfDischarge(usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Cycle {
    pub start: Millis,
    pub defect: Option<Defect>,
}

impl Cycle {
    pub const LENGTH_MS: Millis = STAGES[3].0 * 1000;

    fn stage(self, now: Millis) -> usize {
        STAGES.iter().take_while(|(end, ..)| now - self.start >= end * 1000).count()
    }

    /// The current in mA, and a sound cell's voltage.
    pub fn at(self, now: Millis) -> (i32, i32) {
        let (amps, mv) = STAGES.get(self.stage(now)).map_or(AFTERWARDS, |(_, amps, mv)| (*amps, *mv));
        (amps * 1000, mv + amps * CELL_UOHM / 1000)
    }

    pub fn spoil(self, now: Millis, analog: &mut Analog) {
        let by_stage = |mv: [i32; 5]| mv[self.stage(now)];
        let mut shift = |number: usize, mv: i32| {
            analog
                .cells_mv
                .iter_mut()
                .skip(number - 1)
                .take(1)
                .for_each(|cell| *cell = cell.saturating_add_signed(mv as i16));
        };
        match self.defect {
            Some(Defect::SenseWire(cell)) => {
                [(cell, 90), (cell + 1, -90)].into_iter().for_each(|(cell, mv)| shift(cell, mv))
            }
            Some(Defect::Joint(cell)) => shift(cell, self.at(now).0 * 2 * CELL_UOHM / 1_000_000),
            Some(Defect::LowCapacity(cell)) => shift(cell, by_stage([0, -4, -290, 90, 0])),
            Some(Defect::Behind(cell)) => shift(cell, by_stage([-5, -8, -260, -110, -10])),
            Some(Defect::Ahead(cell)) => shift(cell, by_stage([4, 4, 70, 130, 6])),
            Some(Defect::SelfDischarge(cell)) => shift(cell, -((now - self.start) / 400).clamp(0, 75) as i32),
            Some(Defect::Probe(probe)) => {
                analog.temps_deci_c.iter_mut().skip(probe - 1).take(1).for_each(|it| *it = OPEN_PROBE_DECI_C)
            }
            None => {}
        }
    }
}
