//! The visit under way: its beginning, its notes, saving it, and its end.

use cellwire_capture::recording::Header;
use cellwire_site::Millis;

use super::Core;
use super::lines::Timers;
use crate::effect::Effect;
use crate::notices::Topic;
use crate::paperwork::Detail;
use crate::recorder::Recorder;
use crate::scene::Slot;
use crate::store::{StorageError, StoreRequest};
use crate::visit::Visit;

impl Core {
    /// Whether closing the page would lose what the browser could not store.
    pub fn has_unsaved(&self) -> bool {
        self.recorders().any(Recorder::is_at_risk)
    }

    pub(super) fn recorders(&self) -> impl Iterator<Item = &Recorder> {
        self.unsettled.iter().chain(self.visit.iter().map(|visit| &visit.recorder))
    }

    fn recorders_mut(&mut self) -> impl Iterator<Item = &mut Recorder> {
        self.unsettled.iter_mut().chain(self.visit.iter_mut().map(|visit| &mut visit.recorder))
    }

    pub(super) fn begin_visit(&mut self, is_demo: bool, ago: Millis) {
        self.end_visit();
        self.clock.align();
        self.timers = Timers::default();
        self.start_visit(is_demo, self.now() - ago);
        // Another tab may have been to a site since.
        self.store(StoreRequest::List);
    }

    pub(super) fn start_visit(&mut self, is_demo: bool, started: Millis) {
        let header = Header::new(started, self.clock.utc_offset_minutes(), is_demo);
        // Two tabs that begin a visit in one millisecond have been open for different times.
        let id = format!("{started}-{:08x}", self.clock.uptime() as u32);
        self.sites.begin(&id, &header);
        let mut visit = Visit::new(id.clone(), header, self.visit_rules(&id, self.zone()));
        visit.note(Detail::Technician.key(), &self.settings.technician, self.now());
        (self.visit, self.shown) = (Some(visit), Slot::Visit);
        self.apply_visit_rules();
        self.renew(Slot::Visit);
    }

    pub(super) fn end_visit(&mut self) {
        while let Some(link) = self.links.first() {
            self.disconnect(link.number);
        }
        self.rehearsal = None;
        let Some(visit) = &self.visit else { return };
        self.sites.end(visit.id(), visit.scene().analysis, self.clock.now());
        if visit.site().devices().next().is_some() {
            self.lent = None;
        }
        self.apply_rules();
        self.save();
        self.unsettled.extend(self.visit.take().map(|visit| visit.recorder));
        self.questions.clear();
        self.notices.dismiss(Topic::Site);
        self.release_settled();
    }

    pub(super) fn note(&mut self, key: &str, text: &str) {
        let now = self.now();
        match self.shown {
            Slot::Opened => self.opened.iter_mut().for_each(|opened| opened.paperwork.take_note(key, text)),
            Slot::Visit => self.visit.iter_mut().for_each(|visit| visit.note(key, text, now)),
        }
        self.save();
        self.redraw(self.shown);
    }

    /// Offers storage all that it does not have yet.
    pub(super) fn save(&mut self) {
        let now = self.now();
        self.visit.iter_mut().for_each(|visit| visit.cut(now));
        let appends: Vec<_> = self.recorders_mut().filter_map(Recorder::next_append).collect();
        self.effects.extend(appends.into_iter().map(Effect::Store));
        self.save_documents();
    }

    pub(super) fn take_appended(&mut self, id: &str, outcome: Result<(), StorageError>) {
        let was_failing = self.recorders().any(Recorder::is_failing);
        let Some(recorder) = self.recorders_mut().find(|recorder| recorder.row().id == id) else { return };
        recorder.take_answer(outcome.is_ok());
        // After a failure the next tick tries again.
        let next = outcome.is_ok().then(|| recorder.next_append()).flatten();
        self.effects.extend(next.map(Effect::Store));
        self.release_settled();
        if self.recorders().any(Recorder::is_failing) != was_failing {
            match outcome {
                Ok(()) => self.notices.dismiss(Topic::Storage),
                Err(error) => self.notices.show(Topic::Storage, error.phrase()),
            }
            self.draw();
        }
    }

    /// Lets go of the ended visits that storage has whole, and of a demo that it will not take.
    fn release_settled(&mut self) {
        let is_over =
            |recorder: &mut Recorder| recorder.is_settled() || recorder.is_failing() && !recorder.is_at_risk();
        for recorder in self.unsettled.extract_if(.., is_over).collect::<Vec<_>>() {
            self.change_store(StoreRequest::Release(recorder.row().id.clone()));
        }
    }

    /// Ends the visit, and gives up on all that storage has not taken.
    pub(super) fn discard_unsaved(&mut self) {
        if self.visit.as_ref().is_some_and(|visit| visit.recorder.is_at_risk()) {
            self.end_visit();
        }
        for recorder in self.unsettled.extract_if(.., |recorder| recorder.is_at_risk()).collect::<Vec<_>>() {
            self.change_store(StoreRequest::Release(recorder.row().id.clone()));
        }
        self.notices.dismiss(Topic::Storage);
    }
}
