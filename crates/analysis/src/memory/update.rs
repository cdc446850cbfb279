//! Takes each new reading of the site into the memory.

use cellwire_model::{
    BlockReading, BlockSize, BoardReading, Chemistry, DeviceId, Gauge, LineStats, Moment, MonitorReading, PackStatus,
    clamped, rounded,
};

use super::{Source, StringReading};

use crate::findings::Root;
use crate::news::PackNews;
use crate::{Assessment, StringSummary};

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
    pub(crate) fn remember_pack(&mut self, id: DeviceId, news: PackNews, moment: Moment) {
        let set = self.limits().chemistry;
        let Some(pack) = self.site.packs.get(&id) else { return };
        let memory = self.memory.packs.entry(id).or_default();
        let is_noisy = pack.link.has_weak_check || self.site.lines.get(&id.line).is_some_and(LineStats::is_noisy);
        if let Some(values) = pack.values().filter(|_| news.has_values) {
            memory.take_values(values, moment, set, is_noisy);
        }
        if let Some(status) = pack.status().filter(|_| news.has_status) {
            memory.status.take(outline(status), moment, 0);
            // On a clean line a trip that lasts one poll is believed.
            memory.status.source.is_jump &= is_noisy;
            // An LTO pack at that voltage would have nothing to report.
            let is_low = status.reports().any(|it| matches!(Root::of_alarm(it.name), Root::LowCell | Root::Empty));
            if is_low && memory.status.is_first() && memory.chemistry == Some(Chemistry::Lto) {
                memory.chemistry = Some(Chemistry::LiFePo4);
                memory.restate(set.unwrap_or(Chemistry::LiFePo4));
            }
        }
        if news.has_record {
            memory.record = Source { moment, is_jump: false };
        }
    }

    /// Which of the baseline's packs a pack is may show only once its serial number has come.
    pub(crate) fn remember_baseline(&mut self) {
        let behind = self.rules.baseline.as_ref().map(|baseline| baseline.cells_behind(&self.site)).unwrap_or_default();
        for (id, memory) in &mut self.memory.packs {
            memory.were_behind.clear();
            memory.were_behind.extend(behind.iter().filter(|(pack, _)| pack == id).map(|(_, cell)| cell));
        }
    }

    pub(crate) fn remember_block(&mut self, id: DeviceId, reading: &BlockReading, moment: Moment) {
        let memory = self.memory.sensors.entry(id).or_default();
        if let Some(voltage) = reading.voltage {
            memory.voltage.take(voltage.mv(), moment, WIDEST_STEP_MV);
        }
        if let Some(deci_c) = reading.temp_deci_c {
            memory.temperature.take(deci_c, moment, WIDEST_STEP_DECI_C);
        }
        if reading.resistance.is_some() {
            memory.resistance = Source { moment, is_jump: false };
        }
    }

    /// Where a value can be read in two ways, the site has chosen the one that follows on.
    pub(crate) fn remember_monitor(&mut self, id: DeviceId, reading: &MonitorReading, moment: Moment) {
        let Some(monitor) = self.site.monitors.get(&id) else { return };
        let memory = &mut self.memory.line_mut(id.line).monitor;
        if let Some(mv) = reading.voltage_mv.and(monitor.voltage_mv) {
            memory.voltage.take(mv.value, moment, mv.value.unsigned_abs() / 50);
        }
        if let Some(ma) = reading.current_ma.and(monitor.current_ma) {
            memory.current.take(ma.value, moment, WIDEST_STEP_MA);
        }
        if let Some(deci_c) = reading.temp_deci_c {
            memory.temperature.take(deci_c.value, moment, WIDEST_STEP_DECI_C);
        }
    }

    /// The board's frames have no checksum, so each figure counts only once it has come twice.
    pub(crate) fn remember_board(&mut self, id: DeviceId, reading: &BoardReading, moment: Moment) {
        let (memory, gauge) = (&mut self.memory.line_mut(id.line).board, reading.gauge.as_ref());
        let figures = [
            (&mut memory.voltage, reading.voltage_mv.map(|mv| mv.is_some().into()), 0),
            (&mut memory.temperature, reading.temp_centi_c.flatten().map(clamped), 100),
            (&mut memory.status, gauge.and_then(|gauge| Some(gauge.status.as_ref()?.word.into())), 0),
            (&mut memory.charge, reading.soc_permille.flatten().map(clamped), 50),
            (&mut memory.health, gauge.and_then(Gauge::soh_permille).map(clamped), 10),
        ];
        for (trail, figure, widest_step) in figures {
            if let Some(figure) = figure {
                trail.take(figure, moment, widest_step);
                trail.source.is_jump |= trail.is_first();
            }
        }
    }

    /// Level blocks at the float voltage of a rare size are taken for that, unless they have been seen to be larger.
    pub(crate) fn remember_size(&mut self, line: u8, median_mv: Option<i32>) {
        let Some(median_mv) = median_mv else { return };
        let off = |mv: i32| mv.abs_diff(median_mv).cast_signed() * 25 > median_mv;
        let voltages = self.site.sensors_on(line).filter_map(|(_, sensor)| Some(sensor.voltage?.value.mv()));
        let is_level = voltages.clone().filter(|mv| off(*mv)).count() * 4 <= voltages.count();
        let (memory, usual) = (self.memory.line_mut(line), BlockSize::detect(median_mv));
        let held = memory.assumed_size.filter(|size| (1500..=2800).contains(&(median_mv / size.cells())));
        memory.assumed_size = held.or(BlockSize::rare(median_mv).filter(|_| is_level && memory.usual_size != usual));
        memory.usual_size = usual.filter(|size| median_mv / size.cells() >= 1900).or(memory.usual_size);
    }

    pub(crate) fn remember_string(&mut self, line: u8, string: &StringSummary) {
        let Some((mv, size)) = string.median_mv.zip(string.block_size) else { return };
        let newest = self.site().sensors_on(line).filter_map(|(_, sensor)| sensor.voltage?.at).max();
        let before = self.memory.line(line).filter(|memory| memory.monitor.current.source.is_jump);
        let held = before.and_then(|memory| memory.string.reading?.current_ma);
        let current_ma = self.string_current(line).map(|current| current.value);
        let reading = StringReading { at: newest, cell_mv: rounded(mv.into(), size.cells().into()), current_ma };
        // A current that has leapt while the voltage stood still waits for its second reading.
        let has_moved = |last: StringReading| (last.cell_mv - reading.cell_mv).abs() > 10;
        let is_held = held.is_some() && !before.and_then(|memory| memory.string.reading).is_some_and(has_moved);
        let reading = if is_held { StringReading { current_ma: held, ..reading } } else { reading };
        let mut remembered = self.memory.line(line).map(|memory| memory.string).unwrap_or_default();
        remembered.take(reading, self.bands(line, string));
        self.memory.line_mut(line).string = remembered;
    }
}
