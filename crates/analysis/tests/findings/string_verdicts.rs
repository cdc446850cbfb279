//! Lead-acid strings of known condition, and what an engineer says of each.

use cellwire_analysis::Judgement::*;
use cellwire_analysis::Judgement::{self};
use cellwire_analysis::{Baseline, Cause, Rules, StringState};
use cellwire_codec::eb90::{Answer, MONITOR, Resistance};
use cellwire_words::Lang;

use crate::support::Bench;

/// The cells in a block: each of these strings is 48 V.
const SIZES: [u32; 3] = [1, 3, 6];

#[derive(Clone)]
struct Site {
    /// `None` for a sensor that never answers.
    blocks_mv: Vec<Option<u32>>,
    uohm: Vec<u32>,
    deci_c: Vec<i32>,
    /// The monitor's current, and what it reads over the blocks that answer.
    monitor: Option<(i32, u32)>,
}

fn string(cells: u32, cell_mv: u32) -> Site {
    let count = 24 / cells as usize;
    let blocks_mv = (0..count).map(|block| Some(cell_mv * cells + [0, 4, 0, 0][block % 4] - [0, 0, 4, 0][block % 4]));
    Site { blocks_mv: blocks_mv.collect(), uohm: vec![4000; count], deci_c: vec![250; count], monitor: Some((200, 0)) }
}

impl Site {
    fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    fn carrying(self, ma: i32) -> Self {
        Self { monitor: Some((ma, 0)), ..self }
    }

    fn poll<'a>(&self, bench: &'a mut Bench) -> &'a mut Bench {
        for (index, mv) in self.blocks_mv.iter().enumerate().filter_map(|(index, mv)| Some((index, (*mv)?))) {
            let address = index as u8 + 1;
            bench
                .sensor(address, Answer::Voltage { mv })
                .sensor(address, Answer::Temperature { deci_c: self.deci_c[index] });
            if let Some(&uohm) = self.uohm.get(index) {
                bench.sensor(address, Answer::Resistance(Resistance::Measured { uohm }));
            }
        }
        if let Some((ma, over_mv)) = self.monitor {
            let mv = (self.blocks_mv.iter().flatten().sum::<u32>() + over_mv) / 10 * 10;
            bench.sensor(MONITOR, Answer::StringVoltage { mv }).sensor(MONITOR, Answer::StringCurrent { ma });
        }
        bench
    }

    fn visit(&self) -> Bench {
        let mut bench = Bench::default();
        bench.analysis.set_searching(0, false);
        bench.rounds(3, |bench| self.poll(bench));
        bench
    }

    fn against(&self, earlier: &Self) -> Bench {
        let (baseline, mut bench) = (Baseline::of("March", earlier.visit().analysis.assessment()), self.visit());
        let baseline = serde_json::from_value(serde_json::json!(baseline)).ok();
        let rules = Rules { baseline, ..bench.analysis.assessment().rules().clone() };
        bench.analysis.set_rules(rules);
        self.poll(&mut bench).next();
        bench
    }
}

/// For 2, 6 and 12 V blocks.
#[track_caller]
fn assert_all(site: impl Fn(u32) -> Site, expected: Judgement) {
    for cells in SIZES {
        let bench = site(cells).visit();
        assert_eq!(bench.verdict(), expected, "{cells} cells: {:?} {}", bench.headlines(), bench.not_checked());
    }
}

#[test]
fn the_state_is_told_from_the_voltage_and_the_current_in_either_sign() {
    use StringState::*;
    let rows = [
        (1780, 0, Flat, Act),
        (1780, 20_000, Flat, Act),
        (1880, 0, Flat, Act),
        (1880, 20_000, Discharging, Unknown),
        (1920, 0, NotCharged, Watch),
        (2050, 1000, Discharging, Unknown),
        (2130, 0, NotCharged, Watch),
        (2170, 20_000, Recharging, Unknown),
        (2190, 100, OnFloat, Watch),
        (2229, 100, OnFloat, Clear),
        (2250, 100, OnFloat, Clear),
        (2295, 100, OnFloat, Clear),
        (2320, 100, OnFloat, Watch),
        (2360, 4000, OnBoost, Unknown),
        (2430, 4000, OnBoost, Watch),
        (2500, 4000, Overcharged, Act),
    ];
    for (cell_mv, ma, state, verdict) in rows {
        for (cells, sign) in SIZES.into_iter().flat_map(|cells| [(cells, 1), (cells, -1)]) {
            let bench = string(cells, cell_mv).carrying(ma * sign).visit();
            let found = (bench.analysis.assessment().string_state(0), bench.verdict());
            assert_eq!(found, (Some(state), verdict), "{cell_mv} mV, {} mA, {cells} cells", ma * sign);
            assert_eq!(bench.findings().len(), usize::from(matches!(verdict, Act | Watch)), "{:?}", bench.headlines());
        }
    }
}

