//! The examples of the board's document, and the later firmwares' layouts.

use cellwire_codec::board::{AdcSource, Command, Firmware, Gauge, GaugeStatus, Message};
use cellwire_codec::{Error, Frame, Problem, Term};

use crate::support::{frames, hex, shown};

const ADC: &str = "09 B2 0B EB 0D 64 0E 4B 0E E3 0F 2A 0F 55 0F 79 00 36 00 5C";
const WORDS: [u16; 10] = [2482, 3051, 3428, 3659, 3811, 3882, 3925, 3961, 54, 92];
const REGISTERS: &str = "00 01 0B F8 0C E4 00 00 02 D0 FF FF 0B C7 2E 20 00 00";

fn parse(bytes: &[u8]) -> Result<Message, Error> {
    Message::parse(Frame::whole(bytes)?)
}

fn report(len: u8, data: &str) -> Vec<u8> {
    let body = format!("00 {len:02X} FE {data}");
    let sum = hex(&body).iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte));
    hex(&format!("AAAAAA {body} {sum:02X} FFFFFF"))
}

fn gauge(bytes: &[u8]) -> Option<(Firmware, Gauge)> {
    let Ok(message @ Message::Gauge { firmware, gauge }) = parse(bytes) else { return None };
    assert_eq!(message.emit().as_deref(), Ok(bytes));
    Some((firmware, gauge))
}

#[test]
fn every_frame_but_the_gauge_report() {
    let adc = |source| Message::Adc { source, words: WORDS };
    for (bytes, message) in [
        ("AA 55 00 00 00 FF", Message::Request(Command::Heartbeat)),
        ("AA 55 01 04 00 FF", Message::Request(Command::RailState { rail: 4 })),
        ("AA 55 02 03 01 FF", Message::Request(Command::SetRail { rail: 3, on: true })),
        ("AA 55 02 00 00 FF", Message::Request(Command::SetRail { rail: 0, on: false })),
        ("AA 55 03 00 00 FF", Message::Request(Command::Adc)),
        ("AA 55 04 00 00 FF", Message::Request(Command::Soc)),
        ("AA 55 05 00 00 FF", Message::Request(Command::Temperature)),
        ("AA 55 06 00 00 FF", Message::Request(Command::Voltage)),
        ("AA 55 10 00 00 FF", Message::Request(Command::BootComplete)),
        ("55 AA 00 00 00 FF", Message::Heartbeat),
        ("55 AA 01 04 01 FF", Message::RailState { rail: 4, on: true }),
        ("55 AA 02 03 00 FF", Message::RailSet { rail: 3, on: false }),
        ("55 AA 04 00 5A FF", Message::Soc { percent: Some(90) }),
        ("55 AA 05 0B C7 FF", Message::Temperature { centi_c: Some(2835) }),
        ("55 AA 06 2E 20 FF", Message::Voltage { mv: Some(11_808) }),
        ("55 AA 04 FF FF FF", Message::Soc { percent: None }),
        ("55 AA 05 FF FF FF", Message::Temperature { centi_c: None }),
        ("55 AA 06 FF FF FF", Message::Voltage { mv: None }),
        ("55 AA 10 00 00 FF", Message::BootNoted),
        ("55 AA FF FF FF FF", Message::Refused),
        (&format!("55 AA 03 {ADC} FF"), adc(AdcSource::Reply)),
        (&format!("55 AA 22 {ADC} FF"), adc(AdcSource::Periodic)),
        (&format!("AA AA {ADC} 00 FF"), adc(AdcSource::Link)),
        (&format!("AA AA AA 00 18 FE 80 {ADC} B9 FF FF FF"), adc(AdcSource::Report(Firmware::Documented))),
        (&format!("AA AA AA 00 16 FE 80 {ADC} B7 FF FF FF"), adc(AdcSource::Report(Firmware::Later))),
    ] {
        assert_eq!(parse(&hex(bytes)), Ok(message), "{bytes}");
        assert_eq!(message.emit(), Ok(hex(bytes)));
    }
}

