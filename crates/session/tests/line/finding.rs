//! Connect alone finds each device, sends it nothing unsafe, and explains a search in vain.

use cellwire_codec::ydt1363::{Dialect, Envelope};
use cellwire_codec::{Family, Frame};
use cellwire_decode::Speaks;
use cellwire_model::Device;
use cellwire_session::{Options, Phase};
use cellwire_sim::{Bank, Board, OtherVer, Reports, SensorString, Wire, WrongSpeed};

use crate::rig::{Rig, START, english, options};

/// From the notes on each maker, not from the codec's table.
fn safe_reads(dialect: Dialect) -> &'static [u8] {
    match dialect {
        Dialect::Pace | Dialect::Lfp4850 => &[0x42, 0x44, 0x90, 0xC1, 0xC2, 0xB1, 0xA6],
        Dialect::Pylontech => &[0x42, 0x44, 0x47, 0x51, 0x92, 0x93, 0x96],
        Dialect::PacePylon => &[0x42, 0x44, 0x47, 0x51, 0x92, 0x93],
        _ => &[0x42, 0x44, 0x51],
    }
}

fn advice(rig: &Rig) -> String {
    rig.line.status().advice.into_iter().map(english).collect::<Vec<_>>().join("\n")
}

#[test]
fn each_dialect_is_found_at_each_of_its_speeds_and_gets_only_its_safe_reads() {
    for dialect in Dialect::ALL.iter().copied().filter(|dialect| !dialect.is_only_chosen()) {
        for (baud, other_ver) in dialect
            .speeds()
            .iter()
            .flat_map(|baud| [OtherVer::Ignore, OtherVer::Refuse, OtherVer::Answer].map(|other_ver| (*baud, other_ver)))
        {
            let (address, case) = (dialect.first_address(), format!("{dialect:?} {baud} {other_ver:?}"));
            let mut bank = Bank::rs485(dialect, [address]);
            (bank.baud, bank.other_ver) = (baud, other_ver);
            let mut rig = Rig::new(bank);
            assert!(rig.run_until(15_000, |rig| !rig.fresh().is_empty()).is_some(), "{case}");
            rig.run(90_000);
            assert_eq!(rig.fresh(), [Device::Pack(address)], "{case}");
            assert_eq!((rig.pack(address).dialect(), &rig.found[..]), (dialect, &[Family::Ydt1363][..]), "{case}");
            // It ignores the other families' bytes, which hold no `~` frame.
            for envelope in rig.sent.iter().filter_map(|sent| Envelope::parse(Frame::whole(&sent.bytes).ok()?).ok()) {
                assert!(safe_reads(dialect).contains(&envelope.cid2), "{case}: {envelope:?}");
            }
            assert_eq!(rig.wire.writes_heard(), 0, "{case}");
        }
    }
}

#[test]
fn a_whole_search_sends_only_the_probes_and_nothing_that_another_family_could_obey() {
    let mut rig = Rig::new(Wire::default());
    rig.run(300_000);
    for sent in &rig.sent {
        match sent.bytes[..] {
            [b'~', _, _, _, _, _, _, b'4', b'2', ..] => assert!(sent.bytes.is_ascii()),
            [0xEB, 0x90, ..=0xFE, 0x60, 0, 0, 0, 0, _, 0x16] | [0xEB, 0x90, 0xF1, 0x01, 0, 0, 0, 0, 0xF2, 0x16] => {
                assert!(!sent.bytes.windows(2).any(|pair| pair == [0xAA, 0x55]));
            }
            [0x7E | 0x7C, _, 0x01, 0x00, _, 0x0D] | [_, 0x03 | 0x04, _, _, _, _, _, _] | [b'p', b'w', b'r', b'\n'] => {
                assert!(!sent.bytes.windows(2).any(|pair| pair == [0xAA, 0x55] || pair == [0xEB, 0x90]));
            }
            [0xDD, 0xA5, 0x03, 0, 0xFF, 0xFD, 0x77] | [0xA5, _, 0x90..=0x98, 8, 0, 0, 0, 0, 0, 0, 0, 0, _] => {}
            [0x4E, 0x57, 0, 0x13, 0, 0, 0, 0, 0x06, 0x03, ..] => {}
            _ => assert_eq!((&sent.bytes[..], sent.baud), (&[0xAA, 0x55, 0, 0, 0, 0xFF][..], 115_200)),
        }
    }
    assert!([9600, 19_200, 115_200].iter().all(|baud| rig.sent.iter().any(|sent| sent.baud == *baud)));
}

#[test]
fn sensors_and_boards_are_found_and_hear_no_write_whatever_a_wrong_speed_sounds_like() {
    for wrong_speed in [WrongSpeed::Silence, WrongSpeed::Junk, WrongSpeed::LineErrors] {
        let boards = [Reports::None, Reports::Documented, Reports::ShortLen, Reports::Long].map(|reports| {
            let mut board = Board::new(reports);
            board.debug_text = true;
            (Wire::from(board), 1)
        });
        for (mut wire, devices) in boards.into_iter().chain([(Wire::from(SensorString::new(1..=4)).echoing(), 5)]) {
            wire.wrong_speed = wrong_speed;
            let mut rig = Rig::new(wire);
            assert!(rig.run_until(15_000, |rig| rig.fresh().len() == devices).is_some(), "{wrong_speed:?}");
            rig.run(30_000);
            assert_eq!((rig.line.status().phase, rig.wire.writes_heard()), (Phase::Polling, 0));
            for board in rig.site.boards.values() {
                assert!(board.heartbeat.is_some() && board.voltage_mv.is_some() && board.adc.is_some());
                assert!(board.rails.iter().all(Option::is_some));
            }
        }
    }
}

