//! `#/visits`: the visit under way, the stored ones, and the baseline.

use cellwire_report::{Comparison, Zone};
use cellwire_words::figure::{duration, fixed};
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use crate::browser::clock;
use crate::browser::storage::Visit;
use crate::state::archive::{self, STORED};
use crate::state::lines;
use crate::state::opened::OPENED;
use crate::state::scene::{Scene, scene};
use crate::state::settings::{BASELINE, SETTINGS};
use crate::state::visit::{self, VISIT};
use crate::state::watched::Watch;
use crate::widgets::{
    Row, Tone, Views, block, button, button_as, field, inline, live, note, panel, table, tag, views, when,
};
use crate::words;

pub fn view() -> Views {
    archive::refresh();
    let ids = || STORED.view(|visits| visits.iter().map(|visit| visit.id.clone()).collect::<Vec<_>>());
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
    let started = VISIT.view(|visit| Some(visit.as_ref()?.header.started))?;
    let state = match visit::has_unsaved() {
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
                button(words::EXPORT_THIS_VISIT, archive::export_running),
                visit::has_unsaved().then(|| button_as(
                    "danger",
                    true,
                    words::DISCARD_WHAT_IS_NOT_SAVED,
                    lines::end_visit
                )),
            ]
        )],
    ))
}

fn stored(id: String) -> AnyView {
    let id = StoredValue::new(id);
    let visit = move || STORED.view(|visits| id.with_value(|id| visits.iter().find(|visit| visit.id == *id).cloned()));
    let with_visit = move |act: fn(Visit)| move || visit().into_iter().for_each(act);
    let is_deleting = RwSignal::new(false);
    let actions = move || {
        let Some(Visit { in_use, .. }) = visit() else { return Vec::new() };
        let is_baseline = SETTINGS.view(|settings| settings.baseline_visit == Some(id.get_value()));
        if is_deleting.get() {
            return views![
                inline("act", words::DELETE_IT_FOR_GOOD),
                button_as("danger", true, words::YES_DELETE, move || archive::delete(id.get_value())),
                button(words::KEEP_IT, move || is_deleting.set(false)),
            ];
        }
        views![
            button(words::OPEN, with_visit(archive::open)),
            button(words::EXPORT, with_visit(archive::export)),
            button_as("", !is_baseline, words::USE_AS_BASELINE, move || archive::choose_baseline(Some(id.get_value()))),
            button_as("", !in_use, words::DELETE, move || is_deleting.set(true)),
        ]
    };
    let rename = move |name: &str| {
        archive::rename(id.get_value(), name.into());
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

fn about(visit: Visit) -> Views {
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
    let name = BASELINE.view(|baseline| baseline.as_ref().map(|baseline| baseline.name().to_owned()));
    let has_opened = OPENED.view(|opened| opened.as_ref().is_some_and(|it| it.replay.position() > 0));
    let actions = views![
        name.clone().map(|name| inline("", name)),
        name.is_some().then(|| button(words::USE_NO_BASELINE, || archive::choose_baseline(None))),
        has_opened.then(|| button(words::OPENED_AS_BASELINE, archive::take_opened_as_baseline)),
    ];
    let content = scene(comparison).unwrap_or_else(|| note(words::BASELINE_HINT));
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
