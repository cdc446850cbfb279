//! Each battery's state, and the limits in force for it, for views to draw against.

use cellwire_model::{BlockType, Bounds, Device, DeviceId, MonitorValue};

use crate::condition::Bands;
use crate::limits::{CellLimits, off_median};
use crate::{Assessment, Charge, Kind, Limit, PackState, StringState, StringSummary, Subject};

/// The limit to watch at, and the limit to act at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steps {
    pub watch: i32,
    pub act: i32,
}

impl Assessment {
    /// As last read.
    pub fn pack_state(&self, id: DeviceId) -> Option<PackState> {
        Some(self.memory.packs.get(&id)?.poll()?.state)
    }

    /// As last read.
    pub fn string_state(&self, line: u8) -> Option<StringState> {
        self.memory.line(line)?.string.state
    }

    /// The same for one of the strings in parallel. One that is cut off from the others is not being charged.
    pub fn state_of_string(&self, line: u8, string: u8) -> Option<StringState> {
        let is_apart = self.tracker.active(Subject::String(line, string), Kind::StringApart).is_some();
        if is_apart { Some(StringState::NotCharged) } else { self.string_state(line) }
    }

    /// From cell 1 up, busbar included, once the load has stepped. A figure of 0 or less is a bad reading.
    pub fn cell_resistances_uohm(&self, id: DeviceId) -> Option<Vec<i32>> {
        let steps = &self.memory.packs.get(&id)?.steps;
        steps.median_uohm.map(|_| steps.cells_uohm.clone())
    }

    /// How far one cell may be off its pack's median in the pack's present state.
    pub fn cell_limits_mv(&self, id: DeviceId) -> Steps {
        let [watch, act] = match self.pack_state(id).map(|state| state.charge) {
            Some(Charge::NearEmpty | Charge::NearFull) => [Limit::EndWatch, Limit::SunkAct],
            _ => CellLimits::of(self.chemistry(id)).spread,
        };
        Steps { watch: self.limits().get(watch), act: self.limits().get(act) }
    }

    /// How far a block may be off its string's median.
    pub fn block_limits_mv(&self, line: u8) -> Option<Steps> {
        let [watch, act] = off_median(self.string(line).block_size?).map(|limit| self.limits().get(limit));
        Some(Steps { watch, act: act.max(watch) })
    }

    /// The lowest and the highest float voltage of a block, at the string's temperature.
    pub fn float_range_mv(&self, line: u8) -> Option<Bounds<i32>> {
        let string = self.string(line);
        let (bands, cells) = (self.bands(line, &string), string.block_size?.cells());
        Some(Bounds { low: bands.get(Limit::FloatLow) * cells, high: bands.get(Limit::FloatHigh) * cells })
    }

    pub(crate) fn bands(&self, line: u8, string: &StringSummary) -> Bands<'_> {
        let is_flooded = self.string_nameplate(line, 0).block_type == Some(BlockType::Flooded);
        Bands::new(self.limits(), self.string_deci_c(line, string), is_flooded)
    }

    /// The blocks' median, else the monitor's.
    pub(crate) fn string_deci_c(&self, line: u8, string: &StringSummary) -> Option<i32> {
        string.median_deci_c.filter(|deci_c| (-250..=1000).contains(deci_c)).or(self.monitor_deci_c(line))
    }

    pub(crate) fn monitor_deci_c(&self, line: u8) -> Option<i32> {
        let last = self.monitor_value(line, |monitor| monitor.temp_deci_c);
        // A monitor with no probe reads 0, or as an open probe does.
        last.map(|last| last.value).filter(|deci_c| *deci_c != 0 && (-250..=1000).contains(deci_c))
    }

    pub(crate) fn string_current(&self, line: u8) -> Option<MonitorValue> {
        self.monitor_value(line, |monitor| monitor.current_ma)
    }

    fn monitor_value(
        &self,
        line: u8,
        pick: fn(&cellwire_model::Monitor) -> Option<MonitorValue>,
    ) -> Option<MonitorValue> {
        let id = Device::Monitor.on(line);
        let monitor = self.site().monitors.get(&id)?;
        pick(monitor).filter(|last| self.is_fresh(id, &monitor.contact, last.at, true))
    }
}
