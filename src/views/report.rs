//! `#/report`: what the technician leaves the site with.

use cellwire_report::{Report, WriteRow};
use cellwire_site::Millis;
use leptos::prelude::*;

use super::device::nothing_here;
use crate::browser::{clock, files, page};
use crate::state::scene::{SHOWN, Scene, Slot, paced, scene, set_detail};
use crate::state::settings::language;
use crate::state::watched::Watch;
use crate::state::{Detail, exports};
use crate::widgets::{Views, block, button, button_as, live, note, t, typed_field, views, when};
use crate::words;

const REDRAW_MS: Millis = 3000;

fn detail(detail: Detail) -> String {
    scene(|scene| scene.paperwork.detail(detail).into())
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
    let has_devices = || scene(|scene| scene.analysis.site().devices().next().is_some());
    let shown = move || has_devices().then(|| (SHOWN.value(), SHOWN.value().edition()));
    let nothing = || views![nothing_here(words::NOTHING_TO_REPORT_YET, words::REPORT_HINT)];
    views![when(shown, move |shown| if shown.is_some() { views![form(), sheet()] } else { views![live(nothing)] })]
}

fn form() -> AnyView {
    let save = || {
        let document = scene(|scene| report(scene).document(language(), &page::styles()));
        exports::save("report", "html", document.as_bytes());
    };
    let notes = view! {
        <div class="field">
            <label for="notes">{t(words::NOTES)}</label>
            <textarea id="notes" rows="2" on:input=|event| set_detail(Detail::Notes, &event_target_value(&event))>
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
                    typed_field(words::SITE, &detail(Detail::Site), |text| set_detail(Detail::Site, text)),
                    typed_field(words::TECHNICIAN, &detail(Detail::Technician), |text| set_detail(
                        Detail::Technician,
                        text
                    )),
                    button_as("primary", true, words::PRINT, files::print),
                    button(words::SAVE_AS_HTML, save),
                    button(words::EXPORT_CSV, || exports::readings_as_csv(SHOWN.value())),
                ]
            ),
            notes.into_any(),
            (SHOWN.value() == Slot::Opened).then(|| note(words::REPORT_COVERS_ALL)),
        ],
    )
}

fn sheet() -> AnyView {
    let (pace, details) = (paced(REDRAW_MS), Memo::new(|_| Detail::ALL.map(detail)));
    let body = move || {
        let _redrawn_by = (pace.get(), details.get());
        untrack(|| scene(|scene| report(scene).body(language())))
    };
    // The report crate escapes all text in it.
    view! { <div class="sheet" inner_html=body></div> }.into_any()
}
