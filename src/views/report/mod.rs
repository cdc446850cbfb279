//! `#/report`: what the technician leaves the site with.

mod nameplates;
mod sheet;

use cellwire_analysis::Inspection;
use cellwire_app::sites::file_name;
use cellwire_app::{Command, Detail, FAILED, PASSED, REPORT_KEY, Slot};
use cellwire_capture::export::Format;
use cellwire_report::export::{findings_json, readings_csv};
use cellwire_words::{Lang, outlook};
use leptos::prelude::*;

use self::nameplates::Nameplates;
pub use self::sheet::save_claim;
use self::sheet::{Edition, Sheet};
use super::device::nothing_here;
use super::site::name_fields;
use crate::browser::{files, page};
use crate::state::{exports, use_app};
use crate::widgets::{
    block, button_as, checkbox, choice, folded, followed_choice, followed_field, inline, live, note, t, views, when,
};
use crate::words;

#[component]
pub fn Report() -> impl IntoView {
    let app = use_app();
    let has_devices = move || app.scene(|scene| scene.analysis.site().devices().next().is_some());
    let shown = move || has_devices().then(|| (app.shown(), app.edition(app.shown())));
    let nothing = || views![nothing_here(words::NOTHING_TO_REPORT_YET, words::REPORT_HINT)];
    let edition = Edition { language: RwSignal::new(app.language_untracked()), has_annex: RwSignal::new(true) };
    when(shown, move |shown| {
        views![if shown.is_some() { view! { <Form edition /> <Sheet edition /> }.into_any() } else { live(nothing) }]
    })
}

#[component]
fn Form(edition: Edition) -> impl IntoView {
    let app = use_app();
    let detail = move |detail| app.core(|core| core.detail(detail).to_owned());
    // A site that is known again brings its name, and a recording its notes, while the form is open.
    let followed = move |own| Signal::derive(move || detail(own));
    let set = move |detail, text: &str| app.send(Command::SetDetail(detail, text.into()));
    let note_made = move || app.send(Command::Note { key: REPORT_KEY.into(), text: "1".into() });
    let print = move || {
        files::print();
        note_made();
    };
    let save = move || {
        let document = app.scene(|scene| edition.of(scene).document(edition.language.get(), &page::styles()));
        app.download(&file_name("report", &detail(Detail::Site)), "html", document.as_bytes());
        note_made();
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
                rows=move || detail(Detail::Notes).split('\n').count().clamp(1, 8).to_string()
                prop:value=move || detail(Detail::Notes)
                on:input=move |event| set(Detail::Notes, &event_target_value(&event))
            ></textarea>
        </div>
    };
    let details = views![
        Vec::from(name_fields()),
        followed_field(words::TECHNICIAN, followed(Detail::Technician), move |text| set(Detail::Technician, text)),
        followed_field(outlook::COMPANY, followed(Detail::Company), move |text| set(Detail::Company, text)),
        followed_field(outlook::JOB_NUMBER, followed(Detail::Job), move |text| set(Detail::Job, text)),
        notes.into_any(),
    ];
    let check = |check: Inspection| {
        let outcomes = [("", outlook::NOT_LOOKED_AT), (PASSED, outlook::PASSED), (FAILED, outlook::FAILED)];
        let noted = move || [PASSED, FAILED].into_iter().find(|it| *it == detail(Detail::Check(check))).unwrap_or("");
        let options = outcomes.map(|(outcome, name)| (outcome, name.into())).into();
        followed_choice(check.name(), options, noted, move |outcome| set(Detail::Check(check), outcome))
    };
    let languages = [Lang::English, Lang::Chinese].map(|lang| (lang, words::LANGUAGE_NAME.get(lang).into())).into();
    let options = views![
        choice(words::REPORTS_LANGUAGE, languages, &edition.language.get_untracked(), move |it| edition
            .language
            .set(it)),
        checkbox(words::WITH_THE_ANNEX, edition.has_annex, move |it| edition.has_annex.set(it)),
    ];
    let is_whole = Memo::new(move |_| !app.scene(|scene| scene.is_partial));

    let actions = move || {
        views![
            button_as("primary", is_whole.get(), words::PRINT, print),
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
            folded(outlook::VISUAL_CHECKS, views![block("row fields", Inspection::ALL.map(check).into())]),
            view! { <Nameplates /> }.into_any(),
            block("row fields", options),
            block("row", views![live(actions)]),
            (app.shown() == Slot::Opened).then(|| note(words::REPORT_COVERS_ALL)),
        ],
    )
}
