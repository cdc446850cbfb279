//! Says where the values on the page come from: a live line, the demo, a capture or a recording.

use cellwire_app::{Command, Core, Detail, Opened, Slot};
use cellwire_report::Source;
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use super::demos::DemoChoice;
use super::lines::LineChips;
use super::notices::sender;
use crate::route::Route;
use crate::state::{App, keep_opened, use_app};
use crate::views::visits::last_backup;
use crate::widgets::{Tone, Views, block, button, button_as, inline, link, live, only_if, tag, views, when};
use crate::words;

#[component]
pub fn SourceBar() -> impl IntoView {
    let app = use_app();
    let bar = |shown: Option<(Slot, Source)>| match shown {
        Some((Slot::Visit, source)) => views![view! { <VisitBar is_demo=source == Source::Demo /> }.into_any()],
        Some((Slot::Opened, source)) => views![view! { <OpenedBar source /> }.into_any()],
        None => Vec::new(),
    };
    when(move || app.scene(|scene| Some((app.shown(), scene.source))), bar)
}

#[component]
fn VisitBar(is_demo: bool) -> impl IntoView {
    let app = use_app();
    let about = move |core: &Core| {
        let name = match (is_demo, core.is_fed()) {
            (true, _) => words::DEMO_SOURCE,
            (false, true) if core.is_unplugged() => words::UNPLUGGED_SOURCE,
            (false, true) => words::LIVE,
            (false, false) => words::DISCONNECTED_SOURCE,
        };
        let site = core.scene(Slot::Visit).map(|scene| scene.paperwork.detail(Detail::Site));
        views![
            inline("source-name", name),
            site.filter(|site| !site.is_empty()).map(|site| inline("strong", site)),
            (!is_demo && !core.is_fed()).then(|| inline("", words::CONNECT_ADDS)),
        ]
    };
    let actions = move |core: &Core| {
        views![
            core.is_unlocked().then(|| tag(Tone::Watch, words::CONTROLS_UNLOCKED)),
            (!is_demo && core.may_be_cleared()).then(|| link(Route::Visits, last_backup(core))),
            core.opened().map(|_| sender(app, words::SHOW_WHAT_WAS_OPENED, Command::Show(Slot::Opened))),
            button_as("", true, words::END_VISIT, move || app.send(Command::EndVisit)),
        ]
    };
    view! {
        <div class=if is_demo { "source is-demo" } else { "source" }>
            {live(move || app.core(about))}
            {is_demo.then(DemoChoice)}
            <LineChips />
            <div class="row end">{live(move || app.core(actions))}</div>
        </div>
    }
}

#[component]
fn OpenedBar(source: Source) -> impl IntoView {
    let app = use_app();
    let content = move |core: &Core| core.opened().map(|opened| of_opened(app, opened, source, core.visit().is_some()));
    // A port that is open is never out of sight.
    let ports = || views![block("source", views![LineChips().into_any()])];
    view! {
        <div class=if source == Source::Demo { "source is-demo" } else { "source is-past" }>
            {live(move || app.core(content).unwrap_or_default())}
        </div>
        {only_if(move || app.core(Core::has_ports), ports)}
    }
}

fn of_opened(app: App, opened: &Opened, source: Source, has_visit: bool) -> Views {
    let kind = match source {
        Source::Demo => words::RECORDED_DEMO,
        Source::Recording => words::RECORDING_NOT_LIVE,
        _ => words::CAPTURE_NOT_LIVE,
    };
    let scene = opened.scene();
    let count = scene.log.range().end;
    let frame = scene.frame().unwrap_or(count.saturating_sub(1));
    let place = (count > 0).then(|| match scene.is_partial {
        true => say!(words::ANALYSIS_PROGRESS, opened.frames_judged(), count),
        false => say!(words::AS_OF_FRAME, frame + 1, count),
    });
    let time = scene.log.get(frame).and_then(|seen| seen.entry.time).map(|time| scene.zone().date_time(time).into());
    let about = [opened.name.clone().map(Phrase::from), place, time].into_iter().flatten();
    let missing = opened.summary().and_then(|summary| summary.recording.as_ref()?.missing_phrase());
    let step = |is_possible, label, to| button_as("", is_possible, label, move || app.send(Command::StandAt(to)));
    let actions = views![
        step(frame > 0, words::PREVIOUS_FRAME, Some(frame.saturating_sub(1))),
        step(frame + 1 < count, words::NEXT_FRAME, Some(frame + 1)),
        step(scene.frame().is_some(), words::TO_THE_END, None),
        app.core(Core::can_keep_opened).then(|| button(words::KEEP_THIS_VISIT, keep_opened)),
        has_visit.then(|| sender(app, words::BACK_TO_THIS_VISIT, Command::Show(Slot::Visit))),
        sender(app, words::CLOSE, Command::CloseOpened),
    ];
    views![
        inline("source-name", kind),
        inline("", Phrase::join(about, " · ")),
        missing.map(|missing| inline("watch", missing)),
        block("row end", actions),
    ]
}
