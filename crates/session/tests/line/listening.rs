//! Where somebody else talks, nothing is sent.

use cellwire_codec::Family;
use cellwire_codec::eb90::{Message, Query};
use cellwire_codec::ydt1363::Dialect;
use cellwire_model::Device;
use cellwire_session::{Phase, Refusal, Task, Write};
use cellwire_sim::{Bank, Board, Master, Reports, SensorString, Wire, WrongSpeed};

use crate::rig::{Rig, START, english, options};

fn bus_in_use(baud: u32, phase_ms: i64) -> Wire {
    let mut bank = Bank::rs485(Dialect::Pylontech, [2]);
    bank.baud = baud;
    let mut wire = Wire::from(bank);
    wire.master = Some(Master::of_pack(baud, START + phase_ms, Dialect::Pylontech, 2));
    wire
}

#[test]
fn a_master_at_any_speed_is_overheard_and_no_byte_is_sent() {
    for wrong_speed in [WrongSpeed::Silence, WrongSpeed::Junk, WrongSpeed::LineErrors] {
        for baud in [9600, 19_200, 115_200] {
            for phase_ms in (0..500).step_by(20) {
                let mut rig = Rig::new(bus_in_use(baud, phase_ms));
                rig.wire.wrong_speed = wrong_speed;
                rig.run(8_000);
                let (status, case) = (rig.line.status(), format!("{wrong_speed:?} {baud} {phase_ms}"));
                assert_eq!((status.phase, status.baud, rig.sent.len()), (Phase::Overhearing, Some(baud), 0), "{case}");
                assert_eq!((rig.fresh(), &rig.found[..]), (vec![Device::Pack(2)], &[Family::Ydt1363][..]), "{case}");
            }
        }
    }
}

#[test]
fn a_master_that_starts_later_silences_the_line_until_it_is_long_gone() {
    let voltage = |address| Message::Read { address, query: Query::Voltage }.emit().unwrap();
    let cases: [(Wire, Master); 3] = [
        (Bank::rs485(Dialect::Pace, [1]).into(), Master::of_pack(9600, 0, Dialect::Pace, 1)),
        (Wire::from(SensorString::new(1..=2)).echoing(), Master::new(9600, 0, vec![voltage(1), voltage(2)])),
        (Bank::rs485(Dialect::Pace, [1]).into(), Master::modbus(9600, 0)),
    ];
    for (wire, master) in cases {
        let mut rig = Rig::settled(wire);
        rig.wire.master = Some(master);
        assert!(rig.run_until(2_000, |rig| !rig.line.can_send()).is_some(), "{:?}", rig.wire.master);
        rig.sent.clear();
        rig.run(300_000);
        assert_eq!(rig.line.start(Task::Scan, rig.now), Err(Refusal::Silent));
        assert_eq!(rig.line.review(&Write::ChargeMosfet { pack: 1, on: true }), Err(Refusal::Silent));
        rig.wire.master = None;
        rig.run(80_000);
        assert!(rig.sent.is_empty() && !rig.line.can_control(1));
        rig.run(30_000);
        assert_eq!(rig.line.status().phase, Phase::Polling);
    }
}

#[test]
fn the_user_can_overrule_the_silence_until_the_port_is_lost() {
    let mut rig = Rig::settled(bus_in_use(9600, 0));
    assert!(rig.line.status().can_overrule);
    rig.line.overrule_silence(rig.now);
    rig.run(20_000);
    assert_eq!(rig.line.status().phase, Phase::Polling);

    rig.unplug();
    rig.sent.clear();
    rig.replug();
    rig.run(20_000);
    assert_eq!((rig.line.status().phase, rig.sent.len()), (Phase::Overhearing, 0));
}

#[test]
fn listen_only_never_sends() {
    let wires = [(Bank::pace_rs232(1).into(), 0), (bus_in_use(115_200, 0), 1), (Board::new(Reports::Long).into(), 1)];
    for (wire, devices) in wires {
        let mut rig = Rig::with(wire, options(|options| options.listen_only = true));
        rig.run(20_000);
        rig.line.overrule_silence(rig.now);
        assert_eq!(rig.line.send_read(b"~250046900000FDA6\r".into(), rig.now), Err(Refusal::Silent));
        rig.run(200_000);
        assert_eq!((rig.sent.len(), rig.fresh().len()), (0, devices));
    }
}

#[test]
fn the_line_between_the_boards_controllers_is_only_listened_to() {
    for phase_ms in (0..1_000).step_by(50) {
        let mut board = Board::new(Reports::Link);
        board.next_report = START + phase_ms;
        let rig = Rig::settled(board);
        assert_eq!((rig.sent.len(), rig.fresh()), (0, vec![Device::Board]), "{phase_ms}");
        assert!(english(rig.line.status().text).contains("two controllers"));
    }
}

#[test]
fn modbus_and_traffic_at_a_speed_not_tried_are_named_and_left_alone() {
    let stranger = || Master::of_pack(38_400, START, Dialect::Pace, 1);
    for (master, wrong_speed, expected) in [
        (Master::modbus(19_200, START), WrongSpeed::Junk, "fit no known map"),
        (stranger(), WrongSpeed::Junk, "speed that was not tried"),
        (stranger(), WrongSpeed::LineErrors, "wrong speed or parity"),
    ] {
        let mut rig = Rig::new(master);
        rig.wire.wrong_speed = wrong_speed;
        rig.run(120_000);
        let status = rig.line.status();
        assert_eq!((status.phase, status.can_overrule, rig.sent.len()), (Phase::Overhearing, true, 0));
        assert!(status.advice.into_iter().any(|advice| english(advice).contains(expected)), "{expected}");
    }
}

#[test]
fn a_reply_left_in_the_adapter_is_not_taken_for_a_master() {
    let mut rig = Rig::new(Bank::pace_rs232(1));
    rig.run(50);
    rig.receive(b"0D130D11~25014600E00202FD35\r");
    rig.run(4_000);
    assert_eq!(rig.fresh(), [Device::Pack(1)]);
}
