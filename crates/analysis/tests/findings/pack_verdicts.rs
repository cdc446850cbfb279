//! Lithium packs of known condition, and what an engineer says of each.

use cellwire_analysis::Judgement::*;
use cellwire_analysis::Judgement::{self};
use cellwire_analysis::{Cause, Charge, Flow, Rules};
use cellwire_app::Replay;
use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Analog, Reply, Severity, code};
use cellwire_model::Device::Pack;
use cellwire_report::export::findings_json;
use cellwire_words::Lang;
use serde_json::{Value, json};

use crate::support::Bench;

const COUNTS: [usize; 3] = [8, 15, 16];
const CHARGE_OFF: (Severity, Term) = (Severity::State, Term::ChargeMosfet);
const DISCHARGE_OFF: (Severity, Term) = (Severity::State, Term::DischargeMosfet);

fn visit(count: usize, median_mv: u16, change: impl Fn(&mut Analog), raised: &[(Severity, Term)]) -> Bench {
    let mut bench = Bench::default();
    let values = |pack: &mut Analog| {
        pack.cells_mv = (0..count).map(|cell| median_mv + [0, 3, 0, 0][cell % 4] - [0, 0, 0, 3][cell % 4]).collect();
        change(pack);
    };
    bench.rounds(3, |bench| bench.pack(1, values).alarms(1, raised));
    bench
}

/// For packs of 8, 15 and 16 cells. Anything but Clear or Unknown must be one finding.
#[track_caller]
fn assert_all(median_mv: u16, change: impl Fn(&mut Analog), raised: &[(Severity, Term)], expected: Judgement) {
    for count in COUNTS {
        let bench = visit(count, median_mv, &change, raised);
        let entries = usize::from(matches!(expected, Act | Watch));
        assert_eq!(
            (bench.verdict(), bench.findings().len()),
            (expected, entries),
            "{count} cells: {:?}",
            bench.headlines()
        );
    }
}

#[test]
fn the_state_is_the_median_cell_less_what_the_current_adds() {
    use {Charge::*, Flow::*};
    let rows = [
        (3220, 0, NearEmpty, AtRest),
        (3290, 0, Plateau, AtRest),
        (3440, 0, NearFull, AtRest),
        (3220, -50, Plateau, Discharging),
        (3150, -50, NearEmpty, Discharging),
        (3280, 50, NearEmpty, Charging),
        (3395, 50, Plateau, Charging),
        (3450, 50, NearFull, Charging),
    ];
    for (mv, amps, charge, flow) in rows {
        let bench = visit(16, mv, |pack| pack.current_ma = amps * 1000, &[]);
        let state = bench.analysis.assessment().pack_state(Pack(1).on(0)).unwrap();
        assert_eq!((state.charge, state.flow), (charge, Some(flow)), "{mv} mV at {amps} A");
    }
}

#[test]
fn a_sound_pack_is_clear_at_its_first_values_and_alarms() {
    let mut bench = Bench::default();
    assert_eq!(bench.pack(1, |_| {}).next().verdict(), Unknown);
    let verdict = bench.analysis.assessment().verdict();
    assert!(
        verdict.headline.render(Lang::English).contains("own alarms (Pack 1): not read") && verdict.next_step.is_some()
    );
    assert_eq!(bench.alarms(1, &[]).verdict(), Clear);
    assert_eq!(Bench::default().alarms(1, &[]).next().verdict(), Unknown);
}

#[test]
fn alarms_that_are_no_longer_read_do_not_keep_a_pack_clear() {
    let after = |polls| visit(16, 3300, |_| {}, &[]).rounds(polls, |bench| bench.pack(1, |_| {})).verdict();
    assert_eq!([200, 400].map(after), [Clear, Unknown]);
}

