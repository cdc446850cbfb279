//! The examples of the block sensors' document.

use cellwire_codec::eb90::{Answer, Message, Query, Resistance};
use cellwire_codec::{Error, Frame, Problem, Term};

use crate::support::{frames, hex, shown};

const fn answer(address: u8, answer: Answer) -> Message {
    Message::Answer { address, answer, odd_spare: false }
}

/// `body` is the address, the command and the data.
fn parse(body: &str) -> Result<Message, Error> {
    let sum = hex(body).iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte));
    Message::parse_reply(Frame::whole(&hex(&format!("EB90 {body} {sum:02X} 16")))?)
}

#[test]
fn the_fifteen_example_requests() {
    let read = |address, query| Message::Read { address, query };
    for (bytes, message) in [
        ("EB 90 00 A1 04 00 00 00 A5 16", Message::SetAddress { to: 4 }),
        ("EB 90 04 A0 03 00 00 00 A7 16", Message::ChangeAddress { from: 4, to: 3 }),
        ("EB 90 00 60 00 00 00 00 60 16", read(0, Query::Voltage)),
        ("EB 90 04 60 00 00 00 00 64 16", read(4, Query::Voltage)),
        ("EB 90 04 61 00 00 00 00 65 16", read(4, Query::Temperature)),
        ("EB 90 04 62 00 00 00 00 66 16", read(4, Query::Resistance)),
        ("EB 90 04 63 00 00 00 00 67 16", read(4, Query::FineVoltage)),
        ("EB 90 04 50 00 00 00 00 54 16", read(4, Query::Id)),
        ("EB 90 04 51 00 00 00 00 55 16", read(4, Query::Version)),
        ("EB 90 FF C0 98 08 00 00 5F 16", Message::Balance { target_mv: 2200 }),
        ("EB 90 FF A0 00 00 00 00 9F 16", Message::ResetAddresses),
        ("EB 90 F1 01 00 00 00 00 F2 16", read(0xF1, Query::StringVoltage)),
        ("EB 90 F1 02 00 00 00 00 F3 16", read(0xF1, Query::StringCurrent)),
        ("EB 90 F1 03 00 00 00 00 F4 16", read(0xF1, Query::Ripple)),
        ("EB 90 F1 04 00 00 00 00 F5 16", read(0xF1, Query::MonitorTemperature)),
    ] {
        assert_eq!(Message::parse_request(Frame::whole(&hex(bytes)).unwrap()), Ok(message));
        assert_eq!(message.emit(), Ok(hex(bytes)));
    }
}

#[test]
fn the_twelve_example_replies_that_verify() {
    for (bytes, message) in [
        ("EB 90 F1 01 82 26 00 00 9A 16", answer(0xF1, Answer::StringVoltage { mv: 98_580 })),
        ("EB 90 F1 02 0B 00 00 00 FE 16", answer(0xF1, Answer::StringCurrent { ma: 110 })),
        ("EB 90 F1 03 63 2C 00 00 83 16", answer(0xF1, Answer::Ripple { centi_pct: 11_363 })),
        ("EB 90 F1 04 69 01 00 00 5F 16", answer(0xF1, Answer::MonitorTemperature { deci_c: 361 })),
        ("EB 90 00 A1 04 03 02 01 AB 16", Message::PowerOn),
        ("EB 90 04 A1 00 00 00 00 A5 16", Message::AddressSet { address: 4 }),
        ("EB 90 03 A0 00 00 00 00 A3 16", Message::AddressChanged { address: 3 }),
        ("EB 90 04 60 45 30 00 00 D9 16", answer(4, Answer::Voltage { mv: 12_357 })),
        ("EB 90 04 63 45 30 00 00 DC 16", answer(4, Answer::FineVoltage { uv: 1_235_700 })),
        ("EB 90 04 61 41 01 00 00 A7 16", answer(4, Answer::Temperature { deci_c: 321 })),
        ("EB 90 04 30 00 00 00 00 34 16", Message::IdSet { address: 4 }),
        ("EB 90 04 50 9A 02 00 00 F0 16", answer(4, Answer::Id(666))),
    ] {
        assert_eq!(Message::parse_reply(Frame::whole(&hex(bytes)).unwrap()), Ok(message));
        assert_eq!(message.emit(), Ok(hex(bytes)));
    }
}

