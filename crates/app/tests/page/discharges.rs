//! A discharge test is found live, and outlasts a reload.

use cellwire_app::{Command, Demo};

use cellwire_sim::Wire;

use crate::laptop::Laptop;
use crate::world::{bank, string};

pub fn loaded(batch: u8) -> Wire {
    let mut wire = bank(batch, 1);
    wire.bank.iter_mut().flat_map(|bank| &mut bank.packs).for_each(|pack| pack.current_ma = -20_000);
    wire
}

/// When each test began, and what it has counted.
fn tests(laptop: &Laptop) -> Vec<(i64, Option<i32>)> {
    laptop.scene().analysis.discharges().tests().iter().map(|test| (test.start(), test.discharges[0].mah)).collect()
}

fn in_mid_test() -> Laptop {
    let mut laptop = Laptop::new();
    laptop.send(Command::SetRating { line: 0, mah: Some(90_000) });
    laptop.arrive(loaded(1));
    laptop.wait(400_000);
    assert_eq!(tests(&laptop).len(), 1);
    laptop
}

#[test]
fn a_reload_in_mid_test_goes_on_with_the_same_test_and_its_recording_agrees() {
    let mut laptop = in_mid_test();
    let (start, counted) = tests(&laptop)[0];
    laptop.reload();
    laptop.wait(60_000);
    laptop.send(Command::Disconnect { line: 0 });
    let live = tests(&laptop);
    assert!(live.len() == 1 && live[0].0 == start && live[0].1 > counted, "{live:?}");
    assert_eq!(laptop.core().rating(0), Some(90_000));

    laptop.leave();
    assert_eq!((laptop.visit_ids().len(), laptop.core().sites().visits().len()), (1, 1));
    laptop.open_visit(0);
    assert_eq!(tests(&laptop), live);
    let recording = laptop.core().opened().unwrap().summary().unwrap().recording.clone().unwrap();
    assert_eq!(recording.missing_phrase(), None);
}

#[test]
fn other_equipment_or_an_ended_visit_does_not_go_on_with_it() {
    for (batch, is_ended) in [(2, false), (1, true)] {
        let mut laptop = in_mid_test();
        if is_ended {
            laptop.send(Command::EndVisit);
            laptop.send(Command::EndTest(true));
            laptop.wait(200);
        }
        laptop.reload();
        laptop.arrive(loaded(batch));
        assert_eq!(laptop.visit_ids().len(), 2);
        assert_eq!(laptop.core().rating(0), is_ended.then_some(90_000), "the plan is its site's");
    }
}

#[test]
fn a_page_that_only_listened_sends_nothing_after_the_reload() {
    let mut laptop = in_mid_test();
    laptop.send(Command::ListenOnly(true));
    laptop.reload();
    laptop.wait(20_000);
    assert!(laptop.core().has_ports() && laptop.scene().log.range().is_empty());
}

#[test]
fn a_load_that_comes_on_in_the_first_seconds_of_a_visit_is_found() {
    let set = |laptop: &mut Laptop, mv, ma| {
        let string = laptop.adapters[0].wire.sensors.as_mut().unwrap();
        string.sensors.iter_mut().for_each(|sensor| sensor.mv = mv);
        string.current_ma = ma;
    };
    for delay_ms in (250..4000).step_by(250) {
        let mut laptop = Laptop::new();
        laptop.attach(0, string(1, 3));
        set(&mut laptop, 2250, 110);
        laptop.connect(0);
        assert!(laptop.wait_until(20_000, |laptop| laptop.devices().len() == 4));
        laptop.wait(delay_ms);
        set(&mut laptop, 2050, -20_000);
        laptop.wait(20_000);
        assert_eq!(tests(&laptop).len(), 1, "{delay_ms} ms");
    }
}

#[test]
fn the_demo_plays_a_whole_test_in_about_a_minute() {
    let mut laptop = Laptop::new();
    laptop.send(Command::StartDemo(Demo::BankTest));
    assert!(laptop.wait_until(90_000, |laptop| !laptop.core().is_fed()));
    let tests = laptop.scene().analysis.discharges().tests();
    assert!(tests.len() == 1 && tests[0].length_ms() > 6 * 3_600_000 && !tests[0].is_open());
}
