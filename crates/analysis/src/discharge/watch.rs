//! Takes every reading of a line to its meter. It knows no plan, so that any plan can be applied later.

use cellwire_model::{
    BlockReading, BlockSize, Device, Millis, Moment, Monitor, MonitorReading, MonitorValue, Site, median,
};

use super::channel::{Pace, SAME_READING};
use super::meter::Meter;
use super::packs::PackWatches;
use super::runs::{ON_CHARGE_MV, Sample};
use crate::news::{Content, News};

const MOST_CLOCK_STEPS: usize = 64;
/// The strings that a monitor with no sensors may stand on.
const USUAL_CELLS: [i32; 12] = [6, 12, 18, 24, 54, 60, 108, 120, 180, 192, 204, 240];

/// A line's own time, which never goes back as a log's stamps may.
#[derive(Clone, Debug, Default)]
pub(super) struct Clock {
    pub first: Option<Millis>,
    pub now: Millis,
    /// From when on it is how far ahead of the stamps.
    leads: Vec<(Millis, Millis)>,
}

impl Clock {
    /// Nobody knows how much time passed at a step back, so no charge is counted for it.
    const STEP_MS: Millis = 1;

    fn advance(&mut self, stamp: Millis) -> Millis {
        let stamp = stamp.clamp(-(1 << 50), 1 << 50);
        let mut time = self.own(stamp);
        if self.first.is_none() {
            (self.first, self.now) = (Some(time), time);
        }
        if time < self.now - 60_000 && self.leads.len() < MOST_CLOCK_STEPS {
            time = self.now + Self::STEP_MS;
            self.leads.push((time, time - stamp));
        }
        self.now = self.now.max(time);
        self.now
    }

    fn own(&self, stamp: Millis) -> Millis {
        stamp + self.leads.last().map_or(0, |(_, lead)| *lead)
    }

    pub fn steps_within(&self, start: Millis, end: Millis) -> bool {
        self.leads.iter().any(|(time, _)| start < *time && *time <= end)
    }

    pub fn stamp(&self, time: Millis) -> Millis {
        time - self.leads.iter().rfind(|(from, _)| *from <= time).map_or(0, |(_, lead)| *lead)
    }

    /// The last time that the stamps read so.
    pub fn time(&self, stamp: Millis) -> Millis {
        let stamp = stamp.clamp(-(1 << 50), 1 << 50);
        let mut times = self.leads.iter().rev().map(|(_, lead)| stamp + lead);
        times.find(|time| *time <= self.now && self.stamp(*time) == stamp).unwrap_or(stamp)
    }
}

/// The blocks' voltages of one round of polls.
#[derive(Clone, Debug, Default)]
struct Round {
    began: Millis,
    /// With their addresses.
    mv: Vec<(u8, i32)>,
    before: Vec<(u8, i32)>,
    /// A bit for each address.
    read: [u128; 2],
    last: Option<(u8, Millis)>,
    pace: Pace,
}

impl Round {
    fn has(&self, address: u8) -> bool {
        self.read[usize::from(address / 128)] >> (address % 128) & 1 == 1
    }
}

#[derive(Clone, Debug)]
pub(super) struct StringWatch {
    pub meter: Meter,
    round: Round,
    /// Of the last round: the median cell, and the sum of the blocks.
    median_mv: i32,
    sum_mv: i32,
    /// How often the monitor has given its voltage with no sensor on the line.
    lone_readings: u8,
    /// Where it is set, or is a rare one.
    block_size: Option<BlockSize>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct LineWatch {
    pub clock: Clock,

    pub string: Option<StringWatch>,
    pub packs: PackWatches,
}

impl LineWatch {
    /// `site` has taken the reading already.
    pub fn take(&mut self, news: &News, site: &Site, block_size: Option<BlockSize>) {
        let Some(at) = news.at.time.map(|stamp| self.clock.advance(stamp)) else { return };
        match (&news.content, news.address.device) {
            (&Content::Pack(told), _) => {
                site.packs.get(&news.address).into_iter().for_each(|pack| self.packs.take(at, news.at, told, pack));
            }
            (Content::Block(reading), Device::Sensor(address)) => {
                let string = self.string.get_or_insert_with(StringWatch::new);
                string.block_size = block_size;
                string.take_sensor(at, news.at, address, reading);
            }
            (Content::Monitor(reading), _) => {
                let string = self.string.get_or_insert_with(StringWatch::new);
                site.monitors
                    .get(&news.address)
                    .into_iter()
                    .for_each(|monitor| string.take_monitor(at, reading, monitor));
            }
            _ => {}
        }
    }
}

impl StringWatch {
    fn new() -> Self {
        Self {
            meter: Meter::new(false),
            round: Round::default(),
            median_mv: 0,
            sum_mv: 0,
            lone_readings: 0,
            block_size: None,
        }
    }

