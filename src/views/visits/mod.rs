//! `#/visits`: the round. Each site with its visits and its history, under the visit under way and its baseline.

mod baseline;
mod details;
mod history;
mod question;
mod round;
mod site;
mod visit;

use cellwire_app::sites::Sites;
use cellwire_app::{Command, Core, Topic};
use cellwire_words::say;
use leptos::prelude::*;
use leptos::task::spawn_local;

use self::baseline::Baseline;
pub use self::question::SiteQuestion;
use self::round::{FEW_SITES, Keyed, Round, local_zone};
use self::site::Site;
use crate::browser::files;
use crate::state::use_app;
use crate::widgets::{
    Views, block, button, button_as, file_input, inline, live, note, only_if, panel, typed_field, views,
};
use crate::words;

#[component]
pub fn Visits() -> impl IntoView {
    use_app().send(Command::ListVisits);
    let (round, wanted) = (Round::provide(), RwSignal::new(String::new()));
    let sites = move || {
        round
            .stops
            .with(|stops| stops.iter().filter(|it| it.matches(&wanted.read())).map(|it| it.site.clone()).collect())
    };
    let sites: Memo<Vec<String>> = Memo::new(move |_| sites());
    let site = move |id: String| {
        let is_open = round.stops.with_untracked(|stops| stops.len() <= FEW_SITES || stops[0].site == id);
        view! { <Site id is_open /> }.into_any()
    };
    let search = move || views![typed_field(words::FIND_A_SITE, &wanted.get(), move |text| wanted.set(text.into()))];
    let tools = views![
        only_if(move || round.stops.with(Vec::len) > FEW_SITES || !wanted.read().is_empty(), search),
        file_input(words::IMPORT_SITE, import),
    ];
    let remarks = move || {
        let unread = use_app().core(|core| core.sites().unread());
        let nothing = if round.stops.with(Vec::is_empty) { words::NO_VISITS_STORED } else { words::NO_SITE_MATCHES };
        views![
            sites.with(Vec::is_empty).then(|| note(nothing)),
            use_app().core(Core::is_filing).then(|| note(words::STILL_FILING)),
            (unread > 0).then(|| inline("watch", say!(words::STORED_BY_A_NEWER, unread))),
        ]
    };
    let list = view! { <div class="round"><Keyed ids=sites each=site /></div> }.into_any();
    views![
        live(running),
        view! { <Baseline /> }.into_any(),
        panel(
            words::STORED_VISITS,
            views![block("row fields end", tools)],
            views![live(remarks), list, note(words::STORED_HERE_ONLY)]
        ),
    ]
}

fn running() -> Views {
    let app = use_app();
    let Some((id, started)) = app.core(|core| core.visit().map(|it| (it.id().to_owned(), it.header.started))) else {
        return Vec::new();
    };
    let has_unsaved = app.core(Core::has_unsaved);
    let state = match has_unsaved {
        true => inline("act", words::NOT_BEING_SAVED),
        false => inline("", say!(words::RECORDING_SINCE, local_zone().date_time(started))),
    };
    let discard =
        || button_as("danger", true, words::DISCARD_WHAT_IS_NOT_SAVED, move || app.send(Command::DiscardUnsaved));
    let export = button(words::EXPORT_THIS_VISIT, move || app.send(Command::ExportVisit(id.clone())));
    views![panel(words::THIS_VISIT, views![block("row", views![state, export, has_unsaved.then(discard)])], Vec::new())]
}

fn import(file: web_sys::File) {
    let app = use_app();
    spawn_local(async move {
        let said = match files::read_slice(&file, 0..Sites::LARGEST_FILE as u64 + 1).await {
            Ok(bytes) => app.edit_sites(|sites, now| match sites.import(&bytes, now) {
                Ok(imported) => sites.say_imported(&imported),
                Err(error) => say!(words::NO_SITE_IMPORTED, error.phrase()),
            }),
            Err(_) => words::FILE_UNREADABLE.into(),
        };
        app.send(Command::Notify(Topic::File, said));
    });
}
