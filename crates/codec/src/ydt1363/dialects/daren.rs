//! The Daren type (VER 22, CID1 4AH). Only its 42H has a known layout.

use super::eg4::EG4;
use crate::Term::*;
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::Shape;
use crate::ydt1363::dialect::Row;
use crate::ydt1363::units::{CENTIAMP_HOURS, CENTIAMPS, CENTIVOLTS, PERCENT_WORD};
use crate::ydt1363::{self, CommandInfo, code};
use crate::{Name, Scale};

pub(in crate::ydt1363) const DAREN: Row = Row {
    id: "daren",
    name: "Daren",
    ver: 0x22,
    speeds: &[9600, 19_200],
    commands: &[&[
        CommandInfo::read(code::ANALOG, Analog, Shape::Analog).of_pack(),
        CommandInfo::read(code::ALARMS, Alarms, Shape::Raw).of_pack(),
    ]],
    has_pack_byte: false,
    analog,
    temperature_name,
    ..EG4
};

fn temperature_name(index: usize, _count: usize) -> Name {
    CellTemperature.nth(index)
}

fn analog(pack: &mut ydt1363::Analog, wire: &mut Wire, tail: usize) {
    const CELSIUS: Number = Number::signed(2, Scale::new(1, "°C"));
    let mut soc_centi_pct = u32::from(pack.stated_soc_permille.unwrap_or(0)) * 10;
    wire.number(Soc, Number::unsigned(2, Scale::new(2, "%")), &mut soc_centi_pct);
    pack.stated_soc_permille = u16::try_from((soc_centi_pct + 5) / 10).ok();
    wire.number(PackVoltage, CENTIVOLTS, &mut pack.voltage_mv);
    pack.cells(wire);
    let names = [BoardTemperature.nth(0), BoardTemperature.nth(1), MosTemperature.name()];
    for (name, deci_c) in names.into_iter().zip(pack.board_temps_deci_c.get_or_insert_default()) {
        wire.number(name, CELSIUS, deci_c);
    }
    pack.temperatures(wire, CELSIUS, 0, temperature_name);
    wire.number(Current, CENTIAMPS, &mut pack.current_ma);
    wire.fixed(Unexplained, &[0; 2]);
    wire.present(Soh, PERCENT_WORD, &mut pack.stated_soh_permille);
    wire.number(UserCount, Number::BYTE, &mut pack.user_count);
    wire.number(Full, CENTIAMP_HOURS, &mut pack.full_mah);
    wire.number(Remaining, CENTIAMP_HOURS, &mut pack.remaining_mah);
    wire.number(Cycles, Number::WORD, &mut pack.cycles);
    wire.raw(Unexplained, tail, &mut pack.extra);
}
