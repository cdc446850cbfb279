//! A cause is named when its evidence is there, and only then.

use cellwire_analysis::Cause::*;
use cellwire_analysis::Cause::{self};
use cellwire_analysis::{Baseline, Judgement, Rules};
use cellwire_model::Device::Pack;
use cellwire_words::Lang;

use crate::simulated::visit;
use crate::support::{Bench, START};

/// The median cell in mV, and the current in A.
type Stage = (i32, i32);
const EMPTY: Stage = (3130, -20);
const FULL: Stage = (3490, 8);
const REST: Stage = (3300, 0);

/// Four polls of a pack whose cell 5 is `off_mv` from the others.
fn hold(bench: &mut Bench, address: u8, (median_mv, amps): Stage, off_mv: i32) -> &mut Bench {
    bench.rounds(4, |bench| {
        bench.alarms(address, &[]).pack(address, |pack| {
            let cell = |index: usize| median_mv + if index == 4 { off_mv } else { [0, 2, 0, -2][index % 4] };
            (pack.cells_mv, pack.current_ma) = ((0..16).map(|index| cell(index) as u16).collect(), amps * 1000);
        })
    })
}

fn through(stages: &[(Stage, i32)]) -> Bench {
    let mut bench = Bench::default();
    stages.iter().fold(&mut bench, |bench, &(stage, off_mv)| hold(bench, 1, stage, off_mv));
    bench
}

fn causes(bench: &Bench) -> Vec<(u16, Cause)> {
    bench.findings().iter().filter(|it| it.is_active).filter_map(|it| it.cell.zip(it.cause)).collect()
}

#[test]
fn both_ends_tell_capacity_from_balance_in_either_order() {
    let rows = [(-250, 0, LowCapacity), (-250, 120, LowCapacity), (-250, -120, Behind), (70, 130, Ahead)];
    for (empty_mv, full_mv, cause) in rows {
        let ends = [(EMPTY, empty_mv), (FULL, full_mv)];
        for order in [[0, 1], [1, 0]] {
            assert_eq!(causes(&through(&[ends[order[0]], ends[order[1]], (REST, 0)])), [(5, cause)]);
        }
    }
    assert_eq!(through(&[(EMPTY, -20), (FULL, 20), (REST, 0)]).verdict(), Judgement::Clear);
}

#[test]
fn one_end_or_neither_is_undecided_and_names_the_test() {
    for (stage, test) in
        [(EMPTY, "Charge the pack full"), (FULL, "Discharge the pack"), (REST, "charged full and then")]
    {
        let bench = through(&[(stage, -160)]);
        let finding = bench.findings().into_iter().find(|it| it.cell.is_some()).unwrap();
        assert_eq!(finding.cause, Some(Undecided));
        assert!(finding.advice.render(Lang::English).contains(test), "{:?}", finding.advice);
    }
}

#[test]
fn a_sense_wire_is_one_entry() {
    let headlines = |change: fn(&mut Vec<u16>)| {
        let mut bench = Bench::default();
        bench.rounds(3, |bench| {
            bench.pack(1, |pack| {
                pack.voltage_mv = 52_800;
                change(&mut pack.cells_mv);
            })
        });
        bench.findings().iter().map(|it| it.cause).collect::<Vec<_>>()
    };
    assert_eq!(headlines(|cells| (cells[4], cells[5]) = (3380, 3222)), [Some(SenseWire)]);
    assert_eq!(headlines(|cells| (cells[4], cells[5]) = (2200, 4400)), [Some(SenseWire)]);
    assert_eq!(headlines(|cells| cells[4] = 0), [Some(SenseWire)]);
    assert_eq!(headlines(|cells| (cells[4], cells[9]) = (3380, 3222)), [Some(Undecided); 2], "not neighbours");
}

