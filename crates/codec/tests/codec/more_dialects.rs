//! Status bytes outside PACE's 44H, replies without a flag, and frames that bend the envelope's rules.

use cellwire_codec::Term::*;
use cellwire_codec::Term::{self};
use cellwire_codec::ydt1363::Severity::{self, Alarm as Warns, Fault as Broken, Protection as Trips, State};
use cellwire_codec::ydt1363::{Command, Condition, Dialect, Reply, Request};
use cellwire_codec::{Frame, Problem};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{cut_up, envelope, frames, pack_frame, reply, seeded, shown};

fn conditions(dialect: Dialect, code: u8, info: &str) -> Vec<(Severity, Term)> {
    let found: Vec<Condition> = match reply(dialect, code, info) {
        Ok(Reply::Alarms(bank)) => bank.packs[0].conditions(dialect).collect(),
        Ok(Reply::Analog(bank)) => bank.packs[0].status.iter().flat_map(|bits| bits.conditions()).collect(),
        Ok(Reply::Status(bits)) => bits.conditions(),
        _ => vec![Condition::new(Broken, Unknown.name())],
    };
    found.iter().map(|found| (found.severity, found.name.term)).collect()
}

const DAREN_VALUES: &str =
    "00 1388 0528 04 0CE4 0CE4 0CE4 0CE4 00C8 00C9 00CA 01 00C8 0000 0000 0064 01 2710 1388 0009";

#[test]
fn daren_has_five_words_of_alarms_behind_its_values() {
    let cases: [(usize, u16, &[_]); 14] = [
        (0, 0x0009, &[(Trips, CellHigh), (Trips, PackLow)]),
        (0, 0x0160, &[(Warns, CellSpread), (Warns, CellLow), (Warns, PackHigh)]),
        (0, 0x8000, &[(State, GoingToSleep)]),
        (1, 0x000E, &[(State, Discharging), (Trips, ChargeOverCurrent), (Trips, ShortCircuit)]),
        (1, 0x0090, &[(Trips, DischargeOverCurrent), (Warns, DischargeOverCurrent)]),
        (2, 0x0086, &[(Trips, ChargeCold), (Trips, DischargeHot), (Trips, MosCold)]),
        (2, 0x5100, &[(Warns, ChargeHot), (Warns, AmbientHot), (Warns, MosHot)]),
        (3, 0x0260, &[(Warns, MosHot), (State, LedAlarm), (State, Buzzer)]),
        (3, 0x0190, &[(Trips, MosHot), (Warns, Eeprom), (Warns, LowCharge)]),
        (3, 0x4800, &[(Broken, Sampling), (Broken, ChargeMosfet)]),
        (4, 0x1021, &[(State, Buzzer), (State, ChargeMosfet), (State, Limiter)]),
        (4, 0x0022, &[(State, DischargeMosfet), (State, Limiter)]),
        (4, 0x000C, &[(Broken, Mosfet)]),
        (0, 0x0200, &[(State, Unexplained)]),
    ];
    for (place, word, expected) in cases {
        let words: String = (0..5).map(|index| format!("{:04X}", if index == place { word } else { 0 })).collect();
        assert_eq!(conditions(Dialect::Daren, 0x42, &format!("{DAREN_VALUES} {words}")), expected, "{place} {word:X}");
    }
}

#[test]
fn eg4_has_its_alarms_in_nine_fields() {
    let found = |fields: &str| conditions(Dialect::Eg4, 0x44, &format!("00 01 02 0000 01 000000 0000 09 {fields} 00"));
    assert_eq!(found("50 00 0000 00 00 00 00 00000000"), [(Warns, CellSpread), (Broken, DischargeMosfet)]);
    assert_eq!(found("00 09 0000 00 01 00 00 00000000"), [(Warns, CellHigh), (Trips, CellLow), (Warns, LowCharge)]);
    assert_eq!(found("00 00 3008 00 00 00 00 00000000"), [(Trips, MosHot), (Broken, Fire), (Trips, ChargeCold)]);
    assert_eq!(
        found("00 00 0000 20 00 01 08 00000000"),
        [(Trips, ShortCircuit), (State, DischargeMosfet), (State, Standby)]
    );
}

#[test]
fn topband_has_one_leading_byte_and_eight_of_status() {
    let found = |bytes: &str| conditions(Dialect::Topband, 0x44, &format!("01 02 0000 01 00 0000 08 {bytes}"));
    assert_eq!(found("09 00 00 00 00 00 00 00"), [(Trips, CellHigh), (Warns, CellHigh)]);
    assert_eq!(found("00 12 80 00 00 00 00 00"), [(State, ChargeMosfet), (Trips, CellLow), (State, Charging)]);
    assert_eq!(found("00 00 00 10 00 20 00 00"), [(Trips, DeepDischarge), (Warns, CellHot)]);
    assert_eq!(found("00 00 00 00 00 00 04 36"), [(Broken, DischargeMosfet), (Trips, PackHigh)]);
}

#[test]
fn a_pylontech_banks_alarms_come_before_its_trips() {
    let found = |info| conditions(Dialect::Pylontech, 0x62, info);
    assert_eq!(found("81 80 00 00"), [(Warns, CellSpread), (Warns, PackHigh), (Warns, TemperatureSpread)]);
    assert_eq!(
        found("00 00 14 48"),
        [(Trips, CellCold), (Trips, CellLow), (Broken, System), (Trips, ChargeOverCurrent)]
    );
}

