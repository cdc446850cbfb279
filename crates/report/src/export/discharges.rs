//! The `discharges` of Export findings.

use cellwire_analysis::discharge::{Discharge, Outcome, Stop, Test};
use cellwire_analysis::{Analysis, Assessment};
use cellwire_model::{Device, Millis};
use cellwire_words::Lang;
use serde::Serialize;
use serde_with::skip_serializing_none;

#[skip_serializing_none]
#[derive(Serialize)]
pub(super) struct DischargeEntry {
    line: u16,
    device: Option<Device>,
    ah: Option<f64>,
    wh: Option<f64>,
    start: String,
    duration_s: Millis,
    current_a: Option<f64>,
    temperature_c: Option<f64>,
    rated_ah: Option<f64>,
    stated_ah: Option<f64>,
    end_v_per_cell: f64,
    stop: Stop,
    part_test: bool,
    estimate: bool,
    doubts: Vec<String>,
    results: Vec<ResultEntry>,
}

#[skip_serializing_none]
#[derive(Serialize)]
struct ResultEntry {
    device: Option<Device>,
    serial: Option<String>,
    replaced: Option<bool>,
    capacity_pct: Option<f64>,
    at_least: bool,
    estimate: bool,
    ah: Option<f64>,
    cell: Option<u16>,
    ended_after_s: Option<Millis>,
    lowest_mv: i32,
    under_median_mv: i32,
    previous_pct: Option<f64>,
}

fn thousandths(figure: i32) -> f64 {
    f64::from(figure) / 1000.0
}

fn tenths(figure: i32) -> f64 {
    f64::from(figure) / 10.0
}

pub(super) fn entries(analysis: &Analysis, lang: Lang) -> Vec<DischargeEntry> {
    let (state, tests) = (analysis.assessment(), analysis.discharges().tests());
    tests.iter().flat_map(|test| test.discharges.iter().map(move |it| discharge(state, test, it, lang))).collect()
}

fn discharge(state: &Assessment, test: &Test<'_>, it: &Discharge<'_>, lang: Lang) -> DischargeEntry {
    DischargeEntry {
        line: u16::from(test.line) + 1,
        device: it.device,
        ah: it.mah.map(thousandths),
        wh: it.mwh().map(|mwh| (mwh / 100.0).round() / 10.0),
        start: state.rules().zone.date_time(test.start_of(it)),
        duration_s: it.length_ms() / 1000,
        current_a: it.mean_ma.map(thousandths),
        temperature_c: it.deci_c.map(tenths),
        rated_ah: it.rated_mah.map(thousandths),
        stated_ah: it.own_mah.map(thousandths),
        end_v_per_cell: thousandths(it.end_mv),
        stop: it.stop,
        part_test: it.is_part(),
        estimate: it.outcomes.iter().any(|outcome| outcome.is_estimate),
        doubts: it.doubts.iter().map(|doubt| doubt.phrase().render(lang)).collect(),
        results: it.outcomes.iter().map(|outcome| result(state, outcome)).collect(),
    }
}

fn result(state: &Assessment, it: &Outcome) -> ResultEntry {
    ResultEntry {
        device: it.subject.address().map(|id| id.device),
        serial: state.serial(it.subject),
        replaced: it.subject.is_former().then_some(true),
        capacity_pct: it.permille.map(tenths),
        at_least: it.at_least,
        estimate: it.is_estimate,
        ah: it.mah.map(thousandths),
        cell: it.cell,
        ended_after_s: it.ended_after.map(|ms| ms / 1000),
        lowest_mv: it.lowest_mv,
        under_median_mv: it.lag_mv,
        previous_pct: it.previous_permille.map(tenths),
    }
}
