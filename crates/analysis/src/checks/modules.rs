//! The modules of a high-voltage stack. One that is ahead as a whole has more charge, and no fault in its cells.

use cellwire_model::{DeviceId, clamped, median};
use cellwire_terms::Term;

use super::judge::Judge;
use crate::condition::knees_mv;
use crate::findings::Observation;
use crate::memory::Poll;
use crate::{Charge, Kind, Limit};

/// Which modules of a stack stand over its median.
pub(super) struct Leads {
    cells_a_module: usize,
    /// Each module's median less the stack's; 0 for one that is level or behind. None where the pack is no stack.
    mv: Vec<i32>,
}

impl Leads {
    /// How much of a cell's distance from the median is that of its module.
    pub fn of_cell(&self, cell: usize) -> i32 {
        self.mv.get(cell / self.cells_a_module).copied().unwrap_or(0)
    }
}

impl Judge<'_> {
    /// `limit` is that of the cells' spread. A lead of up to half of it counts as level.
    pub(super) fn leads(&self, id: DeviceId, poll: &Poll, limit: Limit) -> Leads {
        let cells_a_module = self.state.site().packs.get(&id).map_or(0, |pack| pack.cells_a_module()).max(1);
        let modules = poll.off_mv.chunks(cells_a_module).filter(|_| cells_a_module < poll.off_mv.len());
        let lead = |module: &[i32]| median(&mut module.to_vec()).filter(|mv| 2 * mv > self.limit(limit));
        Leads { cells_a_module, mv: modules.map(|module| lead(module).unwrap_or(0)).collect() }
    }

    /// The module that is furthest ahead, if that is an imbalance.
    pub(super) fn module_ahead(&self, id: DeviceId, poll: &Poll, leads: &Leads, limit: Limit) -> Option<Observation> {
        if poll.state.charge == Charge::NearEmpty {
            return None;
        }
        let (module, &lead) = leads.mv.iter().enumerate().rev().max_by_key(|(_, mv)| **mv)?;
        // Where the curve is steep, a little more charge makes much more voltage.
        let is_steep = poll.median_mv + lead > knees_mv(self.state.chemistry(id))[1];
        let allowance = if is_steep { self.limit(limit) } else { 0 };
        let found = self.grade(id, Kind::Imbalance, lead - allowance, &[limit])?;
        let [first, last] = [module * leads.cells_a_module + 1, (module + 1) * leads.cells_a_module];
        let found = found.of(clamped(first as u32), clamped(last as u32));
        Some(Observation { figure: lead, ..found.named(Term::Module.nth(module)) })
    }
}