#[test]
fn the_example_gauge_report_in_all_three_layouts() {
    for (bytes, expected, len) in [
        (hex(&format!("AA AA AA 00 16 FE 81 {REGISTERS} 79 FF FF FF")), Firmware::Documented, 29),
        (report(20, &format!("81 {REGISTERS}")), Firmware::Later, 29),
        (report(33, &format!("81 {REGISTERS} 05DC 3138 6001 FF9C 0000 0000 FF")), Firmware::Later, 42),
    ] {
        let (firmware, gauge) = gauge(&bytes).unwrap();
        assert_eq!((firmware, bytes.len(), gauge.extras.is_some()), (expected, len, len == 42));
        assert_eq!([gauge.cycles, gauge.full, gauge.design, gauge.remaining], [1, 3064, 3300, 0].map(Some));
        assert_eq!((gauge.status, gauge.minutes_to_full), (Some(GaugeStatus(0x02D0)), None));
        assert_eq!((gauge.temp_centi_c, gauge.voltage_mv, gauge.current_ma), (Some(2835), Some(11_808), Some(0)));
        assert_eq!((gauge.soc_permille(), gauge.soh_permille()), (Some(0), Some(928)));
    }
}

#[test]
fn the_long_report_adds_six_registers_and_may_count_energy() {
    let bytes = report(33, &format!("81 {REGISTERS} 05DC 3138 E001 FF9C 002A 0028 30"));
    let (_, gauge) = gauge(&bytes).unwrap();
    let extras = gauge.extras.unwrap();
    assert_eq!((extras.charging_ma, extras.charging_mv, extras.average_ma), (Some(1500), Some(12_600), Some(-100)));
    assert_eq!((extras.absolute_soc_pct, extras.percent, gauge.soc_permille()), (Some(40), Some(48), Some(420)));
    assert!(gauge.counts_energy());
    assert_eq!(shown(&Message::fields(&bytes), Term::Design).as_deref(), Some("33.00 Wh"));
}

#[test]
fn failed_reads_give_no_value() {
    let (_, gauge) = gauge(&report(22, &format!("81 {}", "FFFF".repeat(9)))).unwrap();
    assert_eq!((gauge, gauge.soc_permille(), gauge.soh_permille()), (Gauge::default(), None, None));
}

#[test]
fn every_bit_of_the_battery_status() {
    use Term::*;
    let set = |bit: u16| GaugeStatus(1 << bit);
    let alarms: Vec<_> = (0..16).flat_map(|bit| set(bit).alarms().map(move |term| (bit, term))).collect();
    let states: Vec<_> = (0..16).flat_map(|bit| set(bit).states().map(move |term| (bit, term))).collect();
    let terms = [LowTime, LowCapacity, TerminateDischarge, OverTemperature, TerminateCharge, Overcharged];
    assert_eq!(alarms, [8, 9, 11, 12, 14, 15].into_iter().zip(terms).collect::<Vec<_>>());
    assert_eq!(states, [(4, FullyDischarged), (5, FullyCharged), (6, DischargingOrAtRest), (7, Initialised)]);
    let errors: Vec<_> = (0..8).filter_map(|code| GaugeStatus(code).error()).collect();
    assert_eq!(errors, [Busy, ReservedCommand, Unsupported, AccessDenied, Overflow, BadSize, Unknown]);
}

#[test]
fn shutdown_is_named_and_never_emitted() {
    let shutdown = parse(&hex("AA 55 07 00 00 FF")).unwrap();
    assert_eq!(shutdown, Message::Request(Command::Shutdown));
    assert_eq!(shutdown.emit(), Err(Error::OutOfRange(Term::Command)));
}

#[test]
fn a_damaged_report_names_its_cause() {
    for (end, problem) in [
        ("78 FF FF FF", Problem::Sum { expected: 0x79, found: 0x78 }),
        ("79 FF 00 FF", Problem::Tail { expected: 0xFF, found: 0 }),
        ("79", Problem::Cut { expected: Some(29), found: 26 }),
    ] {
        assert_eq!(parse(&hex(&format!("AA AA AA 00 16 FE 81 {REGISTERS} {end}"))), Err(problem.into()));
    }
}

#[test]
fn six_bytes_that_make_no_sense_are_noise() {
    for bytes in
        ["55 AA 01 05 01 FF", "55 AA 04 00 65 FF", "55 AA 05 00 00 FF", "55 AA 09 00 00 FF", "AA 55 00 01 00 FF"]
    {
        assert_eq!(frames(&hex(bytes)), [], "{bytes}");
    }
}

#[test]
fn debug_text_inside_a_report_spoils_only_that_report() {
    let whole = report(22, &format!("81 {REGISTERS}"));
    let found = frames(&[&whole[..12], b"[I2C] timeout\r\n", &whole[12..], &whole].concat());
    assert_eq!(found.into_iter().filter(|(_, problem)| problem.is_none()).collect::<Vec<_>>(), [(whole, None)]);
}
