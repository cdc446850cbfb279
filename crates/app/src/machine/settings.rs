//! The laptop's settings.

use cellwire_report::Settings;
use cellwire_words::say;

use super::Core;
use crate::notices::Topic;
use crate::store::StoreRequest;
use crate::words;

const KEY: &str = "laptop";
/// Version 1 kept the site's name and labels with the laptop's settings. They are read, and never written.
const LEGACY_KEY: &str = "settings";
/// Where settings that this version cannot read are kept, before any change overwrites them.
const UNREAD_KEY: &str = "laptop.unread";

impl Core {
    pub(super) fn load_settings(&mut self, preferences: &[(String, String)]) {
        let read = |wanted: &str| {
            let (_, text) = preferences.iter().find(|(key, _)| key == wanted)?;
            Some(Settings::from_json(text.as_bytes()).map_err(|error| (text.clone(), error.phrase())))
        };
        let legacy = read(LEGACY_KEY);
        match read(KEY).or(legacy.clone()) {
            Some(Ok(settings)) => self.settings = settings.for_laptop(),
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
        let settings = settings.for_laptop();
        if self.settings == settings {
            return;
        }
        self.store(StoreRequest::Prefer { key: KEY.into(), text: settings.to_json(), is_vital: true });
        let before = std::mem::replace(&mut self.settings, settings);
        self.apply_line_options();
        self.apply_rules();
        if before.dialect != self.settings.dialect {
            self.decode();
        }
    }

    pub(super) fn import_settings(&mut self, file: &[u8]) {
        match Settings::from_json(file) {
            Ok(mut new) => {
                let own = self.settings.clone();
                (new.technician, new.language, new.theme) = (own.technician, own.language, own.theme);
                self.sites.adopt(&new, self.clock.wall());
                self.set_settings(new);
                self.sites_changed();
                self.notices.show(Topic::Settings, words::THE_SETTINGS_WERE_IMPORTED);
            }
            Err(error) => self.notices.show(Topic::Settings, say!(words::NOT_IMPORTED, error.phrase())),
        }
    }
}
