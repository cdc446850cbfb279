//! What the page has to say, or to offer, whatever the view.

use cellwire_app::{Command, Core};
use cellwire_words::{Phrase, Text};
use leptos::prelude::*;

use crate::browser::hosting;
use crate::state::{App, use_app};
use crate::widgets::{Views, block, button, button_as, inline, live, progress, views};
use crate::words;

pub fn notice(text: impl Into<Phrase>, actions: Views) -> AnyView {
    block("notice", views![inline("", text), block("row", actions)])
}

pub fn sender(app: App, label: Text, command: Command) -> AnyView {
    button(label, move || app.send(command.clone()))
}

#[component]
pub fn Notices() -> impl IntoView {
    let app = use_app();
    let notices = Memo::new(move |_| app.core(|core| core.notices().to_vec()));
    let dismissible = move |(topic, text)| notice(text, views![sender(app, words::DISMISS, Command::Dismiss(topic))]);
    view! { <div class="notices" role="alert">{live(move || notices.get().into_iter().map(dismissible).collect())}</div> }
}

#[component]
pub fn UpdateOffer() -> impl IntoView {
    let app = use_app();
    let offer = move || {
        let is_busy = app.core(|core| core.has_ports() || core.has_unsaved());
        let text = if is_busy { words::UPDATE_WAITS } else { words::UPDATE_READY };
        notice(text, views![button_as("", !is_busy, words::UPDATE_AND_RELOAD, hosting::apply_update)])
    };
    live(move || views![app.has_update.get().then(offer)])
}

/// For visits that have ended, and that storage has not taken or may not keep.
#[component]
pub fn ExportOffers() -> impl IntoView {
    let app = use_app();
    let export = move |label, id: &str| sender(app, label, Command::ExportVisit(id.into()));
    let offers = move |core: &Core| {
        let unsaved = core.unsaved_visits().map(|id| {
            let discard = sender(app, words::GIVE_IT_UP, Command::DiscardVisit(id.into()));
            notice(words::ENDED_UNSAVED, views![export(words::EXPORT_THAT_VISIT, id), discard])
        });
        let cleared = core.offered_export().map(|id| {
            let decline = sender(app, words::NOT_NOW, Command::DeclineExport);
            notice(words::ENDED_MAY_BE_CLEARED, views![export(words::EXPORT_THIS_VISIT, id), decline])
        });
        unsaved.chain(cleared).collect()
    };
    live(move || app.core(offers))
}

#[component]
pub fn LongWork() -> impl IntoView {
    let running = use_app().progress;
    let bar = move |(label, done, total): (Text, u64, u64)| progress(label, done, total, move || running.set(None));
    live(move || views![running.get().map(bar)])
}
