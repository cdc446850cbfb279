//! An observation in words.

use cellwire_model::Device;
use cellwire_terms::{Name, Term};
use cellwire_words::causes::*;
use cellwire_words::figure::span;
use cellwire_words::findings::*;
use cellwire_words::{Phrase, Text, say};

use super::{Cause, Diagnosis, Kind, Level, Observation, Root, Subject};
use crate::Unit::*;
use crate::{Limit, LimitGroup};

fn device(subject: Subject) -> Option<Device> {
    subject.address().map(|id| id.device)
}

/// The headline without its subject, and the figures behind it where its diagnosis does not give them.
pub(super) fn describe(found: &Observation, subject: Subject) -> (Phrase, Option<Phrase>) {
    let (cell, cause) = (found.cell().unwrap_or(0), found.diagnosis.map(Diagnosis::cause));
    match (found.kind, cause) {
        (Kind::OddCell | Kind::CellResistance, _) => {
            let headline = match cause {
                Some(Cause::Resistance) => CELL_HAS_A_JOINT,
                Some(Cause::LowCapacity) => CELL_HAS_LESS,
                Some(Cause::Behind) => CELL_IS_BEHIND,
                Some(Cause::Ahead) => CELL_IS_AHEAD,
                Some(Cause::SelfDischarge) => CELL_LOSES_CHARGE,
                _ => return (say!(CELL_EMPTIES_EARLY, cell, Percent.show(found.figure)), None),
            };
            (say!(headline, cell), None)
        }
        (Kind::ProbeFault, _) | (_, None | Some(Cause::Undecided)) => {
            let (headline, figures) = symptom(found, subject);
            (headline, Some(figures))
        }
        (_, Some(cause)) => {
            let (headline, figures) = symptom(found, subject);
            (say!(WITH_LABEL, headline, cause.text()), Some(figures))
        }
    }
}

