//! A baseline taken from a site that has been judged.

use super::Baseline;
use crate::{Assessment, Cause, Finding, Subject};

impl Baseline {
    /// As [`Baseline::new`], with what only the judging knows: the cells that were behind, and the current on float.
    pub fn of(name: &str, assessment: &Assessment) -> Self {
        let is_behind = |found: &Finding| matches!(found.cause, Some(Cause::Behind | Cause::SelfDischarge));
        let behind = assessment.findings().into_iter().filter(is_behind).filter_map(|found| match found.subject {
            Subject::Device(id) => Some((id, usize::from(found.cell?.checked_sub(1)?))),
            Subject::Former(..) | Subject::Line(_) => None,
        });
        let lines = (0..).zip(&assessment.memory.lines);
        let float_ma = lines.filter_map(|(line, memory)| Some((line, memory.string.least_float_ma?))).collect();
        Self { behind: behind.collect(), float_ma, ..Self::new(name, assessment.site()) }
    }
}
