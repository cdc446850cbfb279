//! One site of the round: a row, and under it all that is known of the site.

use cellwire_app::sites::{Column, Sites, Standing, Stop};
use cellwire_words::{Text, say};
use leptos::prelude::*;

use super::details::Details;
use super::history::History;
use super::question::question;
use super::round::{Round, verdict_tag};
use super::visit::Visit;
use crate::state::use_app;
use crate::widgets::{Tone, Views, block, button, button_as, choice, each, inline, live, only_if, t, views, when};
use crate::words;

/// Its row, and under that its visits and its history once it is opened.
#[component]
pub fn Site(id: String) -> impl IntoView {
    let (round, is_open, own_id) = (expect_context::<Round>(), RwSignal::new(false), id.clone());
    let stop = Memo::new(move |_| round.stops.read().iter().find(|it| it.site == own_id).cloned().unwrap_or_default());
    let verdict = move || stop.with(|stop| stop.is_a_site().then(|| stop.standing.verdict().id()));
    let opened = move || {
        let body = block("stack site-body", body(stop));
        views![view! { <tr class="unprinted"><td colspan=Column::ALL.len().to_string()>{body}</td></tr> }.into_any()]
    };
    view! {
        <tbody data-site=id data-site-verdict=verdict>
            // A key on the button is a click too.
            <tr class="site-row" on:click=move |_| is_open.set(!is_open.get())>
                <th scope="row">
                    <button type="button" class="link" aria-expanded=move || is_open.get().to_string()>
                        {move || stop.read().title.clone()}
                    </button>
                </th>
                {live(move || stop.with(cells))}
            </tr>
            {only_if(move || is_open.get(), opened)}
        </tbody>
    }
}

fn cells(stop: &Stop) -> Views {
    let Standing { judgement, reason, backup, health, last_visit, next_visit, is_overdue, technician, .. } =
        &stop.standing;
    let text = |class, text: &str| views![(!text.is_empty()).then(|| inline(class, text))];
    let count =
        if stop.visits.len() == 1 { words::ONE_VISIT.into() } else { say!(words::VISIT_COUNT, stop.visits.len()) };
    let contents = [
        views![judgement.map(verdict_tag), text("", reason)],
        text(Tone::from(backup.level).class(), &backup.text),
        text("", &health.text),
        views![text("date", last_visit), (!stop.visits.is_empty()).then(|| inline("aside", count))],
        views![text("date", next_visit), is_overdue.then(|| inline("act", words::OVERDUE))],
        text("", technician),
    ];
    // On a phone the row is a card, and each value needs its head.
    let cell =
        |(content, (_, head)): (Views, &(Column, Text))| view! { <td data-head=t(*head)>{content}</td> }.into_any();
    contents.into_iter().zip(&Column::ALL[1..]).map(cell).collect()
}

fn body(stop: Memo<Stop>) -> Views {
    let (round, site) = (expect_context::<Round>(), stop.read().site.clone());
    let ids = move || stop.read().visits.iter().map(|visit| visit.id.clone()).collect();
    let visits = each(ids, move |id| view! { <Visit id stop /> }.into_any());
    if site.is_empty() {
        return views![block("", views![visits])];
    }
    if round.is_fleet.get() {
        return views![block("", views![visits]), view! { <History site /> }.into_any()];
    }
    // The visit under way has its question above every view.
    let asked = move || {
        stop.read()
            .visits
            .first()
            .filter(|it| !it.recording.as_ref().is_some_and(|it| it.in_use))
            .map(|it| it.id.clone())
    };
    views![
        when(
            move || (asked(), round.sites(Sites::revision)),
            move |(id, _)| id.map(|id| round.sites(|sites| question(sites, &id))).unwrap_or_default()
        ),
        block("", views![visits]),
        view! { <History site=site.clone() /> }.into_any(),
        view! { <Details site /> }.into_any(),
        view! { <Actions stop /> }.into_any(),
    ]
}

#[derive(Clone, Copy, PartialEq)]
enum Doing {
    Nothing,
    Merging,
    Deleting,
}

#[component]
fn Actions(stop: Memo<Stop>) -> impl IntoView {
    let (app, round, doing) = (use_app(), expect_context::<Round>(), RwSignal::new(Doing::Nothing));
    let id = move || stop.read_untracked().site.clone();
    let export = move || {
        let file = untrack(|| round.sites(|sites| sites.export(&id())));
        file.into_iter().for_each(|file| app.download(&stop.read_untracked().file_name(), "json", file.as_bytes()));
    };
    let cancel = move || button(words::CANCEL, move || doing.set(Doing::Nothing));
    let merging = move || {
        let into = RwSignal::new(None::<String>);
        let sites = [(None, words::CHOOSE_A_SITE.into())].into_iter().chain(round.others(&id())).collect();
        let merge = move || {
            into.get_untracked()
                .into_iter()
                .for_each(|into| app.edit_sites(|sites, now| sites.merge(&id(), &into, now)))
        };
        views![
            choice(words::IT_IS_THE_SAME_AS, sites, &None, move |site| into.set(site)),
            live(move || views![button_as("primary", into.read().is_some(), words::MERGE_THEM, merge)]),
            cancel(),
        ]
    };
    let delete = move || {
        let stop = stop.get_untracked();
        app.edit_sites(|sites, _| {
            stop.visits.iter().for_each(|visit| sites.forget(&visit.id));
            sites.forget_site(&stop.site);
        });
    };
    let offers = move || {
        let has_recordings = stop.read().visits.iter().any(|visit| visit.recording.is_some());
        let has_others = round.stops.read().iter().filter(|it| it.is_a_site()).count() > 1;
        views![
            button(words::EXPORT_SITE, export),
            has_others.then(|| button(words::MERGE_WITH_ANOTHER, move || doing.set(Doing::Merging))),
            (!has_recordings).then(|| button(words::DELETE_SITE, move || doing.set(Doing::Deleting))),
        ]
    };
    let actions = move |doing| match doing {
        Doing::Nothing => views![live(offers)],
        Doing::Merging => merging(),
        Doing::Deleting => views![
            inline("act", words::DELETE_IT_FOR_GOOD),
            button_as("danger", true, words::YES_DELETE, delete),
            cancel()
        ],
    };
    block("row fields", views![when(move || doing.get(), actions)])
}
