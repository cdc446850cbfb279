//! Sites whose true backup time is known: modelled ones, makers' tables, and measured discharges.

use std::fmt;

use cellwire_analysis::{Rules, TestResult, TimeRange};
use cellwire_codec::eb90::{Answer, MONITOR};
use cellwire_model::{DAY, Device, Installation, SiteLoad};
use cellwire_terms::{Severity, Term};

use super::Dice;
use crate::support::{Bench, START, corpus, described};

#[derive(Clone, Debug)]
pub struct Trial {
    pub name: String,
    pub true_min: f64,
    /// `None` where it gave no figure.
    pub said: Option<TimeRange>,
    /// Whether the range must be at most a fifth wide.
    pub is_well_known: bool,
}

impl Trial {
    fn of(name: String, true_min: f64, bench: &Bench) -> Self {
        let said = bench.analysis.assessment().backups().first().and_then(|backup| backup.range());
        Self { name, true_min, said, is_well_known: false }
    }

    pub fn is_flattered(&self) -> bool {
        self.said.is_some_and(|said| self.true_min < said.low.into())
    }

    /// As a share of its high end.
    pub fn width(&self) -> f64 {
        self.said.map_or(1.0, |said| f64::from(said.high - said.low) / f64::from(said.high))
    }
}

pub struct Trials(pub Vec<Trial>);

impl Trials {
    fn count(&self, is_it: fn(&Trial) -> bool) -> usize {
        self.0.iter().filter(|trial| is_it(trial)).count()
    }

    fn widest(&self) -> f64 {
        self.0.iter().filter(|it| it.is_well_known).map(Trial::width).fold(0.0, f64::max)
    }

    pub fn meet_their_aims(&self) -> bool {
        self.count(Trial::is_flattered) * 50 <= self.0.len() && self.widest() <= 0.2
    }
}

impl fmt::Display for Trials {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (all, known) = (self.0.len(), self.count(|it| it.is_well_known));
        writeln!(out, "true time under the low end: {} of {all}, at most 2 %", self.count(Trial::is_flattered))?;
        writeln!(out, "no figure given: {}", self.count(|it| it.said.is_none()))?;
        if known > 0 {
            writeln!(out, "widest of {known} lithium or tested ranges: {:.1} %, at most 20", self.widest() * 100.0)?;
        }
        let mut misses = self.0.iter().filter(|it| it.is_flattered() || it.is_well_known && it.width() > 0.2);
        misses.try_for_each(|miss| {
            writeln!(out, "  {}: {:.0} min, and {:?} was said", miss.name, miss.true_min, miss.said)
        })
    }
}

pub fn loaded(mut rules: Rules, bay: &str, amps: f64) -> Rules {
    let load = Some(SiteLoad::Milliamps((amps * 1000.0) as i32));
    rules.description.installations.insert(bay.into(), Installation { load, ..Installation::default() });
    rules
}

fn new_string(ah: f64, amps: f64) -> Rules {
    let rules = described(|it| (it.rated_mah, it.reference_uohm) = (Some((ah * 1000.0) as i32), Some(4000)));
    loaded(rules, "string", amps)
}

/// 48 V of blocks with so many cells, on float.
fn floating(rules: Rules, cells: u32, uohm: u32, celsius: f64) -> Bench {
    let (mut bench, count) = (Bench::new(rules), 24 / cells as usize);
    let mv = (2250.0 - 3.0 * (celsius - 25.0)) as u32 * cells;
    bench.rounds(3, |bench| {
        let warmth = Answer::Temperature { deci_c: (celsius * 10.0) as i32 };
        (1..=count as u8).fold(bench, |bench, address| bench.sensor(address, warmth)).blocks(&vec![mv; count])
    });
    bench.resistances(&vec![uohm; count]).next();
    bench
}

/// By Peukert's law. Its resistance tells little of its capacity, and a test has an error of its own.
fn lead(dice: &mut Dice, name: String) -> Trial {
    let (cells, ah, hours) = (dice.pick(&[1, 6, 6]), dice.pick(&[100.0, 200.0, 500.0]), dice.spread_over(1.0, 16.0));
    let peukert = if cells == 1 { dice.between(1.28, 1.42) } else { dice.between(1.2, 1.32) };
    let (rise, celsius) = (dice.between(0.0, 0.45), dice.between(8.0, 35.0));
    let health = (1.03 - rise * 0.7 + dice.scatter(0.05)).min(1.08);
    let gives = ah * health * (hours / 10.0).powf(1.0 - 1.0 / peukert).min(1.05);
    let warmth = 1.0 + (celsius - 25.0) * if celsius < 25.0 { dice.between(0.005, 0.008) } else { 0.002 };
    let (mut rules, is_tested) = (new_string(ah, gives * warmth / hours), dice.unit() < 0.5);
    let days = dice.between(0.0, 180.0);
    let permille = ((health + days / 365.0 * dice.between(0.0, 0.04) + dice.scatter(0.01)) * 1000.0) as i32;
    let test = TestResult { time: START - days as i64 * DAY, permille, at_least: false, is_unsure: false };
    for address in (1..=24 / cells as u8).filter(|_| is_tested) {
        rules.past.units.entry(Device::Sensor(address).on(0)).or_default().test = Some(test);
    }
    let bench = floating(rules, cells, (4000.0 * (1.0 + rise)) as u32, celsius);
    Trial { is_well_known: is_tested && hours >= 3.0, ..Trial::of(name, hours * 60.0, &bench) }
}

