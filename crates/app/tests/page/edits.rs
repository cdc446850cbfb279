//! Random days on which two laptops, each with two tabs, edit one site and exchange its file.

use std::collections::BTreeMap;

use cellwire_analysis::Limit;
use cellwire_app::Command;
use cellwire_model::Description;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::laptop::Laptop;
use crate::world::string;

const FACTS: usize = 7;
const LIMITS: [Limit; 2] = [Limit::ClockWatch, Limit::BoostWatch];

/// No number is typed twice, and a later one is greater.
fn type_fact(description: &mut Description, fact: usize, number: i32) {
    let text = number.to_string();
    match fact {
        0 => description.name = text,
        1 => _ = description.labels.insert("sensor:1".into(), text),
        2 => _ = description.labels.insert("sensor:2".into(), text),
        3 => description.nameplate_mut("string").maker = text,
        4 => description.nameplate_mut("string").rated_mah = Some(number),
        5 => *description.rail_name_mut(2) = text,
        _ => _ = description.limits.insert(Limit::ClockWatch.key().into(), number),
    }
}

#[derive(Clone, Copy, Debug)]
enum Step {
    TypeOnTheRound(usize),
    /// In whichever tab has the visit, if one has.
    TypeAtTheVisit(usize),
    SetLimit(usize),
    OtherTab,
    OtherLaptop,
    TakeTheOthersFile,
    Reload,
    Arrive,
    EndVisit,
    FillStorage(bool),
    /// As when the browser has frozen the tab that is not in front.
    Deafen(bool),
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        6 => (0..FACTS).prop_map(Step::TypeOnTheRound),
        4 => (0..FACTS).prop_map(Step::TypeAtTheVisit),
        2 => (0..LIMITS.len()).prop_map(Step::SetLimit),
        5 => Just(Step::OtherTab),
        3 => Just(Step::OtherLaptop),
        3 => Just(Step::TakeTheOthersFile),
        1 => Just(Step::Reload),
        1 => Just(Step::Arrive),
        1 => Just(Step::EndVisit),
        1 => any::<bool>().prop_map(Step::FillStorage),
        1 => any::<bool>().prop_map(Step::Deafen),
    ]
}

fn site_id(laptop: &Laptop) -> String {
    laptop.core().sites().sites().next().unwrap().id.clone()
}

fn catch_up(laptop: &mut Laptop) {
    (laptop.store.is_full, laptop.are_tabs_deaf) = (false, false);
    laptop.wait(3000);
}

fn take_file(into: &mut Laptop, from: &Laptop) {
    let file = from.core().sites().export(&site_id(from)).unwrap();
    into.edit_sites(|sites, now| sites.import(file.as_bytes(), now).unwrap());
}

#[derive(Default)]
struct Day {
    number: i32,
    typed: Description,
    /// By laptop and limit.
    limits: BTreeMap<(usize, usize), i32>,
    at: usize,
}

impl Day {
    fn take(&mut self, [first, second]: &mut [Laptop; 2], step: Step) {
        let (laptop, other) = if self.at == 0 { (first, second) } else { (second, first) };
        self.number += 1;
        let (number, site) = (1000 + self.number, site_id(laptop));
        match step {
            Step::TypeAtTheVisit(fact) if laptop.core().shown_visit().is_some() && !laptop.devices().is_empty() => {
                let mut description = laptop.scene().description().clone();
                [&mut description, &mut self.typed].into_iter().for_each(|it| type_fact(it, fact, number));
                laptop.send(Command::Describe(Box::new(description)));
            }
            Step::TypeOnTheRound(fact) | Step::TypeAtTheVisit(fact) => {
                type_fact(&mut self.typed, fact, number);
                laptop.edit_sites(|sites, now| sites.edit_site(&site, now, |it| type_fact(it, fact, number)));
            }
            Step::SetLimit(limit) => {
                catch_up(laptop);
                let mut settings = laptop.core().settings().clone();
                settings.limits.set(LIMITS[limit], number).unwrap();
                self.limits.insert((self.at, limit), number);
                laptop.send(Command::SetSettings(Box::new(settings)));
            }
            Step::OtherTab => laptop.front = 1 - laptop.front,
            Step::OtherLaptop => self.at = 1 - self.at,
            Step::TakeTheOthersFile => take_file(laptop, other),
            Step::Reload => {
                catch_up(laptop);
                laptop.reload();
            }
            Step::Arrive => laptop.arrive(string(1, 4)),
            Step::EndVisit => laptop.send(Command::EndVisit),
            Step::FillStorage(is_full) => laptop.store.is_full = is_full,
            Step::Deafen(is_deaf) => laptop.are_tabs_deaf = is_deaf,
        }
        laptop.wait(i64::from(number % 3) * 400 + 10);
        other.wait(laptop.now - other.now);
    }
}

#[test]
fn no_typed_value_is_lost_unless_a_later_one_replaced_it() {
    let mut known = Laptop::new();
    known.arrive(string(1, 4));
    known.leave();
    let config = Config {
        cases: 24,
        rng_seed: RngSeed::Fixed(23),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    proptest!(config, |(steps in prop::collection::vec(step(), 20..50))| {
        let mut laptops = [0, 1].map(|_| {
            let mut laptop = Laptop::with(known.store.clone());
            laptop.sleep(86_400_000);
            laptop.open_tab();
            laptop
        });
        let mut day = Day::default();
        steps.into_iter().for_each(|step| day.take(&mut laptops, step));

        laptops.iter_mut().for_each(catch_up);
        let [first, second] = &mut laptops;
        take_file(first, second);
        take_file(second, first);
        for (at, laptop) in laptops.iter_mut().enumerate() {
            catch_up(laptop);
            laptop.open_tab();
            for core in laptop.cores() {
                prop_assert_eq!(&core.sites().site(&site_id(laptop)).unwrap().description, &day.typed);
                for ((_, limit), number) in day.limits.iter().filter(|((of, _), _)| *of == at) {
                    prop_assert_eq!(core.settings().limits.get(LIMITS[*limit]), *number);
                }
            }
        }
    });
}
