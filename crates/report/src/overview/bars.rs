//! One value of each cell or block, against the median and the limits in force.

use cellwire_analysis::{Assessment, Finding, Kind, Level, Limit, Steps};
use cellwire_model::{DeviceId, Measure, clamped, extremes, median};
use cellwire_terms::Term;
use cellwire_words::frames::NUMBERED;
use cellwire_words::overview::*;
use cellwire_words::report::CELL_VOLTAGES;
use cellwire_words::wear::{PACE, REFERENCE_MARK};
use cellwire_words::{Phrase, Text, say};

use super::scale::Scale;
use super::{BlockRow, Square};

/// The reach of a scale that has no limits, as a part of the median.
const PARTS_WITHOUT_LIMITS: i32 = 20;
/// So far under the median a temperature's scale begins.
const COOLER_DECI_C: i32 = 50;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bar {
    /// The cell's number, or the block's address.
    pub number: u16,
    /// `None` where there is no fresh value.
    pub value: Option<i32>,
    pub is_over_range: bool,
    pub level: Option<Level>,
    pub baseline: Option<i32>,
    pub is_balancing: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bars {
    pub(super) title: Text,
    pub(super) unit: Measure,
    pub(super) bars: Vec<Bar>,
    pub(super) median: Option<i32>,
    /// What they read when new.
    pub(super) reference: Option<i32>,
    /// Where the bars grow from.
    pub(super) foot: i32,
    pub(super) scale: Scale,
    pub(super) limits: Vec<(Level, i32)>,
    /// The limits in words, each after the sign of its line.
    pub(super) key: Vec<(&'static str, Phrase)>,
    /// The places of the bars that have an arrow even without a finding.
    pub(super) extremes: Option<[usize; 2]>,
}

impl Bars {
    fn new(title: impl Into<Text>, unit: Measure, bars: Vec<Bar>, median: Option<i32>) -> Self {
        let middle = median.unwrap_or(0);
        let (title, scale) = (title.into(), Scale::around(middle, middle / PARTS_WITHOUT_LIMITS));
        let key = median.map(|median| ("median", say!(MEDIAN_IS, unit.show(median)))).into_iter().collect();
        Self {
            title,
            unit,
            bars,
            median,
            reference: None,
            foot: middle,
            scale,
            limits: Vec::new(),
            key,
            extremes: None,
        }
    }

    pub fn bars(&self) -> &[Bar] {
        &self.bars
    }

    fn mark(&mut self, level: Level, values: &[i32], words: String) {
        self.limits.extend(values.iter().map(|value| (level, *value)));
        self.key.push((level.id(), say!(if level == Level::Act { ACT_AT } else { WATCH_AT }, words)));
    }

    fn within(mut self, limits_mv: Option<Steps>) -> Self {
        if let Some((median, Steps { watch, act })) = self.median.zip(limits_mv) {
            for (level, mv) in [(Level::Watch, watch), (Level::Act, act)] {
                self.mark(level, &[median - mv, median + mv], format!("±{}", Measure::Millivolts.show(mv)));
            }
            // A limit to act at that lies far out stands in the tightened part, and leaves room for the other.
            self.scale = Scale::around(median, act.min(watch * 2));
        }
        self
    }

    /// Marks limits that are so many thousandths over the reference, else over the median, on a scale from zero.
    fn rising_by(mut self, permille: &[(Level, i32)]) -> Self {
        let over = |permille: i32| {
            clamped(i64::from(self.reference.or(self.median).unwrap_or(0)) * i64::from(1000 + permille) / 1000)
        };
        let limits: Vec<_> = permille.iter().map(|(level, permille)| (*level, over(*permille), *permille)).collect();
        (self.foot, self.scale) =
            (0, Scale::rising(0, limits.last().map_or(over(1000), |limit| limit.1).max(self.median.unwrap_or(0))));
        for (level, value, permille) in limits.into_iter().filter(|limit| limit.1 > 0) {
            self.mark(level, &[value], Measure::Percent.signed(permille));
        }
        self
    }

    /// `None` where the pack sends no cells.
    pub fn of_cells(state: &Assessment, id: DeviceId, squares: &[Square]) -> Option<Bars> {
        let median = squares.first().map(|square| square.mv - square.off_mv)?;
        let bar = |&Square { number, mv, level, is_balancing, .. }: &Square| Bar {
            number,
            value: Some(mv),
            level,
            is_balancing,
            ..Bar::default()
        };
        let mut bars = Bars::new(CELL_VOLTAGES, Measure::Volts, squares.iter().map(bar).collect(), Some(median));
        let peaks = extremes(squares.iter().map(|square| square.mv).enumerate());
        bars.extremes = peaks.filter(|[low, high]| low.1 < high.1).map(|peaks| peaks.map(|peak| peak.0));
        Some(bars.within(Some(state.cell_limits_mv(id))))
    }

    /// `None` until the load has stepped.
    pub fn of_cell_resistances(state: &Assessment, id: DeviceId) -> Option<Bars> {
        let level = state.level_of_kind(id, &[Kind::CellResistance]);
        let all = state.cell_resistances_uohm(id)?;
        let (mut read, highest): (Vec<i32>, _) = (all.iter().copied().filter(|it| *it > 0).collect(), all.iter().max());
        let bar = |(number, uohm): (u16, &i32)| {
            let level = level.filter(|_| Some(uohm) == highest);
            Bar { number, value: Some(*uohm).filter(|uohm| *uohm > 0), level, ..Bar::default() }
        };
        let bars = (1..=u16::MAX).zip(&all).map(bar).collect();
        Some(
            Bars::new(CELL_RESISTANCES, Measure::Milliohms, bars, median(&mut read)).rising_by(&[(Level::Watch, 1000)]),
        )
    }

    /// Resistance, voltage and temperature, each where a block has one. `rows` are the line's.
    pub fn of_string(state: &Assessment, line: u8, index: u8, rows: &[BlockRow]) -> [Option<Bars>; 3] {
        let string = state.strings(line).get(usize::from(index)).copied().unwrap_or_default();
        let (rows, limit) = (|| rows.iter().filter(|row| row.string == index), |limit| state.limits().get(limit));
        let usual = |figure: fn(&BlockRow) -> Option<i32>| median(&mut rows().filter_map(figure).collect::<Vec<_>>());
        let subject = state.string_subject(line, index);
        let is_worn = |found: &Finding| found.is_active && found.kind == Kind::Worn && found.subject == subject;
        let worn = usual(|row| row.over_reference_permille.or(row.change_permille)).filter(|rise| *rise > 0);
        let worn = worn.and_then(|_| state.findings().into_iter().find(is_worn)).map(|found| found.level);
        let bars = |term: Term, unit, median, fill: &dyn Fn(&BlockRow, &mut Bar)| {
            let bar = |row: &BlockRow| {
                let mut bar = Bar { number: row.address.into(), ..Bar::default() };
                fill(row, &mut bar);
                bar
            };
            Bars::new(term, unit, rows().map(bar).collect(), median)
        };
        let mut resistance = bars(Term::Resistance, Measure::Milliohms, string.median_uohm, &|row, bar| {
            (bar.value, bar.level, bar.baseline) = (row.uohm, row.resistance_level.max(worn), row.baseline_uohm);
            bar.is_over_range = row.is_over_range();
        });
        resistance.reference = usual(|row| row.reference_uohm);
        let reference = resistance.reference.map(|uohm| say!(NUMBERED, REFERENCE_MARK, Measure::Milliohms.show(uohm)));
        resistance.key.extend(reference.map(|words| ("reference", words)));
        let pace = usual(|row| row.pace_permille).map(|pace| say!(PACE, Measure::Percent.signed(pace)));
        resistance.key.extend(pace.map(|words| ("", words)));
        let mut resistance = resistance
            .rising_by(&[(Level::Watch, limit(Limit::ResistanceWatch)), (Level::Act, limit(Limit::ResistanceAct))]);
        if rows().any(|row| row.baseline_uohm.is_some()) {
            resistance.key.push(("baseline", BASELINE_MARK.into()));
        }
        let mut voltage = bars(Term::Voltage, Measure::Volts, string.median_mv, &|row, bar| {
            (bar.value, bar.level) = (row.off_mv.and(row.mv()), row.voltage_level);
        })
        .within(state.block_limits_mv(line));
        let float = state.float_range_mv(line).map(|range| [range.low, range.high].map(|mv| Measure::Volts.show(mv)));
        voltage.key.extend(float.map(|[low, high]| ("", say!(FLOAT_RANGE, low, high))));
        let mut temperature = bars(Term::Temperature, Measure::Celsius, string.median_deci_c, &|row, bar| {
            (bar.value, bar.level) = (row.deci_c.filter(|_| !row.is_stale), row.temperature_level);
        });
        if let Some(median) = string.median_deci_c {
            let (warm, hot) = (limit(Limit::BlockWarmWatch), limit(Limit::BlockHotWatch));
            let words = format!("{} · {}", Measure::Celsius.signed(warm), Measure::Celsius.show(hot));
            temperature.mark(Level::Watch, &[hot.min(median + warm)], words);
            let act = limit(Limit::BlockHotAct);
            temperature.mark(Level::Act, &[act], Measure::Celsius.show(act));
            temperature.scale = Scale::rising(median.min(hot) - COOLER_DECI_C, median + warm * 3);
        }
        let has_a_value = |bars: &Bars| bars.bars.iter().any(|bar| bar.value.is_some() || bar.is_over_range);
        [resistance, voltage, temperature].map(|bars| Some(bars).filter(has_a_value))
    }
}