#[test]
fn a_step_of_the_load_gives_each_cells_resistance() {
    let step =
        |amps: i32, extra_uohm: i32| through(&[(REST, 0), ((3300 + amps * 6 / 10, amps), amps * extra_uohm / 1000)]);
    let uohm = |bench: &Bench| bench.analysis.assessment().cell_resistances_uohm(Pack(1).on(0));
    let joint = step(-50, 900);
    assert_eq!(uohm(&joint).unwrap()[3..6], [600, 1500, 600]);
    assert_eq!(causes(&joint), [(5, Resistance)]);
    assert_eq!(causes(&step(-50, 200)), []);
    assert_eq!(uohm(&step(-15, 900)), None, "9 mV is noise");
}

#[test]
fn a_cell_that_follows_the_current_with_no_clean_step() {
    let mut bench = Bench::default();
    for (stage, off_mv) in [((3335, 40), 60), (REST, 0), ((3270, -40), -60)] {
        hold(&mut bench, 1, stage, off_mv).now += 900_000;
    }
    assert_eq!(causes(&bench), [(5, Resistance)]);
}

#[test]
fn the_same_cell_high_in_every_pack_is_a_long_link() {
    let bank = |extra_mv: [i32; 3]| {
        let mut bench = Bench::default();
        for (stage, share) in [(REST, 0), ((3270, -50), 1), (REST, 0), ((3270, -50), 1)] {
            (1..).zip(extra_mv).for_each(|(address, mv)| _ = hold(&mut bench, address, stage, -mv * share));
        }
        causes(&bench)
    };
    assert_eq!(bank([60, 62, 58]), []);
    assert_eq!(bank([60, 0, 0]), [(5, Resistance)]);
}

#[test]
fn a_cell_that_sinks_at_rest_and_not_one_that_relaxes() {
    let hourly = |offs: [i32; 4]| {
        let mut bench = Bench::default();
        offs.into_iter().for_each(|off_mv| hold(&mut bench, 1, REST, off_mv).now += 3_600_000);
        causes(&bench)
    };
    assert_eq!(hourly([0, -10, -25, -45]), [(5, SelfDischarge)]);
    assert_eq!(hourly([45, 25, 10, 0]), []);
    assert_eq!(hourly([-70; 4]), [(5, Undecided)]);
}

#[test]
fn a_cell_that_is_behind_again_at_the_next_visit_leaks() {
    let behind = [(EMPTY, -250), (FULL, -120)];
    let after = |earlier: &[(Stage, i32)], today: &[(Stage, i32)]| {
        let (baseline, mut bench) = (Baseline::of("", through(earlier).analysis.assessment()), through(today));
        bench.analysis.set_rules(Rules {
            baseline: serde_json::from_value(serde_json::json!(baseline)).ok(),
            ..Rules::default()
        });
        causes(&bench)
    };
    assert_eq!(after(&behind, &behind), [(5, SelfDischarge)]);
    assert_eq!(after(&behind, &behind[1..]), [(5, SelfDischarge)]);
    assert_eq!(after(&behind, &[(FULL, 0)]), []);
    assert_eq!(after(&[(FULL, 0)], &behind), [(5, Behind)]);
}

#[test]
fn the_demo_has_one_fault_of_each_cause() {
    let analysis = visit(cellwire_sim::causes(START, START).into(), Rules::default(), START, 100);
    let findings = analysis.assessment().findings();
    let mut found: Vec<_> = findings.iter().filter(|it| it.is_active).map(|it| (it.subject, it.cause)).collect();
    found.sort_by_key(|(subject, _)| *subject);
    let causes: Vec<_> = found.into_iter().map(|(_, cause)| cause).collect();
    assert_eq!(causes, [SenseWire, Probe, Resistance, LowCapacity, Behind, Ahead, SelfDischarge, Undecided].map(Some));
}

#[test]
fn modelled_batteries_are_judged_as_they_are() {
    for tally in crate::model::run(20_000, 20) {
        assert!(tally.meets_its_aims(), "{tally}{:#?}", tally.misses().collect::<Vec<_>>());
    }
}
