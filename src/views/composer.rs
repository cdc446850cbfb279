//! A form for each command: its bytes to copy, or to send through a line's queue.

use cellwire_app::{Command, Exchange, Slot};
use cellwire_codec::ydt1363::Dialect;
use cellwire_decode::{Choices, Chunk, Decoder, Direction, Output};
use cellwire_model::Millis;
use cellwire_session::Write;
use cellwire_session::compose::{Draft, Form, Group, Input, Kind, Notation};
use cellwire_terms::Term;
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use super::controls::{lock_switch, write_button};
use super::device::line_name;
use super::frames::{copy_buttons, tree_beside_bytes};
use crate::browser::clock;
use crate::state::use_app;
use crate::widgets::{
    Views, block, button, choice, folded, followed_field, inline, live, note, subheading, views, when,
};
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

fn local_time() -> Millis {
    clock::now() + Millis::from(clock::utc_offset_minutes()) * 60_000
}

#[component]
fn Commands(group: Group) -> impl IntoView {
    let forms = Form::all(group);
    let draft = RwSignal::new(Draft::new(forms.first()?.clone(), local_time()));
    let titles = forms.iter().map(Form::title).enumerate().collect();
    let choose = move |index: usize| {
        forms.get(index).into_iter().for_each(|form| draft.update(|draft| draft.choose(form.clone(), local_time())));
    };
    Some(views![
        choice(words::COMMAND_TO_COMPOSE, titles, &0, choose),
        when(move || draft.read().form().clone(), move |form| views![view! { <CommandForm form draft /> }.into_any()]),
    ])
}

#[component]
fn CommandForm(form: Form, draft: RwSignal<Draft>) -> impl IntoView {
    let input = |&Input { label, kind, .. }: &Input| {
        let text = Memo::new(move |_| draft.read().text(label).to_owned());
        let take = move |text: &str| draft.update(|draft| draft.set(label, text));
        match kind {
            Kind::Choice(choices) => {
                let options = choices.iter().map(|(value, name)| (value.to_string(), (*name).into())).collect();
                choice(label, options, &text.get_untracked(), move |value| take(&value))
            }
            Kind::Number { unit, .. } if !unit.is_empty() => {
                followed_field(say!(words::WITH_UNIT, label, unit), text.into(), take)
            }
            _ => followed_field(label, text.into(), take),
        }
    };
    let (inputs, group, is_read): (Views, _, _) = (form.inputs.iter().map(input).collect(), form.group, form.is_read);
    let hint = form.inputs.iter().any(|it| it.label == Term::Pack).then(|| note(words::FF_IS_ALL_PACKS));
    let composed = move || draft.read().compose().map_err(|error| error.phrase());
    let result = move |composed: Result<Vec<u8>, Phrase>| match composed {
        Err(problem) => views![inline("act", problem)],
        Ok(bytes) => {
            let (to_send, sent) = (bytes.clone(), bytes.clone());
            let request = views![
                subheading(words::THE_REQUEST),
                inline("bytes", Notation::Hex.write(&bytes)),
                dissection(group, &bytes),
                copy_buttons(&bytes),
            ];
            let exchange = move || use_app().core(|core| core.exchange(&sent));
            views![
                live(move || views![block("row", send_buttons(group, is_read, &to_send))]),
                block("halves", views![block("stack", request), block("stack reply", views![when(exchange, reply)])]),
            ]
        }
    };
    views![inputs, hint, block("stack composed", views![when(composed, result)])]
}

fn reply(exchange: Option<Exchange>) -> Views {
    let content = match exchange {
        None => return Vec::new(),
        Some(Exchange::Waiting) => views![note(words::WAITING_FOR_THE_REPLY)],
        Some(Exchange::Unanswered) => views![inline("watch", words::NO_REPLY_CAME)],
        Some(Exchange::Answered(frame)) => use_app().scene_of(Slot::Visit, |scene| {
            let Some(seen) = scene.log.get(frame) else { return Vec::new() };
            views![inline("", seen.meaning()), tree_beside_bytes(None, &seen)]
        }),
    };
    views![subheading(words::THE_REPLY), content]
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
