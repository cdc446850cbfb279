//! Keeps a unit's trends with the unit, when it moves, is replaced or comes back.

use cellwire_model::{Change, Millis, UnitId};

use super::{MOST_SERIES, Topic, Track, Trends};
use crate::Subject;

impl Trends {
    pub(crate) fn follow(&mut self, change: Change) {
        let is_former = |unit: UnitId| move |subject| matches!(subject, Subject::Former(_, other) if other == unit);
        match change {
            Change::Left { from, unit, since } => {
                for mut track in self.take_out(|subject| subject == Subject::Device(from)) {
                    since.and_then(|since| track.split_off(since.time?)).into_iter().for_each(|later| self.put(later));
                    self.put(track.of(Subject::Former(from, unit)));
                }
                self.has_unit_left = true;
                self.make_room();
            }
            Change::Arrived { to, unit, .. } => {
                let later = self.take_out(|subject| subject == Subject::Device(to));
                let earlier = self.take_out(is_former(unit)).into_iter().map(|track| track.of(Subject::Device(to)));
                earlier.chain(later).for_each(|track| self.put(track));
            }
            Change::Dropped(id) => drop(self.take_out(|subject| subject == Subject::Device(id))),
            Change::Forgotten(unit) => drop(self.take_out(is_former(unit))),
            Change::Doubted(_) | Change::Confirmed(_) => return,
        }
        self.series = self.tracks.iter().map(|track| track.lines.len()).sum();
    }

    fn take_out(&mut self, is_it: impl Fn(Subject) -> bool) -> Vec<Track> {
        self.tracks.extract_if(.., |track| is_it(track.topic.subject)).collect()
    }

    /// After the track that has its topic, if there is one.
    fn put(&mut self, track: Track) {
        match self.tracks.binary_search_by(|other| other.topic.cmp(&track.topic)) {
            Ok(place) => {
                self.tracks[place].lines.iter_mut().zip(track.lines).for_each(|(own, later)| own.1.append(later.1))
            }
            Err(place) => self.tracks.insert(place, track),
        }
    }

    /// The units that have left must not crowd out those that are there. The oldest go first.
    fn make_room(&mut self) {
        let formers = |trends: &Self| {
            let of_former = |track: &Track| match track.topic.subject {
                Subject::Former(_, unit) => Some((unit, track.topic.subject, track.lines.len())),
                _ => None,
            };
            trends.tracks.iter().filter_map(of_former).collect::<Vec<_>>()
        };
        while let all = formers(self)
            && all.iter().map(|(.., series)| series).sum::<usize>() > MOST_SERIES / 4
            && let Some(&(_, oldest, _)) = all.iter().min()
        {
            self.take_out(|subject| subject == oldest);
        }
    }
}

impl Track {
    fn of(self, subject: Subject) -> Self {
        Self { topic: Topic { subject, ..self.topic }, ..self }
    }

    /// Its readings from `time` on, if it has any.
    fn split_off(&mut self, time: Millis) -> Option<Self> {
        let mut lines: Vec<_> = self.lines.iter_mut().map(|(name, series)| (*name, series.split_off(time))).collect();
        while lines.pop_if(|(_, series)| series.span().is_none()).is_some() {}
        (!lines.is_empty()).then_some(Self { topic: self.topic, lines })
    }
}
