//! `#/settings`: what this laptop keeps between visits, and what this file is.

mod limits;
mod line;

use cellwire_app::{Core, Settings, Theme};

use cellwire_words::Lang;
use leptos::prelude::*;

use self::limits::DefaultLimits;
pub use self::line::DialectChoice;
use self::line::LinesByHand;
use crate::browser::{hosting, page};
use crate::state::{Door, exports, use_app};
use crate::widgets::{block, button, choice, file_input, folded, note, panel, t, views, when};
use crate::words;

#[component]
pub fn SettingsPage() -> impl IntoView {
    let replacements = RwSignal::new(0u32);
    let refill = Callback::new(move |()| _ = replacements.try_update(|count| *count += 1));
    let inputs = move |_| views![view! { <LinesByHand /> <DefaultLimits on_reset=refill /> <Appearance /> }.into_any()];
    view! {
        {when(move || (replacements.get(), use_app().core(Core::settings_replaced)), inputs)}
        <Sharing />
        <About />
    }
}

#[component]
fn Appearance() -> impl IntoView {
    let app = use_app();
    let (language, theme) = app.settings(|settings| (settings.language, settings.theme));
    let named = |lang| (Some(lang), words::LANGUAGE_NAME.get(lang).into());
    let languages = vec![(None, words::AS_THE_BROWSER.into()), named(Lang::English), named(Lang::Chinese)];
    let themes = [(Theme::System, words::AS_THE_SYSTEM), (Theme::Light, words::LIGHT), (Theme::Dark, words::DARK)];
    let themes = themes.map(|(theme, name)| (theme, name.into())).into();
    let choices = views![
        choice(words::LANGUAGE, languages, &language, move |language| app.edit_settings(|it| it.language = language)),
        choice(words::THEME, themes, &theme, move |theme| app.edit_settings(|it| it.theme = theme)),
    ];
    panel(words::APPEARANCE, Vec::new(), views![block("row fields", choices)])
}

#[component]
fn Sharing() -> impl IntoView {
    let app = use_app();
    let export = move || app.download("settings", "json", app.settings(Settings::to_json).as_bytes());
    let actions = views![button(words::EXPORT_SETTINGS, export), file_input(words::IMPORT_SETTINGS, Door::Settings)];
    panel(words::FOR_A_TEAM, Vec::new(), views![note(words::SHARING_HINT), block("row fields", actions)])
}

#[component]
fn About() -> impl IntoView {
    let title = words::LICENCES_OF_THE_LIBRARIES;
    let notices = view! { <pre class="licences" role="group" aria-label=t(title) tabindex="0">{page::notices()}</pre> };
    let download = || block("row", views![button(words::DOWNLOAD_CELLWIRE_AS_ONE_FILE, exports::the_app_itself)]);
    let content =
        views![note(words::ABOUT), hosting::is_hosted().then(download), folded(title, views![notices.into_any()])];
    panel(format!("Cellwire {}", env!("CARGO_PKG_VERSION")), Vec::new(), content)
}