/// Each pack's count has drifted, and the site disconnects before the packs do. One may have its discharge off.
fn lithium(dice: &mut Dice, name: String) -> Trial {
    let (packs, celsius, hours) = (1 + dice.under(8), dice.between(0.0, 38.0), dice.spread_over(1.5, 20.0));
    let (off, soc, left_in) = (dice.under(4 * packs), dice.between(0.55, 1.0), dice.between(0.01, 0.06));
    let warmth = 1.0 + (celsius - 22.0).min(0.0) * dice.between(0.004, 0.009);
    let is_off = |pack: usize| packs > 1 && pack == off;
    let full_ah: Vec<f64> = (0..packs).map(|_| dice.between(82.0, 103.0)).collect();
    let working = full_ah.iter().enumerate().filter(|(pack, _)| !is_off(*pack));
    let gives: f64 = working.map(|(_, ah)| ah * (soc + dice.scatter(0.025) - left_in) * warmth).sum();
    let mut bench = Bench::new(loaded(Rules::default(), "bank", gives / hours));
    bench.rounds(3, |bench| {
        full_ah.iter().enumerate().fold(bench, |bench, (pack, ah)| {
            let states = [(Severity::State, Term::DischargeMosfet)];
            bench.alarms(pack as u8 + 1, &states[..is_off(pack).into()]).pack(pack as u8 + 1, |it| {
                (it.full_mah, it.remaining_mah) = (*ah as u32 * 1000, (ah.floor() * soc * 100.0) as u32 * 10);
                it.temps_deci_c = vec![(celsius * 10.0) as i32; 6];
            })
        })
    });
    Trial { is_well_known: true, ..Trial::of(name, hours * 60.0, &bench) }
}

pub fn modelled(first_seed: u64, count: u64) -> Trials {
    let site = |seed: u64| [lead, lithium][seed as usize % 2](&mut Dice(seed), format!("seed {seed}"));
    Trials((first_seed..first_seed + count).map(site).collect())
}

/// A new battery at each current to 1.80 V of each model that is rated at 10 hours.
pub fn makers_tables() -> Option<Trials> {
    let table = corpus("series/vrla-tables.csv")?;
    let trial = |row: &str| {
        let [_, model, volts, ah, "10", "1.80", minutes, amps, ..] = row.split(',').collect::<Vec<_>>()[..] else {
            return None;
        };
        let bench =
            floating(new_string(ah.parse().ok()?, amps.parse().ok()?), volts.parse::<u32>().ok()? / 2, 4000, 25.0);
        Some(Trial::of(format!("{model} at {amps} A"), minutes.parse().ok()?, &bench))
    };
    Some(Trials(table.lines().filter_map(trial).collect()))
}

/// One block of 17 Ah: what is said before each of its discharges, and at every tenth reading on the way to 1.80 V.
pub fn measured() -> Option<Trials> {
    let mut trials = Vec::new();
    for (name, load) in [("1a", 1.035), ("2a", 2.038), ("3a", 3.045)] {
        let row = |row: &str| {
            let [time, volts, amps, _] = row.split(',').collect::<Vec<_>>()[..] else { return None };
            let [day, hours, minutes, seconds] =
                [8..10, 11..13, 14..16, 17..23].map(|at| time[at].parse::<f64>().unwrap());
            Some((
                (day * 24.0 + hours) * 60.0 + minutes + seconds / 60.0,
                volts.parse::<f64>().ok()?,
                amps.parse::<f64>().ok()?,
            ))
        };
        let rows: Vec<_> =
            corpus(&format!("series/lead-12v-17ah-{name}.csv"))?.lines().skip(1).filter_map(row).collect();
        let (first, last) = (rows.iter().position(|row| row.2 > 0.5)?, rows.iter().position(|row| row.1 < 10.8)?);
        trials.push(Trial::of(
            name.into(),
            rows[last].0 - rows[first].0,
            &floating(new_string(17.0, load), 6, 4000, 22.0),
        ));
        let mut bench = Bench::new(new_string(17.0, load));
        for (index, (minute, volts, amps)) in rows[..last].iter().enumerate() {
            bench.now = START + (minute * 60_000.0) as i64;
            bench.sensor(MONITOR, Answer::StringCurrent { ma: (amps * 100.0).round() as i32 * 10 });
            bench.blocks(&[(volts * 1000.0) as u32]);
            if index > first && index % 10 == 0 {
                bench.analysis.settle();
                trials.push(Trial::of(format!("{name}, row {index}"), rows[last].0 - minute, &bench));
            }
        }
    }
    Some(Trials(trials))
}
