//! An observation in words.

use cellwire_codec::Term;
use cellwire_site::Device;
use cellwire_words::figure::duration;
use cellwire_words::findings::*;
use cellwire_words::{Phrase, Text, say};

use super::cause::Cause;
use super::{Kind, Level, Observation, Subject};
use crate::LimitGroup;
use crate::Unit::*;

fn device(subject: Subject) -> Option<Device> {
    if let Subject::Device(id) = subject { Some(id.device) } else { None }
}

/// The headline without its subject, and the figures behind it.
pub(super) fn describe(found: &Observation, subject: Subject) -> (Phrase, Phrase) {
    let Observation { kind, name, figure, value, reference, other_reference, .. } = *found;
    let by_sign = |low: Text, high: Text| if value < reference { low } else { high };
    let apart = value.saturating_sub(reference).saturating_abs();
    let (cell, name) = (name.and_then(|name| name.number).unwrap_or(0), name.unwrap_or(Term::Temperature.name()));
    match kind {
        Kind::Reported => (name.into(), REPORTED.into()),
        Kind::CellLow => (say!(CELL_DOWN_TO, cell, Volts.show(value)), say!(CELL_MEDIAN, Volts.show(reference))),
        Kind::CellHigh => (say!(CELL_UP_TO, cell, Volts.show(value)), say!(CELL_MEDIAN, Volts.show(reference))),
        Kind::CellSpread => (
            say!(by_sign(CELL_IS_LOW, CELL_IS_HIGH), cell, Millivolts.show(apart)),
            say!(SPREAD_FIGURES, Volts.show(value), Volts.show(reference), Millivolts.show(figure)),
        ),
        Kind::CellSum => {
            (say!(OFF_CELL_SUM, Volts.show(apart)), say!(CELL_SUM_FIGURES, Volts.show(value), Volts.show(reference)))
        }
        Kind::Hot | Kind::Cold => (
            say!(if kind == Kind::Hot { IS_HOT } else { IS_COLD }, Celsius.show(figure)),
            say!(READS, name, Celsius.show(figure)),
        ),
        Kind::BlockWarm => {
            (say!(IS_WARMER, Celsius.show(figure)), say!(AGAINST_MEDIAN, Celsius.show(value), Celsius.show(reference)))
        }
        Kind::Capacity => (
            say!(CAPACITY_IS, Percent.show(figure)),
            match (device(subject), other_reference) {
                (Some(Device::Board), energy) => {
                    let unit = if energy { WattHours } else { AmpHours };
                    say!(GAUGE_CAPACITY_FIGURES, unit.show(value), unit.show(reference))
                }
                (_, true) => STATED_HEALTH.into(),
                (_, false) => say!(CAPACITY_FIGURES, AmpHours.show(value), AmpHours.show(reference)),
            },
        ),
        Kind::CapacityLoss => (
            say!(CAPACITY_LOST, Percent.show(figure)),
            say!(AGAINST_BASELINE, AmpHours.show(value), AmpHours.show(reference)),
        ),
        Kind::Resistance => {
            let (headline, figures) = match other_reference {
                true => (RESISTANCE_OVER_BASELINE, AGAINST_BASELINE),
                false => (RESISTANCE_OVER_MEDIAN, AGAINST_MEDIAN),
            };
            (say!(headline, Percent.show(figure)), say!(figures, Milliohms.show(value), Milliohms.show(reference)))
        }
        Kind::ResistanceOverRange => (OVER_RANGE.into(), OVER_RANGE_FIGURES.into()),
        Kind::BlockVoltage => (
            say!(by_sign(BLOCK_IS_LOW, BLOCK_IS_HIGH), Millivolts.show(apart)),
            say!(AGAINST_MEDIAN, Volts.show(value), Volts.show(reference)),
        ),
        Kind::Float => (
            say!(FLOATS_AT, Volts.show(figure)),
            say!(if device(subject).is_some() { BLOCK_FLOAT } else { STRING_FLOAT }, Volts.show(value), reference),
        ),
        Kind::CurrentShare => {
            (say!(SHARE_OFF, Amps.show(value), Amps.show(reference)), say!(SHARE_FIGURES, Percent.show(figure)))
        }
        Kind::StringSum => (
            say!(by_sign(MONITOR_READS_LESS, MONITOR_READS_MORE), Volts.show(apart)),
            say!(STRING_SUM_FIGURES, Volts.show(value), Volts.show(reference), Percent.show(figure)),
        ),
        Kind::SharedAddress => (SHARED_ADDRESS.into(), SHARED_ADDRESS_FIGURES.into()),
        Kind::Silent if device(subject).is_none() => (LINE_SILENT.into(), say!(LINE_SILENT_FIGURES, value)),
        Kind::Silent if other_reference => (SILENT.into(), say!(SILENT_FOR, duration(i64::from(value) * 1000))),
        Kind::Silent => (SILENT.into(), UNANSWERED.into()),
        Kind::GaugeFailed => (GAUGE_FAILED.into(), GAUGE_FAILED_FIGURES.into()),
        Kind::BadLine => (say!(BAD_LINE, Percent.show(figure)), say!(BAD_LINE_FIGURES, value, reference)),
        Kind::Clock => {
            (say!(by_sign(CLOCK_SLOW, CLOCK_FAST), duration(i64::from(figure) * 1000)), CLOCK_FIGURES.into())
        }
    }
}

