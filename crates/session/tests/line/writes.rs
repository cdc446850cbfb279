//! Each write, byte for byte. The expected bytes are the makers' examples, or are worked out here by their rules.

use cellwire_codec::ydt1363::{Control, Dialect};
use cellwire_model::Device;
use cellwire_session::{Outcome, Write};
use cellwire_sim::{Bank, Board, Reports, SensorString, Wire};

use crate::rig::{Rig, START, english};

fn pack_frame(body: &str) -> Vec<u8> {
    let sum: u16 = body.bytes().map(u16::from).sum();
    format!("~{body}{:04X}\r", sum.wrapping_neg()).into_bytes()
}

#[track_caller]
fn assert_writes(rig: &mut Rig, write: Write, bytes: &[u8], outcome: Outcome) {
    (rig.sent, rig.log) = (Vec::new(), Vec::new());
    rig.confirm(&write).unwrap();
    rig.run(10_000);
    assert_eq!((rig.writes(), rig.outcomes()), (vec![bytes], vec![outcome]), "{write:?}");
    assert_eq!(rig.log[0].bytes, bytes);
}

#[test]
fn pack_writes() {
    let mut rig = Rig::settled(Wire::from(Bank::rs485(Dialect::Pace, 1..=2)).echoing());
    rig.wire.bank.as_mut().unwrap().packs[1].current_ma = 0;
    let mosfets = [
        (Write::ChargeMosfet { pack: 2, on: false }, "2502469AE00201"),
        (Write::ChargeMosfet { pack: 2, on: true }, "2502469AE00200"),
        (Write::DischargeMosfet { pack: 2, on: false }, "2502469BE00201"),
        (Write::DischargeMosfet { pack: 2, on: true }, "2502469BE00200"),
    ];
    for (write, body) in mosfets {
        assert_writes(&mut rig, write, &pack_frame(body), Outcome::Confirmed);
    }
    let controls = [
        (Control::MaskLed, "07"),
        (Control::EnableLed, "06"),
        (Control::LowGear, "09"),
        (Control::HighGear, "08"),
        (Control::MaskLimiter, "0B"),
        (Control::EnableLimiter, "0A"),
        (Control::MaskBuzzer, "0C"),
        (Control::EnableBuzzer, "0D"),
    ];
    for (control, code) in controls {
        let frame = pack_frame(&format!("25024699E002{code}"));
        assert_writes(&mut rig, Write::Control { pack: 2, control }, &frame, Outcome::Confirmed);
    }
    assert_eq!(rig.log[0].device, Some(Device::Pack(2)));
}

#[test]
fn the_clock_is_set_to_the_local_time_of_sending() {
    let mut rig = Rig::settled(Bank::pace_rs232(2));
    rig.confirm(&Write::SetClock { pack: 1, utc_offset_minutes: 480 }).unwrap();
    rig.run(5_000);
    let second = (rig.log[0].time + 500 - START) / 1000 - 60;
    // 2026-03-01 16:31, in binary.
    assert_eq!(rig.writes(), [pack_frame(&format!("250146B2400C1A0301101F{second:02X}"))]);
    assert_eq!(
        (rig.outcomes(), &rig.pack(1).clock.as_ref().unwrap().value.text[11..13]),
        (vec![Outcome::Confirmed], "16")
    );
}

#[test]
fn an_interlock_is_explained_before_and_after_the_pack_refuses() {
    let (mut rig, write) = (Rig::settled(Bank::pace_rs232(1)), Write::ChargeMosfet { pack: 1, on: false });
    let review = rig.line.review(&write).unwrap();
    assert_eq!(english(review.title(Default::default())), "Pack 1: switch the charge MOSFET off");
    assert!(english(review.warnings[0].clone()).contains("is discharging, so it will refuse"));
    assert_writes(&mut rig, write, &pack_frame("2501469AE00201"), Outcome::Refused(9));
    assert!(english(rig.log[0].outcome_phrase()).contains("while it is discharging"));
}

