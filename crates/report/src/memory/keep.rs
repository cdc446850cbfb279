//! Takes each new reading of the site into the memory.

use cellwire_codec::eb90::Query;
use cellwire_decode::{Device, DeviceId, LineStats, PackStatus};

use super::StringReading;
use crate::condition::Bands;
use crate::figure::{clamped, rounded};
use crate::{Assessment, Moment, StringSummary};

/// A larger step from one poll to the next may be damage that a weak checksum let through.
const WIDEST_STEP_MV: u32 = 150;
const WIDEST_STEP_DECI_C: u32 = 30;
const WIDEST_STEP_MA: u32 = 2000;

/// A figure that changes when a report comes or goes, or a MOSFET switches.
fn outline(status: &PackStatus) -> i32 {
    let is_off = |mosfet| i32::from(mosfet == Some(false));
    (status.reports().count() as i32) << 2 | is_off(status.charge_mosfet) << 1 | is_off(status.discharge_mosfet)
}

impl Assessment {
    /// Whether its values are new, and whether its status is.
    pub(crate) fn remember_pack(&mut self, id: DeviceId, moment: Moment) -> [bool; 2] {
        let set = self.limits().chemistry;
        let Some(pack) = self.site.packs.get(&id) else { return [false; 2] };
        let memory = self.memory.packs.entry(id).or_default();
        let is_noisy = self.site.lines.get(&id.line).is_some_and(LineStats::is_noisy);
        let before = std::mem::replace(&mut memory.readings, pack.readings);
        let is_new = [0, 1].map(|part| before[part] != pack.readings[part]);
        if let Some(values) = pack.values.as_ref().filter(|_| is_new[0]) {
            memory.take_values(pack, &values.value, moment, set, is_noisy);
        }
        if let Some(status) = pack.status.as_ref().filter(|_| is_new[1]) {
            memory.status.take(outline(&status.value), moment, 0);
            // On a clean line a trip that lasts one poll is believed.
            memory.status.source.is_jump &= is_noisy;
        }
        is_new
    }

    /// Which of the baseline's packs a pack is may show only once its serial number has come.
    pub(crate) fn remember_baseline(&mut self) {
        let behind = self.rules.baseline.as_ref().map(|baseline| baseline.cells_behind(&self.site)).unwrap_or_default();
        for (id, memory) in &mut self.memory.packs {
            memory.were_behind.clear();
            memory.were_behind.extend(behind.iter().filter(|(pack, _)| pack == id).map(|(_, cell)| cell));
        }
    }

    pub(crate) fn remember_sensor(&mut self, id: DeviceId, command: Option<u8>, moment: Moment) {
        let Some(query) = Query::ALL.iter().find(|query| Some(**query as u8) == command) else { return };
        let (memory, value) = if id.device == Device::Monitor {
            let Some(monitor) = self.site.monitors.get(&id) else { return };
            let value = match query {
                Query::StringVoltage => monitor.voltage_mv,
                Query::StringCurrent => monitor.current_ma,
                _ => monitor.temp_deci_c,
            };
            (&mut self.memory.line_mut(id.line).monitor, value.map(|last| last.value))
        } else {
            let Some(sensor) = self.site.sensors.get(&id) else { return };
            let value = match query {
                Query::Temperature => sensor.temp_deci_c.map(|last| last.value),
                Query::Resistance => Some(0),
                _ => sensor.voltage.map(|last| rounded(last.value.uv.into(), 1000)),
            };
            (self.memory.sensors.entry(id).or_default(), value)
        };
        let Some(value) = value else { return };
        match query {
            Query::Voltage | Query::FineVoltage => memory.voltage.take(value, moment, WIDEST_STEP_MV),
            Query::StringVoltage => memory.voltage.take(value, moment, value.unsigned_abs() / 50),
            Query::Temperature | Query::MonitorTemperature => {
                memory.temperature.take(value, moment, WIDEST_STEP_DECI_C)
            }
            Query::Resistance | Query::StringCurrent => memory.other.take(value, moment, WIDEST_STEP_MA),
            _ => {}
        }
    }

    /// The board's frames have no checksum, so each figure counts only once it has come twice.
    pub(crate) fn remember_board(&mut self, id: DeviceId, moment: Moment) {
        let Some(board) = self.site.boards.get(&id) else { return };
        let gauge = board.gauge.filter(|last| last.at == moment.time).map(|last| last.value);
        let figures = [
            (board.voltage_mv.filter(|last| last.at == moment.time).map(|last| last.value.is_some().into()), 0),
            (board.temp_centi_c.filter(|last| last.at == moment.time).and_then(|last| last.value).map(clamped), 100),
            (gauge.and_then(|gauge| gauge.status).map(|status| status.0.into()), 0),
            (gauge.and_then(|gauge| gauge.soh_permille()).map(clamped), 10),
        ];
        for (trail, (figure, widest_step)) in self.memory.line_mut(id.line).board.iter_mut().zip(figures) {
            if let Some(figure) = figure {
                trail.take(figure, moment, widest_step);
                trail.source.is_jump |= trail.is_first();
            }
        }
    }

    pub(crate) fn remember_string(&mut self, line: u8, string: &StringSummary) {
        let Some((mv, size)) = string.median_mv.zip(string.block_size) else { return };
        let newest = self.sensors_on(line).filter_map(|(_, sensor)| sensor.voltage?.at).max();
        let before = self.memory.line(line).filter(|memory| memory.monitor.other.source.is_jump);
        let held = before.and_then(|memory| memory.string.reading?.current_ma);
        let current_ma = self.string_current(line).map(|current| current.value);
        let reading = StringReading { at: newest, cell_mv: rounded(mv.into(), size.cells().into()), current_ma };
        // A current that has leapt while the voltage stood still waits for its second reading.
        let has_moved = |last: StringReading| (last.cell_mv - reading.cell_mv).abs() > 10;
        let is_held = held.is_some() && !before.and_then(|memory| memory.string.reading).is_some_and(has_moved);
        let reading = if is_held { StringReading { current_ma: held, ..reading } } else { reading };
        let (rules, deci_c) = (self.rules.clone(), self.string_deci_c(line, string));
        self.memory.line_mut(line).string.take(reading, Bands::new(&rules.settings.limits, deci_c));
    }
}
