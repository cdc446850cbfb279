//! Starting a demo, and changing to another.

use cellwire_app::{Command, Core, Demo};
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

#[component]
pub fn DemoChoice() -> impl IntoView {
    let app = use_app();
    let demos = Demo::ALL.iter().map(|demo| (*demo, demo.name().into())).collect();
    followed_choice(words::EXAMPLE, demos, move || app.core(Core::demo), move |demo| start_demo(app, demo))
}
