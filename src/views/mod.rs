//! A module for each route, and for what several routes share. Views read `state`, and hold no logic of their own.

mod board;
mod composer;
mod controls;
mod decode;
mod device;
mod frames;
mod packs;
mod report;
mod sensors;
mod settings;
mod shell;
mod traffic;
mod trends;
mod visits;

use leptos::prelude::*;

use crate::route::Route;
use crate::state::settings::{SETTINGS, language};
use crate::state::watched::Watch;
use crate::widgets::{Views, t, views, when};

pub fn app() -> AnyView {
    shell::accept_dropped_files();
    when(|| SETTINGS.view(|_| language()), |_| page())
}

fn page() -> Views {
    let main = view! {
        <main tabindex="-1">
            <h1 class="unseen">{|| t(Route::current().title())}</h1>
            {shell::status()}
            {when(Route::current, route)}
        </main>
    };
    views![shell::header(), main.into_any(), controls::confirmation()]
}

fn route(route: Route) -> Views {
    match route {
        Route::Packs => views![shell::findings(), packs::view()],
        Route::Sensors => views![shell::findings(), sensors::view()],
        Route::Board => views![shell::findings(), board::view()],
        Route::Trends => views![shell::findings(), trends::view()],
        Route::Traffic => views![shell::findings(), traffic::view()],
        Route::Decode => decode::view(),
        Route::Report => report::view(),
        Route::Visits => visits::view(),
        Route::Settings => settings::view(),
    }
}
