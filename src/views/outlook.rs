//! How long the site holds, what to order, and when to return.

use cellwire_analysis::Backup;
use cellwire_app::Scene;
use cellwire_words::outlook::*;
use cellwire_words::{Phrase, frames, say};
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{Tone, Views, block, bullets, button_as, inline, live, views};

/// One line for each battery that has a load.
#[component]
pub fn Backups() -> impl IntoView {
    let (app, is_open) = (use_app(), RwSignal::new(false));
    let line = move |scene: &Scene<'_>, backup: &Backup| {
        let is_one_of_many = scene.site().lines.len() > 1;

        let toggle = move || is_open.update(|is_open| *is_open = !*is_open);
        let row = views![
            is_one_of_many.then(|| inline("strong", scene.assessment.battery_name(backup.line))),
            block("strong", views![inline(Tone::from(backup.level()).class(), backup.headline())]),
            inline("aside", backup.explanation()),
            (!backup.arithmetic.is_empty()).then(|| button_as("link", true, THE_ARITHMETIC, toggle)),
        ];
        block("backup", views![block("row", row), is_open.get().then(|| bullets(backup.arithmetic.clone()))])
    };
    live(move || app.scene(|scene| scene.assessment.backups().iter().map(|backup| line(scene, backup)).collect()))
}

pub fn order_and_dates(scene: &Scene<'_>) -> Views {
    let state = scene.assessment;
    let order: Vec<Phrase> = state.order().into_iter().map(|line| line.text).collect();
    let order = match order.is_empty() {
        true => views![inline("", say!(frames::LABELLED, TO_ORDER, NOTHING_TO_ORDER))],
        false => views![inline("strong", TO_ORDER), bullets(order)],
    };
    views![block("", order), inline("", state.next_dates())]
}
