//! Saves the visits as they go, and offers the export of one that storage may not keep.

use super::Core;
use crate::effect::Effect;
use crate::notices::Topic;
use crate::recorder::Recorder;
use crate::store::{StorageError, StoreRequest};

impl Core {
    /// Whether closing the page would lose what the browser could not store.
    pub fn has_unsaved(&self) -> bool {
        self.recorders().any(Recorder::is_at_risk)
    }

    pub(super) fn recorders(&self) -> impl Iterator<Item = &Recorder> {
        self.saving.unsettled.iter().chain(self.visit.iter().map(|visit| &visit.recorder))
    }

    fn recorders_mut(&mut self) -> impl Iterator<Item = &mut Recorder> {
        self.saving.unsettled.iter_mut().chain(self.visit.iter_mut().map(|visit| &mut visit.recorder))
    }

    /// The visits that have ended, and that storage has not taken.
    pub fn unsaved_visits(&self) -> impl Iterator<Item = &str> {
        self.saving.unsettled.iter().filter(|it| it.is_at_risk()).map(|it| it.row().id.as_str())
    }

    /// Whether the browser has refused to promise that it keeps what is stored.
    pub fn may_be_cleared(&self) -> bool {
        self.saving.is_persistent == Some(false)
    }

    /// The visit that has just ended, where it may be cleared and has not been exported.
    pub fn offered_export(&self) -> Option<&str> {
        self.saving.offered.as_deref().filter(|id| self.may_be_cleared() && self.unsaved_visits().all(|it| it != *id))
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
    pub(super) fn release_settled(&mut self) {
        let is_over =
            |recorder: &mut Recorder| recorder.is_settled() || recorder.is_failing() && !recorder.is_at_risk();
        for recorder in self.saving.unsettled.extract_if(.., is_over).collect::<Vec<_>>() {
            self.change_store(StoreRequest::Release(recorder.row().id.clone()));
        }
    }

    /// Ends the visit, and gives up on what storage has not taken of it.
    pub(super) fn discard_unsaved(&mut self) {
        if let Some(id) = self.visit().filter(|visit| visit.recorder.is_at_risk()).map(|visit| visit.id().to_owned()) {
            self.end_visit();
            self.discard_visit(&id);
        }
    }

    pub(super) fn discard_visit(&mut self, id: &str) {
        self.saving.unsettled.retain(|recorder| recorder.row().id != id);
        self.saving.offered.take_if(|offered| offered == id);
        self.change_store(StoreRequest::Release(id.into()));
        if !self.has_unsaved() {
            self.notices.dismiss(Topic::Storage);
        }
    }
}
