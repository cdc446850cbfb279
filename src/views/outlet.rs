//! Where the route's view stands.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{board, decode, discharge, packs, report, sensors, settings, traffic, trends, visits, welcome};
use crate::browser::clock;
use crate::route::Route;
use crate::state::use_app;
use crate::widgets::each;

/// `None` is the first screen, which gives way when something is loaded.
#[component]
pub fn Outlet(place: Memo<Option<Route>>) -> impl IntoView {
    let (app, built) = (use_app(), RwSignal::new(vec![place.get_untracked()]));
    // For a full cabinet the old view is only hidden at first, and taken down once the new one has been drawn.
    let replace = move |next| {
        if !app.has_full_cabinet() {
            return built.set(vec![next]);
        }
        built.update(|built| built.extend((!built.contains(&next)).then_some(next)));
        spawn_local(async move {
            clock::after_drawing().await;
            clock::after_drawing().await;
            built.try_update(|built| built.retain(|own| *own == place.get_untracked()));
        });
    };
    Effect::watch(move || place.get(), move |next, _, _| replace(*next), false);
    let framed =
        move |own| view! { <div class="view" class:is-leaving=move || place.get() != own>{view_of(own)}</div> };
    each(move || built.get(), move |own| framed(own).into_any())
}

fn view_of(place: Option<Route>) -> AnyView {
    match place {
        None => welcome::Welcome().into_any(),
        Some(Route::Packs) => packs::Packs().into_any(),
        Some(Route::Sensors) => sensors::Sensors().into_any(),
        Some(Route::Board) => board::Boards().into_any(),
        Some(Route::Trends) => trends::Trends().into_any(),
        Some(Route::Discharge) => discharge::DischargePage().into_any(),
        Some(Route::Traffic) => traffic::Traffic().into_any(),
        Some(Route::Decode) => decode::DecodePage().into_any(),
        Some(Route::Report) => report::Report().into_any(),
        Some(Route::Visits) => visits::Visits().into_any(),
        Some(Route::Settings) => settings::SettingsPage().into_any(),
    }
}
