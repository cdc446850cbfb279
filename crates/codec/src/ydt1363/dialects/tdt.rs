//! TDT, which answers PACE's request with CID1 4FH, in any VER. Only its 42H has a known layout.

use super::pace::PACE;
use super::topbms::ONLY_ANALOG;
use crate::Term::*;
use crate::wire::{Number, Wire};
use crate::ydt1363;
use crate::ydt1363::row::{Row, numbered_temperature};
use crate::ydt1363::units::{CENTIAMP_HOURS, CENTIAMPS, CENTIVOLTS, KELVIN_2730, PERCENT_BYTE};

pub(in crate::ydt1363) const TDT: Row = Row {
    id: "tdt",
    name: "TDT",
    cid1: 0x4F,
    asked_as: Some((PACE.ver, PACE.cid1)),
    answers_in_any_ver: true,
    names_its_command: true,
    pause_ms: 200,
    commands: &[ONLY_ANALOG],
    analog,
    longest_analog_tail: 8,
    cell_sum_tolerance_pct: 10,
    is_current_assumed: true,
    temperature_name: numbered_temperature,
    levels: &[],
    status: &[],
    flags_unread_alarms: false,
    ..PACE
};

fn analog(pack: &mut ydt1363::Analog, wire: &mut Wire, tail: usize) {
    pack.cells(wire);
    pack.temperatures(wire, KELVIN_2730, 0, numbered_temperature);
    wire.number(Current, CENTIAMPS, &mut pack.current_ma);
    wire.number(PackVoltage, CENTIVOLTS, &mut pack.voltage_mv);
    wire.number(Remaining, CENTIAMP_HOURS, &mut pack.remaining_mah);
    wire.number(UserCount, Number::BYTE, &mut pack.user_count);
    wire.number(Full, CENTIAMP_HOURS, &mut pack.full_mah);
    wire.number(Cycles, Number::WORD, &mut pack.cycles);
    wire.present(Design, CENTIAMP_HOURS, &mut pack.design_mah);
    wire.present(PortVoltage, CENTIVOLTS, &mut pack.port_mv);
    wire.fixed(Unexplained, &[0; 2]);
    wire.present(Soc, PERCENT_BYTE, &mut pack.stated_soc_permille);
    wire.raw(Unexplained, tail, &mut pack.extra);
}