#[test]
fn devices_at_unlikely_addresses_are_found_in_the_end() {
    let wires: [(Wire, Device); 3] = [
        (Bank::rs485(Dialect::Pace, [14]).into(), Device::Pack(14)),
        (Bank::rs485(Dialect::Seplos, [7]).into(), Device::Pack(7)),
        (SensorString::new([200]).into(), Device::Sensor(200)),
    ];
    for (mut wire, device) in wires {
        wire.sensors.iter_mut().for_each(|string| string.has_monitor = false);
        assert!(Rig::new(wire).run_until(150_000, |rig| rig.fresh() == [device]).is_some(), "{device}");
    }
}

#[test]
fn what_worked_last_time_is_tried_first() {
    let bank = || Bank::rs485(Dialect::Pylontech, [4]);
    let remembered = Rig::settled(bank()).memory.unwrap().to_string().parse().ok();
    let mut rig = Rig::with(bank(), options(|options| options.remembered = remembered));
    rig.run_until(15_000, |rig| !rig.fresh().is_empty());
    assert_eq!((rig.fresh(), &rig.sent[0].bytes[..9]), (vec![Device::Pack(4)], &b"~20044642"[..]));
}

#[test]
fn a_speed_and_an_address_set_by_hand_are_the_only_ones_used() {
    let mut bank = Bank::rs485(Dialect::Pace, 1..=5);
    bank.baud = 4800;
    let mut rig = Rig::with(bank, options(|options| (options.baud, options.address) = (Some(4800), Some(3))));
    rig.run(60_000);
    assert_eq!(rig.fresh(), [Device::Pack(3)]);
    assert!(rig.sent.iter().all(|sent| sent.baud == 4800 && sent.bytes.starts_with(b"~2503")));

    rig.line.set_options(options(|options| options.baud = Some(4800)));
    rig.run(30_000);
    assert_eq!(rig.fresh().len(), 5);
}

#[test]
fn a_search_in_vain_says_what_was_heard_at_each_speed() {
    for (wire, heard, check) in
        [(Wire::default(), "silence", "awake"), (Wire::default().echoing(), "only our own echo", "hears itself")]
    {
        let mut rig = Rig::new(wire);
        assert!(rig.run_until(20_000, |rig| rig.line.status().phase == Phase::NothingFound).is_some());
        let advice = advice(&rig);
        assert!(
            [9600, 19_200, 115_200].iter().all(|baud| advice.contains(&format!("At {baud} baud: {heard}."))),
            "{advice}"
        );
        assert!(advice.contains(check), "{advice}");
    }
}

#[test]
fn each_kind_of_unreadable_answer_gets_its_own_advice() {
    let unknown = Envelope { ver: 0x26, adr: 1, cid1: 0x4F, cid2: 0, info: vec![1; 40] }.emit().unwrap();
    let answers: [(&[u8], &str); 5] = [
        (&[0x00, 0x80, 0xF8, 0xFE, 0xE0, 0x00], "speed that was not tried"),
        (&[0x93, 0x5A, 0xC9, 0x26, 0xB5, 0x6D], "noise"),
        (b"Unknown command\r\n", "console port"),
        (b"~25014600E00202FD36\r", "arrive damaged"),
        (&unknown, "unknown protocol variant (VER 26, CID1 4F)"),
    ];
    for (answer, expected) in answers {
        let mut rig = Rig::with(Wire::default(), options(|options| options.family = Some(Family::Ydt1363)));
        while rig.now < START + 25_000 {
            let asked = rig.sent.len();
            rig.run_until(5_000, |rig| rig.sent.len() > asked);
            rig.run(50);
            rig.receive(answer);
        }
        assert_eq!((rig.line.status().phase, rig.fresh()), (Phase::NothingFound, vec![]), "{expected}");
        assert!(advice(&rig).contains(expected), "{}", advice(&rig));
    }
}

#[test]
fn a_cable_moved_to_another_family_is_followed() {
    let mut rig = Rig::settled(Bank::pace_rs232(2));
    rig.wire.bank = None;
    rig.run(10_000);
    assert!(english(rig.line.status().text).starts_with("No answer for"));
    rig.wire.sensors = Some(SensorString::new(1..=2));
    rig.run(60_000);
    assert_eq!((rig.fresh().len(), &rig.found[..]), (3, &[Family::Ydt1363, Family::Eb90][..]));
}

#[test]
fn every_line_of_the_demo_is_found_and_polled() {
    for (line, devices) in cellwire_sim::demo(START, START).into_iter().zip([4, 25, 1]) {
        let mut options = Options::default();
        (options.family, options.baud) = (Some(line.family), Some(line.baud));
        let mut rig = Rig::with(line.wire, options);
        rig.run(4_000);
        assert_eq!((rig.fresh().len(), rig.line.status().family), (devices, Some(line.family)));
    }
}
