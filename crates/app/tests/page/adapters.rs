//! The adapter, and the laptop that it is plugged into.

use cellwire_analysis::Judgement;
use cellwire_app::{Command, Demo, PortEvent};
use cellwire_codec::ydt1363::Dialect;
use cellwire_model::Device::Pack;
use cellwire_session::{Maker, Outcome, Write};
use cellwire_sim::{Bank, Wire};

use crate::laptop::Laptop;
use crate::world::{SETTLE_MS, bank, string};

#[test]
fn listen_only_drops_rts_at_every_opening_unless_it_is_set_by_hand() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 1));
    assert_eq!(laptop.adapters[0].signals, [true, true]);
    laptop.send(Command::ListenOnly(true));
    assert!(!laptop.wait_until(SETTLE_MS, |laptop| laptop.adapters[0].signals != [false, true]));

    let mut settings = laptop.core().settings().clone();
    (settings.line.rts, settings.line.dtr) = (Some(true), Some(false));
    laptop.send(Command::SetSettings(Box::new(settings)));
    assert_eq!(laptop.adapters[0].signals, [true, false]);
}

#[test]
fn a_replug_that_is_reported_before_the_old_port_fails_is_taken() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 1));
    laptop.plug(0);
    laptop.wait(500);
    laptop.fail(0, PortEvent::Lost);
    assert!(!laptop.is_fresh(Pack(1), 0));
    assert!(laptop.wait_until(SETTLE_MS, |laptop| laptop.is_fresh(Pack(1), 0)));
}

#[test]
fn a_driver_that_keeps_failing_is_named_until_a_byte_comes() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 1));
    let keeps_failing = |laptop: &Laptop| laptop.core().links()[0].keeps_failing();
    laptop.report(0, PortEvent::Fault);
    assert!(!keeps_failing(&laptop));
    (0..5).for_each(|_| laptop.report(0, PortEvent::Fault));
    assert!(keeps_failing(&laptop));
    assert!(laptop.wait_until(3000, |laptop| !keeps_failing(laptop)));
}

#[test]
fn the_screen_stays_on_while_a_port_is_open() {
    let mut laptop = Laptop::new();
    laptop.send(Command::StartDemo(Default::default()));
    assert!(!laptop.is_kept_awake);
    laptop.arrive(bank(1, 1));
    assert!(laptop.is_kept_awake);
    laptop.send(Command::Disconnect { line: 0 });
    assert!(!laptop.is_kept_awake);
}

#[test]
fn a_clock_that_is_put_back_is_followed_and_stops_nothing() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 1));
    laptop.clock_error = -7_200_000 - 12_000;
    assert!(!laptop.wait_until(SETTLE_MS, |laptop| !laptop.is_fresh(Pack(1), 0)));
    let wall = laptop.now + laptop.clock_error;
    let assert_shown = |laptop: &Laptop| {
        let (scene, last) = (laptop.scene(), laptop.scene().site().time.unwrap());
        assert!((scene.local_time(last) - wall).abs() < 1500);
        assert_eq!(scene.zone().offset_minutes, -120);
    };
    assert_shown(&laptop);
    laptop.send(Command::EndVisit);
    laptop.open_visit(0);
    assert_shown(&laptop);
    assert!(laptop.core().stored()[0].updated - laptop.core().stored()[0].started < 3 * SETTLE_MS);

    laptop.arrive(bank(1, 1));
    assert!((laptop.core().now() - laptop.now - laptop.clock_error).abs() < 1000, "the next visit goes by the clock");
}

#[test]
fn sleep_is_a_gap_that_locks_the_controls() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 1));
    laptop.send(Command::Unlock);
    let before = laptop.core().now();
    laptop.sleep(60_000);
    laptop.wait(3000);
    assert!(laptop.core().now() - before > 62_000);
    assert!(!laptop.core().is_unlocked());
}

#[test]
fn silence_locks_the_controls_and_says_why() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 1));
    laptop.send(Command::Unlock);
    laptop.attach(0, Wire::default());
    assert!(laptop.wait_until(10_000, |laptop| !laptop.core().is_unlocked()));
    assert!(!laptop.notices().is_empty());
}

