//! What this browser has stored: the visits' rows, and the sites' documents.

use super::Core;
use crate::effect::Effect;
use crate::notices::Topic;
use crate::paperwork::Paperwork;
use crate::store::{Listed, Recorded, StorageError, StoreReply, StoreRequest, StoredVisit};
use crate::stored_replay::StoredReplay;
use crate::words;

impl Core {
    pub(super) fn row(&self, id: &str) -> Option<&StoredVisit> {
        self.archive.rows.iter().find(|row| row.id == id)
    }

    /// Whether stored visits are still being read in for the round.
    pub fn is_filing(&self) -> bool {
        self.archive.is_reading || self.archive.has_work()
    }

    /// A page that opens on the round does not read it twice.
    pub(super) fn list_visits(&mut self) {
        if self.archive.has_listed {
            self.store(StoreRequest::List);
        }
    }

    /// For a request that changes the list.
    pub(super) fn change_store(&mut self, request: StoreRequest) {
        self.store(request);
        self.store(StoreRequest::List);
    }

    pub(super) fn take_store_reply(&mut self, reply: StoreReply) {
        match reply {
            StoreReply::Appended(id, outcome) => return self.take_appended(&id, outcome),
            StoreReply::Put(outcome) => return self.take_put(outcome),
            StoreReply::Outdated => {
                self.sites.take_outcome(std::mem::take(&mut self.archive.under_way), false);
                return self.store(StoreRequest::List);
            }
            StoreReply::Listed(listed) => self.take_list(listed),
            StoreReply::Read(id, segments) => {
                let row = self.row(&id).cloned().zip(segments.ok());
                let rules = self.sites.rules(&id, &self.settings.limits, self.zone());
                let is_wanted = row.as_ref().is_some_and(|(row, _)| self.resuming.wants(row, self.now()));
                self.archive.replay =
                    row.map(|(row, segments)| StoredReplay::new(row, segments, rules, self.choices(), is_wanted));
                self.archive.is_reading = false;
                self.effects.push_back(Effect::Work);
                self.replay_next();
            }
            StoreReply::Deleted(id) => {
                self.archive.replay.take_if(|replay| replay.row.id == id);
                self.saving.offered.take_if(|offered| *offered == id);
                self.sites.forget(&id);
                self.sites_changed();
            }
            StoreReply::Failed(error) => self.notices.show(Topic::Storage, error.phrase()),
        }
        self.draw();
    }

    fn take_list(&mut self, listed: Result<Listed, StorageError>) {
        self.archive.has_listed = true;
        let wants_last = std::mem::take(&mut self.archive.wants_last);
        match listed {
            Ok((rows, documents)) => {
                self.archive.rows = rows;
                self.sites.load(documents);
                self.sites_changed();
                if wants_last {
                    self.open_newest();
                }
            }
            Err(error) if wants_last => self.notices.show(Topic::Storage, error.phrase()),
            // It is reported once something is to be saved.
            Err(_) => {}
        }
    }

    /// Offers storage the documents that have changed, in one transaction.
    pub(super) fn save_documents(&mut self) {
        if self.archive.under_way.is_empty() && self.sites.has_changes() {
            self.archive.under_way = self.sites.take_changes();
            self.store(StoreRequest::Put(self.archive.under_way.clone()));
        }
    }

    fn take_put(&mut self, outcome: Result<(), StorageError>) {
        let changes = std::mem::take(&mut self.archive.under_way);
        let is_news = outcome.is_ok() && !self.sites.is_routine(&changes);
        self.effects.extend(is_news.then_some(Effect::TellOtherTabs));
        self.sites.take_outcome(changes, outcome.is_ok());
        let was_failing = std::mem::replace(&mut self.archive.is_failing, outcome.is_err());
        match outcome {
            Ok(()) => self.save_documents(),
            // The next tick tries again.
            Err(_) if was_failing => {}
            Err(error) => {
                self.notices.show(Topic::Storage, error.phrase());
                self.draw();
            }
        }
    }

