use cellwire_analysis::discharge::Record;
use cellwire_analysis::{Level, Rules};
use cellwire_app::Replay;
use cellwire_codec::eb90::{Answer, MONITOR};
use cellwire_report::export::findings_json;
use cellwire_words::Lang;

use crate::model::{Dice, LeadString, MINUTE, RATES, START, assert_near, result};

const ONE_WEAK: [f64; 4] = [104.0, 72.0, 101.0, 107.0];

fn levels(string: &LeadString) -> Vec<(String, Level)> {
    let tests = string.ear.tests();
    let outcomes = tests.iter().flat_map(|test| test.outcomes());
    outcomes.filter_map(|(_, it)| Some((it.device.device.to_string(), it.level?))).collect()
}

#[track_caller]
fn assert_weak_block(string: &mut LeadString, is_estimate: bool) -> serde_json::Value {
    let found = string.judged().only();
    let (percent, at_least) = result(&found, "sensor:2");
    assert_near(percent, 72.0, 1.0);
    assert_eq!((at_least, found["estimate"] == true), (false, is_estimate), "{found:#}");
    assert_eq!(levels(string), [("sensor:2".into(), Level::Act)]);
    found
}

#[test]
fn each_block_is_within_a_point_and_a_half_at_any_rate_temperature_size_and_sign() {
    let mut worst: f64 = 0.0;
    for seed in 0..30 {
        let mut dice = Dice(seed);
        let mut string = LeadString::new(&[(); 4].map(|()| dice.between(55.0, 115.0)));
        (string.rate, string.cells) = (RATES[seed as usize % 3], dice.pick(&[1.0, 3.0, 6.0]));
        (string.rated_ah, string.celsius) = (dice.pick(&[38.0, 100.0, 500.0]), dice.between(5.0, 38.0).round());
        string.poll_ms = (string.rate.0 * dice.pick(&[1_200.0, 6_000.0, 12_000.0])) as i64;
        string.monitor = Some(dice.pick(&[(|amps| amps) as fn(f64) -> f64, |amps| -amps, f64::abs]));
        (string.noise, string.knee) = (dice.between(0.0, 0.003), dice.between(0.03, 0.12));
        (string.is_current_last, string.dice) = (seed % 2 == 0, dice);
        let stop = 95.0 * string.warmth();
        let found = string.float(8.0).load(stop).rest(4.0).judged().only();
        for (address, &truth) in (1..).zip(&string.percent) {
            let (percent, at_least) = result(&found, &format!("sensor:{address}"));
            assert!(at_least == (truth > 95.0) || (truth - 95.0).abs() < 1.0, "seed {seed}: {truth} {found:#}");
            worst = worst.max((percent - truth.min(95.0)).abs());
            assert!(worst <= 1.5, "seed {seed}: {truth} {found:#}");
        }
        assert_eq!(found["estimate"], false, "seed {seed}: {found:#}");
    }
    eprintln!("worst: {worst:.2} points");
}

#[test]
fn the_first_minutes_dip_ends_no_block_unless_it_collapses() {
    let mut string = LeadString::new(&ONE_WEAK);
    (string.dip, string.poll_ms) = (0.33, 20_000);
    assert_weak_block(string.float(5.0).load(82.0).rest(5.0), false);

    let mut string = LeadString::new(&ONE_WEAK);
    string.float(5.0).load(0.2).silent.push(3);
    for _ in 0..3 {
        string.ear.sensor(3, Answer::Voltage { mv: 700 });
        string.load(0.1);
    }
    let (percent, at_least) = result(&string.judged().only(), "sensor:3");
    assert!(percent < 1.0 && !at_least);
}

#[test]
fn a_gap_is_bridged_and_makes_an_estimate() {
    for is_current_last in [false, true] {
        let mut string = LeadString::new(&ONE_WEAK);
        string.is_current_last = is_current_last;
        string.float(5.0).load(30.0).is_heard = false;
        string.load(12.0).is_heard = true;
        let found = assert_weak_block(string.load(40.0).rest(5.0), true);
        assert_near(found["ah"].as_f64().unwrap(), 164.0, 1.0);
        assert!(found["doubts"][0].as_str().unwrap().contains("missing for 1 h 13 min"), "{found:#}");
    }
}