fn symptom(found: &Observation, subject: Subject) -> (Phrase, Phrase) {
    let Observation { kind, name, figure, value, reference, other_reference, .. } = *found;
    let by_sign = |low: Text, high: Text| if value < reference { low } else { high };
    let apart = value.saturating_sub(reference).saturating_abs();
    let (cell, name) = (found.cell().unwrap_or(0), name.unwrap_or(Term::Temperature.name()));
    let string_figures = || say!(STRING_FLOAT, Volts.show(value), reference);
    match kind {
        Kind::CellLow if cell == 0 => (say!(LOWEST_DOWN_TO, Volts.show(value)), NO_CELL_NUMBERS.into()),
        Kind::CellHigh if cell == 0 => (say!(HIGHEST_UP_TO, Volts.show(value)), NO_CELL_NUMBERS.into()),
        Kind::CellSpread if cell == 0 => (say!(CELLS_APART, Millivolts.show(figure)), NO_CELL_NUMBERS.into()),
        Kind::CellSpread if other_reference => (
            say!(by_sign(CELL_IS_LOW, CELL_IS_HIGH), cell, Millivolts.show(apart)),
            say!(OFF_MEDIAN_FIGURES, Volts.show(value), Volts.show(reference)),
        ),
        Kind::ProbeFault => (say!(PROBE_FAULT, name), say!(PROBE_READS, Celsius.show(value), Celsius.show(reference))),
        Kind::DischargeOff => (DISCHARGE_OFF.into(), DISCHARGE_OFF_FIGURES.into()),
        Kind::ChargeOff => (CHARGE_OFF.into(), CHARGE_OFF_FIGURES.into()),
        Kind::NearEmpty => (IS_NEARLY_EMPTY.into(), say!(NEARLY_EMPTY_FIGURES, Volts.show(value))),
        Kind::SocDrift => (say!(SOC_DRIFTED, Percent.show(figure)), say!(NEARLY_EMPTY_FIGURES, Volts.show(value))),
        Kind::Flat => (say!(IS_FLAT, Volts.show(figure)), string_figures()),
        Kind::Overcharged => (say!(IS_OVERCHARGED, Volts.show(figure)), string_figures()),
        Kind::NotCharged => (say!(IS_NOT_CHARGED, Volts.show(figure)), string_figures()),
        Kind::LongBoost => (say!(LONG_BOOST, span(i64::from(figure) * 1000)), string_figures()),
        Kind::FloatCurrent if reference == 0 => (say!(HIGH_FLOAT_CURRENT, Amps.show(value)), RUNAWAY_SIGN.into()),
        Kind::FloatCurrent => (
            say!(HIGH_FLOAT_CURRENT, Amps.show(value)),
            say!(
                if other_reference { AGAINST_BASELINE } else { AGAINST_EARLIER },
                Amps.show(value),
                Amps.show(reference)
            ),
        ),
        Kind::MissingBlock if value == 0 => (MISSING_BLOCK.into(), GAP_FIGURES.into()),
        Kind::MissingBlock => {
            (MISSING_BLOCK.into(), say!(GAP_AND_SUM_FIGURES, Volts.show(value), Volts.show(reference)))
        }
        Kind::BlockVoltage if found.level == Level::Act && value < reference => {
            (say!(DEAD_CELL, Millivolts.show(apart)), say!(AGAINST_MEDIAN, Volts.show(value), Volts.show(reference)))
        }
        Kind::BlockWarm if device(subject).is_none() => (
            say!(OVER_AMBIENT, Celsius.show(figure)),
            say!(AGAINST_MONITOR, Celsius.show(value), Celsius.show(reference)),
        ),
        Kind::Float if matches!(found.limit, Some((Limit::BoostHighWatch, _))) => {
            (say!(BOOSTS_AT, Volts.show(figure)), string_figures())
        }
        Kind::Reported if other_reference => (name.into(), ENDS_A_CHARGE.into()),
        Kind::Reported | Kind::OddCell | Kind::CellResistance | Kind::Tested => (name.into(), REPORTED.into()),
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
        Kind::Float => (say!(FLOATS_AT, Volts.show(figure)), string_figures()),
        Kind::CurrentShare => {
            (say!(SHARE_OFF, Amps.show(value), Amps.show(reference)), say!(SHARE_FIGURES, Percent.show(figure)))
        }
        Kind::StringSum => (
            say!(by_sign(MONITOR_READS_LESS, MONITOR_READS_MORE), Volts.show(apart)),
            say!(STRING_SUM_FIGURES, Volts.show(value), Volts.show(reference), Percent.show(figure)),
        ),
        Kind::SharedAddress => (SHARED_ADDRESS.into(), SHARED_ADDRESS_FIGURES.into()),
        Kind::Silent if device(subject).is_none() => (LINE_SILENT.into(), say!(LINE_SILENT_FIGURES, value)),
        Kind::Silent if other_reference => (SILENT.into(), say!(SILENT_FOR, span(i64::from(value) * 1000))),
        Kind::Silent => (SILENT.into(), UNANSWERED.into()),
        Kind::GaugeFailed => (GAUGE_FAILED.into(), GAUGE_FAILED_FIGURES.into()),
        Kind::BadLine => (say!(BAD_LINE, Percent.show(figure)), say!(BAD_LINE_FIGURES, value, reference)),
        Kind::Clock => (say!(by_sign(CLOCK_SLOW, CLOCK_FAST), span(i64::from(figure) * 1000)), CLOCK_FIGURES.into()),
    }
}

/// "Limit: act over 100 mV (LiFePO4)."
pub(super) fn limit(found: &Observation) -> Option<Phrase> {
    let (limit, value) = found.limit?;
    let (step, shown) = (limit.step(), limit.unit().phrase(value));
    let sentence = match limit.group() {
        LimitGroup::Cells(chemistry) => say!(LIMIT_FOR, step, shown, chemistry.name()),
        _ if matches!(found.kind, Kind::Float | Kind::Overcharged) => say!(LIMIT_AT_TEMPERATURE, step, shown),
        _ => say!(LIMIT_IS, step, shown),
    };
    Some(if limit.excess(found.figure, value) > 0 { sentence } else { say!(SENTENCES, sentence, JUST_INSIDE) })
}

