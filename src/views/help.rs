//! `#/help`: the field guide, with its contents and a search.

use cellwire_app::{Command, Core};
use cellwire_help::{Guide, HASH, Part};
use leptos::ev::{self, MouseEvent};
use leptos::prelude::*;

use crate::browser::{files, page};
use crate::state::use_app;
use crate::widgets::{Views, block, button, followed_field, live, note, showing, t, views};
use crate::words;

#[component]
pub fn Help() -> impl IntoView {
    let app = use_app();
    let (guide, search) = (StoredValue::new(Guide::new(app.language_untracked())), RwSignal::new(String::new()));
    let follow_hash = move || {
        let hash = page::hash();
        let asked = hash.strip_prefix(HASH).unwrap_or_default().trim_matches('/');
        if let Some(id) = guide.read_value().part(asked).map(Part::id) {
            search.set(String::new());
            page::reveal_at_top_soon(format!("#help-{id}"));
        }
    };
    follow_hash();
    let listener = window_event_listener(ev::hashchange, move |_| follow_hash());
    on_cleanup(move || listener.remove());
    // A link to the part that the address already names changes no hash.
    let follow_again = move |event: MouseEvent| {
        let link = event_target::<web_sys::Element>(&event).closest("a").ok().flatten();
        if link.and_then(|link| link.get_attribute("href")) == Some(page::hash()) {
            follow_hash();
        }
    };

    let html = Memo::new(move |_| guide.read_value().html(&search.read()));
    let entry = |part: &Part| view! { <a href=format!("{HASH}/{}", part.id())>{part.title}</a> }.into_any();
    let contents: Views = guide.read_value().parts().iter().filter(|part| part.is_chapter).map(entry).collect();
    let show_checklist = move || button(words::SHOW_THE_CHECKLIST, move || app.send(Command::ShowChecklist(true)));
    let side = views![
        followed_field(words::SEARCH_THE_HELP, search.into(), move |text| search.set(text.into())),
        view! { <nav class="stack" aria-label=t(words::CONTENTS)>{contents}</nav> }.into_any(),
        block(
            "row",
            views![
                button(words::PRINT, files::print),
                live(move || views![app.core(Core::hides_checklist).then(show_checklist)])
            ],
        ),
    ];
    view! {
        <div class="help" on:click=follow_again>
            {block("panel side unprinted", side)}
            <div class="panel">
                <div role="status">{live(move || views![html.read().is_empty().then(|| note(words::NOT_IN_THE_HELP))])}</div>
                <div class="guide" node_ref=showing(move || html.get())></div>
            </div>
        </div>
    }
}
