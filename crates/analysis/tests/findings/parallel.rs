//! Two strings of four blocks on one bus, with one monitor.

use cellwire_analysis::{Fact, Judgement};
use cellwire_codec::eb90::{Answer, MONITOR};
use cellwire_model::Installation;
use cellwire_words::Lang;

use crate::support::{Bench, described};

fn polled(bench: &mut Bench, mv: &[u32]) {
    bench.rounds(3, |bench| bench.blocks(mv).sensor(MONITOR, Answer::StringVoltage { mv: 54_000 }));
}

#[test]
fn the_monitor_tells_the_strings_and_each_has_its_own_median() {
    let mut bench = Bench::default();
    polled(&mut bench, &[13_500; 8]);
    bench.resistances(&[6000, 6000, 6000, 6000, 4000, 4000, 5680, 4000]).next();
    assert_eq!(bench.headlines(), ["String B, block 3 (sensor 7): resistance is 42.0 % over the string's median"]);
    assert_eq!(bench.analysis.assessment().strings(0).iter().map(|it| it.sum_mv).collect::<Vec<_>>(), [54_000; 2]);
}

#[test]
fn a_string_that_rests_while_the_other_floats_is_cut_off() {
    let mut bench = Bench::default();
    polled(&mut bench, &[13_500, 13_500, 13_500, 13_500, 12_700, 12_700, 12_700, 12_700]);
    assert_eq!(bench.headlines()[0], "String B: 3.200 V under the other strings, and may be disconnected");
    assert_eq!(bench.verdict(), Judgement::Act);
}

#[test]
fn a_block_short_of_the_typed_count_is_not_clear() {
    let mut rules = described(|it| it.installed = "2026-01".into());
    rules
        .description
        .installations
        .insert("string".into(), Installation { strings: Some(2), blocks: Some(4), ..Default::default() });
    let mut bench = Bench::new(rules);
    let verdict =
        bench.rounds(3, |bench| bench.blocks(&[13_500; 7]).resistances(&[4000; 7])).analysis.assessment().verdict();
    assert_eq!(
        (verdict.headline.render(Lang::English), verdict.asks),
        ("Only 7 of 8 blocks were read".into(), Some((0, Fact::Blocks)))
    );
}

#[test]
fn a_failed_cell_neither_makes_a_second_string_nor_moves_its_start() {
    let headline = |mv: &[u32], monitor: u32| {
        let mut bench = Bench::default();
        bench
            .rounds(3, |bench| bench.blocks(mv).sensor(MONITOR, Answer::StringVoltage { mv: monitor }))
            .headlines()
            .remove(0)
    };
    assert!(headline(&[2250, 700, 2250], 5200).starts_with("Block 2:"));
    let long: Vec<u32> = (1..=48).map(|address| if address == 36 { 40 } else { 2345 }).collect();
    assert!(headline(&long, 54_000).starts_with("String B, block 12 (sensor 36):"));
}
