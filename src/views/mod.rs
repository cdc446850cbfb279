//! A module for each route, and for what several routes share. Views read `state`, and hold no logic of their own.

mod board;
mod columns;
mod composer;
mod controls;
mod decode;
mod device;
mod discharge;
mod focus;
mod formers;
mod frames;
mod help;
mod maker;
mod nameplate;
mod outlet;
mod outlook;
mod packs;
mod proof;
mod report;
mod sensors;
mod settings;
mod shell;
mod site;
mod traffic;
mod trends;
mod visits;
mod welcome;

use leptos::prelude::*;

use crate::browser;
use crate::route::Route;
use crate::state::use_app;
use crate::widgets::{Views, only_if, t, views, when};

#[component]
pub fn Page() -> impl IntoView {
    let app = use_app();
    provide_context(decode::Typed::default());
    provide_context(frames::KeptFilters::default());
    discharge::Alarm::provide();
    focus::Focus::provide();
    sensors::sound_commissioning();
    shell::accept_dropped_files();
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
    let place = Memo::new(move |_| Some(app.route()).filter(|route| *route != Route::Packs || app.scene(|_| true)));
    let has_verdict = move || {
        !matches!(
            place.get(),
            None | Some(Route::Decode | Route::Report | Route::Visits | Route::Settings | Route::Help)
        )
    };
    let main = view! {
        <main tabindex="-1">
            <h1 class="unseen">{|| t(use_app().route().title())}</h1>
            <shell::Pinned />
            <shell::Status />
            {only_if(has_verdict, || views![view! { <shell::Findings /> }.into_any()])}
            <outlet::Outlet place />
        </main>
    };
    views![view! { <shell::Header /> {main} <controls::Confirmation /> <discharge::EndTestQuestion /> }.into_any()]
}
