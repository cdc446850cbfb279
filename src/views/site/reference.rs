//! New blocks as their own reference.

use cellwire_words::say;
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{block, button, inline, live, views};
use crate::words;

#[component]
pub fn OwnReferences(line: u8) -> impl IntoView {
    let app = use_app();
    let todays = Memo::new(move |_| app.scene(|scene| scene.assessment.todays_references(line)));
    let taken = Memo::new(move |_| {
        app.scene(|scene| {
            let (site, description) = (scene.site(), scene.description());
            let keys = site.sensors_on(line).map(|(id, _)| description.bay(site, id).device_key(id.device));
            keys.filter(|key| description.nameplate_at(key).reference_uohm.is_some()).collect::<Vec<_>>()
        })
    });
    let set = move |all: Vec<(String, Option<i32>)>| {
        app.describe(|it| all.into_iter().for_each(|(key, uohm)| it.nameplate_mut(&key).reference_uohm = uohm));
    };
    let take = move || set(todays.get_untracked().into_iter().map(|(key, uohm)| (key, Some(uohm))).collect());
    let forget = move || set(taken.get_untracked().into_iter().map(|key| (key, None)).collect());
    let content = live(move || match taken.read().len() {
        0 => views![(!todays.read().is_empty()).then(|| button(words::TAKE_AS_REFERENCE, take))],
        count => views![inline("", say!(words::OWN_REFERENCES, count)), button(words::FORGET_THEM, forget)],
    });
    block("row beside", views![content])
}