#[test]
fn a_gap_that_hides_a_recharge_is_not_bridged() {
    let mut string = LeadString::new(&ONE_WEAK);
    string.float(5.0).load(65.0).is_heard = false;
    string.float(100.0).load(1.0).is_heard = true;
    let found = string.load(30.0).judged().exported();
    assert_eq!(found.iter().map(|it| it["ah"].as_f64().unwrap().round()).collect::<Vec<_>>(), [130.0, 60.0]);
}

#[test]
fn a_monitor_that_dies_leaves_an_estimate_that_ends_with_the_load() {
    let mut string = LeadString::new(&ONE_WEAK);
    string.float(5.0).load(50.0).monitor = None;
    let found = assert_weak_block(string.load(32.0).rest(60.0), true);
    assert_near(found["ah"].as_f64().unwrap(), 164.0, 2.0);
}

#[test]
fn a_changing_load_is_counted_at_every_poll_and_makes_an_estimate() {
    let loads: [fn(i64) -> f64; 2] =
        [|ms| 1.0 + 0.3 * (ms as f64 / 900_000.0).sin(), |ms| if ms / MINUTE % 2 == 0 { 0.6 } else { 1.4 }];
    for load in loads {
        let mut string = LeadString::new(&ONE_WEAK);
        let found = assert_weak_block(string.float(5.0).load_with(480.0, load).rest(5.0), true);
        assert_near(found["ah"].as_f64().unwrap(), string.drawn_ah, 1.5);
    }
}

#[test]
fn a_short_pause_does_not_split_a_test() {
    let mut string = LeadString::new(&ONE_WEAK);
    let found = assert_weak_block(string.float(5.0).load(40.0).rest(12.0).load(42.0).rest(5.0), false);
    assert_near(found["ah"].as_f64().unwrap(), 164.0, 1.0);
}

#[test]
fn a_part_test_ranks_the_laggards_and_claims_no_capacity() {
    let mut string = LeadString::new(&[104.0, 100.0, 45.0, 102.0, 80.0, 107.0]);
    let found = string.float(5.0).load(35.0).rest(5.0).judged().only();
    let results = found["results"].as_array().unwrap();
    assert!(found["part_test"] == true && results.iter().all(|it| it["at_least"] == true));
    assert_eq!([&results[0]["device"], &results[1]["device"]], ["sensor:3", "sensor:5"]);
    assert_eq!(levels(&string), [("sensor:3".into(), Level::Watch)]);
    let test = &string.ear.tests()[0];
    assert!(
        test.results().rows.iter().flat_map(|row| &row.cells).all(|cell| !cell.render(Lang::English).contains('%'))
    );
    assert_eq!(string.ear.analysis.discharges().record(0), None);
}

#[test]
fn two_discharges_in_one_log_are_two_and_the_recharge_is_none() {
    for monitor in [(|amps| amps) as fn(f64) -> f64, |amps| -amps, f64::abs] {
        let mut string = LeadString::new(&ONE_WEAK);
        string.monitor = Some(monitor);
        string.float(5.0).load(40.0).recharge().float(30.0).load(80.0).rest(10.0).recharge().float(5.0);
        let found = string.judged().exported();
        assert_eq!(found.len(), 2, "{found:#?}");
        assert_near(found[0]["ah"].as_f64().unwrap(), 80.0, 1.0);
        assert_near(found[1]["ah"].as_f64().unwrap(), 160.0, 1.0);
        assert_near(result(&found[1], "sensor:2").0, 72.0, 1.0);
        assert!(result(&found[0], "sensor:2").1 && !result(&found[1], "sensor:2").1);
    }
}

#[test]
fn float_boost_and_a_charger_that_is_off_are_no_discharge() {
    for monitor in [Some((|amps| amps) as fn(f64) -> f64), None] {
        let mut string = LeadString::new(&ONE_WEAK);
        string.monitor = monitor;
        string.float(30.0);
        (0..60).for_each(|_| string.poll(-8.0, |_| 2.35));
        string.float(30.0);
        (0..200).for_each(|minute| string.poll(0.0, |_| 2.13 + 0.12 * (-f64::from(minute) / 15.0).exp()));
        assert!(string.judged().exported().is_empty());
    }
}

#[test]
fn a_string_that_was_not_full_is_not_condemned() {
    let mut string = LeadString::new(&[100.0; 4]);
    string.float(5.0).load(50.0).rest(120.0).load(52.0).rest(5.0);
    let mut late = LeadString::new(&[100.0; 4]);
    late.is_heard = false;
    late.load(50.0).is_heard = true;
    late.load(52.0);
    for string in [&mut string, &mut late] {
        let (percent, at_least) = result(string.judged().exported().last().unwrap(), "sensor:1");
        assert!(at_least && (percent - 50.0).abs() < 1.0 && levels(string).is_empty());
    }
}

