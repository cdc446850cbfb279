//! The report as it will print.

use cellwire_app::{Detail, Scene};
use cellwire_model::Millis;
use cellwire_report::{Report, WriteRow};
use leptos::prelude::*;

use crate::browser::clock;

use crate::state::use_app;
use crate::widgets::showing;

const REDRAW_MS: Millis = 3000;

pub fn report<'a>(scene: &Scene<'a>) -> Report<'a> {
    let mut report = Report::new(scene.analysis);
    let writes = scene.paperwork.writes.iter();
    report.writes =
        writes.map(|it| WriteRow::new(it.time, scene.action(it), it.bytes.clone(), it.outcome_phrase())).collect();
    [report.site, report.technician, report.notes] = Detail::ALL.map(|detail| scene.paperwork.detail(detail).into());
    let made_at = scene.recorded_time(clock::now());
    (report.source, report.version, report.made_at) = (scene.source, env!("CARGO_PKG_VERSION"), Some(made_at));
    report
}

#[component]
pub fn Sheet() -> impl IntoView {
    let (app, language) = (use_app(), use_app().language_untracked());
    let typed = Memo::new(move |_| {
        app.scene(|scene| {
            (Detail::ALL.map(|it| scene.paperwork.detail(it).to_owned()), Some(scene.assessment.rules().clone()))
        })
    });
    let pace = app.paced(REDRAW_MS);
    // The report crate escapes all text.
    let body = showing(move || {
        let _redrawn_by = (pace.get(), typed.read());
        untrack(|| app.scene(|scene| report(scene).body(language)))
    });
    view! { <div class="sheet" node_ref=body></div> }
}
