//! What an earlier visit measured, and which of today's devices each belongs to.

mod stored;

use cellwire_model::{Device, DeviceId, Measure, Millis, Pack, Sensor, Site, clamped, permille};
use cellwire_terms::Term;
use cellwire_words::report::{BY_ADDRESS, BY_IDENTITY, NOT_IN_BASELINE, NOT_SEEN_NOW, REPLACED};
use cellwire_words::{Phrase, Text};
use serde::{Deserialize, Serialize};

use crate::{Assessment, Cause, Finding, Subject};

/// How a device was found again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matched {
    /// By its ID or serial number, wherever it now is.
    Identity,
    /// By its address, as one of the visits has no ID for it.
    Address,
    /// Another device stood at its address then.
    Replaced,
    New,
    /// Only the baseline has it.
    Gone,
}

impl Matched {
    pub const fn text(self) -> Text {
        match self {
            Self::Identity => BY_IDENTITY,
            Self::Address => BY_ADDRESS,
            Self::Replaced => REPLACED,
            Self::New => NOT_IN_BASELINE,
            Self::Gone => NOT_SEEN_NOW,
        }
    }
}

/// One row of the comparison: a block's resistance, or a pack's full capacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison {
    pub device: DeviceId,
    pub matched: Matched,
    /// In the steps of [`Comparison::unit`].
    pub before: Option<i32>,
    pub now: Option<i32>,
    /// Whether the resistance is now too high to measure.
    pub over_range: bool,
}

impl Comparison {
    pub fn quantity(&self) -> Term {
        if matches!(self.device.device, Device::Pack(_)) { Term::Full } else { Term::Resistance }
    }

    pub fn unit(&self) -> Measure {
        if self.quantity() == Term::Full { Measure::AmpHours } else { Measure::Milliohms }
    }

    pub fn change_permille(&self) -> Option<i32> {
        permille(self.now? - self.before?, self.before?)
    }