#[test]
fn a_load_beyond_the_one_hour_rate_gives_no_capacity() {
    let mut string = LeadString::new(&[100.0; 3]);
    (string.rate, string.poll_ms) = ((0.25, 0.35, 0.01, 1.75), 5_000);
    assert!(result(&string.float(2.0).load(102.0).judged().only(), "sensor:1").1 && levels(&string).is_empty());
}

#[test]
fn one_wild_reading_changes_nothing() {
    let mut string = LeadString::new(&ONE_WEAK);
    string.float(5.0);
    for (address, mv) in [(1, 1500), (3, 300), (1, 1500), (4, 9000), (2, 1790), (2, 1795), (3, 1000)] {
        string.load(9.0).ear.sensor(address, Answer::Voltage { mv });
        string.ear.now += 1000;
        assert!(string.ear.warnings().is_empty());
        string.load(0.5).ear.sensor(MONITOR, Answer::StringCurrent { ma: (mv as i32 - 1500) * 20 });
        string.ear.now += 1000;
    }
    string.load(15.0).ear.sensor(1, Answer::Voltage { mv: 1200 });
    assert_weak_block(&mut string, false);
}

#[test]
fn a_load_that_trips_at_the_first_reading_under_the_end_voltage_still_gives_that_block() {
    let mut string = LeadString::new(&ONE_WEAK);
    string.noise = 0.0;
    assert_weak_block(string.float(5.0).load(72.3).rest(5.0), false);
}

#[test]
fn a_sensor_that_falls_silent_holds_at_least_what_was_drawn_until_then() {
    let mut string = LeadString::new(&ONE_WEAK);
    string.float(5.0).load(50.0).silent.push(2);
    let (percent, at_least) = result(&string.load(30.0).judged().only(), "sensor:2");
    assert!(at_least && (percent - 50.0).abs() < 1.0);
}

#[test]
fn the_end_voltage_and_the_marks_may_be_given_afterwards() {
    let mut string = LeadString::new(&ONE_WEAK);
    let ear = string.float(10.0).load(82.0).rest(5.0).judged();
    // By the model's curve 1.90 V is reached with 0.106 of the block left.
    assert_near(result(&ear.plan(|plan| plan.end_mv = Some(1900)).only(), "sensor:2").0, 72.0 * 0.894, 1.0);
    let found = ear.plan(|plan| (plan.end_mv, plan.end) = (None, Some(START + 310 * MINUTE))).only();
    assert_near(found["ah"].as_f64().unwrap(), 100.0, 0.5);
    assert!(found["stop"] == "marked" && result(&found, "sensor:2").1);
    let found = ear.plan(|plan| plan.start = Some(START + 130 * MINUTE)).only();
    assert_near(found["ah"].as_f64().unwrap(), 60.0, 0.5);
}

#[test]
fn with_no_monitor_or_one_that_reads_nothing_the_current_is_typed() {
    for (monitor, poll_ms) in [(None, MINUTE), (None, 10_000), (Some((|_| 0.0) as fn(f64) -> f64), MINUTE)] {
        let mut string = LeadString::new(&ONE_WEAK);
        (string.monitor, string.poll_ms) = (monitor, poll_ms);
        string.float(10.0).load(40.0).rest(10.0).load(42.0).rest(20.0).ear.plan(|plan| plan.current_ma = Some(20_000));
        if monitor.is_none() {
            assert_near(assert_weak_block(&mut string, true)["ah"].as_f64().unwrap(), 164.0, 1.5);
            continue;
        }
        assert!(string.ear.exported().is_empty());
        string.ear.plan(|plan| (plan.start, plan.end) = (Some(START + 10 * MINUTE), Some(START + 250 * MINUTE)));
        assert_near(string.ear.only()["ah"].as_f64().unwrap(), 80.0, 0.1);
    }
}

#[test]
fn a_clock_that_is_put_back_makes_an_estimate_and_loses_no_charge() {
    let mut string = LeadString::new(&ONE_WEAK);
    string.float(5.0).load(40.0).ear.now -= 60 * MINUTE;
    assert_weak_block(string.load(42.0), true);
}