#[test]
fn with_no_monitor_the_voltage_alone_tells() {
    for (cell_mv, verdict) in [(1780, Act), (2100, Watch), (2250, Clear), (2500, Act)] {
        assert_all(|cells| Site { monitor: None, ..string(cells, cell_mv) }, verdict);
    }
    let mut bench = Bench::default();
    for minutes in 0..10 {
        bench.now += 60_000;
        Site { monitor: None, ..string(6, 1900 - 2 * minutes) }.poll(&mut bench).next();
    }
    assert_eq!(bench.analysis.assessment().string_state(0), Some(StringState::Discharging));
}

#[test]
fn float_is_compensated_for_temperature() {
    let rows = [(400, 2290, Watch), (390, 2200, Clear), (50, 2330, Clear), (0, 2230, Watch), (180, 2229, Clear)];
    for (deci_c, cell_mv, verdict) in rows {
        assert_all(|cells| string(cells, cell_mv).with(|it| it.deci_c.fill(deci_c)), verdict);
    }
}

#[test]
fn a_boost_is_watched_once_it_lasts() {
    let verdict = |hours| {
        let mut bench = Bench::default();
        for _ in 0..hours * 12 {
            bench.now += 300_000;
            string(6, 2360).poll(&mut bench).next();
        }
        bench.verdict()
    };
    assert_eq!([3, 5].map(verdict), [Unknown, Watch]);
}

#[test]
fn a_sound_string_is_clear_once_its_resistances_are_read_and_says_so_until_then() {
    let bench = string(6, 2250).with(|it| it.uohm.clear()).visit();
    let verdict = bench.analysis.assessment().verdict();
    assert_eq!(verdict.judgement, Unknown);
    assert!(verdict.headline.render(Lang::English).contains("Resistance (4 devices): no test has been run"));
    assert!(verdict.next_step.unwrap().render(Lang::English).contains("resistance test"));
    assert_all(|cells| string(cells, 2250).with(|it| it.uohm.truncate(3)), Unknown);
    assert_eq!(string(6, 2250).with(|it| it.blocks_mv.truncate(2)).visit().verdict(), Clear);
}

#[test]
fn a_dead_sensor_is_named() {
    for (cells, has_a_monitor) in SIZES.into_iter().flat_map(|cells| [(cells, true), (cells, false)]) {
        let site = string(cells, 2250)
            .with(|it| (it.blocks_mv[2], it.monitor) = (None, has_a_monitor.then_some((200, 2250 * cells))));
        assert_eq!(site.visit().headlines(), ["Block 3: never answered: a dead sensor or a dead block"]);
    }
    let last_is_dead =
        |cells| string(cells, 2250).with(|it| it.monitor = Some((200, it.blocks_mv.pop().unwrap().unwrap())));
    assert_all(last_is_dead, Watch);
}

#[test]
fn a_gap_in_the_addresses_of_a_whole_string_is_nothing() {
    let skip = |it: &mut Site| {
        it.blocks_mv.insert(2, None);
        it.uohm.push(4000);
        it.deci_c.push(250);
    };
    assert_all(|cells| string(cells, 2250).with(skip), Clear);
    assert_all(|cells| Site { monitor: None, ..string(cells, 2250).with(skip) }, Clear);
}

#[test]
fn a_string_of_which_the_monitor_shows_more_is_not_clear() {
    assert_all(|cells| Site { monitor: Some((200, 54_000)), ..string(cells, 2250) }, Unknown);
}

#[test]
fn a_baseline_adds_a_check_and_never_replaces_one() {
    for cells in SIZES {
        let with = |uohm| string(cells, 2250).with(|it| it.uohm[1] = uohm);
        assert_eq!([4400, 5200, 8000].map(|uohm| with(uohm).against(&with(uohm)).verdict()), [Clear, Watch, Act]);
        assert_eq!(with(4000).against(&with(2500)).headlines(), ["Block 2: resistance is 60.0 % over its baseline"]);
    }
}

