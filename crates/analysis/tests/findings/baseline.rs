//! Today's devices against an earlier visit's.

use cellwire_analysis::Matched::*;
use cellwire_analysis::Matched::{self};
use cellwire_analysis::{Baseline, Kind, Rules};
use cellwire_codec::eb90::Answer;
use cellwire_codec::ydt1363::{Reply, code};
use cellwire_model::Device::Pack;

use crate::support::{ACT, Bench, WATCH};

/// Each block's ID, where it has told one, and its resistance; from address 1 up.
fn string(blocks: &[(Option<u32>, u32)]) -> Bench {
    let mut bench = Bench::default();
    bench.blocks(&vec![13_600; blocks.len()]).resistances(&blocks.iter().map(|block| block.1).collect::<Vec<_>>());
    for (address, id) in (1..).zip(blocks).filter_map(|(address, block)| Some((address, block.0?))) {
        bench.sensor(address, Answer::Id(id));
    }
    bench
}

fn bank(packs: &[(&str, u32)]) -> Bench {
    let mut bench = Bench::default();
    for (address, &(serial, mah)) in (1..).zip(packs) {
        bench.pack(address, |pack| (pack.full_mah, pack.design_mah) = (mah, Some(mah)));
        bench.reply(address, code::PRODUCT, Reply::Product { bms: serial.into(), pack: None });
    }
    bench
}

fn against(earlier: Bench, mut today: Bench) -> Bench {
    let baseline = Some(Baseline::of("March", earlier.analysis.assessment()));
    today.analysis.set_rules(Rules { baseline, ..Rules::default() });
    today
}

fn rows(earlier: Bench, today: Bench) -> Vec<(Matched, Option<i32>)> {
    against(earlier, today).analysis.assessment().comparison().iter().map(|row| (row.matched, row.before)).collect()
}

#[test]
fn an_id_finds_a_block_at_another_address() {
    let rows = rows(string(&[(Some(7), 4000), (Some(8), 5000)]), string(&[(Some(8), 5100), (Some(7), 4100)]));
    assert_eq!(rows, [(Identity, Some(5000)), (Identity, Some(4000))]);
}

#[test]
fn without_an_id_the_address_counts() {
    let rows = rows(string(&[(None, 4000), (Some(8), 5000)]), string(&[(Some(7), 4100), (None, 5100), (None, 4200)]));
    assert_eq!(rows, [(Address, Some(4000)), (Address, Some(5000)), (New, None)]);
}

#[test]
fn a_replaced_block_does_not_inherit_a_figure() {
    let rows = rows(string(&[(Some(7), 4000), (Some(8), 5000)]), string(&[(Some(9), 4100)]));
    assert_eq!(rows, [(Replaced, None), (Gone, Some(5000))]);
}

#[test]
fn a_serial_number_finds_a_pack_unless_all_have_the_same() {
    let swapped = rows(bank(&[("A", 100_000), ("B", 50_000)]), bank(&[("B", 50_000), ("A", 100_000)]));
    assert_eq!(swapped, [(Identity, Some(50_000)), (Identity, Some(100_000))]);
    let alike = rows(bank(&[("A", 100_000), ("A", 50_000)]), bank(&[("A", 100_000), ("A", 50_000)]));
    assert_eq!(alike, [(Address, Some(100_000)), (Address, Some(50_000))]);
}

#[test]
fn a_string_that_aged_evenly_shows_only_against_its_baseline() {
    assert_eq!(string(&[(None, 6004); 3]).next().findings(), []);
    let aged = |uohm| against(string(&[(None, 4000); 3]), string(&[(None, uohm); 3]));
    let levels = [4800, 4804, 6000, 6004].map(|uohm| aged(uohm).findings().first().map(|it| it.level));
    assert_eq!(levels, [None, WATCH, WATCH, ACT]);
    assert_eq!(aged(6004).headlines(), ["String: worn as a whole, with 50.1 % more resistance than its reference"]);
}

#[test]
fn capacity_lost_since_the_baseline() {
    let level = |mah| against(bank(&[("A", 100_000)]), bank(&[("A", mah)])).level(Pack(1), Kind::CapacityLoss);
    assert_eq!([90_000, 89_900, 80_000, 79_900].map(level), [None, WATCH, WATCH, ACT]);
}

#[test]
fn a_baseline_chosen_by_mistake_leaves_no_finding_behind() {
    for mut bench in [
        against(bank(&[("", 200_000)]), bank(&[("", 100_000)])),
        against(string(&[(None, 400); 3]), string(&[(None, 4000); 3])),
    ] {
        assert_eq!(bench.analysis.assessment().verdict().level, ACT);
        bench.analysis.set_rules(Rules::default());
        assert_eq!(bench.findings(), []);
    }
}
