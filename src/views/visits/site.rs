//! One site of the round: a line, and under it all that is known of the site.

use cellwire_app::sites::Stop;
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use super::details::Details;
use super::history::History;
use super::question::question;
use super::round::{Keyed, Round, verdict_tag};
use super::visit::Visit;
use crate::state::use_app;
use crate::widgets::{Views, block, button, button_as, choice, inline, live, only_if, views, when};
use crate::words;

#[component]
pub fn Site(id: String, is_open: bool) -> impl IntoView {
    let (round, is_open, own_id) = (expect_context::<Round>(), RwSignal::new(is_open), id.clone());
    let stop = Memo::new(move |_| {
        round.stops.with(|all| all.iter().find(|it| it.site == own_id).cloned()).unwrap_or_default()
    });
    view! {
        <div class="site" data-site=id>
            <div class="site-head">
                <h3>
                    <button
                        type="button"
                        class="link"
                        aria-expanded=move || is_open.get().to_string()
                        on:click=move |_| is_open.set(!is_open.get())
                    >
                        {move || stop.read().title.clone()}
                    </button>
                </h3>
                {live(move || stop.with(summary))}
            </div>
            {only_if(move || is_open.get(), move || views![block("stack site-body", body(stop))])}
        </div>
    }
}

fn summary(stop: &Stop) -> Views {
    let count = match stop.visits.len() {
        0 => words::NOT_YET_VISITED.into(),
        1 => words::ONE_VISIT.into(),
        count => say!(words::VISIT_COUNT, count),
    };
    let last = stop.visits.first().filter(|_| !stop.site.is_empty()).cloned().unwrap_or_default();
    views![
        inline("", last.time.split(' ').next().unwrap_or_default()),
        block("site-verdict", views![verdict_tag(&last.verdict), inline("", last.headline)]),
        inline(
            "aside",
            Phrase::join(
                Some(last.equipment).filter(|it| !it.is_empty()).map(Phrase::from).into_iter().chain([count]),
                " · "
            )
        ),
    ]
}

fn body(stop: Memo<Stop>) -> Views {
    let (round, site) = (expect_context::<Round>(), stop.read().site.clone());
    let ids = Memo::new(move |_| stop.read().visits.iter().map(|visit| visit.id.clone()).collect::<Vec<_>>());
    let visits = view! { <Keyed ids each=move |id| view! { <Visit id stop /> }.into_any() /> }.into_any();
    if site.is_empty() {
        return views![block("", views![visits])];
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
        live(move || asked().map(|id| round.sites(|sites| question(sites, &id))).unwrap_or_default()),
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
        let has_others = round.stops.read().iter().filter(|it| !it.site.is_empty()).count() > 1;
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