#[test]
fn a_bank_that_is_not_all_found_is_unknown() {
    let mut bench = visit(16, 3300, |_| {}, &[]);
    bench.analysis.set_searching(0, true);
    assert_eq!(bench.verdict(), Unknown);
    bench.analysis.set_searching(0, false);
    assert_eq!(bench.verdict(), Clear);

    bench.reply(1, code::PACK_COUNT, Reply::PackCount(16));
    for address in 2..=16 {
        assert!(bench.not_checked().starts_with(&format!("Only {} of the bank's 16", address - 1)));
        assert_eq!(bench.verdict(), Unknown);
        bench.pack(address, |_| {}).alarms(address, &[]);
    }
    assert_eq!(bench.verdict(), Clear);
}

#[test]
fn a_line_that_falls_silent_is_unknown_until_it_is_closed() {
    let mut bench = visit(16, 3300, |_| {}, &[]);
    assert_eq!(bench.rounds(15, |bench| bench.ask(1, code::ANALOG)).verdict(), Unknown);

    let mut replay = Replay::new(Rules::default());
    replay.step(&bench.log, usize::MAX);
    assert_eq!(replay.analysis().assessment().verdict().judgement, Unknown);
    replay.close_lost_lines();
    bench.analysis.cut_off(0);
    for state in [replay.analysis().assessment(), bench.next().analysis.assessment()] {
        assert_eq!(state.verdict().headline.render(Lang::English), "1 pack: healthy when last read");
    }
}

#[test]
fn mosfets() {
    assert_all(3300, |_| {}, &[DISCHARGE_OFF], Act);
    assert_all(3300, |_| {}, &[DISCHARGE_OFF, CHARGE_OFF], Act);
    assert_all(3450, |_| {}, &[DISCHARGE_OFF], Act);
    assert_all(3300, |_| {}, &[DISCHARGE_OFF, (Severity::Protection, Term::ShortCircuit)], Act);
    assert_all(3300, |_| {}, &[CHARGE_OFF], Watch);
    assert_all(3450, |_| {}, &[CHARGE_OFF], Clear);
    assert_all(3335, |pack| pack.remaining_mah = 100_000, &[CHARGE_OFF], Clear);
}

#[test]
fn a_cell_high_trip_ends_a_normal_charge_but_not_on_a_pack_that_is_half_empty() {
    let trip = [(Severity::Protection, Term::CellHigh), CHARGE_OFF];
    assert_all(3460, |pack| pack.cells_mv[2] = 3690, &trip, Watch);
    assert_all(3290, |_| {}, &trip, Act);
    assert_all(3460, |pack| pack.cells_mv[2] = 3850, &trip, Act);
}

#[test]
fn the_same_spread_means_most_on_the_plateau() {
    let low = |pack: &mut Analog| pack.cells_mv[4] -= 150;
    assert_all(3300, low, &[], Act);
    assert_all(3300, |pack| pack.cells_mv[4] += 150, &[], Act);
    assert_all(3300, |pack| pack.cells_mv[4] -= 38, &[], Clear);
    assert_all(3220, low, &[], Watch);
    assert_all(3520, low, &[], Watch);
    let in_the_cold = |pack: &mut Analog| {
        (pack.temps_deci_c, pack.current_ma) = (vec![20; 6], -10_000);
        low(pack);
    };
    assert_all(3300, in_the_cold, &[], Watch);
}

#[test]
fn a_healthy_pack_at_the_top_of_its_charge_is_clear() {
    let scatter = |pack: &mut Analog| pack.cells_mv[..6].copy_from_slice(&[3590, 3385, 3540, 3400, 3420, 3560]);
    let charging = |pack: &mut Analog| {
        scatter(pack);
        pack.current_ma = 5000;
    };
    assert_all(3470, charging, &[], Clear);
    // At rest, the same 205 mV are an imbalance.
    assert_all(3470, scatter, &[], Watch);
    assert_all(3400, |pack| (pack.cells_mv[3], pack.current_ma) = (3600, 20_000), &[], Clear);
    assert_all(3470, |pack| pack.cells_mv[3] = 3200, &[], Act);
}

