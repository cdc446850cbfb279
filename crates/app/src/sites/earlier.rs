//! Recordings whose record is missing or behind: those of version 1, and those of a tab that was closed in mid-visit.
//!
//! Nothing that version 1 stored is ever changed, and each step here is stored whole or not at all. So a migration
//! that is cut off goes on at the next start.

use cellwire_capture::RecordingInfo;
use cellwire_decode::Millis;
use cellwire_report::{Analysis, Profile, Settings};

use super::book::Sites;
use super::outcome::identities;
use super::record::VisitRecord;
use super::visiting::SUM_UP_MS;

/// The key of the note in which a recording carries its [`Profile`]. Version 1 wrote none.
pub const PROFILE_NOTE: &str = "profile";
/// A record by this id says that the settings of version 1 have been moved over.
const MIGRATED: &str = "settings-1";

fn last_note<'a>(recording: &'a RecordingInfo, key: &str) -> Option<&'a str> {
    recording.notes.iter().rfind(|note| note.key == key).map(|note| note.text.as_str())
}

fn site_part(settings: &Settings) -> Profile {
    let mut profile = Profile::of(settings, &settings.for_laptop());
    profile.set_bays(&[]);
    profile
}

impl Sites {
    /// The site's details that a recording was made with. Version 1 recorded the name alone, and kept the rest in its
    /// settings, `legacy`, beside the name last typed: so the rest goes to the recordings that bear that name.
    pub fn recorded_profile(recording: &RecordingInfo, legacy: Option<&Settings>) -> Profile {
        last_note(recording, PROFILE_NOTE).and_then(Profile::from_text).unwrap_or_else(|| {
            let name = last_note(recording, "site").unwrap_or_default();
            let mut profile = legacy.filter(|it| it.site.trim() == name.trim()).map(site_part).unwrap_or_default();
            profile.set_name(name);
            profile
        })
    }

    /// Whether a recording that was last written to at `updated` has to be replayed for [`Self::file_stored`].
    pub fn is_behind(&self, id: &str, updated: Millis) -> bool {
        let is_behind = |visit: &VisitRecord| updated.saturating_sub(visit.until) > SUM_UP_MS / 10;
        !self.is_from_newer(id) && self.under_way(id).is_none() && self.visit(id).is_none_or(is_behind)
    }

    /// Makes a recording's record, or brings it up to date. Give the oldest first.
    pub fn file_stored(
        &mut self,
        id: &str,
        recording: &RecordingInfo,
        analysis: &Analysis,
        updated: Millis,
        legacy: Option<&Settings>,
    ) {
        let known = self.take_visit(id);
        let is_new = known.is_none();
        let mut visit = known.unwrap_or_else(|| VisitRecord::new(id, &recording.header));
        visit.sum_up(analysis, identities(analysis.site()));
        visit.until = updated.max(visit.until);
        if is_new {
            visit.profile = Self::recorded_profile(recording, legacy);
            visit.typed.follow(&Profile::default(), &visit.profile);
            let settings = visit.profile.apply(&Settings::default());
            for line in &mut visit.lines {
                let first = line.identity.devices().first().map(|it| it.device.on(line.line));
                line.bay = first.map_or(0, |id| settings.bay(analysis.site(), id).number);
            }
        }
        self.settle(&mut visit, updated);
        if is_new && legacy.is_some_and(|it| it.baseline_visit.as_deref() == Some(id)) {
            let site = visit.site.clone().unwrap_or_default();
            self.change_site(&site, updated).into_iter().for_each(|site| site.baseline = Some(id.into()));
        }
        self.put_changed(visit, updated);
    }

    /// Call it at each start, once no recording is behind. If no visit has taken the name and labels in the settings of
    /// version 1, they become a site with no visits.
    pub fn migrate_settings(&mut self, legacy: &Settings, now: Millis) {
        let profile = site_part(legacy);
        if profile.is_empty() || self.record_of(MIGRATED).is_some() {
            return;
        }
        let took_it = |visit: &&VisitRecord| visit.site.is_some() && visit.typed.name().trim() == profile.name().trim();
        let site = self.visits.iter().rfind(took_it).and_then(|visit| visit.site.clone());
        let site = site.or_else(|| self.adopt(legacy, now));
        self.add_site(MIGRATED, now);
        self.change_site(MIGRATED, now).into_iter().for_each(|mark| mark.merged_into = site.clone());
    }

    /// Gives the name and labels in a settings file to the site of that name, or to a new one. Tells which, if the
    /// file has any.
    pub fn adopt(&mut self, settings: &Settings, now: Millis) -> Option<String> {
        let profile = Some(site_part(settings)).filter(|profile| !profile.is_empty())?;
        let is_it = |own: &Profile| *own == profile || !own.name().is_empty() && own.name() == profile.name();
        let site = self.sites().find(|site| is_it(&site.profile)).map(|site| site.id.clone());
        let id = site.unwrap_or_else(|| self.add_site(&format!("settings-at-{now}"), now));
        self.change_site(&id, now)?.profile.follow(&Profile::default(), &profile);
        self.refresh_under_way(now);
        Some(id)
    }
}