#[test]
fn the_two_faulty_examples_name_the_right_sum_and_still_show_their_fields() {
    let cached = Answer::Resistance(Resistance::Cached { uohm: 34_123 });
    for (printed, expected, found, meant, term, figure) in [
        ("EB 90 04 62 4B 85 00 01 36 16", 0x37, 0x36, cached, Term::Resistance, "34.123 mΩ"),
        ("EB 90 04 51 0A 01 01 01 55 16", 0x62, 0x55, Answer::Version([1, 1, 1, 10]), Term::Version, "10"),
    ] {
        let mut bytes = hex(printed);
        assert_eq!(frames(&bytes), [(bytes.clone(), Some(Problem::Sum { expected, found }))]);
        assert_eq!(shown(&Message::fields(&bytes, true), term).as_deref(), Some(figure));
        bytes[8] = expected;
        assert_eq!(Message::parse_reply(Frame::whole(&bytes).unwrap()), Ok(answer(4, meant)));
    }
}

#[test]
fn the_power_on_frame_is_no_request_for_address_4() {
    assert_eq!(Message::parse_request(Frame::whole(&hex("EB90 00 A1 04030201 AB 16")).unwrap()), Ok(Message::PowerOn));
}

#[test]
fn only_flags_0_and_1_carry_a_resistance() {
    for (data, resistance) in [
        ("4B 85 00 00", Resistance::Measured { uohm: 34_123 }),
        ("00 00 00 02", Resistance::OverRange),
        ("4B 85 00 03", Resistance::UnknownFlag(3)),
    ] {
        assert_eq!(parse(&format!("04 62 {data}")), Ok(answer(4, Answer::Resistance(resistance))));
    }
}

#[test]
fn negative_values_are_read_in_16_and_24_bits() {
    for data in ["9C FF 00 00", "9C FF FF 00", "9C FF FF FF"] {
        assert_eq!(parse(&format!("04 61 {data}")), Ok(answer(4, Answer::Temperature { deci_c: -100 })));
        assert_eq!(parse(&format!("F1 02 {data}")), Ok(answer(0xF1, Answer::StringCurrent { ma: -1000 })));
    }
}

#[test]
fn debug_data_is_noted_and_stays_out_of_the_value() {
    let odd = |address, answer| Ok(Message::Answer { address, answer, odd_spare: true });
    assert_eq!(parse("04 60 45 30 00 77"), odd(4, Answer::Voltage { mv: 12_357 }));
    assert_eq!(parse("F1 01 82 26 77 00"), odd(0xF1, Answer::StringVoltage { mv: 98_580 }));
    assert_eq!(parse("F1 02 40 9C 77 00"), odd(0xF1, Answer::StringCurrent { ma: 400_000 }));
}

#[test]
fn the_monitors_whole_field_is_used_and_a_second_reading_is_named() {
    let (amps, volts) = (|ma| Answer::StringCurrent { ma }, |mv| Answer::StringVoltage { mv });
    for ([code, data @ ..], value, other) in [
        ([2, 0xFF, 0x7F, 0, 0], amps(327_670), None),
        ([2, 0x40, 0x9C, 0, 0], amps(400_000), Some(amps(-255_360))),
        ([2, 0x50, 0xC3, 0, 0], amps(500_000), Some(amps(-155_360))),
        ([2, 0xF0, 0xD8, 0, 0], amps(-100_000), Some(amps(555_360))),
        ([2, 0xC0, 0x63, 0xFF, 0], amps(-400_000), None),
        ([2, 0x70, 0x11, 1, 0], amps(700_000), Some(amps(44_640))),
        ([2, 0x90, 0xEE, 0xFE, 0xFF], amps(-700_000), Some(amps(-44_640))),
        ([1, 0xF0, 0xD2, 0, 0], volts(540_000), None),
        ([1, 0x68, 0x3C, 1, 0], volts(810_000), Some(volts(154_640))),
    ] {
        let sum = data.iter().fold(0xF1 + code, |sum: u8, byte| sum.wrapping_add(*byte));
        let bytes = [&[0xEB, 0x90, 0xF1, code], &data[..], &[sum, 0x16]].concat();
        assert_eq!(Message::parse_reply(cellwire_codec::Frame::whole(&bytes).unwrap()), Ok(answer(0xF1, value)));
        assert_eq!(cellwire_codec::eb90::other_reading(&bytes), other, "{value:?}");
    }
}

#[test]
fn header_and_tail_may_occur_in_data() {
    assert_eq!(parse("16 50 EB 90 16 EB"), Ok(answer(0x16, Answer::Id(0xEB16_90EB))));
}

#[test]
fn reserved_addresses_and_odd_targets_are_never_emitted() {
    for to in [0xF1, 0xFF] {
        assert_eq!(Message::SetAddress { to }.emit(), Err(Error::OutOfRange(Term::NewAddress)));
        assert_eq!(Message::ChangeAddress { from: to, to: 0 }.emit(), Err(Error::OutOfRange(Term::Address)));
    }
    let taken = |target_mv| Message::Balance { target_mv }.emit().is_ok();
    assert_eq!([1800, 2500, 10_000, 15_000].map(taken), [true; 4]);
    assert_eq!([1799, 2501, 9999, 15_001].map(taken), [false; 4]);
}
