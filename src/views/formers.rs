//! The units that were replaced during the visit, or since the last one.

use cellwire_model::LineKind;
use cellwire_report::{FormerRow, swaps};
use cellwire_words::Phrase;
use cellwire_words::report::REPLACED_UNITS;
use leptos::prelude::*;

use super::focus::use_focus;
use crate::state::use_app;
use crate::widgets::{Row, Views, inline, live, note, panel, table, views};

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
    let swaps = Memo::new(move |_| {
        let all = app.scene(|scene| swaps(scene.assessment)).into_iter();
        all.filter(|(id, _)| LineKind::of(id.device) == kind).map(|(_, swap)| swap).collect::<Vec<_>>()
    });
    live(move || {
        let (rows, swaps): (Vec<Row>, _) = (rows.get().into_iter().map(row).collect(), swaps.get());
        let table = (!rows.is_empty()).then(|| table(FormerRow::HEADS.map(Phrase::from).into(), rows));
        let is_empty = table.is_none() && swaps.is_empty();
        views![(!is_empty).then(|| panel(
            REPLACED_UNITS,
            Vec::new(),
            views![table, swaps.into_iter().map(note).collect::<Views>()]
        ))]
    })
}
