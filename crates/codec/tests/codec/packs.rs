//! The examples and tables of the PACE and 4850/48100 documents.

use cellwire_codec::ydt1363::Dialect::Pace;
use cellwire_codec::ydt1363::{Command, Control, DateTime, Envelope, Reply, Request, return_code_term};
use cellwire_codec::{Error, Frame, Problem, Term};

use crate::support::{envelope, frames, hex, pack_frame, reply, shown};

/// The 42H reply that the PACE document explains field by field.
const LISTED_ANALOG: &str = "~25004600F07A0001100D420D140D130D130D130D130D130D130D110D120D130D110D110D120D100D13\
    060BB70BB70BB80BB60BB30BBD0000D155128E03138800001388E3AC\r";

#[test]
fn the_four_example_requests() {
    for (bytes, command) in [
        ("7E 32 35 30 30 34 36 34 32 45 30 30 32 30 31 46 44 33 31 0D", Command::Analog { pack: 1 }),
        ("7E 32 35 30 30 34 36 34 32 45 30 30 32 46 46 46 44 30 36 0D", Command::Analog { pack: 0xFF }),
        ("7E 32 35 30 30 34 36 34 34 45 30 30 32 30 31 46 44 32 46 0D", Command::Alarms { pack: 1 }),
        ("7E 32 35 30 30 34 36 34 34 45 30 30 32 46 46 46 44 30 34 0D", Command::Alarms { pack: 0xFF }),
    ] {
        let request = Request::new(Pace, 0, command);
        assert_eq!(request.emit().unwrap(), hex(bytes));
        assert_eq!(Request::parse(&envelope(&hex(bytes)).unwrap(), Pace), request);
    }
}

#[test]
fn the_listed_analog_reply() {
    let parsed = Reply::parse(&envelope(LISTED_ANALOG.as_bytes()).unwrap(), Pace, 0x42).unwrap();
    assert_eq!(parsed.emit(Pace, 0, 0x42).unwrap(), LISTED_ANALOG.as_bytes());
    let Reply::Analog(bank) = parsed else { panic!("{parsed:?}") };
    let [pack] = &bank.packs[..] else { panic!("{bank:?}") };
    let cells = [3394, 3348, 3347, 3347, 3347, 3347, 3347, 3347, 3345, 3346, 3347, 3345, 3345, 3346, 3344, 3347];
    assert_eq!(pack.cells_mv, cells);
    assert_eq!(pack.temps_deci_c, [269, 269, 270, 268, 265, 275]);
    assert_eq!((pack.current_ma, pack.voltage_mv, pack.cycles), (0, 53_589, 0));
    assert_eq!((pack.remaining_mah, pack.full_mah, pack.design_mah), (47_500, 50_000, Some(50_000)));
    assert_eq!((pack.soc_permille(), pack.soh_permille()), (Some(950), Some(1000)));
}

#[test]
fn fields_point_at_their_bytes() {
    let fields = Reply::fields(LISTED_ANALOG.as_bytes(), Some((Pace, 0x42)));
    for (term, digits, value) in [
        (Term::LenId, "07A", "122"),
        (Term::Cell, "0D42", "3.394 V"),
        (Term::MosTemperature, "0BB3", "26.5 °C"),
        (Term::AmbientTemperature, "0BBD", "27.5 °C"),
        (Term::PackVoltage, "D155", "53.589 V"),
        (Term::Remaining, "128E", "47.50 Ah"),
    ] {
        let field = fields.iter().find(|field| field.name.term == term).unwrap();
        assert_eq!((&LISTED_ANALOG[field.range.clone()], shown(&fields, term).unwrap().as_str()), (digits, value));
    }
}

#[test]
fn the_one_piece_analog_reply_lost_a_cell() {
    let printed = LISTED_ANALOG.replacen("0D13", "", 1).into_bytes();
    assert_eq!(frames(&printed), [(printed.clone(), Some(Problem::Length { expected: 122, found: 118 }))]);
    assert!(matches!(envelope(&printed), Err(Error::Damaged(_))));
}

/// The documents' two examples show only the sum: their LENGTH, 56AB, fits no INFO of four characters.
#[test]
fn the_checksum_examples() {
    for text in ["~1203400356ABCEFEFC72\r", "~1203400456ABCEFEFC72\r"] {
        assert_eq!(Frame::whole(text.as_bytes()), Err(Problem::Length { expected: 0x6AB, found: 4 }.into()));
    }
    // With the same characters in an order that makes a frame, PACE's sum holds and the 4850's is one too high.
    assert!(Frame::whole(b"~1230356AC004BEFEFC72\r").is_ok());
    let wrong = Problem::Checksum { expected: 0xFC71, found: 0xFC72 };
    assert_eq!(Frame::whole(b"~1230456AC004BEFEFC72\r"), Err(wrong.into()));
}

#[test]
fn eighteen_characters_give_the_length_d012() {
    let frame = Envelope { info: vec![0; 9], ..Envelope::default() }.emit().unwrap();
    assert_eq!(&frame[9..13], b"D012");
}

#[test]
fn damage_names_its_cause() {
    for (text, problem) in [
        ("~25004642E00201FD32\r", Problem::Checksum { expected: 0xFD31, found: 0xFD32 }),
        ("~25004642D00201FD32\r", Problem::LengthChecksum { expected: 0xE, found: 0xD }),
        ("~25004642E002G1FD31\r", Problem::NotHex { at: 13, found: b'G' }),
        ("~25004642E00201fD31\r", Problem::NotHex { at: 15, found: b'f' }),
        ("~25004642E00201FD31\n", Problem::Tail { expected: b'\r', found: b'\n' }),
        ("~25004642E00201F", Problem::Cut { expected: Some(20), found: 16 }),
        ("~25004642E0", Problem::Cut { expected: None, found: 11 }),
    ] {
        assert_eq!(Frame::whole(text.as_bytes()), Err(Error::Damaged(problem)), "{text}");
    }
}

