//! PACE's protection and balancing settings. They rest on captures, so they are read and never written.

use crate::Scale;
use crate::Term::{self, *};
use crate::wire::Number;
use crate::ydt1363::commands::{Shape, Slot, slot};
use crate::ydt1363::units::{KELVIN_2730, MILLIVOLTS, PERCENT_BYTE};
use crate::ydt1363::{Access, CommandInfo};

const AMPS: Number = Number::unsigned(2, Scale::new(0, "A"));
/// DBH sends its limits as negative currents.
const DISCHARGE_AMPS: Number = Number::signed(2, Scale::new(0, "A").step(-1));

const fn delay(term: Term, step: i16, unit: &'static str) -> Slot {
    slot(term, Delay, Number::unsigned(1, Scale::new(0, unit).step(step)))
}

const fn enabled(term: Term) -> Slot {
    slot(term, Enabled, Number::BYTE)
}

const fn levels(term: Term, number: Number) -> [Slot; 3] {
    [slot(term, Alarm, number), slot(term, Protection, number), slot(term, Release, number)]
}

const fn voltage(term: Term) -> [Slot; 5] {
    let [alarm, protection, release] = levels(term, MILLIVOLTS);
    [enabled(term), alarm, protection, release, delay(term, 100, "ms")]
}

const fn current(term: Term, number: Number) -> [Slot; 4] {
    [enabled(term), slot(term, Alarm, number), slot(term, Protection, number), delay(term, 100, "ms")]
}

const fn temperature(term: Term) -> [Slot; 4] {
    let [alarm, protection, release] = levels(term, KELVIN_2730);
    [enabled(term), alarm, protection, release]
}

const fn two_temperatures(both: Term, first: Term, second: Term) -> [Slot; 7] {
    let ([a, b, c], [d, e, f]) = (levels(first, KELVIN_2730), levels(second, KELVIN_2730));
    [enabled(both), a, b, c, d, e, f]
}

macro_rules! settings {
    ($($read:literal / $write:literal $term:ident $slots:expr;)*) => {
        pub const READS: &[CommandInfo] =
            &[$(CommandInfo::read($read, $term, Shape::Table(&$slots)).access(Access::Setting)),*];
        pub const WRITES: &[CommandInfo] = &[$(CommandInfo {
            name: $term.name().qualified(Write),
            ..CommandInfo::named($write, $term, Shape::Empty)
        }),*];
    };
}

settings! {
    0xD1 / 0xD0 CellHigh voltage(CellHigh);
    0xD3 / 0xD2 CellLow voltage(CellLow);
    0xD5 / 0xD4 PackHigh voltage(PackHigh);
    0xD7 / 0xD6 PackLow voltage(PackLow);
    0xD9 / 0xD8 ChargeOverCurrent current(ChargeOverCurrent, AMPS);
    0xDB / 0xDA DischargeOverCurrent current(DischargeOverCurrent, DISCHARGE_AMPS);
    0xE3 / 0xE2 FastOverCurrent
        [slot(FastOverCurrent, Protection, AMPS), delay(FastOverCurrent, 25, "ms"), Slot::Raw(Unexplained, 3)];
    0xE5 / 0xE4 ShortCircuit [delay(ShortCircuit, 25, "µs")];
    0xDD / 0xDC CellHot two_temperatures(CellHot, ChargeHot, DischargeHot);
    0xDF / 0xDE CellCold two_temperatures(CellCold, ChargeCold, DischargeCold);
    0xE1 / 0xE0 MosHot temperature(MosHot);
    0xE7 / 0xE6 AmbientTemperature two_temperatures(AmbientTemperature, AmbientCold, AmbientHot);
    0xB6 / 0xB5 BalancingSettings [
        slot(BalancingSettings, StartVoltage, MILLIVOLTS),
        slot(BalancingSettings, Difference, Number::unsigned(2, Scale::new(0, "mV"))),
    ];
    0xA0 / 0xA8 Sleep
        [slot(Sleep, StartVoltage, MILLIVOLTS), slot(Sleep, Delay, Number::unsigned(2, Scale::new(0, "min")))];
    0xAF / 0xAE FullCharge [
        slot(FullCharge, Voltage, MILLIVOLTS),
        slot(FullCharge, Current, Number::unsigned(2, Scale::new(0, "mA"))),
        slot(LowCharge, Alarm, PERCENT_BYTE),
    ];
    0xED / 0xEE Limiter [slot(Limiter, StartCurrent, AMPS)];
    0xEB / 0xEC InverterProtocol [
        slot(InverterProtocol, Can, Number::BYTE),
        slot(InverterProtocol, Rs485, Number::BYTE),
        slot(InverterProtocol, Manual, Number::BYTE),
    ];
}
