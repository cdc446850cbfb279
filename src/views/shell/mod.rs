//! What stands above every view.

mod findings;
mod lines;
mod source;

use cellwire_words::{Lang, Phrase};
use leptos::ev;
use leptos::prelude::*;

pub use self::findings::findings;
use crate::browser::{hosting, page};
use crate::route::Route;
use crate::state::notices::{self, NOTICES};
use crate::state::settings::{self, LISTEN_ONLY};
use crate::state::watched::Watch;
use crate::state::{self, UPDATE_IS_READY, archive, exports, opened};
use crate::widgets::{Views, block, button, button_as, checkbox, inline, live, progress, t, views};
use crate::words;

pub fn header() -> AnyView {
    let tab = |route: Route| {
        let is_current = move || (Route::current() == route).then_some("page");
        view! { <a href=route.hash() aria-current=is_current>{t(route.title())}</a> }.into_any()
    };
    let actions = views![
        checkbox(words::LISTEN_ONLY, LISTEN_ONLY.value(), settings::set_listen_only),
        button_as("primary", true, words::CONNECT, state::lines::connect),
        live(|| views![button_as("", !state::lines::has_ports(), words::DEMO, state::lines::start_demo)]),
        button(words::OPEN_LAST_VISIT, archive::open_last),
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

/// Named in the language that it leads to.
fn language_switch() -> AnyView {
    let other = if settings::language() == Lang::Chinese { Lang::English } else { Lang::Chinese };
    let switch = move |_| settings::edit(|settings| settings.language = Some(other));
    view! { <button type="button" class="quiet" lang=other.tag() on:click=switch>{words::LANGUAGE_NAME.get(other)}</button> }
        .into_any()
}

pub fn status() -> Views {
    let notices = view! { <div class="notices" role="alert">{live(notices)}</div> }.into_any();
    let bars = views![live(update_offer), live(export_progress), live(source::bar), live(lines::advice)];
    views![notices, block("status", bars)]
}

fn notice(text: Phrase, action: AnyView) -> AnyView {
    block("notice", views![inline("", text), action])
}

fn notices() -> Views {
    let dismissible = |(topic, text)| notice(text, button(words::DISMISS, move || notices::dismiss(topic)));
    NOTICES.value().into_iter().map(dismissible).collect()
}

fn update_offer() -> Views {
    let is_busy = state::lines::has_ports() || state::visit::has_unsaved();
    let text = if is_busy { words::UPDATE_WAITS } else { words::UPDATE_READY };
    let offer = || notice(text.into(), button_as("", !is_busy, words::UPDATE_AND_RELOAD, hosting::apply_update));
    views![UPDATE_IS_READY.value().then(offer)]
}

fn export_progress() -> Views {
    let bar = |(done, total): (usize, usize)| {
        progress(words::EXPORTING, done as u64, total as u64, || exports::PROGRESS.assign(None))
    };
    views![exports::PROGRESS.value().map(bar)]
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
            opened::open_file(file.name(), file.into());
            Route::Decode.go();
        }
    });
}
