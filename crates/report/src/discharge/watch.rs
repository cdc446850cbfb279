//! Takes every reading of a line to its meter. It knows no plan, so that any plan can be applied later.

use cellwire_codec::eb90::{self, Answer};
use cellwire_codec::ydt1363::{Condition, Severity};
use cellwire_codec::{Family, Term};
use cellwire_decode::{Device, Message, Millis, MonitorValue, Pack, PackValues, Sensor, Site};

use super::channel::{Pace, SAME_READING};
use super::meter::{Meter, SEEN_FULL, STATED_FULL};
use super::runs::{ON_CHARGE_MV, Sample};
use crate::figure::{clamped, median};
use crate::timed_reply::TimedReply;
use crate::{BlockSize, Moment};

/// A capture with no end of devices must not fill the memory.
const MOST_PACKS: usize = 64;
const MOST_CELLS: usize = 64;
const MOST_EVENTS: usize = 64;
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
    /// A step back leaves a gap, as nobody knows how much time has passed.
    const STEP_MS: Millis = 240_000;

    fn advance(&mut self, stamp: Millis) -> Millis {
        let stamp = stamp.clamp(-(1 << 50), 1 << 50);
        let mut time = self.own(stamp);
        if self.first.is_none() {
            (self.first, self.now) = (Some(time), time);
        }
        if time < self.now - 60_000 && self.leads.len() < MOST_EVENTS {
            time = self.now + Self::STEP_MS;
            self.leads.push((time, time - stamp));
        }
        self.now = self.now.max(time);
        self.now
    }

    fn own(&self, stamp: Millis) -> Millis {
        stamp + self.leads.last().map_or(0, |(_, lead)| *lead)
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
    mv: Vec<i32>,
    /// A bit for each address.
    read: [u128; 2],
    last: Option<(u8, Millis)>,
    pace: Pace,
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
}

#[derive(Clone, Debug)]
pub(super) struct PackWatch {
    pub device: Device,
    pub meter: Meter,
    readings: [u32; 2],
    has_tripped: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct LineWatch {
    pub clock: Clock,
    /// The last one from a device.
    frame: Moment,
    pub string: Option<StringWatch>,
    /// By device.
    pub packs: Vec<PackWatch>,
}

impl LineWatch {
    /// `site` has taken the frame already.
    pub fn take(&mut self, frame: usize, site: &Site, reply: &TimedReply<'_>) {
        let (seen, stamp) = (reply.seen, reply.time);
        self.frame = Moment { frame, time: Some(stamp) };
        let at = self.clock.advance(stamp);
        if seen.entry.family != Family::Eb90 {
            let packs = site.packs.iter().filter(|(id, _)| id.line == seen.entry.line);
            return packs.for_each(|(id, pack)| self.take_pack(at, id.device, pack));
        }
        if let Some(Message::Sensor(eb90::Message::Answer { address, answer, .. })) = reply.message
            && Sensor::is_plausible(answer)
        {
            let string = self.string.get_or_insert_with(StringWatch::new);
            // Where the monitor's bytes allow two readings, the site has chosen the one that follows on.
            let monitor =
                || site.monitors.get(&Device::Monitor.on(seen.entry.line)).filter(|_| address == eb90::MONITOR);
            match answer {
                Answer::StringCurrent { .. } => {
                    monitor().and_then(|it| it.current_ma).into_iter().for_each(|ma| string.take_current(at, ma))
                }
                Answer::StringVoltage { .. } => {
                    monitor().and_then(|it| it.voltage_mv).into_iter().for_each(|mv| string.take_total(at, mv.value))
                }
                _ => string.take(at, self.frame, address, answer),
            }
        }
    }

    fn take_pack(&mut self, at: Millis, device: Device, pack: &Pack) {
        let place = match self.packs.binary_search_by_key(&device, |watch| watch.device) {
            Ok(place) => place,
            Err(_) if self.packs.len() == MOST_PACKS => return,
            Err(place) => {
                let watch = PackWatch { device, meter: Meter::new(true), readings: [0; 2], has_tripped: false };
                self.packs.insert(place, watch);
                place
            }
        };
        let watch = &mut self.packs[place];
        let [values, status] = std::mem::replace(&mut watch.readings, pack.readings);
        if status != pack.readings[1] {
            watch.take_trip(at, pack.conditions().any(is_cut_off));
        }
        if let Some(read) = pack.values.as_ref().filter(|_| values != pack.readings[0]) {
            watch.take_values(at, self.frame, &read.value);
        }
    }
}

fn is_cut_off(Condition { severity, name, .. }: Condition) -> bool {
    let is_low = matches!(name.term, Term::CellLow | Term::PackLow)
        || matches!(name.term, Term::Cell | Term::Voltage) && name.qualifier == Some(Term::BelowLimit);
    severity == Severity::Protection && is_low
}

impl PackWatch {
    fn take_trip(&mut self, at: Millis, has_tripped: bool) {
        if !std::mem::replace(&mut self.has_tripped, has_tripped) && has_tripped {
            let trips = &mut self.meter.trips;
            trips.drain(..trips.len().saturating_sub(MOST_EVENTS - 1));
            trips.push(at);
        }
    }