#[test]
fn no_flipped_bit_verifies() {
    for (at, bit) in (0..LISTED_ANALOG.len()).flat_map(|at| (0..8).map(move |bit| (at, bit))) {
        let mut bytes = LISTED_ANALOG.as_bytes().to_vec();
        bytes[at] ^= 1 << bit;
        assert!(frames(&bytes).iter().all(|(_, problem)| problem.is_some()), "byte {at}, bit {bit}");
    }
}

const LEAP_DAY: DateTime = DateTime { year: 2024, month: 2, day: 29, hour: 23, minute: 59, second: 16 };

#[test]
fn every_other_request() {
    for (command, cid2, info, safe) in [
        (Command::PackCount, "90", "", true),
        (Command::Capacity, "A6", "", true),
        (Command::Clock, "B1", "", true),
        (Command::Version, "C1", "", true),
        (Command::Product, "C2", "", true),
        (Command::History { index: 399 }, "A1", "018F", true),
        (Command::SetClock(LEAP_DAY), "B2", "18 02 1D 17 3B 10", false),
        (Command::ChargeMosfet { on: true }, "9A", "00", false),
        (Command::ChargeMosfet { on: false }, "9A", "01", false),
        (Command::DischargeMosfet { on: true }, "9B", "00", false),
        (Command::DischargeMosfet { on: false }, "9B", "01", false),
        (Command::Control(Control::EnableLed), "99", "06", false),
        (Command::Control(Control::MaskLed), "99", "07", false),
        (Command::Control(Control::HighGear), "99", "08", false),
        (Command::Control(Control::LowGear), "99", "09", false),
        (Command::Control(Control::EnableLimiter), "99", "0A", false),
        (Command::Control(Control::MaskLimiter), "99", "0B", false),
        (Command::Control(Control::MaskBuzzer), "99", "0C", false),
        (Command::Control(Control::EnableBuzzer), "99", "0D", false),
    ] {
        let (request, bytes) = (Request::new(Pace, 3, command), pack_frame(&format!("250346{cid2}"), info));
        assert_eq!(request.emit().unwrap(), bytes);
        assert_eq!(Request::parse(&envelope(&bytes).unwrap(), Pace), request);
        assert_eq!(request.is_safe(), safe, "{request:?}");
    }
}

#[test]
fn each_control_sets_its_bit_of_the_control_state() {
    let effects: Vec<_> = Control::ALL.iter().map(|control| control.effect()).collect();
    assert_eq!(effects, [(5, false), (5, true), (3, false), (3, true), (4, false), (4, true), (0, false), (0, true)]);
}

#[test]
fn every_other_reply() {
    let (ab, cd) = (format!("4142{}", "20".repeat(18)), format!("434420{}", "00".repeat(17)));
    let capacity = Reply::Capacity { remaining_mah: 47_500, full_mah: 50_010, design_mah: 50_000 };
    for (code, info, expected) in [
        (0x90, "07", Reply::PackCount(7)),
        (0x99, "0D 01", Reply::Control { control: Control::EnableBuzzer, state: 1 }),
        (0x9A, "26", Reply::Mosfet { indicator: 0x26 }),
        (0x9B, "02", Reply::Mosfet { indicator: 2 }),
        (0xA6, "128E 1389 1388", capacity),
        (0xB1, "18 02 1D 17 3B 10", Reply::Clock(LEAP_DAY)),
        (0xB2, "", Reply::Done),
        (0xC1, &cd, Reply::Version("CD".into())),
        (0xC2, &ab, Reply::Product { bms: "AB".into(), pack: None }),
        (0xC2, &format!("{ab}{cd}"), Reply::Product { bms: "AB".into(), pack: Some("CD".into()) }),
    ] {
        assert_eq!(reply(Pace, code, info), Ok(expected));
    }
    assert_eq!(reply(Pace, 0xB1, "18 0D 01 00 00 00"), Err(Error::OutOfRange(Term::Month)));
    assert_eq!(reply(Pace, 0xA6, "128E 1389"), Err(Error::Short(Term::Design)));
}

#[test]
fn every_return_code() {
    for (rtn, term) in [
        (0x01, Term::VerError),
        (0x02, Term::ChecksumError),
        (0x03, Term::LengthChecksumError),
        (0x04, Term::InvalidCommand),
        (0x05, Term::FormatError),
        (0x06, Term::InvalidData),
        (0x07, Term::NoData),
        (0x09, Term::OperationFailed),
        (0x90, Term::AddressError),
        (0x91, Term::RelayError),
    ] {
        let refusal = envelope(&pack_frame(&format!("250146{rtn:02X}"), "")).unwrap();
        assert_eq!(return_code_term(rtn), Some(term));
        assert_eq!(Reply::parse(&refusal, Pace, 0x42), Ok(Reply::Refused { rtn, info: vec![] }));
    }
    assert_eq!((return_code_term(0), return_code_term(8)), (Some(Term::Normal), None));
    let refusal = envelope(&pack_frame("25014609", "04")).unwrap();
    assert_eq!(Reply::parse(&refusal, Pace, 0x9B), Ok(Reply::Refused { rtn: 9, info: vec![4] }));
}
