//! One pack's cells as bars, and the chosen one in figures.

use cellwire_app::Scene;
use cellwire_model::{DeviceId, Measure};
use cellwire_report::{Bars, Square};
use cellwire_terms::Term;
use cellwire_words::figure::{milliohms, volts};
use cellwire_words::say;
use leptos::prelude::*;

use crate::state::use_app;
use crate::views::focus::use_focus;
use crate::views::proof::own_finding;
use crate::widgets::{BarChart, Shown, Views, inline, live, views};
use crate::words;

#[component]
pub fn Cells(id: DeviceId) -> impl IntoView {
    let (app, focus, pointed) = (use_app(), use_focus(), RwSignal::new(None));
    let squares = Memo::new(move |_| app.scene(|scene| Square::all(scene.assessment, id, &focus.findings.read())));
    let voltages = Memo::new(move |_| app.scene(|scene| Bars::of_cells(scene.assessment, id, &squares.read())));
    let resistances = Memo::new(move |_| app.scene(|scene| Bars::of_cell_resistances(scene.assessment, id)));
    let marked = Memo::new(move |_| {
        let chosen = focus.cell.get().filter(|(pack, _)| *pack == id).map(|(_, cell)| cell);
        let worst =
            || squares.read().iter().filter(|it| it.level.is_some()).max_by_key(|it| it.level).map(|it| it.number);
        pointed.get().or(chosen).or_else(worst)
    });
    let choose = Callback::new(move |cell| focus.open_cell(id, Some(cell)));
    let readout = live(move || match squares.read().iter().find(|square| Some(square.number) == marked.get()) {
        Some(square) => app.scene(|scene| one_cell(scene, id, *square)),
        None => views![inline("aside", words::CELL_HINT)],
    });
    view! {
        <BarChart label=Term::Cells.into() bars=voltages marked pointed choose />
        <div class="chosen" hidden=move || squares.read().is_empty()>{readout}</div>
        <BarChart label=Term::Resistance.into() bars=resistances marked pointed choose />
    }
}

fn one_cell(scene: &Scene<'_>, id: DeviceId, square: Square) -> Views {
    let index = usize::from(square.number) - 1;
    let (name, resistances) = (Term::Cell.nth(index), scene.assessment.cell_resistances_uohm(id));
    let uohm = resistances.and_then(|all| all.get(index).copied()).filter(|uohm| *uohm > 0);
    views![
        inline("strong", name),
        use_focus().charted(scene, id, name, Shown::new(volts(square.mv, 3))).view(),
        inline("", say!(words::FROM_THE_MEDIAN, Measure::Millivolts.signed(square.off_mv))),
        uohm.map(|uohm| inline("", milliohms(uohm))),
        square.is_balancing.then(|| inline("", Term::Balancing)),
        own_finding(scene, id, Some(square.number)),
    ]
}
