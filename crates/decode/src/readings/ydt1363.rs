//! The replies of YD/T 1363 as readings, with what had to be assumed to read them.

use cellwire_codec::ydt1363::{Alarms, Analog, Condition, DateTime, Dialect, Reply, StatusBits, Summary, code};
use cellwire_codec::{Field, Term, Value};
use cellwire_model::{
    Allowed, Bounds, PackClock, PackReading, PackStatus, PackValues, Probe, ProbeGroup, Setting, SettingGroup,
    StoredRecord,
};
use cellwire_words::{Text, frames};

use crate::{Basis, Seen};

/// A master fills what it does not measure with 0 or FFFF.
const SENT_CELL_MV: std::ops::RangeInclusive<u16> = 1..=0xFFFE;
const SENT_DECI_C: std::ops::RangeInclusive<i32> = -2000..=3000;

/// One for each of the frame's devices. A blank record's is empty.
pub(super) fn readings(seen: &Seen<'_>, dialect: Dialect, reply: Reply) -> Vec<PackReading> {
    let context = seen.entry.context;
    match reply {
        Reply::Analog(bank) => {
            let reading = |(place, pack)| record(dialect, context.basis, pack, is_flagged(dialect, place, bank.flag));
            bank.packs.into_iter().enumerate().map(reading).map(Option::unwrap_or_default).collect()
        }
        Reply::Alarms(bank) => {
            let reading = |(place, pack)| alarms(dialect, pack, is_flagged(dialect, place, bank.flag));
            bank.packs.iter().enumerate().map(reading).collect()
        }
        // A bank's summary has more figures than a pack has values.
        Reply::Summary(_) if context.command == Some(code::BANK_SUMMARY) => {
            let figures = settings(code::BANK_SUMMARY, seen.fields().into_iter().filter(|field| field.depth > 0));
            Vec::from_iter(single(seen, dialect, reply).map(|it| PackReading { settings: Some(figures), ..it }))
        }
        _ => Vec::from_iter(single(seen, dialect, reply)),
    }
}

/// A reply has one flag for an unread alarm, which is that of the pack that sent it.
pub(crate) fn is_flagged(dialect: Dialect, place: usize, flag: u8) -> bool {
    dialect.flags_unread_alarms() && place == 0 && flag & 1 == 1
}

/// A record of a 42H reply, unless it is blank.
pub(crate) fn record(dialect: Dialect, basis: Basis, analog: Analog, has_unread_alarm: bool) -> Option<PackReading> {
    (!analog.is_blank()).then(|| PackReading {
        status: analog.status.as_ref().map(bit_status),
        values: record_values(dialect, basis, analog),
        has_unread_alarm,
        ..PackReading::default()
    })
}

/// A record of a 44H reply.
pub(crate) fn alarms(dialect: Dialect, alarms: &Alarms, has_unread_alarm: bool) -> PackReading {
    PackReading { status: Some(alarm_status(dialect, alarms)), has_unread_alarm, ..PackReading::default() }
}

