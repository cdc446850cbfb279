//! One topic over one stretch of time.

use std::ops::Range;

use cellwire_site::Millis;
use cellwire_words::report::{HIGHEST, LOWEST, NEAREST_PEAKS, NO_READINGS};
use cellwire_words::{Lang, Phrase, Text, frames, say};

use super::Topic;
use super::series::{Point, Series};
use crate::Unit;
use crate::figure::extremes;

/// Of more lines than this, a cursor tells only the lowest and the highest.
const MOST_VALUES_TOLD: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChartLine {
    pub name: Phrase,
    /// In the steps of [`Chart::unit`]. The first and the last may lie outside the range.
    pub points: Vec<Point>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chart {
    pub(super) topic: Topic,
    /// Never empty.
    pub(super) range: Range<Millis>,
    pub(super) column_ms: Millis,
    /// The coarsest thinning among its lines.
    pub(super) grain: Millis,
    lines: Vec<ChartLine>,
}

impl ChartLine {
    /// The nearest reading, unless `time` lies in a gap and more than `reach` from any.
    fn value_at(&self, time: Millis, reach: Millis) -> Option<i32> {
        let (before, after) = self.points.split_at(self.points.partition_point(|point| point.at < time));
        let is_on_line = !before.is_empty() && after.first().is_some_and(|point| !point.after_gap);
        let nearest = before.last().into_iter().chain(after.first()).min_by_key(|point| point.at.abs_diff(time))?;
        (is_on_line || nearest.at.abs_diff(time) <= reach.unsigned_abs()).then_some(nearest.value)
    }
}

impl Chart {
    /// The margin in px before the plot, which spans the chart's range.
    pub const LEFT: u32 = 72;
    /// The margin in px after it.
    pub const RIGHT: u32 = 12;

    pub(super) fn new(topic: Topic, range: Range<Millis>, columns: usize) -> Self {
        // So that no sum or difference of two times overflows.
        let [start, end] = [range.start, range.end].map(|time| time.clamp(Millis::MIN / 8, Millis::MAX / 8));
        let range = start..end.max(start + 1);
        let column_ms = (range.end - start - 1) / columns.clamp(1, 1 << 16) as Millis + 1;
        Self { topic, range, column_ms, grain: 0, lines: Vec::new() }
    }

    pub(super) fn add(&mut self, name: Phrase, series: &Series) {
        self.grain = self.grain.max(series.grain);
        self.lines.push(ChartLine { name, points: series.between(self.range.start, self.range.end).to_vec() });
    }

    pub fn unit(&self) -> Unit {
        self.topic.quantity.form().1
    }

    pub fn lines(&self) -> &[ChartLine] {
        &self.lines
    }

    /// Plain text for a cursor: "Cell 1: 3.296 V · Cell 2: 3.298 V". A line that has a gap there shows a dash.
    pub fn values_at(&self, time: Millis, lang: Lang) -> String {
        let values = self.lines.iter().map(|line| (line.name.clone(), line.value_at(time, self.column_ms * 4)));
        let mut values: Vec<_> = values.collect();
        let Some([low, high]) = extremes(values.iter().enumerate().filter_map(|(line, it)| Some((line, it.1?)))) else {
            return NO_READINGS.get(lang).into();
        };
        if values.len() > MOST_VALUES_TOLD {
            let told = |(text, (line, value)): (Text, (usize, i32))| (say!(text, values[line].0.clone()), Some(value));
            values = [(LOWEST, low), (HIGHEST, high)].map(told).into();
        }
        let show = |value: Option<i32>| value.map_or("–".into(), |value| self.unit().show(value));
        let parts = values.into_iter().map(|(name, value)| say!(frames::LABELLED, name, show(value)));
        Phrase::join((self.grain > 0).then(|| NEAREST_PEAKS.into()).into_iter().chain(parts), " · ").render(lang)
    }
}
