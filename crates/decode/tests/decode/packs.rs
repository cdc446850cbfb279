//! Which request a pack's reply answers, and which pack it is about.

use cellwire_codec::ydt1363::{ALL_PACKS, Command, Reply};
use cellwire_decode::{Choices, Pairing};
use cellwire_model::{Device, Role};

use crate::support::{Line, answer, ask, values};

fn cycles(line: &Line) -> Vec<(Device, u16)> {
    line.site.packs.iter().filter_map(|(id, pack)| Some((id.device, pack.values()?.cycles?))).collect()
}

/// Its six bytes also read as the time 2024-08-21 05:29:31.
fn capacities() -> Vec<u8> {
    answer(1, 0xA6, Reply::Capacity { remaining_mah: 61_520, full_mah: 53_810, design_mah: 74_550 })
}

#[test]
fn a_reply_takes_its_command_and_its_delay_from_the_request() {
    let mut line = Line::live();
    line.send(&ask(1, Command::Capacity)).wait(30).hear(&capacities());
    let context = line.last().entry.context;
    assert_eq!((context.pairing, context.command, context.reply_ms), (Pairing::Paired, Some(0xA6), Some(50)));
    line.send(&ask(1, Command::Clock)).hear(&capacities());
    let [first, second] = &line.readings()[..] else { panic!("expected two readings") };
    assert_eq!((first.remaining_ah, second.clock.as_deref()), (Some(61.52), Some("2024-08-21 05:29:31")));
}

#[test]
fn a_lone_reply_that_fits_several_commands_gives_nothing_until_one_is_chosen() {
    let mut line = Line::default();
    line.push(None, &capacities());
    assert_eq!(line.readings(), []);
    assert!(line.last().candidates().len() > 1);
    line.decoder.choose(Choices::new(None, Some(0xA6)));
    line.push(None, &capacities());
    assert_eq!((line.last().entry.context.pairing, line.readings()[0].full_ah), (Pairing::Chosen, Some(53.81)));
}

#[test]
fn a_lone_reply_with_cells_proves_itself() {
    let mut line = Line::default();
    line.push(None, &values(3, 3, &[103]));
    assert_eq!((line.last().entry.context.pairing, cycles(&line)), (Pairing::Inferred, vec![(Device::Pack(3), 103)]));
}

#[test]
fn a_banks_records_are_numbered_from_one() {
    let mut line = Line::live();
    line.send(&ask(0, Command::Analog { pack: ALL_PACKS })).hear(&values(1, 3, &[101, 102, 103]));
    assert_eq!(cycles(&line), [(Device::Pack(1), 101), (Device::Pack(2), 102), (Device::Pack(3), 103)]);
    assert_eq!(line.site.packs.values().map(|pack| pack.link.is_relayed).collect::<Vec<_>>(), [false, true, true]);
}

#[test]
fn a_late_reply_goes_to_the_pack_that_it_is_about() {
    // On RS485 each pack has its own address; behind a master all replies carry the master's.
    for [second, third] in [[2, 3], [1, 1]] {
        let mut line = Line::live();
        line.send(&ask(second, Command::Analog { pack: 2 })).wait(600).send(&ask(third, Command::Analog { pack: 3 }));
        line.hear(&values(second, 2, &[102])).hear(&values(third, 3, &[103]));
        assert_eq!(cycles(&line), [(Device::Pack(2), 102), (Device::Pack(3), 103)]);
    }
}

#[test]
fn late_values_are_not_read_as_the_alarms_asked_for_since() {
    let mut line = Line::live();
    line.send(&ask(1, Command::Analog { pack: 1 })).wait(600).send(&ask(1, Command::Alarms { pack: 1 }));
    line.hear(&values(1, 1, &[101]));
    assert_eq!(cycles(&line), [(Device::Pack(1), 101)]);
    assert_eq!(line.site.packs[&Device::Pack(1).on(0)].status, None);
}

#[test]
fn a_reply_that_fits_two_open_requests_gives_nothing() {
    let mut line = Line::live();
    line.send(&ask(1, Command::Capacity)).wait(600).send(&ask(1, Command::Clock)).hear(&capacities());
    assert_eq!(line.readings(), []);
}

#[test]
fn a_request_long_unanswered_is_no_rival() {
    let mut line = Line::live();
    line.send(&ask(1, Command::Clock)).wait(4000).send(&ask(1, Command::Capacity)).hear(&capacities());
    assert_eq!(line.readings()[0].design_ah, Some(74.55));
}

#[test]
fn an_echo_is_neither_a_reply_nor_a_second_request() {
    let (mut line, request) = (Line::live(), ask(1, Command::Analog { pack: 1 }));
    line.send(&request).hear(&request).hear(&values(1, 1, &[101]));
    assert_eq!(line.roles(), [Role::Request, Role::Echo, Role::Reply]);
    assert_eq!((line.decoder.echoes(), line.site.lines[&0].unanswered), (Some(true), 0));
    assert_eq!(cycles(&line), [(Device::Pack(1), 101)]);
}

