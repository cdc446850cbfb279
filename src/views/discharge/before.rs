//! What stands in the place of a test: the check before one, or why there is none.

use cellwire_analysis::discharge::Check;
use cellwire_app::{Command, Core, Demo};
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::browser::mains;
use crate::state::use_app;
use crate::widgets::{Views, block, button_as, inline, live, note, panel, views};
use crate::words;

const MAINS_ASKED_MS: i64 = 3000;

#[component]
pub(super) fn Readiness(line: u8) -> impl IntoView {
    let app = use_app();
    let (pace, is_on_mains) = (app.paced(MAINS_ASKED_MS), RwSignal::new(None));
    Effect::new(move || {
        let _asked_again_by = pace.get();
        spawn_local(async move {
            is_on_mains.try_set(mains::is_connected().await);
        });
    });
    let checks = live(move || {
        let checks = app.scene(|scene| scene.analysis.discharges().readiness(line));
        let draw = |check: Check| {
            let class = check.is_met.map_or("watch", |is_met| if is_met { "good" } else { "act" });
            block("value", views![inline(class, check.text)])
        };
        checks.into_iter().chain([Check::of_mains(is_on_mains.get())]).map(draw).collect()
    });
    panel(words::BEFORE_THE_TEST, Vec::new(), views![checks, note(words::PUT_THE_LOAD_ON)])
}

#[component]
pub(super) fn NoDischarge() -> impl IntoView {
    let app = use_app();
    live(move || {
        let loaded = app.scene(|scene| Some(scene.analysis.site()).filter(|it| !it.lines.is_empty()).map(|it| it.time));
        let [title, hint] = match loaded {
            None => [words::NO_DISCHARGE_YET, words::DISCHARGE_HINT],
            Some(None) => [words::LOG_HAS_NO_TIMES, words::NO_TIMES_HINT],
            Some(Some(_)) => [words::NO_DISCHARGE_FOUND, words::NO_DISCHARGE_HINT],
        };
        let is_free = !app.core(Core::has_ports);
        let demos = [(words::REHEARSE_STRING, Demo::StringTest), (words::REHEARSE_BANK, Demo::BankTest)];
        let demos: Views =
            demos.map(|(label, demo)| button_as("", is_free, label, move || app.send(Command::StartDemo(demo)))).into();
        let children = views![inline("", hint), block("row", views![inline("", words::REHEARSE), demos])];
        views![block("empty", views![panel(title, Vec::new(), children)])]
    })
}
