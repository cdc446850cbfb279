//! Pylontech (VER 20), and PACE boards that imitate it with capacities in another unit.

use crate::Term::*;
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::{Shape, Slot, slot};
use crate::ydt1363::dialect::Row;
use crate::ydt1363::status::{StatusByte, state, trip};
use crate::ydt1363::units::{CENTIAMP_HOURS, DECIAMPS, KELVIN_2731, MILLIAMP_HOURS, MILLIVOLTS, PERCENT_BYTE};
use crate::ydt1363::{self, Access, CommandInfo, Severity, code};
use crate::{Name, Scale};

pub(in crate::ydt1363) const PYLONTECH: Row = Row {
    id: "pylontech",
    name: "Pylontech",
    ver: 0x20,
    cid1: 0x46,
    speeds: &[115_200, 9600],
    first_address: 2,
    pause_ms: 200,
    commands: &[SHARED, &[PROTOCOL_VERSION, FIRMWARE]],
    has_pack_byte: true,
    analog: |pack, wire, _| analog(pack, wire, MILLIAMP_HOURS),
    longest_analog_tail: 0,
    cell_sum_tolerance_pct: 10,
    temperature_name,
    levels: &[ChargeCurrent, PackVoltage, DischargeCurrent],
    status: &STATUS,
    longest_alarm_tail: 2,
    may_shift_status: true,
};

pub(in crate::ydt1363) const PACE_PYLON: Row = Row {
    id: "pace-pylon",
    name: "PACE (Pylontech)",
    speeds: &[9600, 115_200],
    commands: &[SHARED, &[PROTOCOL_VERSION.access(Access::Named), FIRMWARE.access(Access::Named)]],
    analog: |pack, wire, _| analog(pack, wire, CENTIAMP_HOURS),
    ..PYLONTECH
};

pub(super) const MAKER: CommandInfo = CommandInfo::read(code::MAKER, MakerData, Shape::Maker);
pub(super) const PROTOCOL_VERSION: CommandInfo = CommandInfo::read(0x4F, ProtocolVersion, Shape::Empty);
const FIRMWARE: CommandInfo =
    CommandInfo::read(0x96, Version, Shape::Table(&[ADDRESS, Slot::Raw(Version, 5)])).of_pack();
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
    CommandInfo::named(0x61, SystemSummary, Shape::Table(SUMMARY)),
    CommandInfo::named(0x62, SystemAlarms, Shape::Raw),
    CommandInfo::named(0x63, ChargeLimits, Shape::Table(CHARGE_LIMITS.split_at(1).1)),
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

#[rustfmt::skip]
const CHARGE_LIMITS: &[Slot] = &[
    ADDRESS,
    slot(ChargeVoltage, Limit, MILLIVOLTS),
    slot(DischargeVoltage, Limit, MILLIVOLTS),
    slot(ChargeCurrent, Limit, DECIAMPS),
    slot(DischargeCurrent, Limit, DECIAMPS),
    Slot::Flags(&StatusByte(Status.name(), [
        None, None, None, state(FullChargeWanted),
        state(ChargeNow), state(ChargeNow), state(DischargeAllowed), state(ChargeAllowed),
    ])),
];

/// The one known capture has no current, so its unit is unproven and it stays raw.
const SUMMARY: &[Slot] = &[
    Slot::Number(PackVoltage.name(), MILLIVOLTS),
    Slot::Raw(Current, 2),
    Slot::Number(Soc.name(), PERCENT_BYTE),
    Slot::Number(Cycles.name(), Number::WORD),
    Slot::Raw(Unexplained, 2),
    Slot::Number(Soh.name(), PERCENT_BYTE),
    Slot::Raw(Unexplained, 1),
    Slot::Number(HighestCell.name(), MILLIVOLTS),
    Slot::Raw(Unexplained, 2),
    Slot::Number(LowestCell.name(), MILLIVOLTS),
    Slot::Raw(Unexplained, 32),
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
    index.checked_sub(1).map_or(BmsTemperature.name(), |index| CellTemperature.nth(index))
}

/// Here P does give the length: with 4, the two-byte capacities are FFFF and three-byte ones follow.
#[inline]
fn analog(pack: &mut ydt1363::Analog, wire: &mut Wire, capacity: Number) {
    const WIDE: Number = Number::unsigned(3, Scale::new(3, "Ah"));
    pack.cells(wire);
    pack.temperatures(wire, KELVIN_2731, 0, temperature_name);
    wire.number(Current, DECIAMPS, &mut pack.current_ma);
    wire.number(PackVoltage, MILLIVOLTS, &mut pack.voltage_mv);
    let wide = wire.ahead().map_or(pack.user_count == 4, |ahead| ahead.get(2) == Some(&4));
    let narrow = |wire: &mut Wire, term, mah: &mut u32| match wide {
        true => wire.fixed(Reserved, &[0xFF; 2]),
        false => wire.number(term, capacity, mah),
    };
    narrow(wire, Remaining, &mut pack.remaining_mah);
    wire.number(UserCount, Number::BYTE, &mut pack.user_count);
    wire.require(matches!(pack.user_count, 2 | 4), UserCount);
    narrow(wire, Full, &mut pack.full_mah);
    wire.number(Cycles, Number::WORD, &mut pack.cycles);
    if wide {
        wire.number(Remaining, WIDE, &mut pack.remaining_mah);
        wire.number(Full, WIDE, &mut pack.full_mah);
    }
}
