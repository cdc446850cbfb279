//! A fact is typed once, and all that rests on it follows.

use cellwire_analysis::Limit;
use cellwire_analysis::discharge::Plan;
use cellwire_app::{Command, Detail};

use crate::discharges::loaded;
use crate::laptop::Laptop;
use crate::world::{bank, string};

/// Block 2 collapses after about 1 Ah.
fn after_a_test(rated_mah: i32) -> Laptop {
    let set = |laptop: &mut Laptop, ma, mv: [u32; 3]| {
        let string = laptop.adapters[0].wire.sensors.as_mut().unwrap();
        string.sensors.iter_mut().zip(mv).for_each(|(sensor, mv)| sensor.mv = mv);
        string.current_ma = ma;
    };
    let mut laptop = Laptop::new();
    laptop.arrive(string(1, 3));
    laptop.send(Command::SetRating { line: 0, mah: Some(rated_mah) });
    for (ma, mv, ms) in [(-20_000, [12_300; 3], 180_000), (-20_000, [12_300, 5000, 12_300], 20_000)] {
        set(&mut laptop, ma, mv);
        laptop.wait(ms);
    }
    laptop.leave();
    laptop
}

fn history(laptop: &Laptop) -> (Option<i32>, String) {
    let (sites, visit) = (laptop.core().sites(), laptop.core().sites().visits()[0]);
    let figure = sites.history(visit.site.as_ref().unwrap())[0].rows[1].figures[0].unwrap();
    (figure.tested_permille, visit.headline(Default::default()).into())
}

#[test]
fn a_rating_that_is_corrected_after_the_visit_reaches_the_history() {
    let (right, mut laptop) = (history(&after_a_test(50_000)), after_a_test(200_000));
    assert_ne!(history(&laptop), right);
    let site = laptop.core().sites().visits()[0].site.clone().unwrap();
    laptop
        .edit_sites(|sites, now| sites.edit_site(&site, now, |it| it.nameplate_mut("string").rated_mah = Some(50_000)));
    laptop.wait(1000);
    laptop.reload();
    assert_eq!(history(&laptop), right);

    let mut laptop = after_a_test(200_000);
    laptop.open_visit(0);
    laptop.send(Command::SetRating { line: 0, mah: Some(50_000) });
    laptop.wait(1000);
    assert_eq!(history(&laptop), right);
}

#[test]
fn what_is_typed_before_connect_leaves_the_rest_of_the_sites_plan() {
    let mut laptop = Laptop::new();
    laptop.arrive(string(1, 4));
    laptop.send(Command::SetPlan { line: 0, plan: Plan { end_mv: Some(1750), ..Plan::default() } });
    laptop.leave();
    laptop.send(Command::SetRating { line: 0, mah: Some(150_000) });
    laptop.arrive(string(1, 4));
    assert_eq!((laptop.core().rating(0), laptop.core().plan(0).end_mv), (Some(150_000), Some(1750)));
    assert_eq!(laptop.scene().description().nameplate_at("string").rated_mah, Some(150_000));
}

#[test]
fn the_laptops_limits_leave_no_finding_at_a_site_that_has_its_own() {
    let (mut laptop, limit) = (Laptop::new(), Limit::CellHotWatch);
    laptop.arrive(bank(1, 3));
    let mut description = laptop.scene().description().clone();
    description.limits.insert(limit.key().into(), 450);
    laptop.send(Command::Describe(Box::new(description)));
    laptop.leave();
    let mut settings = laptop.core().settings().clone();
    settings.limits.set(limit, 100).unwrap();
    laptop.send(Command::SetSettings(Box::new(settings)));

    laptop.attach(0, bank(1, 3));
    laptop.connect(0);
    assert!(laptop.wait_until(20_000, |laptop| !laptop.scene().assessment.findings().is_empty()));
    laptop.wait(30_000);
    assert_eq!(laptop.scene().assessment.findings(), []);
}

#[test]
fn a_recording_can_do_without_its_baseline_and_a_lent_one_ends_with_close() {
    let mut laptop = Laptop::new();
    for _ in 0..2 {
        laptop.arrive(bank(1, 2));
        laptop.leave();
    }
    laptop.open_visit(1);
    assert!(laptop.core().baseline().is_some());
    laptop.send(Command::ChooseBaseline(None));
    assert!(laptop.core().baseline().is_none());

    laptop.send(Command::TakeOpenedAsBaseline);
    laptop.send(Command::CloseOpened);
    laptop.arrive(bank(2, 2));
    assert!(laptop.core().baseline().is_none());
}

#[test]
fn a_running_test_ends_only_when_the_user_confirms_it() {
    for command in [Command::EndVisit, Command::StartDemo(Default::default())] {
        let mut laptop = Laptop::new();
        laptop.arrive(loaded(1));
        laptop.wait(300_000);
        laptop.send(Command::Disconnect { line: 0 });
        let goes_on = |laptop: &Laptop| laptop.core().visit().is_some() && !laptop.core().is_demo();
        for is_confirmed in [false, true] {
            laptop.send(command.clone());
            assert!(laptop.core().asks_to_end_test() && goes_on(&laptop));
            laptop.send(Command::EndTest(is_confirmed));
            assert!(!laptop.core().asks_to_end_test() && goes_on(&laptop) != is_confirmed);
        }
    }
}

#[test]
fn a_reload_and_connect_go_on_with_the_same_visit_and_its_notes() {
    for (wire, visits) in [(string(1, 3), 1), (string(2, 3), 2)] {
        let mut laptop = Laptop::new();
        laptop.arrive(string(1, 3));
        laptop.send(Command::SetDetail(Detail::Notes, "loose strap".into()));
        laptop.wait(1000);
        laptop.reload();
        assert!(!laptop.core().has_ports(), "with no test running, no port opens by itself");
        laptop.arrive(wire);
        assert_eq!((laptop.visit_ids().len(), laptop.core().sites().visits().len()), (visits, visits));
        assert_eq!(laptop.core().detail(Detail::Notes) == "loose strap", visits == 1);
    }
}
