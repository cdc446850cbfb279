//! The readings of a YD/T 1363 reply.

use std::collections::BTreeMap;

use cellwire_codec::ydt1363::{Analog, Dialect, Reply, StatusBits, Summary, code};
use cellwire_codec::{Field, Value};
use cellwire_words::frames;

use super::keys::{Reading, assumed, english, scaled};
use super::model::{status, values};
use crate::{Basis, PackStatus, PackValues, Seen};

fn status_bits(bits: Option<&StatusBits>) -> Reading {
    bits.map(PackStatus::of_bits).map(status).unwrap_or_default()
}

fn summary(summary: &Summary, is_bank: bool) -> Reading {
    values(PackValues::of_summary(summary, is_bank), usize::MAX, status_bits(summary.status.as_ref()))
}

fn figures(fields: Vec<Field>) -> BTreeMap<String, String> {
    let figure = |field: Field| match field.value {
        Value::Quantity(quantity) => Some((english(field.name), quantity.to_string())),
        Value::Bit(_, true) => Some((english(field.name), "1".into())),
        _ => None,
    };
    fields.into_iter().filter_map(figure).collect()
}

fn analog(dialect: Dialect, basis: Basis, pack: Analog) -> Reading {
    if pack.is_blank() {
        return Reading::default();
    }
    let (listed, reports) = (pack.temps_deci_c.len(), status_bits(pack.status.as_ref()));
    let reading = values(PackValues::of_record(dialect, basis, &pack), listed, reports);
    Reading { board_temps_c: reading.more_temps_c, more_temps_c: None, ..reading }
}

pub(super) fn readings(seen: &Seen<'_>, dialect: Dialect, reply: Reply) -> Vec<Reading> {
    let (code, basis) = (seen.entry.context.command.unwrap_or_default(), seen.entry.context.basis);
    let flagged = |flag: u8, mut readings: Vec<Reading>| {
        if let Some(first) = readings.first_mut().filter(|first| **first != Reading::default()) {
            first.unread_alarm = (dialect.flags_unread_alarms() && flag & 1 == 1).then_some(true);
        }
        readings
    };
    let mut reading = Reading::default();
    match reply {
        Reply::Analog(bank) => {
            return flagged(bank.flag, bank.packs.into_iter().map(|pack| analog(dialect, basis, pack)).collect());
        }
        Reply::Alarms(bank) => {
            return flagged(
                bank.flag,
                bank.packs.iter().map(|pack| status(PackStatus::of_alarms(dialect, pack))).collect(),
            );
        }
        Reply::Summary(pack) if code == code::PACK_SUMMARY => reading = summary(&pack, false),
        Reply::Summary(bank) => {
            let info = seen.fields().into_iter().filter(|field| field.depth > 0).collect();
            reading = Reading { settings: Some(figures(info)), ..summary(&bank, true) };
        }
        Reply::Status(bits) => reading = status_bits(Some(&bits)),
        Reply::Identity(pack) => {
            [reading.maker, reading.model, reading.hardware, reading.product, reading.version] =
                [pack.maker, pack.model, pack.hardware, pack.product, pack.version]
                    .map(|text| Some(text).filter(|text| !text.is_empty()));
        }
        Reply::Capacity { remaining_mah, full_mah, design_mah } => {
            [reading.remaining_ah, reading.full_ah, reading.design_ah] =
                [remaining_mah, full_mah, design_mah].map(|mah| scaled(mah, 1000));
        }
        Reply::Clock(time) => reading.clock = Some(time.to_string()),
        Reply::Version(version) => reading.version = Some(version),
        Reply::Product { bms, pack } => (reading.serial, reading.pack_serial) = (Some(bms), pack),
        Reply::Serial { serial, .. } => reading.serial = Some(serial),
        Reply::Maker { device, version: [major, minor], maker } => {
            (reading.model, reading.version, reading.maker) =
                (Some(device), Some(format!("{major}.{minor}")), Some(maker));
        }
        Reply::History(record) => {
            let clock = Some(record.time.to_string());
            reading.history = Some(Box::new(Reading { clock, cycles: None, ..analog(dialect, basis, record.analog) }));
        }
        Reply::Table(_) => {
            reading.settings = Some(figures(reply.figures(dialect, code)));
            reading.assumed = (code == code::BANK_LIMITS).then(|| assumed(frames::ASSUMED_100_MA));
        }
        _ => {}
    }
    vec![reading]
}
