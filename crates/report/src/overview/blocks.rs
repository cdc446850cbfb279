//! A string's blocks as the rows of a table, and their order.

use cellwire_analysis::{Assessment, BlockWear, Kind, Level, Matched, Origin, TestResult};
use cellwire_model::{BlockVoltage, Device, DeviceId, Millis, Resistance, UnitId, Version, permille};
use cellwire_words::Phrase;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockRow {
    pub unit: UnitId,
    pub id: DeviceId,
    pub address: u8,
    pub name: Phrase,
    /// That of its worst finding.
    pub level: Option<Level>,
    pub is_stale: bool,
    pub voltage: Option<BlockVoltage>,
    /// From the string's median, while its voltage is fresh.
    pub off_mv: Option<i32>,
    pub deci_c: Option<i32>,
    pub has_fresh_temperature: bool,
    /// As the sensor sent it.
    pub resistance: Option<Resistance>,
    /// The same, where it is a real measurement.
    pub uohm: Option<i32>,
    pub over_median_permille: Option<i32>,
    pub baseline_uohm: Option<i32>,
    pub change_permille: Option<i32>,
    /// Which of the strings in parallel it is in, from 0.
    pub string: u8,
    pub reference_uohm: Option<i32>,
    pub over_reference_permille: Option<i32>,
    /// Its rise in a year.
    pub pace_permille: Option<i32>,
    /// What its last discharge test gave.
    pub test: Option<TestResult>,
    pub voltage_level: Option<Level>,
    pub temperature_level: Option<Level>,
    pub resistance_level: Option<Level>,
    pub sensor_id: Option<u32>,
    pub version: Option<Version>,
    pub tested_at: Option<Millis>,
    pub has_missed_test: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Column {
    #[default]
    Block,
    Voltage,
    OffMedian,
    Temperature,
    Resistance,
    OverMedian,
    OverReference,
    Baseline,
    Change,
    Id,
    Version,
    Tested,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Order {
    pub column: Column,
    pub is_descending: bool,
}

impl BlockRow {
    pub fn mv(&self) -> Option<i32> {
        self.voltage.map(BlockVoltage::mv)
    }

    pub fn is_over_range(&self) -> bool {
        self.resistance == Some(Resistance::OverRange)
    }

    /// A resistance that is too high to measure is the highest.
    fn key(&self, column: Column) -> Option<i64> {
        let or_highest = |value: Option<i32>| if self.is_over_range() { Some(i64::MAX) } else { value.map(i64::from) };
        match column {
            Column::Block => Some(self.address.into()),
            Column::Voltage => self.voltage.map(|voltage| voltage.uv.into()),
            Column::OffMedian => self.off_mv.map(i64::from),
            Column::Temperature => self.deci_c.map(i64::from),
            Column::Resistance => match self.resistance? {
                Resistance::Measured { uohm } | Resistance::Cached { uohm } => Some(uohm.into()),
                _ => or_highest(None),
            },
            Column::OverMedian => or_highest(self.over_median_permille),
            Column::OverReference => self.reference_uohm.and(or_highest(self.over_reference_permille)),
            Column::Baseline => self.baseline_uohm.map(i64::from),
            Column::Change => self.baseline_uohm.and(or_highest(self.change_permille)),
            Column::Id => self.sensor_id.map(i64::from),
            Column::Version => self.version.map(|version| u32::from_be_bytes(version.0).into()),
            Column::Tested => self.tested_at,
        }
    }

    /// By address.
    pub fn all(state: &Assessment, line: u8) -> Vec<BlockRow> {
        let (strings, layout, mut before) = (state.strings(line), state.layout(line), [None; 256]);
        let wear: Vec<BlockWear> = (0..layout.strings()).flat_map(|string| state.wear(line, string).blocks).collect();
        for row in state.comparison().into_iter().filter(|row| row.device.line == line && row.matched != Matched::Gone)
        {
            if let Device::Sensor(address) = row.device.device {
                before[usize::from(address)] = row.before;
            }
        }
        let rise = |now: Option<i32>, from: Option<i32>| permille(i64::from(now?) - i64::from(from?), from?);
        let rows = state.site().sensors_on(line).zip(wear).filter_map(|((id, sensor), wear)| {
            let index = layout.string_of(id.device);
            let (string, reference) =
                (strings.get(usize::from(index))?, wear.reference.filter(|it| it.origin != Origin::Baseline));
            let Device::Sensor(address) = id.device else { return None };
            let (level, uohm, baseline_uohm) =
                (state.level(id), sensor.resistance_uohm(), before[usize::from(address)]);
            let level_of = |kinds: &[Kind]| level.and_then(|_| state.level_of_kind(id, kinds));
            Some(BlockRow {
                unit: sensor.unit,
                id,
                address,
                name: state.name(id),
                level,
                is_stale: state.is_stale(id, &sensor.contact),
                voltage: sensor.voltage.map(|last| last.value),
                off_mv: state.fresh_block_mv(id, sensor).zip(string.median_mv).map(|(own, median)| own.value - median),
                deci_c: sensor.temp_deci_c.map(|last| last.value),
                has_fresh_temperature: state.fresh_block_temperature(id, sensor).is_some(),
                resistance: sensor.resistance.map(|last| last.value),
                uohm,
                over_median_permille: rise(uohm, string.median_uohm),
                baseline_uohm,
                change_permille: rise(uohm, baseline_uohm),
                string: index,
                reference_uohm: reference.map(|it| it.uohm),
                over_reference_permille: rise(uohm, reference.map(|it| it.uohm)),
                pace_permille: wear.pace_permille,
                test: wear.test,
                voltage_level: level_of(&[Kind::BlockVoltage, Kind::Flat, Kind::Overcharged]),
                temperature_level: level_of(&[Kind::BlockWarm, Kind::Hot, Kind::Cold, Kind::ProbeFault]),
                resistance_level: level_of(&[Kind::Resistance, Kind::ResistanceOverRange]),
                sensor_id: sensor.id,
                version: sensor.version,
                tested_at: sensor.tested_at,
                has_missed_test: sensor.has_missed_test,
            })
        });
        rows.collect()
    }
}

impl Order {
    /// After a press on the head of `column`: ascending, and on a second press descending.
    #[must_use]
    pub fn pressed(self, column: Column) -> Self {
        Self { column, is_descending: column == self.column && !self.is_descending }
    }

    /// The rows in this order. Blocks without the value come last either way, and equal ones by address.
    pub fn arrange<'a>(self, rows: impl Iterator<Item = &'a BlockRow>) -> Vec<&'a BlockRow> {
        let place = |row: &&BlockRow| {
            let key = row.key(self.column).map(|key| if self.is_descending { key.saturating_neg() } else { key });
            (key.is_none(), key, row.address)
        };
        let mut rows: Vec<_> = rows.collect();
        rows.sort_by_key(place);
        rows
    }
}
