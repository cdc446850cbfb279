//! The report as it will print.

use cellwire_analysis::{Inspection, Subject};
use cellwire_app::sites::file_name;
use cellwire_app::{Detail, PASSED, Proof, Scene};
use cellwire_model::Millis;
use cellwire_report::{Report, WriteRow};
use cellwire_words::Lang;
use leptos::prelude::*;

use crate::browser::{clock, page};

use crate::state::use_app;
use crate::widgets::{showing, t};

const REDRAW_MS: Millis = 3000;
const TYPED: [Detail; 5] = [Detail::Site, Detail::Technician, Detail::Notes, Detail::Company, Detail::Job];

fn checks(scene: &Scene<'_>) -> Vec<(Inspection, bool)> {
    let noted = Inspection::ALL.into_iter().map(|check| (check, scene.paperwork.detail(Detail::Check(check))));
    noted.filter(|(_, outcome)| !outcome.is_empty()).map(|(check, outcome)| (check, outcome == PASSED)).collect()
}

fn report<'a>(scene: &Scene<'a>) -> Report<'a> {
    let mut report = Report::new(scene.analysis);
    let writes = scene.paperwork.writes.iter();
    report.writes =
        writes.map(|it| WriteRow::new(it.time, scene.action(it), it.bytes.clone(), it.outcome_phrase())).collect();
    [report.site, report.technician, report.notes, report.company, report.job] =
        TYPED.map(|detail| scene.paperwork.detail(detail).into());
    (report.checks, report.commissioned) = (checks(scene), scene.commissioned());
    let made_at = scene.recorded_time(clock::now());
    (report.source, report.version, report.made_at) = (scene.source, env!("CARGO_PKG_VERSION"), Some(made_at));
    report
}

/// A file for the maker of one unit.
pub fn save_claim(unit: Subject) {
    let app = use_app();
    let (name, html) = app.scene(|scene| {
        let findings = scene.assessment.findings();
        let frames = Proof::frames_behind(findings.iter().filter(|it| it.subject == unit), scene.log);
        let name = scene.assessment.serial(unit).unwrap_or_else(|| t(scene.assessment.unit_name(unit)));
        (file_name("claim", &name), report(scene).claim(unit, &frames, app.language(), &page::styles()))
    });
    app.download(&name, "html", html.as_bytes());
}

/// What is chosen for this one report.
#[derive(Clone, Copy)]
pub struct Edition {
    pub language: RwSignal<Lang>,
    pub has_annex: RwSignal<bool>,
}

impl Edition {
    pub fn of<'a>(self, scene: &Scene<'a>) -> Report<'a> {
        let mut report = report(scene);
        report.has_annex = self.has_annex.get_untracked();
        report
    }
}

#[component]
pub fn Sheet(edition: Edition) -> impl IntoView {
    let app = use_app();
    let typed = Memo::new(move |_| {
        app.scene(|scene| {
            (
                TYPED.map(|it| scene.paperwork.detail(it).to_owned()),
                checks(scene),
                Some(scene.assessment.rules().clone()),
            )
        })
    });
    let pace = app.paced(REDRAW_MS);
    // The report crate escapes all text.
    let body = showing(move || {
        let (language, _redrawn_by) = (edition.language.get(), (pace.get(), typed.read(), edition.has_annex.get()));
        untrack(|| app.scene(|scene| edition.of(scene).body(language)))
    });
    view! { <div class="sheet" lang=move || edition.language.get().tag() node_ref=body></div> }
}
