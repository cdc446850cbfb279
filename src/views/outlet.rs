//! Where the route's view stands.

use leptos::prelude::*;

use super::{board, decode, discharge, help, packs, report, sensors, settings, site, traffic, trends, visits, welcome};

use crate::route::Route;

use crate::widgets::{block, views, when};

/// `None` is the first screen, which gives way when something is loaded.
#[component]
pub fn Outlet(place: Memo<Option<Route>>) -> impl IntoView {
    when(move || place.get(), |place| views![block("view", views![view_of(place)])])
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
        Some(Route::Site) => site::SitePage().into_any(),
        Some(Route::Report) => report::Report().into_any(),
        Some(Route::Visits) => visits::Visits().into_any(),
        Some(Route::Help) => help::Help().into_any(),
        Some(Route::Settings) => settings::SettingsPage().into_any(),
    }
}
