//! Pylontech (VER 20), and its imitations, which have capacities or the current in other units.

use super::pace::PACE;
use super::pylontech_bank::{self, CHARGE_FLAGS};
use crate::Term::*;
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::{Shape, Slot, slot};
use crate::ydt1363::row::Row;
use crate::ydt1363::status::{StatusByte, state, trip};
use crate::ydt1363::units::{CENTIAMP_HOURS, CENTIAMPS, DECIAMPS, KELVIN_2731, MILLIAMP_HOURS, MILLIAMPS, MILLIVOLTS};
use crate::ydt1363::{self, Access, CommandInfo, Severity, code};
use crate::{Name, Scale};

pub(in crate::ydt1363) const PYLONTECH: Row = Row {
    id: "pylontech",
    name: "Pylontech",
    ver: 0x20,
    speeds: &[115_200, 9600],
    first_address: 2,
    pause_ms: 200,
    commands: &[SHARED, pylontech_bank::COMMANDS, &[PROTOCOL_VERSION, FIRMWARE]],
    flags_unread_alarms: false,
    analog: |pack, wire, _| analog(pack, wire, MILLIAMP_HOURS, None),
    longest_analog_tail: 0,
    cell_sum_tolerance_pct: 10,
    temperature_name,
    // No status bit covers a cell's over-voltage or the cold: these codes are how it reports those trips.
    past_limit: Severity::Protection,
    status: &STATUS,
    longest_alarm_tail: 2,
    may_shift_status: true,
    ..PACE
};

pub(in crate::ydt1363) const PACE_PYLON: Row = Row {
    id: "pace-pylon",
    name: "PACE (Pylontech)",
    speeds: &[9600, 115_200],
    commands: &[SHARED, pylontech_bank::COMMANDS, UNSENT],
    analog: |pack, wire, _| analog(pack, wire, CENTIAMP_HOURS, None),
    // One sends 01 for cells at 17 °C.
    past_limit: Severity::Alarm,
    ..PYLONTECH
};

pub(in crate::ydt1363) const IN_MILLIAMPS: Row = Row {
    id: "pylon-1ma",
    name: "Pylontech (1 mA)",
    is_only_chosen: true,
    speeds: PACE_PYLON.speeds,
    commands: PACE_PYLON.commands,
    analog: |pack, wire, _| analog(pack, wire, MILLIAMP_HOURS, Some(MILLIAMPS)),
    ..PYLONTECH
};

pub(in crate::ydt1363) const IN_CENTIAMPS: Row = Row {
    id: "pylon-10ma",
    name: "Pylontech (10 mA)",
    analog: |pack, wire, _| analog(pack, wire, MILLIAMP_HOURS, Some(CENTIAMPS)),
    ..IN_MILLIAMPS
};

pub(in crate::ydt1363) const IN_DECIAMPS: Row = Row {
    id: "pylon-100ma",
    name: "Pylontech (100 mA)",
    analog: |pack, wire, _| analog(pack, wire, MILLIAMP_HOURS, Some(DECIAMPS)),
    ..IN_MILLIAMPS
};

pub(super) const MAKER: CommandInfo = CommandInfo::read(code::MAKER, MakerData, Shape::Maker);
pub(super) const PROTOCOL_VERSION: CommandInfo = CommandInfo::read(0x4F, ProtocolVersion, Shape::Empty);
const FIRMWARE: CommandInfo = CommandInfo::read(0x96, Version, Shape::Identity(firmware)).of_pack();
const UNSENT: &[CommandInfo] = &[PROTOCOL_VERSION.access(Access::Named), FIRMWARE.access(Access::Named)];
const ADDRESS: Slot = Slot::Number(Address.name(), Number::BYTE);

const SHARED: &[CommandInfo] = &[
    CommandInfo::read(code::ANALOG, Analog, Shape::Analog).of_pack(),
    CommandInfo::read(code::ALARMS, Alarms, Shape::Alarms).of_pack(),
    MAKER,
    CommandInfo::read(code::SERIAL, SerialNumber, Shape::Serial).of_pack(),
    CommandInfo::read(0x47, Limits, Shape::Table(LIMITS)),
    CommandInfo::read(0x92, ChargeLimits, Shape::Table(CHARGE_LIMITS)).of_pack(),
    CommandInfo::named(0x94, SetChargeLimits, Shape::Empty),
    CommandInfo::named(0x95, Shutdown, Shape::Empty),
];

