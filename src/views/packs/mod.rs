//! `#/packs`: each bank's totals and cards, and one pack in detail.

mod cards;
mod controls;
mod detail;
mod stored;

use cellwire_core::Scene;
use cellwire_site::DeviceId;
use leptos::prelude::*;

use super::controls::write_log;
use super::device::{label_field, lines_of, nothing_here};
use crate::state::use_app;
use crate::widgets::{Views, block, live, only_if, views, when};
use crate::words;

/// Until the user chooses, the first of those with the worst finding.
fn in_detail(scene: &Scene<'_>) -> Option<DeviceId> {
    let worst = || scene.site().packs.keys().rev().copied().max_by_key(|id| scene.assessment.level(*id));
    use_app().chosen.get().filter(|id| scene.site().packs.contains_key(id)).or_else(worst)
}

pub fn view() -> Views {
    let is_empty = || !use_app().scene(|scene| !scene.site().packs.is_empty());
    let nothing = || views![nothing_here(words::NO_PACKS_YET, words::PACK_WIRING)];
    let banks = |scene: &Scene<'_>| -> Views {
        let (lines, chosen) = (lines_of(scene.site().packs.keys()), in_detail(scene));
        lines.iter().map(|line| cards::bank(scene, *line, lines.len() > 1, chosen)).collect()
    };
    views![
        only_if(is_empty, move || views![live(nothing)]),
        live(move || use_app().scene(banks)),
        when(|| use_app().scene(in_detail), |id| id.map(one_pack).unwrap_or_default()),
        write_log(),
    ]
}

fn one_pack(id: DeviceId) -> Views {
    let of_pack = move |draw: fn(&Scene<'_>, DeviceId, &cellwire_site::Pack) -> Views| -> AnyView {
        live(move || {
            use_app().scene(|scene| scene.site().packs.get(&id).map(|pack| draw(scene, id, pack)).unwrap_or_default())
        })
    };
    let own_choices = block("row fields", views![label_field(id), super::settings::dialect_choice()]);
    let parts = views![
        block("panel", views![of_pack(detail::view), own_choices]),
        of_pack(controls::view),
        of_pack(stored::settings),
        of_pack(stored::history),
    ];
    // Once the user works here, a new finding must not put another pack under their hands.
    views![view! { <div class="stack" on:focusin=move |_| use_app().chosen.set(Some(id))>{parts}</div> }.into_any()]
}
