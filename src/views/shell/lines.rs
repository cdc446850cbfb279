//! Each open line: what it is doing, what to check when that is not polling, and what cannot be told of it.

use cellwire_app::{Command, Link, Question};
use cellwire_help::Topic;
use cellwire_session::{Phase, Progress};
use cellwire_words::say;
use leptos::prelude::*;

use super::notices::{notice, sender};
use crate::route::Route;
use crate::state::{App, use_app};
use crate::views::device::line_name;
use crate::views::maker::MakerChoice;
use crate::widgets::{
    Tone, Views, block, bullets, button, button_as, help_link, inline, link, live, only_if, t, tag, views,
};
use crate::words;

#[component]
pub fn LineChips() -> impl IntoView {
    let app = use_app();
    // The demo's lines have nothing to say while all is well.
    let is_told = |link: &&Link| link.port().is_some() || link.line.status().phase != Phase::Polling;
    live(move || app.core(|core| core.links().iter().filter(is_told).map(|link| chip(app, link)).collect()))
}

fn chip(app: App, link: &Link) -> AnyView {
    let (line, status) = (link.number, link.line.status());
    let search = status.search.filter(|_| link.port().is_some()).map(|search| search_progress(&search, status.phase));
    let (tone, text) = match status.phase {
        _ if link.keeps_failing() => (Tone::Act, words::ADAPTER_KEEPS_FAILING.into()),
        _ if link.is_checking() => (Tone::Plain, words::CHECKING_THE_EQUIPMENT.into()),
        Phase::Polling => (Tone::Good, status.text),
        Phase::Overhearing => (Tone::Watch, status.text),
        Phase::Lost | Phase::NothingFound => (Tone::Act, status.text),
        _ => (Tone::Plain, status.text),
    };
    let disconnect = link.port().map(|_| sender(app, words::DISCONNECT, Command::Disconnect { line }));
    // What changes stands last, so that the button keeps its place.
    block(
        "line chip",
        views![tag(tone, line_name(line)), disconnect, block("line doing", views![inline("", text), search])],
    )
}

/// While nothing has answered, the line's own text says what is being tried.
fn search_progress(search: &Progress, phase: Phase) -> AnyView {
    let (done, total) = (search.done.to_string(), search.total.max(1).to_string());
    let bar = view! { <progress max=total value=done aria-label=t(words::THE_SEARCH)></progress> }.into_any();
    block("line", views![bar, (phase == Phase::Polling).then(|| inline("aside", search.text.clone()))])
}

/// Offered for as long as a port has found nothing.
#[component]
pub fn Shortcut() -> impl IntoView {
    let app = use_app();
    let is_looking = |link: &Link| link.port().is_some() && !link.has_found() && !link.listens_only();
    let is_offered = move || app.route() != Route::Settings && app.core(|core| core.links().iter().any(is_looking));
    let empty_bus = Memo::new(move |_| {
        app.core(|core| {
            core.links().iter().find(|it| it.port().is_some() && it.line.can_await_sensors()).map(|it| it.number)
        })
    });
    let commission = move |line| {
        button(words::COMMISSION_NEW_SENSORS, move || {
            app.send(Command::AwaitSensors { line });
            app.go(Route::Sensors);
        })
    };
    only_if(
        move || is_offered() || empty_bus.get().is_some(),
        move || {
            let maker = only_if(is_offered, || views![MakerChoice().into_any()]);
            views![block(
                "source",
                views![maker, block("end", views![live(move || views![empty_bus.get().map(commission)])])]
            )]
        },
    )
}

#[component]
pub fn Questions() -> impl IntoView {
    let app = use_app();
    let questions = Memo::new(move |_| app.core(|core| core.questions().to_vec()));
    let ask = move |question: Question| {
        let (line, [same, other]) = (question.line, question.answers());
        let answer = |text, is_same| sender(app, text, Command::Answer { line, is_same });
        notice(question.text(), views![answer(same, true), answer(other, false)])
    };
    live(move || questions.get().into_iter().map(ask).collect())
}

#[component]
pub fn Advice() -> impl IntoView {
    let app = use_app();
    // The line on which the user is being warned, before the page may talk beside another master.
    let warned = RwSignal::new(None);
    live(move || app.core(|core| core.links().iter().filter_map(|link| advice_for(app, link, warned)).collect()))
}

fn advice_for(app: App, open: &Link, warned: RwSignal<Option<u8>>) -> Option<AnyView> {
    let (line, mut status) = (open.number, open.line.status());
    if open.keeps_failing() {
        status.advice = vec![words::CHECK_THE_ADAPTER.into()];
    }
    let is_set_by_hand = app.settings(|settings| settings.line.baud.is_some() || settings.line.address.is_some());
    let visit = app.core(|core| core.visit().map(|visit| visit.id().to_owned()))?;
    let save_log = || sender(app, words::SAVE_LOG, Command::ExportVisit(visit));
    let mut actions = match status.phase {
        Phase::Lost => views![sender(app, words::CHOOSE_THE_ADAPTER_AGAIN, Command::ChooseAgain { line })],
        Phase::NothingFound => views![
            save_log(),
            link(Route::Settings, if is_set_by_hand { words::SET_BY_HAND } else { words::SET_LINE_BY_HAND }),
            help_link(Topic::NoAnswer, words::WHAT_ELSE_TO_TRY),
        ],
        Phase::Overhearing if !status.advice.is_empty() => views![save_log()],
        _ => Vec::new(),
    };
    if status.can_overrule {
        actions.extend(overruling(app, line, warned));
    }
    let title =
        say!(if status.advice.is_empty() { words::NOTHING_IS_SENT } else { words::WHAT_TO_CHECK }, line_name(line));
    let has_content = !(status.advice.is_empty() && actions.is_empty());
    has_content.then(|| block("advice", views![inline("strong", title), bullets(status.advice), block("row", actions)]))
}

fn overruling(app: App, line: u8, warned: RwSignal<Option<u8>>) -> Views {
    if warned.get() != Some(line) {
        return views![button(words::POLL_ANYWAY, move || warned.set(Some(line)))];
    }
    let overrule = move || {
        warned.set(None);
        app.send(Command::Overrule { line });
    };
    // Cancel takes the place of the button that was just pressed, so that a double click does nothing.
    views![
        button(words::CANCEL, move || warned.set(None)),
        inline("act", words::OVERRULE_WARNING),
        button_as("danger", true, words::I_ACCEPT_THAT_POLL, overrule),
    ]
}
