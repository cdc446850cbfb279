//! A test's results as findings.

use cellwire_model::{Device, DeviceId, Measure, Millis, Moment, permille};
use cellwire_terms::Term;
use cellwire_words::discharge::*;
use cellwire_words::figure::{fixed, span};
use cellwire_words::findings::SENTENCES;
use cellwire_words::wear::ENDED_EARLY;
use cellwire_words::{Phrase, say};

use super::lead::LAG_MV;
use super::test::{record, supersedes};
use super::wording::amp_hours;
use super::{Discharge, Doubt, Outcome, Test};
use crate::findings::Tested;
use crate::{Cause, Finding, Level, Limit, Subject};

pub(super) fn tested(tests: &[Test<'_>]) -> Tested {
    let (mut results, mut emptied, mut unclamped) = (Vec::new(), Vec::new(), Vec::new());
    for of_line in tests.chunk_by(|one, next| one.line == next.line) {
        let Some(last @ &Test { line, state, .. }) = of_line.last() else { continue };
        for record in record(of_line).iter() {
            let present =
                |id: &DeviceId| record.of(state, Subject::Device(*id)).map(|it| (*id, it.result(record.time)));
            let units =
                state.site().packs_on(line).map(|(id, _)| id).chain(state.site().sensors_on(line).map(|(id, _)| id));
            results.extend(units.filter_map(|id| present(&id)));
        }
        let is_from_full =
            |it: &&Discharge<'_>| last.is_bank() && it.has_reached_its_end() && !it.doubts.contains(&Doubt::NotFull);
        emptied.extend(last.discharges.iter().filter(is_from_full).flat_map(|it| &it.outcomes).map(|it| it.subject));
        let waits = |it: &Discharge<'_>| it.doubts.contains(&Doubt::SharedCurrent(false)) && it.has_reached_its_end();
        unclamped.extend(of_line.iter().flat_map(|test| &test.discharges).any(waits).then_some(line));
    }
    Tested::new(of(tests), results, emptied, unclamped)
}

/// One for each block or pack at most. It is past once a later discharge has done better.
fn of(tests: &[Test<'_>]) -> Vec<Finding> {
    let mut found: Vec<(Outcome, Finding)> = Vec::new();
    for test in tests {
        for (discharge, outcome) in test.outcomes() {
            let earlier = found.iter().position(|(earlier, _)| earlier.subject == outcome.subject);
            if earlier.is_some_and(|index| found[index].1.is_active && !supersedes(outcome, &found[index].0)) {
                continue;
            }
            match (outcome.level.map(|level| (*outcome, finding(test, discharge, outcome, level))), earlier) {
                (Some(new), Some(index)) => found[index] = new,
                (Some(new), None) => found.push(new),
                (None, Some(index)) => found[index].1.is_active = false,
                (None, None) => {}
            }
        }
    }
    found.into_iter().map(|(_, it)| Finding { is_active: it.is_active && !it.subject.is_former(), ..it }).collect()
}

fn finding(test: &Test<'_>, discharge: &Discharge<'_>, it: &Outcome, level: Level) -> Finding {
    let (its, limit) = (&discharge.span, |limit| test.state.rules().limits.get(limit));
    let (result, [watch, act]) = (it.result().unwrap_or_default(), Limit::of_capacity(it.device.device).map(limit));
    let (headline, advice, past) = match (it.capacity(), it.loss()) {
        (Some(capacity), _) if level == Level::Act => {
            (say!(TESTED_AT, result), DO_REPLACE, permille(1000 - capacity, 1000 - act))
        }
        _ if it.ended_early && it.permille.is_none() => (EMPTY_TOO_SOON.into(), DO_REPLACE, None),
        _ if it.ended_early => (say!(TESTED_AT, result), DO_REPLACE, None),
        (Some(capacity), _) if capacity < watch => {
            let advice = if it.is_estimate { DO_REPEAT } else { DO_PLAN };
            (say!(TESTED_AT, result), advice, permille(1000 - capacity, 1000 - watch))
        }
        (_, Some(loss)) => {
            (say!(TESTED_LOWER, fixed(loss, 1, 1, "")), DO_PLAN, permille(loss, limit(Limit::CapacityLossWatch)))
        }
        _ => {
            let lag = Measure::Millivolts.show(it.lag_mv);
            (say!(LAGGED, lag), DO_FULL_TEST, permille(it.lag_mv, LAG_MV * its.meter.cells))
        }
    };
    let drawn = it.mah.map(amp_hours).unwrap_or_else(|| "–".into());
    let end_mv = Measure::Volts.show(discharge.end_mv * its.meter.cells);
    let evidence = [
        it.ended_after.map(|ms| say!(ENDED_FIGURES, end_mv, span(ms), drawn)),
        it.ended_early.then(|| ENDED_EARLY.into()),
        it.is_laggard.then(|| say!(LAG_FIGURES, Measure::Millivolts.show(LAG_MV * its.meter.cells))),
        it.cell.map(|cell| say!(ENDED_BY_CELL, cell)),
        discharge.rated_mah.filter(|_| !it.is_laggard).map(|mah| say!(RATED_FIGURES, amp_hours(mah))),
        discharge.own_mah.map(|mah| say!(OWN_FIGURES, amp_hours(mah))),
        it.previous().map(|previous| say!(PREVIOUS_FIGURES, previous)),
    ];
    let evidence = evidence.into_iter().flatten().chain(discharge.doubts.iter().map(|doubt| doubt.phrase()));
    let evidence = evidence.reduce(|all, next| say!(SENTENCES, all, next)).unwrap_or_default();
    // A pack whose cell ran out far ahead of the others may only be out of balance.
    let is_one_cell = test.is_bank() && it.lag_mv > 300;
    let advice = if is_one_cell { say!(SENTENCES, DO_BALANCE_FIRST, advice) } else { Phrase::from(advice) };
    let number = if let Device::Sensor(address) = it.device.device { address.into() } else { it.cell.unwrap_or(0) };
    let part = its.meter.parts.iter().find(|part| u16::from(part.number) == number);
    let proof = part.and_then(|part| part.lowest).map(|(_, moment)| moment).unwrap_or_default();
    let moment = |time: Millis| Moment { frame: proof.frame, time: Some(test.clock.stamp(time)) };
    let moments = [it.ended_after.map_or(its.end, |ms| its.start + ms), its.end].map(moment);
    let words = [headline, evidence, advice];
    let mut finding = Finding::of_test(it.subject, level, past.unwrap_or(1000), words, moments);
    (finding.cell, finding.proof) = (it.cell, proof);
    finding.field = it.cell.is_none().then(|| Term::Voltage.name());
    finding.cause = (!test.is_bank() && !it.is_laggard).then_some(Cause::LowCapacity);
    finding
}