/// A reply that has no records, unless it says nothing of a pack.
pub(crate) fn single(seen: &Seen<'_>, dialect: Dialect, reply: Reply) -> Option<PackReading> {
    let (code, basis) = (seen.entry.context.command.unwrap_or_default(), seen.entry.context.basis);
    let mut reading = PackReading::default();
    let (values, details) = (&mut reading.values, &mut reading.details);
    match reply {
        Reply::Summary(summary) => {
            *values = summary_values(&summary, code == code::BANK_SUMMARY);
            reading.status = summary.status.as_ref().map(bit_status);
        }
        Reply::Status(bits) => reading.status = Some(bit_status(&bits)),
        Reply::Capacity { remaining_mah, full_mah, design_mah } => {
            (values.remaining_mah, values.full_mah) = (Some(remaining_mah), Some(full_mah));
            values.design_mah = Some(design_mah);
        }
        Reply::Identity(pack) => {
            let filled = |text: String| Some(text).filter(|text| !text.is_empty());
            (details.maker, details.model, details.version) =
                (filled(pack.maker), filled(pack.model), filled(pack.version));
            (details.hardware, details.product) = (filled(pack.hardware), filled(pack.product));
        }
        Reply::Maker { device, version: [major, minor], maker } => {
            (details.maker, details.model, details.version) =
                (Some(maker), Some(device), Some(format!("{major}.{minor}")));
        }
        Reply::Version(version) => details.version = Some(version),
        Reply::Product { bms, pack } => (details.serial, details.pack_serial) = (Some(bms), pack),
        Reply::Serial { serial, .. } => details.serial = Some(serial),
        Reply::Clock(time) => reading.clock = Some(clock(time)),
        Reply::History(mut stored) => {
            let unexplained = std::mem::take(&mut stored.analog.extra);
            let values = record(dialect, basis, stored.analog, false).unwrap_or_default().values;
            let (time, values) = (clock(stored.time), PackValues { unexplained, ..values });
            reading.record = Some(StoredRecord { index: None, time, values });
        }
        Reply::Table(_) => {
            let group = settings(code, reply.figures(dialect, code).into_iter());
            if code == code::BANK_LIMITS {
                let is_set = |term| {
                    group.settings.iter().any(|it| it.name.term == term && matches!(it.value, Value::Bit(_, true)))
                };
                reading.allowed =
                    Some(Allowed { charge: is_set(Term::ChargeAllowed), discharge: is_set(Term::DischargeAllowed) });
                values.assumptions.push((Term::Current, frames::ASSUMED_100_MA));
            }
            reading.settings = Some(group);
        }
        _ => return None,
    }
    Some(reading)
}

fn clock(time: DateTime) -> PackClock {
    PackClock { text: time.to_string(), seconds: time.seconds() }
}

fn settings(key: u8, fields: impl Iterator<Item = Field>) -> SettingGroup {
    SettingGroup { key, settings: fields.map(|Field { name, value, .. }| Setting { name, value }).collect() }
}

/// The unit that was assumed for a record's capacities, where its frame cannot prove one.
fn capacity_assumption(dialect: Dialect, analog: &Analog) -> Option<Text> {
    match (dialect, analog.user_count) {
        (Dialect::PacePylon, 2) => Some(frames::ASSUMED_10_MAH),
        (_, 2) if dialect.header() == Dialect::Pylontech.header() => Some(frames::ASSUMED_MAH),
        _ => None,
    }
}

/// The same for its current. A unit that the user has set is no assumption.
pub(crate) fn current_assumption(dialect: Dialect, basis: Basis, analog: &Analog) -> Option<Text> {
    match dialect {
        Dialect::PylonMilliamps if basis != Basis::Chosen => Some(frames::ASSUMED_MA),
        _ if dialect.is_only_chosen() => None,
        _ if analog.is_imitation && analog.cells_mv.len() == 16 => Some(frames::ASSUMED_MA),
        _ if analog.is_imitation => Some(frames::ASSUMED_100_MA),
        // An imitation that sends FFFF looks like the real one, which mostly has 15 cells.
        Dialect::Pylontech if analog.cells_mv.len() == 16 && analog.current_ma != 0 && basis != Basis::Chosen => {
            Some(frames::ASSUMED_100_MA)
        }
        _ => dialect.is_current_assumed().then_some(frames::ASSUMED_10_MA),
    }
}

