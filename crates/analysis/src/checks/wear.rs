//! Each block's resistance, and each string's wear as a whole.

use cellwire_model::{Sensor, YEAR, clamped, median, permille};
use cellwire_words::findings::{DOUBTFUL_VALUE, NOT_TESTED, TEST_UNANSWERED, TOO_FEW_BLOCKS};

use super::judge::{Judge, found};
use crate::findings::{Basis, Check, Observation, Outcome};
use crate::summary::FEWEST_FOR_A_MEDIAN;
use crate::{BlockWear, Comparison, Kind, Level, Limit, Matched, Origin, Reference, Subject, Wear};

const STEPS: &[Limit] = &[Limit::ResistanceWatch, Limit::ResistanceAct];
/// A resistance under this share of the median is a bad reading, in thousandths.
const LEAST_SHARE: i32 = 400;

/// What a sound block of the string reads, going by the others.
fn usual_uohm(wear: &Wear) -> Option<i32> {
    let mut all: Vec<i32> = wear.blocks.iter().filter_map(|block| block.uohm).collect();
    match all.len() {
        FEWEST_FOR_A_MEDIAN.. => median(&mut all),
        // Once both blocks of a pair are tested, the better one stands for a sound block.
        2 if wear.blocks.len() == 2 => all.into_iter().min(),
        _ => None,
    }
}

impl Judge<'_> {
    pub(super) fn wear(&mut self, line: u8, string: u8, comparison: &[Comparison]) {
        let (state, wear) = (self.state, self.state.wear(line, string));
        let (subject, usual) = (state.string_subject(line, string), usual_uohm(&wear));
        let worn = self.worn(subject, &wear);
        let source_of = |block: &BlockWear| Some(state.memory.sensors.get(&block.id)?.resistance);
        for block in &wear.blocks {
            let Some((sensor, source)) = state.site().sensors.get(&block.id).zip(source_of(block)) else { continue };
            let row = comparison.iter().find(|row| row.device == block.id && row.matched != Matched::Gone);
            let baseline = row.and_then(|row| row.before).map(|uohm| Reference { uohm, origin: Origin::Baseline });
            let outcome = self.resistance(block, sensor, [block.reference, baseline], usual, worn.map(|it| it.level));
            // A test is a measurement made once: it does not go stale, and only another figure is another reading.
            let reading = block.uohm.unwrap_or(0).into();
            self.rule_on(Subject::Device(block.id), Check::Resistance, source, reading, outcome);
        }
        let aged = wear.age.filter(|_| wear.is_past_its_life()).map(|age| {
            Observation::plain(Kind::Aged, Level::Watch).of(clamped(age / (YEAR / 10)), wear.life_years.into())
        });
        if let Some(source) = wear.blocks.iter().filter_map(source_of).max_by_key(|source| source.moment.frame) {
            self.rule_on(subject, Check::Wear, source, 0, found([worn, aged]));
        }
    }

    /// Where most blocks are over their references, that is one finding.
    fn worn(&self, subject: Subject, wear: &Wear) -> Option<Observation> {
        let rise = wear.usual(BlockWear::rise_permille).filter(|_| wear.blocks.len() >= FEWEST_FOR_A_MEDIAN)?;
        let origin = wear.blocks.iter().filter_map(|block| Some(block.reference?.origin)).max()?;
        let found = self.state.tracker.grade(self.state.limits(), subject, Kind::Worn, rise, STEPS)?;
        let found = found.of(wear.usual(|block| block.uohm)?, wear.usual(|block| Some(block.reference?.uohm))?);
        let earlier = wear.blocks.iter().map(|block| block.read_earlier).min().flatten();
        Some(Observation { basis: Basis::Reference(origin), ..found.carried_from(earlier) })
    }

    /// Against its references and against its string; the worst counts. A block that an earlier visit found bad stays
    /// so until it is tested again. `worn` is what the string's own finding says of all its blocks.
    fn resistance(
        &self,
        block: &BlockWear,
        sensor: &Sensor,
        references: [Option<Reference>; 2],
        usual: Option<i32>,
        worn: Option<Level>,
    ) -> Outcome {
        if block.is_over_range {
            return found([Some(
                Observation::plain(Kind::ResistanceOverRange, Level::Act).carried_from(block.read_earlier),
            )]);
        }
        let untested = match sensor.resistance {
            Some(_) => DOUBTFUL_VALUE,
            None if sensor.has_missed_test => TEST_UNANSWERED,
            None => NOT_TESTED,
        };
        let uohm = block.uohm.ok_or(untested)?;
        let is_too_low = |reference: i32| permille(uohm, reference).is_some_and(|share| share < LEAST_SHARE);
        let references = references.into_iter().flatten().map(|it| (it.uohm, Basis::Reference(it.origin)));
        if usual.is_some_and(is_too_low) && references.clone().all(|(reference, _)| is_too_low(reference)) {
            return Err(DOUBTFUL_VALUE);
        }
        let against: Vec<_> = usual.map(|usual| (usual, Basis::Usual)).into_iter().chain(references).collect();
        let high = against.iter().rev().filter_map(|&(reference, basis)| {
            let found = self.grade(block.id, Kind::Resistance, permille(uohm - reference, reference)?, STEPS)?;
            let found = Observation { basis, ..found.of(uohm, reference).carried_from(block.read_earlier) };
            Some(found).filter(|found| basis == Basis::Usual || Some(found.level) > worn)
        });
        match high.max_by_key(|found| (found.figure, found.basis != Basis::Usual)) {
            None if block.read_earlier.is_some() => Err(untested),
            None if against.is_empty() => Err(TOO_FEW_BLOCKS),
            high => found([high]),
        }
    }
}
