//! The units that were replaced during the visit.

use cellwire_model::LineKind;
use cellwire_report::FormerRow;
use cellwire_words::Phrase;
use cellwire_words::report::REPLACED_UNITS;
use leptos::prelude::*;

use super::focus::use_focus;
use crate::state::use_app;
use crate::widgets::{Row, Views, inline, panel, table};

#[component]
pub fn Formers(kind: LineKind) -> impl IntoView {
    let (app, focus) = (use_app(), use_focus());
    let rows = Memo::new(move |_| {
        app.scene(|scene| {
            let formers = scene.site().formers().iter().filter(|former| LineKind::of(former.address.device) == kind);
            formers.map(|former| FormerRow::of(scene.assessment, former, &focus.findings.read())).collect::<Vec<_>>()
        })
    });
    let row = |row: FormerRow| Row::from(row.cells.map(|cell| inline("", cell)).into_iter().collect::<Views>());
    let table = move || table(FormerRow::HEADS.map(Phrase::from).into(), rows.get().into_iter().map(row).collect());
    view! { <Show when=move || !rows.read().is_empty()>{move || panel(REPLACED_UNITS, Vec::new(), vec![table()])}</Show> }
}