const LIMITS: &[Slot] = &[
    Slot::Raw(InfoFlag, 1),
    slot(CellHigh, Limit, MILLIVOLTS),
    slot(CellLow, Alarm, MILLIVOLTS),
    slot(CellLow, Protection, MILLIVOLTS),
    slot(ChargeHot, Limit, KELVIN_2731),
    slot(ChargeCold, Limit, KELVIN_2731),
    slot(ChargeOverCurrent, Limit, DECIAMPS),
    slot(PackHigh, Limit, MILLIVOLTS),
    slot(PackLow, Alarm, MILLIVOLTS),
    slot(PackLow, Protection, MILLIVOLTS),
    slot(DischargeHot, Limit, KELVIN_2731),
    slot(DischargeCold, Limit, KELVIN_2731),
    slot(DischargeOverCurrent, Limit, DECIAMPS),
];

const CHARGE_LIMITS: &[Slot] = &[
    ADDRESS,
    slot(ChargeVoltage, Limit, MILLIVOLTS),
    slot(DischargeVoltage, Limit, MILLIVOLTS),
    slot(ChargeCurrent, Limit, DECIAMPS),
    slot(DischargeCurrent, Limit, DECIAMPS),
    Slot::Flags(&CHARGE_FLAGS),
];

#[rustfmt::skip]
const STATUS: [StatusByte; 5] = [
    StatusByte(Status.nth(0), [
        trip(PackHigh), trip(CellLow), trip(ChargeOverCurrent), None,
        trip(DischargeOverCurrent), trip(DischargeHot), trip(ChargeHot), trip(PackLow),
    ]),
    StatusByte(Status.nth(1), [
        state(PrechargeMosfet), state(ChargeMosfet), state(DischargeMosfet), state(OnBattery), None, None, None, None,
    ]),
    StatusByte(Status.nth(2), [
        state(Buzzer), None, None, state(FullyCharged), None, state(Heater), state(Discharging), state(Charging),
    ]),
    StatusByte::cells(Status.nth(3), 0, Severity::Fault, Fault),
    StatusByte::cells(Status.nth(4), 8, Severity::Fault, Fault),
];

fn temperature_name(index: usize, _count: usize) -> Name {
    match index {
        0 => BmsTemperature.name(),
        1..=4 => CellTemperature.nth(index - 1),
        5 => MosTemperature.name(),
        _ => Temperature.nth(index),
    }
}

fn firmware(pack: &mut ydt1363::Identity, wire: &mut Wire) {
    ADDRESS.layout(wire);
    pack.dotted_version(wire, 5);
}

/// Here P does give the length: with 4, the two-byte capacities are FFFF and three-byte ones follow.
#[inline]
fn analog(pack: &mut ydt1363::Analog, wire: &mut Wire, capacity: Number, chosen_current: Option<Number>) {
    const WIDE: Number = Number::unsigned(3, Scale::new(3, "Ah"));
    pack.cells(wire);
    pack.temperatures(wire, KELVIN_2731, 0, temperature_name);
    // The current's unit hangs on what follows it: the voltage, the short remaining capacity and P.
    let wide = wire.ahead().map_or(pack.user_count == 4, |ahead| ahead.get(6) == Some(&4));
    if let Some(ahead) = wire.ahead() {
        pack.is_imitation = wide && ahead.get(4..6) != Some(&[0xFF; 2]);
    }
    let is_known_imitation = pack.is_imitation && pack.cells_mv.len() == 16;
    let current = chosen_current.unwrap_or(if is_known_imitation { MILLIAMPS } else { DECIAMPS });
    wire.number(Current, current, &mut pack.current_ma);
    if pack.is_imitation && chosen_current.is_none() {
        Slot::AssumedUnit.layout(wire);
    }
    wire.number(PackVoltage, MILLIVOLTS, &mut pack.voltage_mv);
    match (wide, pack.is_imitation) {
        (false, _) => wire.number(Remaining, capacity, &mut pack.remaining_mah),
        (true, false) => wire.fixed(Reserved, &[0xFF; 2]),
        (true, true) => wire.number(Remaining, MILLIAMP_HOURS, &mut pack.remaining_mah.min(0xFFFE)),
    }
    wire.number(UserCount, Number::BYTE, &mut pack.user_count);
    wire.require(matches!(pack.user_count, 2 | 4), UserCount);
    match wide {
        true => wire.fixed(Reserved, &[0xFF; 2]),
        false => wire.number(Full, capacity, &mut pack.full_mah),
    }
    wire.number(Cycles, Number::WORD, &mut pack.cycles);
    if wide {
        wire.number(Remaining, WIDE, &mut pack.remaining_mah);
        wire.number(Full, WIDE, &mut pack.full_mah);
    }
}
