//! A module for each route, and for what several routes share. Views read `state`, and hold no logic of their own.

mod board;
mod composer;
mod controls;
mod decode;
mod device;
mod discharge;
mod focus;
mod frames;
mod maker;
mod nameplate;
mod packs;
mod proof;
mod report;
mod sensors;
mod settings;
mod shell;
mod traffic;
mod trends;
mod visits;
mod welcome;

use leptos::prelude::*;

use crate::browser;
use crate::route::Route;
use crate::state::use_app;
use crate::widgets::{Views, apart, only_if, t, views, when};

#[component]
pub fn Page() -> impl IntoView {
    let app = use_app();
    provide_context(decode::Typed::default());
    discharge::Alarm::provide();
    focus::Focus::provide();
    shell::accept_dropped_files(app);
    let dress = move || {
        browser::page::set_root_attribute("lang", app.language().tag());
        browser::page::set_root_attribute("data-theme", app.settings(|settings| settings.theme.id()));
    };
    // Once before the first drawing too.
    untrack(dress);
    Effect::new(dress);
    when(move || app.language(), |_| page())
}

fn page() -> Views {
    let app = use_app();
    // Only the first screen gives way when something is loaded.
    let place = Memo::new(move |_| (app.route(), app.route() != Route::Packs || app.scene(|_| true)));
    let has_verdict = move || {
        !matches!(place.get(), (Route::Decode | Route::Report | Route::Visits | Route::Settings, _) | (_, false))
    };
    // A large report is taken down in one task, and the next view built in another.
    let built = RwSignal::new(Some(place.get_untracked()));
    let build = move || _ = built.try_set(place.try_get_untracked());
    let take_down = move || built.write().take().map(|(route, _)| route);
    let swap = move || if take_down() == Some(Route::Report) { apart(build) } else { build() };
    Effect::watch(move || place.get(), move |_, _, _| swap(), false);
    let main = view! {
        <main tabindex="-1">
            <h1 class="unseen">{|| t(use_app().route().title())}</h1>
            <discharge::DischargeWarning />
            <shell::Status />
            {only_if(has_verdict, || views![view! { <shell::Findings /> }.into_any()])}
            {when(move || built.get(), |place| place.map(route).unwrap_or_default())}
        </main>
    };
    views![view! { <shell::Header /> {main} <controls::Confirmation /> }.into_any()]
}

fn route((route, is_loaded): (Route, bool)) -> Views {
    match route {
        Route::Packs if !is_loaded => views![view! { <welcome::Welcome /> }.into_any()],
        Route::Packs => views![view! { <packs::Packs /> }.into_any()],
        Route::Sensors => views![view! { <sensors::Sensors /> }.into_any()],
        Route::Board => views![view! { <board::Boards /> }.into_any()],
        Route::Trends => views![view! { <trends::Trends /> }.into_any()],
        Route::Discharge => views![view! { <discharge::DischargePage /> }.into_any()],
        Route::Traffic => views![view! { <traffic::Traffic /> }.into_any()],
        Route::Decode => views![view! { <decode::DecodePage /> }.into_any()],
        Route::Report => views![view! { <report::Report /> }.into_any()],
        Route::Visits => views![view! { <visits::Visits /> }.into_any()],
        Route::Settings => views![view! { <settings::SettingsPage /> }.into_any()],
    }
}
