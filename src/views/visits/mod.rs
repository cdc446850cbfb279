//! `#/visits`: all sites in one table, what to order for them, and the backup of this laptop.

mod baseline;
mod details;
mod history;
mod outlook;
mod question;
mod round;
mod site;
mod table;
mod visit;

use cellwire_app::{Command, Core};
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use self::baseline::Baseline;
use self::outlook::{Forecasts, OrderList};
pub use self::question::SiteQuestion;
use self::round::Round;
use self::table::SiteTable;
use super::shell::show_fleet;
use crate::state::{Door, back_up, use_app};
use crate::widgets::{Views, block, button, button_as, file_input, inline, live, note, only_if, panel, views};
use crate::words;

#[component]
pub fn Visits() -> impl IntoView {
    let app = use_app();
    app.send(Command::ListVisits);
    let round = Round::provide();
    let has_sites = move || round.stops.read().iter().any(|stop| stop.is_a_site());
    let own = move || views![block("stack unprinted", views![live(running), view! { <Baseline /> }.into_any()])];
    views![
        only_if(move || round.is_fleet.get(), fleet_notice),
        only_if(move || !round.is_fleet.get(), own),
        view! { <SiteTable /> }.into_any(),
        only_if(has_sites, || views![view! { <OrderList /> <Forecasts /> }.into_any()]),
        only_if(move || !round.is_fleet.get(), this_laptop),
    ]
}

pub fn last_backup(core: &Core) -> Phrase {
    let time = core.last_backup().map(|time| core.zone().date_time(time));
    time.map_or(words::NO_BACKUP_YET.into(), |time| {
        say!(words::LAST_BACKUP, time.rsplit_once(':').map_or("", |it| it.0))
    })
}

fn fleet_notice() -> Views {
    let leave = button(words::SHOW_MY_SITES, || use_app().send(Command::ShowFleet(false)));
    views![block(
        "source is-demo",
        views![inline("source-name", words::DEMO_FLEET), inline("", words::KEPT_APART), block("end", views![leave])]
    )]
}

fn this_laptop() -> Views {
    let app = use_app();
    let save = move || views![button_as("", app.progress.read().is_none(), words::BACK_UP_EVERYTHING, back_up)];
    let actions = views![
        live(save),
        file_input(words::RESTORE, Door::Restore),
        live(move || views![inline("", app.core(last_backup))]),
        block("end", views![button(words::A_FLEET, move || show_fleet(app))]),
    ];
    views![block(
        "unprinted",
        views![panel(
            words::THIS_LAPTOP,
            Vec::new(),
            views![block("row fields", actions), note(words::STORED_HERE_ONLY)]
        )]
    )]
}

fn running() -> Views {
    let app = use_app();
    let Some((id, started)) = app.core(|core| core.visit().map(|it| (it.id().to_owned(), it.header.started))) else {
        return Vec::new();
    };
    let has_unsaved = app.core(Core::has_unsaved);
    let state = match has_unsaved {
        true => inline("act", words::NOT_BEING_SAVED),
        false => inline("", say!(words::RECORDING_SINCE, app.core(Core::zone).date_time(started))),
    };
    let discard =
        || button_as("danger", true, words::DISCARD_WHAT_IS_NOT_SAVED, move || app.send(Command::DiscardUnsaved));
    let export = button(words::EXPORT_THIS_VISIT, move || app.send(Command::ExportVisit(id.clone())));
    views![panel(words::THIS_VISIT, views![block("row", views![state, export, has_unsaved.then(discard)])], Vec::new())]
}
