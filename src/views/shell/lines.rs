//! Each open line: what it is doing, and what to check when that is not polling.

use cellwire_core::{Command, Link, Question};
use cellwire_session::Phase;
use cellwire_words::say;
use leptos::prelude::*;

use crate::route::Route;
use crate::state::use_app;
use crate::views::device::line_name;
use crate::widgets::{Tone, Views, block, bullets, button, button_as, inline, link, live, tag, views};
use crate::words;

pub fn chips() -> Views {
    // The demo's lines have nothing to say while all is well.
    let is_told = |link: &&Link| link.port().is_some() || link.line.status().phase != Phase::Polling;
    use_app().core(|core| core.links().iter().filter(is_told).map(chip).collect())
}

fn chip(link: &Link) -> AnyView {
    let (number, status) = (link.number, link.line.status());
    let tone = match status.phase {
        Phase::Polling => Tone::Good,
        Phase::Overhearing => Tone::Watch,
        Phase::Lost | Phase::NothingFound => Tone::Act,
        _ => Tone::Plain,
    };
    let is_real = link.port().is_some();
    block(
        "line",
        views![
            tag(tone, line_name(number)),
            inline("", if link.is_checking() { words::CHECKING_THE_EQUIPMENT.into() } else { status.text }),
            is_real.then(|| button(words::DISCONNECT, move || use_app().send(Command::Disconnect { line: number }))),
        ],
    )
}

/// What cannot be told of a line's equipment, each in one line.
pub fn questions() -> Views {
    let ask = |question: &Question| {
        let (line, [same, other]) = (question.line, question.answers());
        let answer = |text, is_same| button(text, move || use_app().send(Command::Answer { line, is_same }));
        block("notice question", views![inline("", question.text()), answer(same, true), answer(other, false)])
    };
    use_app().core(|core| core.questions().iter().map(ask).collect())
}

pub fn advice() -> AnyView {
    // The line on which the user is being warned, before the page may talk beside another master.
    let warned = RwSignal::new(None);
    live(move || use_app().core(|core| core.links().iter().filter_map(|link| advice_for(link, warned)).collect()))
}

fn export_this_visit() {
    let id = use_app().core(|core| core.visit().map(|visit| visit.id().to_owned()));
    id.into_iter().for_each(|id| use_app().send(Command::ExportVisit(id)));
}

fn advice_for(open: &Link, warned: RwSignal<Option<u8>>) -> Option<AnyView> {
    let (number, status) = (open.number, open.line.status());
    let is_set_by_hand = use_app().settings(|settings| settings.line.baud.is_some() || settings.line.address.is_some());
    let save_log = || button(words::SAVE_LOG, export_this_visit);
    let mut actions = match status.phase {
        Phase::Lost => views![
            button(words::CHOOSE_THE_ADAPTER_AGAIN, move || use_app().send(Command::ChooseAgain { line: number }))
        ],
        Phase::NothingFound => views![
            save_log(),
            link(Route::Settings, if is_set_by_hand { words::SET_BY_HAND } else { words::SET_LINE_BY_HAND }),
        ],
        Phase::Overhearing if !status.advice.is_empty() => views![save_log()],
        _ => Vec::new(),
    };
    if status.can_overrule {
        actions.extend(overruling(number, warned));
    }
    let title =
        say!(if status.advice.is_empty() { words::NOTHING_IS_SENT } else { words::WHAT_TO_CHECK }, line_name(number));
    let has_content = !(status.advice.is_empty() && actions.is_empty());
    has_content.then(|| block("advice", views![inline("strong", title), bullets(status.advice), block("row", actions)]))
}

fn overruling(number: u8, warned: RwSignal<Option<u8>>) -> Views {
    if warned.get() != Some(number) {
        return views![button(words::POLL_ANYWAY, move || warned.set(Some(number)))];
    }
    let overrule = move || {
        warned.set(None);
        use_app().send(Command::Overrule { line: number });
    };
    // Cancel takes the place of the button that was just pressed, so that a double click does nothing.
    views![
        button(words::CANCEL, move || warned.set(None)),
        inline("act", words::OVERRULE_WARNING),
        button_as("danger", true, words::I_ACCEPT_THAT_POLL, overrule),
    ]
}
