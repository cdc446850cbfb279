//! One battery with one current, a string or a pack: its voltages, and the count of what flowed.

use cellwire_model::{Millis, Moment};

use super::channel::{Channel, Quantity};
use super::curve::Curve;
use super::runs::{Finder, LEAST_MA, Sample};

pub(super) const HOUR_MS: f64 = 3_600_000.0;

/// A block of a string, or a cell of a pack.
#[derive(Clone, Debug)]
pub(super) struct Part {
    /// A sensor's address, or a cell's number. 0 for the lowest cell of a pack that does not say which that is.
    pub number: u8,
    pub voltage: Channel,
    pub temperature: Channel,
    /// Its lowest voltage, and the frame that told it: the proof of its result.
    pub lowest: Option<(i32, Moment)>,
}

impl Part {
    pub fn take_voltage(&mut self, at: Millis, mv: i32, frame: Moment) {
        if self.voltage.offer(at, mv)[1].is_some() && self.lowest.is_none_or(|(lowest, _)| mv < lowest) {
            self.lowest = Some((mv, frame));
        }
    }
}

/// How sure it is that a pack is full, as its curve of fullness has it.
pub(super) const STATED_FULL: f64 = 1.0;
pub(super) const SEEN_FULL: f64 = 2.0;

#[derive(Clone, Debug)]
pub(super) struct Meter {
    /// By their numbers.
    pub parts: Vec<Part>,
    /// How many cells each part has; 0 until that is told.
    pub cells: i32,
    pub current: Channel,
    pub voltage: Channel,
    pub temperature: Channel,
    /// The median cell, in mV.
    pub median: Curve,
    /// Sums over every poll, in the current's own sign: mAh, mWh, and the square of the current in A²h.
    pub charge: Curve,
    pub energy: Curve,
    pub squares: Curve,
    /// A pack's alone: whether it is full, and the mAh that it says it then holds.
    pub fullness: Curve,
    pub stated_full: Curve,
    /// When a pack began to report that it had cut off for low voltage.
    pub trips: Vec<Millis>,
    /// Whether the bytes of the monitor's current have allowed two likely readings.
    pub is_current_unsure: bool,
    pub finder: Finder,
    pub last: Option<Sample>,
    /// In mA and mW, at the last sample.
    flow: (f64, f64),
}

impl Meter {
    pub fn new(is_pack: bool) -> Self {
        let mut finder = Finder::default();
        finder.is_pack = is_pack;
        Self {
            parts: Vec::new(),
            cells: is_pack.into(),
            current: Channel::new(Quantity::Milliamps),
            voltage: Channel::new(Quantity::Millivolts),
            temperature: Channel::new(Quantity::DeciCelsius),
            median: Curve::new(512, 2.0),
            charge: Curve::new(1024, 1.0),
            energy: Curve::new(512, 100.0),
            squares: Curve::new(512, 0.001),
            fullness: Curve::new(256, 0.01),
            stated_full: Curve::new(64, 10.0),
            trips: Vec::new(),
            is_current_unsure: false,
            finder,
            last: None,
            flow: (0.0, 0.0),
        }
    }

    pub fn part(&mut self, number: u8) -> &mut Part {
        let place = self.parts.binary_search_by_key(&number, |part| part.number).unwrap_or_else(|place| {
            let [voltage, temperature] = [Quantity::Millivolts, Quantity::DeciCelsius].map(Channel::new);
            self.parts.insert(place, Part { number, voltage, temperature, lowest: None });
            place
        });
        &mut self.parts[place]
    }

    /// Counts up to `sample`, whose `mah` it fills in. Where that has no current, the last one is taken to go on.
    pub fn count(&mut self, mut sample: Sample, total_mv: i32) {
        let last = self.last.unwrap_or(sample);
        sample.at = sample.at.max(last.at);
        let ma = sample.ma.map_or(self.flow.0, f64::from);
        let (before, now) = (self.flow, (ma, ma * f64::from(total_mv) / 1000.0));
        let hours = (sample.at - last.at) as f64 / HOUR_MS;
        let add = |sum: &mut Curve, from: f64, to: f64| {
            let total = sum.last().map_or(0.0, |(_, total)| total) + (from + to) / 2.0 * hours;
            sum.push(sample.at, total);
            total
        };
        add(&mut self.energy, before.1, now.1);
        add(&mut self.squares, before.0 * before.0 / 1e6, now.0 * now.0 / 1e6);
        sample.mah = add(&mut self.charge, before.0, now.0);
        (self.flow, self.last) = (now, Some(sample));
        self.finder.take(sample);
    }

    /// Whether current flowed when it was last read.
    pub fn has_current(&self) -> bool {
        self.current.last().is_some_and(|ma| ma.saturating_abs() >= LEAST_MA)
    }
}
