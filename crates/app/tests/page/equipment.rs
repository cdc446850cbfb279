//! Other equipment is another line.

use cellwire_app::Command;
use cellwire_model::Device::{Pack, Sensor};
use cellwire_session::Write;
use cellwire_sim::Wire;

use crate::laptop::Laptop;
use crate::world::{SETTLE_MS, bank, string};

fn has_resistance(laptop: &Laptop, line: u8) -> bool {
    laptop.scene().site().sensors[&Sensor(4).on(line)].resistance.is_some()
}

fn decivolts(laptop: &Laptop, line: u8) -> u32 {
    (laptop.scene().site().sensors[&Sensor(4).on(line)].voltage.unwrap().value.uv + 50_000) / 100_000
}

fn without_serials(mut wire: Wire) -> Wire {
    wire.bank.iter_mut().flat_map(|bank| &mut bank.packs).for_each(|pack| pack.has_serial = false);
    wire
}

/// No sensor has an ID of its own.
pub fn nameless(mut wire: Wire) -> Wire {
    wire.sensors.iter_mut().flat_map(|string| &mut string.sensors).for_each(|sensor| sensor.id = 0);
    wire
}

#[test]
fn another_string_after_disconnect_does_not_show_the_first_ones_resistance() {
    let mut laptop = Laptop::new();
    laptop.arrive(string(1, 4));
    laptop.survey(0);
    laptop.send(Command::Disconnect { line: 0 });
    laptop.arrive(string(2, 4));
    assert!(has_resistance(&laptop, 0) && !has_resistance(&laptop, 1));
    assert!(laptop.is_fresh(Sensor(4), 1) && !laptop.is_fresh(Sensor(4), 0));
    assert_eq!([0, 1].map(|line| decivolts(&laptop, line)), [131, 132]);
}

#[test]
fn a_cable_moved_to_another_bank_makes_a_new_line_and_moved_back_the_old_one() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 3));
    let first = laptop.move_cable(bank(2, 2));
    assert_eq!(laptop.devices(), ["1/pack:1", "1/pack:2", "1/pack:3", "2/pack:1", "2/pack:2"]);
    assert_eq!([laptop.cycles(1, 0), laptop.cycles(1, 1)], [Some(121), Some(141)]);
    assert!(laptop.scene().site().packs[&Pack(3).on(0)].contact.is_cut_off(), "closed, not silent");

    laptop.move_cable(first);
    assert_eq!(laptop.devices().len(), 5);
    assert!(laptop.is_fresh(Pack(3), 0) && !laptop.is_fresh(Pack(1), 1));
}

#[test]
fn a_swap_between_two_polls_is_noticed_by_the_first_reply() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 2));
    laptop.send(Command::Unlock);
    laptop.send(Command::Propose { line: 0, write: Write::ChargeMosfet { pack: 1, on: true } });
    assert!(laptop.core().pending().is_some());
    laptop.attach(0, bank(2, 2));
    let is_mixed = |laptop: &Laptop| [1, 2].iter().any(|pack| laptop.cycles(*pack, 0) > Some(130));
    assert!(!laptop.wait_until(SETTLE_MS, is_mixed));
    assert_eq!(laptop.cycles(2, 1), Some(142));
    assert!(!laptop.core().is_unlocked() && laptop.core().pending().is_none());
}

#[test]
fn the_same_equipment_stays_its_line_across_silence_replug_and_disconnect() {
    for wire in [bank(1, 3), without_serials(bank(1, 3)), string(1, 4), nameless(string(1, 6))] {
        let mut laptop = Laptop::new();
        laptop.arrive(wire.clone());
        let devices = laptop.devices();
        laptop.move_cable(wire.clone());
        laptop.unplug(0);
        laptop.wait(3000);
        laptop.plug(0);
        laptop.wait(SETTLE_MS);
        laptop.send(Command::Disconnect { line: 0 });
        laptop.arrive(wire);
        assert_eq!(laptop.devices(), devices);
        assert!(laptop.scene().site().devices().all(|(id, _)| laptop.is_fresh(id.device, 0)));
    }
}

#[test]
fn one_replaced_pack_does_not_make_another_line() {
    for pause_ms in [0, 8000] {
        let mut laptop = Laptop::new();
        laptop.arrive(bank(1, 3));
        let mut wire = laptop.attach(0, Wire::default());
        laptop.wait(pause_ms);
        wire.bank.as_mut().unwrap().packs[0].batch = 7;
        laptop.attach(0, wire);
        laptop.wait(SETTLE_MS);
        assert_eq!((laptop.devices().len(), laptop.cycles(1, 0)), (3, Some(241)), "after {pause_ms} ms");
    }
}

#[test]
fn what_cannot_be_told_is_asked_and_the_answer_holds_in_the_recording_too() {
    let mut laptop = Laptop::new();
    laptop.arrive(nameless(string(1, 4)));
    laptop.survey(0);
    laptop.move_cable(nameless(string(2, 4)));
    assert!(laptop.is_fresh(Sensor(4), 1) && !has_resistance(&laptop, 1), "apart, until the user says otherwise");
    assert_eq!(laptop.core().questions()[0].line, 1);

    laptop.send(Command::Answer { line: 1, is_same: true });
    laptop.wait(3000);
    let devices = laptop.devices();
    assert!(devices.iter().all(|device| device.starts_with("1/")), "{devices:?}");
    assert!(laptop.is_fresh(Sensor(4), 0) && has_resistance(&laptop, 0) && laptop.core().questions().is_empty());
    laptop.leave();
    laptop.open_visit(0);
    assert_eq!(laptop.devices(), devices);
}

#[test]
fn a_look_alike_goes_on_as_its_line_until_the_user_says_that_it_is_another() {
    let mut laptop = Laptop::new();
    laptop.arrive(nameless(string(1, 4)));
    laptop.move_cable(nameless(string(2, 4)));
    assert_eq!(laptop.core().questions()[0].line, 0);
    assert!(laptop.is_fresh(Sensor(4), 0));

    laptop.send(Command::Answer { line: 0, is_same: false });
    laptop.wait(3000);
    assert_eq!([0, 1].map(|line| decivolts(&laptop, line)), [131, 132]);
    laptop.leave();
    laptop.open_visit(0);
    assert_eq!([0, 1].map(|line| decivolts(&laptop, line)), [131, 132]);
}

#[test]
fn two_adapters_of_one_model_are_told_apart_by_what_answers() {
    let mut laptop = Laptop::new();
    laptop.arrive(bank(1, 1));
    laptop.attach(1, bank(2, 1));
    laptop.connect(1);
    laptop.wait(SETTLE_MS);
    laptop.unplug(0);
    laptop.unplug(1);
    for adapter in [1, 0] {
        laptop.plug(adapter);
        laptop.wait(SETTLE_MS);
        assert!(laptop.is_fresh(Pack(1), adapter as u8));
    }
    assert_eq!((laptop.devices().len(), laptop.cycles(1, 0), laptop.cycles(1, 1)), (2, Some(121), Some(141)));
}
