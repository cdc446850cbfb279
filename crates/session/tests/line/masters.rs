//! Masters that are slow, late or at another speed, and what is no master.

use cellwire_codec::ydt1363::{Dialect, Envelope, Request};
use cellwire_model::Device;
use cellwire_session::Phase;
use cellwire_sim::{Bank, Master, Wire, WrongSpeed};

use crate::rig::{Rig, START, options};
use crate::rivalry::{OCCASIONS, Occasion, SPEEDS, WRONG_SPEEDS, meet};

#[test]
fn no_request_collides_once_a_master_has_been_heard() {
    for (occasion, wrong_speed) in OCCASIONS.into_iter().flat_map(|it| WRONG_SPEEDS.map(|wrong| (it, wrong))) {
        for (baud, (period_ms, phase_ms)) in
            SPEEDS.into_iter().flat_map(|it| [(200, 70), (10_000, 700)].map(|rate| (it, rate)))
        {
            let collisions = meet(occasion, baud, period_ms, phase_ms, wrong_speed);
            let case = format!("{occasion:?} {baud} {period_ms} {wrong_speed:?}: {collisions:?}");
            assert_eq!(collisions.heard, 0, "{case}");
            assert!(collisions.is_overhearing || wrong_speed == WrongSpeed::Silence, "{case}");
        }
    }
}

#[test]
fn a_slow_master_is_taken_neither_for_a_boards_debug_text_nor_for_our_own_echo() {
    assert_eq!(meet(Occasion::Connecting, 9600, 5_000, 1_285, WrongSpeed::Junk).heard, 0);
    assert_eq!(meet(Occasion::Searching, 9600, 10_000, 4_056, WrongSpeed::Silence).heard, 0);
}

#[test]
fn all_three_packs_show_beside_a_master_that_polls_every_600_ms() {
    for (baud, phase_ms) in SPEEDS.into_iter().flat_map(|baud| (0..600).step_by(50).map(move |phase| (baud, phase))) {
        let mut bank = Bank::rs485(Dialect::Pace, 1..=3);
        bank.baud = baud;
        let read = |address, code| Request::read(Dialect::Pace, address, code).unwrap().emit().unwrap();
        let mut master =
            Master::new(baud, START + phase_ms, (1..=3).flat_map(|it| [read(it, 0x42), read(it, 0x44)]).collect());
        master.period_ms = 600;
        let mut rig = Rig::new(bank);
        rig.wire.master = Some(master);
        let is_complete = |rig: &Rig| !rig.fresh().is_empty() && !rig.line.is_incomplete();
        assert!(rig.run_until(15_000, is_complete).is_some(), "{baud} {phase_ms}");
        assert_eq!((rig.fresh(), rig.sent.len()), ([1, 2, 3].map(Device::Pack).to_vec(), 0), "{baud} {phase_ms}");
    }
}

#[test]
fn a_packs_own_error_code_is_no_master() {
    for (dialect, rtn) in
        [Dialect::Pace, Dialect::Seplos].into_iter().flat_map(|it| (0xE1..=0xE4).map(move |rtn| (it, rtn)))
    {
        let mut rig = Rig::new(Bank::rs485(dialect, [1]));
        rig.run(20_000);
        rig.wire.faults.delay_next = Some(60_000);
        let asked = rig.sent.len();
        rig.run_until(2_000, |rig| rig.sent.len() > asked);
        rig.run(40);
        let (ver, cid1) = dialect.header();
        rig.receive(&Envelope { ver, adr: 1, cid1, cid2: rtn, info: Vec::new() }.emit().unwrap());
        assert_eq!(rig.run_until(5_000, |rig| !rig.line.can_send()), None, "{dialect:?} {rtn:X}");
    }
}

#[test]
fn noise_stops_the_polling_only_until_it_is_known_for_noise() {
    let mut rig = Rig::with(Bank::rs485(Dialect::Pace, 1..=2), options(|options| options.poll_ms = Some(5_000)));
    rig.run(20_000);
    let noise = [0x93, 0x5A, 0xC9, 0xA6, 0xB5, 0x6D, 0xD3, 0x9B, 0xCA, 0xB2];
    let mut polling_turns = 0;
    for _ in 0..120 {
        rig.run(500);
        rig.receive(&noise);
        polling_turns += usize::from(rig.line.status().phase == Phase::Polling);
    }
    assert!((100..120).contains(&polling_turns), "{polling_turns}");
}

#[test]
fn what_worked_before_is_not_tried_over_a_master_at_another_speed() {
    let mut wire = Wire::from(Master::of_pack(115_200, START + 400, Dialect::Pylontech, 2));
    wire.wrong_speed = WrongSpeed::Junk;
    let mut rig = Rig::with(wire, options(|options| options.remembered = "1 9600 pace 1".parse().ok()));
    rig.run(10_000);
    assert_eq!((rig.line.status().phase, rig.sent.len()), (Phase::Overhearing, 0));
}