    fn take_sensor(&mut self, at: Millis, frame: Moment, address: u8, reading: &BlockReading) {
        reading.voltage.into_iter().for_each(|voltage| self.take_block(at, frame, address, voltage.mv()));
        // A sensor is a block from its first voltage on.
        if let Some(deci_c) = reading.temp_deci_c
            && let Ok(place) = self.meter.parts.binary_search_by_key(&address, |part| part.number)
        {
            self.meter.parts[place].temperature.offer(at, deci_c);
        }
    }

    /// Where a value can be read in two ways, `monitor` has the one that follows on.
    fn take_monitor(&mut self, at: Millis, reading: &MonitorReading, monitor: &Monitor) {
        reading.voltage_mv.and(monitor.voltage_mv).into_iter().for_each(|mv| self.take_total(at, mv.value));
        reading.current_ma.and(monitor.current_ma).into_iter().for_each(|ma| self.take_current(at, ma));
        reading.temp_deci_c.into_iter().for_each(|deci_c| _ = self.meter.temperature.offer(at, deci_c.value));
    }

    fn take_current(&mut self, at: Millis, MonitorValue { value, other, .. }: MonitorValue) {
        let believed = self.meter.current.offer(at, value);
        let is_as_likely = |other: i32| (value.abs() / 3..value.abs().saturating_mul(3)).contains(&other.abs());
        self.meter.is_current_unsure |= believed[1].is_some() && other.is_some_and(is_as_likely);
        for read in believed.into_iter().flatten() {
            // While the blocks went on answering, the count went on too.
            let was_counted = self.meter.last.is_some_and(|last| last.ma.is_none());
            self.count(read.at, Some(read.value), read.after_gap && !was_counted);
        }
    }

    fn take_block(&mut self, at: Millis, frame: Moment, address: u8, mv: i32) {
        let last = self.round.last.replace((address, at));
        if last.is_some_and(|(other, then)| other == address && at - then < SAME_READING) {
            self.round.last = last;
            return;
        }
        if self.round.has(address) {
            self.end_round();
        }
        if self.round.mv.is_empty() {
            self.round.began = at;
        }
        self.round.read[usize::from(address / 128)] |= 1 << (address % 128);
        self.round.mv.push((address, mv));
        let known = self.meter.parts.len();
        if known == 0 {
            (self.meter.cells, self.median_mv) = (0, 0);
        }
        self.meter.part(address).take_voltage(at, mv, frame);
        if self.round.mv.len() == known && known == self.meter.parts.len() {
            self.end_round();
        }
    }

    fn end_round(&mut self) {
        // A block that is asked out of turn cuts a round short. The round before stands in for the rest.
        let round = &mut self.round;
        let unread = round.before.iter().filter(|(address, _)| !round.has(*address));
        let mut voltages: Vec<i32> = round.mv.iter().chain(unread).map(|(_, mv)| *mv).collect();
        let (at, block_mv) = (round.began, median(&mut voltages).unwrap_or(0));
        std::mem::swap(&mut round.mv, &mut round.before);
        self.sum_mv = block_mv * self.meter.parts.len() as i32;
        self.round.mv.clear();
        self.round.read = [0; 2];
        if let Some(size) = self.block_size {
            self.meter.cells = size.cells();
        // A 12 V block that is run right down must not become a 6 V block on charge.
        } else if !block_mv.checked_div(self.meter.cells).is_some_and(|mv| (900..3000).contains(&mv)) {
            self.meter.cells = BlockSize::detect(block_mv).map_or(self.meter.cells, BlockSize::cells);
        }
        self.take_median(at, block_mv);
    }

    fn take_total(&mut self, at: Millis, mv: i32) {
        let meter = &mut self.meter;
        meter.voltage.offer(at, mv);
        if !meter.parts.is_empty() {
            return;
        }
        if meter.cells == 0 {
            meter.cells = USUAL_CELLS.into_iter().min_by_key(|cells| (mv / cells).abs_diff(2180)).unwrap_or(0);
        }
        self.lone_readings = self.lone_readings.saturating_add(1);
        // The sensors may only be later in the round.
        if let Some(mv) = meter.voltage.last().filter(|_| self.lone_readings > 1) {
            self.take_median(at, mv);
        }
    }

    fn take_median(&mut self, at: Millis, part_mv: i32) {
        let after_gap = self.round.pace.step(at).is_some();
        self.median_mv = part_mv.checked_div(self.meter.cells).unwrap_or(0);
        self.meter.median.push(at, self.median_mv.into());
        self.meter.finder.first_voltage.get_or_insert((at, self.median_mv));
        // After a gap in both, the current's own reading is about to come.
        if self.meter.current.pace.is_overdue(at) && !(after_gap && self.meter.has_current()) {
            self.count(at, None, after_gap);
        }
    }

    fn count(&mut self, at: Millis, ma: Option<i32>, after_gap: bool) {
        let (mv, voltage) = (self.median_mv, &self.meter.voltage);
        let total_mv = voltage.last().filter(|_| !voltage.pace.is_overdue(at)).unwrap_or(self.sum_mv);
        self.meter.count(Sample { at, ma, mv, mah: 0.0, is_charged: mv >= ON_CHARGE_MV, after_gap }, total_mv);
    }
}
