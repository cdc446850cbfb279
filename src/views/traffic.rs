//! `#/traffic`: the frames of the lines that are shown, with their reply times and error counts.

use cellwire_app::Scene;
use cellwire_model::LineStats;
use cellwire_words::Phrase;
use cellwire_words::figure::fixed;
use leptos::prelude::*;

use super::composer;
use super::controls::WriteLog;
use super::decode::export_buttons;
use super::device::{line_name, nothing_here};
use super::frames::Frames;
use crate::state::use_app;
use crate::widgets::{Row, Views, inline, live, panel, table, views, when};
use crate::words;

#[component]
pub fn Traffic() -> impl IntoView {
    let app = use_app();
    let shown = move || app.scene(|_| Some((app.shown(), app.edition(app.shown()))));
    let nothing = || views![nothing_here(words::NO_TRAFFIC_YET, words::TRAFFIC_HINT)];
    views![
        when(shown, move |shown| match shown {
            Some((slot, _)) => views![view! { <Frames of=slot /> }.into_any(), live(move || app.scene(counts))],
            None => views![live(nothing)],
        }),
        composer::Composer().into_any(),
        WriteLog().into_any(),
    ]
}

fn counts(scene: &Scene<'_>) -> Views {
    let row = |(line, stats): (&u8, &LineStats)| -> Row {
        let link =
            use_app().core(|core| core.links().iter().find(|link| link.number == *line).map(|link| link.line_errors));
        let line_errors = link.filter(|_| use_app().is_live(*line)).map_or("–".into(), Phrase::from);
        let ms = |ms: Option<u64>| ms.map_or("–".into(), |ms| fixed(ms.cast_signed(), 0, 0, "ms"));
        Row::from(views![
            inline("", line_name(*line)),
            inline("", stats.frames),
            inline(if stats.damaged > 0 { "watch" } else { "" }, stats.damaged),
            inline("", stats.unanswered),
            inline("", stats.echoes),
            inline("", stats.skipped_bytes),
            inline("", line_errors),
            inline("", ms(stats.mean_reply_ms())),
            inline("", ms(stats.slowest_reply_ms.map(u64::from))),
        ])
    };
    let head = [
        words::LINE_HEAD,
        words::FRAMES,
        words::DAMAGED_HEAD,
        words::UNANSWERED,
        words::ECHOES,
        words::BYTES_SKIPPED,
        words::LINE_ERRORS,
        words::MEAN_REPLY,
        words::SLOWEST_REPLY,
    ];
    let rows = scene.analysis.site().lines.iter().map(row).collect();
    views![panel(
        words::COUNTS_OF_THE_LINES,
        export_buttons(use_app().shown(), true),
        views![table(head.map(Phrase::from).into(), rows)]
    )]
}
