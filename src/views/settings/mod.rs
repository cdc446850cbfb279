//! `#/settings`: what is kept between visits, and what this file is.

mod limits;
mod line;

use cellwire_report::{Settings, Theme};
use cellwire_words::{Lang, say};
use leptos::prelude::*;
use leptos::task::spawn_local;

pub use self::line::dialect_choice;
use crate::browser::{files, hosting, page};
use crate::state::exports;
use crate::state::notices::{self, Topic};
use crate::state::settings::{self, SETTINGS};
use crate::state::watched::{Watch, watched};
use crate::widgets::{Views, block, button, choice, file_input, folded, note, panel, t, views, when};
use crate::words;

/// Far more than any settings file holds.
const MOST_FILE_BYTES: u64 = 4 << 20;

watched!(
    /// Counts the times that all inputs must be filled anew.
    REPLACEMENTS: u32
);

pub fn view() -> Views {
    views![when(|| REPLACEMENTS.value(), |_| views![line::view(), limits::view(), appearance()]), sharing(), about()]
}

fn replace(settings: Settings) {
    settings::replace(settings);
    REPLACEMENTS.change(|count| *count += 1);
}

fn appearance() -> AnyView {
    let (language, theme) = SETTINGS.view(|settings| (settings.language, settings.theme));
    let named = |lang| (Some(lang), words::LANGUAGE_NAME.get(lang).into());
    let languages = vec![(None, words::AS_THE_BROWSER.into()), named(Lang::English), named(Lang::Chinese)];
    let themes = [(Theme::System, words::AS_THE_SYSTEM), (Theme::Light, words::LIGHT), (Theme::Dark, words::DARK)];
    panel(
        words::APPEARANCE,
        Vec::new(),
        views![block(
            "row fields",
            views![
                choice(words::LANGUAGE, languages, &language, |language| settings::edit(|it| it.language = language)),
                choice(
                    words::THEME,
                    themes.map(|(it, name)| (it, name.into())).into(),
                    &theme,
                    |theme| settings::edit(|it| it.theme = theme)
                ),
            ]
        )],
    )
}

fn sharing() -> AnyView {
    let export = || exports::save("settings", "json", SETTINGS.view(Settings::to_json).as_bytes());
    panel(
        words::FOR_A_TEAM,
        Vec::new(),
        views![
            note(words::SHARING_HINT),
            block(
                "row fields",
                views![button(words::EXPORT_SETTINGS, export), file_input(words::IMPORT_SETTINGS, import)]
            ),
        ],
    )
}

fn import(file: web_sys::File) {
    spawn_local(async move {
        let read = files::read_slice(&file, 0..MOST_FILE_BYTES).await.map_err(|error| error.0.into());
        match read.and_then(|bytes| Settings::from_json(&bytes).map_err(|error| error.phrase())) {
            Ok(mut new) => {
                let own = SETTINGS.value();
                (new.technician, new.language, new.theme) = (own.technician, own.language, own.theme);
                new.baseline_visit = own.baseline_visit;
                replace(new);
                notices::show(Topic::Settings, words::THE_SETTINGS_WERE_IMPORTED);
            }
            Err(why) => notices::show(Topic::Settings, say!(words::NOT_IMPORTED, why)),
        }
    });
}

fn about() -> AnyView {
    let download = || spawn_local(async { notices::report_download(hosting::download_app("cellwire.html").await) });
    let title = words::LICENCES_OF_THE_LIBRARIES;
    let notices = view! { <pre class="licences" role="group" aria-label=t(title) tabindex="0">{page::notices()}</pre> };
    panel(
        format!("Cellwire {}", env!("CARGO_PKG_VERSION")),
        Vec::new(),
        views![
            note(words::ABOUT),
            hosting::is_hosted().then(|| block("row", views![button(words::DOWNLOAD_CELLWIRE_AS_ONE_FILE, download)])),
            folded(title, views![notices.into_any()]),
        ],
    )
}
