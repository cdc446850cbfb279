//! Says where the values on the page come from: a live line, the demo, a capture or a recording.

use cellwire_report::Source;
use cellwire_words::{Phrase, say};

use super::lines;
use crate::state::lines::{LINKS, end_visit};
use crate::state::opened::{self, OPENED, Opened};
use crate::state::scene::{SHOWN, Slot, scene};
use crate::state::watched::Watch;
use crate::state::{controls, visit};
use crate::widgets::{Tone, Views, block, button, button_as, inline, tag, views};
use crate::words;

pub fn bar() -> Views {
    let Some(source) = scene(|scene| Some(scene.source)) else { return Vec::new() };
    let class = match source {
        Source::Live => "source",
        Source::Demo => "source is-demo",
        _ => "source is-past",
    };
    let has_visit = Slot::Visit.is_filled();
    match SHOWN.value() {
        Slot::Visit => views![block(class, of_visit())],
        Slot::Opened => views![
            block(
                class,
                OPENED.view(|opened| opened.as_ref().map(|it| of_opened(it, source, has_visit))).unwrap_or_default()
            ),
            // A port that is open is never out of sight.
            crate::state::lines::has_ports().then(|| block("source", lines::chips())),
        ],
    }
}

fn of_visit() -> Views {
    let has_lines = LINKS.view(|links| !links.is_empty());
    let name = match (visit::is_demo(), has_lines) {
        (true, _) => words::DEMO_SOURCE,
        (false, true) => words::LIVE,
        (false, false) => words::DISCONNECTED_SOURCE,
    };
    let actions = views![
        controls::is_unlocked().then(|| tag(Tone::Watch, words::CONTROLS_UNLOCKED)),
        Slot::Opened.is_filled().then(|| button(words::SHOW_WHAT_WAS_OPENED, || SHOWN.assign(Slot::Opened))),
        button_as("", !visit::has_unsaved(), words::END_VISIT, end_visit),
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
    let (count, zone) = (opened.log.range().end, opened.replay.analysis().assessment().rules().zone);
    let chosen = opened.frame();
    let frame = chosen.unwrap_or(count.saturating_sub(1));
    let place = match opened.summary() {
        Some(_) if opened.replay.position() < count => {
            Some(say!(words::ANALYSIS_PROGRESS, opened.replay.position(), count))
        }
        Some(_) if count > 0 => Some(say!(words::AS_OF_FRAME, frame + 1, count)),
        _ => None,
    };
    let time = opened.log.get(frame).and_then(|seen| seen.entry.time).map(|time| zone.date_time(time).into());
    let about = [opened.name.clone().map(Phrase::from), place, time].into_iter().flatten();
    let missing = opened.summary().and_then(|summary| summary.recording.as_ref()?.missing_phrase());
    let actions = views![
        button_as("", frame > 0, words::PREVIOUS_FRAME, move || opened::stand_at(Some(frame.saturating_sub(1)))),
        button_as("", frame + 1 < count, words::NEXT_FRAME, move || opened::stand_at(Some(frame + 1))),
        button_as("", chosen.is_some(), words::TO_THE_END, || opened::stand_at(None)),
        has_visit.then(|| button(words::BACK_TO_THIS_VISIT, || SHOWN.assign(Slot::Visit))),
        button(words::CLOSE, opened::close),
    ];
    views![
        inline("source-name", kind),
        inline("", Phrase::join(about, " · ")),
        missing.map(|missing| inline("watch", missing)),
        block("row end", actions),
    ]
}
