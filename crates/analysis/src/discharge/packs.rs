//! A meter for each pack. It stays with its pack, at whatever address.

use cellwire_model::{Change, Millis, Moment, Pack, PackValues, Site, UnitId, clamped, median};
use cellwire_terms::{Condition, Severity, Term};

use super::meter::{Meter, SEEN_FULL, STATED_FULL};
use super::runs::Sample;
use crate::news::PackNews;

/// A capture with no end of devices must not fill the memory.
const MOST_PACKS: usize = 64;
const MOST_CELLS: usize = 64;
const MOST_TRIPS: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct PackWatch {
    pub unit: UnitId,
    pub meter: Meter,
    has_tripped: bool,
    current_correction: i32,
    fork: Option<Box<Fork>>,
}

/// While it is in doubt whether the same pack answers: the two meters that hold if it is another.
#[derive(Clone, Debug)]
struct Fork {
    before: PackWatch,
    since: PackWatch,
}

/// Those of one line, the oldest first. A pack that was recognised late has two.
#[derive(Clone, Debug, Default)]
pub(super) struct PackWatches(Vec<PackWatch>);

impl PackWatches {
    pub fn iter(&self) -> impl Iterator<Item = &PackWatch> {
        self.0.iter()
    }

    /// The meter that takes a pack's readings now.
    pub fn of(&self, unit: UnitId) -> Option<&PackWatch> {
        self.0.iter().rfind(|watch| watch.unit == unit)
    }

    fn of_mut(&mut self, unit: UnitId) -> Option<&mut PackWatch> {
        self.0.iter_mut().rfind(|watch| watch.unit == unit)
    }

    pub fn take(&mut self, at: Millis, frame: Moment, news: PackNews, pack: &Pack) {
        if self.of(pack.unit).is_none() && self.0.len() < MOST_PACKS {
            self.0.push(PackWatch::new(pack.unit));
        }
        self.of_mut(pack.unit).into_iter().for_each(|watch| watch.take(at, frame, news, pack));
    }

    /// `site` has changed already.
    pub fn follow(&mut self, change: Change, site: &Site) {
        match change {
            Change::Doubted(id) | Change::Confirmed(id) => {
                let Some(watch) = site.unit(id).and_then(|unit| self.of_mut(unit)) else { return };
                watch.fork = None;
                if change == Change::Doubted(id) {
                    watch.fork = Some(Box::new(Fork { before: watch.clone(), since: PackWatch::new(watch.unit) }));
                }
            }
            Change::Left { from, unit, since } => {
                if let Some(watch) = self.of_mut(unit)
                    && let Some(fork) = watch.fork.take().filter(|_| since.is_some())
                {
                    let Fork { before, since } = *fork;
                    *watch = before;
                    self.0.extend(site.unit(from).map(|unit| PackWatch { unit, ..since }));
                }
                self.make_room(site);
            }
            Change::Arrived { unit, in_place_of, .. } => {
                self.0.iter_mut().filter(|watch| Some(watch.unit) == in_place_of).for_each(|watch| watch.unit = unit);
            }
            Change::Dropped(_) | Change::Forgotten(_) => self.0.retain(|watch| site.whereabouts(watch.unit).is_some()),
        }
    }

    /// Of the packs that have left, one that was never on load goes first, and then the oldest.
    fn make_room(&mut self, site: &Site) {
        if self.0.len() >= MOST_PACKS {
            let gone = self.0.iter().enumerate().filter(|(_, watch)| site.former(watch.unit).is_some());
            let least = gone.min_by_key(|(_, watch)| !watch.meter.finder.runs().is_empty()).map(|(place, _)| place);
            least.into_iter().for_each(|place| drop(self.0.remove(place)));
        }
    }
}

fn is_cut_off(Condition { severity, name, .. }: Condition) -> bool {
    let is_low = matches!(name.term, Term::CellLow | Term::PackLow)
        || matches!(name.term, Term::Cell | Term::Voltage) && name.qualifier == Some(Term::BelowLimit);
    severity == Severity::Protection && is_low
}

impl PackWatch {
    fn new(unit: UnitId) -> Self {
        Self { unit, meter: Meter::new(true), has_tripped: false, current_correction: 0, fork: None }
    }

    fn take(&mut self, at: Millis, frame: Moment, news: PackNews, pack: &Pack) {
        // What was counted in a wrong unit is worth nothing.
        if std::mem::replace(&mut self.current_correction, pack.current_correction()) != pack.current_correction() {
            self.meter = Meter::new(true);
        }
        if news.has_status {
            self.take_trip(at, pack.conditions().any(is_cut_off));
        }
        if let Some(values) = pack.values().filter(|_| news.has_values) {
            self.take_values(at, frame, values);
        }
        self.fork.iter_mut().for_each(|fork| fork.since.take(at, frame, news, pack));
    }

    fn take_trip(&mut self, at: Millis, has_tripped: bool) {
        if !std::mem::replace(&mut self.has_tripped, has_tripped) && has_tripped {
            let trips = &mut self.meter.trips;
            trips.drain(..trips.len().saturating_sub(MOST_TRIPS - 1));
            trips.push(at);
        }
    }

    fn take_values(&mut self, at: Millis, frame: Moment, values: &PackValues) {
        let meter = &mut self.meter;
        let lowest = values.cell_range_mv.filter(|_| values.cells_mv.is_empty()).map(|range| (0, range.low));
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
        let range = values.cell_range_mv.map(|range| range.low.midpoint(range.high).into());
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
