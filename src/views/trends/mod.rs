//! `#/trends`: values over time, under one zoom and one cursor.

mod plot;
mod search;
mod window;

use cellwire_analysis::{Pick, Topic};
use cellwire_report::export::charts_csv;
use leptos::prelude::*;

use self::plot::Plot;
use self::search::Search;
use self::window::Window;
use super::device::nothing_here;
use super::focus::use_focus;
use crate::state::use_app;
use crate::widgets::{Views, block, button, button_as, each, live, note, views, when};
use crate::words;

#[component]
pub fn Trends() -> impl IntoView {
    let app = use_app();
    let nothing = || views![nothing_here(words::NO_TRENDS_YET, words::TRENDS_HINT)];
    let shown =
        move || app.scene(|scene| scene.analysis.trends().span()).map(|_| (app.shown(), app.edition(app.shown())));
    when(shown, move |shown| views![if shown.is_some() { view! { <Charts /> }.into_any() } else { live(nothing) }])
}

#[component]
fn Charts() -> impl IntoView {
    let (app, focus, window) = (use_app(), use_focus(), Window::new());
    let picks = Memo::new(move |_| {
        let (_redrawn_by, mut picks, removed) = (window.pace.get(), focus.added.get(), focus.removed.read());
        untrack(|| {
            app.scene(|scene| {
                let trends = scene.analysis.trends();
                picks.retain(|pick| trends.has(pick.topic));

                for pick in trends.default_picks(scene.analysis.assessment()) {
                    if !removed.contains(&pick.topic) && picks.iter().all(|other| other.topic != pick.topic) {
                        picks.push(pick);
                    }
                }
            });
        });
        picks
    });
    let export = move || {
        let csv = app.scene(|scene| {
            let titled =
                |pick: &Pick| (pick.topic.title(scene.analysis.assessment()), window.chart(scene, *pick, true));
            charts_csv(&picks.read().iter().map(titled).collect::<Vec<_>>(), scene.zone(), app.language())
        });
        app.download("trend-points", "csv", &csv);
    };
    let tools = views![
        view! { <Search /> }.into_any(),
        live(move || zoom_buttons(window)),
        live(move || views![button_as("end", !picks.read().is_empty(), words::EXPORT_CSV, export)]),
    ];
    let topics = move || picks.read().iter().map(|pick| pick.topic).collect::<Vec<Topic>>();
    views![
        block("panel", views![block("row fields filters", tools), note(words::CHART_HINT)]),
        block("charts stack", views![each(topics, move |topic| view! { <Plot topic picks window /> }.into_any())]),
    ]
}

fn zoom_buttons(window: Window) -> Views {
    let focus = use_focus();
    let is_zoomed = focus.zoom.with(Option::is_some);
    let centre = move || focus.cursor.get().filter(|at| window.range().contains(at)).unwrap_or(window.middle());
    views![
        button(words::ZOOM_IN, move || window.show(centre(), window.length() / 2)),
        button_as("", is_zoomed, words::ZOOM_OUT, move || window.show(window.middle(), window.length() * 2)),
        button_as("", is_zoomed, words::EARLIER, move || window.show(window.range().start, window.length())),
        button_as("", is_zoomed, words::LATER, move || window.show(window.range().end, window.length())),
        button_as("", is_zoomed, words::SHOW_ALL, move || focus.zoom.set(None)),
    ]
}