/// The field of its frame that a finding rests on.
pub(super) fn field(found: &Observation) -> Option<Name> {
    let term = match found.kind {
        Kind::DischargeOff => Term::DischargeMosfet,
        Kind::ChargeOff => Term::ChargeMosfet,
        Kind::CellSum => Term::PackVoltage,
        Kind::CurrentShare => Term::Current,
        Kind::Capacity | Kind::CapacityLoss => Term::Full,
        Kind::NearEmpty | Kind::SocDrift => Term::Cells,
        Kind::Resistance | Kind::ResistanceOverRange => Term::Resistance,
        Kind::BlockVoltage | Kind::Float | Kind::Flat | Kind::Overcharged | Kind::NotCharged => Term::Voltage,
        Kind::StringSum | Kind::MissingBlock => Term::StringVoltage,
        Kind::FloatCurrent => Term::StringCurrent,
        Kind::Hot | Kind::Cold | Kind::BlockWarm if found.name.is_none() => Term::Temperature,
        _ => return found.name,
    };
    Some(term.name())
}

pub(super) fn advice(found: &Observation, subject: Subject) -> Phrase {
    let general = general_advice(found, subject);
    match found.diagnosis {
        // A cell beyond its safe range is seen to first, and the test that decides comes after.
        Some(diagnosis @ Diagnosis::Undecided { .. }) if found.kind != Kind::OddCell && found.level == Level::Act => {
            say!(SENTENCES, general, diagnosis.remedy())
        }
        Some(diagnosis) => diagnosis.remedy().into(),
        None => general.into(),
    }
}

fn general_advice(found: &Observation, subject: Subject) -> Text {
    let is_block = matches!(device(subject), Some(Device::Sensor(_)));
    match (Root::of(found), found.kind) {
        (_, Kind::CellSpread) if found.cell().is_some() => DO_ODD_CELL,
        (_, Kind::CellSpread) => DO_SPREAD,
        (_, Kind::Reported) if found.other_reference => DO_END_OF_CHARGE,
        (_, Kind::DischargeOff) => DO_DISCHARGE_OFF,
        (_, Kind::ChargeOff) => DO_CHARGE_OFF,
        (_, Kind::SocDrift) => DO_SOC_DRIFT,
        (_, Kind::Flat) => DO_FLAT,
        (_, Kind::Overcharged) => DO_OVERCHARGE,
        (_, Kind::NotCharged) => DO_NOT_CHARGED,
        (_, Kind::LongBoost) => DO_LONG_BOOST,
        (_, Kind::FloatCurrent) => DO_FLOAT_CURRENT,
        (_, Kind::MissingBlock) => DO_MISSING_BLOCK,
        (_, Kind::BlockVoltage) if found.level == Level::Act => DO_DEAD_CELL,
        (Root::LowCell, _) => DO_LOW_CELL,
        (Root::HighCell | Root::Overcharge, _) => DO_OVERCHARGE,
        (Root::Empty, _) => DO_EMPTY,
        (Root::ChargeCurrent, _) => DO_CHARGE_CURRENT,
        (Root::DischargeCurrent, _) => DO_DISCHARGE_CURRENT,
        (Root::Heat, _) if is_block || found.kind == Kind::BlockWarm => DO_HOT_BLOCK,
        (Root::Heat, _) => DO_HOT,
        (Root::Cold, _) => DO_COLD,
        (Root::Capacity, _) => DO_CAPACITY,
        (Root::OtherAlarm(Term::Reversed), _) => DO_REVERSED,
        (_, Kind::Reported) if found.level == Level::Act => DO_FAULT,
        (_, Kind::Reported) => DO_ALARM,
        (_, Kind::Float) => DO_FLOAT,
        (_, Kind::BlockVoltage) => DO_BLOCK_VOLTAGE,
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
