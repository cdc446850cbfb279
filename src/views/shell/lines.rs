//! Each open line: what it is doing, and what to check when that is not polling.

use cellwire_session::Phase;
use cellwire_words::say;
use leptos::prelude::AnyView;

use crate::route::Route;
use crate::state::archive;
use crate::state::lines::{self, LINKS, Link};
use crate::state::settings::SETTINGS;
use crate::state::watched::{Watch, watched};
use crate::views::device::line_name;
use crate::widgets::{Tone, Views, block, bullets, button, button_as, inline, link, tag, views};
use crate::words;

watched!(
    /// The line on which the user is being warned, before the page may talk beside another master.
    WARNED: Option<u8>
);

pub fn chips() -> Views {
    // The demo's lines have nothing to say while all is well.
    let is_told = |link: &&Link| link.port().is_some() || link.line.status().phase != Phase::Polling;
    LINKS.view(|links| links.iter().filter(is_told).map(chip).collect())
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
            inline("", status.text),
            is_real.then(|| button(words::DISCONNECT, move || lines::disconnect(number))),
        ],
    )
}

pub fn advice() -> Views {
    LINKS.view(|links| links.iter().filter_map(advice_for).collect())
}

fn advice_for(open: &Link) -> Option<AnyView> {
    let (number, status) = (open.number, open.line.status());
    let is_set_by_hand = SETTINGS.view(|settings| settings.line.baud.is_some() || settings.line.address.is_some());
    let save_log = || button(words::SAVE_LOG, archive::export_running);
    let mut actions = match status.phase {
        Phase::Lost => views![button(words::CHOOSE_THE_ADAPTER_AGAIN, move || lines::choose_again(number))],
        Phase::NothingFound => views![
            save_log(),
            link(Route::Settings, if is_set_by_hand { words::SET_BY_HAND } else { words::SET_LINE_BY_HAND }),
        ],
        Phase::Overhearing if !status.advice.is_empty() => views![save_log()],
        _ => Vec::new(),
    };
    if status.can_overrule {
        actions.extend(overruling(number));
    }
    let title =
        say!(if status.advice.is_empty() { words::NOTHING_IS_SENT } else { words::WHAT_TO_CHECK }, line_name(number));
    let has_content = !(status.advice.is_empty() && actions.is_empty());
    has_content.then(|| block("advice", views![inline("strong", title), bullets(status.advice), block("row", actions)]))
}

fn overruling(number: u8) -> Views {
    if WARNED.value() != Some(number) {
        return views![button(words::POLL_ANYWAY, move || WARNED.assign(Some(number)))];
    }
    let overrule = move || {
        WARNED.assign(None);
        lines::command(number, |line, now| line.overrule_silence(now));
    };
    // Cancel takes the place of the button that was just pressed, so that a double click does nothing.
    views![
        button(words::CANCEL, || WARNED.assign(None)),
        inline("act", words::OVERRULE_WARNING),
        button_as("danger", true, words::I_ACCEPT_THAT_POLL, overrule),
    ]
}
