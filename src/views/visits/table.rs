//! The table of sites, under its totals.

use cellwire_app::Core;
use cellwire_app::sites::{Column, Filter, table_csv};
use cellwire_words::{Text, frames, say};
use leptos::prelude::*;

use super::round::Round;
use super::site::Site;
use crate::browser::files;
use crate::state::{Door, use_app};
use crate::widgets::{
    Tone, Views, block, button, each, file_input, inline, live, note, only_if, panel, t, typed_field, views,
};
use crate::words;

#[component]
pub fn SiteTable() -> impl IntoView {
    let (app, round) = (use_app(), expect_context::<Round>());
    let ids = Memo::new(move |_| round.rows(|rows| rows.iter().map(|stop| stop.site.clone()).collect::<Vec<_>>()));
    let has_stops = move || !round.stops.read().is_empty();
    let export = move || app.download("table-of-sites", "csv", &round.rows(|rows| table_csv(rows, app.language())));
    let tools = move || {
        let search = move |text: &str| round.query.update(|query| query.search = text.into());
        views![
            typed_field(words::FIND_A_SITE, &round.query.read().search, search),
            button(words::EXPORT_THE_SITES, export),
            button(words::PRINT, files::print)
        ]
    };
    let tools = block(
        "row fields end unprinted",
        views![only_if(has_stops, tools), file_input(words::IMPORT_SITE, Door::Import)],
    );
    let remarks = move || {
        let unread = app.core(|core| core.sites().unread());
        views![
            ids.read().is_empty().then(|| note(if has_stops() {
                words::NO_SITE_MATCHES
            } else {
                words::NO_VISITS_STORED
            })),
            app.core(Core::is_filing).then(|| note(words::STILL_FILING)),
            (unread > 0).then(|| inline("watch", say!(words::STORED_BY_A_NEWER, unread))),
        ]
    };
    let totals = move || {
        Filter::totals(&round.stops.read()).into_iter().filter(|_| has_stops()).map(|it| total(round, it)).collect()
    };
    let heads = live(move || Column::ALL.into_iter().map(|(column, name)| head(round, column, name)).collect());
    let table = view! {
        <table class="sites" hidden=move || ids.read().is_empty()>
            <thead><tr>{heads}</tr></thead>
            {each(move || ids.get(), |id| view! { <Site id /> }.into_any())}
        </table>
    };
    panel(words::SITES, views![tools], views![block("totals", views![live(totals)]), table.into_any(), live(remarks)])
}

/// It also filters the table.
fn total(round: Round, (filter, name, count): (Filter, Text, usize)) -> AnyView {
    let tone = match filter {
        _ if count == 0 => Tone::Muted,
        Filter::Verdict(judgement) => judgement.into(),
        _ => Tone::Plain,
    };
    let is_on = round.query.read().filter == filter;
    let press = move |_| round.query.update(|query| query.filter = if is_on { Filter::All } else { filter });
    let content: Views = views![inline(tone.class(), say!(frames::LABELLED, name, count))];
    view! { <button type="button" aria-pressed=is_on.to_string() on:click=press>{content}</button> }.into_any()
}

fn head(round: Round, column: Column, name: Text) -> AnyView {
    let query = round.query.read();
    let order = (query.column == column).then_some(if query.is_descending { "descending" } else { "ascending" });
    let press = move |_| round.query.update(|query| query.press(column));
    view! { <th scope="col" aria-sort=order><button type="button" on:click=press>{t(name)}</button></th> }.into_any()
}
