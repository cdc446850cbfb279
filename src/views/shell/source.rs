//! Says where the values on the page come from: a live line, the demo, a capture or a recording.

use cellwire_core::{Command, Core, Opened, Slot};
use cellwire_report::Source;
use cellwire_words::{Phrase, say};

use super::lines;
use crate::state::use_app;
use crate::widgets::{Tone, Views, block, button, button_as, inline, tag, views};
use crate::words;

pub fn bar() -> Views {
    let Some(source) = use_app().scene(|scene| Some(scene.source)) else { return Vec::new() };
    let class = match source {
        Source::Live => "source",
        Source::Demo => "source is-demo",
        _ => "source is-past",
    };
    let has_visit = use_app().core(|core| core.visit().is_some());
    match use_app().shown() {
        Slot::Visit => views![block(class, of_visit())],
        Slot::Opened => views![
            block(
                class,
                use_app().core(|core| core.opened().map(|it| of_opened(it, source, has_visit))).unwrap_or_default()
            ),
            // A port that is open is never out of sight.
            use_app().core(Core::has_ports).then(|| block("source", lines::chips())),
        ],
    }
}

fn of_visit() -> Views {
    let has_lines = use_app().core(Core::is_fed);
    let name = match (use_app().core(Core::is_demo), has_lines) {
        (true, _) => words::DEMO_SOURCE,
        (false, true) => words::LIVE,
        (false, false) => words::DISCONNECTED_SOURCE,
    };
    let actions = views![
        use_app().is_unlocked().then(|| tag(Tone::Watch, words::CONTROLS_UNLOCKED)),
        use_app()
            .core(|core| core.opened().is_some())
            .then(|| button(words::SHOW_WHAT_WAS_OPENED, || use_app().send(Command::Show(Slot::Opened)))),
        button_as("", !use_app().core(Core::has_unsaved), words::END_VISIT, || use_app().send(Command::EndVisit)),
    ];
    let hint = (!has_lines).then(|| inline("", words::CONNECT_ADDS));
    views![inline("source-name", name), hint, lines::chips(), block("row end", actions)]
}

fn of_opened(opened: &Opened, source: Source, has_visit: bool) -> Views {
    let kind = match source {
        Source::Demo => words::RECORDED_DEMO,
        Source::Recording => words::RECORDING_NOT_LIVE,
        _ => words::CAPTURE_NOT_LIVE,
    };
    let scene = opened.scene();
    let (count, zone, chosen) = (scene.log.range().end, scene.zone(), scene.frame());
    let frame = chosen.unwrap_or(count.saturating_sub(1));
    let place = match opened.summary() {
        Some(_) if opened.frames_judged() < count => {
            Some(say!(words::ANALYSIS_PROGRESS, opened.frames_judged(), count))
        }
        Some(_) if count > 0 => Some(say!(words::AS_OF_FRAME, frame + 1, count)),
        _ => None,
    };
    let time = scene.log.get(frame).and_then(|seen| seen.entry.time).map(|time| zone.date_time(time).into());
    let about = [opened.name.clone().map(Phrase::from), place, time].into_iter().flatten();
    let missing = opened.summary().and_then(|summary| summary.recording.as_ref()?.missing_phrase());
    let actions = views![
        button_as("", frame > 0, words::PREVIOUS_FRAME, move || use_app()
            .send(Command::StandAt(Some(frame.saturating_sub(1))))),
        button_as("", frame + 1 < count, words::NEXT_FRAME, move || use_app().send(Command::StandAt(Some(frame + 1)))),
        button_as("", chosen.is_some(), words::TO_THE_END, || use_app().send(Command::StandAt(None))),
        has_visit.then(|| button(words::BACK_TO_THIS_VISIT, || use_app().send(Command::Show(Slot::Visit)))),
        button(words::CLOSE, || use_app().send(Command::CloseOpened)),
    ];
    views![
        inline("source-name", kind),
        inline("", Phrase::join(about, " · ")),
        missing.map(|missing| inline("watch", missing)),
        block("row end", actions),
    ]
}
