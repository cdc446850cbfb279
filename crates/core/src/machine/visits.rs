//! The visit under way: its beginning, its notes, saving it, and its end.

use cellwire_capture::recording::{Header, Record};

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

    pub(super) fn begin_visit(&mut self, is_demo: bool) {
        self.end_visit();
        self.clock.align();
        self.timers = Timers::default();
        let header = Header::new(self.now(), self.clock.utc_offset_minutes(), is_demo);
        // Two tabs that begin a visit in one millisecond have been open for different times.
        let id = format!("{}-{:08x}", header.started, self.clock.uptime() as u32);
        self.visit = Some(Visit::new(id, header, self.rules(self.zone())));
        self.shown = Slot::Visit;
        self.renew(Slot::Visit);
        let (site, technician) = (self.settings.site.clone(), self.settings.technician.clone());
        self.note(Detail::Site.key(), &site);
        self.note(Detail::Technician.key(), &technician);
    }

    pub(super) fn end_visit(&mut self) {
        self.with_links(&mut |links, turn| links.drain(..).for_each(|mut link| link.lose(turn)));
        self.save();
        self.unsettled.extend(self.visit.take().map(|visit| visit.recorder));
        self.release_settled();
        self.redraw(Slot::Visit);
    }

    /// A visit records it. The site and the technician are also kept for the next visit.
    pub(super) fn set_detail(&mut self, detail: Detail, text: &str) {
        self.note(detail.key(), text);
        let mut settings = self.settings.clone();
        match (self.shown, detail) {
            (Slot::Visit, Detail::Site) => settings.site = text.into(),
            (Slot::Visit, Detail::Technician) => settings.technician = text.into(),
            _ => {}
        }
        self.set_settings(settings);
    }

    pub(super) fn note(&mut self, key: &str, text: &str) {
        let time = self.now();
        match self.shown {
            Slot::Opened => self.opened.iter_mut().for_each(|opened| opened.paperwork.take_note(key, text)),
            Slot::Visit => self.visit.iter_mut().for_each(|visit| visit.record(&Record::Note { time, key, text })),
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
