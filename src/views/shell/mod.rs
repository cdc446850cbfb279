//! What stands above every view.

mod findings;
mod lines;
mod source;

use cellwire_core::{Command, Core, Demo};
use cellwire_words::{Lang, Phrase};
use leptos::ev;
use leptos::prelude::*;

pub use self::findings::Findings;
use crate::browser::{hosting, page};
use crate::route::Route;
use crate::state::use_app;
use crate::widgets::{Views, block, button, button_as, checkbox, inline, live, progress, t, views};
use crate::words;

pub fn header() -> AnyView {
    let tab = |route: Route| {
        let is_current = move || (use_app().route() == route).then_some("page");
        view! { <a href=route.hash() aria-current=is_current>{t(route.title())}</a> }.into_any()
    };
    let actions = views![
        checkbox(words::LISTEN_ONLY, use_app().core(Core::listens_only), |is_on| use_app()
            .send(Command::ListenOnly(is_on))),
        button_as("primary", true, words::CONNECT, || use_app().send(Command::Connect)),
        live(|| views![button_as("", !use_app().core(Core::has_ports), words::DEMO, start_demo)]),
        button(words::OPEN_LAST_VISIT, || use_app().send(Command::OpenLastVisit)),
        language_switch(),
    ];
    view! {
        <header class="top">
            {button_as("skip", true, words::SKIP_TO_THE_VIEW, || page::focus("main"))}
            <span class="brand">"Cellwire"</span>
            <nav>{Route::all().map(tab).collect::<Views>()}</nav>
            {block("row", actions)}
        </header>
    }
    .into_any()
}

fn start_demo() {
    use_app().send(Command::StartDemo(Demo::default()));
    if !matches!(use_app().route(), Route::Sensors | Route::Board) {
        Route::Packs.go();
    }
}

/// Named in the language that it leads to.
fn language_switch() -> AnyView {
    let other = if use_app().language() == Lang::Chinese { Lang::English } else { Lang::Chinese };
    let switch = move |_| use_app().edit_settings(|settings| settings.language = Some(other));
    view! { <button type="button" class="quiet" lang=other.tag() on:click=switch>{words::LANGUAGE_NAME.get(other)}</button> }
        .into_any()
}

pub fn status() -> Views {
    let notices = view! { <div class="notices" role="alert">{live(notices)}</div> }.into_any();
    let bars =
        views![live(update_offer), live(export_progress), live(source::bar), live(lines::questions), lines::advice()];
    views![notices, block("status", bars)]
}

fn notice(text: Phrase, action: AnyView) -> AnyView {
    block("notice", views![inline("", text), action])
}

fn notices() -> Views {
    let dismissible =
        |(topic, text)| notice(text, button(words::DISMISS, move || use_app().send(Command::Dismiss(topic))));
    use_app().core(|core| core.notices().to_vec()).into_iter().map(dismissible).collect()
}

fn update_offer() -> Views {
    let is_busy = use_app().core(Core::has_ports) || use_app().core(Core::has_unsaved);
    let text = if is_busy { words::UPDATE_WAITS } else { words::UPDATE_READY };
    let offer = || notice(text.into(), button_as("", !is_busy, words::UPDATE_AND_RELOAD, hosting::apply_update));
    views![use_app().has_update.get().then(offer)]
}

fn export_progress() -> Views {
    let bar = |(done, total): (usize, usize)| {
        progress(words::EXPORTING, done as u64, total as u64, || use_app().export_progress.set(None))
    };
    views![use_app().export_progress.get().map(bar)]
}

/// On every view: the browser would otherwise leave the page for the file, in the middle of a visit.
pub fn accept_dropped_files() {
    let has_files =
        |event: &ev::DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    window_event_listener(ev::dragover, move |event| {
        if has_files(&event) {
            event.prevent_default();
        }
    });
    window_event_listener(ev::drop, |event| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            use_app().open_file(file);
            Route::Decode.go();
        }
    });
}
