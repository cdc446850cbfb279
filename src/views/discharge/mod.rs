//! `#/discharge`: a test from the check before it to its results.

mod alarm;
mod before;
mod ending;
mod results;
mod setup;

use cellwire_app::Scene;
use cellwire_words::findings::LINE_NUMBER;
use cellwire_words::say;
use leptos::prelude::*;

pub use self::alarm::{Alarm, DischargeWarning};
use self::before::{NoDischarge, Readiness};
pub use self::ending::EndTestQuestion;
use self::results::Results;
use self::setup::{Setup, is_watched};
use crate::state::use_app;
use crate::widgets::{block, choice, only_if, views, when};
use crate::words;

/// The line whose test is shown.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Battery {
    line: u8,
    is_bank: bool,
}

fn batteries(scene: &Scene<'_>) -> Vec<Battery> {
    let site = scene.analysis.site();
    let battery = |line: &u8| {
        let is_bank = site.packs.keys().any(|id| id.line == *line);
        let is_string = site.sensors.keys().chain(site.monitors.keys()).any(|id| id.line == *line);
        (is_bank || is_string).then_some(Battery { line: *line, is_bank })
    };
    site.lines.keys().filter_map(battery).collect()
}

#[component]
pub fn DischargePage() -> impl IntoView {
    let app = use_app();
    let (pace, chosen) = (app.paced(500), RwSignal::new(None::<u8>));
    let all = Memo::new(move |_| app.scene(batteries));
    // The titles and starts of the tests, line by line.
    let found = Memo::new(move |_| {
        let _redrawn_by = (
            pace.get(),
            all.with(|all| all.iter().map(|it| (setup::plan(it.line), setup::rating(it.line))).collect::<Vec<_>>()),
        );
        untrack(|| app.scene(results::listed))
    });
    let battery = Memo::new(move |_| {
        let line = chosen.get().or_else(|| found.with(|found| results::foremost(found).map(|test| test.line)));
        all.with(|all| all.iter().find(|it| Some(it.line) == line).or(all.last()).copied())
    });
    let lines = move |(all, line): (Vec<Battery>, u8)| {
        let options = all.iter().map(|it| (it.line, say!(LINE_NUMBER, u16::from(it.line) + 1))).collect();
        views![(all.len() > 1).then(|| choice(words::TESTED_LINE, options, &line, move |it| chosen.set(Some(it))))]
    };
    let page = move |Battery { line, is_bank }| {
        let tests = Memo::new(move |_| found.with(|all| all.iter().filter(|it| it.line == line).cloned().collect()));
        let is_ready = move || {
            is_watched(line)
                && battery.get().is_some()
                && !tests.with(|it: &Vec<results::Listed>| it.iter().any(|it| it.is_open))
        };
        let lines = when(move || (all.get(), line), lines);
        views![
            view! { <Setup line is_bank lines /> }.into_any(),
            only_if(move || !tests.read().is_empty(), move || views![view! { <Results line tests /> }.into_any()]),
            only_if(is_ready, move || views![view! { <Readiness line /> }.into_any()]),
            only_if(move || tests.read().is_empty() && !is_ready(), || views![view! { <NoDischarge /> }.into_any()]),
        ]
    };
    block("stack discharge", views![when(move || battery.get().unwrap_or_default(), page)])
}
