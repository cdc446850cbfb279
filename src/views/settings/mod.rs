//! `#/settings`: what is kept between visits, and what this file is.

mod limits;
mod line;

use cellwire_core::{Command, Topic};
use cellwire_report::{Settings, Theme};
use cellwire_words::Lang;
use leptos::prelude::*;
use leptos::task::spawn_local;

pub use self::line::dialect_choice;
use crate::browser::{files, hosting, page};
use crate::state::{exports, use_app};
use crate::widgets::{Views, block, button, choice, file_input, folded, note, panel, t, views, when};
use crate::words;

/// Far more than any settings file holds.
const MOST_FILE_BYTES: u64 = 4 << 20;

pub fn view() -> Views {
    let refill = Refill(RwSignal::new(0));
    provide_context(refill);
    views![when(move || refill.0.get(), |_| views![line::view(), limits::view(), appearance()]), sharing(), about()]
}

/// Fills all inputs anew.
#[derive(Clone, Copy)]
struct Refill(RwSignal<u32>);

impl Refill {
    fn now(self) {
        self.0.try_update(|count| *count += 1);
    }
}

fn appearance() -> AnyView {
    let (language, theme) = use_app().settings(|settings| (settings.language, settings.theme));
    let named = |lang| (Some(lang), words::LANGUAGE_NAME.get(lang).into());
    let languages = vec![(None, words::AS_THE_BROWSER.into()), named(Lang::English), named(Lang::Chinese)];
    let themes = [(Theme::System, words::AS_THE_SYSTEM), (Theme::Light, words::LIGHT), (Theme::Dark, words::DARK)];
    panel(
        words::APPEARANCE,
        Vec::new(),
        views![block(
            "row fields",
            views![
                choice(words::LANGUAGE, languages, &language, |language| use_app()
                    .edit_settings(|it| it.language = language)),
                choice(words::THEME, themes.map(|(it, name)| (it, name.into())).into(), &theme, |theme| use_app()
                    .edit_settings(|it| it.theme = theme)),
            ]
        )],
    )
}

fn sharing() -> AnyView {
    let export = || use_app().download("settings", "json", use_app().settings(Settings::to_json).as_bytes());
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
    let (app, refill) = (use_app(), expect_context::<Refill>());
    spawn_local(async move {
        app.send(match files::read_slice(&file, 0..MOST_FILE_BYTES).await {
            Ok(bytes) => Command::ImportSettings(bytes),
            Err(_) => Command::Notify(Topic::Settings, words::FILE_UNREADABLE.into()),
        });
        refill.now();
    });
}

fn about() -> AnyView {
    let title = words::LICENCES_OF_THE_LIBRARIES;
    let notices = view! { <pre class="licences" role="group" aria-label=t(title) tabindex="0">{page::notices()}</pre> };
    panel(
        format!("Cellwire {}", env!("CARGO_PKG_VERSION")),
        Vec::new(),
        views![
            note(words::ABOUT),
            hosting::is_hosted()
                .then(|| block("row", views![button(words::DOWNLOAD_CELLWIRE_AS_ONE_FILE, exports::the_app_itself)])),
            folded(title, views![notices.into_any()]),
        ],
    )
}