#[test]
fn the_last_test_is_compared_block_by_block_and_follows_a_sensor() {
    let run = |percent: &[f64], ids: [u32; 3], previous: Option<Record>| {
        let mut string = LeadString::new(percent);
        string.ear.now += if previous.is_some() { 500_000 * MINUTE } else { 0 };
        (1..).zip(ids).for_each(|(address, id)| string.ear.sensor(address, Answer::Id(id)));
        string.float(5.0).load(108.0).judged().plan(|plan| plan.previous = previous);
        string
    };
    let record = run(&[106.0, 95.0, 120.0], [71, 72, 73], None).ear.analysis.discharges().record(0).unwrap();
    assert_eq!(
        levels(&run(&[94.0, 93.0, 101.0], [71, 72, 73], Some(record.clone()))),
        [("sensor:1".into(), Level::Watch)]
    );
    assert_eq!(levels(&run(&[94.0, 93.0, 92.0], [72, 71, 99], Some(record))), [("sensor:2".into(), Level::Watch)]);
}

#[test]
fn live_with_ticks_and_a_closed_port_equals_the_replay() {
    let mut string = LeadString::new(&ONE_WEAK);
    string.judged();
    string.float(5.0);
    for part in 0..16 {
        let now = string.load(5.0).ear.now;
        string.ear.analysis.tick(now);
        if part == 7 {
            string.ear.analysis.cut_off(0);
            string.ear.now += 3 * MINUTE;
        }
    }
    let mut replay = Replay::new(Rules::default());
    while !replay.step(&string.ear.log, 1000) {}
    let plans = [(0, string.ear.analysis.discharges().plan(0).clone())].into();
    replay.describe(&string.ear.analysis.assessment().rules().description, plans);
    assert_eq!(crate::model::exported(replay.analysis()), [string.ear.only()]);
}

#[test]
fn a_result_is_a_finding_until_a_later_test_does_better() {
    let exported = |string: &mut LeadString| {
        let json: serde_json::Value =
            serde_json::from_str(&findings_json(&string.judged().analysis, Lang::English)).unwrap();
        let tested = json["findings"].as_array().unwrap().iter().filter(|it| it["kind"] == "discharge");
        let tested: Vec<_> = tested.map(|it| format!("{} {} {}", it["device"], it["level"], it["active"])).collect();
        (json["verdict"] == "act", tested, json["discharges"].as_array().unwrap().len())
    };
    let mut string = LeadString::new(&[104.0, 72.0, 85.0, 107.0]);
    let found =
        |is_active| vec![format!(r#""sensor:2" "act" {is_active}"#), format!(r#""sensor:3" "watch" {is_active}"#)];
    assert_eq!(exported(string.float(5.0).load(87.0).recharge().float(60.0)), (true, found(true), 1));
    let first = &string.ear.analysis.assessment().findings()[0];
    let (_, proof) = string.ear.log.frames(first.proof.frame..first.proof.frame + 1).next().unwrap();
    assert_eq!(proof.entry.context.device, Some(cellwire_model::Device::Sensor(2)));
    assert_eq!(exported(string.load(20.0).recharge().float(60.0)), (true, found(true), 2));
    string.percent = vec![104.0; 4];
    assert_eq!(exported(string.load(97.0).recharge().float(60.0)), (false, found(false), 3));
}

#[test]
fn mains_that_comes_back_for_a_while_does_not_make_the_string_full() {
    let interrupted = |minutes| {
        let mut string = LeadString::new(&[100.0; 3]);
        string.float(5.0).load(50.0);
        (0..minutes).for_each(|_| string.poll(-1.0, |_| 2.25));
        let found = string.load(55.0).judged().exported();
        assert!(levels(&string).is_empty());
        (found.len(), result(found.last().unwrap(), "sensor:1"))
    };
    assert!(matches!(interrupted(10), (1, (99.0..101.0, false))));
    assert!(matches!(interrupted(60), (2, (49.0..52.0, true))));
}

#[test]
fn a_current_whose_bytes_allow_two_readings_scraps_no_block() {
    let mut string = LeadString::new(&ONE_WEAK);
    string.rated_ah = 4000.0;
    string.monitor = Some(|amps| amps);
    let found = string.float(5.0).load(82.0).judged().only();
    assert_near(found["ah"].as_f64().unwrap(), 3280.0, 10.0);
    assert_eq!((&found["estimate"], levels(&string)), (&true.into(), vec![("sensor:2".into(), Level::Watch)]));
}
