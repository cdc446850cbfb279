//! The `discharges` of Export findings.

use cellwire_words::Lang;
use serde_json::Value;

use super::json::object;
use super::{Discharge, Outcome, Stop, Test};

/// A figure that counts `steps` to its unit.
fn scaled(figure: Option<i32>, steps: f64) -> Option<Value> {
    figure.map(|figure| (f64::from(figure) / steps).into())
}

pub(super) fn to_json(tests: &[Test<'_>], lang: Lang) -> Value {
    tests.iter().flat_map(|test| test.discharges.iter().map(move |it| discharge(test, it, lang))).collect()
}

fn discharge(test: &Test<'_>, it: &Discharge<'_>, lang: Lang) -> Value {
    let (span, zone) = (&it.span, test.state.rules().zone);
    let stop = match it.stop {
        Stop::NotYet => "on-load",
        Stop::Empty => "empty",
        Stop::LoadOff => "load-off",
        Stop::ByHand => "marked",
        Stop::Unseen => "unseen",
    };
    object([
        ("line", Some((u16::from(test.line) + 1).into())),
        ("device", it.device.map(|device| device.to_string().into())),
        ("ah", scaled(it.mah, 1000.0)),
        ("wh", span.mwh().map(|mwh| ((mwh / 100.0).round() / 10.0).into())),
        ("start", Some(zone.date_time(test.clock.stamp(span.start)).into())),
        ("duration_s", Some(((span.end - span.start) / 1000).into())),
        ("current_a", scaled(it.mean_ma, 1000.0)),
        ("temperature_c", scaled(it.deci_c, 10.0)),
        ("rated_ah", scaled(it.rated_mah, 1000.0)),
        ("stated_ah", scaled(it.own_mah, 1000.0)),
        ("end_v_per_cell", scaled(Some(it.end_mv), 1000.0)),
        ("stop", Some(stop.into())),
        ("part_test", Some(it.is_part().into())),
        ("estimate", Some(it.outcomes.iter().any(|outcome| outcome.is_estimate).into())),
        ("doubts", Some(it.doubts.iter().map(|doubt| doubt.phrase().render(lang)).collect())),
        ("results", Some(it.outcomes.iter().map(|it| outcome(test, it)).collect())),
    ])
}

fn outcome(test: &Test<'_>, it: &Outcome) -> Value {
    object([
        ("device", it.subject.address().map(|id| id.device.to_string().into())),
        ("serial", test.state.serial(it.subject).map(Value::from)),
        ("replaced", it.subject.is_former().then(|| true.into())),
        ("capacity_pct", scaled(it.permille, 10.0)),
        ("at_least", Some(it.at_least.into())),
        ("estimate", Some(it.is_estimate.into())),
        ("ah", scaled(it.mah, 1000.0)),
        ("cell", it.cell.map(Value::from)),
        ("ended_after_s", it.ended_after.map(|ms| (ms / 1000).into())),
        ("lowest_mv", Some(it.lowest_mv.into())),
        ("under_median_mv", Some(it.lag_mv.into())),
        ("previous_pct", scaled(it.previous_permille, 10.0)),
    ])
}
