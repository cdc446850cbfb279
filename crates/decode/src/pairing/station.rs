//! Tells one Modbus device's map from what its registers hold. Any device may have any address, so that proves nothing.

use cellwire_codec::modbus::{Block, Map, Read, Registers};
use cellwire_model::Millis;

use crate::Fit;

/// Another device's registers fit a map now and then by chance, but not so many times in a row.
const MOST_DOUBTS: u8 = 3;
/// Fewer plausible cells come about by chance too often.
const FEWEST_CELLS: usize = 4;

#[derive(Clone, Debug, Default)]
pub(super) struct Station {
    pub registers: Registers,
    /// The map that its registers last bore out, and whether values have been among those.
    pub proved: Option<Map>,
    pub is_measured: bool,
    /// Whether a request for it has been heard.
    pub is_asked: bool,
    /// Replies that no pack could have sent. Before a map is proved, each must be made up for by one that fits.
    doubts: u8,
}

impl Station {
    /// Takes the reply to `read`. Tells whether it may be believed, and in which map.
    pub fn take(&mut self, read: Read, data: Vec<u8>, time: Option<Millis>) -> (Fit, Option<Map>) {
        let is_blank = data.iter().all(|byte| *byte == 0);
        let block = [Block::new(read.function, read.start, data)];
        if let Some(map) = self.proved.filter(|map| Map::at(read.address, read.function) == Some(*map)) {
            // A fault in one reply does not hide the alarms in the next.
            return (Fit::of(map.read(&block).map_or(Ok(true), |own| own.check().map(|_| true))), Some(map));
        }
        // The pack has been set to another map, or swapped: what its registers held says nothing now.
        if self.proved.is_some_and(|proved| proved.is_outdated_by(&block[0])) {
            *self = Self { is_asked: self.is_asked, ..Self::default() };
        }
        self.registers.put(block[0].clone(), time);
        let Some((fit, map)) = self.best_fit(read, &block) else { return (Fit::UnknownMap, None) };
        let has_values = map.read(&block).is_some_and(|own| own.has_values());
        let lacks_values = !has_values && fit != Fit::Verified && maps_of(read).any(|map| map.is_voltage_in(read));
        if (fit == Fit::OutOfRange || lacks_values) && !is_blank && self.proved.is_none() {
            self.doubts = MOST_DOUBTS.min(self.doubts + 1);
        }
        match fit {
            Fit::OutOfRange if is_blank => (Fit::Blank, self.proved.filter(|proved| *proved == map)),
            Fit::OutOfRange if self.proved == Some(map) => (fit, Some(map)),
            // Registers that no map makes sense of are nobody's, and not the first map's that failed.
            Fit::OutOfRange => (Fit::UnknownMap, None),
            _ if !self.is_proof(fit, map) => (if map.is_certain() { Fit::Awaiting } else { fit }, Some(map)),
            _ if self.doubts > 0 => {
                self.doubts -= u8::from(has_values);
                (Fit::Awaiting, Some(map))
            }
            _ => {
                (self.proved, self.is_measured) = (Some(map), self.is_measured || has_values);
                (fit, Some(map))
            }
        }
    }

    /// Where the address leaves only one map, plausible cells prove it even if a broken sense wire upsets their sum.
    fn is_proof(&self, fit: Fit, map: Map) -> bool {
        let has_cells = || map.read(self.registers.blocks()).is_some_and(|all| all.cells_mv.len() >= FEWEST_CELLS);
        fit == Fit::Verified || matches!(fit, Fit::CellSum { .. }) && map.is_certain() && has_cells()
    }

    /// Of the maps that have any of the registers of `block`, the one that makes most sense of all registers.
    fn best_fit(&self, read: Read, block: &[Block]) -> Option<(Fit, Map)> {
        let with_proof = |is_proved: bool| maps_of(read).filter(move |map| (Some(*map) == self.proved) == is_proved);
        let mut best = None;
        for map in with_proof(true).chain(with_proof(false)) {
            let Some((own, all)) = map.read(block).and_then(|own| Some((own, map.read(self.registers.blocks())?)))
            else {
                continue;
            };
            let is_apart = || !map.is_voltage_in(read) && !map.is_a_cell_in(read) && own.check().is_ok();
            let fit = match Fit::of(map.verify(&all)) {
                // A pack that is known keeps its alarms and its names, even while its cells do not add up.
                _ if self.proved == Some(map) && is_apart() => Fit::Verified,
                fit => fit,
            };
            // Totals pass with no cells, so a map whose cells add up goes before them.
            if fit == Fit::Verified && (all.check() == Ok(true) || !map.may_be_totals()) {
                return Some((fit, map));
            }
            best = best.filter(|(other, _)| rank(*other) >= rank(fit)).or(Some((fit, map)));
        }
        best
    }
}

/// Those that a device at its address may have.
fn maps_of(read: Read) -> impl Iterator<Item = Map> {
    let only = Map::at(read.address, read.function);
    Map::all().filter(move |map| only.map_or(!map.is_certain(), |only| only == *map))
}

/// A sum that fails says more of which map it is than figures that have not been tried.
fn rank(fit: Fit) -> u8 {
    match fit {
        Fit::Verified => 3,
        Fit::CellSum { .. } => 2,
        Fit::Awaiting => 1,
        _ => 0,
    }
}