#[test]
fn a_pack_is_given_the_time_that_the_laptop_was_put_back_to() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 1));
    laptop.clock_error = -3_600_000;
    laptop.send(Command::Unlock);
    laptop.send(Command::Propose { line: 0, write: Write::SetClock { pack: 1, utc_offset_minutes: 0 } });
    laptop.send(Command::Confirm(String::new()));
    laptop.wait(5000);
    let offset_ms = laptop.adapters[0].wire.bank.as_ref().unwrap().packs[0].clock_offset_ms;
    assert!((offset_ms - laptop.clock_error).abs() < 2000, "{offset_ms}");
}

#[test]
fn the_verdict_is_unknown_while_the_search_goes_on_and_in_a_recording_that_ended_there() {
    let judgement = |laptop: &Laptop| laptop.scene().assessment.verdict().judgement;
    // Behind a master all packs and their alarms are read before their numbers are proved.
    let (mut laptop, bank) = (Laptop::new(), || Wire::from(Bank::pace_rs232(7)));
    laptop.attach(0, bank());
    laptop.connect(0);
    assert!(laptop.wait_until(SETTLE_MS, |laptop| laptop.scene().site().packs.values().any(|it| it.status.is_some())));
    assert!(laptop.core().links()[0].line.is_incomplete());
    assert_eq!(judgement(&laptop), Judgement::Unknown);
    laptop.leave();
    laptop.open_visit(0);
    assert_eq!(judgement(&laptop), Judgement::Unknown);

    laptop.arrive(bank());
    assert_eq!(judgement(&laptop), Judgement::Clear);
    laptop.leave();
    laptop.open_visit(1);
    assert_eq!(judgement(&laptop), Judgement::Clear);
}

#[test]
fn the_sound_demo_becomes_clear_with_nothing_pressed() {
    let mut laptop = Laptop::new();
    laptop.send(Command::StartDemo(Demo::Sound));
    assert!(laptop.wait_until(60_000, |laptop| laptop.scene().assessment.verdict().is_clear));
    assert_eq!(laptop.scene().site().sensors.len(), 24);
}

#[test]
fn a_demo_pack_switches_its_charge_mosfet_off() {
    let mut laptop = Laptop::new();
    laptop.send(Command::StartDemo(Demo::Faulty));
    laptop.wait(SETTLE_MS);
    laptop.send(Command::Unlock);
    laptop.send(Command::Propose { line: 0, write: Write::ChargeMosfet { pack: 1, on: false } });
    laptop.send(Command::Confirm(String::new()));
    laptop.wait(5000);
    let outcomes: Vec<Outcome> = laptop.scene().paperwork.writes.iter().map(|write| write.outcome).collect();
    assert_eq!(outcomes, [Outcome::Confirmed]);
}

/// How long it takes from Connect until a pack answers.
fn time_to_find(laptop: &mut Laptop, wire: Wire) -> i64 {
    let start = laptop.now;
    laptop.attach(0, wire);
    laptop.connect(0);
    assert!(laptop.wait_until(60_000, |laptop| !laptop.devices().is_empty()));
    let time = laptop.now - start;
    laptop.wait(SETTLE_MS);
    laptop.leave();
    time
}

#[test]
fn a_site_seen_before_and_a_maker_picked_by_name_are_found_sooner() {
    let unusual = || Wire::from(Bank::rs485(Dialect::Seplos, [9]));
    let mut laptop = Laptop::new();
    let unseen = time_to_find(&mut laptop, unusual());
    time_to_find(&mut laptop, string(1, 4));
    laptop.reload();
    let seen = time_to_find(&mut laptop, unusual());

    let mut other = Laptop::new();
    other.send(Command::ChooseMaker(Maker::from_id(Dialect::Seplos.id())));
    let picked = time_to_find(&mut other, unusual());
    assert!(seen * 2 < unseen && picked + 2000 < unseen, "{seen} and {picked} against {unseen} ms");
    assert_eq!(other.core().maker(), None);
}
