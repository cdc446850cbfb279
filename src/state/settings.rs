//! The user's settings, kept between visits, and the rules that follow from them.

use cellwire_report::{Baseline, Rules, Settings, Zone};
use cellwire_session::Options;
use cellwire_site::Choices;
use cellwire_words::{Lang, say};

use super::notices::{self, Topic};
use super::watched::{Watch, watched};
use super::{lines, opened, visit};
use crate::browser::{page, preferences};
use crate::words;

const KEY: &str = "settings";
/// Where settings that this version cannot read are kept, before any change overwrites them.
const UNREAD_KEY: &str = "settings.unread";

watched!(pub SETTINGS: Settings);
watched!(pub BASELINE: Option<Baseline>);
watched!(pub LISTEN_ONLY: bool);
thread_local!(static LANGUAGE: std::cell::Cell<Lang> = const { std::cell::Cell::new(Lang::English) });

pub(super) fn load() {
    if let Ok(Some(stored)) = preferences::get(KEY) {
        match Settings::from_json(stored.as_bytes()) {
            Ok(settings) => SETTINGS.assign(settings),
            Err(error) => {
                let _ = preferences::set(UNREAD_KEY, &stored);
                notices::show(Topic::Settings, say!(words::SETTINGS_UNREAD, error.phrase()));
            }
        }
    }
    apply_to_page();
}

/// Read without watching: the whole page is drawn anew when it changes.
pub fn language() -> Lang {
    LANGUAGE.get()
}

fn apply_to_page() {
    let (chosen, theme) = SETTINGS.change_quietly(|settings| (settings.language, settings.theme));
    LANGUAGE.set(chosen.unwrap_or_else(|| Lang::from_tag(&page::browser_language())));
    page::set_root_attribute("lang", language().tag());
    page::set_root_attribute("data-theme", theme.id());
}

/// Stores the change, and passes it on to all that depends on it.
pub fn edit<R>(change: impl FnOnce(&mut Settings) -> R) -> R {
    let mut settings = SETTINGS.value();
    let result = change(&mut settings);
    replace(settings);
    result
}

pub fn replace(settings: Settings) {
    let before = SETTINGS.value();
    if before == settings {
        return;
    }
    if let Err(error) = preferences::set(KEY, &settings.to_json()) {
        notices::storage_failed(&error);
    }
    let is_other_dialect = before.dialect != settings.dialect;
    SETTINGS.assign(settings);
    apply_to_page();
    lines::apply_options();
    visit::apply_rules();
    if is_other_dialect { opened::decode_again() } else { opened::analyse() }
}

/// Silences the open ports too. Clearing it makes none of them talk.
pub fn set_listen_only(is_on: bool) {
    LISTEN_ONLY.assign(is_on);
    lines::apply_options();
}

pub fn set_baseline(baseline: Option<Baseline>) {
    BASELINE.assign(baseline);
    visit::apply_rules();
    opened::analyse();
}

pub(super) fn rules(zone: Zone) -> Rules {
    Rules { settings: SETTINGS.value(), baseline: BASELINE.value(), zone }
}

pub(super) fn choices(lone_reply: Option<u8>) -> Choices {
    Choices::new(SETTINGS.view(|settings| settings.dialect), lone_reply)
}

pub(super) fn line_options() -> Options {
    let (line, dialect) = SETTINGS.view(|settings| (settings.line, settings.dialect));
    let mut options = Options::default();
    (options.baud, options.address, options.poll_ms) = (line.baud, line.address, line.poll_ms);
    (options.pause_ms, options.resistance_timeout_ms) = (line.pause_ms, line.resistance_timeout_ms);
    (options.dialect, options.listen_only) = (dialect, LISTEN_ONLY.value());
    options
}
