//! The adapter, and the laptop that it is plugged into.

use cellwire_core::{Command, PortEvent};
use cellwire_site::Device::Pack;

use crate::laptop::Laptop;
use crate::world::{SETTLE_MS, bank};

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
