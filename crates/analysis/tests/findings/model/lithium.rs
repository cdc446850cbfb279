//! A LiFePO4 pack through a charge, a rest, a discharge, a part charge and a night at rest.

use cellwire_analysis::{Cause, Level};

use super::{Case, Dice, along};
use crate::support::Bench;

/// Rest voltage in mV by state of charge.
#[rustfmt::skip]
const CURVE: &[(f64, f64)] = &[
    (-0.02, 2000.0), (0.0, 2600.0), (0.01, 2850.0), (0.03, 3020.0), (0.05, 3110.0), (0.08, 3185.0), (0.12, 3210.0),
    (0.2, 3243.0), (0.3, 3274.0), (0.4, 3287.0), (0.6, 3295.0), (0.7, 3322.0), (0.9, 3332.0), (0.96, 3342.0),
    (0.98, 3375.0), (0.99, 3420.0), (1.0, 3520.0), (1.01, 3750.0),
];
const POLL_S: f64 = 25.0;
const RELAXATION_S: f64 = 150.0;
const NIGHT_H: f64 = 16.0;
const DEFECTS: [&str; 8] =
    ["sense-wire", "probe", "resistance", "low-capacity", "behind", "ahead", "self-discharge", HIDDEN];
/// A cell of low capacity, in a visit that sees it at the low end only, and then leaves it on the plateau.
const HIDDEN: &str = "hidden";

struct Cell {
    ah: f64,
    soc: f64,
    milliohms: f64,
    /// The BMS's own error for this cell.
    offset_mv: f64,
    leak_a: f64,
}

struct Pack {
    dice: Dice,
    bench: Bench,
    ah: f64,
    cells: Vec<Cell>,
    temps_deci_c: Vec<i32>,
    /// The first cell of the two, and how far the tap between them is off; or that the wire is open.
    wire: Option<(usize, Option<f64>)>,
    /// Follows the current slowly, in capacities an hour.
    polarised: f64,
    /// From -1 after a discharge to 1 after a charge.
    hysteresis: f64,
    mv: Vec<f64>,
}

impl Pack {
    /// The scatter is that of the measured cells: the last of a pack is 1 to 5 % behind, and resistance runs from
    /// 0.48 to 0.77 mΩ at 100 Ah.
    fn sound(mut dice: Dice) -> Self {
        let (ah, count, soc) =
            (dice.pick(&[50.0, 100.0, 150.0, 280.0]), dice.pick(&[8, 15, 16]), dice.between(0.4, 0.8));
        let cell = |_| Cell {
            ah: ah * (1.0 + dice.scatter(0.008)),
            soc: soc - 0.035 * dice.unit().powi(5) + dice.scatter(0.003),
            milliohms: dice.between(0.48, 0.77) * 100.0 / ah,
            offset_mv: dice.scatter(4.0),
            leak_a: 0.0,
        };
        let cells = (0..count).map(cell).collect();
        let room = dice.between(120.0, 340.0);
        let temps_deci_c = (0..6).map(|_| (room + dice.scatter(8.0)) as i32).collect();
        let bench = Bench::unlogged();
        Self { dice, bench, ah, cells, temps_deci_c, wire: None, polarised: 0.0, hysteresis: 0.0, mv: vec![] }
    }

    fn pass(&mut self, seconds: f64, rate: f64) {
        let amps = rate * self.ah;
        self.polarised += (rate - self.polarised) * (1.0 - (-seconds / RELAXATION_S).exp());
        self.hysteresis = (self.hysteresis + rate * seconds / 3600.0 * 25.0).clamp(-1.0, 1.0);
        let common = self.polarised * 45.0 + self.hysteresis * 9.0;
        for cell in &mut self.cells {
            cell.soc = (cell.soc + (amps - cell.leak_a) * seconds / 3600.0 / cell.ah).max(-0.02);
        }
        self.mv = self.cells.iter().map(|cell| along(CURVE, cell.soc) + amps * cell.milliohms + common).collect();
        self.bench.now += (seconds * 1000.0) as i64;
    }

    fn poll(&mut self, rate: f64) {
        self.pass(POLL_S, rate);
        let mut read: Vec<f64> =
            self.cells.iter().zip(&self.mv).map(|(cell, mv)| mv + cell.offset_mv + self.dice.scatter(1.0)).collect();
        match self.wire {
            Some((cell, Some(mv))) => (read[cell], read[cell + 1]) = (read[cell] + mv, read[cell + 1] - mv),
            Some((cell, None)) => read[cell] = 0.0,
            None => {}
        }
        let soc = self.cells.iter().map(|cell| cell.soc).sum::<f64>() / self.cells.len() as f64;
        let amps = rate * self.ah * (1.0 + self.dice.scatter(0.01));
        self.bench.pack(1, |pack| {
            (pack.cells_mv, pack.temps_deci_c) =
                (read.iter().map(|mv| mv.round() as u16).collect(), self.temps_deci_c.clone());
            (pack.voltage_mv, pack.current_ma) = (self.mv.iter().sum::<f64>() as u32, (amps * 100.0) as i32 * 10);
            (pack.full_mah, pack.design_mah) = (self.ah as u32 * 1000, Some(self.ah as u32 * 1000));
            pack.remaining_mah = (soc.clamp(0.0, 1.0) * self.ah * 100.0) as u32 * 10;
        });
    }

    fn rest(&mut self, minutes: f64) {
        (0..(minutes * 60.0 / POLL_S) as usize).for_each(|_| self.poll(0.0));
    }

    fn extremes(&self) -> [f64; 3] {
        let mean = self.mv.iter().sum::<f64>() / self.mv.len() as f64;
        [self.mv.iter().copied().fold(9999.0, f64::min), mean, self.mv.iter().copied().fold(0.0, f64::max)]
    }

