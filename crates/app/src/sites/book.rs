//! All sites and visits that this laptop knows, and their way to and from storage.

use std::collections::{BTreeMap, BTreeSet};

use cellwire_model::Millis;
use serde::Deserialize;

use super::facts::is_blank;
use super::merging::{Origin, Record};
use super::record::{SiteRecord, VERSION, VisitRecord};
use super::visit_index::VisitIndex;
use crate::store::DocumentChange;

pub(super) const SITE: &str = "site/";
pub(super) const VISIT: &str = "visit/";

#[derive(Clone, Debug, Default)]
pub struct Sites {
    /// Merged ones too.
    pub(super) sites: BTreeMap<String, SiteRecord>,
    pub(super) visits: VisitIndex,
    pub(super) under_way: Option<UnderWay>,
    /// The keys of the documents to be written or removed.
    changed: BTreeSet<String>,
    /// A digest of each document as storage last had it.
    loaded: BTreeMap<String, u64>,
    /// Documents from a later Cellwire. They are never written over.
    newer: BTreeSet<String>,
    /// Documents that were removed here, and that storage may still hold.
    removed: BTreeSet<String>,
    revision: u32,
}

/// What is known of this tab's visit beside its record.
#[derive(Clone, Debug, Default)]
pub(super) struct UnderWay {
    pub id: String,
    /// When a device or a serial number last came, and whether none has for a while.
    pub found_at: Millis,
    pub is_quiet: bool,
    /// Its record before its newest line answered, and when that was.
    pub before_newest_line: Option<(Millis, VisitRecord)>,
    /// That line, once it is known to be at another site, and the site.
    pub moved_on: Option<(u8, String)>,
    pub has_no_baseline: bool,
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

/// Later than it was, even if the clock has been put back.
fn stamp(edited: &mut Millis, now: Millis) {
    *edited = now.max(edited.saturating_add(1));
}

/// Joins a stored record to this tab's copy, and tells whether the result has something that storage lacks.
fn join<R: Record>(own: Option<R>, stored: R) -> (R, bool) {
    let Some(own) = own else { return (stored, false) };
    let merged = own.merged(&stored, Origin::OtherTab);
    let is_ahead = merged != stored.merged(&stored, Origin::OtherTab);
    (merged, is_ahead)
}

impl Sites {
    /// Takes all stored documents, each with its key. It may be called again at any time, for what other tabs wrote.
    pub fn load(&mut self, documents: impl IntoIterator<Item = (String, String)>) {
        let before = std::mem::take(&mut self.loaded);
        for (key, text) in documents {
            let digest = DocumentChange::digest(&text);
            if before.get(&key) != Some(&digest) && !self.removed.contains(&key) {
                self.take_document(&key, &text);
            }
            self.loaded.insert(key, digest);
        }
        self.removed.retain(|key| self.loaded.contains_key(key));
        for key in before.keys().filter(|key| !self.loaded.contains_key(*key) && !self.changed.contains(*key)) {
            if let Some(id) = key.strip_prefix(SITE) {
                self.sites.remove(id);
            } else if let Some(id) = key.strip_prefix(VISIT).filter(|id| self.under_way(id).is_none()) {
                self.visits.remove(id);
            }
        }
        self.mend();
        self.refresh_under_way(Millis::MIN);
        self.revise();
    }

    fn take_document(&mut self, key: &str, text: &str) {
        let is_ahead = if let Some(id) = key.strip_prefix(SITE) {
            let stored = serde_json::from_str(text).ok().filter(|it: &SiteRecord| it.version == VERSION && it.id == id);
            stored.map(|stored| {
                let (site, is_ahead) = join(self.sites.remove(id), stored);
                self.sites.insert(id.into(), site);
                is_ahead
            })
        } else if let Some(id) = key.strip_prefix(VISIT) {
            let stored =
                serde_json::from_str(text).ok().filter(|it: &VisitRecord| it.version == VERSION && it.id == id);
            stored.map(|stored| {
                let (visit, is_ahead) = join(self.take_visit(id), stored);
                self.put_visit(visit);
                is_ahead
            })
        } else {
            return;
        };
        match is_ahead {
            Some(true) => self.mark(key.into()),
            None if serde_json::from_str(text).is_ok_and(|it: Versioned| it.version > VERSION) => {
                _ = self.newer.insert(key.into())
            }
            _ => {}
        }
    }

    /// Two tabs may have merged or deleted at cross purposes. Every visit's site is there afterwards.
    fn mend(&mut self) {
        for id in self.visits.sites().rev().cloned().collect::<Vec<_>>() {
            match self.site(&id).map(|site| site.id.clone()) {
                Some(into) if into == id => {}
                Some(into) => {
                    for visit in self.visits.at(&id).cloned().collect::<Vec<_>>() {
                        self.visits.insert(VisitRecord { site: Some(into.clone()), ..visit });
                    }
                }
                None => {
                    let last = self.visits_of(&id).next().map(|last| last.description.clone()).unwrap_or_default();
                    self.sites.entry(id.clone()).or_insert_with(|| SiteRecord::new(id, last)).merged_into = None;
                }
            }
        }
    }

    /// The documents to store or remove. They belong in one transaction.
    pub fn take_changes(&mut self) -> Vec<DocumentChange> {
        let keys = std::mem::take(&mut self.changed).into_iter().filter(|key| !self.newer.contains(key));
        let text = |key: &str| match key.strip_prefix(SITE) {
            Some(id) => serde_json::to_string(&self.record_of(id)?.with_edits_noted()).ok(),
            None => serde_json::to_string(&self.visit(key.strip_prefix(VISIT)?)?.with_edits_noted()).ok(),
        };
        keys.map(|key| DocumentChange { text: text(&key), replaces: self.loaded.get(&key).copied(), key }).collect()
    }

