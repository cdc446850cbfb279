//! A string's blocks, and whether all of them are there.

use cellwire_model::{Device, DeviceId, Millis, MonitorValue, permille};
use cellwire_words::causes::FEWER_BLOCKS_THAN_THE_MONITOR;
use cellwire_words::findings::*;

use super::judge::{Judge, found};
use crate::findings::{Check, Observation, Outcome};
use crate::{Assessment, Comparison, Kind, Layout, Level, Limit, StringSummary, Subject};

/// On a live line whose owner does not say, the search is taken to be over so long after the last new sensor.
const SEARCH_MS: Millis = 30_000;

/// A sum that lacked a sensor says nothing once that sensor is found.
pub(super) fn note_new_sensors(state: &mut Assessment, line: u8) {
    let (count, now) = (state.site().sensors_on(line).count(), state.now());
    let known = &mut state.memory.line_mut(line).sensors;
    if count != known.0 {
        *known = (count, now);
        state
            .tracker
            .forget(|subject, check| subject.line() == line && matches!(check, Check::StringSum | Check::Presence));
    }
}

impl Judge<'_> {
    /// `whole` has all blocks of the line.
    pub(super) fn strings(
        &mut self,
        line: u8,
        whole: &StringSummary,
        strings: &[StringSummary],
        comparison: &[Comparison],
    ) {
        let state = self.state;
        for (index, string) in (0..).zip(strings) {
            for (id, sensor) in state.blocks_of(line, index) {
                let Some(memory) = state.memory.sensors.get(&id) else { continue };
                if let Some(mv) = state.fresh_block_mv(id, sensor) {
                    self.rule(id, Check::BlockVoltage, memory.voltage.source, self.block_voltage(id, mv.value, string));
                }
                if let Some(deci_c) = state.fresh_block_temperature(id, sensor) {
                    let outcome = self.block_temperature(id, deci_c.value, string);
                    self.rule(id, Check::Temperature, memory.temperature.source, outcome);
                }
            }
            self.wear(line, index, comparison);
        }
        self.charger(line, strings);
        self.whole_string(line, whole);
    }

    fn is_searching(&self, line: u8) -> bool {
        let (state, Some(memory)) = (self.state, self.state.memory.line(line)) else { return false };
        let is_recent =
            state.now().zip(memory.sensors.1).is_some_and(|(now, since)| now.saturating_sub(since) < SEARCH_MS);
        memory.is_searching.unwrap_or(state.is_live() && is_recent)
    }

    /// The monitor against the sum of the blocks, and the gaps in their addresses.
    fn whole_string(&mut self, line: u8, string: &StringSummary) {
        let (state, id) = (self.state, Device::Monitor.on(line));
        let monitor = state.site().monitors.get(&id);
        let voltage =
            monitor.and_then(|it| it.voltage_mv.filter(|last| state.is_fresh(id, &it.contact, last.at, false)));
        // Where its bytes allow two readings, the blocks tell which is meant.
        let voltage = voltage.map(|mut it| {
            let is_nearer = |other: &i32| other.abs_diff(string.sum_mv) < it.value.abs_diff(string.sum_mv);
            it.value = it.other.filter(is_nearer).unwrap_or(it.value);
            it
        });
        let Some(memory) = state.memory.line(line).filter(|_| monitor.is_some() || string.blocks > 0) else { return };
        let gaps = self.address_gaps(line);
        let missing = match voltage.filter(|voltage| !voltage.odd_spare) {
            _ if self.is_searching(line) || string.left_out > 0 => None,
            Some(MonitorValue { value, .. }) if lacks_blocks(value, string, gaps.len()) => Some([value, string.sum_mv]),
            // A shorted block adds nothing to the monitor's figure, and leaves its sensor with no power.
            _ => is_an_odd_gap(string.blocks, gaps.len()).then_some([0, 0]),
        };
        let source = if voltage.is_some() { memory.monitor.voltage.source } else { self.now(memory.last_frame) };
        for gap in gaps {
            let wrong = missing.map(|[value, sum]| Observation::plain(Kind::MissingBlock, Level::Watch).of(value, sum));
            if wrong.is_some() || state.tracker.active(Subject::Device(gap), Kind::MissingBlock).is_some() {
                self.rule(gap, Check::Presence, source, found([wrong]));
            }
        }
        if let Some(voltage) = voltage {
            let outcome = match missing {
                _ if voltage.odd_spare => Err(DOUBTFUL_VALUE),
                Some(_) => found([]),
                None => self.string_sum(id, voltage.value, string),
            };
            self.rule(id, Check::StringSum, source, outcome);
        }
    }

    /// The addresses that are left out of an otherwise unbroken run, if they are few.
    fn address_gaps(&self, line: u8) -> Vec<DeviceId> {
        let addresses = || {
            let address =
                |(id, _): (DeviceId, _)| if let Device::Sensor(address) = id.device { Some(address) } else { None };
            self.state
                .site()
                .sensors_on(line)
                .filter_map(address)
                .filter(|address| Device::Sensor(*address) != Device::NEW_SENSOR)
        };
        let (count, Some((first, last))) = (addresses().count(), addresses().min().zip(addresses().max())) else {
            return vec![];
        };
        // A run that begins at 2 has lost its first.
        let run = if first == 2 { 1 } else { first }..=last;
        if !(count + 1..=count + (count / 6).max(1)).contains(&run.len()) {
            return vec![];
        }
        run.map(|address| Device::Sensor(address).on(line))
            .filter(|id| !self.state.site().sensors.contains_key(id))
            .collect()
    }

    fn string_sum(&self, id: DeviceId, monitor_mv: i32, string: &StringSummary) -> Outcome {
        if string.left_out > 0 {
            return Err(PART_OF_THE_STRING);
        }
        if string.sum_mv < monitor_mv / 3 * 2 {
            return Err(FEWER_BLOCKS_THAN_THE_MONITOR);
        }
        let sum_mv = string.sum_mv / strings(monitor_mv, string);
        let off = permille(monitor_mv - sum_mv, sum_mv).ok_or(PART_OF_THE_STRING)?.abs();
        match self.grade(id, Kind::StringSum, off, &[Limit::StringSumWatch]) {
            Some(_) if self.is_searching(id.line) && monitor_mv > sum_mv => Err(FEWER_BLOCKS_THAN_THE_MONITOR),
            off => found([off.map(|found| found.of(monitor_mv, sum_mv))]),
        }
    }
}

fn strings(monitor_mv: i32, string: &StringSummary) -> i32 {
    let strings = (string.sum_mv + monitor_mv / 2).checked_div(monitor_mv);
    strings.filter(|strings| (1..=Layout::MOST_STRINGS.into()).contains(strings)).unwrap_or(1)
}

/// Whether the monitor is over the sum by about a block for each gap.
fn lacks_blocks(monitor_mv: i32, string: &StringSummary, gaps: usize) -> bool {
    let lacking = i64::from(monitor_mv) * i64::from(strings(monitor_mv, string)) - i64::from(string.sum_mv);
    let block = i64::from(string.median_mv.unwrap_or(0));
    gaps > 0 && lacking * 2 > block && lacking < block * (gaps as i64 + 2)
}

/// Strings have an even number of blocks, and mostly 4, 8 or a multiple of 12.
fn is_an_odd_gap(blocks: usize, gaps: usize) -> bool {
    let is_usual = |blocks: usize| blocks == 4 || blocks == 8 || blocks.is_multiple_of(12);
    gaps > 0 && !is_usual(blocks) && (is_usual(blocks + gaps) || blocks >= 3 && blocks % 2 == 1 && gaps % 2 == 1)
}
