//! A reload goes on with the same visit, once the same equipment answers.

use cellwire_capture::RecordingInfo;
use cellwire_capture::recording::Record;
use cellwire_model::{Identity, Likeness, Millis};

use super::Core;
use super::resume_point::{KEY, LONGEST_BREAK_MS, ResumePoint};
use crate::effect::Effect;
use crate::identify::is_taken_for;
use crate::link::Link;
use crate::notices::Topic;
use crate::paperwork::Detail;
use crate::port::Port;
use crate::scene::Slot;
use crate::store::{StoreRequest, StoredVisit};
use crate::stored_replay::StoredReplay;
use crate::visit::Visit;
use crate::words;

/// Looking for one works out every test, so at a large site it is not done at each tick.
const LOOK_MS: Millis = 5000;
const MOST_DEVICES_AT_EACH_TICK: usize = 32;
/// After so long, equipment that only looks alike may be that of the next site.
const SHORTEST_DRIVE_MS: Millis = 600_000;

impl Core {
    pub(super) fn update_resume_point(&mut self) {
        let is_small =
            self.visit().is_some_and(|visit| visit.site().devices().nth(MOST_DEVICES_AT_EACH_TICK).is_none());
        if is_small
            || self.resuming.noted.is_empty()
            || !(self.now()..self.now() + LOOK_MS).contains(&self.resuming.look_at)
        {
            self.resuming.look_at = self.now() + LOOK_MS - 1;
            self.note_resume_point();
        }
    }

    /// Keeps the resume point in step with the visit. It goes when the visit does.
    pub(super) fn note_resume_point(&mut self) {
        let is_real = |visit: &&Visit| !visit.header.is_demo && visit.site().devices().next().is_some();
        let point = self.visit().filter(is_real).map(|visit| {
            let is_on_load = visit.scene().analysis.discharges().tests().iter().any(|it| it.is_open());
            let ports = self.links.iter().filter(|_| is_on_load).filter_map(Link::port);
            ResumePoint {
                visit: visit.id().into(),
                listens_only: self.listen_only,
                adapters: ports.map(Port::memory_key).collect(),
            }
        });
        let text = point.map(|point| point.text()).unwrap_or_default();
        if self.resuming.noted != text {
            self.resuming.noted = text.clone();
            self.store(StoreRequest::Prefer { key: KEY.into(), text, is_vital: false });
        }
    }

    pub(super) fn keep_dormant(&mut self, replay: StoredReplay, recording: &RecordingInfo) {
        if let Some(visit) = replay.into_visit(recording) {
            self.resuming.dormant = Some(Box::new(visit));
            self.effects.push_back(Effect::ListPorts);
        }
    }

    /// Nobody may be watching when the browser reloads a tab. So the adapters that were in use are opened again as
    /// they were, unless there are more of their model to choose from.
    pub(super) fn reconnect(&mut self, granted: &[Port]) {
        let adapters = self.resuming.wanted.adapters.clone();
        let is_plain = |port: &&Port| {
            let key = port.memory_key();
            granted.iter().filter(|it| it.model == port.model).count()
                <= adapters.iter().filter(|it| **it == key).count()
        };
        if self.visit.is_none() && self.resuming.dormant.is_some() && !adapters.is_empty() {
            self.listen_only |= self.resuming.wanted.listens_only;
            granted.iter().filter(is_plain).for_each(|port| self.connect(*port));
            self.redraw(Slot::Visit);
        }
    }

    /// For each line here its number there, if any line here is one of that visit's.
    fn numbers_in(&self, dormant: &Visit) -> Option<Vec<(u8, u8)>> {
        let (site, earlier) = (self.visit()?.site(), dormant.site());
        let may_look_alike = !self.resuming.wanted.adapters.is_empty()
            || self.now() - dormant.recorder.row().updated < SHORTEST_DRIVE_MS;
        let same_as = |line: u8| {
            let now = Identity::of(site, line);
            let is_it = |then: Identity| {
                if may_look_alike { is_taken_for(&then, &now) } else { then.compare(&now) == Likeness::Same }
            };
            earlier.lines.keys().copied().find(|it| is_it(Identity::of(earlier, *it)))
        };
        let mut lines: Vec<u8> = self.links.iter().map(|link| link.number).chain(site.lines.keys().copied()).collect();
        lines.sort_unstable();
        lines.dedup();
        let mut numbers: Vec<(u8, u8)> = Vec::new();
        for line in &lines {
            numbers
                .extend(same_as(*line).filter(|it| numbers.iter().all(|(_, taken)| taken != it)).map(|it| (*line, it)));
        }
        numbers.first()?;
        lines.retain(|line| numbers.iter().all(|(known, _)| known != line));
        numbers.extend(lines.into_iter().zip((0..=u8::MAX).filter(|it| !earlier.lines.contains_key(it))));
        Some(numbers)
    }

    /// The visit that Connect began becomes part of the one that the reload cut off.
    pub(super) fn resume_if_same(&mut self) {
        let Some(dormant) = self.resuming.dormant.as_deref() else { return };
        let (own, now) = (dormant.recorder.row(), self.now());
        let is_untouched = |row: &StoredVisit| (&row.id, row.size) == (&own.id, own.size) && !row.in_use;
        if !self.stored().iter().any(is_untouched) || !(0..LONGEST_BREAK_MS).contains(&(now - own.updated)) {
            self.resuming.dormant = None;
            return;
        }
        let Some(numbers) = self.numbers_in(dormant).filter(|_| !self.is_demo()) else { return };
        let (Some(mut visit), Some(short)) = (self.resuming.dormant.take(), self.visit.take()) else { return };
        let number = |line: u8| numbers.iter().find(|(here, _)| *here == line).map_or(line, |(_, there)| *there);
        for line in visit.site().lines.keys().copied().collect::<Vec<_>>() {
            visit.record(&Record::Closed { line, time: visit.recorder.row().updated });
        }
        visit.carry(&short, 0, &|line, _| Some(number(line)), now);
        self.links.iter_mut().for_each(|link| link.begin_anew(number(link.number), true));
        self.links.sort_by_key(|link| link.number);

        let typed = self.sites.take_typed(short.id(), now);
        self.sites.end(short.id(), short.scene().analysis, now);
        self.sites.forget(short.id());
        self.store(StoreRequest::Release(short.id().into()));
        self.change_store(StoreRequest::Delete(short.id().into()));
        self.sites.begin(visit.id(), &visit.header);
        self.visit = Some(*visit);
        self.questions.clear();
        self.lock();
        self.observe();
        let id = self.visit().map(|visit| visit.id().to_owned()).unwrap_or_default();
        self.sites.edit(&id, now, |description| typed.apply(description));
        self.add_to_notes(short.scene().paperwork.detail(Detail::Notes));
        self.apply_visit_rules();
        self.note_resume_point();
        self.renew(Slot::Visit);
        self.notices.show(Topic::Site, words::RESUMED);
    }
}