    /// Before, now and the change, as a table shows them.
    pub fn cells(&self) -> [Phrase; 3] {
        let or_dash = |text: Option<String>| text.unwrap_or_else(|| "–".into()).into();
        let show = |value: Option<i32>| or_dash(value.map(|value| self.unit().show(value)));
        let now = if self.over_range { Term::OverRange.into() } else { show(self.now) };
        [show(self.before), now, or_dash(self.change_permille().map(|change| Measure::Percent.signed(change)))]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Entry {
    id: DeviceId,
    identity: Option<u64>,
    value: Option<i32>,
}

/// What an earlier visit measured.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "stored::Stored", into = "stored::Stored")]
pub struct Baseline {
    /// The visit's, for the report.
    pub name: String,
    time: Option<Millis>,
    entries: Vec<Entry>,
    /// The cells, from 0, that were behind.
    behind: Vec<(DeviceId, usize)>,
    /// Each string's current on float, by its line.
    float_ma: Vec<(u8, i32)>,
    /// Whether its lines are numbered as today's. That holds for one visit only, and so is not stored.
    has_todays_lines: bool,
}

/// The BMS's serial number, else the pack's.
fn serial_digest(pack: &Pack) -> Option<u64> {
    let serial =
        [&pack.details.serial, &pack.details.pack_serial].into_iter().flatten().find(|serial| !serial.is_empty())?;
    // The top bit keeps it apart from the sensors' IDs.
    Some(serial.bytes().fold(0u64, |digest, byte| (digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)) | 1 << 63)
}

fn entries(site: &Site) -> Vec<Entry> {
    let packs = site.packs.iter().map(|(id, pack)| {
        let full = pack.values().and_then(|values| values.full_mah).or(pack.stated.full_mah);
        Entry { id: *id, identity: serial_digest(pack), value: full.filter(|mah| *mah > 0).map(clamped) }
    });
    let sensors = site.sensors.iter().map(|(id, sensor)| {
        let identity = sensor.own_id().map(u64::from);
        Entry { id: *id, identity, value: sensor.resistance_uohm() }
    });
    let all: Vec<Entry> = packs.chain(sensors).collect();
    // Some makers give every unit the same number.
    let is_unique = |identity: &u64| all.iter().filter(|other| other.identity == Some(*identity)).count() == 1;
    all.iter().map(|entry| Entry { identity: entry.identity.filter(is_unique), ..*entry }).collect()
}

impl Baseline {
    pub fn of(name: &str, assessment: &Assessment) -> Self {
        let is_behind = |found: &Finding| matches!(found.cause, Some(Cause::Behind | Cause::SelfDischarge));
        let behind = assessment.findings().into_iter().filter(is_behind).filter_map(|found| match found.subject {
            Subject::Device(id) => Some((id, usize::from(found.cell?.checked_sub(1)?))),
            _ => None,
        });
        let lines = (0..).zip(&assessment.memory.lines);
        Self {
            name: name.into(),
            time: assessment.site().time,
            entries: entries(assessment.site()),
            behind: behind.collect(),
            float_ma: lines.filter_map(|(line, memory)| Some((line, memory.string.least_float_ma?))).collect(),
            has_todays_lines: false,
        }
    }

    /// Which of today's devices stood where in the baseline.
    fn matches(&self, site: &Site) -> impl Iterator<Item = (DeviceId, DeviceId)> {
        let today = entries(site);
        (0..today.len()).filter_map(move |index| match self.find(&today[index], &today) {
            (Matched::Identity | Matched::Address, Some(then)) => Some((today[index].id, self.entries[then].id)),
            _ => None,
        })
    }

    /// Today's packs, each with a cell of it that was behind.
    pub(crate) fn cells_behind(&self, site: &Site) -> Vec<(DeviceId, usize)> {
        let now = |then| self.matches(site).find(|(_, other)| *other == then).map(|(now, _)| now);
        self.behind.iter().filter_map(|(then, cell)| Some((now(*then)?, *cell))).collect()
    }

    /// The current on float of the string that is on `line` today.
    pub(crate) fn float_ma(&self, site: &Site, line: u8) -> Option<i32> {
        self.float_ma.first()?;
        let (_, then) = self.matches(site).find(|(now, _)| now.line == line)?;
        self.float_ma.iter().find(|(line, _)| *line == then.line).map(|(_, ma)| *ma)
    }

    /// Adds what `earlier` measured on line `then`, whose equipment is known to be on line `now` today. Its name and
    /// time are those of the first that it takes from.
    pub fn take_line(&mut self, earlier: &Self, then: u8, now: u8) {
        if !std::mem::replace(&mut self.has_todays_lines, true) {
            (self.name, self.time) = (earlier.name.clone(), earlier.time);
        }
        let today = |id: DeviceId| (id.line == then).then(|| id.device.on(now));
        self.entries.extend(earlier.entries.iter().filter_map(|it| Some(Entry { id: today(it.id)?, ..*it })));
        self.behind.extend(earlier.behind.iter().filter_map(|(id, cell)| Some((today(*id)?, *cell))));
        self.float_ma.extend(earlier.float_ma.iter().filter(|(line, _)| *line == then).map(|(_, ma)| (now, *ma)));
    }

    pub fn time(&self) -> Option<Millis> {
        self.time
    }

    /// Whether it has no resistance and no capacity to compare with.
    pub fn is_empty(&self) -> bool {
        self.entries.iter().all(|entry| entry.value.is_none())
    }

    /// A row for each pack and block of `site`, then one for each that only the baseline has.
    pub fn compare(&self, site: &Site) -> Vec<Comparison> {
        let (today, mut found) = (entries(site), vec![false; self.entries.len()]);
        let mut rows = Vec::new();
        for entry in &today {
            let (matched, index) = self.find(entry, &today);
            index.into_iter().for_each(|index| found[index] = true);
            let before = index.filter(|_| matched != Matched::Replaced).and_then(|index| self.entries[index].value);
            let over_range = site.sensors.get(&entry.id).is_some_and(Sensor::is_over_range);
            rows.push(Comparison { device: entry.id, matched, before, now: entry.value, over_range });
        }
        for (entry, _) in self.entries.iter().zip(found).filter(|(_, found)| !found) {
            let (device, before) = (entry.id, entry.value);
            rows.push(Comparison { device, matched: Matched::Gone, before, now: None, over_range: false });
        }
        rows
    }

    fn find(&self, entry: &Entry, today: &[Entry]) -> (Matched, Option<usize>) {
        let with_identity = |entries: &[Entry], identity: Option<u64>| {
            identity.and_then(|_| entries.iter().position(|other| other.identity == identity))
        };
        if let Some(index) = with_identity(&self.entries, entry.identity) {
            return (Matched::Identity, Some(index));
        }
        // Lines may have been opened in another order, so an address that two of them have proves nothing.
        let at_address =
            |other: &&Entry| other.id == entry.id || other.id.device == entry.id.device && !self.has_todays_lines;
        let is_plain = |entries: &[Entry]| entries.iter().filter(at_address).count() == 1;
        let index = self.entries.iter().position(|other| at_address(&other));
        let Some(index) = index.filter(|_| is_plain(&self.entries) && is_plain(today)) else {
            return (Matched::New, None);
        };
        let earlier = self.entries[index].identity;
        let is_another = earlier.is_some() && (entry.identity.is_some() || with_identity(today, earlier).is_some());
        (if is_another { Matched::Replaced } else { Matched::Address }, Some(index))
    }
}
