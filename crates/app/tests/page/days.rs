//! Random days on a round of three sites.
//!
//! Each site has a bank and a string, and is known from an earlier visit. Every value tells its equipment's batch, and
//! every name, label and baseline tells its site.

use std::collections::BTreeMap;

use cellwire_app::{Command, Core, Detail, Scene, Slot};
use cellwire_capture::Ingest;
use cellwire_model::{Device, Millis};
use cellwire_sim::Wire;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::laptop::Laptop;
use crate::world::{SETTLE_MS, bank, string};

const SITES: u8 = 3;

#[derive(Clone, Copy, Debug)]
enum Step {
    Connect(usize),
    Disconnect(u8),
    Unplug(usize),
    Plug(usize),
    /// Takes the adapter's cable off, and after so long puts it on this site's bank or string, unless the other has.
    MoveCable(usize, Millis, bool),
    /// Takes both cables off, and drives there for so long with the lid shut.
    Drive(u8, Millis),
    EndVisit,
    Reload,
    OtherTab,
    FillStorage(bool),
    Open(usize),
    Survey(u8),
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        6 => (0..2usize).prop_map(Step::Connect),
        1 => (0..3u8).prop_map(Step::Disconnect),
        1 => (0..2usize).prop_map(Step::Unplug),
        3 => (0..2usize).prop_map(Step::Plug),
        8 => (0..2usize, 3000..9000i64, any::<bool>()).prop_map(|(it, ms, is_bank)| Step::MoveCable(it, ms, is_bank)),
        3 => (0..SITES, 60_000..4_000_000i64).prop_map(|(site, ms)| Step::Drive(site, ms)),
        1 => Just(Step::EndVisit),
        1 => Just(Step::Reload),
        1 => Just(Step::OtherTab),
        1 => any::<bool>().prop_map(Step::FillStorage),
        1 => any::<usize>().prop_map(Step::Open),
        1 => (0..2u8).prop_map(Step::Survey),
    ]
}

fn equipment(site: u8, is_bank: bool) -> Wire {
    if is_bank { bank(site, 3 - site % 2) } else { string(site, 4) }
}

fn known_round() -> Laptop {
    let mut laptop = Laptop::new();
    for site in 0..SITES {
        laptop.arrive(equipment(site, true));
        laptop.attach(1, equipment(site, false));
        laptop.connect(1);
        laptop.wait(SETTLE_MS);
        laptop.survey(1);
        laptop.name_site(&site.to_string());
        laptop.set_label(Device::Pack(1), 0, &site.to_string());
        laptop.set_label(Device::Sensor(1), 1, &site.to_string());
        laptop.leave();
    }
    laptop
}

/// The site that each thing in a scene tells of.
fn sites_told(core: &Core, scene: &Scene<'_>, id: Option<&str>) -> Vec<(String, u32)> {
    let mut told = Vec::new();
    let mut tell = |what: String, site: Option<u32>| told.extend(site.map(|site| (what, site)));
    let site = scene.site();
    for (id, pack) in &site.packs {
        tell(
            format!("{id:?} cycles"),
            pack.values.as_ref().and_then(|it| it.value.cycles).map(|it| (u32::from(it) - 100) / 20),
        );
        tell(
            format!("{id:?} serial"),
            pack.details.serial.as_ref().and_then(|it| Some(it.rsplit('-').next()?.parse::<u32>().ok()? / 1000)),
        );
    }
    for (id, sensor) in &site.sensors {
        tell(format!("{id:?} ID"), sensor.id.map(|id| id / 1000 - 24));
        tell(format!("{id:?} voltage"), sensor.voltage.map(|it| (it.value.uv - 12_950_000) / 100_000));
    }
    for (id, _) in site.devices() {
        tell(format!("{id:?} label"), scene.description().label(site, id).and_then(|label| label.parse().ok()));
    }
    for row in scene.assessment.comparison().iter().filter(|row| matches!(row.device.device, Device::Sensor(_))) {
        tell(format!("{:?} resistance", row.device), row.now.map(|uohm| (uohm as u32 - 4000) / 100));
        tell(format!("{:?} baseline", row.device), row.before.map(|uohm| (uohm as u32 - 4000) / 100));
    }
    let baseline = id.and_then(|id| core.sites().baseline_visit(id));
    tell("baseline".into(), baseline.and_then(|visit| visit.description.name.parse().ok()));
    tell("name".into(), scene.paperwork.detail(Detail::Site).parse().ok());
    told
}

