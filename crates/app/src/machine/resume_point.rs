//! What is noted during a visit, for the page after a reload.

use cellwire_model::Millis;

use crate::store::StoredVisit;
use crate::visit::Visit;

/// Holds the [`ResumePoint`] while a visit is under way, and is empty otherwise.
pub(super) const KEY: &str = "discharging";
const VERSION: &str = "1";
/// After a longer break it is another stay.
pub(super) const LONGEST_BREAK_MS: Millis = 3_600_000;

/// What a reloaded page needs to go on. As text: the version, then its fields, with spaces between.
#[derive(Debug, Default)]
pub(super) struct ResumePoint {
    pub visit: String,
    pub listens_only: bool,
    /// The model of each adapter, as its memory's key. Only during a discharge test, which must go on unattended.
    pub adapters: Vec<String>,
}

impl ResumePoint {
    fn parse(text: &str) -> Option<Self> {
        let [VERSION, visit, mode, ref adapters @ ..] = text.split(' ').collect::<Vec<_>>()[..] else { return None };
        let adapters = adapters.iter().filter(|key| !key.is_empty()).map(|key| String::from(*key)).collect();
        Some(Self { visit: visit.into(), listens_only: mode != "poll", adapters })
    }

    pub fn text(&self) -> String {
        let mode = if self.listens_only { "listen" } else { "poll" };
        format!("{VERSION} {} {mode} {}", self.visit, self.adapters.join(" "))
    }
}

#[derive(Debug, Default)]
pub(super) struct Resuming {
    /// As it was stored when the page was opened.
    pub wanted: ResumePoint,
    pub has_read: bool,
    /// That visit, once it has been replayed.
    pub dormant: Option<Box<Visit>>,
    /// What this tab has stored, and when it will next look.
    pub noted: String,
    pub look_at: Millis,
}

impl Resuming {
    pub fn new(preferences: &[(String, String)]) -> Self {
        let wanted = preferences.iter().find(|(key, _)| key == KEY).and_then(|(_, text)| ResumePoint::parse(text));
        Self { wanted: wanted.unwrap_or_default(), ..Self::default() }
    }

    /// The resume point is one for all tabs. Where another has cleared it, its visit has ended.
    pub fn follow(&mut self, preferences: &[(String, String)]) {
        if Self::new(preferences).wanted.visit.is_empty() {
            *self = Self::default();
        }
    }

    pub fn wants(&self, row: &StoredVisit, now: Millis) -> bool {
        !self.has_read && self.wanted.visit == row.id && now - row.updated < LONGEST_BREAK_MS
    }
}
