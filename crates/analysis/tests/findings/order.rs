//! What to order, and when to return.

use cellwire_analysis::Item;
use cellwire_model::{Device, Zone};

use crate::support::{Bench, described};

/// Eight blocks whose reference is 4 mΩ, on 2026-03-01.
fn surveyed(installed: &str, uohm: [u32; 8]) -> Bench {
    let mut bench = Bench::new(described(|it| (it.installed, it.reference_uohm) = (installed.into(), Some(4000))));
    bench.rounds(3, |bench| bench.blocks(&[13_500; 8])).resistances(&uohm).next();
    bench
}

fn with_failed(installed: &str, count: usize) -> Bench {
    surveyed(installed, std::array::from_fn(|index| if index < count { 8000 } else { 4000 }))
}

fn order(bench: &Bench) -> Vec<(Item, usize, usize)> {
    bench.analysis.assessment().order().iter().map(|it| (it.what, it.count, it.devices.len())).collect()
}

#[test]
fn two_failed_blocks_of_a_young_string_are_replaced_and_else_the_string() {
    assert_eq!(order(&with_failed("2025", 0)), []);
    assert_eq!(with_failed("2025", 2).analysis.assessment().order()[0].devices, [1, 2].map(Device::Sensor));
    assert_eq!(order(&with_failed("2025", 2)), [(Item::Block, 2, 2)]);
    for spent in [with_failed("2025", 3), with_failed("2018", 1), surveyed("2025", [6400; 8])] {
        assert_eq!(order(&spent), [(Item::String, 1, 8)]);
    }
}

#[test]
fn a_pack_is_ordered_for_lost_capacity_and_not_for_a_sense_wire() {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| bench.pack(1, |it| it.full_mah = 70_000).pack(2, |it| it.cells_mv[4] = 0));
    assert_eq!(order(&bench), [(Item::Pack, 1, 1)]);
}

#[test]
fn the_worse_the_verdict_the_sooner_the_next_visit() {
    let next = |uohm| Zone::default().date(surveyed("2025", [uohm; 8]).analysis.assessment().next_visit()?);
    assert_eq!([4000, 5200, 6400].map(next), ["2026-09-01", "2026-06-01", "2026-03-08"].map(|it| Some(it.into())));
}
