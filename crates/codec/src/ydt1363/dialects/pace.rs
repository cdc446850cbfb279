//! PACE (VER 25), and the 4850/48100 packs, which differ in a few bits.

use super::pace_settings;
use crate::Name;
use crate::Term::{self, *};
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::Shape;
use crate::ydt1363::row::Row;
use crate::ydt1363::status::{StatusByte, alarm, fault, state, trip};
use crate::ydt1363::units::{CENTIAMP_HOURS, CENTIAMPS, KELVIN_2730, MILLIVOLTS, PERCENT_BYTE};
use crate::ydt1363::{self, CommandInfo, Severity, code};

pub(in crate::ydt1363) const PACE: Row = Row {
    id: "pace",
    name: "PACE",
    ver: 0x25,
    cid1: 0x46,
    asked_as: None,
    answers_in_any_ver: false,
    names_its_command: false,
    is_only_chosen: false,
    speeds: &[9600],
    first_address: 1,
    pause_ms: 50,
    commands: &[COMMANDS, pace_settings::READS, pace_settings::WRITES],
    has_flag: |_| true,
    flags_unread_alarms: true,
    has_pack_byte: true,
    analog,
    longest_analog_tail: 128,
    // VER 25 leaves no doubt about the layout, and a pack with broken sense wires must still be shown.
    cell_sum_tolerance_pct: 60,
    is_current_assumed: false,
    temperature_name,
    uncounted_temps: 0,
    past_limit: Severity::Alarm,
    levels: &[ChargeCurrent, PackVoltage, DischargeCurrent],
    status: &STATUS,
    longest_alarm_tail: 4,
    may_shift_status: false,
};

pub(in crate::ydt1363) const LFP_4850: Row = Row {
    id: "lfp4850",
    name: "4850/48100",
    is_only_chosen: true,
    status: &{
        let mut status = STATUS;
        status[0] = status[0].with(7, trip(ChargerHigh));
        status[3] = status[3].with(3, state(FiveAmpGear));
        status[4] = status[4].with(0, fault(DischargeMosfet)).with(1, fault(ChargeMosfet)).with(6, fault(Limiter));
        status
    },
    ..PACE
};

const COMMANDS: &[CommandInfo] = &[
    CommandInfo::read(code::ANALOG, Analog, Shape::Analog).of_pack(),
    CommandInfo::read(code::ALARMS, Alarms, Shape::Alarms).of_pack(),
    CommandInfo::read(code::PACK_COUNT, PackCount, Shape::PackCount),
    CommandInfo::read(code::VERSION, Version, Shape::Version),
    CommandInfo::read(code::PRODUCT, Product, Shape::Product),
    CommandInfo::read(code::CLOCK, Clock, Shape::Clock),
    CommandInfo::read(code::CAPACITY, Capacity, Shape::Capacity(&[], &[])),
    CommandInfo::read(code::HISTORY, History, Shape::History),
    CommandInfo::write(code::CONTROL, Control, Shape::Control),
    CommandInfo::write(code::CHARGE_MOSFET, ChargeMosfet, Shape::Mosfet),
    CommandInfo::write(code::DISCHARGE_MOSFET, DischargeMosfet, Shape::Mosfet),
    CommandInfo::write(code::SET_CLOCK, SetClock, Shape::Empty),
    CommandInfo::named(0x9C, Shutdown, Shape::Empty),
];

#[rustfmt::skip]
const STATUS: [StatusByte; 9] = [
    StatusByte(ProtectionState.nth(0), [
        trip(CellHigh), trip(CellLow), trip(PackHigh), trip(PackLow),
        trip(ChargeOverCurrent), trip(DischargeOverCurrent), trip(ShortCircuit), None,
    ]),
    StatusByte(ProtectionState.nth(1), [
        trip(ChargeHot), trip(DischargeHot), trip(ChargeCold), trip(DischargeCold),
        trip(MosHot), trip(AmbientHot), trip(AmbientCold), state(FullyCharged),
    ]),
    StatusByte(IndicatorState.name(), [
        state(Limiter), state(ChargeMosfet), state(DischargeMosfet), state(OnBattery),
        fault(Reversed), state(AcIn), None, state(Heater),
    ]),
    StatusByte(ControlState.name(), [
        state(Buzzer), None, None, state(LowGear), state(LimiterMasked), state(LedMasked), None, None,
    ]),
    StatusByte(FaultState.name(), [
        fault(ChargeMosfet), fault(DischargeMosfet), fault(TemperatureSensor), None,
        fault(Cell), fault(Sampling), None, None,
    ]),
    StatusByte::balancing(0),
    StatusByte::balancing(1),
    StatusByte(AlarmState.nth(0), [
        alarm(CellHigh), alarm(CellLow), alarm(PackHigh), alarm(PackLow),
        alarm(ChargeOverCurrent), alarm(DischargeOverCurrent), None, None,
    ]),
    StatusByte(AlarmState.nth(1), [
        alarm(ChargeHot), alarm(DischargeHot), alarm(ChargeCold), alarm(DischargeCold),
        alarm(AmbientHot), alarm(AmbientCold), alarm(MosHot), alarm(LowCharge),
    ]),
];

/// Only the order of six is known.
pub(in crate::ydt1363) fn temperature_name(index: usize, count: usize) -> Name {
    match (count, index) {
        (6, 4) => MosTemperature.name(),
        (6, 5) => AmbientTemperature.name(),
        (6, _) => CellTemperature.nth(index),
        _ => Temperature.nth(index),
    }
}

/// Whatever P says, full, cycles and design follow it.
fn analog(pack: &mut ydt1363::Analog, wire: &mut Wire, tail: usize) {
    pack.cells(wire);
    pack.temperatures(wire, KELVIN_2730, 0, temperature_name);
    wire.number(Current, CENTIAMPS, &mut pack.current_ma);
    wire.number(PackVoltage, MILLIVOLTS, &mut pack.voltage_mv);
    wire.number(Remaining, CENTIAMP_HOURS, &mut pack.remaining_mah);
    wire.number(UserCount, Number::BYTE, &mut pack.user_count);
    wire.number(Full, CENTIAMP_HOURS, &mut pack.full_mah);
    wire.number(Cycles, Number::WORD, &mut pack.cycles);
    wire.present(Design, CENTIAMP_HOURS, &mut pack.design_mah);
    if tail > 0 || pack.stated_soc_permille.is_some() {
        wire.present(Soc, PERCENT_BYTE, &mut pack.stated_soc_permille);
    }
    wire.raw(Term::Unexplained, tail.saturating_sub(1), &mut pack.extra);
}
