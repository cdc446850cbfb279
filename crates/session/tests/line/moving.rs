//! The cable is moved, and nothing meant for one device reaches another.

use std::cell::Cell;

use cellwire_codec::ydt1363::Dialect;
use cellwire_model::Millis;
use cellwire_session::{Doubt, Lock, Names, Outcome, Write, is_known_read};
use cellwire_sim::{Bank, Board, Master, Pack, Port, Reports, SensorString, Wire};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::rig::{Rig, START, english};

/// From the last check's first byte to the write's, as docs/connecting.md states it.
const WINDOW_MS: Millis = 250;
const CUT_POWER: Write = Write::DischargeMosfet { pack: 1, on: false };

#[derive(Clone, Copy, Debug)]
enum Equipment {
    Rs232Bank,
    Rs485Bank,
    /// It has no serial number, so its cycles must tell.
    NamelessPack,
    /// On RS232 at address 3, where it takes only INFO 01 and FF.
    LonePack,
    String,
}

impl Equipment {
    const ALL: [Self; 5] = [Self::Rs232Bank, Self::Rs485Bank, Self::NamelessPack, Self::LonePack, Self::String];

    /// Those of another batch have the same addresses, and obey the same bytes.
    fn wire(self, batch: u8) -> Wire {
        let mut bank = match self {
            Self::Rs232Bank => Bank::pace_rs232(3),
            Self::Rs485Bank => Bank::rs485(Dialect::Pace, 1..=2),
            Self::NamelessPack => Bank::pace_rs232(1),
            Self::LonePack => {
                let mut bank = Bank::rs485(Dialect::Pace, [3]);
                (bank.port, bank.is_strict) = (Port::Rs232, true);
                bank
            }
            Self::String => {
                let mut string = SensorString::new(1..=3);
                string.sensors.iter_mut().for_each(|sensor| sensor.id += 1_000 * u32::from(batch));
                return string.into();
            }
        };
        let change = |pack: &mut Pack| (pack.batch, pack.has_serial) = (batch, !matches!(self, Self::NamelessPack));
        bank.packs.iter_mut().for_each(change);
        bank.into()
    }

    fn write(self, choice: usize) -> Write {
        match self {
            Self::String => {
                [Write::ChangeAddress { from: 2, to: 9 }, Write::ResetAddresses, Write::Balance { target_mv: 13_600 }]
                    [choice]
                    .clone()
            }
            _ => {
                let pack = if matches!(self, Self::LonePack) { 3 } else { 1 };
                let clock = Write::SetClock { pack, utc_offset_minutes: 0 };
                [Write::DischargeMosfet { pack, on: false }, Write::ChargeMosfet { pack, on: true }, clock][choice]
                    .clone()
            }
        }
    }

