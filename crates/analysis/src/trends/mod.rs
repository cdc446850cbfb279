//! Every value of every device over time.

mod chart;
mod event;
mod search;
mod series;
mod succession;

mod topic;
mod values;

use std::ops::Range;

use cellwire_model::{Event, Millis, Moment, Sink, Site, clamped};
use cellwire_terms::{Name, Term};

pub use self::chart::{Chart, ChartLine};
pub use self::event::{ChartEvent, ChartEventKind};
pub use self::series::Point;
use self::series::Series;

pub use self::topic::{Pick, Topic};
use crate::news::News;
use crate::{Assessment, Finding};

/// Four banks of 16 packs need half as many. A capture with no end of devices must not fill the memory.
const MOST_SERIES: usize = 4096;
const MOST_DEFAULT_TOPICS: usize = 6;
/// More frames than this would take too long to read again at each turn of a zoom.
const MOST_FRAMES_READ_AGAIN: usize = 20_000;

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
    last_frame: Option<usize>,
    has_unit_left: bool,
    /// The track that was last added to. A frame's values come in the order of the tracks.
    last_track: usize,
}

/// Trends with no judging, to read a stretch of a log again.
#[derive(Clone, Debug, Default)]
pub struct Rereading {
    pub site: Site,
    pub trends: Trends,
}

impl Sink for Rereading {
    fn take(&mut self, event: Event) {
        let news = News::of(&event);
        self.site.take(event);
        news.iter().for_each(|news| self.trends.take(news, &self.site));
    }

    fn site(&self) -> &Site {
        &self.site
    }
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
    pub fn default_picks(&self, assessment: &Assessment) -> Vec<Pick> {
        let (findings, mut chosen) = (assessment.findings(), Vec::<Pick>::new());
        let behind =
            findings.iter().filter(|it| Topic::behind(it).is_some_and(Topic::moves)).filter_map(|it| self.behind(it));
        let overview = self.tracks.iter().map(|track| track.topic).filter(|topic| topic.is_overview());
        for pick in behind.chain(overview.map(|topic| self.among_its_neighbours(topic).topic.into())) {
            if chosen.len() == MOST_DEFAULT_TOPICS {
                break;
            } else if chosen.iter().all(|other| other.topic != pick.topic) {
                chosen.push(pick);
            }
        }
        chosen
    }

    /// The chart that shows a finding best, and its line. Where that has no readings, the device's first chart.
    pub fn behind(&self, finding: &Finding) -> Option<Pick> {
        let of_device = || self.tracks.iter().map(|track| track.topic).find(|topic| topic.subject == finding.subject);
        let topic = Topic::behind(finding).filter(|topic| self.has(*topic)).or_else(of_device)?;
        let cell = finding.cell.and_then(|cell| cell.checked_sub(1)).map(|index| Term::Cell.nth(index.into()));
        let is_meant = |(part, _): &(Option<Name>, Series)| part.is_some() && (*part == cell || *part == finding.field);
        let line = self.track(topic).and_then(|track| track.lines.iter().position(is_meant));
        Some(line.map_or_else(|| self.among_its_neighbours(topic), |line| Pick { topic, line: Some(line) }))
    }

    /// From the first reading to just after the last.
    pub fn span(&self) -> Option<Range<Millis>> {
        self.frames.span()
    }

    /// `columns` is how finely it is drawn: each keeps its lowest and its highest reading.
    pub fn chart(&self, topic: Topic, range: Range<Millis>, columns: usize) -> Chart {
        let mut chart = Chart::new(topic.value_name(), topic.quantity.form().1, range, columns);
        chart.subject = Some(topic.subject);
        for track in self.tracks_of(topic) {
            for (part, series) in &track.lines {
                let name = track.topic.line_name(*part, track.topic != topic, None);
                let points = series.between(chart.range.start, chart.range.end);
                chart.add_line(name, points).source = Some((track.topic, *part));
                chart.grain = chart.grain.max(series.grain);
            }
        }
        chart
    }

    /// The frames to read again for a zoom, where thinning would show in its chart and they are few enough.
    pub fn frames_behind(&self, chart: &Chart) -> Option<Range<usize>> {
        // A margin, so that the lines run on to the edges and the pace of the readings is known by then.
        let margin = chart.grain.max(self.frames.grain).saturating_mul(2);
        let near =
            self.frames.between(chart.range.start.saturating_sub(margin), chart.range.end.saturating_add(margin));
        let indices = || near.iter().map(|point| point.value as usize);
        let frames = indices().min()?..indices().max()? + 1;
        // A stretch of the log does not say which unit had an address.
        (chart.grain > chart.column_ms && frames.len() <= MOST_FRAMES_READ_AGAIN && !self.has_unit_left)
            .then_some(frames)
    }

    /// Whether it has a reading.
    pub fn has(&self, topic: Topic) -> bool {
        self.tracks_of(topic).next().is_some()
    }

    /// One device's value as a line among the same of its neighbours, where it has any to be compared with.
    pub fn among_its_neighbours(&self, topic: Topic) -> Pick {
        let together = topic.together().filter(|together| self.tracks_of(*together).nth(1).is_some());
        let line = together.and_then(|together| self.tracks_of(together).position(|track| track.topic == topic));
        Pick { topic: together.unwrap_or(topic), line }
    }

    fn track(&self, topic: Topic) -> Option<&Track> {
        self.tracks.get(self.tracks.binary_search_by(|track| track.topic.cmp(&topic)).ok()?)
    }

    fn tracks_of(&self, topic: Topic) -> impl Iterator<Item = &Track> {
        self.tracks.iter().filter(move |track| track.topic == topic || track.topic.together() == Some(topic))
    }

    /// `site` has taken the reading already.
    pub(crate) fn take(&mut self, news: &News, site: &Site) {
        let (Moment { frame, time: Some(time) }, mut has_values) = (news.at, false) else { return };
        values::read(news, site, &mut |quantity, part, value| match (
            self.series_mut(Topic::of(news.address, quantity), part, value.is_some()),
            value,
        ) {
            (Some(series), Some(value)) => {
                series.push(time, value, frame);
                has_values = true;
            }
            (Some(series), None) => series.interrupt(),
            (None, _) => {}
        });
        if has_values && self.last_frame.replace(frame) != Some(frame) {
            self.frames.push(time, clamped(frame as i64), frame);
        }
    }

    pub(crate) fn cut_off(&mut self, line: u8) {
        for track in self.tracks.iter_mut().filter(|track| track.topic.subject.line() == line) {
            track.lines.iter_mut().for_each(|(_, series)| series.interrupt());
        }
    }

    fn series_mut(&mut self, topic: Topic, part: Option<(usize, Name)>, may_begin: bool) -> Option<&mut Series> {
        let may_begin = may_begin && self.series < MOST_SERIES;
        let is_it = |place: &usize| self.tracks.get(*place).is_some_and(|track| track.topic == topic);
        let near = [self.last_track, self.last_track + 1].into_iter().find(is_it);
        self.last_track = match near.map_or_else(|| self.tracks.binary_search_by(|track| track.topic.cmp(&topic)), Ok) {
            Ok(place) => place,
            Err(_) if !may_begin => return None,
            Err(place) => {
                self.tracks.insert(place, Track { topic, lines: Vec::new() });
                place
            }
        };
        let (lines, (index, name)) = (&mut self.tracks[self.last_track].lines, part.unzip());
        if may_begin && lines.len() == index.unwrap_or(0) {
            lines.push((name, Series::default()));
            self.series += 1;
        }
        lines.get_mut(index.unwrap_or(0)).map(|(_, series)| series)
    }
}