    /// Says whether storage has taken those changes. If not, they are handed out again.
    pub fn take_outcome(&mut self, changes: Vec<DocumentChange>, is_stored: bool) {
        for DocumentChange { key, text, .. } in changes {
            match text {
                _ if !is_stored => _ = self.changed.insert(key),
                Some(text) => _ = self.loaded.insert(key, DocumentChange::digest(&text)),
                None => _ = self.loaded.remove(&key),
            }
        }
    }

    pub fn has_changes(&self) -> bool {
        !self.changed.is_empty()
    }

    /// Whether these changes are only this tab's visit going on, which is no news for another tab.
    pub(crate) fn is_routine(&self, changes: &[DocumentChange]) -> bool {
        changes.iter().all(|change| change.key.strip_prefix(VISIT).is_some_and(|id| self.under_way(id).is_some()))
    }

    /// How many stored documents only a later Cellwire can read.
    pub fn unread(&self) -> usize {
        self.newer.len()
    }

    /// Changes whenever a record may have.
    pub fn revision(&self) -> u32 {
        self.revision
    }

    pub fn sites(&self) -> impl Iterator<Item = &SiteRecord> {
        self.sites.values().filter(|site| site.merged_into.is_none())
    }

    /// The site with this id, or the one that it was merged into.
    pub fn site(&self, id: &str) -> Option<&SiteRecord> {
        let chain = std::iter::successors(self.record_of(id), |site| self.record_of(site.merged_into.as_ref()?));
        chain.take(self.sites.len()).find(|site| site.merged_into.is_none())
    }

    /// The oldest first.
    pub fn visits(&self) -> Vec<&VisitRecord> {
        self.visits.iter().collect()
    }

    pub fn visit(&self, id: &str) -> Option<&VisitRecord> {
        self.visits.get(id)
    }

    /// For a recording that comes as a file, and so without its id.
    pub fn visit_started_at(&self, started: Millis) -> Option<&VisitRecord> {
        self.visits.started_at(started)
    }

    /// The newest first.
    pub fn visits_of<'a>(&'a self, site: &str) -> impl DoubleEndedIterator<Item = &'a VisitRecord> + use<'a> {
        self.visits.at(site).rev()
    }

    /// A visit's recording was deleted. Its site stays if it has other visits, or anything that was typed.
    pub fn forget(&mut self, id: &str) {
        let site = self.take_visit(id).and_then(|visit| visit.site);
        self.mark_removed(format!("{VISIT}{id}"));
        if let Some(site) = site.filter(|id| self.site(id).is_some_and(|site| is_blank(&site.description))) {
            self.forget_site(&site);
        }
    }

    /// Does nothing while the site has visits.
    pub fn forget_site(&mut self, id: &str) {
        if self.visits_of(id).next().is_none() {
            self.sites.remove(id);
            self.mark_removed(format!("{SITE}{id}"));
        }
    }

    pub(super) fn record_of(&self, id: &str) -> Option<&SiteRecord> {
        self.sites.get(id)
    }

    pub(super) fn is_from_newer(&self, visit: &str) -> bool {
        self.newer.contains(&format!("{VISIT}{visit}"))
    }

    pub(super) fn under_way(&self, id: &str) -> Option<&UnderWay> {
        self.under_way.as_ref().filter(|it| it.id == id)
    }

    /// Its id is `wish`, or begins so.
    pub(super) fn add_site(&mut self, wish: &str, now: Millis) -> String {
        let mut id = wish.to_owned();
        while self.record_of(&id).is_some() {
            id.push('+');
        }
        self.sites.insert(id.clone(), SiteRecord::new(id.clone(), Default::default()));
        self.change_site(&id, now);
        id
    }

    /// Marks it as changed.
    pub(super) fn change_site(&mut self, id: &str, now: Millis) -> Option<&mut SiteRecord> {
        self.record_of(id)?;
        self.mark(format!("{SITE}{id}"));
        let site = self.sites.get_mut(id)?;
        site.note_edits();
        stamp(&mut site.edited, now);
        Some(site)
    }

    /// While a visit is out of the book, all that the book knows is what other visits found.
    pub(super) fn take_visit(&mut self, id: &str) -> Option<VisitRecord> {
        let mut visit = self.visits.remove(id)?;
        visit.note_edits();
        Some(visit)
    }

    pub(super) fn put_visit(&mut self, visit: VisitRecord) {
        self.visits.insert(visit);
        self.revise();
    }

    /// A visit under way is stored only once something has answered.
    pub(super) fn put_changed(&mut self, mut visit: VisitRecord, now: Millis) {
        stamp(&mut visit.edited, now);
        if !visit.lines.is_empty() || self.under_way(&visit.id).is_none() {
            self.mark(format!("{VISIT}{}", visit.id));
        }
        self.put_visit(visit);
    }

    pub(super) fn revise(&mut self) {
        self.revision = self.revision.wrapping_add(1);
    }

    pub(super) fn mark(&mut self, key: String) {
        self.revise();
        self.removed.remove(&key);
        self.changed.insert(key);
    }

    fn mark_removed(&mut self, key: String) {
        self.revise();
        self.removed.insert(key.clone());
        self.changed.insert(key);
    }
}
