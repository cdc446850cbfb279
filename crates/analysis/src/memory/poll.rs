//! One reading of a pack's cells.

use cellwire_model::Millis;

use crate::condition::Load;
use crate::{Flow, PackState};

/// A cell is alone when it is so many times further off than the third furthest: two cells may fail together.
const ALONE_TIMES: i32 = 3;

#[derive(Clone, Debug)]
pub(crate) struct Poll {
    pub at: Option<Millis>,
    pub median_mv: i32,
    /// Each cell less the median. Empty for a pack that gives only its lowest and highest.
    pub off_mv: Vec<i32>,
    /// The same without what each cell's own resistance adds, where that is known, and 0 for a miswired cell.
    pub charge_off_mv: Vec<i32>,
    pub load: Load,
    pub state: PackState,
    /// The cells, from 0, whose reading is a sense wire's doing.
    pub miswired: Vec<usize>,
}

impl Poll {
    pub fn at_rest_mv(&self) -> i32 {
        self.load.at_rest_mv(self.median_mv)
    }

    pub fn is(&self, flow: Flow) -> bool {
        self.state.flow == Some(flow)
    }

    pub fn true_off_mv(&self) -> impl Iterator<Item = i32> {
        self.charge_off_mv.iter().copied()
    }

    /// Of each cell's two readings the one nearer the median, so that one bad reading proves nothing.
    pub fn agreed_with(&self, other: &Self) -> Vec<i32> {
        let nearer = |(ours, theirs): (i32, i32)| ours.clamp(theirs.min(0), theirs.max(0));
        self.true_off_mv().zip(other.true_off_mv()).map(nearer).collect()
    }
}

/// Whether a cell is off by more than the pack's own scatter explains.
pub(crate) fn stands_out(off_mv: &[i32], cell: usize) -> bool {
    let own = off_mv.get(cell).map_or(0, |off| off.abs());
    let near = off_mv.iter().filter(|off| off.abs() * ALONE_TIMES > own).count();
    own > 0 && near <= (off_mv.len() / 4).clamp(1, 2)
}

/// A wire that has come off reads as nothing or as full scale. A loose one moves the tap between two cells, so
/// that one gains what its neighbour loses.
///
/// `on_the_plateau` are the cells that were miswired there, for a pack that has left it since.
pub(super) fn miswired(cells_mv: &[u16], off_mv: &[i32], on_the_plateau: Option<&[usize]>) -> Vec<usize> {
    // Of four cells, any two on either side of the median look like a pair.
    let least_mv = if off_mv.len() > 4 { 25 } else { 50 };
    let mut cells: Vec<usize> = (0..cells_mv.len()).filter(|cell| matches!(cells_mv[*cell], 0 | u16::MAX)).collect();
    for (cell, pair) in off_mv.windows(2).enumerate() {
        let (size, sum) = (pair[0].abs().min(pair[1].abs()), pair[0] + pair[1]);
        if size >= least_mv && sum.abs() <= 8 + size / 8 {
            let is_alone = off_mv.iter().filter(|off| off.abs() * ALONE_TIMES > size).count() <= 2;
            // At the ends of the curve two sound neighbours can mirror each other, but not by half a volt.
            cells.extend([cell, cell + 1].into_iter().filter(|_| is_alone && on_the_plateau.is_none() || size > 400));
        }
    }
    cells.extend(on_the_plateau.into_iter().flatten());
    cells
}
