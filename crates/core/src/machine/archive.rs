//! The visits that this browser has stored.

use cellwire_report::Baseline;
use cellwire_site::Choices;
use cellwire_words::say;

use super::Core;
use crate::notices::Topic;
use crate::scene::Slot;
use crate::store::{StoreReply, StoreRequest, StoredVisit};
use crate::words;

#[derive(Debug, Default)]
pub(super) struct Archive {
    pub rows: Vec<StoredVisit>,
    /// The last visit is to be opened once the rows are fresh: another tab may have added one.
    wants_last: bool,
}

impl Core {
    fn row(&self, id: &str) -> Option<&StoredVisit> {
        self.archive.rows.iter().find(|row| row.id == id)
    }

    /// For a request that changes the list.
    pub(super) fn change_store(&mut self, request: StoreRequest) {
        self.store(request);
        self.store(StoreRequest::List);
    }

    pub(super) fn take_store_reply(&mut self, reply: StoreReply) {
        match reply {
            StoreReply::Appended(id, outcome) => return self.take_appended(&id, outcome),
            StoreReply::Listed(rows) => {
                let wants_last = std::mem::take(&mut self.archive.wants_last);
                match rows {
                    Ok(rows) => {
                        self.archive.rows = rows;
                        wants_last.then(|| self.open_newest());
                    }
                    Err(error) if wants_last => self.notices.show(Topic::Storage, error.phrase()),
                    // It is reported once something is to be saved.
                    Err(_) => {}
                }
            }
            StoreReply::Replayed(id, _) | StoreReply::Deleted(id)
                if self.settings.baseline_visit.as_ref() != Some(&id) => {}
            StoreReply::Replayed(id, Ok(site)) => {
                self.set_baseline(self.row(&id).map(|row| Baseline::new(&row.title(self.zone()), &site)));
            }
            StoreReply::Replayed(_, Err(why)) => self.notices.show(Topic::File, say!(words::BASELINE_UNREAD, why)),
            StoreReply::Deleted(_) => self.choose_baseline(None),
            StoreReply::Failed(error) => self.notices.show(Topic::Storage, error.phrase()),
        }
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
        self.save();
        let own = self.recorders().find(|recorder| recorder.row().id == id).map(|recorder| recorder.export());
        let whole = |row: &StoredVisit| StoreRequest::Export {
            id: id.into(),
            started: row.started,
            stored: u64::MAX,
            unsaved: Vec::new(),
        };
        if let Some(request) = own.or_else(|| self.row(id).map(whole)) {
            self.store(request);
        }
    }

    pub(super) fn choose_baseline(&mut self, id: Option<String>) {
        let mut settings = self.settings.clone();
        settings.baseline_visit = id;
        self.set_settings(settings);
        self.set_baseline(None);
        self.load_baseline();
    }

    pub(super) fn load_baseline(&mut self) {
        if let Some(id) = self.settings.baseline_visit.clone() {
            self.store(StoreRequest::Replay { id, choices: Choices::new(self.settings.dialect, None) });
        }
    }

    pub(super) fn take_opened_as_baseline(&mut self) {
        let name = self.opened().and_then(|opened| opened.name.as_deref()).unwrap_or_default();
        let baseline = self.scene(Slot::Opened).map(|scene| Baseline::new(name, scene.analysis.site()));
        self.choose_baseline(None);
        self.set_baseline(baseline);
    }

    fn set_baseline(&mut self, baseline: Option<Baseline>) {
        self.baseline = baseline;
        self.apply_rules();
    }
}
