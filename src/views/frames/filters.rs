//! What narrows the frame list, and what exports it.

use cellwire_app::Slot;
use cellwire_terms::Term;
use cellwire_words::figure::hex;
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use super::rows::use_rows;
use crate::state::use_app;
use crate::widgets::{block, button, checkbox, choice, inline, live, typed_field, views, when};
use crate::words;

#[component]
pub fn Filters(of: Slot) -> impl IntoView {
    let devices = move || {
        use_app().scene_of(of, |scene| {
            let site = scene.analysis.site();
            site.devices().map(|(id, _)| (Some(id), site.name(id))).collect::<Vec<_>>()
        })
    };
    let commands = || {
        let named = |((family, code), name): &(_, Phrase)| {
            (Some((*family, *code)), Phrase::join([format!("{}H", hex(&[*code], "")).into(), name.clone()], " "))
        };
        use_rows().view(|listing| listing.commands.iter().map(named).collect::<Vec<_>>())
    };
    let kept = use_rows().filter();
    let (device, command) = (StoredValue::new(kept.device), StoredValue::new(kept.command));
    block(
        "row fields",
        views![
            when(devices, move |devices| {
                views![choice(
                    words::DEVICE,
                    with_all(devices, device.get_value()),
                    &device.get_value(),
                    move |chosen| {
                        device.set_value(chosen);
                        use_rows().edit_filter(|filter| filter.device = chosen);
                    }
                )]
            }),
            when(commands, move |commands| {
                views![choice(
                    Term::Command,
                    with_all(commands, command.get_value()),
                    &command.get_value(),
                    move |chosen| {
                        command.set_value(chosen);
                        use_rows().edit_filter(|filter| filter.command = chosen);
                    }
                )]
            }),
            typed_field(words::SEARCH, kept.searched(), |text| use_rows().edit_filter(|filter| filter.search(text))),
            checkbox(words::PROBLEMS_ONLY, kept.problems_only, |is_on| use_rows()
                .edit_filter(|filter| filter.problems_only = is_on)),
            (of == Slot::Visit).then(|| live(|| views![pause_switch()])),
            live(|| views![inline("aside end", count())]),
        ],
    )
}

/// A choice that the present frames no longer offer stays listed, so that it can be seen and undone.
fn with_all<T: PartialEq>(mut options: Vec<(Option<T>, Phrase)>, chosen: Option<T>) -> Vec<(Option<T>, Phrase)> {
    options.insert(0, (None, words::ALL.into()));
    if options.iter().all(|(option, _)| *option != chosen) {
        options.push((chosen, words::NOT_IN_THESE_FRAMES.into()));
    }
    options
}

fn pause_switch() -> AnyView {
    let is_paused = use_rows().view(|listing| listing.is_paused);
    button(if is_paused { words::RESUME } else { words::PAUSE }, move || use_rows().set_paused(!is_paused))
}

fn count() -> Phrase {
    use_rows().view(|listing| match listing.is_incomplete() {
        true => say!(words::SEARCHING_SO_FAR, listing.rows()),
        false => say!(words::ROWS_OF, listing.rows(), listing.frames()),
    })
}
