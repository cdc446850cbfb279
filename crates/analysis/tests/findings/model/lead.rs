//! A lead-acid string through float, a mains failure, a rest, a recharge, a boost and float again.

use cellwire_analysis::{Finding, Level, Subject};
use cellwire_codec::eb90::{Answer, MONITOR, Resistance};
use cellwire_model::{Device, Installation};

use super::{Case, Dice, along};
use crate::support::{Bench, described};

/// A cell on load at the ten-hour rate, in mV by the share of its capacity drawn.
const ON_LOAD: &[(f64, f64)] =
    &[(0.0, 2070.0), (0.2, 2045.0), (0.5, 1995.0), (0.8, 1915.0), (0.95, 1840.0), (1.0, 1800.0), (1.1, 1550.0)];
const POLL_MINUTES: i64 = 4;
const DEFECTS: [&str; 11] = [
    "block-low",
    "resistance",
    "resistance-over-range",
    "missing-block",
    "probe-fault",
    "warm",
    "not-charged",
    "flat",
    "overcharged",
    "float",
    "worn",
];

struct Block {
    capacity: f64,
    uohm: Option<f64>,
    /// How far it floats from the others.
    float_mv: f64,
    rest_mv: f64,
    deci_c: f64,
    /// What a shorted cell takes away, as a share of one cell.
    lost: f64,
    answers: bool,
}

struct Lead {
    dice: Dice,
    bench: Bench,
    cells: f64,
    ah: f64,
    blocks: Vec<Block>,
    room_deci_c: f64,
    /// The sign of a discharge on the monitor; 0 for a string with none.
    sign: f64,
    /// In parallel, each with as many of the blocks.
    strings: usize,
}

impl Lead {
    fn sound(mut dice: Dice) -> Self {
        let (cells, count) = dice.pick(&[(1.0, 24), (1.0, 12), (3.0, 8), (6.0, 4), (6.0, 18)]);
        let (ah, room_deci_c): (f64, _) = (
            if cells == 1.0 { dice.pick(&[300.0, 1000.0]) } else { dice.pick(&[40.0, 150.0]) },
            dice.between(50.0, 360.0),
        );
        let strings = dice.pick(&[1, 1, 2, 3]);
        let block = |_| Block {
            capacity: 1.0 + dice.scatter(0.03),
            uohm: Some(70_000.0 * cells / ah * (1.0 + dice.scatter(0.045))),
            float_mv: dice.scatter(25.0) * f64::sqrt(cells),
            rest_mv: dice.scatter(6.0) * f64::sqrt(cells),
            deci_c: room_deci_c + 8.0 + dice.scatter(6.0),
            lost: 0.0,
            answers: true,
        };
        let blocks = (0..count * strings).map(block).collect();
        let sign = dice.pick(&[1.0, -1.0, 1.0, -1.0, 0.0]);
        // A data sheet's figure is a little off, and with no monitor the strings must be typed.
        let reference = 70_000.0 * cells / ah * (1.0 + dice.scatter(0.02));
        let mut rules = described(|plate| plate.reference_uohm = Some(reference as i32));
        let typed = Installation { strings: Some(strings as u8).filter(|_| sign == 0.0), ..Installation::default() };
        rules.description.installations.insert("string".into(), typed);
        let mut bench = Bench::unlogged();
        bench.analysis.set_rules(rules);
        Self { dice, bench, cells, ah, blocks, room_deci_c, sign, strings }
    }

    /// `rate` is in capacities an hour, a discharge positive.
    fn poll(&mut self, rate: f64, mv: Vec<f64>) {
        self.bench.now += POLL_MINUTES * 60_000;
        for ((address, block), mv) in (1..).zip(&self.blocks).zip(&mv) {
            if block.answers {
                self.bench.sensor(address, Answer::Voltage { mv: (mv + self.dice.scatter(2.0)).max(0.0) as u32 });
                self.bench
                    .sensor(address, Answer::Temperature { deci_c: (block.deci_c + self.dice.scatter(1.0)) as i32 });
            }
        }
        if self.sign != 0.0 {
            let (sum, ma) = (
                mv.iter().sum::<f64>() / self.strings as f64 * (1.0 + self.dice.scatter(0.001)),
                rate * self.ah * 1000.0 * self.sign,
            );
            self.bench.sensor(MONITOR, Answer::StringVoltage { mv: sum as u32 / 10 * 10 });
            self.bench.sensor(MONITOR, Answer::StringCurrent { ma: ma as i32 / 10 * 10 });
            self.bench.sensor(MONITOR, Answer::MonitorTemperature { deci_c: self.room_deci_c as i32 });
        }
        self.bench.analysis.settle();
    }

    /// The charger holds the string's voltage, so the others take up what a shorted cell loses.
    fn charged_at(&mut self, cell_mv: f64, rate: f64, scatter: f64, polls: usize) {
        let of_string = |blocks: &[Block]| {
            let count = blocks.len() as f64;
            let lost: f64 = blocks.iter().map(|block| block.lost).sum();
            let mean = blocks.iter().map(|block| block.float_mv).sum::<f64>() / count;
            let cell_mv = cell_mv * count * self.cells / (count * self.cells - lost);
            blocks
                .iter()
                .map(|it| (self.cells - it.lost) * cell_mv + (it.float_mv - mean) * scatter)
                .collect::<Vec<_>>()
        };
        let mv: Vec<f64> = self.blocks.chunks(self.blocks.len() / self.strings).flat_map(of_string).collect();
        (0..polls).for_each(|_| self.poll(-rate, mv.clone()));
    }

