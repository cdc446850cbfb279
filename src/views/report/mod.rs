//! `#/report`: what the technician leaves the site with.

mod nameplates;
mod sheet;

use cellwire_app::{Command, Detail, Slot};
use cellwire_capture::export::Format;
use cellwire_report::export::{findings_json, readings_csv};
use leptos::prelude::*;

use self::nameplates::Nameplates;
use self::sheet::{Sheet, report};
use super::device::nothing_here;
use crate::browser::{files, page};
use crate::state::{exports, use_app};
use crate::widgets::{block, button_as, followed_field, inline, live, note, t, views, when};
use crate::words;

#[component]
pub fn Report() -> impl IntoView {
    let app = use_app();
    let has_devices = move || app.scene(|scene| scene.analysis.site().devices().next().is_some());
    let shown = move || has_devices().then(|| (app.shown(), app.edition(app.shown())));
    let nothing = || views![nothing_here(words::NOTHING_TO_REPORT_YET, words::REPORT_HINT)];
    when(shown, move |shown| {
        views![if shown.is_some() { view! { <Form /> <Sheet /> }.into_any() } else { live(nothing) }]
    })
}

#[component]
fn Form() -> impl IntoView {
    let app = use_app();
    let detail = move |detail| app.core(|core| core.detail(detail).to_owned());
    // A site that is known again brings its name, and a recording its notes, while the form is open.
    let followed = move |own| Signal::derive(move || detail(own));
    let set = move |detail, text: &str| app.send(Command::SetDetail(detail, text.into()));
    let save = move || {
        let document = app.scene(|scene| report(scene).document(app.language(), &page::styles()));
        app.download("report", "html", document.as_bytes());
    };
    let readings = move || {
        let csv = app.scene(|scene| readings_csv(scene.analysis.assessment(), &detail(Detail::Site), app.language()));
        app.download("last-readings", "csv", &csv);
    };
    let findings = move || {
        app.download("findings", "json", app.scene(|scene| findings_json(scene.analysis, app.language())).as_bytes());
    };
    let notes = view! {
        <div class="field notes">
            <label for="notes">{t(words::NOTES)}</label>
            <textarea
                id="notes"
                rows="1"
                prop:value=move || detail(Detail::Notes)
                on:input=move |event| set(Detail::Notes, &event_target_value(&event))
            ></textarea>
        </div>
    };
    let details = views![
        followed_field(words::SITE, followed(Detail::Site), move |text| set(Detail::Site, text)),
        followed_field(words::TECHNICIAN, followed(Detail::Technician), move |text| set(Detail::Technician, text)),
        notes.into_any(),
    ];
    let is_whole = Memo::new(move |_| !app.scene(|scene| scene.is_partial));

    let actions = move || {
        views![
            button_as("primary", is_whole.get(), words::PRINT, files::print),
            button_as("", is_whole.get(), words::SAVE_AS_HTML, save),
            button_as("", is_whole.get(), words::EXPORT_READINGS, readings),
            button_as("", is_whole.get(), words::EXPORT_FINDINGS, findings),
            button_as("", is_whole.get(), words::EXPORT_CSV, move || exports::frames(app.shown(), Format::Csv)),
            inline("aside", words::EXPORTS_HINT),
        ]
    };
    block(
        "panel unprinted",
        views![
            block("row fields", details),
            view! { <Nameplates /> }.into_any(),
            block("row", views![live(actions)]),
            (app.shown() == Slot::Opened).then(|| note(words::REPORT_COVERS_ALL)),
        ],
    )
}