fn assert_one_site_a_scene(laptop: &Laptop) {
    for core in laptop.cores() {
        let ids = [core.visit().map(|it| it.id()), core.opened().and_then(|it| it.visit.as_deref())];
        for (scene, id) in
            [Slot::Visit, Slot::Opened].into_iter().zip(ids).filter_map(|(slot, id)| Some((core.scene(slot)?, id)))
        {
            let told = sites_told(core, &scene, id);
            assert!(told.iter().all(|(_, site)| *site == told[0].1), "{told:?}");
            let kinds = |line| {
                scene
                    .site()
                    .devices()
                    .filter(move |it| it.0.line == line)
                    .map(|it| matches!(it.0.device, Device::Pack(_)))
            };
            assert!((0..8).all(|line| kinds(line).min() == kinds(line).max()), "a bank and a string on one line");
        }
    }
}

#[derive(Default)]
struct Day {
    site: u8,
    /// Whether each adapter is on the bank, or on the string.
    cables: [Option<bool>; 2],
    /// How many frames each visit has shown that storage must come to hold.
    shown: BTreeMap<String, usize>,
}

impl Day {
    fn wait(&mut self, laptop: &mut Laptop, ms: Millis) {
        for _ in 0..ms / 250 {
            laptop.wait(250);
            assert_one_site_a_scene(laptop);
        }
        for visit in laptop.cores().filter_map(Core::visit).filter(|it| it.scene().site().devices().next().is_some()) {
            self.shown.insert(visit.id().into(), visit.scene().log.range().end);
        }
    }

    /// Gives storage room, and the time to take all that has been shown.
    fn let_storage_catch_up(laptop: &mut Laptop) {
        laptop.store.is_full = false;
        laptop.wait(2000);
    }

    fn take(&mut self, laptop: &mut Laptop, step: Step) {
        match step {
            Step::Connect(adapter) => laptop.connect(adapter),
            Step::Disconnect(line) => laptop.send(Command::Disconnect { line }),
            Step::Unplug(adapter) => laptop.unplug(adapter),
            Step::Plug(adapter) if laptop.adapters[adapter].id.is_none() => laptop.plug(adapter),
            Step::Plug(_) => {}
            Step::MoveCable(adapter, ms, is_bank) => {
                laptop.attach(adapter, Wire::default());
                self.wait(laptop, ms);
                self.cables[adapter] = Some(is_bank).filter(|it| self.cables[1 - adapter] != Some(*it));
                laptop.attach(adapter, self.cables[adapter].map(|it| equipment(self.site, it)).unwrap_or_default());
            }
            Step::Drive(site, ms) => {
                (self.site, self.cables) = (site, [None; 2]);
                [0, 1].into_iter().for_each(|adapter| drop(laptop.attach(adapter, Wire::default())));
                laptop.sleep(ms);
            }
            Step::EndVisit => laptop.send(Command::EndVisit),
            // The browser asks before it leaves a page with anything unsaved.
            Step::Reload => {
                Self::let_storage_catch_up(laptop);
                laptop.reload();
            }
            Step::OtherTab if laptop.cores().count() == 1 => laptop.open_tab(),
            Step::OtherTab => laptop.front = 1 - laptop.front,
            Step::FillStorage(is_full) => laptop.store.is_full = is_full,
            Step::Open(place) => laptop.open_visit(place % laptop.visit_ids().len()),
            Step::Survey(line) => laptop.send(Command::Start { line, task: cellwire_session::Task::Survey }),
        }
    }
}

fn frames_stored(laptop: &Laptop, id: &str) -> usize {
    let mut ingest = Ingest::new(Default::default());
    ingest.push(&laptop.store.recording(id)).unwrap();
    ingest.finish().unwrap().1.frames as usize
}

#[test]
fn nothing_shows_at_the_wrong_site_and_nothing_recorded_is_lost() {
    let (round, cases) = (known_round(), std::env::var("PROPTEST_CASES").map_or(8, |it| it.parse().unwrap()));
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        max_shrink_iters: 150,
        ..Config::default()
    };
    let visits = std::cell::Cell::new(0);
    proptest!(config, |(steps in prop::collection::vec((step(), 250..14_000i64), 20..40))| {
        let (mut laptop, mut day) = (Laptop::with(round.store.clone()), Day::default());
        laptop.sleep(86_400_000);
        for (step, ms) in steps {
            day.take(&mut laptop, step);
            day.wait(&mut laptop, ms);
        }
        Day::let_storage_catch_up(&mut laptop);
        for (id, shown) in &day.shown {
            prop_assert!(frames_stored(&laptop, id) >= *shown, "{id}");
        }
        visits.set(visits.get() + day.shown.len());
        laptop.open_tab();
        for place in 0..laptop.visit_ids().len() {
            laptop.open_visit(place);
            assert_one_site_a_scene(&laptop);
        }
        prop_assert!(laptop.core().sites().sites().filter(|site| !site.description.name.is_empty()).count() == usize::from(SITES));
    });
    assert!(visits.get() > cases as usize, "the days have visits");
}