    /// Reads the oldest recording whose record is behind: one of version 1, or of a tab that closed in mid-visit.
    pub(super) fn replay_next(&mut self) {
        if self.is_filing() || !self.archive.has_listed {
            return;
        }
        let is_due = |row: &&StoredVisit| {
            let is_own = self.recorders().any(|recorder| recorder.row().id == row.id);
            let is_replayed = self.archive.replayed.iter().any(|(id, size)| *id == row.id && *size == row.size);
            let is_wanted = self.sites.is_behind(&row.id, row.updated) || self.resuming.wants(row, self.now());
            !row.in_use && !is_own && is_wanted && !is_replayed
        };
        if let Some(row) = self.archive.rows.iter().rev().find(is_due).cloned() {
            self.archive.replayed.push((row.id.clone(), row.size));
            self.archive.is_reading = true;
            self.store(StoreRequest::Read(row.id));
        } else if let Some(legacy) = &self.archive.legacy {
            self.sites.migrate_settings(&legacy.site, self.clock.wall());
            self.save_documents();
        }
    }

    /// One short step. A recording that cannot be read stays in the list, with no record.
    pub(super) fn work_on_filing(&mut self) {
        let Some(outcome) = self.archive.replay.as_mut().and_then(|replay| replay.step().transpose()) else { return };
        if let (Some(mut replay), Ok(recording)) = (self.archive.replay.take(), outcome) {
            let StoredReplay { row, analysis, .. } = &mut replay;
            self.sites.sum_up_recording(&row.id, &recording, analysis, row.updated, self.archive.legacy.as_ref());
            // Only now is its site known, and with it the baseline and the labels that its verdict goes by.
            let rules = self.sites.rules(&row.id, &self.settings.limits, analysis.assessment().rules().zone);
            analysis.set_rules(rules);
            analysis.set_plans(self.plans(Some(&row.id), &Paperwork::of(&recording)));
            self.sites.sum_up_recording(&row.id, &recording, analysis, row.updated, None);
            // It is read again should one of its facts be corrected.
            self.archive.replayed.retain(|(id, _)| *id != row.id);
            self.resuming.has_read |= self.resuming.wanted.visit == row.id;
            if !row.name.is_empty() {
                self.sites.rename(&row.id, &row.name, row.updated);
            }
            self.keep_dormant(replay, &recording);
        }
        self.sites_changed();
        self.draw();
    }

    pub(super) fn open_visit(&mut self, id: &str) {
        if let Some(name) = self.row(id).map(|row| row.title(self.zone())) {
            self.store(StoreRequest::Open { id: id.into(), name });
        }
    }

    pub(super) fn open_last_visit(&mut self) {
        self.archive.wants_last = true;
        self.store(StoreRequest::List);
    }

    fn open_newest(&mut self) {
        let earlier = self.archive.rows.iter().filter(|row| self.visit().is_none_or(|visit| visit.id() != row.id));
        match earlier.max_by_key(|row| row.updated).map(|row| row.id.clone()) {
            Some(id) => self.open_visit(&id),
            None => self.notices.show(Topic::File, words::NO_STORED_VISIT),
        }
    }

    pub(super) fn export_visit(&mut self, id: &str) {
        self.saving.offered.take_if(|offered| offered == id);
        self.save();
        let own = self.recorders().find(|recorder| recorder.row().id == id).map(|recorder| recorder.recorded());
        if let Some(recorded) = own.or_else(|| self.row(id).map(Recorded::whole)) {
            self.store(StoreRequest::Export(recorded));
        }
    }

    pub(super) fn rename_visit(&mut self, id: String, name: &str) {
        self.sites.rename(&id, name, self.clock.wall());
        self.sites_changed();
        self.change_store(StoreRequest::Rename { id, name: name.trim().into() });
    }
}