#[test]
fn a_request_in_the_middle_of_a_reply_leaves_both_whole_and_in_order() {
    let (mut line, reply) = (Line::live(), values(1, 1, &[101]));
    line.hear(&reply[..40]).send(&ask(2, Command::Analog { pack: 2 })).hear(&reply[40..]);
    assert_eq!((line.roles(), cycles(&line)), (vec![Role::Reply, Role::Request], vec![(Device::Pack(1), 101)]));
}

#[test]
fn a_damaged_reply_changes_no_value() {
    let (mut line, mut damaged) = (Line::live(), values(1, 1, &[999]));
    damaged[22] ^= 1;
    line.hear(&values(1, 1, &[101])).hear(&damaged);
    assert_eq!((cycles(&line), line.site.lines[&0].damaged), (vec![(Device::Pack(1), 101)], 1));
}

#[test]
fn a_pack_is_stale_from_the_third_unanswered_request_until_it_answers() {
    let (mut line, request) = (Line::live(), ask(1, Command::Analog { pack: 1 }));
    let is_stale = |line: &mut Line| line.site.packs[&Device::Pack(1).on(0)].contact.is_stale(line.time);
    assert!(!is_stale(line.send(&request).hear(&values(1, 1, &[101])).send(&request).send(&request)));
    assert!(is_stale(line.send(&request)));
    assert!(!is_stale(line.hear(&values(1, 1, &[101]))));
}

#[test]
fn a_relayed_record_with_no_number_is_that_of_the_pack_asked_for() {
    let mut line = Line::live();
    line.send(&ask(1, Command::Analog { pack: 3 })).hear(&values(1, 0, &[103]));
    assert_eq!(line.readings()[0].device, "pack:3");
}

fn places(line: &Line) -> Vec<bool> {
    line.site.packs.values().map(|pack| pack.link.is_numbered_by_place).collect()
}

#[test]
fn a_banks_records_count_on_from_its_masters_address_and_are_only_places() {
    for master in 0..=2 {
        let mut line = Line::live();
        line.send(&ask(0, Command::Analog { pack: ALL_PACKS })).hear(&values(master, 3, &[7, 8, 9]));
        assert_eq!(cycles(&line), [0, 1, 2].map(|place| (Device::Pack(master + place), 7 + u16::from(place))));
        assert_eq!(line.site.packs.values().map(|pack| pack.link.is_relayed).collect::<Vec<_>>(), [false, true, true]);
        assert_eq!(places(&line), [false, true, true]);
    }
}

#[test]
fn a_place_is_an_address_once_all_up_to_it_have_answered_alone_and_until_the_bank_changes() {
    let (mut line, all) = (Line::live(), ask(1, Command::Analog { pack: ALL_PACKS }));
    line.send(&all).hear(&values(1, 3, &[101, 102, 103]));
    for (pack, expected) in [(3, [false, true, true]), (2, [false; 3])] {
        line.send(&ask(1, Command::Analog { pack })).hear(&values(1, pack, &[100 + u16::from(pack)]));
        assert_eq!(places(line.send(&all).hear(&values(1, 3, &[101, 102, 103]))), expected);
    }
    assert_eq!(places(line.send(&all).hear(&values(1, 4, &[101, 102, 103, 104]))), [false, true, true, true]);
}

#[test]
fn an_empty_place_goes_when_its_pack_answers_at_a_higher_address() {
    let mut line = Line::live();
    line.send(&ask(1, Command::Analog { pack: ALL_PACKS })).hear(&values(1, 2, &[101, 109]));
    line.send(&ask(1, Command::Analog { pack: 9 })).hear(&values(1, 9, &[109]));
    assert_eq!(cycles(&line), [(Device::Pack(1), 101), (Device::Pack(9), 109)]);
}

#[test]
fn address_zero_is_not_pack_one_beside_a_pack_at_address_one() {
    let mut line = Line::live();
    for address in [0, 1, 2, 0, 1, 2] {
        line.send(&ask(address, Command::Analog { pack: 1 })).hear(&values(address, 1, &[100 + u16::from(address)]));
    }
    assert_eq!(cycles(&line), [(Device::Pack(0), 100), (Device::Pack(1), 101), (Device::Pack(2), 102)]);
}

#[test]
fn a_return_code_that_is_also_a_command_answers_the_request_before_it() {
    for rtn in 0xE1..=0xE4 {
        let mut line = Line::live();
        line.send(&ask(1, Command::Version)).hear(&answer(1, 0xC1, Reply::Refused { rtn, info: Vec::new() }));
        assert_eq!(line.roles(), [Role::Request, Role::Reply]);
    }
}
