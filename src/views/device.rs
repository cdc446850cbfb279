//! What the views of all devices share: names, staleness, and what to say when there is no device.

use cellwire_app::{PortProblem, Scene, Slot};
use cellwire_help::Topic;
use cellwire_model::{Contact, DeviceId, Millis, Site};
use cellwire_terms::Term;
use cellwire_words::figure::span;
use cellwire_words::{Phrase, Text, frames, say};
use leptos::prelude::*;

use crate::route::Route;
use crate::state::{support_problem, use_app};
use crate::widgets::{Shown, Tone, Views, block, bullets, field, help_link, link, panel, tag, views};
use crate::words;

/// A value of a device that still answers gets its own age beyond this.
const OLD_VALUE_MS: Millis = 60_000;

pub fn line_name(line: u8) -> Phrase {
    say!(words::LINE, u16::from(line) + 1)
}

/// The lines that these devices are on, in order.
pub fn lines_of<'a>(ids: impl Iterator<Item = &'a DeviceId>) -> Vec<u8> {
    let mut lines: Vec<u8> = Vec::new();
    for id in ids {
        if let Err(place) = lines.binary_search(&id.line) {
            lines.insert(place, id.line);
        }
    }
    lines
}

pub fn on_or_off(is_on: bool) -> Term {
    if is_on { Term::On } else { Term::Off }
}

/// Says so, with the age, where a device has stopped answering.
pub fn staleness(scene: &Scene<'_>, id: DeviceId, contact: &Contact) -> Option<AnyView> {
    let is_closed = contact.is_cut_off() && !use_app().is_live(id.line);
    let text = match contact.last_heard().zip(scene.now()) {
        _ if !contact.is_stale(scene.now()) => return None,
        Some((heard, _)) if is_closed => say!(words::STALE_SINCE, scene.zone().time_of_day(heard)),
        Some((heard, now)) => say!(words::STALE_FOR, span(now - heard)),
        None => words::STALE_NO_ANSWER.into(),
    };
    Some(tag(Tone::Watch, text))
}

/// Adds the age to a value that is much older than the device's last answer.
pub fn aged(shown: Shown, contact: &Contact, at: Option<Millis>) -> Shown {
    let age = contact.last_heard().zip(at).map(|(heard, at)| heard - at).filter(|age| *age > OLD_VALUE_MS);
    shown.noted(age.map(|age| say!(words::AGO, span(age))))
}

/// The one element that scripts find a device by.
pub fn card(id: DeviceId, class: String, children: Views) -> AnyView {
    let line = (u16::from(id.line) + 1).to_string();
    view! { <div class=class data-device=id.device.to_string() data-line=line>{children}</div> }.into_any()
}

pub fn label_field(id: DeviceId) -> AnyView {
    let site = move || use_app().scene(|scene| scene.site().clone());
    let label = use_app().scene(|scene| scene.description().label(scene.site(), id).unwrap_or_default().to_owned());
    field(words::YOUR_LABEL, &label, words::LABEL_HINT, move |label| {
        let site = site();
        use_app().describe(|description| description.set_label(&site, id, label));
        Ok(())
    })
}

/// A link to each view that has something to show.
pub fn links_to_devices(site: &Site) -> AnyView {
    // The count is read as that of the blocks, so a monitor counts only where it is alone.
    let sensors = if site.sensors.is_empty() { site.monitors.len() } else { site.sensors.len() };
    let counts = [(Route::Packs, site.packs.len()), (Route::Sensors, sensors), (Route::Board, site.boards.len())];
    let filled = counts.into_iter().filter(|(_, count)| *count > 0);
    block("row", filled.map(|(route, count)| link(route, say!(frames::LABELLED, route.title(), count))).collect())
}

/// `wiring` says how to reach such devices.
pub fn nothing_here(title: Text, wiring: Text) -> AnyView {
    let is_looking = use_app().core(|core| core.links().iter().any(|link| link.line.status().family.is_none()));
    let connect = support_problem().map_or(words::PRESS_CONNECT, PortProblem::text);
    let lines = match use_app().shown() {
        Slot::Opened => vec![words::NONE_IN_OPENED, wiring, connect],
        Slot::Visit if is_looking => vec![words::STILL_LOOKING, wiring],
        Slot::Visit => vec![wiring, connect, words::NO_HARDWARE_AT_HAND],
    };
    let lines = lines.into_iter().map(Phrase::from).collect();
    let elsewhere = use_app().scene(|scene| Some(links_to_devices(scene.site())));
    block(
        "empty",
        views![panel(
            title,
            Vec::new(),
            views![
                bullets(lines),
                block(
                    "row guides",
                    views![
                        help_link(Topic::Cables, words::CABLE_DRAWINGS),
                        help_link(Topic::Visit, words::STEP_BY_STEP)
                    ]
                ),
                elsewhere
            ]
        )],
    )
}
