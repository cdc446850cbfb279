//! EG4 LifePower4 (VER 20, CID1 4AH).

use super::seplos::{self, SEPLOS};
use crate::Name;
use crate::Term::*;
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::Shape;
use crate::ydt1363::row::Row;
use crate::ydt1363::status::{StatusByte, UNEXPLAINED, alarm, fault, state, trip};
use crate::ydt1363::units::{CENTIAMP_HOURS, CENTIAMPS, CENTIVOLTS, KELVIN_2731, PERCENT_WORD};
use crate::ydt1363::{self, CommandInfo, code};

pub(in crate::ydt1363) const EG4: Row = Row {
    id: "eg4",
    name: "EG4 LifePower4",
    cid1: 0x4A,
    speeds: &[9600],
    first_address: 1,
    commands: &[&[
        CommandInfo::read(code::ANALOG, Analog, Shape::Analog),
        CommandInfo::read(code::ALARMS, Alarms, Shape::Alarms),
        CommandInfo::read(code::MAKER, MakerData, Shape::Raw),
    ]],
    analog,
    longest_analog_tail: 128,
    temperature_name,
    uncounted_temps: 2,
    status: &STATUS,
    ..SEPLOS
};

/// The two wide fields are taken as big-endian, like all else. No capture shows it.
#[rustfmt::skip]
const STATUS: [StatusByte; 14] = [
    StatusByte::COUNT,
    StatusByte(Event.nth(0), [
        state(BalancingSettings), None, None, None, alarm(CellSpread), fault(ChargeMosfet), fault(DischargeMosfet), None,
    ]),
    seplos::STATUS[2],
    StatusByte(Event.nth(2), [
        alarm(AmbientHot), trip(AmbientHot), alarm(AmbientCold), trip(AmbientCold),
        trip(MosHot), fault(Fire), UNEXPLAINED, UNEXPLAINED,
    ]),
    StatusByte(Event.nth(3), seplos::STATUS[3].1),
    seplos::STATUS[5],
    StatusByte(Event.nth(5), [None; 8]).with(0, alarm(LowCharge)),
    seplos::STATUS[7],
    StatusByte(SystemState.name(), [state(Discharging), state(Charging), None, state(Standby), None, None, None, None]),
    StatusByte::balancing(3),
    StatusByte::balancing(2),
    StatusByte::balancing(1),
    StatusByte::balancing(0),
    StatusByte::SPARE,
];

fn temperature_name(index: usize, count: usize) -> Name {
    match count.saturating_sub(index) {
        2 => AmbientTemperature.name(),
        1 => MosTemperature.name(),
        _ => CellTemperature.nth(index),
    }
}

fn analog(pack: &mut ydt1363::Analog, wire: &mut Wire, tail: usize) {
    pack.cells(wire);
    pack.temperatures(wire, KELVIN_2731, EG4.uncounted_temps, temperature_name);
    wire.number(Current, CENTIAMPS, &mut pack.current_ma);
    wire.number(PackVoltage, CENTIVOLTS, &mut pack.voltage_mv);
    wire.number(Remaining, CENTIAMP_HOURS, &mut pack.remaining_mah);
    wire.number(Full, CENTIAMP_HOURS, &mut pack.full_mah);
    wire.number(Cycles, Number::WORD, &mut pack.cycles);
    wire.number(UserCount, Number::BYTE, &mut pack.user_count);
    wire.present(Soc, PERCENT_WORD, &mut pack.stated_soc_permille);
    wire.present(Soh, PERCENT_WORD, &mut pack.stated_soh_permille);
    wire.raw(Unexplained, tail, &mut pack.extra);
}
