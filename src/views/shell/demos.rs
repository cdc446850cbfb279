//! Starting a demo, and changing to another.

use cellwire_app::{Command, Demo};
use leptos::prelude::*;

use crate::route::Route;
use crate::state::{App, use_app};
use crate::widgets::followed_choice;
use crate::words;

/// Also leads to a view that shows it.
pub fn start_demo(app: App, demo: Demo) {
    app.send(Command::StartDemo(demo));
    match app.route() {
        _ if demo.is_discharge() => app.go(Route::Discharge),
        Route::Sensors | Route::Board => {}
        _ => app.go(Route::Packs),
    }
}

pub fn show_fleet(app: App) {
    app.send(Command::ShowFleet(true));
    app.go(Route::Visits);
}

#[component]
pub fn DemoChoice() -> impl IntoView {
    let app = use_app();
    let demos = Demo::ALL.iter().map(|demo| (Some(*demo), demo.name().into())).chain([(None, words::A_FLEET.into())]);
    let chosen = move || app.core(|core| core.fleet().is_none().then(|| core.demo()));
    let choose = move |demo: Option<Demo>| demo.map_or_else(|| show_fleet(app), |demo| start_demo(app, demo));
    followed_choice(words::EXAMPLE, demos.collect(), chosen, choose)
}