#[test]
fn near_empty_only_a_cell_far_under_a_resting_median_is_act() {
    assert_all(3230, |pack| pack.cells_mv[4] = 2720, &[], Act);
    assert_all(3230, |pack| (pack.cells_mv[4], pack.current_ma) = (2900, 23_000), &[], Watch);
    assert_all(3230, |pack| pack.cells_mv[..3].copy_from_slice(&[3010, 3090, 3130]), &[], Unknown);
    assert_all(3230, |_| {}, &[], Clear);
    assert_all(3100, |_| {}, &[], Watch);
}

#[test]
fn an_open_probe_is_a_probe_fault_and_a_cold_pack_is_cold() {
    let causes = |temps: [i32; 6], raised: &[_]| {
        let of = |count| visit(count, 3300, |pack| pack.temps_deci_c = temps.into(), raised).findings();
        COUNTS.map(|count| of(count).iter().map(|it| (it.kind_id, it.cause)).collect::<Vec<_>>())
    };
    let probe = [(); 3].map(|()| vec![("probe-fault", Some(Cause::Probe))]);
    assert_eq!(causes([250, -400, 250, 250, 270, 260], &[]), probe);
    assert_eq!(causes([250, 1250, 250, 250, 270, 260], &[]), probe);
    assert_eq!(causes([250, -400, 250, 250, 270, 260], &[(Severity::Alarm, Term::ChargeCold)]), probe);
    for cold in [[-300, -280, -270, -240, -200, -290], [20, -50, 10, 20, 60, 30]] {
        assert_eq!(causes(cold, &[]), [(); 3].map(|()| vec![("cold", None)]));
    }
}

#[test]
fn the_worst_pack_leads_and_two_bad_cells_are_two_entries() {
    let mut bench = Bench::default();
    bench.pack(1, |pack| pack.cells_mv[0] -= 110).pack(2, |pack| (pack.cells_mv[3], pack.cells_mv[9]) = (3170, 2900));
    let expected = ["Pack 2: cell 10 is 400 mV low", "Pack 2: cell 4 is 130 mV low", "Pack 1: cell 1 is 110 mV low"];
    assert_eq!(bench.headlines(), expected);
}

#[test]
fn one_wild_reading_leaves_no_finding() {
    for wild in [|pack: &mut Analog| pack.cells_mv[2] = 1252, |pack: &mut Analog| pack.temps_deci_c[0] = 760] {
        let mut bench = visit(16, 3300, |_| {}, &[]);
        assert_eq!(bench.pack(1, wild).next().verdict(), Unknown);
        assert_eq!(bench.pack(1, |_| {}).next().findings(), []);
        assert_eq!(
            bench.rounds(2, |bench| bench.pack(1, |_| {})).rounds(2, |bench| bench.pack(1, wild)).verdict(),
            Act
        );
    }
}

#[test]
fn the_findings_as_exported() {
    let mut bench = Bench::default();
    bench.alarms(1, &[(Severity::Protection, Term::ShortCircuit)]).alarms(1, &[]).pack(1, |_| {});
    bench.pack(3, |pack| pack.cells_mv[10] -= 142).next();
    let mut file: Value = serde_json::from_str(&findings_json(&bench.analysis, Lang::English)).unwrap();
    for finding in file["findings"].as_array_mut().unwrap() {
        finding
            .as_object_mut()
            .unwrap()
            .retain(|key, _| !["evidence", "advice", "first_ms", "last_ms"].contains(&key.as_str()));
    }
    let findings = json!([
        { "level": "act", "active": true, "device": "pack:3", "line": 1, "kind": "cell-low", "cell": 11,
          "cause": "undecided", "text": "Pack 3: cell 11 is 142 mV low" },
        { "level": "act", "active": false, "device": "pack:1", "line": 1, "kind": "protection",
          "text": "Pack 1: Short circuit protection" },
    ]);
    let found = ["format", "version", "verdict", "findings", "discharges"].map(|key| &file[key]);
    assert_eq!(found, [&json!("cellwire-findings"), &json!(1), &json!("act"), &findings, &json!([])]);
    assert!(file["not_checked"][0].as_str().unwrap().contains("alarms (Pack 3)"));
}
