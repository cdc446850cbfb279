//! How findings begin, hold and end.

use cellwire_analysis::{Cause, ChartEventKind, Judgement, Kind, Limit, Rules, UnitPast};
use cellwire_app::Replay;
use cellwire_codec::Term;
use cellwire_codec::ydt1363::Severity;
use cellwire_model::Device::Pack;
use cellwire_words::Lang;

use crate::support::{ACT, Bench, START, WATCH};

fn spread(bench: &mut Bench, mv: u16) -> &mut Bench {
    bench.pack(1, |pack| pack.cells_mv[4] -= mv).next()
}

#[test]
fn a_figure_that_wavers_at_its_limit_does_not_flicker() {
    let mut bench = Bench::default();
    let levels = [50, 51, 49, 52, 46, 101, 99, 101, 91, 90, 45]
        .map(|mv| spread(&mut bench, mv).level(Pack(1), Kind::CellSpread));
    assert_eq!(levels, [None, WATCH, WATCH, WATCH, WATCH, ACT, ACT, ACT, ACT, WATCH, None]);
    let [finding] = &bench.findings()[..] else { panic!("expected one finding") };
    assert_eq!((finding.is_active, finding.times), (false, 1));
    assert_eq!((finding.first.time, finding.last.time), (Some(START + 1000), Some(START + 9000)));
    assert_eq!(bench.headlines(), ["Pack 1: cell 5 is 101 mV low"], "a past finding shows its worst");
}

#[test]
fn an_alarm_of_one_poll_is_kept_and_marked() {
    let mut bench = Bench::default();
    bench.alarms(1, &[]).next().alarms(1, &[(Severity::Protection, Term::ShortCircuit)]);
    bench.rounds(100, |bench| bench.pack(1, |_| {}).alarms(1, &[]));
    let [finding] = &bench.findings()[..] else { panic!("expected one finding") };
    assert_eq!((finding.is_active, Some(finding.level), finding.first.time), (false, ACT, Some(START + 1000)));
    let state = bench.analysis.assessment();
    assert_eq!(
        state.verdict().headline.render(Lang::English),
        "Nothing is wrong now. Earlier: Pack 1: Short circuit protection"
    );
    assert_eq!(
        state.alarm_events().iter().map(|it| (it.time, it.kind)).collect::<Vec<_>>(),
        [(START + 1000, ChartEventKind::Alarm)]
    );
}

#[test]
fn an_alarm_that_keeps_coming_back_is_counted_and_crowds_out_no_other() {
    let mut bench = Bench::default();
    bench.alarms(1, &[(Severity::Protection, Term::ShortCircuit)]);
    bench.rounds(300, |bench| bench.alarms(1, &[(Severity::Alarm, Term::CellHigh)]).alarms(1, &[]));
    assert_eq!(bench.findings().iter().map(|finding| finding.times).collect::<Vec<_>>(), [1, 300]);
    let marks = bench.analysis.assessment().alarm_events();
    assert_eq!((marks.len(), marks[0].label.render(Lang::English)), (200, "Pack 1: Short circuit protection".into()));
}

#[test]
fn a_load_that_comes_on_in_mid_round_is_no_finding() {
    let mut bench = Bench::default();
    for round in [[13_700; 5], [13_700, 13_700, 13_700, 13_350, 13_350], [13_350; 5], [13_350; 5]] {
        assert_eq!(bench.blocks(&round).next().findings(), []);
    }
}

#[test]
fn the_worst_comes_first_and_the_past_last() {
    let mut bench = Bench::default();
    bench.rounds(2, |bench| bench.pack(1, |pack| pack.temps_deci_c[0] = 600)).rounds(2, |bench| bench.pack(1, |_| {}));
    bench.pack(2, |pack| pack.cells_mv[0] -= 60).pack(3, |pack| pack.full_mah = 70_000).next();
    let expected = ["Pack 3: capacity is down to 70.0 %", "Pack 2: cell 1 is 60 mV low", "Pack 1: hot at 60.0 °C"];
    assert_eq!(bench.headlines(), expected);
}

#[test]
fn a_new_limit_applies_at_once_and_with_no_margin() {
    let (mut bench, mut rules) = (Bench::default(), Rules::default());
    spread(spread(&mut bench, 60), 60);
    for (limit, level) in [(61, None), (59, WATCH)] {
        rules.limits.set(Limit::LfpSpreadWatch, limit).unwrap();
        bench.analysis.set_rules(rules.clone());
        assert_eq!(bench.level(Pack(1), Kind::CellSpread), level);
    }
}