    fn rig(self) -> Rig {
        let mut rig = Rig::new(self.wire(0));
        rig.run(9_000);
        rig
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Destination {
    Silence,
    Twin,
    /// A twin that another master polls.
    BusyBus,
}

/// What is on its way still arrives.
fn plug_into(rig: &mut Rig, wire: Wire) {
    (rig.wire.bank, rig.wire.sensors, rig.wire.board, rig.wire.master) =
        (wire.bank, wire.sensors, wire.board, wire.master);
}

#[test]
fn no_write_follows_the_cable_whenever_it_is_moved() {
    let moves = (
        prop::sample::select(&Equipment::ALL[..]),
        0..3usize,
        prop::sample::select(&[Destination::Silence, Destination::Twin, Destination::BusyBus][..]),
        // How long the confirmation is open, and when the cable is pulled: counted from its end.
        0..3_000i64,
        prop_oneof![-3_000..0i64, 0..1_200i64],
        // How long the cable is in the air.
        prop_oneof![Just(0), 0..2_500i64],
    );
    let (in_time, stopped, in_window) = (Cell::new(0), Cell::new(0), Cell::new(0));
    let config = Config { cases: 400, rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Config::default() };
    let result = TestRunner::new(config).run(&moves, |(equipment, choice, destination, open_ms, pulled_ms, air_ms)| {
        let mut rig = equipment.rig();
        let review = rig.line.review(&equipment.write(choice)).unwrap();
        let confirmed_at = rig.now + open_ms;
        let pulled_at = (confirmed_at + pulled_ms).max(rig.now);
        let mut steps = [(confirmed_at, 0), (pulled_at, 1), (pulled_at + air_ms, 2)];
        steps.sort_unstable();
        let mut reached_own = 0;
        for (at, step) in steps {
            rig.run((at - rig.now).max(0));
            match step {
                // Even a user who unlocks again at once gets no further.
                0 => {
                    let mut lock = Lock::default();
                    lock.unlock(rig.now);
                    let permit = lock.permit(review.clone(), review.typed_word.unwrap_or_default(), rig.now).unwrap();
                    let _ = rig.line.write(permit, rig.now);
                }
                1 => {
                    reached_own = rig.wire.writes_heard();
                    plug_into(&mut rig, Wire::default());
                }
                _ if destination == Destination::Silence => {}
                _ => {
                    let mut wire = equipment.wire(1);
                    let master = Master::of_pack(9600, rig.now + open_ms % 500, Dialect::Pace, 1);
                    wire.master = (destination == Destination::BusyBus).then_some(master);
                    plug_into(&mut rig, wire);
                }
            }
        }
        rig.run(16_000);
        prop_assert!(rig.writes().len() <= 1);
        match rig.sent.iter().position(|sent| !is_known_read(&sent.bytes)) {
            Some(_) if reached_own == 1 => in_time.set(in_time.get() + 1),
            Some(place) => {
                // The last check went to the confirmed device, and the write followed it at once.
                let (check, write) = (&rig.sent[place - 1], &rig.sent[place]);
                prop_assert!(check.at <= pulled_at && write.at - check.at <= WINDOW_MS, "{}", write.at - check.at);
                in_window.set(in_window.get() + 1);
            }
            None => {
                prop_assert!(rig.wire.writes_heard() == 0 && rig.outcomes().iter().all(|it| *it == Outcome::NotSent));
                prop_assert!(!rig.relocks.is_empty());
                stopped.set(stopped.get() + 1);
            }
        }
        Ok(())
    });
    assert!(result.is_ok(), "{result:?}");
    let counts = [in_time.get(), stopped.get(), in_window.get()];
    assert!(counts[0] > 30 && counts[1] > 200 && counts[2] > 0, "{counts:?}");
}

#[test]
fn each_write_of_that_test_is_sent_and_confirmed_where_the_cable_stays() {
    for (equipment, choice) in Equipment::ALL.into_iter().flat_map(|it| (0..3).map(move |choice| (it, choice))) {
        let mut rig = equipment.rig();
        rig.confirm(&equipment.write(choice)).unwrap();
        rig.run(8_000);
        assert!(matches!(rig.outcomes()[..], [Outcome::Confirmed | Outcome::Broadcast]), "{equipment:?} {:?}", rig.log);
        assert_eq!((rig.wire.writes_heard(), &rig.relocks[..]), (1, &[][..]), "{equipment:?} {choice}");
    }
}

#[test]
fn a_write_that_is_not_sent_says_why_and_locks() {
    let rail = Write::Rail { rail: 1, on: false };
    for (from, write, to, doubt, reason) in [
        (Equipment::Rs232Bank.wire(0), CUT_POWER, Wire::default(), Doubt::Silence, "stopped answering"),
        (
            Equipment::Rs232Bank.wire(0),
            CUT_POWER,
            Equipment::Rs232Bank.wire(1),
            Doubt::OtherEquipment,
            "another device",
        ),
        (Board::new(Reports::None).into(), rail, Wire::default(), Doubt::Silence, "stopped answering"),
    ] {
        let mut rig = Rig::settled(from);
        plug_into(&mut rig, to);
        rig.confirm(&write).unwrap();
        rig.run(5_000);
        assert_eq!((rig.outcomes(), rig.writes().len(), rig.relocks[0]), (vec![Outcome::NotSent], 0, doubt));
        assert!(english(rig.log[0].outcome_phrase()).contains(reason));
        assert_eq!(rig.log[0].to_string().parse(), Ok(rig.log[0].clone()));
    }
}

#[test]
fn silence_a_sleep_and_other_equipment_lock_with_no_write_waiting() {
    for equipment in Equipment::ALL {
        let mut rig = Rig::settled(equipment.wire(0));
        assert_eq!(rig.relocks, [], "{equipment:?}");
        plug_into(&mut rig, Wire::default());
        rig.run(4_000);
        assert_eq!(rig.relocks, [Doubt::Silence], "{equipment:?}");
        plug_into(&mut rig, equipment.wire(1));
        rig.run(3_000);
        assert_eq!(rig.relocks, [Doubt::Silence, Doubt::OtherEquipment], "{equipment:?}");
        rig.run(30_000);
        rig.now += 60_000;
        rig.run(100);
        assert_eq!(rig.relocks[2..], [Doubt::Silence], "{equipment:?}");
    }
}

#[test]
fn balancing_and_commissioning_do_not_follow_the_cable_into_another_string() {
    let mut rig = Equipment::String.rig();
    rig.confirm(&Write::Balance { target_mv: 13_600 }).unwrap();
    rig.run(299_000);
    plug_into(&mut rig, Equipment::String.wire(1));
    rig.run(20_000);
    assert_eq!((rig.line.balancing(), rig.wire.writes_heard()), (None, 0));

    rig.confirm(&Write::Commission { first: 4, last: 4 }).unwrap();
    rig.run(2_000);
    plug_into(&mut rig, Equipment::String.wire(2));
    rig.wire.power_new_sensor(rig.now);
    rig.run(5_000);
    assert_eq!((rig.line.is_commissioning(), rig.wire.writes_heard()), (false, 0));
}

#[test]
fn a_packs_clock_is_set_by_the_laptops_even_when_that_was_put_back() {
    let mut rig = Equipment::Rs232Bank.rig();
    rig.line.set_wall_clock(rig.now - 3_600_000, rig.now);
    rig.confirm(&Write::SetClock { pack: 1, utc_offset_minutes: 0 }).unwrap();
    rig.run(5_000);
    let clock = &rig.pack(1).clock.as_ref().unwrap().value.text;
    assert_eq!((rig.outcomes(), &clock[11..16]), (vec![Outcome::Confirmed], "07:30"));
    assert!(rig.log[0].time > START);
}

#[test]
fn the_confirmation_and_the_log_call_a_rail_by_the_users_name() {
    let (mut rig, write) = (Rig::settled(Board::new(Reports::None)), Write::Rail { rail: 1, on: false });
    let names = [String::new(), "Router {0}".into()];
    assert!(
        english(rig.line.review(&write).unwrap().title(Names { rails: &names, label: None })).contains("“Router {0}”")
    );
    rig.confirm(&write).unwrap();
    rig.run(3_000);
    assert!(english(rig.log[0].action(Names { rails: &names, label: None })).contains("“Router {0}”"));
    assert_eq!(rig.log[0].action(Names { rails: &names[..1], label: None }), rig.log[0].action(Default::default()));
}