/// "Limit: act over 100 mV (LiFePO4)."
pub(super) fn limit(found: &Observation) -> Option<Phrase> {
    let (limit, value) = found.limit?;
    let (step, shown) = (limit.step(), limit.unit().show(value));
    let sentence = match limit.group() {
        LimitGroup::Cells(chemistry) => say!(LIMIT_FOR, step, shown, chemistry.name()),
        _ => say!(LIMIT_IS, step, shown),
    };
    Some(if limit.excess(found.figure, value) > 0 { sentence } else { say!(SENTENCES, sentence, JUST_INSIDE) })
}

pub(super) fn advice(found: &Observation, subject: Subject) -> Text {
    let is_block = matches!(device(subject), Some(Device::Sensor(_)));
    match (Cause::of(found), found.kind) {
        (_, Kind::CellSpread) => DO_SPREAD,
        (Cause::LowCell, _) => DO_LOW_CELL,
        (Cause::HighCell | Cause::Overcharge, _) => DO_OVERCHARGE,
        (Cause::Empty, _) => DO_EMPTY,
        (Cause::ChargeCurrent, _) => DO_CHARGE_CURRENT,
        (Cause::DischargeCurrent, _) => DO_DISCHARGE_CURRENT,
        (Cause::Heat, _) if is_block => DO_HOT_BLOCK,
        (Cause::Heat, _) => DO_HOT,
        (Cause::Cold, _) => DO_COLD,
        (Cause::Capacity, _) => DO_CAPACITY,
        (Cause::OtherAlarm(Term::Reversed), _) => DO_REVERSED,
        (_, Kind::Reported) if found.level == Level::Act => DO_FAULT,
        (_, Kind::Reported) => DO_ALARM,
        (_, Kind::Float) if !is_block => DO_FLOAT,
        (Cause::BlockVoltage, _) => DO_BLOCK_VOLTAGE,
        (_, Kind::Resistance) if found.level == Level::Watch => DO_WATCH_RESISTANCE,
        (_, Kind::Resistance | Kind::ResistanceOverRange) => DO_RESISTANCE,
        (_, Kind::CurrentShare) => DO_SHARE,
        (_, Kind::CellSum) => DO_CELL_SUM,
        (_, Kind::StringSum) => DO_STRING_SUM,
        (_, Kind::SharedAddress) => DO_SHARED_ADDRESS,
        (_, Kind::Silent) if device(subject).is_none() => DO_LINE_SILENT,
        (_, Kind::Silent) => DO_SILENT,
        (_, Kind::GaugeFailed) => DO_GAUGE,
        (_, Kind::Clock) => DO_CLOCK,
        _ => DO_BAD_LINE,
    }
}
