//! Each finding of a lead-acid string: at its limit, and one step past it.

use cellwire_analysis::Kind;
use cellwire_codec::eb90::{Answer, MONITOR, Resistance};
use cellwire_model::Device::{Monitor, Sensor};

use crate::support::{ACT, Bench, WATCH};

fn string(mv: &[u32]) -> Bench {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| bench.blocks(mv));
    bench
}

#[test]
fn a_blocks_voltage_by_its_size() {
    for (median, [watch, act]) in [(2250, [100, 300]), (6750, [175, 1000]), (13_500, [300, 1300])] {
        let level = |mv| string(&[median, median, median, mv]).level(Sensor(4), Kind::BlockVoltage);
        let levels = [watch, watch + 1, act, act + 1].map(|mv| [median - mv, median + mv].map(level));
        assert_eq!(levels, [None, WATCH, WATCH, ACT].map(|level| [level; 2]), "{median} mV");
    }
}

#[test]
fn two_blocks_cannot_say_which_is_odd() {
    let bench = string(&[13_900, 13_100]);
    assert_eq!(bench.findings(), []);
    assert!(bench.not_checked().contains("fewer than three blocks"));
}

#[test]
fn a_whole_string_off_float_is_one_finding() {
    let levels = [2220, 2219, 2300, 2301].map(|mv| string(&[mv * 6; 4]).line_level(Kind::Float));
    assert_eq!(levels, [None, WATCH, None, WATCH]);
    assert_eq!(string(&[13_920; 4]).headlines(), ["String: float voltage is 2.320 V per cell"]);
}

#[test]
fn a_blocks_temperature() {
    let level = |kind, deci_c| {
        let mut bench = string(&[13_600; 4]);
        for (address, deci_c) in (1..).zip([250, 250, 250, deci_c]) {
            bench.sensor(address, Answer::Temperature { deci_c });
        }
        bench.next().level(Sensor(4), kind)
    };
    assert_eq!([280, 281].map(|deci_c| level(Kind::BlockWarm, deci_c)), [None, WATCH]);
    assert_eq!([400, 401, 500, 501].map(|deci_c| level(Kind::Hot, deci_c)), [None, WATCH, WATCH, ACT]);
}

#[test]
fn resistance_over_the_median() {
    let level =
        |uohm| string(&[13_600; 4]).resistances(&[4000, 4000, 4000, uohm]).next().level(Sensor(4), Kind::Resistance);
    assert_eq!([4800, 4804, 6000, 6004].map(level), [None, WATCH, WATCH, ACT]);
}

#[test]
fn a_block_that_only_an_early_median_made_look_bad_leaves_no_trace() {
    let mut bench = string(&[13_600; 7]);
    assert_eq!(bench.resistances(&[3000, 3000, 4000]).next().level(Sensor(3), Kind::Resistance), WATCH);
    assert_eq!(bench.resistances(&[3000, 3000, 4000, 4000, 4000, 4000, 4000]).next().findings(), []);
}

#[test]
fn over_range_is_the_worst_block_and_no_part_of_the_median() {
    let mut bench = string(&[13_600; 4]);
    bench.resistances(&[4000, 4100, 4200]).sensor(4, Answer::Resistance(Resistance::OverRange)).next();
    assert_eq!((bench.level(Sensor(4), Kind::ResistanceOverRange), bench.findings().len()), (ACT, 1));
    assert_eq!(bench.analysis.assessment().string(0).median_uohm, Some(4100));
}

#[test]
fn an_old_firmwares_error_mark_is_no_resistance() {
    let mut bench = string(&[2270; 4]);
    assert_eq!(bench.resistances(&[400, 400, 400, 999]).next().findings(), []);
    assert_eq!(bench.sensor(4, Answer::Version([1, 2, 0, 0])).next().level(Sensor(4), Kind::Resistance), ACT);
}

#[test]
fn the_monitor_against_the_blocks_sum() {
    let level = |rounds, mv| {
        let mut bench = Bench::default();
        bench.rounds(rounds, |bench| bench.blocks(&[12_500; 4]).sensor(MONITOR, Answer::StringVoltage { mv }));
        bench.level(Monitor, Kind::StringSum)
    };
    assert_eq!([49_000, 48_950, 51_000, 51_050].map(|mv| level(40, mv)), [None, WATCH, None, WATCH]);
    assert_eq!(level(10, 62_500), None, "the search may yet find a fifth block");
}

#[test]
fn while_a_second_reading_is_awaited_the_verdict_is_not_clear() {
    let mut bench = Bench::default();
    assert!(
        bench
            .resistances(&[4000; 4])
            .rounds(3, |bench| bench.blocks(&[13_600; 4]))
            .analysis
            .assessment()
            .verdict()
            .is_clear
    );
    let verdict = bench.blocks(&[13_600, 12_100, 13_600, 13_600]).next().analysis.assessment().verdict();
    assert_eq!((verdict.level, verdict.is_clear), (None, false));
    assert!(bench.not_checked().contains("one reading (Block 2)"));
}
