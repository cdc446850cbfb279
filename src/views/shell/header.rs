//! The routes, and the buttons that bring data.

use cellwire_app::{Command, Core, Demo};
use cellwire_help::Topic;
use cellwire_words::Lang;

use leptos::prelude::*;

use super::demos::start_demo;
use crate::browser::page;
use crate::route::Route;
use crate::state::use_app;
use crate::widgets::{Views, button, button_as, checkbox, live, t, views};
use crate::words;

#[component]
pub fn Header() -> impl IntoView {
    let app = use_app();
    let tab = |route: Route| {
        let is_current = move || (app.route() == route).then_some("page");
        view! { <a href=route.hash() aria-current=is_current>{t(route.title())}</a> }.into_any()
    };
    // The first screen is no view of packs yet.
    let is_first_screen = move || app.route() == Route::Packs && !app.scene(|_| true);
    let topic = move || if is_first_screen() { Topic::Visit } else { app.route().topic() }.hash();
    let has_ports = Memo::new(move |_| app.core(Core::has_ports));
    let demo = move || views![button_as("", !has_ports.get(), words::DEMO, move || start_demo(app, Demo::default()))];
    view! {
        <header class="top">
            {button_as("skip", true, words::SKIP_TO_THE_VIEW, || page::focus("main"))}
            <span class="brand">"Cellwire"</span>
            <nav>{Route::all().map(tab).collect::<Views>()}</nav>
            <div class="row">
                {checkbox(words::LISTEN_ONLY, Signal::derive(move || app.core(Core::listens_only)), move |it| app.send(Command::ListenOnly(it)))}
                {button_as("primary", true, words::CONNECT, move || app.send(Command::Connect))}
                {live(demo)}
                {button(words::OPEN_LAST_VISIT, move || app.send(Command::OpenLastVisit))}
                <LanguageSwitch />
                <a class="view-help" href=topic title=t(words::ABOUT_THIS_VIEW) aria-label=t(words::ABOUT_THIS_VIEW)>"?"</a>
            </div>
        </header>
    }
}

/// Named in the language that it leads to.
#[component]
fn LanguageSwitch() -> impl IntoView {
    let app = use_app();
    let other = if app.language_untracked() == Lang::Chinese { Lang::English } else { Lang::Chinese };
    let switch = move |_| app.edit_settings(|settings| settings.language = Some(other));
    view! { <button type="button" class="quiet" lang=other.tag() on:click=switch>{words::LANGUAGE_NAME.get(other)}</button> }
}
