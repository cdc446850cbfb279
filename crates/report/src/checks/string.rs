//! Lead-acid blocks against their string, their baseline and the monitor.

use cellwire_site::{Device, DeviceId, Millis, Sensor, Timed};
use cellwire_words::Text;
use cellwire_words::findings::*;

use super::{Judge, found};
use crate::baseline::{is_over_range, resistance_uohm};
use crate::figure::permille;
use crate::findings::{Check, Observation, Outcome};
use crate::summary::FEWEST_FOR_A_MEDIAN;
use crate::{Assessment, Comparison, Kind, Level, Limit, Matched, StringSummary, Subject};

/// A cell further under its float range is at rest or discharging, and one further over it is on boost.
const FLOAT_BELOW_MV: i32 = 70;
const FLOAT_ABOVE_MV: i32 = 50;
const MOST_FLOAT_CURRENT_MA: i32 = 2000;
/// On a live line, so long after the last new sensor the search is taken to be over.
const SEARCH_MS: Millis = 30_000;

/// A sum that lacked a sensor says nothing once that sensor is found.
pub(super) fn note_new_sensors(state: &mut Assessment, line: u8) {
    let (count, now) = (state.sensors_on(line).count(), state.now());
    let known = &mut state.lines[usize::from(line)].sensors;
    if count != known.0 {
        *known = (count, now);
        state.tracker.forget(Subject::Device(Device::Monitor.on(line)), Check::StringSum);
    }
}