#[test]
fn the_codes_01_and_02_are_trips_on_pylontech_alone() {
    let info = "00 02 04 00020000 02 0001 000000 0000000000";
    assert_eq!(conditions(Dialect::Pylontech, 0x44, info), [(Trips, Cell), (Trips, CellTemperature)]);
    assert_eq!(conditions(Dialect::PacePylon, 0x44, info), [(Warns, Cell), (Warns, CellTemperature)]);
}

#[test]
fn pylontechs_sixth_temperature_is_the_mosfets() {
    let terms = [0, 1, 4, 5].map(|index| Dialect::Pylontech.temperature_name(index, 6).term);
    assert_eq!(terms, [BmsTemperature, CellTemperature, CellTemperature, MosTemperature]);
}

#[test]
fn topbms_and_tdt_are_asked_in_another_header_than_they_answer_in() {
    let request = |dialect| Request::read(dialect, 1, 0x42).and_then(|request| request.emit()).unwrap();
    assert_eq!(request(Dialect::TopBms), b"~21014642E00201FD34\r");
    assert_eq!(request(Dialect::Tdt), b"~25014642E00201FD30\r");
    for head in ["25014F42", "01014F42"] {
        assert_eq!(envelope(&pack_frame(head, "")).unwrap().dialects().collect::<Vec<_>>(), [Dialect::Tdt]);
    }
}

#[test]
fn what_is_only_overheard_cannot_be_built_as_a_read() {
    for dialect in Dialect::ALL {
        for code in [0x49, 0x4E, 0x5A, 0x61, 0x62, 0x63, 0x82, 0x83, 0x94, 0x95, 0xB0] {
            assert!(Request::read(*dialect, 1, code).is_err(), "{dialect:?} {code:X}");
        }
    }
}

/// A frame whose LENGTH is given, with a right CHKSUM.
fn summed(body: &str) -> Vec<u8> {
    let sum = body.bytes().fold(0u16, |sum, byte| sum.wrapping_sub(byte.into()));
    format!("~{body}{sum:04X}\r").into_bytes()
}

#[test]
fn a_request_may_have_a_lenid_of_1_and_a_reply_may_not() {
    for body in ["20034642F00103", "20034642F0013"] {
        let request = Request::parse(&envelope(&summed(body)).unwrap(), Dialect::Seplos);
        assert_eq!(request.command, Command::Analog { pack: 3 });
    }
    assert_eq!(frames(&summed("25014600F00102"))[0].1, Some(Problem::Length { expected: 1, found: 2 }));
}

#[test]
fn topbands_plain_text_is_a_whole_frame_in_any_chunks_and_only_with_its_checksum() {
    let frame = summed(&format!("21014600C040{:20}{:4}{:40}", "AB-48100", "V1.0", "Some Maker, Ltd"));
    for size in 1..frame.len() {
        assert_eq!(cut_up(frame.chunks(size)).0, [(frame.clone(), None)]);
    }
    let fields = Reply::fields(&frame, Some((Dialect::Topband, 0x51)));
    let version = fields.iter().find(|field| field.name.term == Version).unwrap();
    assert_eq!(&frame[version.range.clone()], b"V1.0");
    for at in 1..frame.len() {
        let mut damaged = frame.clone();
        damaged[at] ^= 1;
        assert!(Frame::whole(&damaged).is_err(), "byte {at}");
    }
    let next = pack_frame("21014642", "01");
    assert_eq!(frames(&[&frame[..40], &next].concat()).pop(), Some((next, None)));
}

#[test]
fn an_imitations_current_is_in_the_unit_that_is_chosen() {
    let info =
        |short: &str| format!("11 02 10 {} 01 0B65 03C0 CE40 {short} 04 FFFF 0009 00E34E 0186A0", "0CE4".repeat(16));
    let current =
        |dialect, short| shown(&Reply::fields(&pack_frame("20024600", &info(short)), Some((dialect, 0x42))), Current);
    assert_eq!(current(Dialect::Pylontech, "FFFF").unwrap(), "96.0 A");
    assert_eq!(current(Dialect::Pylontech, "E34E").unwrap(), "0.960 A");
    assert_eq!(current(Dialect::PylonCentiamps, "E34E").unwrap(), "9.60 A");
    assert_eq!(current(Dialect::PylonDeciamps, "E34E").unwrap(), "96.0 A");
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn daren_reads_the_same_with_and_without_its_flag(
        level in 2600..3500u16,
        scatter in vec(0..24u16, 15..=16),
        soc in 0..=10_000u16,
        flag in 0..2u8,
    ) {
        let cells: Vec<u16> = scatter.iter().map(|mv| level + mv).collect();
        let words: String = cells.iter().map(|mv| format!("{mv:04X}")).collect();
        let (centivolts, count, tail) = (cells.iter().sum::<u16>() / 10, cells.len(), "00".repeat(33));
        let record = format!("{soc:04X}{centivolts:04X}{count:02X}{words}012201180122010118007700000061 01 57C357C300DA{tail}");
        for info in [format!("{flag:02X}{record}"), record] {
            let Reply::Analog(bank) = reply(Dialect::Daren, 0x42, &info)? else { panic!("no values") };
            prop_assert_eq!((&bank.packs[0].cells_mv, bank.packs[0].cycles), (&cells, 218));
        }
    }
}
