//! EG4 LifePower4 (VER 20, CID1 4AH). Only its 42H has a known layout.

use crate::Name;
use crate::Term::*;
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::Shape;
use crate::ydt1363::dialect::Row;
use crate::ydt1363::units::{CENTIAMP_HOURS, CENTIAMPS, CENTIVOLTS, KELVIN_2730, PERCENT_WORD};
use crate::ydt1363::{self, CommandInfo, code};

pub(in crate::ydt1363) const EG4: Row = Row {
    id: "eg4",
    name: "EG4 LifePower4",
    ver: 0x20,
    cid1: 0x4A,
    speeds: &[9600],
    first_address: 1,
    pause_ms: 200,
    commands: &[&[
        CommandInfo::read(code::ANALOG, Analog, Shape::Analog),
        CommandInfo::read(code::ALARMS, Alarms, Shape::Raw),
        CommandInfo::read(code::MAKER, MakerData, Shape::Raw),
    ]],
    has_pack_byte: true,
    analog,
    longest_analog_tail: 128,
    cell_sum_tolerance_pct: 10,
    temperature_name,
    levels: &[],
    status: &[],
    longest_alarm_tail: 0,
    may_shift_status: false,
};

fn temperature_name(index: usize, count: usize) -> Name {
    match count.saturating_sub(index) {
        2 => AmbientTemperature.name(),
        1 => MosTemperature.name(),
        _ => CellTemperature.nth(index),
    }
}

fn analog(pack: &mut ydt1363::Analog, wire: &mut Wire, tail: usize) {
    pack.cells(wire);
    pack.temperatures(wire, KELVIN_2730, 2, temperature_name);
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
