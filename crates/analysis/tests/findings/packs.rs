//! Each finding of a pack: at its limit, and one step past it.

use cellwire_analysis::{Kind, Level, Rules};
use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Analog, DateTime, Reply, Severity, code};
use cellwire_model::Device::Pack;
use cellwire_model::{Chemistry, Zone};

use crate::support::{ACT, Bench, START, WATCH};

const STEPS: [Option<Level>; 4] = [None, WATCH, WATCH, ACT];

fn level(kind: Kind, change: impl Fn(&mut Analog)) -> Option<Level> {
    Bench::default().rounds(2, |bench| bench.pack(1, &change)).level(Pack(1), kind)
}

fn nmc(pack: &mut Analog) -> &mut Analog {
    pack.cells_mv = vec![3800; 14];
    pack
}

#[test]
fn a_low_cell() {
    assert_eq!([2800, 2799, 2500, 2499].map(|mv| level(Kind::CellLow, |pack| pack.cells_mv[4] = mv)), STEPS);
    assert_eq!([3200, 3199, 3000, 2999].map(|mv| level(Kind::CellLow, |pack| nmc(pack).cells_mv[4] = mv)), STEPS);
}

#[test]
fn a_high_cell() {
    assert_eq!([3650, 3651, 3800, 3801].map(|mv| level(Kind::CellHigh, |pack| pack.cells_mv[4] = mv)), STEPS);
    assert_eq!([4200, 4201, 4250, 4251].map(|mv| level(Kind::CellHigh, |pack| nmc(pack).cells_mv[4] = mv)), STEPS);
}

#[test]
fn overcharged_lifepo4_does_not_pass_for_nmc_unless_that_is_set() {
    assert_eq!([8, 16].map(|cells| level(Kind::CellHigh, |pack| pack.cells_mv = vec![3850; cells])), [ACT; 2]);
    let mut rules = Rules::default();
    rules.limits.chemistry = Some(Chemistry::Nmc);
    assert_eq!(Bench::new(rules).pack(1, |pack| pack.cells_mv.fill(3850)).findings(), []);
}

#[test]
fn the_spread() {
    assert_eq!([50, 51, 100, 101].map(|mv| level(Kind::CellSpread, |pack| pack.cells_mv[4] -= mv)), STEPS);
    assert_eq!([50, 51, 100, 101].map(|mv| level(Kind::CellSpread, |pack| nmc(pack).cells_mv[4] += mv)), STEPS);
}

#[test]
fn the_spread_names_the_cell_furthest_from_the_median() {
    let headlines = |high: u16, low: u16| {
        Bench::default().pack(3, |pack| (pack.cells_mv[0], pack.cells_mv[10]) = (3300 + high, 3300 - low)).headlines()
    };
    assert_eq!(headlines(20, 142), ["Pack 3: cell 11 is 142 mV low"]);
    assert_eq!(headlines(90, 20), ["Pack 3: cell 1 is 90 mV high"]);
}

#[test]
fn the_cell_sum() {
    let levels = [52_300, 52_299, 53_300, 53_301].map(|mv| level(Kind::CellSum, |pack| pack.voltage_mv = mv));
    assert_eq!(levels, [None, WATCH, None, WATCH]);
}

#[test]
fn cell_temperatures_and_not_the_mosfets() {
    assert_eq!([450, 451, 550, 551].map(|deci_c| level(Kind::Hot, |pack| pack.temps_deci_c[1] = deci_c)), STEPS);
    assert_eq!([0, -1].map(|deci_c| level(Kind::Cold, |pack| pack.temps_deci_c[1] = deci_c)), [None, WATCH]);
    assert_eq!(level(Kind::Hot, |pack| pack.temps_deci_c[4] = 700), None);
}

#[test]
fn the_capacity() {
    assert_eq!([90_000, 89_900, 80_000, 79_900].map(|mah| level(Kind::Capacity, |pack| pack.full_mah = mah)), STEPS);
}

#[test]
fn the_clock_against_local_time() {
    let level = |ahead: i64| {
        let clock = Reply::Clock(DateTime::from_seconds(START / 1000 + 8 * 3600 + ahead));
        let mut bench = Bench::new(Rules { zone: Zone::new(480), ..Rules::default() });
        bench.reply(1, code::CLOCK, clock).level(Pack(1), Kind::Clock)
    };
    assert_eq!([300, 301, -300, -301].map(level), [None, WATCH, None, WATCH]);
}

#[test]
fn a_packs_own_alarms_and_not_its_states() {
    let raised = [
        (Severity::State, Term::FullyCharged),
        (Severity::Alarm, Term::CellHigh),
        (Severity::Protection, Term::ShortCircuit),
        (Severity::Fault, Term::ChargeMosfet),
    ];
    let levels = raised.map(|raised| Bench::default().alarms(1, &[raised]).level(Pack(1), Kind::Reported));
    assert_eq!(levels, [None, WATCH, ACT, ACT]);
}

#[test]
fn one_cause_is_one_finding() {
    let mut bench = Bench::default();
    bench.pack(1, |pack| pack.cells_mv[4] = 2400).alarms(1, &[(Severity::Protection, Term::CellLow)]);
    assert_eq!(bench.headlines(), ["Pack 1: cell 5 is down to 2.400 V"]);
}

/// Each pack's current and full capacity.
fn shares(packs: &[(i32, u32)]) -> Vec<Option<Level>> {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| {
        let poll =
            |bench, (address, &(ma, mah))| Bench::pack(bench, address, |it| (it.current_ma, it.full_mah) = (ma, mah));
        (1..).zip(packs).fold(bench, poll)
    });
    (1..).zip(packs).map(|(address, _)| bench.level(Pack(address), Kind::CurrentShare)).collect()
}

#[test]
fn the_share_of_the_current() {
    let third = |ma| shares(&[(-10_000, 100_000), (-10_000, 100_000), (ma, 100_000)]);
    for (inside, past) in [(-7000, -6990), (-13_000, -13_010)] {
        assert_eq!([third(inside), third(past)], [[None; 3], [None, None, WATCH]]);
    }
}

#[test]
fn shares_go_by_capacity_and_need_enough_current() {
    assert_eq!(shares(&[(20_000, 100_000), (20_000, 100_000), (10_000, 50_000)]), [None; 3]);
    let third = |ma| shares(&[(7000, 100_000), (7000, 100_000), (ma, 100_000)])[2];
    assert_eq!([990, 1000].map(third), [None, WATCH]);
}

#[test]
fn a_stale_pack_is_left_out_of_the_banks_totals() {
    let mut bench = Bench::default();
    bench.pack(2, |pack| pack.current_ma = 9000);
    bench.rounds(3, |bench| bench.pack(1, |pack| pack.current_ma = 2000).ask(2, code::ANALOG));
    let bank = bench.analysis.assessment().bank(0).unwrap();
    assert_eq!((bank.packs, bank.left_out, bank.current_ma, bank.power_w), (1, 1, 2000, 106));
}
