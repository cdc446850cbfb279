//! Strings against what they were when new.

use cellwire_analysis::{Fact, Judgement, Kind, Rules, TestResult, UnitPast};
use cellwire_model::Device::Sensor;
use cellwire_model::{BlockSize, BlockType, YEAR};

use crate::support::{ACT, Bench, START, WATCH, described};

fn surveyed(rules: Rules, uohm: &[u32]) -> Bench {
    let mut bench = Bench::new(rules);
    bench.rounds(2, |bench| bench.blocks(&[13_600; 4])).resistances(uohm).next();
    bench
}

fn with_past(mut rules: Rules, past: &UnitPast) -> Rules {
    rules.past.units = (1..=4).map(|address| (Sensor(address).on(0), past.clone())).collect();
    rules
}

#[test]
fn blocks_that_agree_are_unknown_until_something_measures_their_wear() {
    let verdict = |rules| surveyed(rules, &[4000; 4]).analysis.assessment().verdict();
    let unknown = verdict(Rules::default());
    assert_eq!((unknown.judgement, unknown.asks), (Judgement::Unknown, Some((0, Fact::Reference))));
    assert_eq!(verdict(described(|it| it.installed = "2023".into())).judgement, Judgement::Unknown);
    assert_eq!(verdict(described(|it| it.installed = "2025-06".into())).judgement, Judgement::Clear);
    assert_eq!(verdict(described(|it| it.reference_uohm = Some(3900))).judgement, Judgement::Clear);
    assert_eq!(verdict(described(|it| it.reference_uohm = Some(39_000))).judgement, Judgement::Unknown);

    let mut same_model = described(|it| it.model = "GFM-100 ".into());
    same_model.past.models.insert("gfm-100".into(), 3900);
    assert_eq!(verdict(same_model).judgement, Judgement::Clear);

    let tested = |years, permille| {
        let test = Some(TestResult { time: START - years * YEAR, permille, at_least: false, is_unsure: false });
        verdict(with_past(Rules::default(), &UnitPast { test, ..UnitPast::default() })).judgement
    };
    assert_eq!(
        [tested(1, 980), tested(3, 980), tested(3, 700)],
        [Judgement::Clear, Judgement::Unknown, Judgement::Act]
    );
}

#[test]
fn an_evenly_worn_string_is_one_finding_and_a_corrected_reference_leaves_no_trace() {
    let mut bench = surveyed(described(|it| it.reference_uohm = Some(2500)), &[4000, 4100, 3900, 4000]);
    assert_eq!(bench.headlines(), ["String: worn as a whole, with 60.0 % more resistance than its reference"]);
    assert_eq!(bench.line_level(Kind::Worn), ACT);
    bench.analysis.set_description(&described(|it| it.reference_uohm = Some(3200)).description);
    assert_eq!((bench.line_level(Kind::Worn), bench.findings().len()), (WATCH, 1));
    bench.analysis.set_description(&described(|it| it.reference_uohm = Some(3900)).description);
    assert_eq!((bench.findings(), bench.verdict()), (vec![], Judgement::Clear));
}

#[test]
fn slow_wear_counts_from_the_first_visit_and_stands_until_the_next_test() {
    let resistances = (0..4).map(|visit| (START - (4 - visit) * YEAR, Some(2500 + 440 * visit as i32))).collect();
    let rules = with_past(Rules::default(), &UnitPast { resistances, ..UnitPast::default() });
    assert_eq!(surveyed(rules.clone(), &[4100; 4]).line_level(Kind::Worn), ACT);
    assert_eq!(surveyed(rules.clone(), &[]).line_level(Kind::Worn), ACT, "not tested today");
    assert_eq!(surveyed(rules, &[2400; 4]).findings(), [], "new blocks under the same sensors");
}

#[test]
fn a_string_past_its_design_life_is_watch_whatever_it_reads() {
    let aged = |life_years| {
        let rules = described(|it| {
            (it.installed, it.life_years, it.reference_uohm) = ("2019-05".into(), life_years, Some(4000))
        });
        surveyed(rules, &[4000; 4]).line_level(Kind::Aged)
    };
    assert_eq!([aged(Some(5)), aged(None)], [WATCH, None]);
}

#[test]
fn flooded_cells_and_rare_blocks_have_their_own_limits() {
    let floating = |block_type, block_size, mv| {
        let mut rules = described(|it| (it.installed, it.block_type) = ("2026-01".into(), block_type));
        rules.limits.block_size = block_size;
        Bench::new(rules).rounds(3, |bench| bench.blocks(&[mv; 6]).resistances(&[900; 6])).verdict()
    };
    assert_eq!(
        [None, Some(BlockType::Flooded)].map(|it| floating(it, None, 2205)),
        [Judgement::Watch, Judgement::Clear]
    );
    for (size, mv) in [(BlockSize::Four, 4500), (BlockSize::Eight, 9000)] {
        assert_eq!([None, Some(size)].map(|it| floating(None, it, mv)), [Judgement::Unknown, Judgement::Clear]);
    }
    assert_eq!(floating(None, Some(BlockSize::Twelve), 9000), Judgement::Act);
}
