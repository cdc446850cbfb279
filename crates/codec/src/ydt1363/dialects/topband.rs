//! Topband (VER 21), which is also sold as BlueNova and Ruixu.

use super::seplos::SEPLOS;
use crate::Name;
use crate::Term::*;
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::Shape;
use crate::ydt1363::row::Row;
use crate::ydt1363::status::{StatusByte, UNEXPLAINED, alarm, fault, state, trip};
use crate::ydt1363::units::{CENTIAMP_HOURS, CENTIAMPS, CENTIVOLTS, KELVIN_2731, PERCENT_BYTE};
use crate::ydt1363::{self, CommandInfo, code};

pub(in crate::ydt1363) const TOPBAND: Row = Row {
    id: "topband",
    name: "Topband",
    ver: 0x21,
    speeds: &[9600],
    first_address: 1,
    commands: &[&[
        CommandInfo::read(code::ANALOG, Analog, Shape::Analog).of_pack(),
        CommandInfo::read(code::ALARMS, Alarms, Shape::Alarms).of_pack(),
        CommandInfo::read(code::MAKER, MakerData, Shape::Identity(identity)),
        CommandInfo { name: Limits.name().qualified(Write), ..CommandInfo::named(0x49, Limits, Shape::Raw) },
        CommandInfo::named(0x4E, SetClock, Shape::Raw),
    ]],
    has_flag: |_| false,
    analog,
    longest_analog_tail: 8,
    is_current_assumed: true,
    temperature_name,
    status: &STATUS,
    ..SEPLOS
};

#[rustfmt::skip]
const STATUS: [StatusByte; 9] = [
    StatusByte::COUNT,
    StatusByte(Status.nth(0), [
        trip(CellHigh), alarm(CellLow), trip(ChargeOverCurrent), alarm(CellHigh),
        trip(DischargeOverCurrent), trip(DischargeTemperature), trip(ChargeTemperature), alarm(PackLow),
    ]),
    StatusByte(Status.nth(1), [
        state(Limiter), state(ChargeMosfet), state(DischargeMosfet), trip(ShortCircuit),
        trip(CellLow), trip(PackLow), fault(Reversed), alarm(LowCharge),
    ]),
    StatusByte(Status.nth(2), [
        state(Buzzer), fault(Charger), fault(Modem), state(FullyCharged),
        state(ChargerPresent), state(Heater), state(Discharging), state(Charging),
    ]),
    StatusByte(Status.nth(3), [UNEXPLAINED; 8]).with(4, trip(DeepDischarge)).with(6, fault(Extinguisher)),
    StatusByte(Status.nth(4), [UNEXPLAINED; 8]),
    StatusByte(Status.nth(5), [
        alarm(PackHigh), alarm(MosTemperature), alarm(AmbientCold), alarm(AmbientHot),
        alarm(CellCold), alarm(CellHot), alarm(DischargeOverCurrent), alarm(ChargeOverCurrent),
    ]),
    StatusByte(Status.nth(6), [
        alarm(BalancerTemperature), trip(BalancerTemperature), fault(DischargeMosfet), fault(ChargeMosfet),
        fault(CurrentSensor), fault(Sampling), fault(TemperatureSensor), fault(Cell),
    ]),
    StatusByte(Status.nth(7), [
        trip(FastOverCurrent), None, trip(PackHigh), trip(MosTemperature),
        None, None, trip(AmbientTemperature), trip(AmbientTemperature),
    ]),
];

/// Only the order of seven is known.
fn temperature_name(index: usize, count: usize) -> Name {
    match (count, index) {
        (7, 4) => BalancerTemperature.name(),
        (7, 5) => AmbientTemperature.name(),
        (7, 6) => MosTemperature.name(),
        (7, _) => CellTemperature.nth(index),
        _ => Temperature.nth(index),
    }
}

fn analog(pack: &mut ydt1363::Analog, wire: &mut Wire, tail: usize) {
    figures(pack, wire, KELVIN_2731, temperature_name, 4);
    wire.raw(Unexplained, tail, &mut pack.extra);
}

/// All up to the state of health. TopBMS has the same, with another P and other temperatures.
pub(super) fn figures(
    pack: &mut ydt1363::Analog,
    wire: &mut Wire,
    temperature: Number,
    name: fn(usize, usize) -> Name,
    user_count: u8,
) {
    pack.cells(wire);
    pack.temperatures(wire, temperature, 0, name);
    wire.number(Current, CENTIAMPS, &mut pack.current_ma);
    wire.number(PackVoltage, CENTIVOLTS, &mut pack.voltage_mv);
    wire.number(Remaining, CENTIAMP_HOURS, &mut pack.remaining_mah);
    wire.number(UserCount, Number::BYTE, &mut pack.user_count);
    wire.require(pack.user_count == user_count, UserCount);
    wire.number(Full, CENTIAMP_HOURS, &mut pack.full_mah);
    wire.number(Cycles, Number::WORD, &mut pack.cycles);
    wire.present(Soc, PERCENT_BYTE, &mut pack.stated_soc_permille);
    wire.present(Soh, PERCENT_BYTE, &mut pack.stated_soh_permille);
}

fn identity(pack: &mut ydt1363::Identity, wire: &mut Wire) {
    wire.require(wire.ahead().is_none_or(ydt1363::framing::is_text), Model);
    wire.text(Model, 20, &mut pack.model);
    wire.text(Version, 4, &mut pack.version);
    wire.text(Maker, 40, &mut pack.maker);
}
