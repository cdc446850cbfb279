//! Seplos V2 (VER 20).

use super::pace::PACE;
use super::pylontech::{MAKER, PROTOCOL_VERSION};
use crate::Term::*;
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::{Shape, Slot};
use crate::ydt1363::row::Row;
use crate::ydt1363::status::{StatusBits, StatusByte, alarm, fault, state, trip};
use crate::ydt1363::units::{CENTIAMP_HOURS, CENTIAMPS, CENTIVOLTS, KELVIN_2731, MILLIVOLTS};
use crate::ydt1363::{self, CommandInfo, Severity, Summary, code};
use crate::{Name, Scale};

pub(in crate::ydt1363) const SEPLOS: Row = Row {
    id: "seplos",
    name: "Seplos V2",
    ver: 0x20,
    speeds: &[9600, 19_200],
    first_address: 0,
    pause_ms: 200,
    commands: &[&[
        CommandInfo::read(code::ANALOG, Analog, Shape::Analog).of_pack(),
        CommandInfo::read(code::ALARMS, Alarms, Shape::Alarms).of_pack(),
        MAKER,
        PROTOCOL_VERSION,
        CommandInfo::named(0x47, Limits, Shape::Raw),
        CommandInfo::named(code::PACK_SUMMARY, PackSummary, Shape::Summary(summary)),
        CommandInfo::named(0xA0, FactoryCalibration, Shape::Raw),
        CommandInfo::named(0xA1, FactorySetup, Shape::Raw),
    ]],
    flags_unread_alarms: false,
    analog,
    longest_analog_tail: 0,
    cell_sum_tolerance_pct: 10,
    temperature_name,
    levels: &[Current, PackVoltage],
    status: &STATUS,
    longest_alarm_tail: 0,
    ..PACE
};

const PERMILLE: Number = Number::unsigned(2, Scale::new(1, "%"));
const SPARE: StatusByte = StatusByte::SPARE;

/// Events 1 to 6, the switches, events 7 and 8, and the system's state.
pub(in crate::ydt1363) const SUMMARY_STATUS: [StatusByte; 10] =
    [STATUS[1], STATUS[2], STATUS[3], STATUS[4], STATUS[5], STATUS[6], STATUS[7], STATUS[13], STATUS[14], STATUS[10]];

#[rustfmt::skip]
pub(super) const STATUS: [StatusByte; 21] = [
    StatusByte::COUNT,
    StatusByte(Event.nth(0), [
        fault(VoltageSensor), fault(TemperatureSensor), fault(CurrentSensor), fault(Key),
        fault(CellSpread), fault(ChargeMosfet), fault(DischargeMosfet), fault(Limiter),
    ]),
    StatusByte(Event.nth(1), [
        alarm(CellHigh), trip(CellHigh), alarm(CellLow), trip(CellLow),
        alarm(PackHigh), trip(PackHigh), alarm(PackLow), trip(PackLow),
    ]),
    StatusByte(Event.nth(2), [
        alarm(ChargeHot), trip(ChargeHot), alarm(ChargeCold), trip(ChargeCold),
        alarm(DischargeHot), trip(DischargeHot), alarm(DischargeCold), trip(DischargeCold),
    ]),
    StatusByte(Event.nth(3), [
        alarm(AmbientHot), trip(AmbientHot), alarm(AmbientCold), trip(AmbientCold),
        trip(MosHot), alarm(MosHot), state(Heater), trip(SecondaryTrip),
    ]),
    StatusByte(Event.nth(4), [
        alarm(ChargeOverCurrent), trip(ChargeOverCurrent), alarm(DischargeOverCurrent), trip(DischargeOverCurrent),
        trip(TransientOverCurrent), trip(ShortCircuit), trip(TransientLock), trip(ShortCircuitLock),
    ]),
    StatusByte(Event.nth(5), [
        trip(ChargerHigh), state(TopUpWait), alarm(LowCharge), trip(LowCharge),
        trip(LowCellChargeBan), trip(Reversed), fault(Output), None,
    ]),
    StatusByte(Switches.name(), [
        state(DischargeMosfet), state(ChargeMosfet), state(Limiter), state(Heater), None, None, None, None,
    ]),
    StatusByte::balancing(0),
    StatusByte::balancing(1),
    StatusByte(SystemState.name(), [
        state(Discharging), state(Charging), state(Floating), None, state(Standby), state(SwitchedOff), None, None,
    ]),
    StatusByte::cells(Status.nth(0).qualified(OpenWire), 0, Severity::Fault, OpenWire),
    StatusByte::cells(Status.nth(1).qualified(OpenWire), 8, Severity::Fault, OpenWire),
    StatusByte(Event.nth(6), [None, None, None, None, state(AutoChargeWait), state(ManualChargeWait), None, None]),
    StatusByte(Event.nth(7), [
        fault(Eeprom), fault(Clock), alarm(VoltageUncalibrated), alarm(CurrentUncalibrated),
        alarm(ZeroUncalibrated), state(ClockUnset), None, None,
    ]),
    SPARE, SPARE, SPARE, SPARE, SPARE, SPARE,
];

