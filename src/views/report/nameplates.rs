//! What is written on the batteries: once for each bank and string, and for a pack that differs.

use cellwire_report::Nameplate;
use cellwire_report::discharge::{Input, Plan};
use cellwire_site::Device;
use cellwire_words::figure::fixed;
use cellwire_words::report::{INSTALLED, MAKER, MODEL, NAMEPLATES, RATED};
use cellwire_words::{Phrase, Text, frames, say};
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{block, choice, field, folded, note, views, when};
use crate::words;

#[component]
pub fn Nameplates() -> impl IntoView {
    let (app, chosen) = (use_app(), RwSignal::new(None::<String>));
    // Each by the key of its nameplate: the banks and strings, and then the packs.
    let batteries = move || {
        app.scene(|scene| {
            let (site, settings) = (scene.analysis.site(), scene.settings());
            let mut batteries: Vec<(String, Phrase)> = Vec::new();
            for id in site.packs.keys().chain(site.sensors.keys()) {
                let (key, line) = (settings.bay(site, *id).key(), u16::from(id.line) + 1);
                let name = if matches!(id.device, Device::Sensor(_)) { words::STRING } else { words::BANK };
                if batteries.iter().all(|(known, _)| *known != key) {
                    batteries.push((key, say!(frames::ON_LINE, name, line)));
                }
            }
            let packs = site.packs.keys().map(|id| (settings.bay(site, *id).device_key(id.device), site.name(*id)));
            batteries.extend(packs);
            batteries
        })
    };
    let form = move |batteries: Vec<(String, Phrase)>| {
        let known = chosen.get().filter(|key| batteries.iter().any(|(other, _)| other == key));
        let Some(key) = known.or(batteries.first().map(|(key, _)| key.clone())) else { return Vec::new() };
        chosen.set(Some(key.clone()));
        let which = choice(words::NAMEPLATE_OF, batteries, &key, move |key| chosen.set(Some(key)));
        let plate = when(move || chosen.get(), |key| views![key.map(|key| view! { <Plate key /> }.into_any())]);
        views![block("row fields", views![which, plate]), note(words::NAMEPLATE_HINT)]
    };
    folded(NAMEPLATES, views![when(batteries, form)])
}

#[component]
fn Plate(key: String) -> impl IntoView {
    let (app, key) = (use_app(), StoredValue::new(key));
    let plate = app.scene(|scene| scene.settings().nameplate_at(&key.read_value()).cloned()).unwrap_or_default();
    let input = |label: Text, text: &str, hint: &str, take: fn(&mut Nameplate, &str) -> Result<(), Phrase>| {
        field(label, text, hint, move |text| {
            app.edit_site(|settings| {
                let mut plate = settings.nameplate_at(&key.read_value()).cloned().unwrap_or_default();
                take(&mut plate, text.trim())?;
                settings.set_nameplate_at(&key.read_value(), plate);
                Ok(())
            })
        })
    };
    let rated = plate.rated_mah.map(|mah| fixed(mah, 3, 3, "")).unwrap_or_default();
    let rated = rated.trim_end_matches('0').trim_end_matches('.');
    views![
        input(MAKER, &plate.maker, "", |plate, text| keep(&mut plate.maker, text)),
        input(MODEL, &plate.model, "", |plate, text| keep(&mut plate.model, text)),
        input(RATED, rated, "", |plate, text| {
            // It is read as a discharge test reads the same figure.
            let mut plan = Plan::default();
            if !text.is_empty() {
                plan.set_text(Input::Rated, text)?;
            }
            plate.rated_mah = plan.rated_mah.map(i32::cast_unsigned);
            Ok(())
        }),
        input(INSTALLED, &plate.installed, "2024-05", |plate, text| keep(&mut plate.installed, text)),
    ]
}

fn keep(part: &mut String, text: &str) -> Result<(), Phrase> {
    text.clone_into(part);
    Ok(())
}
