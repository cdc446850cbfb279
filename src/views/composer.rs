//! A form for each command: its bytes to copy, or to send through a line's queue.

use cellwire_app::Command;
use cellwire_codec::ydt1363::Dialect;
use cellwire_decode::{Choices, Chunk, Decoder, Direction, Output};
use cellwire_session::Write;
use cellwire_session::compose::{Form, Group, Input, Kind, Notation};
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use super::controls::{lock_switch, write_button};
use super::device::line_name;
use super::frames::{copy_buttons, tree_beside_bytes};
use crate::state::use_app;
use crate::widgets::{Views, block, button, choice, folded, inline, live, note, typed_field, views, when};
use crate::words;

#[component]
pub fn Composer() -> impl IntoView {
    let group = RwSignal::new(Group::Packs(Dialect::Pace));
    let groups = Group::all().map(|group| (group, group.name())).collect();
    folded(
        words::COMPOSE_A_COMMAND,
        views![block(
            "composer",
            views![
                choice(words::PROTOCOL, groups, &group.get_untracked(), move |chosen| group.set(chosen)),
                when(move || group.get(), |group| views![view! { <Commands group /> }.into_any()]),
            ]
        )],
    )
}

#[component]
fn Commands(group: Group) -> impl IntoView {
    let (forms, chosen) = (Form::all(group), RwSignal::new(0));
    let titles = forms.iter().map(Form::title).enumerate().collect();
    views![
        choice(words::COMMAND_TO_COMPOSE, titles, &0, move |index| chosen.set(index)),
        when(
            move || chosen.get(),
            move |index| views![forms.get(index).cloned().map(|form| view! { <CommandForm form /> }.into_any())]
        ),
    ]
}

#[component]
fn CommandForm(form: Form) -> impl IntoView {
    let texts = RwSignal::new(form.inputs.iter().map(Input::default_text).collect::<Vec<_>>());
    let input = |(index, input): (usize, &Input)| {
        let take = move |text: &str| texts.update(|texts| texts[index] = text.into());
        match input.kind {
            Kind::Choice(choices) => {
                let options = choices.iter().map(|(value, name)| (value.to_string(), (*name).into())).collect();
                choice(input.label, options, &input.default_text(), move |value| take(&value))
            }
            Kind::Number { unit, .. } if !unit.is_empty() => {
                typed_field(say!(words::WITH_UNIT, input.label, unit), &input.default_text(), take)
            }
            _ => typed_field(input.label, &input.default_text(), take),
        }
    };
    let (inputs, group, is_read): (Views, _, _) =
        (form.inputs.iter().enumerate().map(input).collect(), form.group, form.is_read);
    let composed = move || texts.with(|texts| form.compose(texts).map_err(|error| error.phrase()));
    let result = move |composed: Result<Vec<u8>, Phrase>| match composed {
        Err(problem) => views![inline("act", problem)],
        Ok(bytes) => views![
            inline("bytes", Notation::Hex.write(&bytes)),
            dissection(group, &bytes),
            copy_buttons(&bytes),
            live(move || views![block("row", send_buttons(group, is_read, &bytes))]),
        ],
    };
    views![inputs, block("stack composed", views![when(composed, result)])]
}

fn dissection(group: Group, bytes: &[u8]) -> Views {
    let mut decoder = Decoder::new(0);
    decoder.choose(Choices::new(if let Group::Packs(dialect) = group { Some(dialect) } else { None }, None));
    let mut trees = Vec::new();
    let mut draw = |output: Output<'_>| {
        if let Output::Frame(seen) = output {
            trees.push(tree_beside_bytes(None, &seen));
        }
    };
    decoder.push(Chunk { bytes, time: None, direction: Some(Direction::Sent), row: 0 }, &mut draw);
    decoder.flush(&mut draw);
    trees
}

fn send_buttons(group: Group, is_read: bool, bytes: &[u8]) -> Views {
    let family = group.family();
    let lines: Vec<u8> = use_app().core(|core| {
        let fitting = core.links().iter().filter(|it| {
            it.line.can_send() && !it.is_checking() && it.line.status().family.is_none_or(|own| own == family)
        });
        fitting.map(|link| link.number).collect()
    });
    if lines.is_empty() {
        return views![note(words::NO_LINE_TO_SEND_ON)];
    }
    let send = |line: u8| {
        let (label, bytes) = (say!(words::SEND_ON, line_name(line)), bytes.to_vec());
        match is_read {
            true => button(label, move || use_app().send(Command::SendRead { line, bytes: bytes.clone() })),
            false => write_button(line, label, Write::Composed(bytes)),
        }
    };
    views![lines.into_iter().map(send).collect::<Views>(), if is_read { Vec::new() } else { lock_switch() }]
}
