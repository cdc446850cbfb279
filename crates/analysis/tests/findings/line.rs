//! Silence and damage: at their limits, and one step past them.

use cellwire_analysis::Kind;
use cellwire_codec::Term;
use cellwire_codec::eb90::{Answer, Query};
use cellwire_codec::ydt1363::{Severity, code};
use cellwire_model::Device::{Pack, Sensor};

use crate::support::{ACT, Bench, WATCH, sensor_frame};

fn garbled(address: u8) -> Vec<u8> {
    let mut frame = sensor_frame(address, Answer::Voltage { mv: 13_600 });
    frame[8] ^= 1;
    frame
}

fn two_packs() -> Bench {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| bench.pack(1, |_| {}).pack(2, |_| {}));
    bench
}

#[test]
fn a_device_is_silent_from_the_third_request() {
    let level = |rounds| {
        two_packs().rounds(rounds, |bench| bench.pack(1, |_| {}).ask(2, code::ANALOG)).level(Pack(2), Kind::Silent)
    };
    assert_eq!([2, 3].map(level), [None, WATCH]);
}

#[test]
fn a_device_that_nobody_asks_is_stale_but_not_silent() {
    let mut bench = two_packs();
    assert_eq!(bench.rounds(30, |bench| bench.pack(1, |_| {})).findings(), []);
    assert!(bench.not_checked().contains("(Pack 2): the values are stale"));
}

#[test]
fn a_line_gone_quiet_is_one_finding() {
    let mut bench = two_packs();
    assert_eq!(bench.rounds(9, |bench| bench).findings(), []);
    assert_eq!(bench.next().line_level(Kind::Silent), WATCH);
    assert_eq!(bench.headlines(), ["Serial line: no device answers"]);
}

#[test]
fn once_a_device_is_back_for_good_the_silent_ones_are_named() {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| bench.pack(1, |_| {}).pack(2, |_| {}).pack(3, |_| {}));
    bench.rounds(4, |bench| bench.ask(1, code::ANALOG).ask(2, code::ANALOG).ask(3, code::ANALOG));
    assert_eq!(bench.line_level(Kind::Silent), WATCH);
    bench.rounds(2, |bench| bench.pack(1, |_| {}).ask(2, code::ANALOG).ask(3, code::ANALOG));
    assert_eq!((bench.line_level(Kind::Silent), bench.level(Pack(3), Kind::Silent)), (None, WATCH));
}

#[test]
fn on_a_long_string_a_slow_round_makes_no_block_stale() {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| bench.blocks(&[13_600; 240])).rounds(40, |bench| bench.blocks(&[13_600]));
    assert!(!bench.not_checked().contains("stale"));

    let mut scanning = Bench::default();
    scanning.rounds(3, |bench| bench.blocks(&[13_600]));
    for address in 2..=240 {
        scanning.sensor(address, Answer::Voltage { mv: 13_600 });
    }
    assert!(
        !scanning.rounds(40, |bench| bench.sensor(9, Answer::Voltage { mv: 13_600 })).not_checked().contains("stale")
    );
}

#[test]
fn a_closed_line_is_not_silent_and_its_findings_stay_as_last_read() {
    let mut bench = two_packs();
    bench.pack(2, |pack| pack.cells_mv[0] = 3100).analysis.cut_off(0);
    let [finding] = &bench.rounds(60, |bench| bench).findings()[..] else { panic!("expected one finding") };
    assert!(finding.kind == Kind::CellSpread && finding.is_active && finding.is_unverified);
}

#[test]
fn damaged_frames_among_the_last_64() {
    let level = |damaged| {
        let mut bench = Bench::default();
        bench
            .rounds(64, |bench| bench.blocks(&[13_600]))
            .rounds(damaged, |bench| bench.hear(&garbled(1)).blocks(&[13_600]));
        bench.line_level(Kind::BadLine)
    };
    assert_eq!([3, 4, 12, 13].map(level), [None, WATCH, WATCH, ACT]);
}

#[test]
fn two_damaged_frames_in_a_short_capture_are_no_bad_line() {
    assert_eq!(Bench::default().hear(&garbled(1)).blocks(&[13_600]).hear(&garbled(1)).next().findings(), []);
}

#[test]
fn one_address_that_keeps_coming_garbled_is_shared_and_no_bad_line() {
    let levels = |rounds| {
        let mut bench = Bench::default();
        bench.rounds(rounds, |bench| bench.read(5, Query::Voltage).hear(&garbled(5)).blocks(&[13_600; 4]));
        (bench.level(Sensor(5), Kind::SharedAddress), bench.line_level(Kind::BadLine))
    };
    assert_eq!([2, 3].map(levels), [(None, None), (WATCH, None)]);
}

#[test]
fn where_other_addresses_get_garbled_too_a_shared_one_must_last() {
    let level = |rounds| {
        let mut bench = Bench::default();
        for address in 1..=3 {
            bench.read(address, Query::Voltage).hear(&garbled(address));
        }
        bench.rounds(rounds, |bench| bench.read(5, Query::Voltage).hear(&garbled(5)).blocks(&[13_600; 4]));
        bench.level(Sensor(5), Kind::SharedAddress)
    };
    assert_eq!([3, 11, 12].map(level), [None, None, WATCH]);
}

#[test]
fn on_a_noisy_line_a_packs_report_needs_its_second_poll() {
    let reports = |damaged, polls| {
        let mut bench = Bench::default();
        bench.rounds(damaged, |bench| bench.ask(1, code::ALARMS).hear(b"~25014600E00201FD00\r"));
        bench.rounds(80, |bench| bench.pack(1, |_| {}).alarms(1, &[]));
        bench.rounds(polls, |bench| bench.alarms(1, &[(Severity::Protection, Term::ShortCircuit)]));
        bench.rounds(3, |bench| bench.alarms(1, &[]));
        bench.findings().iter().filter(|finding| finding.kind == Kind::Reported).count()
    };
    assert_eq!([reports(2, 1), reports(3, 1), reports(3, 2)], [1, 0, 1]);
}
