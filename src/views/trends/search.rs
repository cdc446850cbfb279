//! Adds a chart by a few typed words. The arrow keys only move among what was found.

use cellwire_analysis::Pick;
use cellwire_words::{Phrase, say};
use leptos::ev::{KeyboardEvent, MouseEvent};
use leptos::prelude::*;

use crate::state::use_app;
use crate::views::focus::use_focus;
use crate::widgets::{inline, live, place_after_key, t, views};
use crate::words;

const MOST_OFFERED: usize = 10;

#[component]
pub fn Search() -> impl IntoView {
    let (app, focus) = (use_app(), use_focus());
    let (text, is_open, active) = (RwSignal::new(String::new()), RwSignal::new(false), RwSignal::new(0));
    let found = Memo::new(move |_| {
        let (text, language) = (text.get(), app.language());
        let search = || app.scene(|it| it.analysis.trends().search(it.analysis.assessment(), &text, language));
        if is_open.get() { untrack(search) } else { Vec::new() }
    });
    let add = move |pick: Pick| {
        focus.add_chart(pick);
        text.set(String::new());
        is_open.set(false);
    };
    let take_key = move |event: KeyboardEvent| {
        let last = found.read().len().min(MOST_OFFERED).saturating_sub(1);
        match event.key().as_str() {
            _ if event.is_composing() => return,
            "Enter" => found.with(|found| found.get(active.get()).map(|(pick, _)| *pick)).into_iter().for_each(add),
            "Escape" => is_open.set(false),
            "ArrowDown" | "ArrowUp" if !is_open.get() => is_open.set(true),
            key @ ("ArrowDown" | "ArrowUp") => active.set(place_after_key(key, Some(active.get()), last).unwrap_or(0)),
            _ => return,
        }
        event.prevent_default();
    };
    let option = move |(place, (pick, name)): (usize, &(Pick, Phrase))| {
        let pick = *pick;
        view! {
            <div
                id=format!("offer-{place}")
                role="option"
                aria-selected=if active.get() == place { "true" } else { "false" }
                on:mousedown=|event: MouseEvent| event.prevent_default()
                on:click=move |_| add(pick)
            >
                {t(name.clone())}
            </div>
        }
        .into_any()
    };
    let options = live(move || found.read().iter().enumerate().take(MOST_OFFERED).map(option).collect());
    let rest = live(move || match found.read().len() {
        0 if is_open.get() => views![inline("aside", words::NO_SUCH_VALUE)],
        count if count > MOST_OFFERED => views![inline("aside", say!(words::MORE_TO_FIND, count - MOST_OFFERED))],
        _ => Vec::new(),
    });
    let has_options = move || !found.read().is_empty();
    view! {
        <div class="field search">
            <label for="chart-search">{t(words::ADD_A_CHART)}</label>
            <input
                id="chart-search"
                type="text"
                role="combobox"
                autocomplete="off"
                spellcheck="false"
                aria-autocomplete="list"
                aria-controls="offers"
                aria-expanded=move || if has_options() { "true" } else { "false" }
                aria-activedescendant=move || has_options().then(|| format!("offer-{}", active.get()))
                placeholder=t(words::SEARCH_HINT)
                prop:value=move || text.get()
                on:input=move |event| {
                    text.set(event_target_value(&event));
                    active.set(0);
                    is_open.set(true);
                }
                on:click=move |_| is_open.set(true)
                on:blur=move |_| { is_open.try_set(false); }
                on:keydown=take_key
            />
            <div class="offers" hidden=move || !is_open.get()>
                <div id="offers" role="listbox" aria-label=t(words::MATCHES) hidden=move || !has_options()>{options}</div>
                <div role="status">{rest}</div>
            </div>
        </div>
    }
}
