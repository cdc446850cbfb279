//! Lines over one stretch of time.

use std::ops::Range;

use cellwire_model::{Measure, Millis, extremes, median};
use cellwire_terms::Name;
use cellwire_words::report::{HIGHEST, LOWEST, NEAREST_PEAKS, NO_READINGS};
use cellwire_words::{Lang, Phrase, Text, frames, say};

use super::Topic;
use super::series::{Point, thinned};
use crate::{Assessment, Subject};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChartLine {
    pub name: Phrase,
    /// In the steps of [`Chart::unit`]. The first and the last may lie outside the range.
    pub points: Vec<Point>,
    /// One device's topic, and which of its cells, probes or channels.
    pub(super) source: Option<(Topic, Option<Name>)>,
    /// Its lowest and its highest value.
    peaks: Option<[i32; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chart {
    pub title: Phrase,
    unit: Measure,
    /// Whose alarms are marked on it.
    pub subject: Option<Subject>,
    /// Never empty.
    pub range: Range<Millis>,
    pub column_ms: Millis,
    /// The coarsest thinning among its lines.
    pub grain: Millis,
    lines: Vec<ChartLine>,
    singled_out: Option<usize>,
    pub limits: Vec<(i32, Phrase)>,
    /// In px.
    pub plot_height: i64,
}

impl ChartLine {
    /// The lowest and the highest point of each stretch of `width`.
    pub fn thinned(&self, width: Millis) -> Vec<Point> {
        thinned(&self.points, width)
    }

    /// The nearest reading, unless `time` lies in a gap and more than `reach` from any.
    fn point_at(&self, time: Millis, reach: Millis) -> Option<Point> {
        let (before, after) = self.points.split_at(self.points.partition_point(|point| point.at < time));
        let is_on_line = !before.is_empty() && after.first().is_some_and(|point| !point.after_gap);
        let nearest = before.last().into_iter().chain(after.first()).min_by_key(|point| point.at.abs_diff(time))?;
        (is_on_line || nearest.at.abs_diff(time) <= reach.unsigned_abs()).then_some(*nearest)
    }
}

impl Chart {
    /// Of more lines than this, only two stand out, and a cursor tells only the lowest and the highest.
    pub const MOST_LINES_NAMED: usize = 7;

    /// `columns` is how finely it is drawn.
    pub(crate) fn new(title: Phrase, unit: Measure, range: Range<Millis>, columns: usize) -> Self {
        // So that no sum or difference of two times overflows.
        let [start, end] = [range.start, range.end].map(|time| time.clamp(Millis::MIN / 8, Millis::MAX / 8));
        let range = start..end.max(start + 1);
        let column_ms = (range.end - start - 1) / columns.clamp(1, 1 << 16) as Millis + 1;
        let (subject, grain, lines, singled_out, limits) = Default::default();
        Self { title, unit, subject, range, column_ms, grain, lines, singled_out, limits, plot_height: 132 }
    }

    /// Of a few figures for each line, the oldest first. `None` where they are all of one time.
    pub fn of_figures(title: Phrase, unit: Measure, lines: Vec<(Phrase, Vec<(Millis, i32)>)>) -> Option<Self> {
        let times = || lines.iter().flat_map(|(_, figures)| figures).map(|(time, _)| *time);
        let range = Some(times().min()?..times().max()?).filter(|range| !range.is_empty())?;
        let mut chart = Self::new(title, unit, range, 1 << 10);
        for (name, figures) in lines {
            chart.add_line(name, figures.into_iter().map(|(time, value)| Point::new(time, value, false)).collect());
        }
        Some(chart)
    }

    /// For lines that lie close together.
    pub(crate) fn tall(self) -> Self {
        Self { plot_height: 240, ..self }
    }

    /// `points` stand in the order of their times.
    pub(crate) fn add_line(&mut self, name: Phrase, points: Vec<Point>) -> &mut ChartLine {
        let values = || points.iter().map(|point| point.value);
        let peaks = values().min().zip(values().max()).map(<[i32; 2]>::from);
        self.lines.push_mut(ChartLine { name, points, source: None, peaks })
    }

    /// Makes this line the one that is labelled.
    #[must_use]
    pub fn singling_out(self, line: Option<usize>) -> Self {
        Self { singled_out: line.filter(|line| *line < self.lines.len()), ..self }
    }

    /// Draws a level line across it.
    #[must_use]
    pub fn with_limit(mut self, value: i32, label: Phrase) -> Self {
        self.limits.push((value, label));
        self
    }

    /// Gives the lines the user's labels and names.
    #[must_use]
    pub fn named(mut self, assessment: &Assessment) -> Self {
        let is_together = matches!(self.subject, Some(Subject::Line(_)));
        for line in &mut self.lines {
            if let Some((topic, part)) = line.source {
                line.name = topic.line_name(part, is_together, Some(assessment));
            }
        }
        self
    }

    pub fn unit(&self) -> Measure {
        self.unit
    }

    pub fn range(&self) -> Range<Millis> {
        self.range.clone()
    }

    pub fn lines(&self) -> &[ChartLine] {
        &self.lines
    }

    /// The lowest and the highest value, each with the index of its line.
    pub fn peaks(&self) -> Option<[(usize, i32); 2]> {
        let lines = self.lines.iter().enumerate();
        extremes(lines.flat_map(|(index, line)| line.peaks.into_iter().flatten().map(move |value| (index, value))))
    }

    /// The line that was singled out, else the one of three or more that strays farthest from the others.
    pub fn odd_line(&self) -> Option<usize> {
        let farthest = || {
            let [low, high] = self.peaks().filter(|_| self.lines.len() > 2)?;
            let stray = |side: usize, value: i32| {
                let mut peaks: Vec<i32> = self.lines.iter().filter_map(|line| Some(line.peaks?[side])).collect();
                median(&mut peaks).map_or(0, |usual| usual.abs_diff(value))
            };
            let (below, above) = (stray(0, low.1), stray(1, high.1));
            (below.max(above) > 0).then_some(if below >= above { low.0 } else { high.0 })
        };
        self.singled_out.or_else(farthest)
    }

    /// The reading of `line` that is nearest to `time`, unless that lies in a gap.
    pub fn point_at(&self, line: usize, time: Millis) -> Option<Point> {
        self.lines.get(line)?.point_at(time, self.column_ms * 4)
    }

    /// Whose readings a line has, and what a frame may call their field.
    pub fn source(&self, line: usize) -> Option<(Subject, Vec<Name>)> {
        self.lines.get(line)?.source.map(|(topic, part)| (topic.subject, topic.field_names(part)))
    }

    /// Plain text for a cursor: "Cell 1: 3.296 V · Cell 2: 3.298 V". A line that has a gap there shows a dash.
    pub fn values_at(&self, time: Millis, lang: Lang) -> String {
        let value =
            |(index, line): (usize, &ChartLine)| (line.name.clone(), self.point_at(index, time).map(|it| it.value));
        let mut values: Vec<_> = self.lines.iter().enumerate().map(value).collect();
        let Some([low, high]) = extremes(values.iter().enumerate().filter_map(|(line, it)| Some((line, it.1?)))) else {
            return NO_READINGS.get(lang).into();
        };
        if values.len() > Self::MOST_LINES_NAMED {
            let told = |(text, (line, value)): (Text, (usize, i32))| (say!(text, values[line].0.clone()), Some(value));
            values = [(LOWEST, low), (HIGHEST, high)].map(told).into();
        }
        let show = |value: Option<i32>| value.map_or("–".into(), |value| self.unit().show(value));
        let parts = values.into_iter().map(|(name, value)| say!(frames::LABELLED, name, show(value)));
        Phrase::join((self.grain > 0).then(|| NEAREST_PEAKS.into()).into_iter().chain(parts), " · ").render(lang)
    }
}
