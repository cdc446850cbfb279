//! What is shown, against its baseline.

use cellwire_analysis::Comparison;
use cellwire_app::{Command, Scene};
use cellwire_words::Phrase;
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{Row, Views, block, button, inline, live, only_if, panel, table, views};
use crate::words;

const REDRAW_MS: i64 = 1000;

#[component]
pub fn Baseline() -> impl IntoView {
    let (app, pace) = (use_app(), use_app().paced(REDRAW_MS));
    let name = Memo::new(move |_| app.core(|core| core.baseline().map(|it| it.name.clone())));
    let has_opened = move || app.core(|core| core.opened().is_some_and(|it| it.frames_judged() > 0));
    let actions = move || {
        let name = name.get();

        views![
            name.clone().map(|name| inline("", name)),
            name.map(|_| button(words::USE_NO_BASELINE, move || app.send(Command::ChooseBaseline(None)))),
            has_opened().then(|| button(words::OPENED_AS_BASELINE, move || app.send(Command::TakeOpenedAsBaseline))),
        ]
    };
    let table = move || {
        let _redrawn_by = (pace.get(), name.get());
        views![untrack(|| app.scene(comparison))]
    };
    only_if(
        move || name.read().is_some() || has_opened(),
        move || views![panel(words::BASELINE, views![live(actions)], views![live(table)])],
    )
}

fn comparison(scene: &Scene<'_>) -> Option<AnyView> {
    let row = |compared: &Comparison| -> Row {
        let names = [scene.assessment.name(compared.device), compared.quantity().into()];
        let texts = names.into_iter().chain(compared.cells()).chain([compared.matched.text().into()]);
        texts.map(|text| inline("", text)).collect::<Views>().into()
    };
    let rows: Vec<Row> = scene.assessment.comparison().iter().map(row).collect();
    let head =
        [words::DEVICE, words::VALUE, words::BASELINE, words::NOW, words::CHANGE, words::MATCHED].map(Phrase::from);
    (!rows.is_empty()).then(|| block("figures-table", views![table(head.into(), rows)]))
}
