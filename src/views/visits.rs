//! `#/visits`: the visit under way, the stored ones, and the baseline.

use cellwire_core::{Command, Core, Scene, StoredVisit};
use cellwire_report::{Comparison, Zone};
use cellwire_words::figure::{duration, fixed};
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use crate::browser::clock;
use crate::state::use_app;
use crate::widgets::{
    Row, Tone, Views, block, button, button_as, field, inline, live, note, panel, table, tag, views, when,
};
use crate::words;

pub fn view() -> Views {
    use_app().send(Command::ListVisits);
    let ids = || use_app().core(|core| core.stored().iter().map(|visit| visit.id.clone()).collect::<Vec<_>>());
    let list = |ids: Vec<String>| match ids.is_empty() {
        true => views![note(words::NO_VISITS_STORED)],
        false => ids.into_iter().map(stored).collect(),
    };
    views![
        live(|| views![running()]),
        panel(words::STORED_VISITS, Vec::new(), views![when(ids, list), note(words::STORED_HERE_ONLY),]),
        live(|| views![baseline()]),
    ]
}

fn local_time(time: i64) -> String {
    Zone::new(clock::utc_offset_minutes()).date_time(time)
}

fn running() -> Option<AnyView> {
    let (id, started) = use_app().core(|core| core.visit().map(|it| (it.id().to_owned(), it.header.started)))?;
    let state = match use_app().core(Core::has_unsaved) {
        true => inline("act", words::NOT_BEING_SAVED),
        false => inline("", say!(words::RECORDING_SINCE, local_time(started))),
    };
    Some(panel(
        words::THIS_VISIT,
        Vec::new(),
        views![block(
            "row",
            views![
                state,
                button(words::EXPORT_THIS_VISIT, move || use_app().send(Command::ExportVisit(id.clone()))),
                use_app().core(Core::has_unsaved).then(|| button_as(
                    "danger",
                    true,
                    words::DISCARD_WHAT_IS_NOT_SAVED,
                    || use_app().send(Command::DiscardUnsaved)
                )),
            ]
        )],
    ))
}

fn stored(id: String) -> AnyView {
    let id = StoredValue::new(id);
    let visit =
        move || use_app().core(|core| id.with_value(|id| core.stored().iter().find(|visit| visit.id == *id).cloned()));
    let with_visit = move |command: fn(String) -> Command| move || use_app().send(command(id.get_value()));
    let is_deleting = RwSignal::new(false);
    let actions = move || {
        let Some(StoredVisit { in_use, .. }) = visit() else { return Vec::new() };
        let is_baseline = use_app().settings(|settings| settings.baseline_visit == Some(id.get_value()));
        if is_deleting.get() {
            return views![
                inline("act", words::DELETE_IT_FOR_GOOD),
                button_as("danger", true, words::YES_DELETE, with_visit(Command::DeleteVisit)),
                button(words::KEEP_IT, move || is_deleting.set(false)),
            ];
        }
        views![
            button(words::OPEN, with_visit(Command::OpenVisit)),
            button(words::EXPORT, with_visit(Command::ExportVisit)),
            button_as("", !is_baseline, words::USE_AS_BASELINE, with_visit(|id| Command::ChooseBaseline(Some(id)))),
            button_as("", !in_use, words::DELETE, move || is_deleting.set(true)),
        ]
    };
    let rename = move |name: &str| {
        use_app().send(Command::RenameVisit { id: id.get_value(), name: name.into() });
        Ok(())
    };
    let name = when(
        move || visit().map(|visit| visit.name),
        move |name| views![field(words::NAME_OF_THE_VISIT, &name.unwrap_or_default(), "", rename)],
    );
    block(
        "visit",
        views![live(move || visit().map(about).unwrap_or_default()), name, block("row end", views![live(actions)])],
    )
}

fn about(visit: StoredVisit) -> Views {
    let size = fixed(visit.size.div_ceil(1000).cast_signed(), 0, 0, "kB");
    views![block(
        "visit-about",
        views![
            block("", views![inline("strong", local_time(visit.started))]),
            inline("aside", format!("{} · {size}", duration(visit.updated - visit.started))),
            visit.is_demo.then(|| tag(Tone::Plain, words::SIMULATED)),
            visit.in_use.then(|| tag(Tone::Good, words::BEING_RECORDED)),
        ]
    )]
}

fn baseline() -> AnyView {
    let name = use_app().core(|core| core.baseline().map(|baseline| baseline.name().to_owned()));
    let has_opened = use_app().core(|core| core.opened().is_some_and(|it| it.frames_judged() > 0));
    let actions = views![
        name.clone().map(|name| inline("", name)),
        name.is_some().then(|| button(words::USE_NO_BASELINE, || use_app().send(Command::ChooseBaseline(None)))),
        has_opened.then(|| button(words::OPENED_AS_BASELINE, || use_app().send(Command::TakeOpenedAsBaseline))),
    ];
    let content = use_app().scene(comparison).unwrap_or_else(|| note(words::BASELINE_HINT));
    panel(words::BASELINE, actions, views![content])
}

fn comparison(scene: &Scene<'_>) -> Option<AnyView> {
    let row = |compared: &Comparison| -> Row {
        let names = [scene.assessment.name(compared.device), compared.quantity().into()];
        let texts = names.into_iter().chain(compared.cells()).chain([compared.matched.text().into()]);
        texts.map(|text| inline("", text)).collect::<Views>().into()
    };
    let rows: Vec<Row> = scene.assessment.comparison().iter().map(row).collect();
    let head =
        [words::DEVICE, words::VALUE, words::BASELINE, words::NOW, words::CHANGE, words::MATCHED].map(Phrase::from);
    (!rows.is_empty()).then(|| table(head.into(), rows))
}
