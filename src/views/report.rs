//! `#/report`: what the technician leaves the site with.

use cellwire_core::{Command, Detail, Scene, Slot};
use cellwire_report::{Report, WriteRow};
use cellwire_site::Millis;
use leptos::prelude::*;

use super::device::nothing_here;
use crate::browser::{clock, files, page};
use crate::state::{exports, use_app};
use crate::widgets::{Views, block, button, button_as, live, note, t, typed_field, views, when};
use crate::words;

const REDRAW_MS: Millis = 3000;

fn detail(detail: Detail) -> String {
    use_app().scene(|scene| scene.paperwork.detail(detail).into())
}

fn report<'a>(scene: &'a Scene<'_>) -> Report<'a> {
    let mut report = Report::new(scene.analysis);
    let writes = scene.paperwork.writes.iter();
    report.writes =
        writes.map(|it| WriteRow::new(it.time, it.action(), it.bytes.clone(), it.outcome_phrase())).collect();
    [report.site, report.technician, report.notes] = Detail::ALL.map(|detail| scene.paperwork.detail(detail).into());
    (report.source, report.version, report.made_at) = (scene.source, env!("CARGO_PKG_VERSION"), Some(clock::now()));
    report
}

pub fn view() -> Views {
    let has_devices = || use_app().scene(|scene| scene.analysis.site().devices().next().is_some());
    let shown = move || has_devices().then(|| (use_app().shown(), use_app().edition(use_app().shown())));
    let nothing = || views![nothing_here(words::NOTHING_TO_REPORT_YET, words::REPORT_HINT)];
    views![when(shown, move |shown| if shown.is_some() { views![form(), sheet()] } else { views![live(nothing)] })]
}

fn form() -> AnyView {
    let save = || {
        let document = use_app().scene(|scene| report(scene).document(use_app().language(), &page::styles()));
        use_app().download("report", "html", document.as_bytes());
    };
    let notes = view! {
        <div class="field">
            <label for="notes">{t(words::NOTES)}</label>
            <textarea id="notes" rows="2" on:input=|event| use_app().send(Command::SetDetail(Detail::Notes, event_target_value(&event)))>
                {detail(Detail::Notes)}
            </textarea>
        </div>
    };
    block(
        "panel unprinted",
        views![
            block(
                "row fields",
                views![
                    typed_field(words::SITE, &detail(Detail::Site), |text| use_app()
                        .send(Command::SetDetail(Detail::Site, text.into()))),
                    typed_field(words::TECHNICIAN, &detail(Detail::Technician), |text| use_app()
                        .send(Command::SetDetail(Detail::Technician, text.into()))),
                    button_as("primary", true, words::PRINT, files::print),
                    button(words::SAVE_AS_HTML, save),
                    button(words::EXPORT_CSV, || exports::readings_as_csv(use_app().shown())),
                ]
            ),
            notes.into_any(),
            (use_app().shown() == Slot::Opened).then(|| note(words::REPORT_COVERS_ALL)),
        ],
    )
}

fn sheet() -> AnyView {
    let (pace, details) = (use_app().paced(REDRAW_MS), Memo::new(|_| Detail::ALL.map(detail)));
    let body = move || {
        let _redrawn_by = (pace.get(), details.get());
        untrack(|| use_app().scene(|scene| report(scene).body(use_app().language())))
    };
    // The report crate escapes all text in it.
    view! { <div class="sheet" inner_html=body></div> }.into_any()
}
