//! The laptop's settings, and the rules that follow from them.

use cellwire_report::{Rules, Settings, Zone};
use cellwire_words::say;

use super::Core;
use crate::notices::Topic;
use crate::scene::Slot;
use crate::store::StoreRequest;
use crate::words;

const KEY: &str = "settings";
/// Where settings that this version cannot read are kept, before any change overwrites them.
const UNREAD_KEY: &str = "settings.unread";

impl Core {
    pub(super) fn load_settings(&mut self, preferences: &[(String, String)]) {
        let Some((_, stored)) = preferences.iter().find(|(key, _)| key == KEY) else { return };
        match Settings::from_json(stored.as_bytes()) {
            Ok(settings) => self.settings = settings,
            Err(error) => {
                self.store(StoreRequest::Prefer { key: UNREAD_KEY.into(), text: stored.clone(), is_vital: false });
                self.notices.show(Topic::Settings, say!(words::SETTINGS_UNREAD, error.phrase()));
            }
        }
    }

    /// Stores the change, and passes it on to all that depends on it.
    pub(super) fn set_settings(&mut self, settings: Settings) {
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
                new.baseline_visit = own.baseline_visit;
                self.set_settings(new);
                self.notices.show(Topic::Settings, words::THE_SETTINGS_WERE_IMPORTED);
            }
            Err(error) => self.notices.show(Topic::Settings, say!(words::NOT_IMPORTED, error.phrase())),
        }
    }

    pub(super) fn rules(&self, zone: Zone) -> Rules {
        Rules { settings: self.settings.clone(), baseline: self.baseline.clone(), zone }
    }

    pub(super) fn apply_rules(&mut self) {
        if let Some(rules) = self.scene(Slot::Visit).map(|scene| self.rules(scene.zone())) {
            self.visit.iter_mut().for_each(|visit| visit.set_rules(rules.clone()));
            self.redraw(Slot::Visit);
        }
        self.judge_opened();
    }
}
