//! The Daren type (VER 22, CID1 4AH). Its alarms come with its values, in 42H.

use super::eg4::EG4;
use crate::Term::{self, *};
use crate::wire::{Number, Wire};
use crate::ydt1363::commands::{Shape, Slot, slot};
use crate::ydt1363::row::Row;
use crate::ydt1363::status::{StatusBits, StatusByte, UNEXPLAINED, alarm, fault, state, trip};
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
        CommandInfo::read(code::MAKER, MakerData, Shape::Identity(identity)),
        CommandInfo::named(0x47, Limits, Shape::Raw),
        CommandInfo::named(0x4F, ProtocolVersion, Shape::Raw),
        // With another INFO these two probably write.
        CommandInfo::named(0x83, TripCounts, Shape::Table(TRIP_COUNTS)),
        CommandInfo::named(0xB0, Capacity, Shape::Capacity(BEFORE_CAPACITIES, &[Slot::Rest])),
    ]],
    has_flag,
    has_pack_byte: false,
    analog,
    temperature_name,
    uncounted_temps: 0,
    levels: &[],
    status: &[],
    ..EG4
};

const HIGHEST_CELL_MV: u16 = 5000;
/// The five words that hold all alarms. The rest of the table may be missing.
const ALARM_BYTES: usize = 10;

const fn trips(term: Term) -> Slot {
    slot(term, Count, Number::WORD)
}

#[rustfmt::skip]
const TRIP_COUNTS: &[Slot] = &[
    Slot::Echo(Command, &[0x83]), Slot::Raw(Subcommand, 1),
    trips(Overcharged), trips(DeepDischarge), trips(OverCurrent), trips(Temperature),
    trips(ShortCircuit), trips(MosHot), trips(AmbientHot), trips(AmbientCold),
    Slot::Rest,
];

/// B0H reads many things, and repeats which.
const BEFORE_CAPACITIES: &[Slot] =
    &[Slot::Echo(Command, &[0xB0]), Slot::Raw(Address, 1), Slot::Echo(Subcommand, &[1, 4]), Slot::Raw(Unexplained, 2)];

/// Words, so the high byte of each stands first.
#[rustfmt::skip]
pub(in crate::ydt1363) const STATUS: [StatusByte; 33] = [
    StatusByte(Voltage.nth(0).qualified(Status), [UNEXPLAINED; 8])
        .with(0, alarm(CellSpread)).with(5, fault(Fuse)).with(6, trip(CellSpread)).with(7, state(GoingToSleep)),
    StatusByte(Voltage.nth(1).qualified(Status), [
        trip(CellHigh), trip(CellLow), trip(PackHigh), trip(PackLow),
        alarm(CellHigh), alarm(CellLow), alarm(PackHigh), alarm(PackLow),
    ]),
    StatusByte(Current.nth(0).qualified(Status), [UNEXPLAINED; 8]),
    StatusByte(Current.nth(1).qualified(Status), [
        state(Charging), state(Discharging), trip(ChargeOverCurrent), trip(ShortCircuit),
        trip(DischargeOverCurrent), trip(FastOverCurrent), alarm(ChargeOverCurrent), alarm(DischargeOverCurrent),
    ]),
    StatusByte(Temperature.nth(0).qualified(Status), [
        alarm(ChargeHot), alarm(ChargeCold), alarm(DischargeHot), alarm(DischargeCold),
        alarm(AmbientHot), alarm(AmbientCold), alarm(MosHot), alarm(MosCold),
    ]),
    StatusByte(Temperature.nth(1).qualified(Status), [
        trip(ChargeHot), trip(ChargeCold), trip(DischargeHot), trip(DischargeCold),
        trip(AmbientHot), trip(AmbientCold), trip(MosHot), trip(MosCold),
    ]),
    StatusByte(AlarmState.nth(0), [
        trip(MosHot), alarm(MosHot), fault(Limiter), fault(Sampling),
        fault(Cell), fault(TemperatureSensor), fault(ChargeMosfet), fault(DischargeMosfet),
    ]),
    StatusByte(AlarmState.nth(1), [
        alarm(CellSpread), alarm(ChargeMosfet), alarm(StorageCard), alarm(InternalLink),
        alarm(Eeprom), state(LedAlarm), state(Buzzer), alarm(LowCharge),
    ]),
    StatusByte(Switches.nth(0), [None; 8]).with(3, state(LedAlarm)).with(4, state(Buzzer)),
    StatusByte(Switches.nth(1), [
        state(ChargeMosfet), state(DischargeMosfet), fault(Mosfet), fault(Mosfet), state(Limiter), state(Limiter), None, None,
    ]),
    // Four masks of cells, which stay 0 even in a trip.
    SPARE, SPARE, SPARE, SPARE, SPARE, SPARE, SPARE, SPARE,
    StatusByte::balancing(1), StatusByte::balancing(0), StatusByte::balancing(3), StatusByte::balancing(2),
    // The same masks for the higher cells, and a machine state whose coding is not settled.
    SPARE, SPARE, SPARE, SPARE, SPARE, SPARE, SPARE, SPARE, SPARE,
    StatusByte(Input.nth(0), [state(PrechargeMosfet), None, None, None, fault(Crystal), fault(Eeprom), None, None]),
    StatusByte(Input.nth(1), [
        state(ChargerPresent), None, None, fault(Aerosol), trip(DischargeLocked), trip(TheftLock), trip(ChargeLocked), None,
    ]),
];
const SPARE: StatusByte = StatusByte::SPARE;

/// Newer firmware leaves the flag out. Read one byte off, a record can still pass the check of its cell sum.
fn has_flag(info: &[u8]) -> bool {
    let misfit_mv = |start: usize| {
        let [_, _, high, low, count, cells @ ..] = info.get(start..)? else { return None };
        let cells = cells.as_chunks().0.get(..usize::from(*count))?.iter().map(|word| u16::from_be_bytes(*word));
        let sum_mv = cells.map(|mv| (mv <= HIGHEST_CELL_MV).then_some(u32::from(mv))).sum::<Option<u32>>()?;
        Some(sum_mv.abs_diff(u32::from(u16::from_be_bytes([*high, *low])) * 10))
    };
    misfit_mv(1).unwrap_or(u32::MAX) <= misfit_mv(0).unwrap_or(u32::MAX)
}

fn identity(pack: &mut ydt1363::Identity, wire: &mut Wire) {
    for (term, text) in [(Hardware, &mut pack.hardware), (Product, &mut pack.product), (Model, &mut pack.model)] {
        wire.text(term, 10, text);
        wire.require(text.is_ascii(), term);
    }
    pack.dotted_version(wire, 3);
    wire.raw(Unexplained, wire.ahead().map_or(0, |ahead| ahead.len().min(4)), &mut pack.extra);
}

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
    wire.require(pack.cells_mv.iter().all(|mv| *mv <= HIGHEST_CELL_MV), Cell);
    let names = [AmbientTemperature, MeanTemperature, MosTemperature];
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
    let status_len = if tail < ALARM_BYTES { 0 } else { tail.min(STATUS.len()) };
    if status_len > 0 {
        pack.status = Some(StatusBits::quiet(&STATUS[..status_len]));
    }
    pack.status.iter_mut().for_each(|status| status.layout(wire));
    wire.raw(Unexplained, tail - status_len, &mut pack.extra);
}