#[test]
fn an_address_is_changed_on_a_bus_of_slow_sensors() {
    let mut string = SensorString::new([4, 5]);
    string.latency_ms = 120;
    let change = [0xEB, 0x90, 0x04, 0xA0, 0x03, 0x00, 0x00, 0x00, 0xA7, 0x16];
    assert_writes(&mut Rig::settled(string), Write::ChangeAddress { from: 4, to: 3 }, &change, Outcome::Confirmed);
}

#[test]
fn sensor_writes() {
    let mut string = SensorString::new([4, 5]);
    string.sensors.iter_mut().for_each(|sensor| sensor.mv = 2_230);
    let mut rig = Rig::settled(Wire::from(string).echoing());
    let change = [0xEB, 0x90, 0x04, 0xA0, 0x03, 0x00, 0x00, 0x00, 0xA7, 0x16];
    assert_writes(&mut rig, Write::ChangeAddress { from: 4, to: 3 }, &change, Outcome::Confirmed);
    assert_eq!(rig.site.sensors.keys().map(|id| id.device).collect::<Vec<_>>(), [3, 5].map(Device::Sensor));
    let balance = [0xEB, 0x90, 0xFF, 0xC0, 0x98, 0x08, 0x00, 0x00, 0x5F, 0x16];
    assert_writes(&mut rig, Write::Balance { target_mv: 2_200 }, &balance, Outcome::Broadcast);
    let reset = [0xEB, 0x90, 0xFF, 0xA0, 0x00, 0x00, 0x00, 0x00, 0x9F, 0x16];
    assert_writes(&mut rig, Write::ResetAddresses, &reset, Outcome::Confirmed);
}

#[test]
fn board_writes() {
    let mut rig = Rig::settled(Board::new(Reports::Long));
    for (rail, on) in (0..5).flat_map(|rail| [(rail, false), (rail, true)]) {
        assert_writes(
            &mut rig,
            Write::Rail { rail, on },
            &[0xAA, 0x55, 0x02, rail, on.into(), 0xFF],
            Outcome::Confirmed,
        );
    }
    assert_eq!(
        english(rig.log[0].action(Default::default())),
        "Power board: switch rail 4 (PA6, 3V3 SYS or 12V SYS) on"
    );
    assert_writes(&mut rig, Write::BootNotice, &[0xAA, 0x55, 0x10, 0x00, 0x00, 0xFF], Outcome::Accepted);
}

#[test]
fn a_write_with_no_reply_is_not_repeated_and_the_state_is_read_again() {
    let (write, bytes) = (Write::Rail { rail: 2, on: false }, [0xAA, 0x55, 0x02, 0x02, 0x00, 0xFF]);
    let mut rig = Rig::settled(Board::new(Reports::None));
    rig.confirm(&write).unwrap();
    rig.run_until(2_000, |rig| rig.wire.writes_heard() == 1);
    rig.wire.close();
    rig.run(5_000);
    assert_eq!((rig.writes(), rig.outcomes()), (vec![&bytes[..]], vec![Outcome::Unknown]));

    let mut rig = Rig::settled(Board::new(Reports::None));
    rig.run_until(2_000, |rig| rig.now - rig.sent.last().unwrap().at > 200);
    rig.confirm(&write).unwrap();
    // The reply to the check before the write is under way by then.
    rig.run_until(2_000, |rig| rig.now == rig.sent.last().unwrap().at);
    rig.wire.faults.delay_next = Some(60_000);
    rig.run(5_000);
    assert_eq!((rig.writes(), rig.outcomes()), (vec![&bytes[..]], vec![Outcome::UnknownAsAsked]));
    assert!(!rig.log[0].outcome.is_good());
}

#[test]
fn a_device_that_takes_a_write_and_reads_back_otherwise_is_reported() {
    let mut rig = Rig::settled(Bank::pace_rs232(1));
    rig.confirm(&Write::DischargeMosfet { pack: 1, on: false }).unwrap();
    rig.run_until(5_000, |rig| rig.wire.writes_heard() == 1);
    assert_eq!(rig.outcomes(), [Outcome::Sent]);
    rig.wire.bank.as_mut().unwrap().packs[0].discharge_on = true;
    rig.run(5_000);
    assert_eq!(rig.outcomes(), [Outcome::Contradicted]);
}
