//! The chosen frame: how it was read, what is wrong with it, and its fields.

use cellwire_app::{Command, Proof, Slot};
use cellwire_codec::Family;
use cellwire_decode::{Pairing, Seen};
use cellwire_session::compose::Notation;
use cellwire_words::figure::hex;
use cellwire_words::{Phrase, Text, say};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::fields::tree_beside_bytes;
use super::selection::Selection;
use crate::browser::files;
use crate::state::use_app;
use crate::views::focus::use_focus;
use crate::widgets::{Views, block, button, choice, inline, live, note, t, views, when};
use crate::words;

#[component]
pub fn Inspector(selection: Selection) -> impl IntoView {
    let (app, slot, proof) = (use_app(), selection.slot, use_focus().proof);
    let shown = move || {
        let frame = selection.get();
        (
            frame,
            app.scene_of(slot, |scene| frame.is_some_and(|it| scene.log.range().contains(&it))),
            proof.get(),
            app.edition(slot),
        )
    };
    let draw = move |(frame, _, proof, _): (Option<usize>, bool, Option<Proof>, u32)| {
        let Some(frame) = frame else { return views![note(words::CHOOSE_A_FRAME)] };
        let proof = proof.filter(|proof| proof.frame == frame);
        let drawn = app.scene_of(slot, |scene| Some(inspect(slot, frame, &scene.log.get(frame)?, proof)));
        drawn.unwrap_or_else(|| views![note(words::FRAME_NOT_HELD)])
    };
    view! { <div class="inspector stack" tabindex="-1">{when(shown, draw)}</div> }
}

fn inspect(slot: Slot, frame: usize, seen: &Seen<'_>, proof: Option<Proof>) -> Views {
    let (entry, context) = (seen.entry, seen.entry.context);
    let pairing = match context.pairing {
        Pairing::Inferred => Some(words::INFERRED),
        Pairing::Chosen => Some(words::COMMAND_CHOSEN_BY_HAND),
        _ => None,
    };
    let is_a_row = entry.family == Family::Table;
    let about = [
        Some(entry.family.id().into()),
        context.dialect.map(|dialect| dialect.name().into()),
        (!is_a_row).then(|| say!(words::BYTES_WITH, seen.bytes.len())),
        (entry.row > 0).then(|| say!(words::TEXT_ROW, entry.row)),
        context.reply_ms.map(|ms| say!(words::MS_AFTER_ITS_REQUEST, ms)),
        pairing.map(Phrase::from),
    ];
    let problem =
        entry.problem.map(|problem| inline("act", say!(words::UNVERIFIED, cellwire_decode::problem_phrase(problem))));
    views![
        block(
            "",
            views![
                inline("strong", say!(words::FRAME, frame + 1)),
                inline("aside", Phrase::join(about.into_iter().flatten(), " · ")),
            ]
        ),
        problem.or_else(|| Some(inline("", seen.meaning()))),
        (slot == Slot::Opened).then(|| lone_reply_choice(seen)).flatten(),
        tree_beside_bytes(proof.and_then(|proof| proof.field(seen)), seen),
        (!is_a_row).then(|| copy_buttons(seen.bytes)),
    ]
}

/// For a reply with no request, where more than one layout fits.
fn lone_reply_choice(seen: &Seen<'_>) -> Option<AnyView> {
    let named =
        |code: u8, name: Phrase| (Some(code), Phrase::join([format!("{}H", hex(&[code], "")).into(), name], " "));
    let mut options: Vec<_> = match (seen.entry.context.pairing, seen.entry.context.command) {
        (Pairing::Chosen, Some(code)) => vec![named(code, seen.command_name()?)],
        (_, None) => seen.candidates().iter().map(|command| named(command.code, command.name.into())).collect(),
        _ => Vec::new(),
    };
    options.first()?;
    options.insert(0, (None, words::NOT_CHOSEN.into()));
    let chosen = use_app().core(|core| core.opened()?.lone_reply);
    Some(choice(words::LONE_REPLIES_ANSWER, options, &chosen, |code| use_app().send(Command::ChooseLoneReply(code))))
}

pub fn copy_buttons(bytes: &[u8]) -> AnyView {
    let outcome = RwSignal::new(None::<Text>);
    let copy = |label: Text, notation: Notation| {
        let text = notation.write(bytes);
        button(label, move || {
            let text = text.clone();
            spawn_local(async move {
                let said = if files::copy(&text).await { words::COPIED } else { words::COPY_REFUSED };
                outcome.try_set(Some(said));
            });
        })
    };
    let said = live(move || outcome.get().into_iter().map(|said| t(said).into_any()).collect());
    block(
        "row",
        views![
            copy(words::COPY_AS_HEX, Notation::Hex),
            copy(words::COPY_AS_TEXT, Notation::Text),
            copy(words::COPY_AS_C_ARRAY, Notation::CArray),
            view! { <span class="aside" role="status">{said}</span> }.into_any(),
        ],
    )
}
