//! Every value of every device over time.

pub(crate) mod axis;
mod chart;
mod mark;
mod search;
mod series;
mod svg;
mod table;
mod topic;
mod values;

use std::ops::Range;

use cellwire_codec::{Name, Term};
use cellwire_decode::{Device, DeviceId, Log, Millis, Seen, Site};

pub use self::chart::{Chart, ChartLine};
pub use self::mark::{Mark, MarkKind};
pub use self::series::Point;
use self::series::Series;
pub use self::table::charts_csv;
pub use self::topic::{Pick, Topic};
use crate::figure::clamped;
use crate::timed_reply::TimedReply;
use crate::{Assessment, Finding, Subject};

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
    /// How many readings of each pack have been taken.
    pack_readings: Vec<(DeviceId, u32)>,
    /// The track that was last added to. A frame's values come in the order of the tracks.
    last_track: usize,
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

    /// The topics of [`default_picks`](Self::default_picks).
    pub fn default_topics(&self, assessment: &Assessment) -> Vec<Topic> {
        self.default_picks(assessment).into_iter().map(|pick| pick.topic).collect()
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
        let (mut again, mut site) = (Self::default(), Site::default());
        let concerns = |seen: &Seen<'_>| match topic.subject {
            Subject::Device(DeviceId { line, device: Device::Pack(_) | Device::Bank(_) }) => seen.entry.line == line,
            Subject::Device(id) => seen.devices().any(|device| device.on(seen.entry.line) == id),
            Subject::Line(line) => seen.entry.line == line,
        };
        for (index, seen) in log.frames(frames).filter(|(_, seen)| concerns(seen)) {
            if seen.entry.family.is_pack() {
                site.apply(&seen);
            }
            TimedReply::of(&seen).into_iter().for_each(|reply| again.take(index, &reply, &site));
        }
        Some(again.chart(topic, range, columns))
            .filter(|again| again.lines().len() == chart.lines().len())
            .unwrap_or(chart)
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

    /// `index` is the frame's place in the log, and `site` has taken the frame already.
    pub(crate) fn take(&mut self, index: usize, reply: &TimedReply<'_>, site: &Site) {
        let (seen, time, line, mut has_values) = (reply.seen, reply.time, reply.seen.entry.line, false);
        let mut readings = std::mem::take(&mut self.pack_readings);
        let sink: &mut values::Sink<'_> = &mut |device, quantity, part, value| match (
            self.series_mut(Topic::of(device.on(line), quantity), part, value.is_some()),
            value,
        ) {
            (Some(series), Some(value)) => {
                series.push(time, value, index);
                has_values = true;
            }
            (Some(series), None) => series.interrupt(),
            (None, _) => {}
        };
        match &reply.message {
            None => values::read_packs(site, seen, &mut readings, sink),
            Some(message) => values::read(seen, message, sink),
        }
        self.pack_readings = readings;
        if has_values {
            self.frames.push(time, clamped(index as i64), index);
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