#[test]
fn a_resistance_far_too_low_is_a_bad_reading() {
    assert_all(|cells| string(cells, 2250).with(|it| it.uohm[1] = 900), Unknown);
    assert_all(|cells| string(cells, 2250).with(|it| it.uohm[1] = 3000), Clear);
}

#[test]
fn a_block_short_of_a_cell_has_failed_and_is_the_only_finding() {
    for (cells, (cell_mv, ma)) in SIZES.into_iter().flat_map(|cells| [(cells, (2250, 200)), (cells, (2030, 20_000))]) {
        // The charger holds the string's voltage, so the other cells rise.
        let others_mv = if ma < 1000 { cell_mv * 24 / 23 } else { cell_mv };
        let site =
            string(cells, others_mv).carrying(ma).with(|it| it.blocks_mv[1] = Some(others_mv * (cells - 1) + 40));
        let bench = site.visit();
        assert_eq!((bench.verdict(), bench.findings().len()), (Act, 1), "{:?}", bench.headlines());
        assert!(
            bench.headlines()[0].starts_with("Block 2: voltage is") && bench.headlines()[0].ends_with("a failed cell")
        );
    }
    for (cells, sound_mv, odd_mv) in [(1, 80, 150), (3, 140, 400), (6, 240, 700)] {
        let low_by =
            |mv: u32| string(cells, 2250).with(|it| it.blocks_mv[1] = Some(2250 * cells - mv)).visit().verdict();
        assert_eq!([sound_mv, odd_mv].map(low_by), [Clear, Watch]);
    }
}

#[test]
fn the_worst_block_leads() {
    for (cells, less, more) in [(1, 110, 400), (1, 110, 200), (1, 400, 900), (3, 200, 400), (6, 400, 900)] {
        for places in [[0, 3], [3, 0]] {
            let lower = |it: &mut Site| {
                places.into_iter().zip([less, more]).for_each(|(at, mv)| it.blocks_mv[at] = Some(2250 * cells - mv))
            };
            let site = string(cells, 2250).with(lower).with(|it| it.blocks_mv.extend([Some(2250 * cells); 4]));
            let headlines = Site { uohm: vec![], deci_c: vec![250; 28], ..site }.visit().headlines();
            assert!(
                headlines[0].starts_with(&format!("Block {}: voltage is {more} mV low", places[1] + 1)),
                "{headlines:?}"
            );
        }
    }
}

#[test]
fn an_open_probe_on_a_block_is_a_probe_fault() {
    for cells in SIZES {
        let findings = string(cells, 2250).with(|it| it.deci_c[2] = -400).visit().findings();
        assert_eq!(findings.iter().map(|it| it.cause).collect::<Vec<_>>(), [Some(Cause::Probe)]);
    }
}

#[test]
fn signs_of_runaway() {
    assert_all(|cells| string(cells, 2250).with(|it| it.deci_c[2] = 300), Watch);
    assert_all(|cells| string(cells, 2250).with(|it| it.deci_c[2] = 370), Act);
    assert_all(|cells| string(cells, 2250).carrying(12_000), Watch);
    assert_all(|cells| string(cells, 2250).carrying(12_000).with(|it| it.blocks_mv[1] = Some(30)), Act);
    let today = |ma| string(6, 2250).carrying(ma).against(&string(6, 2250).carrying(500)).verdict();
    assert_eq!([1400, 2000].map(today), [Clear, Watch]);
}

#[test]
fn one_wild_reading_leaves_no_finding() {
    let sound = string(6, 2250);
    let wild = [
        sound.clone().with(|it| it.blocks_mv[1] = Some(5300)),
        sound.clone().with(|it| it.deci_c[1] = 890),
        sound.clone().carrying(160_000),
        Site { monitor: Some((200, 9000)), ..sound.clone() },
    ];
    for wild in wild {
        let mut bench = sound.visit();
        assert!(matches!(wild.poll(&mut bench).next().next().verdict(), Clear | Unknown));
        assert_eq!(bench.rounds(2, |bench| sound.poll(bench)).findings(), []);
    }
}
