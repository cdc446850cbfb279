//! TopBMS and Vking, which answer Topband's request in VER 52. Only their 42H has a known layout.

use super::topband::{self, TOPBAND};
use crate::Scale;
use crate::Term::*;
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::Shape;
use crate::ydt1363::row::{Row, numbered_temperature};
use crate::ydt1363::{self, CommandInfo, code};

pub(in crate::ydt1363) const TOPBMS: Row = Row {
    id: "topbms",
    name: "TopBMS",
    ver: 0x52,
    asked_as: Some((TOPBAND.ver, TOPBAND.cid1)),
    commands: &[ONLY_ANALOG],
    analog,
    is_current_assumed: false,
    temperature_name: numbered_temperature,
    levels: &[],
    status: &[],
    ..TOPBAND
};

pub(super) const ONLY_ANALOG: &[CommandInfo] = &[
    CommandInfo::read(code::ANALOG, Analog, Shape::Analog).of_pack(),
    CommandInfo::named(code::ALARMS, Alarms, Shape::Raw).of_pack(),
];

fn analog(pack: &mut ydt1363::Analog, wire: &mut Wire, tail: usize) {
    const CELSIUS_PLUS_40: Number = Number::unsigned(2, Scale::new(0, "°C").offset(40)).times(10);
    topband::figures(pack, wire, CELSIUS_PLUS_40, numbered_temperature, 6);
    // Which bit is which cell is not known.
    wire.fixed(BalancingState, &[0; 2]);
    wire.raw(Unexplained, tail, &mut pack.extra);
}
