//! The demo's tests, as the page, the report and the sheet show them.

use cellwire_codec::eb90::{Answer, MONITOR};
use cellwire_report::Report;
use cellwire_report::export::voltages_csv;
use cellwire_sim::Rehearsal;
use cellwire_words::Lang;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::model::{Ear, START, assert_near, result};

fn rehearsed(mut rehearsal: Rehearsal) -> Ear {
    let mut ear = Ear::new();
    rehearsal.advance(67_000, |time, is_sent, bytes| {
        ear.now = time;
        ear.hear(is_sent, bytes);
    });
    assert!(rehearsal.is_over());
    ear.rated(f64::from(rehearsal.rated_mah()) / 1000.0).analysis.settle();
    ear
}

#[test]
fn the_demos_string_has_its_pages_and_its_sheet() {
    let ear = rehearsed(Rehearsal::string(START));
    let found = ear.only();
    assert_near(result(&found, "sensor:17").0, 78.0, 0.5);
    assert_near(result(&found, "sensor:5").0, 88.0, 0.5);
    assert!(result(&found, "sensor:1").1);
    let report = Report::new(&ear.analysis).body(Lang::English);
    for part in
        ["Discharge test: String", "Reason for stopping", "Discharge curves", "at least 100", "9:00", "Links between"]
    {
        assert!(report.contains(part), "{part}");
    }
    let csv = String::from_utf8(voltages_csv(&ear.tests()[0], Lang::English)).unwrap();
    let rows: Vec<Vec<&str>> = csv.lines().map(|row| row.split(',').collect()).collect();
    assert!(rows.len() == 27 && rows.iter().all(|row| row.len() == rows[0].len()), "{csv}");
    let cell = |row: usize, head| rows[row][rows[0].iter().position(|it| *it == head).unwrap()];
    assert_eq!([cell(19, "device"), cell(19, "before"), cell(19, "at_least")], ["sensor:17", "2.247", "false"]);
    assert_near(cell(2, "at_300_min").parse().unwrap(), 100.0, 0.3);
}

#[test]
fn the_demos_bank_names_the_cell_that_ended_it() {
    let ear = rehearsed(Rehearsal::bank(START));
    let [test] = &ear.tests()[..] else { panic!("one test") };
    let summary = test.summary().1.render(Lang::English);
    assert!(summary.starts_with("Pack 3 gave 74.") && summary.ends_with("Cell 11 ended it."), "{summary}");
    let chart = test.chart(300);
    assert_eq!(chart.lines()[chart.odd_line().unwrap()].name.render(Lang::English), "Pack 3, cell 11");
}

#[test]
fn no_readings_times_or_plan_make_it_panic() {
    let step = prop_oneof![8 => 0..200_000i64, 1 => -9_000_000..90_000_000i64];
    let value = prop_oneof![6 => 1700..2300i32, 1 => 0..20_000i32, 1 => -300_000..300_000i32];
    let readings = prop::collection::vec((step, 0..9u8, value), 0..150);
    let marks = prop::array::uniform2(prop::option::of(prop_oneof![4 => START..START + 9_000_000, 1 => any::<i64>()]));
    let plan = (marks, prop::array::uniform3(prop::option::of(prop_oneof![1..300_000i32, any::<i32>()])));
    let seeded = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut runner =
        TestRunner::new_with_rng(Config { cases: 200, failure_persistence: None, ..Config::default() }, seeded);
    let outcome = runner.run(&(readings, plan), |(readings, ([start, end], [rated, ma, end_mv]))| {
        let mut ear = Ear::new();
        for (step, what, value) in readings {
            ear.now += step;
            match what {
                0 | 1 => ear.sensor(MONITOR, Answer::StringCurrent { ma: value / 10 * 10 }),
                2 => ear.sensor(MONITOR, Answer::StringVoltage { mv: value.unsigned_abs() / 10 * 10 }),
                3 => ear.sensor(1, Answer::Temperature { deci_c: value % 1500 }),
                _ => ear.sensor(what % 3 + 1, Answer::Voltage { mv: value.unsigned_abs() }),
            }
        }
        ear.rate(&["string"], rated).plan(|it| (it.start, it.end, it.current_ma, it.end_mv) = (start, end, ma, end_mv));
        for test in ear.tests() {
            let _ = (voltages_csv(&test, Lang::Chinese), ear.analysis.discharges().warnings(&[0]), test.figures(true));
        }
        prop_assert!(ear.exported().iter().all(|it| it["duration_s"].as_i64() >= Some(0)));
        prop_assert!(Report::new(&ear.analysis).body(Lang::English).ends_with("</article>"));
        Ok(())
    });
    outcome.unwrap();
}