/// Ambient comes before the MOSFET, unlike on PACE.
fn temperature_name(index: usize, count: usize) -> Name {
    match (count, index) {
        (6, 4) => AmbientTemperature.name(),
        (6, 5) => MosTemperature.name(),
        (6, _) => CellTemperature.nth(index),
        _ => Temperature.nth(index),
    }
}

fn analog(pack: &mut ydt1363::Analog, wire: &mut Wire, _tail: usize) {
    pack.cells(wire);
    pack.temperatures(wire, KELVIN_2731, 0, temperature_name);
    wire.number(Current, CENTIAMPS, &mut pack.current_ma);
    wire.number(PackVoltage, CENTIVOLTS, &mut pack.voltage_mv);
    wire.number(Remaining, CENTIAMP_HOURS, &mut pack.remaining_mah);
    wire.number(UserCount, Number::BYTE, &mut pack.user_count);
    wire.require(pack.user_count == 10, UserCount);
    wire.number(Full, CENTIAMP_HOURS, &mut pack.full_mah);
    wire.present(Soc, PERMILLE, &mut pack.stated_soc_permille);
    wire.present(Design, CENTIAMP_HOURS, &mut pack.design_mah);
    wire.number(Cycles, Number::WORD, &mut pack.cycles);
    wire.present(Soh, PERMILLE, &mut pack.stated_soh_permille);
    wire.present(PortVoltage, CENTIVOLTS, &mut pack.port_mv);
    wire.fixed(Reserved, &[0; 8]);
}

/// What a pack tells the master of its bank.
fn summary(pack: &mut Summary, wire: &mut Wire) {
    Slot::Raw(Unexplained, 2).layout(wire);
    wire.number(HighestCell, MILLIVOLTS, &mut pack.cell_range_mv.high);
    wire.number(LowestCell, MILLIVOLTS, &mut pack.cell_range_mv.low);
    wire.number(CellTemperature.name().qualified(Highest), KELVIN_2731, &mut pack.cell_temps_deci_c.high);
    wire.number(CellTemperature.name().qualified(Lowest), KELVIN_2731, &mut pack.cell_temps_deci_c.low);
    wire.number(Current, CENTIAMPS, &mut pack.current_ma);
    wire.number(PackVoltage, CENTIVOLTS, &mut pack.voltage_mv);
    // In place of a cell sum: some number of such cells must make this voltage, within 2 %.
    let mv = pack.cell_range_mv.map(u32::from);
    let adds_up = |cells: u32| (cells * mv.low * 49..=cells * mv.high * 51).contains(&(pack.voltage_mv * 50));
    wire.require(pack.voltage_mv > 0 && mv.low <= mv.high && (4..=16).any(adds_up), PackVoltage);
    wire.present(Remaining, CENTIAMP_HOURS, &mut pack.remaining_mah);
    wire.present(Full, CENTIAMP_HOURS, &mut pack.full_mah);
    wire.number(Soc, PERMILLE, &mut pack.soc_permille);
    wire.present(PortVoltage, CENTIVOLTS, &mut pack.port_mv);
    pack.status.get_or_insert_with(|| StatusBits::quiet(&SUMMARY_STATUS)).layout(wire);
}
