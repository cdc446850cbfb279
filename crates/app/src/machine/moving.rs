//! Moving work between laptops: the backup, and recordings that come as files.

use std::collections::BTreeSet;

use cellwire_capture::recording::Header;
use cellwire_model::Millis;
use cellwire_words::{Phrase, say};

use super::Core;
use crate::backup::Contents;
use crate::sites::VisitRecord;
use crate::store::{Recorded, StoreRequest, StoredVisit};
use crate::words;

/// As text: the version, and the time of the last backup.
const KEY: &str = "backup";
const VERSION: &str = "1 ";

pub(super) fn last_backup(preferences: &[(String, String)]) -> Option<Millis> {
    preferences.iter().find(|(key, _)| key == KEY)?.1.strip_prefix(VERSION)?.parse().ok()
}

/// What a backup has added, and what is left to do.
#[derive(Debug, Default)]
pub struct Restored {
    /// The entries whose recordings are to be stored, each with its row here.
    pub recordings: Vec<(String, StoredVisit)>,
    sites: usize,
    visits: usize,
    has_changed: bool,
}

impl Restored {
    pub fn phrase(&self) -> Phrase {
        match self.has_changed || !self.recordings.is_empty() {
            true => say!(words::RESTORED, self.sites, self.visits, self.recordings.len()),
            false => words::BACKUP_KNOWN.into(),
        }
    }
}

impl Core {
    pub fn last_backup(&self) -> Option<Millis> {
        self.saving.last_backup
    }

    pub(super) fn note_backup(&mut self) {
        let now = self.clock.wall();
        self.saving.last_backup = Some(now);
        self.store(StoreRequest::Prefer { key: KEY.into(), text: format!("{VERSION}{now}"), is_vital: false });
    }

    /// All that are stored, and those that storage has not taken yet.
    pub fn recordings(&self) -> Vec<Recorded> {
        let own = || self.recorders().filter(|recorder| recorder.is_worth_storing());
        let stored = self.stored().iter().filter(|row| own().all(|recorder| recorder.row().id != row.id));
        let named = |mut recorded: Recorded| {
            recorded.row.name = self.row(&recorded.row.id).map(|row| row.name.clone()).unwrap_or_default();
            recorded
        };
        stored.map(Recorded::whole).chain(own().map(|recorder| named(recorder.recorded()))).collect()
    }

    /// Merges all but the recordings. What was set on this laptop stands.
    pub fn restore(&mut self, contents: Contents) -> Restored {
        let (mut restored, now) = (Restored::default(), self.clock.wall());
        self.fleet = None;
        // The backup's own sites are known to differ from each other.
        let before: BTreeSet<String> = self.sites.sites().map(|site| site.id.clone()).collect();
        for file in contents.sites {
            let imported = self.sites.import_file(file, &|id| before.contains(id), now);
            restored.sites += usize::from(imported.is_new);
            restored.visits += imported.new_visits;
            restored.has_changed |= imported.has_changed();
        }
        restored.visits +=
            contents.visits_at_no_site.into_iter().filter(|it| self.sites.import_unplaced(it.clone())).count();
        let settings = self.settings.clone().or(contents.settings);
        restored.has_changed |= restored.visits > 0 || settings != self.settings;
        self.settings_replaced += 1;
        self.set_settings(settings);
        self.sites_changed();
        let wanted = |(name, row)| Some((name, self.row_to_store(row)?));
        Restored { recordings: contents.recordings.into_iter().filter_map(wanted).collect(), ..restored }
    }

    /// For a recording that came as a file, with the time of its last record. `None` where this laptop has it.
    pub fn row_for_file(&self, header: Header, updated: Millis) -> Option<StoredVisit> {
        let (id, started, is_demo) = (VisitRecord::id_for_a_file(header.started), header.started, header.is_demo);
        self.row_to_store(StoredVisit { id, started, updated, is_demo, ..StoredVisit::default() })
    }

    /// Under the id that its visit has here.
    fn row_to_store(&self, theirs: StoredVisit) -> Option<StoredVisit> {
        let is_from_a_file = |id: &str| id == VisitRecord::id_for_a_file(theirs.started);
        let is_it = |id: &str, started| {
            id == theirs.id || started == theirs.started && (is_from_a_file(id) || is_from_a_file(&theirs.id))
        };
        let own = self.stored().iter().find(|own| is_it(&own.id, own.started));
        let record = self
            .sites
            .visit(&theirs.id)
            .or(self.sites.visit_started_at(theirs.started))
            .filter(|it| is_it(&it.id, it.started));
        let id = own.map(|own| &own.id).or(record.map(|record| &record.id)).unwrap_or(&theirs.id).clone();
        let name = own.map(|own| &own.name).or(record.map(|record| &record.name)).filter(|name| !name.is_empty());
        let is_wanted = own.is_none_or(|own| !own.in_use && own.updated < theirs.updated);
        is_wanted.then(|| StoredVisit { id, name: name.unwrap_or(&theirs.name).clone(), size: 0, ..theirs })
    }

    /// Whether what is open is a recording from a file, of which this laptop has no copy.
    pub fn can_keep_opened(&self) -> bool {
        let header = self.opened().filter(|it| it.visit.is_none()).and_then(|it| Some(it.recording()?.header));
        header.is_some_and(|header| self.stored().iter().all(|row| row.started != header.started))
    }
}
