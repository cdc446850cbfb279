//! Settles a unit that a frame cannot prove: the charge that a pack counts must be its current over time.

use cellwire_terms::Term;

use crate::{Millis, PackValues};

const LONGEST_PAUSE_MS: Millis = 120_000;
/// A count moves in steps, so it is followed from one step to a later one.
const FEWEST_STEPS: u32 = 3;
/// How far from a power of ten the two may be, as its logarithm: about a factor of 1.4.
const TOLERANCE: f64 = 0.15;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct UnitProof {
    /// The last poll's time, current and remaining capacity.
    last: Option<(Millis, i32, u32)>,
    run: Option<Run>,
    proved: Option<Proved>,
}

/// Since the count first moved, with the current's sign unchanged.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Run {
    from_mah: u32,
    flowed_mah: f64,
    steps: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Proved {
    /// What was assumed then. A unit that is chosen or told later is another matter.
    is_current_assumed: bool,
    /// The power of ten by which the count moved more than the current explains.
    exponent: i32,
}

impl UnitProof {
    pub fn current_exponent(&self) -> i32 {
        self.proved.filter(|it| it.is_current_assumed).map_or(0, |it| it.exponent)
    }

    /// Corrects `values` and takes their assumptions away, once that can be done.
    pub fn settle(&mut self, values: &mut PackValues, at: Option<Millis>) {
        if values.assumptions.is_empty() || values.is_bank {
            self.last = None;
            return;
        }
        let is_current_assumed = values.assumption(Term::Current).is_some();
        let is_capacity_assumed = values.assumption(Term::Capacity).is_some();
        if self.proved.is_none() {
            self.proved = self.exponent(values, at).map(|exponent| Proved { is_current_assumed, exponent });
            // Where both are assumed, only their agreement says anything.
            self.proved.take_if(|it| is_current_assumed && is_capacity_assumed && it.exponent != 0);
        }
        let Some(Proved { exponent, .. }) = self.proved.filter(|it| it.is_current_assumed == is_current_assumed) else {
            return;
        };
        let factor = 10f64.powi(exponent);
        if is_current_assumed {
            values.current_ma = values.current_ma.map(|ma| (f64::from(ma) * factor).round() as i32);
        } else {
            for mah in [&mut values.remaining_mah, &mut values.full_mah, &mut values.design_mah].into_iter().flatten() {
                *mah = (f64::from(*mah) / factor).round() as u32;
            }
        }
        values.assumptions.clear();
    }

    fn exponent(&mut self, values: &PackValues, at: Option<Millis>) -> Option<i32> {
        let (at, ma, mah) = (at?, values.current_ma?, values.remaining_mah?);
        let (then, last_ma, last_mah) = self.last.replace((at, ma, mah))?;
        let ms = at.saturating_sub(then);
        if !(0..=LONGEST_PAUSE_MS).contains(&ms) || ma.signum() != last_ma.signum() {
            self.run = None;
            return None;
        }
        let Some(run) = &mut self.run else {
            self.run = (mah != last_mah).then_some(Run { from_mah: mah, flowed_mah: 0.0, steps: 0 });
            return None;
        };
        run.flowed_mah += f64::from(ma.midpoint(last_ma)) * ms as f64 / 3.6e6;
        run.steps = run.steps.saturating_add((mah != last_mah).into());
        let ratio = ((f64::from(mah) - f64::from(run.from_mah)) / run.flowed_mah).log10();
        let is_proof = mah != last_mah && run.steps >= FEWEST_STEPS && (ratio - ratio.round()).abs() < TOLERANCE;
        Some(ratio.round() as i32).filter(|exponent| is_proof && exponent.abs() <= 2)
    }
}
