//! What is written on the batteries: once for each bank and string, and for a pack that differs.

use cellwire_model::Device;
use cellwire_words::report::NAMEPLATES;
use cellwire_words::{Phrase, frames, say};
use leptos::prelude::*;

use crate::state::use_app;
use crate::views::nameplate::nameplate_fields;
use crate::widgets::{block, choice, folded, note, views, when};
use crate::words;

#[component]
pub fn Nameplates() -> impl IntoView {
    let (app, chosen) = (use_app(), RwSignal::new(None::<String>));
    // Each by the key of its nameplate: the banks and strings, and then the packs.
    let batteries = move || {
        app.scene(|scene| {
            let (site, description) = (scene.analysis.site(), scene.description());
            let mut batteries: Vec<(String, Phrase)> = Vec::new();
            for id in site.packs.keys().chain(site.sensors.keys()) {
                let (key, line) = (description.bay(site, *id).key(), u16::from(id.line) + 1);
                let name = if matches!(id.device, Device::Sensor(_)) { words::STRING } else { words::BANK };
                if batteries.iter().all(|(known, _)| *known != key) {
                    batteries.push((key, say!(frames::ON_LINE, name, line)));
                }
            }
            let packs = site.packs.keys().map(|id| (description.bay(site, *id).device_key(id.device), site.name(*id)));
            batteries.extend(packs);
            batteries
        })
    };
    let description = Memo::new(move |_| app.scene(|scene| scene.description().clone()));
    let fields = move |key| nameplate_fields(key, description, move |change| app.describe(change));
    let form = move |batteries: Vec<(String, Phrase)>| {
        let known = chosen.get().filter(|key| batteries.iter().any(|(other, _)| other == key));
        let Some(key) = known.or(batteries.first().map(|(key, _)| key.clone())) else { return Vec::new() };
        chosen.set(Some(key.clone()));
        let which = choice(words::NAMEPLATE_OF, batteries, &key, move |key| chosen.set(Some(key)));
        let plate = when(move || chosen.get(), move |key| key.map(fields).unwrap_or_default());
        views![block("row fields", views![which, plate]), note(words::NAMEPLATE_HINT)]
    };
    folded(NAMEPLATES, views![when(batteries, form)])
}
