//! `#/decode`: a pasted or opened capture, what was understood of it, and its frames.

use cellwire_app::{Command, Core, MOST_BYTES_IN_BOX, Opened, Slot, Stage};
use cellwire_capture::Summary;
use cellwire_capture::export::Format;
use cellwire_words::{Phrase, say, table};
use leptos::ev::ClipboardEvent;
use leptos::html::Textarea;
use leptos::prelude::*;

use super::device::links_to_devices;
use super::{columns, composer, frames, settings, shell};
use crate::state::{Door, exports, use_app};
use crate::widgets::{
    Views, block, bullets, button_as, file_input, folded, inline, live, note, only_if, progress, t, views,
};
use crate::words;

/// What the text area holds, and which of the core's openings it led to. It outlives the route.
#[derive(Clone, Copy, Default)]
pub struct Typed(RwSignal<(u32, String)>);

fn frame_count() -> Option<u64> {
    use_app().core(|core| Some(core.opened()?.summary()?.frames))
}

#[component]
pub fn DecodePage() -> impl IntoView {
    let summary = view! {
        <div id="decode-summary" class="stack" role="status" data-frames=|| frame_count().filter(|_| !use_app().is_taking_files.get()).map(|count| count.to_string())>
            {live(|| use_app().core(|core| summary(core.opened())))}
        </div>
    };
    let tools = views![
        file_input(words::OPEN_FILE, Door::Open),
        settings::DialectChoice().into_any(),
        live(|| export_buttons(Slot::Opened, frame_count().is_some())),
    ];
    let panes =
        views![block("stack", views![CaptureArea().into_any(), block("row fields", tools)]), summary.into_any()];
    // While it decodes again, as after each key, the list keeps its filters.
    let has_frames = || {
        use_app().core(|core| {
            core.opened()
                .is_some_and(|it| frame_count().is_none_or(|count| count > 0) && !matches!(it.stage, Stage::Failed(_)))
        })
    };
    views![
        block(
            "panel",
            views![
                block("halves", panes),
                live(|| use_app().core(|core| core.opened().map(columns::questions).unwrap_or_default()))
            ]
        ),
        only_if(|| use_app().shown() == Slot::Opened, || views![view! { <shell::Findings /> }.into_any()]),
        only_if(has_frames, || views![view! { <frames::Frames of=Slot::Opened /> }.into_any()]),
        composer::Composer().into_any(),
    ]
}

pub fn export_buttons(slot: Slot, is_ready: bool) -> Views {
    let is_ready = is_ready && use_app().progress.get().is_none();
    views![
        button_as("", is_ready, words::EXPORT_JSON, move || exports::frames(slot, Format::Json)),
        button_as("", is_ready, words::EXPORT_CSV, move || exports::frames(slot, Format::Csv)),
    ]
}

#[component]
fn CaptureArea() -> impl IntoView {
    let element = NodeRef::<Textarea>::new();
    let (app, Typed(typed)) = (use_app(), expect_context());
    // The text stands for as long as what it was decoded to is open.
    let text = Memo::new(move |_| {
        let opening = app.core(Core::openings);
        typed.with(|(of, text)| if *of == opening { text.clone() } else { String::new() })
    });
    Effect::new(move || {
        text.with(|text| element.get().filter(|area| area.value() != *text).map(|area| area.set_value(text)));
    });
    let paste = move |text: String| {
        app.send(Command::Paste(text.clone()));
        typed.set((app.core(Core::openings), text));
    };
    let take_long_paste = |event: ClipboardEvent| {
        let text = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok());
        if let Some(text) = text.filter(|text| text.len() > MOST_BYTES_IN_BOX) {
            event.prevent_default();
            use_app().send(Command::Paste(text));
        }
    };
    let is_unused =
        move || !text.read().trim().is_empty() && app.core(|core| core.opened().is_some_and(Opened::is_beyond_the_box));
    view! {
        <div class="field">
            <label for="capture">{t(words::CAPTURE)}</label>
            <textarea
                id="capture"
                node_ref=element
                rows="5"
                wrap="off"
                spellcheck="false"
                placeholder="~250046900000FDA6\nEB 90 04 60 45 30 00 00 D9 16"
                on:paste=take_long_paste
                on:input=move |event| paste(event_target_value(&event))
            ></textarea>
            <span role="status">{move || is_unused().then(|| t(words::FILE_STAYS_OPEN))}</span>
        </div>
    }
}

fn summary(opened: Option<&Opened>) -> Views {
    match opened.map(|opened| (&opened.stage, opened)) {
        None => views![inline("strong", words::NOTHING_TO_DECODE_YET), note(words::DECODE_HINT),],
        Some((Stage::Decoding { done, total, .. }, _)) => {
            views![progress(
                say!(words::DECODING_PROGRESS, *done >> 20, total.div_ceil(1 << 20)),
                *done,
                *total,
                || use_app().send(Command::CancelDecoding)
            )]
        }
        Some((Stage::Failed(why), _)) => views![inline("act", why.clone())],
        Some((Stage::Decoded(summary), opened)) => understood(summary, opened),
    }
}

fn understood(summary: &Summary, opened: &Opened) -> Views {
    let counts = match summary.table {
        Some(_) => say!(table::ROW_COUNT, summary.frames),
        None => say!(words::DECODE_COUNTS, summary.frames, summary.damaged, summary.skipped_bytes),
    };
    let remarks: Views =
        summary.questions().into_iter().chain(summary.remarks()).map(|it| inline("watch", it)).collect();
    let problems: Vec<Phrase> = summary.problems();
    views![
        inline("strong", counts),
        inline("", summary.format()),
        remarks,
        summary.diagnosis().map(|diagnosis| inline("watch", diagnosis)),
        summary.recording.as_ref().and_then(|it| it.missing_phrase()).map(|missing| inline("watch", missing)),
        links_to_devices(opened.scene().analysis.site()),
        (!problems.is_empty()).then(|| folded(words::WHERE_THE_PROBLEMS_ARE, views![bullets(problems)])),
    ]
}
