//! Heat and cold, and the probes that only seem to show them.

use cellwire_model::{DeviceId, Probe, median};
use cellwire_words::findings::NOT_SENT;

use super::judge::Judge;
use crate::findings::{Diagnosis, Observation, Outcome};
use crate::{Kind, Level, Limit};

pub(super) const HOT: &[Limit] = &[Limit::CellHotWatch, Limit::CellHotAct];
pub(super) const COLD: &[Limit] = &[Limit::CellColdWatch];

/// An open probe reads -30 to -50 °C, and a shorted one over 100.
fn is_believable(deci_c: i32) -> bool {
    (-250..=1000).contains(&deci_c)
}

/// A probe whose figure no battery has, while its siblings are far from it.
pub(super) fn probe_fault(deci_c: i32, siblings_deci_c: Option<i32>) -> Option<Observation> {
    let siblings = siblings_deci_c.filter(|siblings| !is_believable(deci_c) && siblings.abs_diff(deci_c) >= 200)?;
    let fault = Observation::plain(Kind::ProbeFault, Level::Watch).of(deci_c, siblings);
    Some(Observation { diagnosis: Some(Diagnosis::Probe), ..fault })
}

impl Judge<'_> {
    /// The MOSFETs and the board run hotter than the cells, and the pack has alarms of its own for them.
    pub(super) fn probes(&self, id: DeviceId, probes: &[Probe]) -> Outcome {
        let believable = || probes.iter().map(|probe| probe.deci_c).filter(|deci_c| is_believable(*deci_c));
        let siblings = (believable().count() < probes.len()).then(|| median(&mut believable().collect::<Vec<_>>()));
        let fault = |probe: &Probe| Some(probe_fault(probe.deci_c, siblings.flatten())?.named(probe.name));
        let mut all: Vec<Observation> = probes.iter().filter_map(fault).collect();
        let on_cells = || probes.iter().filter(|probe| probe.is_on_a_cell() && fault(probe).is_none());
        let extremes =
            on_cells().min_by_key(|probe| probe.deci_c).zip(on_cells().rev().max_by_key(|probe| probe.deci_c));
        match extremes {
            Some((low, high)) => {
                all.extend(self.grade(id, Kind::Hot, high.deci_c, HOT).map(|found| found.named(high.name)));
                all.extend(self.grade(id, Kind::Cold, low.deci_c, COLD).map(|found| found.named(low.name)));
            }
            None if all.is_empty() => return Err(NOT_SENT),
            None => {}
        }
        Ok(all)
    }
}
