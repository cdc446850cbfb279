//! Every alarm code and status bit of a 44H reply.

use cellwire_codec::Term::*;
use cellwire_codec::Term::{self};
use cellwire_codec::ydt1363::{self, Dialect, Reply, Severity};

use crate::support::reply;

type Bit = Option<(Severity, Term)>;

fn all(severity: Severity, terms: &[Term]) -> Vec<Bit> {
    (0..8).map(|bit| terms.get(bit).filter(|term| **term != Reserved).map(|term| (severity, *term))).collect()
}

/// From bit 0 up.
fn pace_bits() -> Vec<Vec<Bit>> {
    let levels = [CellHigh, CellLow, PackHigh, PackLow, ChargeOverCurrent, DischargeOverCurrent, ShortCircuit];
    let mut bytes = vec![
        all(Severity::Protection, &levels),
        all(
            Severity::Protection,
            &[ChargeHot, DischargeHot, ChargeCold, DischargeCold, MosHot, AmbientHot, AmbientCold],
        ),
        all(Severity::State, &[Limiter, ChargeMosfet, DischargeMosfet, OnBattery, Reserved, AcIn, Reserved, Heater]),
        all(Severity::State, &[Buzzer, Reserved, Reserved, LowGear, LimiterMasked, LedMasked]),
        all(Severity::Fault, &[ChargeMosfet, DischargeMosfet, TemperatureSensor, Reserved, Cell, Sampling]),
        all(Severity::State, &[Cell; 8]),
        all(Severity::State, &[Cell; 8]),
        all(Severity::Alarm, &levels[..6]),
        all(
            Severity::Alarm,
            &[ChargeHot, DischargeHot, ChargeCold, DischargeCold, AmbientHot, AmbientCold, MosHot, LowCharge],
        ),
    ];
    bytes[1][7] = Some((Severity::State, FullyCharged));
    bytes[2][4] = Some((Severity::Fault, Reversed));
    bytes
}

fn record(dialect: Dialect, codes: &str, status: &[u8]) -> Option<ydt1363::Alarms> {
    let status: String = status.iter().map(|byte| format!("{byte:02X}")).collect();
    let Ok(Reply::Alarms(mut bank)) = reply(dialect, 0x44, &format!("00 01 {codes} {status}")) else { return None };
    bank.packs.pop()
}

const QUIET_CODES: &str = "04 00000000 01 00 000000";

fn assert_bits(dialect: Dialect, expected: &[Vec<Bit>]) {
    for (index, bit) in (0..expected.len()).flat_map(|index| (0..8).map(move |bit| (index, bit))) {
        let mut status = vec![0; expected.len()];
        status[index] = 1 << bit;
        let found = record(dialect, QUIET_CODES, &status)
            .map(|record| record.conditions(dialect).map(|found| (found.severity, found.name.term)).collect());
        assert_eq!(found, Some(Vec::from_iter(expected[index][bit])), "byte {index}, bit {bit}");
    }
}

#[test]
fn every_bit_of_pace() {
    assert_bits(Dialect::Pace, &pace_bits());
}

#[test]
fn every_bit_of_the_4850_profile() {
    let mut bytes = pace_bits();
    bytes[0][7] = Some((Severity::Protection, ChargerHigh));
    bytes[3][3] = Some((Severity::State, FiveAmpGear));
    bytes[4] =
        all(Severity::Fault, &[DischargeMosfet, ChargeMosfet, TemperatureSensor, Reserved, Cell, Sampling, Limiter]);
    assert_bits(Dialect::Lfp4850, &bytes);
}

#[test]
fn every_bit_of_pylontech() {
    let trips =
        [PackHigh, CellLow, ChargeOverCurrent, Reserved, DischargeOverCurrent, DischargeHot, ChargeHot, PackLow];
    let bytes = [
        all(Severity::Protection, &trips),
        all(Severity::State, &[PrechargeMosfet, ChargeMosfet, DischargeMosfet, OnBattery]),
        all(Severity::State, &[Buzzer, Reserved, Reserved, FullyCharged, Reserved, Heater, Discharging, Charging]),
        all(Severity::Fault, &[Cell; 8]),
        all(Severity::Fault, &[Cell; 8]),
    ];
    assert_bits(Dialect::Pylontech, &bytes);
}

#[test]
fn the_first_balancing_byte_is_cells_1_to_8() {
    for cell in 1..=16 {
        let [first, second] = (1u16 << (cell - 1)).to_le_bytes();
        let record = record(Dialect::Pace, QUIET_CODES, &[0, 0, 0, 0, 0, first, second, 0, 0]).unwrap();
        assert_eq!(record.balancing(Dialect::Pace), Some(vec![cell]));
    }
}

#[test]
fn seplos_has_the_discharge_switch_first() {
    let mut status = [0; 21];
    (status[0], status[2], status[7], status[9]) = (20, 0b1001, 0b01, 0b10);
    let record = record(Dialect::Seplos, "04 00000000 01 00 0000", &status).unwrap();
    let found: Vec<_> = record.conditions(Dialect::Seplos).map(|found| (found.severity, found.name.term)).collect();
    let states = [(Severity::State, DischargeMosfet), (Severity::State, Cell)];
    assert_eq!(found, [[(Severity::Alarm, CellHigh), (Severity::Protection, CellLow)], states].concat());
    assert_eq!(record.state(Dialect::Seplos, ChargeMosfet), Some(false));
    assert_eq!(record.balancing(Dialect::Seplos), Some(vec![10]));
}

#[test]
fn every_alarm_code_in_every_place() {
    let places = [Cell, Temperature, ChargeCurrent, PackVoltage, DischargeCurrent];
    for code in 1..=0xFFu8 {
        let meaning = match code {
            0x01 => BelowLimit,
            0x02 => AboveLimit,
            0x80..=0xEF => UserDefined,
            0xF0 => OtherFault,
            _ => UndefinedCode,
        };
        let codes = format!("04 0000{code:02X}00 01 {code:02X} {code:02X}{code:02X}{code:02X}");
        let record = record(Dialect::Pace, &codes, &[0; 9]).unwrap();
        let names: Vec<_> = record.conditions(Dialect::Pace).map(|found| found.name).collect();
        assert_eq!(names.iter().map(|name| name.term).collect::<Vec<_>>(), places);
        assert!(names.iter().all(|name| name.qualifier == Some(meaning)), "{code:02X}");
        assert_eq!(names[0].number, Some(3));
    }
}

#[test]
fn extra_bytes_raise_no_alarm() {
    let record = record(Dialect::Pace, QUIET_CODES, &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0x11]).unwrap();
    assert_eq!((record.conditions(Dialect::Pace).count(), record.extra), (0, vec![0x11]));
}