impl Judge<'_> {
    pub(super) fn string(&mut self, line: u8, comparison: &[Comparison]) {
        let (state, string) = (self.state, self.state.string(line));
        if string.blocks + string.left_out == 0 {
            return;
        }
        let (mut newest, float_cells) = (None, self.float_cells(line, &string));
        let whole = float_cells.map(|cells| self.float(Subject::Line(line), string.median_mv.unwrap_or(0), cells));
        for (id, sensor) in state.sensors_on(line) {
            if let Some(Timed { value: mv, at }) = state.fresh_block_mv(id, sensor) {
                self.rule(id, Check::BlockVoltage, at, self.block_voltage(id, mv, &string));
                // Where the whole string is off, it is the charger and not each block.
                let own = |cells| self.float(Subject::Device(id), mv, cells).filter(|_| whole == Ok(None));
                self.rule(id, Check::Float, at, float_cells.and_then(|cells| found([own(cells)])));
                newest = newest.max(at);
            }
            if let Some(Timed { value: deci_c, at }) = state.fresh_block_temperature(id, sensor) {
                self.rule(id, Check::Temperature, at, self.block_temperature(id, deci_c, &string));
            }
            let row = comparison.iter().find(|row| row.device == id && row.matched != Matched::Gone);
            let outcome = self.resistance(id, sensor, row.and_then(|row| row.before), &string);
            // A test is a measurement made once: it does not go stale, and only another figure is another reading.
            let (at, reading) = (sensor.resistance.and_then(|last| last.at), resistance_uohm(sensor).unwrap_or(0));
            self.rule_on(Subject::Device(id), Check::Resistance, at, Some(reading.into()), outcome);
        }
        if string.blocks > 0 {
            self.rule_on(Subject::Line(line), Check::Float, newest, None, whole.and_then(|off| found([off])));
        }
        let id = Device::Monitor.on(line);
        if let Some(monitor) = state.site().monitors.get(&id)
            && let Some(voltage) =
                monitor.voltage_mv.filter(|last| state.is_fresh(id, &monitor.contact, last.at, false))
        {
            let outcome =
                if voltage.odd_spare { Err(DOUBTFUL_VALUE) } else { self.string_sum(id, voltage.value, &string) };
            self.rule(id, Check::StringSum, voltage.at, outcome);
        }
    }

    fn block_voltage(&self, id: DeviceId, mv: i32, string: &StringSummary) -> Outcome {
        let median = string.median_mv.filter(|_| string.blocks >= FEWEST_FOR_A_MEDIAN).ok_or(TOO_FEW_BLOCKS)?;
        let limit = string.block_size.ok_or(UNKNOWN_BLOCK_SIZE)?.off_median();
        found([self.grade(id, Kind::BlockVoltage, (mv - median).abs(), &[limit]).map(|found| found.of(mv, median))])
    }

    /// The cells in a block, where the string is on float.
    fn float_cells(&self, line: u8, string: &StringSummary) -> Result<i32, Text> {
        let (cells, limits) = (string.block_size.ok_or(UNKNOWN_BLOCK_SIZE)?.cells(), self.state.limits());
        let id = Device::Monitor.on(line);
        let current = self.state.site().monitors.get(&id).and_then(|monitor| {
            monitor.current_ma.filter(|last| self.state.is_fresh(id, &monitor.contact, last.at, true))
        });
        let window = limits.get(Limit::FloatLow) - FLOAT_BELOW_MV..limits.get(Limit::FloatHigh) + FLOAT_ABOVE_MV;
        let is_floating = string.median_mv.is_some_and(|mv| window.contains(&(mv / cells)))
            && current.is_none_or(|current| current.value.abs() <= MOST_FLOAT_CURRENT_MA);
        is_floating.then_some(cells).ok_or(NOT_ON_FLOAT)
    }

    fn float(&self, subject: Subject, block_mv: i32, cells: i32) -> Option<Observation> {
        let cell_mv = (block_mv + cells / 2) / cells;
        let grade = |limit| self.state.tracker.grade(self.state.limits(), subject, Kind::Float, cell_mv, &[limit]);
        grade(Limit::FloatLow).or_else(|| grade(Limit::FloatHigh)).map(|found| found.of(block_mv, cells))
    }

    fn block_temperature(&self, id: DeviceId, deci_c: i32, string: &StringSummary) -> Outcome {
        let median = string.median_deci_c.filter(|_| string.temperatures >= FEWEST_FOR_A_MEDIAN);
        let warm = |median| {
            Some(self.grade(id, Kind::BlockWarm, deci_c - median, &[Limit::BlockWarmWatch])?.of(deci_c, median))
        };
        found([self.grade(id, Kind::Hot, deci_c, &[Limit::BlockHotWatch, Limit::BlockHotAct]), median.and_then(warm)])
    }

    fn resistance(&self, id: DeviceId, sensor: &Sensor, baseline: Option<i32>, string: &StringSummary) -> Outcome {
        if is_over_range(sensor) {
            return found([Some(Observation::plain(Kind::ResistanceOverRange, Level::Act))]);
        }
        let uohm =
            resistance_uohm(sensor).ok_or(if sensor.resistance.is_some() { DOUBTFUL_VALUE } else { NOT_TESTED })?;
        let median = string.median_uohm.filter(|_| string.resistances >= FEWEST_FOR_A_MEDIAN);
        let reference = baseline.or(median).ok_or(TOO_FEW_BLOCKS)?;
        let rise = permille(uohm - reference, reference).ok_or(DOUBTFUL_VALUE)?;
        let high = self.grade(id, Kind::Resistance, rise, &[Limit::ResistanceWatch, Limit::ResistanceAct]);
        found([high.map(|found| Observation { other_reference: baseline.is_some(), ..found.of(uohm, reference) })])
    }

    fn string_sum(&self, id: DeviceId, monitor_mv: i32, string: &StringSummary) -> Outcome {
        let state = self.state;
        let since = state.lines.get(usize::from(id.line)).and_then(|memory| memory.sensors.1);
        let is_searching =
            state.is_live() && state.now().zip(since).is_some_and(|(now, since)| now.saturating_sub(since) < SEARCH_MS);
        if string.left_out > 0 || string.sum_mv < monitor_mv / 4 * 3 {
            return Err(PART_OF_THE_STRING);
        }
        // The sensors of several parallel strings may share one line.
        let strings = (string.sum_mv + monitor_mv / 2).checked_div(monitor_mv).filter(|strings| *strings <= 16);
        let sum_mv = string.sum_mv / strings.unwrap_or(1).max(1);
        let off = permille(monitor_mv - sum_mv, sum_mv).ok_or(PART_OF_THE_STRING)?.abs();
        match self.grade(id, Kind::StringSum, off, &[Limit::StringSumWatch]) {
            Some(_) if is_searching && monitor_mv > sum_mv => Err(PART_OF_THE_STRING),
            off => found([off.map(|found| found.of(monitor_mv, sum_mv))]),
        }
    }
}