    /// The charger tapers, and ends at its own voltage or at the first full cell.
    fn charge(&mut self, mut rate: f64) {
        while rate > 0.02 {
            self.poll(rate);
            let [_, mean, highest] = self.extremes();
            rate *= if mean > 3480.0 || highest > 3600.0 { 0.6 } else { 1.0 };
        }
    }

    /// The inverter stops before the BMS would.
    fn discharge(&mut self, rate: f64) {
        while self.extremes()[0] > 2870.0 && self.extremes()[1] > 3020.0 {
            self.poll(-rate);
        }
    }

    fn median_of(&self, figure: fn(&Cell) -> f64) -> f64 {
        let mut figures: Vec<f64> = self.cells.iter().map(figure).collect();
        figures.sort_by(f64::total_cmp);
        figures[figures.len() / 2]
    }

    fn under_the_median_mv(&self, cell: usize) -> f64 {
        along(CURVE, self.median_of(|cell| cell.soc)) - along(CURVE, self.cells[cell].soc)
    }

    /// Whether the data can show it, and whether it is unsafe. For a leak only the night tells.
    fn plant(&mut self, defect: &str, at: usize) -> (bool, bool) {
        let (share, usual_soc) = (self.dice.spread_over(0.05, 0.38), self.median_of(|cell| cell.soc));
        match defect {
            "sense-wire" => {
                let mv = (self.dice.unit() < 0.8).then(|| self.dice.spread_over(25.0, 900.0));
                self.wire = Some((at, mv.map(|mv| mv * self.dice.pick(&[1.0, -1.0]))));
                (mv.is_none_or(|mv| mv > 45.0), mv.is_none_or(|mv| mv > 100.0))
            }
            "probe" => {
                let deci_c = if self.dice.unit() < 0.8 {
                    self.dice.between(-500.0, -300.0)
                } else {
                    self.dice.between(1050.0, 1400.0)
                };
                self.temps_deci_c[at % 4] = deci_c as i32;
                (true, false)
            }
            "resistance" => {
                let times = self.dice.spread_over(1.7, 10.0);
                self.cells[at].milliohms = self.median_of(|cell| cell.milliohms) * times;
                (times > 2.3, times > 4.0)
            }
            // It was balanced at the top, as a BMS does it.
            "low-capacity" | HIDDEN => {
                (self.cells[at].ah, self.cells[at].soc) =
                    (self.ah * (1.0 - share), 1.0 - (1.0 - usual_soc) / (1.0 - share));
                (share > 0.09, share > 0.2)
            }
            "behind" | "ahead" => {
                self.cells[at].soc = usual_soc + if defect == "ahead" { share.min(0.98 - usual_soc) } else { -share };
                let share = (self.cells[at].soc - usual_soc).abs();
                (share > 0.09, share > 0.2)
            }
            _ => {
                // It has leaked since its last balancing, a day or more ago.
                let an_hour = self.dice.spread_over(0.002, 0.009);
                (self.cells[at].leak_a, self.cells[at].soc) = (an_hour * self.ah, usual_soc - 24.0 * an_hour);
                (false, false)
            }
        }
    }
}

pub fn case(seed: u64) -> Case {
    let mut pack = Pack::sound(Dice(seed));
    let planted = if seed.is_multiple_of(2) { "sound" } else { DEFECTS[(seed / 2) as usize % DEFECTS.len()] };
    let at = pack.dice.under(pack.cells.len() - 1);
    let (mut can_show, mut is_unsafe) = if planted == "sound" { (false, false) } else { pack.plant(planted, at) };
    let [charging, discharging] = [pack.dice.between(0.15, 0.5), pack.dice.between(0.3, 0.6)];

    // A test of the load on the plateau, as a technician makes it.
    pack.rest(3.0);
    (0..6).for_each(|_| pack.poll(-discharging));
    pack.rest(3.0);
    // One sound pack in four has the same short visit.
    if planted != HIDDEN && seed % 8 != 6 {
        pack.charge(charging);
        pack.rest(15.0);
    }
    // With one end seen, no cause can be named.
    can_show &= planted != HIDDEN;
    pack.discharge(discharging);
    pack.rest(10.0);
    let soc = pack.dice.between(0.42, 0.6);
    while pack.median_of(|cell| cell.soc) < soc {
        pack.poll(charging);
    }
    pack.rest(20.0);
    let at_dusk = pack.under_the_median_mv(at);
    pack.pass(NIGHT_H * 3600.0, 0.0);
    pack.rest(3.0);
    can_show |= planted == "self-discharge" && pack.under_the_median_mv(at) - at_dusk > 22.0;
    is_unsafe |= pack.median_of(|cell| cell.soc) - pack.cells[at].soc > 0.2;
    pack.bench.alarms(1, &[]).analysis.settle();

    let findings = pack.bench.findings();
    let is_there = |cell: Option<u16>| match planted {
        "probe" => cell.is_none(),
        "sense-wire" => [at + 1, at + 2].contains(&cell.map_or(0, usize::from)),
        _ => planted != "sound" && cell == Some(at as u16 + 1),
    };
    let named = |there: bool| {
        let named = findings.iter().filter(|it| it.is_active && is_there(it.cell) == there).filter_map(|it| it.cause);
        named.filter(|cause| *cause != Cause::Undecided).map(Cause::id).collect()
    };
    Case {
        seed,
        planted,
        can_show,
        is_unsafe,
        verdict: pack.bench.verdict().id(),
        was_ever_act: findings.iter().any(|it| it.level == Level::Act),
        named: named(true),
        named_elsewhere: named(false),
        headlines: pack.bench.headlines(),
    }
}