fn record_values(dialect: Dialect, basis: Basis, analog: Analog) -> PackValues {
    let main = analog.temps_deci_c.iter().enumerate().map(|(index, &deci_c)| Probe {
        name: dialect.temperature_name(index, analog.temps_deci_c.len()),
        deci_c,
        group: ProbeGroup::Main,
    });
    let board = analog.board_temps_deci_c.into_iter().flatten();
    let board = board.zip([Term::AmbientTemperature, Term::MeanTemperature, Term::MosTemperature]);
    let board = board.map(|(deci_c, term)| Probe { name: term.name(), deci_c, group: ProbeGroup::Board });
    let assumptions = [
        capacity_assumption(dialect, &analog).map(|text| (Term::Capacity, text)),
        current_assumption(dialect, basis, &analog).map(|text| (Term::Current, text)),
    ];
    PackValues {
        temperatures: main.chain(board).collect(),
        cells_mv: analog.cells_mv,
        current_ma: Some(analog.current_ma),
        voltage_mv: Some(analog.voltage_mv),
        port_mv: analog.port_mv,
        remaining_mah: Some(analog.remaining_mah),
        full_mah: Some(analog.full_mah),
        design_mah: analog.design_mah,
        cycles: Some(analog.cycles),
        stated_soc_centi_pct: analog.stated_soc_permille.map(|permille| permille.saturating_mul(10)),
        stated_soh_permille: analog.stated_soh_permille,
        assumptions: assumptions.into_iter().flatten().collect(),
        unexplained: analog.extra,
        ..PackValues::default()
    }
}

/// A 5AH reply's, or a bank's 61H.
pub(crate) fn summary_values(summary: &Summary, is_bank: bool) -> PackValues {
    let ranges = [
        (Term::CellTemperature, Some(summary.cell_temps_deci_c)),
        (Term::MosTemperature, summary.mosfet_temps_deci_c),
        (Term::BmsTemperature, summary.bms_temps_deci_c),
    ];
    let probes = ranges.into_iter().flat_map(|(term, range)| {
        let ends = range.into_iter().flat_map(|it| [(it.high, Term::Highest), (it.low, Term::Lowest)]);
        ends.map(move |(deci_c, end)| Probe { name: term.name().qualified(end), deci_c, group: ProbeGroup::Main })
    });
    let Bounds { low, high } = summary.cell_range_mv;
    PackValues {
        cell_range_mv: (low <= high && SENT_CELL_MV.contains(&high)).then_some(Bounds { low, high }),
        temperatures: probes.filter(|probe| SENT_DECI_C.contains(&probe.deci_c)).collect(),
        current_ma: Some(summary.current_ma),
        voltage_mv: Some(summary.voltage_mv),
        port_mv: summary.port_mv,
        remaining_mah: summary.remaining_mah,
        full_mah: summary.full_mah,
        cycles: summary.cycles,
        stated_soc_centi_pct: Some(summary.soc_permille.saturating_mul(10)),
        stated_soh_permille: summary.soh_permille,
        assumptions: is_bank.then_some((Term::Current, frames::ASSUMED_10_MA)).into_iter().collect(),
        is_bank,
        ..PackValues::default()
    }
}

fn is_understood(conditions: &[Condition]) -> bool {
    conditions.iter().all(|condition| condition.name.term != Term::Unexplained)
}

pub(crate) fn alarm_status(dialect: Dialect, alarms: &Alarms) -> PackStatus {
    let conditions: Vec<Condition> = alarms.conditions(dialect).collect();
    PackStatus {
        charge_mosfet: alarms.state(dialect, Term::ChargeMosfet),
        discharge_mosfet: alarms.state(dialect, Term::DischargeMosfet),
        balancing: alarms.balancing(dialect),
        is_complete: !alarms.status.is_empty() && is_understood(&conditions),
        conditions,
        unexplained: alarms.extra.clone(),
        ..PackStatus::default()
    }
}

/// That of status bytes in any reply but 44H.
pub(crate) fn bit_status(bits: &StatusBits) -> PackStatus {
    let conditions = bits.conditions();
    PackStatus {
        charge_mosfet: bits.state(Term::ChargeMosfet),
        discharge_mosfet: bits.state(Term::DischargeMosfet),
        balancing: bits.balancing(),
        is_complete: is_understood(&conditions),
        conditions,
        ..PackStatus::default()
    }
}
