//! `#/site`: the facts of the site that no device reports.

mod battery;
pub mod fields;
mod filing;
mod reference;

use cellwire_analysis::Fact;
use cellwire_app::{Command, Detail};
use cellwire_words::outlook::CUSTOMER;
use leptos::prelude::*;

use self::battery::Battery;
use self::filing::Filing;
use super::device::nothing_here;
use super::outlook::order_and_dates;
use crate::browser::page;
use crate::route::Route;
use crate::state::use_app;
use crate::widgets::{block, each, followed_field, live, note, panel, views, when};
use crate::words;

/// Leads to the field that settles a verdict.
pub fn ask_for(line: u8, fact: Fact) {
    use_app().go(Route::Site);
    page::reveal_soon(format!("#battery-{line} .{} :is(input, select)", fields::class_of(fact)));
}

#[component]
pub fn SitePage() -> impl IntoView {
    let app = use_app();
    let bays = Memo::new(move |_| {
        app.scene(|scene| {
            let bay = |line: &u8| Some((*line, scene.description().line_bay(scene.site(), *line)?));
            scene.site().lines.keys().filter_map(bay).collect::<Vec<_>>()
        })
    });
    let shown = move || (!bays.read().is_empty()).then(|| (app.shown(), app.edition(app.shown())));
    when(shown, move |shown| match shown {
        None => views![live(|| views![nothing_here(words::NO_SITE_YET, words::SITE_HINT)])],
        Some(_) => views![
            panel(words::SITE, views![note(words::GREY_IS_DETECTED)], views![names(), Filing().into_any()]),
            each(move || bays.get(), |(line, bay)| view! { <Battery line bay /> }.into_any()),
            panel(words::WHAT_COMES_NEXT, Vec::new(), views![live(move || app.scene(order_and_dates))]),
        ],
    })
}

/// The site's and its customer's.
pub fn name_fields() -> [AnyView; 2] {
    let app = use_app();
    let name = Signal::derive(move || app.core(|core| core.detail(Detail::Site).to_owned()));
    let customer = Signal::derive(move || app.scene(|scene| scene.description().customer.clone()));
    [
        followed_field(words::SITE, name, move |text| app.send(Command::SetDetail(Detail::Site, text.into()))),
        followed_field(CUSTOMER, customer, move |text| app.describe(|description| description.customer = text.into())),
    ]
}

fn names() -> AnyView {
    block("row fields", name_fields().into())
}
