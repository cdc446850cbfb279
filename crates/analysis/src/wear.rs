//! A string's blocks against what they were when new. Blocks age together, so their agreement proves little.

use cellwire_model::{DeviceId, Millis, Nameplate, Sensor, YEAR, has_date, median, permille};

use crate::{Assessment, Matched, TestResult};

/// Resistance does not fall so far by itself: the block was replaced under its sensor.
const REPLACED_PERMILLE: i32 = 850;
/// A reference that the readings are so far under is not theirs.
const WRONG_PERMILLE: i32 = 650;
const TEST_HOLDS: Millis = 2 * YEAR;
/// A shorter time between two readings shows their scatter, and no pace.
const SHORTEST_PACE: Millis = YEAR / 4;

/// The change in a year, in thousandths of the first figure.
pub fn pace_permille(first: i32, last: i32, apart: Millis) -> Option<i32> {
    let years = Some(apart).filter(|ms| *ms >= SHORTEST_PACE)? as f64 / YEAR as f64;
    Some((f64::from(permille(i64::from(last) - i64::from(first), first)?) / years).round() as i32)
}

/// Where a reference comes from, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// Its own reading within a year of its installation.
    Young,
    Typed,
    /// The same model at another site.
    Model,
    /// These two may have been worn already. They can show wear, and cannot rule it out.
    FirstVisit,
    Baseline,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub uohm: i32,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlockWear {
    pub id: DeviceId,
    /// Today's, else the last that an earlier visit read.
    pub uohm: Option<i32>,
    pub is_over_range: bool,
    /// When that visit was.
    pub read_earlier: Option<Millis>,
    pub reference: Option<Reference>,
    /// Its rise in a year, in thousandths of its first reading.
    pub pace_permille: Option<i32>,
    /// Its last discharge test.
    pub test: Option<TestResult>,
}

impl BlockWear {
    pub fn rise_permille(&self) -> Option<i32> {
        let reference = self.reference?.uohm;
        permille(i64::from(self.uohm?) - i64::from(reference), reference)
    }
}

/// One string's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wear {
    pub blocks: Vec<BlockWear>,
    pub age: Option<Millis>,
    pub life_years: u8,
    /// A reference that was set aside, as the readings are far under it.
    pub wrong_uohm: Option<i32>,
    /// Whether a reference, a recent test or its youth measures its wear.
    pub is_known: bool,
}

impl Wear {
    /// The median of a figure that most blocks have.
    pub fn usual(&self, figure: impl Fn(&BlockWear) -> Option<i32>) -> Option<i32> {
        let mut figures: Vec<i32> = self.blocks.iter().filter_map(figure).collect();
        median(&mut figures).filter(|_| figures.len() * 2 > self.blocks.len())
    }

    pub fn is_past_its_life(&self) -> bool {
        self.age > Some(Millis::from(self.life_years) * YEAR)
    }
}

impl Assessment {
    /// For blocks that are new: each one's resistance of today, by the key of its own nameplate.
    pub fn todays_references(&self, line: u8) -> Vec<(String, i32)> {
        let blocks = (0..self.layout(line).strings()).flat_map(|string| self.wear(line, string).blocks);
        let key = |id: DeviceId| self.rules.description.bay(&self.site, id).device_key(id.device);
        blocks.filter(|block| block.read_earlier.is_none()).filter_map(|it| Some((key(it.id), it.uohm?))).collect()
    }

    /// The day of the readings. A log with no dates is taken to be today's.
    pub fn date(&self) -> Option<Millis> {
        self.now().filter(|time| has_date(*time)).or(self.rules.today)
    }

    /// Today's test of a unit, else the last one since it was installed.
    pub fn last_test(&self, id: DeviceId, installed: Option<Millis>) -> Option<TestResult> {
        let earlier = || self.rules.past.units.get(&id)?.test.filter(|test| Some(test.time) >= installed);
        self.tested.results.iter().find(|(other, _)| *other == id).map(|(_, test)| *test).or_else(earlier)
    }