/// Two polls at this voltage and current, with cell 5 off by so much.
fn at(bench: &mut Bench, mv: u16, ma: i32, off_mv: i16) -> &mut Bench {
    bench.now += 3_600_000;
    bench.rounds(3, |bench| {
        bench.alarms(1, &[]).pack(1, |pack| {
            (pack.cells_mv, pack.current_ma) = (vec![mv; 16], ma);
            pack.cells_mv[4] = mv.saturating_add_signed(off_mv);
        })
    })
}

#[test]
fn a_cell_that_was_far_low_stands_until_it_is_seen_level_at_that_charge() {
    let mut bench = Bench::default();
    assert_eq!(at(&mut bench, 3250, -20_000, -240).verdict(), Judgement::Act);
    assert_eq!(at(&mut bench, 3330, 0, 0).verdict(), Judgement::Act);
    assert_eq!(
        bench.headlines()[0],
        "Pack 1: cell 5 was 240 mV low, and has not been seen normal at that charge since"
    );
    assert_eq!(at(&mut bench, 3280, 0, 0).verdict(), Judgement::Act, "as low, but with no load");
    assert_eq!(at(&mut bench, 3245, -20_000, -5).verdict(), Judgement::Clear);
}

#[test]
fn a_weak_cell_outlasts_its_visit_until_it_is_seen_level_or_closed() {
    let mut first = Bench::default();
    at(at(&mut first, 3400, 1000, 180), 3250, -20_000, -240);
    let weak_cells = first.analysis.assessment().weak_cells(0);
    let mut rules = Rules::default();
    rules.past.units.insert(Pack(1).on(0), UnitPast { weak_cells, ..UnitPast::default() });
    let next_visit = |rules: &Rules| {
        let mut bench = Bench::new(rules.clone());
        bench.now += 100 * 86_400_000;
        at(&mut bench, 3330, 0, 0);
        bench
    };

    let mut next = next_visit(&rules);
    let [found] = &next.findings()[..] else { panic!("expected one finding") };
    assert_eq!((Some(found.level), found.cell, found.cause), (ACT, Some(5), Some(Cause::LowCapacity)));
    assert!(found.evidence.render(Lang::English).contains("found on 2026-03-01"));
    assert_eq!(next.analysis.assessment().weak_cells(0), first.analysis.assessment().weak_cells(0));

    found.closing.as_ref().unwrap().close(&mut rules.description, "cell replaced", Some(next.now));
    assert_eq!(at(&mut next, 3245, -20_000, 0).verdict(), Judgement::Clear);
    let mut closed = next_visit(&rules);
    assert_eq!(closed.verdict(), Judgement::Clear);
    assert!(closed.findings()[0].evidence.render(Lang::English).ends_with("cell replaced"));
    at(at(&mut closed, 3240, -20_000, -300), 3330, 0, 0);
    assert_eq!(closed.verdict(), Judgement::Act, "the word does not cover what is seen later");
}

#[test]
fn no_data_is_not_nothing_found() {
    let verdict = Bench::default().ask(1, 0x42).next().analysis.assessment().verdict();
    assert_eq!(
        (verdict.is_clear, verdict.headline.render(Lang::English)),
        (false, "No battery has been checked".into())
    );
}

#[test]
fn a_replay_gives_the_findings_as_of_any_frame() {
    let (mut bench, mut replay) = (Bench::new(Rules::default()), Replay::new(Rules::default()));
    for round in 0..1000 {
        spread(&mut bench, if (600..700).contains(&round) { 142 } else { 0 });
    }
    while !replay.step(&bench.log, 77) {}
    assert_eq!(replay.analysis().assessment().findings(), bench.findings());
    let level = |frame| replay.at(&bench.log, frame).map(|then| then.level(Pack(1).on(0)));
    assert_eq!([1200, 1201, 1400, 1403, 2000].map(level), [Some(None), Some(ACT), Some(ACT), Some(None), None]);
}

#[test]
fn a_cell_that_leaps_for_one_poll_leaves_no_trace_and_on_a_noisy_line_a_smaller_step_is_a_leap() {
    let is_found = |damaged, mv, polls| {
        let mut bench = Bench::default();
        bench.rounds(damaged, |bench| bench.hear(b"~25014600E00201FD00\r"));
        bench.rounds(80, |bench| spread(bench, 0)).rounds(polls, |bench| spread(bench, mv));
        bench.rounds(3, |bench| spread(bench, 0)).findings().iter().any(|finding| finding.cell == Some(5))
    };
    for (damaged, mv) in [(0, 300), (0, 900), (3, 70), (3, 150), (3, 900)] {
        assert_eq!([1, 2].map(|polls| is_found(damaged, mv, polls)), [false, true], "{damaged} {mv} mV");
    }
}
