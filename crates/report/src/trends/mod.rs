//! Every value of every device over time.

mod axis;
mod chart;
mod mark;
mod series;
mod svg;
mod topic;
mod values;

use std::ops::Range;

use cellwire_codec::Name;
use cellwire_site::{Log, Millis, Seen};
use cellwire_words::Phrase;

pub use self::chart::{Chart, ChartLine};
pub use self::mark::{Mark, MarkKind};
pub use self::series::Point;
use self::series::Series;
pub use self::topic::Topic;
use crate::figure::clamped;
use crate::{Assessment, Subject};

/// Four banks of 16 packs need half as many. A capture with no end of devices must not fill the memory.
const MOST_SERIES: usize = 4096;
const MOST_DEFAULT_TOPICS: usize = 6;
/// More frames than this would take too long to read again at each turn of a zoom.
const MOST_FRAMES_READ_AGAIN: usize = 50_000;

/// The series of one device's topic: one, or one for each cell, temperature or channel.
#[derive(Clone, Debug)]
struct Track {
    topic: Topic,
    lines: Vec<(Option<Name>, Series)>,
}

/// Frames without a time have no place here.
#[derive(Clone, Debug, Default)]
pub struct Trends {
    /// In the order of their topics.
    tracks: Vec<Track>,
    series: usize,
    /// The frames' indices over time, to find a stretch of the log again.
    frames: Series,
}

impl Trends {
    /// All that has a reading: each device's values in turn, then those of several devices together.
    pub fn topics(&self) -> Vec<Topic> {
        let mut topics: Vec<Topic> = self.tracks.iter().map(|track| track.topic).collect();
        for together in self.tracks.iter().filter_map(|track| track.topic.together()) {
            if let (Err(place), Some(_)) = (topics.binary_search(&together), self.tracks_of(together).nth(1)) {
                topics.insert(place, together);
            }
        }
        topics
    }

    /// A few to begin with: those behind the findings, the worst first, and then an overview of each line.
    pub fn default_topics(&self, assessment: &Assessment) -> Vec<Topic> {
        let (all, findings, mut chosen) = (self.topics(), assessment.findings(), Vec::new());
        let overview = self.tracks.iter().map(|track| track.topic).filter(|topic| topic.is_overview());
        for topic in findings.iter().filter_map(Topic::behind).chain(overview) {
            let topic = topic.together().filter(|together| all.contains(together)).unwrap_or(topic);
            if all.contains(&topic) && !chosen.contains(&topic) && chosen.len() < MOST_DEFAULT_TOPICS {
                chosen.push(topic);
            }
        }
        chosen
    }

    /// From the first reading to just after the last.
    pub fn span(&self) -> Option<Range<Millis>> {
        Some(self.frames.points.first()?.at..self.frames.points.last()?.at.saturating_add(1))
    }

    /// `columns` is how finely it is drawn: each keeps its lowest and its highest reading.
    pub fn chart(&self, topic: Topic, range: Range<Millis>, columns: usize) -> Chart {
        let mut chart = Chart::new(topic, range, columns);
        for track in self.tracks_of(topic) {
            for (name, series) in &track.lines {
                let name = match (name, topic.subject, track.topic.subject) {
                    (Some(name), ..) => Phrase::from(*name),
                    (_, Subject::Line(_), Subject::Device(id)) => id.device.into(),
                    _ => topic.value_name(),
                };
                chart.add(name, series);
            }
        }
        chart
    }

    /// The same for a zoom. Where thinning would show, the readings are taken from `log` again, if it still
    /// holds them and they are few enough.
    pub fn chart_from(&self, log: &Log, topic: Topic, range: Range<Millis>, columns: usize) -> Chart {
        let chart = self.chart(topic, range.clone(), columns);
        // A margin, so that the lines run on to the edges and the pace of the readings is known by then.
        let margin = chart.grain.max(self.frames.grain).saturating_mul(2);
        let near = self.frames.between(range.start.saturating_sub(margin), range.end.saturating_add(margin));
        let indices = || near.iter().map(|point| point.value as usize);
        let frames = indices().min().unwrap_or(0)..indices().max().map_or(0, |last| last + 1);
        if chart.grain <= chart.column_ms || frames.len() > MOST_FRAMES_READ_AGAIN || frames.start < log.range().start {
            return chart;
        }
        let mut again = Self::default();
        let concerns = |seen: &Seen<'_>| match topic.subject {
            Subject::Device(id) => seen.devices().any(|device| device.on(seen.entry.line) == id),
            Subject::Line(line) => seen.entry.line == line,
        };
        log.frames(frames).filter(|(_, seen)| concerns(seen)).for_each(|(index, seen)| again.take(index, &seen));
        Some(again.chart(topic, range, columns)).filter(|again| !again.lines().is_empty()).unwrap_or(chart)
    }

    fn tracks_of(&self, topic: Topic) -> impl Iterator<Item = &Track> {
        self.tracks.iter().filter(move |track| track.topic == topic || track.topic.together() == Some(topic))
    }

    /// `index` is the frame's place in the log.
    pub(crate) fn take(&mut self, index: usize, seen: &Seen<'_>) {
        let Some(time) = seen.entry.time else { return };
        let mut has_values = false;
        values::read(seen, &mut |device, quantity, part, value| {
            let series = self.series_mut(Topic::of(device.on(seen.entry.line), quantity), part, value.is_some());
            match (series, value) {
                (Some(series), Some(value)) => {
                    series.push(time, value);
                    has_values = true;
                }
                (Some(series), None) => series.interrupt(),
                (None, _) => {}
            }
        });
        if has_values {
            self.frames.push(time, clamped(index as i64));
        }
    }

    pub(crate) fn cut_off(&mut self, line: u8) {
        for track in self.tracks.iter_mut().filter(|track| track.topic.subject.line() == line) {
            track.lines.iter_mut().for_each(|(_, series)| series.interrupt());
        }
    }

    fn series_mut(&mut self, topic: Topic, part: Option<(usize, Name)>, may_begin: bool) -> Option<&mut Series> {
        let may_begin = may_begin && self.series < MOST_SERIES;
        let place = match self.tracks.binary_search_by(|track| track.topic.cmp(&topic)) {
            Ok(place) => place,
            Err(_) if !may_begin => return None,
            Err(place) => {
                self.tracks.insert(place, Track { topic, lines: Vec::new() });
                place
            }
        };
        let (lines, (index, name)) = (&mut self.tracks[place].lines, part.unzip());
        if may_begin && lines.len() == index.unwrap_or(0) {
            lines.push((name, Series::default()));
            self.series += 1;
        }
        lines.get_mut(index.unwrap_or(0)).map(|(_, series)| series)
    }
}