    fn take_values(&mut self, at: Millis, frame: Moment, values: &PackValues) {
        let meter = &mut self.meter;
        let lowest = values.cell_range_mv.filter(|_| values.cells_mv.is_empty()).map(|[low, _]| (0, low));
        // An open sense wire reads as one of these.
        let is_read = |(_, mv): &(u8, u16)| (1..u16::MAX).contains(mv);
        for (number, mv) in (1..=MOST_CELLS as u8).zip(values.cells_mv.iter().copied()).chain(lowest).filter(is_read) {
            meter.part(number).take_voltage(at, mv.into(), frame);
        }
        let on_cells = values.temperatures.iter().filter(|probe| probe.is_on_a_cell());
        if let Some(deci_c) = median(&mut on_cells.map(|probe| probe.deci_c).collect::<Vec<_>>()) {
            meter.temperature.offer(at, deci_c);
        }
        if let Some(mv) = values.voltage_mv.or(values.cell_sum_mv()) {
            meter.voltage.offer(at, clamped(mv));
        }
        let range = values.cell_range_mv.map(|[low, high]| low.midpoint(high).into());
        let (Some(mv), Some(ma)) = (values.median_cell_mv().or(range), values.current_ma) else { return };
        let fullness = fullness(values, mv, ma);
        meter.median.push(at, mv.into());
        meter.fullness.push(at, fullness);
        meter.stated_full.push(at, values.full_mah.unwrap_or(0).into());
        for read in meter.current.offer(at, ma).into_iter().flatten() {
            let (is_charged, after_gap) = (fullness == SEEN_FULL, read.after_gap);
            let sample = Sample { at: read.at, ma: Some(read.value), mv, mah: 0.0, is_charged, after_gap };
            meter.count(sample, meter.voltage.last().unwrap_or(0));
        }
    }
}

/// The stated charge drifts, so the cells must agree with it.
fn fullness(values: &PackValues, median_mv: i32, ma: i32) -> f64 {
    let is_nmc = matches!(values.cells_mv.len(), 7 | 13 | 14) || median_mv > 3900;
    let [at_the_top, rested, on_load] = if is_nmc { [4120, 4050, 3950] } else { [3400, 3320, 3240] };
    let is_stated = values.soc_permille().is_some_and(|soc| soc >= 980);
    let has_tapered = ma <= values.full_mah.map_or(2000, |mah| clamped(mah / 20));
    match median_mv {
        mv if mv >= at_the_top && has_tapered || mv >= rested && is_stated => SEEN_FULL,
        mv if mv >= on_load && is_stated => STATED_FULL,
        _ => 0.0,
    }
}

impl StringWatch {
    fn new() -> Self {
        Self { meter: Meter::new(false), round: Round::default(), median_mv: 0, sum_mv: 0, lone_readings: 0 }
    }

    fn take(&mut self, at: Millis, frame: Moment, address: u8, answer: Answer) {
        match (answer, address == eb90::MONITOR) {
            (Answer::Voltage { mv }, false) => self.take_block(at, frame, address, clamped(mv)),
            (Answer::FineVoltage { uv }, false) => self.take_block(at, frame, address, clamped((uv + 500) / 1000)),
            (Answer::Temperature { deci_c }, false) => {
                // A sensor is a block from its first voltage on.
                if let Ok(place) = self.meter.parts.binary_search_by_key(&address, |part| part.number) {
                    self.meter.parts[place].temperature.offer(at, deci_c);
                }
            }
            (Answer::MonitorTemperature { deci_c }, true) => drop(self.meter.temperature.offer(at, deci_c)),
            _ => {}
        }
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
        let (half, bit) = (usize::from(address / 128), 1 << (address % 128));
        if self.round.read[half] & bit != 0 {
            self.end_round();
        }
        if self.round.mv.is_empty() {
            self.round.began = at;
        }
        self.round.read[half] |= bit;
        self.round.mv.push(mv);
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
        let (at, block_mv) = (self.round.began, median(&mut self.round.mv).unwrap_or(0));
        self.sum_mv = block_mv * self.meter.parts.len() as i32;
        self.round.mv.clear();
        self.round.read = [0; 2];
        // A 12 V block that is run right down must not become a 6 V block on charge.
        if !block_mv.checked_div(self.meter.cells).is_some_and(|mv| (900..3000).contains(&mv)) {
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