    fn off_charge(&mut self, rate: f64, cell_mv: impl Fn(&Block) -> f64) {
        self.poll(rate, self.blocks.iter().map(|it| (self.cells - it.lost) * cell_mv(it) + it.rest_mv).collect());
    }

    fn outage(&mut self, depth: f64, float_mv: f64) {
        for poll in 0..(depth * 600.0) as i64 / POLL_MINUTES {
            let (drawn, dip) = ((poll * POLL_MINUTES) as f64 / 600.0, if poll == 0 { 30.0 } else { 0.0 });
            self.off_charge(0.1, |block| along(ON_LOAD, drawn / block.capacity) - dip);
        }
        (0..4).for_each(|_| self.off_charge(0.0, |_| 2130.0 - 170.0 * depth));
        let (start, boost) = (2170.0 - 150.0 * depth, float_mv.max(2250.0) + 90.0);
        for step in 0..40 {
            let done = f64::from(step) / 40.0;
            self.charged_at(start + (boost - start) * done * done, 0.15, 1.5 * done * done, 1);
        }
        self.charged_at(boost, 0.02, 1.6, 25);
    }

    /// Whether the data can show it, and whether it is unsafe.
    fn plant(&mut self, defect: &str, at: usize) -> (bool, bool) {
        let size = self.dice.unit();
        if defect == "worn" {
            let rise = 0.1 * 19f64.powf(size);
            self.blocks.iter_mut().for_each(|block| block.uohm = block.uohm.map(|uohm| uohm * (1.0 + rise)));
            return (rise > 0.32, rise > 0.5);
        }
        let block = &mut self.blocks[at];
        match defect {
            "block-low" => {
                block.lost = (0.04 * 40f64.powf(size)).min(1.0);
                (block.lost > 0.12 * self.cells.sqrt(), block.lost > 0.7)
            }
            "resistance" => {
                let rise = 0.1 * 30f64.powf(size);
                block.uohm = Some(70_000.0 * self.cells / self.ah * (1.0 + rise));
                (rise > 0.32, rise > 0.5)
            }
            "resistance-over-range" => (block.uohm.take().is_some(), true),
            "missing-block" => (std::mem::take(&mut block.answers), self.sign != 0.0),
            "probe-fault" => {
                block.deci_c = -300.0 - 200.0 * size;
                (true, false)
            }
            "warm" => {
                let rise = 20.0 * 12f64.powf(size);
                block.deci_c = self.room_deci_c + 8.0 + rise;
                (rise > 45.0, rise > 100.0)
            }
            _ => (true, defect != "float"),
        }
    }
}

pub fn case(seed: u64) -> Case {
    let mut string = Lead::sound(Dice(!seed));
    let planted = if seed.is_multiple_of(2) { "sound" } else { DEFECTS[(seed / 2) as usize % DEFECTS.len()] };
    let at = string.dice.under(string.blocks.len() - 1);
    let (mut can_show, is_unsafe) = if planted == "sound" { (false, false) } else { string.plant(planted, at) };
    // A charger in a mild room is often not compensated.
    let is_compensated = !(170.0..300.0).contains(&string.room_deci_c) || string.dice.unit() < 0.5;
    let compensation = if is_compensated { (250.0 - string.room_deci_c) * 0.3 } else { 0.0 };
    let float_mv = string.dice.pick(&[2229.0, 2250.0, 2270.0]) + compensation;
    let (depth, size) = (string.dice.between(0.1, 0.85), string.dice.unit());

    string.charged_at(float_mv, 0.0006, 1.0, 5);
    for (address, block) in (1..).zip(&string.blocks).filter(|(_, block)| block.answers) {
        let resistance = block.uohm.map_or(Resistance::OverRange, |uohm| Resistance::Measured { uohm: uohm as u32 });
        string.bench.sensor(address, Answer::Resistance(resistance));
    }
    string.outage(depth, float_mv);
    string.charged_at(float_mv, 0.001, 1.0, 5);
    match planted {
        "not-charged" => (0..5).for_each(|_| string.off_charge(0.0, |_| 2135.0 - 150.0 * size)),
        "flat" => (0..5).for_each(|_| string.off_charge(0.0, |_| 1885.0 - 400.0 * size * size)),
        "overcharged" => string.charged_at(2470.0 + compensation.max(0.0) + 200.0 * size, 0.02, 1.0, 5),
        "float" => {
            string.charged_at((2215.0 + compensation.min(0.0) - 45.0 * size).max(2165.0), 0.0002, 0.5, 5);
            can_show = size > 0.2;
        }
        _ => {}
    }

    let findings = string.bench.findings();
    let is_there = |it: &Finding| match it.subject {
        // Any block may be the first of a worn string to pass a limit.
        _ if planted == "worn" => true,
        Subject::Device(id) => planted != "sound" && id.device == Device::Sensor(at as u8 + 1),
        _ => DEFECTS[6..].contains(&planted),
    };
    // A block that is far too warm is called hot.
    let id = |it: &Finding| match it.kind_id {
        "hot" => "warm",
        "resistance" if planted == "worn" => "worn",
        id => id,
    };
    let named = |there: bool| findings.iter().filter(|it| it.is_active && is_there(it) == there).map(id).collect();
    Case {
        seed,
        planted,
        can_show,
        is_unsafe,
        verdict: string.bench.verdict().id(),
        was_ever_act: findings.iter().any(|it| it.level == Level::Act),
        named: named(true),
        named_elsewhere: named(false),
        headlines: string.bench.headlines(),
    }
}
