//! Recordings whose record is missing or behind: those of version 1, those of a tab that was closed in mid-visit, and
//! those whose facts were corrected afterwards.
//!
//! Nothing that version 1 stored is ever changed, and each step here is stored whole or not at all. So a migration
//! that is cut off goes on at the next start.

use cellwire_analysis::Analysis;
use cellwire_capture::RecordingInfo;
use cellwire_model::{Description, FormatVersion, Millis};
use serde::{Deserialize, Serialize};

use super::book::Sites;
use super::facts::{is_blank, overlaid};
use super::outcome::identities;
use super::record::VisitRecord;
use super::visiting::SUM_UP_MS;
use crate::SettingsFile;

/// The key of the note in which a recording carries its site's description. Version 1 wrote none.
pub const PROFILE_NOTE: &str = "profile";
/// A record by this id says that the settings of version 1 have been moved over.
const MIGRATED: &str = "settings-1";

#[derive(Serialize, Deserialize)]
struct ProfileNote {
    version: FormatVersion<1>,
    #[serde(flatten)]
    description: Description,
}

fn last_note<'a>(recording: &'a RecordingInfo, key: &str) -> Option<&'a str> {
    recording.notes.iter().rfind(|note| note.key == key).map(|note| note.text.as_str())
}

fn ends_before(visit: &VisitRecord, updated: Millis) -> bool {
    updated.saturating_sub(visit.until) > SUM_UP_MS / 10
}

impl Sites {
    /// The site's details that a recording was made with. Version 1 recorded the name alone, and kept the rest in its
    /// settings, `legacy`, beside the name last typed: so the rest goes to the recordings that bear that name.
    pub fn recorded_description(recording: &RecordingInfo, legacy: Option<&SettingsFile>) -> Description {
        let note = last_note(recording, PROFILE_NOTE).and_then(|text| serde_json::from_str::<ProfileNote>(text).ok());
        note.map(|note| note.description).unwrap_or_else(|| {
            let name = last_note(recording, "site").unwrap_or_default();
            let rest = legacy.map(|it| it.site.clone()).filter(|it| it.name.trim() == name.trim());
            Description { name: name.into(), ..rest.unwrap_or_default() }
        })
    }

    /// The text of the note in which a recording carries its site's details.
    pub(crate) fn profile_note(&self, id: &str) -> String {
        let description = self.description(id).cloned().unwrap_or_default();
        serde_json::to_string(&ProfileNote { version: FormatVersion, description }).unwrap_or_default()
    }

    /// Whether a recording that was last written to at `updated` has to be replayed for [`Self::sum_up_recording`].
    pub fn is_behind(&self, id: &str, updated: Millis) -> bool {
        let is_behind = |visit: &VisitRecord| visit.is_outdated || ends_before(visit, updated);
        !self.is_from_newer(id) && self.under_way(id).is_none() && self.visit(id).is_none_or(is_behind)
    }

    /// Makes a recording's record, or brings it up to date. Give the oldest first.
    pub fn sum_up_recording(
        &mut self,
        id: &str,
        recording: &RecordingInfo,
        analysis: &Analysis,
        updated: Millis,
        legacy: Option<&SettingsFile>,
    ) {
        let known = self.take_visit(id);
        let (is_new, has_more) = (known.is_none(), known.as_ref().is_none_or(|visit| ends_before(visit, updated)));
        let mut visit = known.unwrap_or_else(|| VisitRecord::new(id, &recording.header));
        visit.sum_up(analysis, identities(analysis.site()));
        visit.until = updated.max(visit.until);
        if is_new {
            let is_paperwork = |key: &str| matches!(key, "company" | "job") || key.starts_with("check-");
            let noted = recording.notes.iter().filter(|note| is_paperwork(&note.key));
            visit.paperwork = noted.map(|note| (note.key.clone(), note.text.clone())).collect();
            visit.take_description(Self::recorded_description(recording, legacy), analysis);
        }
        for (key, own) in [("technician", &mut visit.technician), ("notes", &mut visit.notes)] {
            *own = own.take().or(last_note(recording, key).filter(|text| !text.is_empty()).map(String::from));
        }
        if has_more {
            self.settle(&mut visit, updated);
        }
        if is_new && legacy.is_some_and(|it| it.baseline_visit.as_deref() == Some(id)) {
            let site = visit.site.clone().unwrap_or_default();
            self.change_site(&site, updated).into_iter().for_each(|site| site.baseline = Some(id.into()));
        }
        self.put_changed(visit, updated);
    }

    /// Call it at each start, once no recording is behind. If no visit has taken the name and labels in the settings of
    /// version 1, they become a site with no visits.
    pub fn migrate_settings(&mut self, legacy: &Description, now: Millis) {
        if is_blank(legacy) || self.record_of(MIGRATED).is_some() {
            return;
        }
        let took_it = |visit: &&VisitRecord| visit.site.is_some() && visit.typed.name.trim() == legacy.name.trim();
        let site = self.visits.iter().rfind(took_it).and_then(|visit| visit.site.clone());
        let site = site.or_else(|| self.adopt(legacy, now));
        self.add_site(MIGRATED, now);
        self.change_site(MIGRATED, now).into_iter().for_each(|mark| mark.merged_into = site.clone());
    }

    /// Gives the name and labels in a settings file to the site of that name, or to a new one. Tells which, if the
    /// file has any.
    pub fn adopt(&mut self, theirs: &Description, now: Millis) -> Option<String> {
        let theirs = Some(overlaid(Description::default(), theirs)).filter(|it| !is_blank(it))?;
        let is_it = |own: &Description| *own == theirs || !own.name.is_empty() && own.name == theirs.name;
        let site = self.sites().find(|site| is_it(&site.description)).map(|site| site.id.clone());
        let id = site.unwrap_or_else(|| self.add_site(&format!("settings-at-{now}"), now));
        let site = self.change_site(&id, now)?;
        site.description = overlaid(site.description.clone(), &theirs);
        self.refresh_under_way(now);
        Some(id)
    }
}
