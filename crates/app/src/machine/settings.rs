//! The laptop's settings.

use cellwire_words::say;

use super::Core;
use crate::notices::Topic;
use crate::settings::{Settings, SettingsFile};
use crate::store::StoreRequest;
use crate::words;

const KEY: &str = "laptop";
/// Version 1 kept the site's name and labels with the laptop's settings. They are read, and never written.
const LEGACY_KEY: &str = "settings";
/// Where settings that this version cannot read are kept, before any change overwrites them.
const UNREAD_KEY: &str = "laptop.unread";

/// It belongs to one person, so it is no part of the settings that a team shares. Its text begins with its version.
const CHECKLIST_KEY: &str = "checklist";
const CHECKLIST_SHOWN: &str = "1 shown";
const CHECKLIST_HIDDEN: &str = "1 hidden";

impl Core {
    pub fn hides_checklist(&self) -> bool {
        self.hides_checklist
    }

    pub(super) fn show_checklist(&mut self, is_shown: bool) {
        self.hides_checklist = !is_shown;
        let text = if is_shown { CHECKLIST_SHOWN } else { CHECKLIST_HIDDEN }.into();
        self.store(StoreRequest::Prefer { key: CHECKLIST_KEY.into(), text, is_vital: false });
    }

    pub(super) fn load_settings(&mut self, preferences: &[(String, String)]) {
        let read = |wanted: &str| {
            let (_, text) = preferences.iter().find(|(key, _)| key == wanted)?;
            Some(SettingsFile::read(text.as_bytes()).map_err(|error| (text.clone(), error.phrase())))
        };
        self.hides_checklist = preferences.iter().any(|(key, text)| key == CHECKLIST_KEY && text == CHECKLIST_HIDDEN);
        let legacy = read(LEGACY_KEY);
        match read(KEY).or(legacy.clone()) {
            Some(Ok(file)) => self.settings = file.settings,
            Some(Err((text, why))) => {
                self.store(StoreRequest::Prefer { key: UNREAD_KEY.into(), text, is_vital: false });
                self.notices.show(Topic::Settings, say!(words::SETTINGS_UNREAD, why));
            }
            None => {}
        }
        self.archive.legacy = legacy.and_then(Result::ok);
    }

    /// Stores the change, and passes it on to all that depends on it.
    pub(super) fn set_settings(&mut self, settings: Settings) {
        if self.settings != settings {
            self.store(StoreRequest::Prefer { key: KEY.into(), text: settings.to_json(), is_vital: true });
            self.apply_settings(settings);
        }
    }

    pub(super) fn follow_other_tab(&mut self, preferences: &[(String, String)]) {
        let stored = preferences
            .iter()
            .find(|(key, _)| key == KEY)
            .and_then(|(_, text)| SettingsFile::read(text.as_bytes()).ok());
        if let Some(file) = stored.filter(|file| file.settings != self.settings) {
            self.settings_replaced += 1;
            self.apply_settings(file.settings);
        }
        self.resuming.follow(preferences);
        self.saving.last_backup = super::moving::last_backup(preferences);
        self.list_visits();
        self.draw();
    }

    fn apply_settings(&mut self, settings: Settings) {
        let before = std::mem::replace(&mut self.settings, settings);
        self.apply_line_options();
        self.apply_rules();
        if (before.dialect, &before.tables) != (self.settings.dialect, &self.settings.tables) {
            self.decode();
        }
    }

    pub(super) fn import_settings(&mut self, file: &[u8]) {
        match SettingsFile::read(file) {
            Ok(SettingsFile { settings: mut new, site, .. }) => {
                let own = self.settings.clone();
                (new.technician, new.language, new.theme) = (own.technician, own.language, own.theme);
                new.tables = own.tables.into_iter().chain(new.tables).collect();
                if new.company.is_empty() {
                    new.company = own.company;
                }
                self.sites.adopt(&site, self.clock.wall());
                self.set_settings(new);
                self.settings_replaced += 1;
                self.sites_changed();
                self.notices.show(Topic::Settings, words::THE_SETTINGS_WERE_IMPORTED);
            }
            Err(error) => self.notices.show(Topic::Settings, say!(words::NOT_IMPORTED, error.phrase())),
        }
    }
}
