//! `#/packs`: each bank's map, and one pack in detail.

mod cells;
mod controls;
mod detail;
mod map;
mod stored;

use cellwire_analysis::Subject;
use cellwire_app::Scene;
use cellwire_model::{DeviceId, LineKind, Pack};
use leptos::prelude::*;

use self::cells::Cells;
use self::map::Bank;
use super::controls::WriteLog;
use super::device::{label_field, lines_of, nothing_here};
use super::focus::use_focus;
use super::formers::Formers;
use crate::state::use_app;
use crate::widgets::{Views, block, each, live, only_if, views, when};
use crate::words;

#[component]
pub fn Packs() -> impl IntoView {
    let (app, focus) = (use_app(), use_focus());
    let lines = Memo::new(move |_| app.scene(|scene| lines_of(scene.site().packs.keys())));
    // Until the user chooses, the pack with the worst finding.
    let in_detail = Memo::new(move |_| {
        app.scene(|scene| {
            let (packs, findings) = (&scene.site().packs, focus.findings.read());
            let active = findings.iter().filter(|finding| finding.is_active);
            let worst = active.filter_map(|it| if let Subject::Device(id) = it.subject { Some(id) } else { None });
            app.chosen.get().into_iter().chain(worst).chain(packs.keys().copied()).find(|id| packs.contains_key(id))
        })
    });
    let nothing = || views![nothing_here(words::NO_PACKS_YET, words::PACK_WIRING)];
    views![
        only_if(move || lines.read().is_empty(), move || views![live(nothing)]),
        each(move || lines.get(), move |line| view! { <Bank line in_detail /> }.into_any()),
        when(move || in_detail.get(), |id| views![id.map(|id| view! { <OnePack id /> }.into_any())]),
        view! { <Formers kind=LineKind::Bank /> }.into_any(),
        WriteLog().into_any(),
    ]
}

#[component]
fn OnePack(id: DeviceId) -> impl IntoView {
    let app = use_app();
    let of_pack = move |draw: fn(&Scene<'_>, DeviceId, &Pack) -> Views| {
        live(move || app.scene(|scene| scene.site().packs.get(&id).map(|it| draw(scene, id, it)).unwrap_or_default()))
    };

    let own_choices = block("row fields", views![label_field(id), super::settings::DialectChoice().into_any()]);
    let cells = view! { <div id="pack-cells" class="stack" tabindex="-1">{of_pack(detail::head)} <Cells id /></div> };
    let parts = views![
        block("panel", views![cells.into_any(), of_pack(detail::columns), own_choices]),
        of_pack(controls::view),
        of_pack(stored::own_record),
        of_pack(stored::settings),
        of_pack(stored::history),
    ];
    // Once the user works here, a new finding must not put another pack under their hands.
    view! { <div class="stack" on:focusin=move |_| app.chosen.set(Some(id))>{parts}</div> }
}
