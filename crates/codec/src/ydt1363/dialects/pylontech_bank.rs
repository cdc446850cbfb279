//! What an inverter asks of a Pylontech master: 61H to 63H. They describe the whole bank, and are only overheard.

use crate::Bounds;
use crate::Term::{self, *};
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::{Shape, Slot, slot};
use crate::ydt1363::status::{StatusByte, UNEXPLAINED, alarm, fault, state, trip};
use crate::ydt1363::units::{CENTIAMPS, DECIAMPS, KELVIN_2731, MILLIVOLTS, PERCENT_BYTE};
use crate::ydt1363::{CommandInfo, Summary, code};

pub(super) const COMMANDS: &[CommandInfo] = &[
    CommandInfo::named(code::BANK_SUMMARY, SystemSummary, Shape::Summary(summary)).of_bank(),
    CommandInfo::named(code::BANK_ALARMS, SystemAlarms, Shape::Status(&STATUS)).of_bank(),
    CommandInfo::named(code::BANK_LIMITS, ChargeLimits, Shape::Table(LIMITS)).of_bank(),
];

#[rustfmt::skip]
pub(super) const CHARGE_FLAGS: StatusByte = StatusByte(Status.name(), [
    None, None, None, state(FullChargeWanted),
    state(ChargeNow), state(ChargeNow), state(DischargeAllowed), state(ChargeAllowed),
]);

/// Less than any bank has, and more than the flag and the pack byte of a Seplos 44H, which is as long, read as.
const LOWEST_BANK_MV: u32 = 6000;

const LIMITS: &[Slot] = &[
    slot(ChargeVoltage, Limit, MILLIVOLTS),
    slot(DischargeVoltage, Limit, MILLIVOLTS),
    slot(ChargeCurrent, Limit, DECIAMPS),
    Slot::AssumedUnit,
    slot(DischargeCurrent, Limit, DECIAMPS),
    Slot::AssumedUnit,
    Slot::Flags(&CHARGE_FLAGS),
];

#[rustfmt::skip]
const STATUS: [StatusByte; 4] = [
    StatusByte(AlarmState.nth(0), [
        alarm(CellSpread), alarm(MosHot), alarm(CellCold), alarm(CellHot),
        alarm(CellLow), alarm(CellHigh), alarm(PackLow), alarm(PackHigh),
    ]),
    StatusByte(AlarmState.nth(1), [
        UNEXPLAINED, UNEXPLAINED, UNEXPLAINED, UNEXPLAINED,
        alarm(InternalLink), alarm(DischargeOverCurrent), alarm(ChargeOverCurrent), alarm(TemperatureSpread),
    ]),
    StatusByte(ProtectionState.nth(0), [
        UNEXPLAINED, trip(MosHot), trip(CellCold), trip(CellHot),
        trip(CellLow), trip(CellHigh), trip(PackLow), trip(PackHigh),
    ]),
    StatusByte(ProtectionState.nth(1), [
        UNEXPLAINED, UNEXPLAINED, UNEXPLAINED, fault(System),
        UNEXPLAINED, trip(DischargeOverCurrent), trip(ChargeOverCurrent), UNEXPLAINED,
    ]),
];

fn summary(bank: &mut Summary, wire: &mut Wire) {
    wire.number(PackVoltage, MILLIVOLTS, &mut bank.voltage_mv);
    wire.require(bank.voltage_mv >= LOWEST_BANK_MV, PackVoltage);
    // Some sources have 1 mA, which would end at 33 A for a whole bank.
    wire.number(Current, CENTIAMPS, &mut bank.current_ma);
    Slot::AssumedUnit.layout(wire);
    wire.number(Soc, PERCENT_BYTE, &mut bank.soc_permille);
    wire.require(bank.soc_permille <= 1000, Soc);
    wire.optional(Cycles, Number::WORD, NoData, &mut bank.cycles);
    wire.number(Cycles.name().qualified(Highest), Number::WORD, &mut bank.cycles.unwrap_or(0));
    wire.optional(Soh, PERCENT_BYTE, NoData, &mut bank.soh_permille);
    wire.number(Soh.name().qualified(Lowest), PERCENT_BYTE, &mut bank.soh_permille.unwrap_or(0));
    for (term, mv) in [(HighestCell, &mut bank.cell_range_mv.high), (LowestCell, &mut bank.cell_range_mv.low)] {
        wire.number(term, MILLIVOLTS, mv);
        wire.fixed(Place, &[0; 2]);
    }
    temperatures(wire, CellTemperature, &mut bank.cell_temps_deci_c);
    temperatures(wire, MosTemperature, bank.mosfet_temps_deci_c.get_or_insert_default());
    temperatures(wire, BmsTemperature, bank.bms_temps_deci_c.get_or_insert_default());
}

fn temperatures(wire: &mut Wire, term: Term, range: &mut Bounds<i32>) {
    wire.number(term.name().qualified(Mean), KELVIN_2731, &mut range.low.midpoint(range.high));
    for (end, deci_c) in [(Highest, &mut range.high), (Lowest, &mut range.low)] {
        wire.number(term.name().qualified(end), KELVIN_2731, deci_c);
        wire.fixed(Place, &[0; 2]);
    }
}