    pub fn wear(&self, line: u8, string: u8) -> Wear {
        let plate = self.string_nameplate(line, string);
        let installed = plate.installed_at();
        let mut wear = Wear {
            blocks: self.blocks_of(line, string).map(|(id, it)| self.block_wear(id, it, &plate, installed)).collect(),
            age: self.date().zip(installed).map(|(today, installed)| today.saturating_sub(installed).max(0)),
            life_years: plate.life_years.unwrap_or(if self.block_size(line).is_some_and(|it| it.cells() == 1) {
                15
            } else {
                10
            }),
            ..Wear::default()
        };
        self.add_own_references(&mut wear, line);
        let given = |block: &BlockWear| block.reference.filter(|it| matches!(it.origin, Origin::Typed | Origin::Model));
        if wear.usual(|it| permille(it.uohm?, given(it)?.uohm)).is_some_and(|share| share < WRONG_PERMILLE) {
            wear.wrong_uohm = wear.usual(|it| Some(given(it)?.uohm));
        }
        let is_recent =
            |test: &TestResult| self.date().is_none_or(|today| today.saturating_sub(test.time) <= TEST_HOLDS);
        let is_measured = |block: &BlockWear| {
            block.reference.is_some_and(|it| it.origin <= Origin::Model) || block.test.as_ref().is_some_and(is_recent)
        };
        let is_young = wear.age.is_some_and(|age| age < YEAR);
        wear.is_known = is_young || wear.usual(|it| is_measured(it).then_some(0)).is_some();
        wear
    }

    fn block_wear(&self, id: DeviceId, sensor: &Sensor, plate: &Nameplate, installed: Option<Millis>) -> BlockWear {
        let (today, past) = (sensor.resistance_uohm(), self.rules.past.units.get(&id));
        let mut earlier = past.map_or(&[][..], |past| &past.resistances);
        earlier = &earlier[earlier.partition_point(|(time, _)| Some(*time) < installed)..];
        let mut replaced_after = None;
        let mut later = today;
        for (place, (time, uohm)) in earlier.iter().enumerate().rev() {
            if later.zip(*uohm).and_then(|(later, then)| permille(later, then)).is_some_and(|it| it < REPLACED_PERMILLE)
            {
                (earlier, replaced_after) = (&earlier[place + 1..], Some(time.saturating_add(1)));
                break;
            }
            later = uohm.or(later);
        }
        let first = earlier.iter().find_map(|(time, uohm)| Some((*time, (*uohm)?)));
        let young = first.filter(|(time, _)| installed.is_some_and(|installed| time.saturating_sub(installed) < YEAR));
        let model = self.rules.past.models.get(&plate.model.trim().to_lowercase()).copied();
        let references = [
            (young.map(|(_, uohm)| uohm), Origin::Young),
            (plate.reference_uohm, Origin::Typed),
            (model, Origin::Model),
            (first.map(|(_, uohm)| uohm), Origin::FirstVisit),
        ];
        let last = earlier.last().filter(|_| sensor.resistance.is_none());
        let pace = || first.and_then(|(then, first)| pace_permille(first, today?, self.date()?.saturating_sub(then)));
        BlockWear {
            id,
            uohm: last.map_or(today, |(_, uohm)| *uohm),
            is_over_range: last.map_or(sensor.is_over_range(), |(_, uohm)| uohm.is_none()),
            read_earlier: last.map(|(time, _)| *time),
            reference: references
                .into_iter()
                .find_map(|(uohm, origin)| Some(Reference { uohm: uohm.filter(|it| *it > 0)?, origin })),
            pace_permille: pace(),
            test: self.last_test(id, installed.max(replaced_after)),
        }
    }

    /// One that was taken for a single block goes before all others, and the baseline after them.
    fn add_own_references(&self, wear: &mut Wear, line: u8) {
        let description = &self.rules.description;
        let bay = description.nameplates.first_key_value().and_then(|_| description.line_bay(&self.site, line));
        let comparison =
            if wear.blocks.iter().any(|it| it.reference.is_none()) { self.comparison() } else { Vec::new() };
        for block in &mut wear.blocks {
            let own = bay.and_then(|bay| description.nameplates.get(&bay.device_key(block.id.device))?.reference_uohm);
            let before =
                || comparison.iter().find(|row| row.device == block.id && row.matched != Matched::Gone)?.before;
            block.reference = own
                .filter(|uohm| *uohm > 0)
                .map(|uohm| Reference { uohm, origin: Origin::Young })
                .or(block.reference)
                .or_else(|| before().map(|uohm| Reference { uohm, origin: Origin::Baseline }));
        }
    }
}
