//! One visit of the round, and what can be done with it.

use cellwire_analysis::Judgement;
use cellwire_app::Command;
use cellwire_app::sites::{Listed, NotedFinding, Stop, Summary};
use cellwire_words::figure::{fixed, span};
use cellwire_words::{Phrase, frames, say};
use leptos::prelude::*;

use super::round::{Round, verdict_tag};
use crate::state::use_app;
use crate::widgets::{
    Tone, Views, block, bullets, button, button_as, choice, field, inline, live, t, tag, views, when,
};
use crate::words;

#[derive(Clone, Copy, PartialEq)]
enum Doing {
    Nothing,
    Moving,
    Deleting,
}

#[component]
pub fn Visit(id: String, stop: Memo<Stop>) -> impl IntoView {
    let (app, doing, id) = (use_app(), RwSignal::new(Doing::Nothing), StoredValue::new(id));
    let visit =
        Memo::new(move |_| stop.read().visits.iter().find(|it| it.id == *id.read_value()).cloned().unwrap_or_default());
    let send = move |command: fn(String) -> Command| move || app.send(command(id.get_value()));
    let has_recording = move || visit.read().recording.is_some();
    let offers = move || {
        let Listed { recording, is_chosen_baseline, equipment, .. } = visit.get();
        let site = stop.read().site.clone();
        let can_move = !equipment.is_empty() && !site.is_empty();
        let use_last = move || app.edit_sites(|sites, now| sites.use_last_visit_as_baseline(&site, now));
        views![
            recording.is_some().then(|| button(words::OPEN, send(Command::OpenVisit))),
            recording.is_some().then(|| button(words::EXPORT, send(Command::ExportVisit))),
            match is_chosen_baseline {
                true => button(words::USE_THE_LAST_VISIT, use_last),
                false => button(words::USE_AS_BASELINE, send(|id| Command::ChooseBaseline(Some(id)))),
            },
            can_move.then(|| button(words::WRONG_SITE, move || doing.set(Doing::Moving))),
            button_as("", !recording.is_some_and(|it| it.in_use), words::DELETE, move || doing.set(Doing::Deleting)),
        ]
    };
    let delete = move || match untrack(has_recording) {
        true => app.send(Command::DeleteVisit(id.get_value())),
        false => app.edit_sites(|sites, _| sites.forget(&id.get_value())),
    };
    let actions = move |now| match now {
        Doing::Nothing => views![live(offers)],
        Doing::Moving => mover(id, &stop.read().site, doing),
        Doing::Deleting => views![
            inline("act", words::DELETE_IT_FOR_GOOD),
            button_as("danger", true, words::YES_DELETE, delete),
            button(words::KEEP_IT, move || doing.set(Doing::Nothing)),
        ],
    };
    let rename = move |name: &str| {
        app.send(Command::RenameVisit { id: id.get_value(), name: name.into() });
        Ok(())
    };
    let name = move |name: String| views![field(words::NAME_OF_THE_VISIT, &name, words::NAME_OF_THE_VISIT, rename)];
    let round = expect_context::<Round>();
    let summary = move || round.sites(|sites| sites.visit(&id.read_value())?.summary());
    let is_latest = stop.read_untracked().visits.first().is_some_and(|last| last.id == *id.read_value());
    let changes = || {
        views![
            when(move || visit.read().name.clone(), name),
            block("row fields end", views![when(move || doing.get(), actions)])
        ]
    };
    block(
        "visit",
        views![
            live(move || visit.with(about)),
            if round.is_fleet.get_untracked() { Vec::new() } else { changes() },
            live(move || summary().map(|it| conclusions(it, is_latest)).unwrap_or_default())
        ],
    )
}

fn about(visit: &Listed) -> Views {
    let recording = visit.recording.as_ref();
    let kept = recording.map_or(words::NO_RECORDING_HERE.into(), |it| {
        let size = fixed(it.size.div_ceil(1000).cast_signed(), 0, 0, "kB");
        Phrase::join([span(it.updated.saturating_sub(it.started)), size.into()], " · ")
    });
    let first = views![
        inline("strong", visit.time.as_str()),
        Judgement::from_id(&visit.verdict).map(verdict_tag),
        (!visit.technician.is_empty()).then(|| inline("", visit.technician.as_str())),
        recording.is_some_and(|it| it.is_demo).then(|| tag(Tone::Plain, words::SIMULATED)),
        recording.is_some_and(|it| it.in_use).then(|| tag(Tone::Good, words::BEING_RECORDED)),
        visit.is_chosen_baseline.then(|| tag(Tone::Plain, words::CHOSEN_BASELINE)),
        inline(
            "aside",
            Phrase::join(
                [visit.equipment.as_str().into(), kept].into_iter().skip(visit.equipment.is_empty().into()),
                " · "
            )
        ),
    ];
    let notes = (!visit.notes.is_empty())
        .then(|| block("typed", views![inline("", say!(frames::LABELLED, words::NOTES, visit.notes.as_str()))]));
    views![block("visit-about", views![block("row", first), inline("aside", visit.headline.as_str()), notes])]
}

/// They are stored with the visit, so they need no recording.
fn conclusions(summary: Summary, is_latest: bool) -> Views {
    let lang = use_app().language_untracked();
    let finding = |it: &NotedFinding| {
        let level =
            if it.is_active { tag(Some(it.level).into(), it.level.text()) } else { tag(Tone::Muted, words::PAST) };
        let head = block("row", views![level, inline("strong", it.headline.get(lang))]);
        block("finding", views![head, inline("", it.evidence.get(lang)), inline("", it.advice.get(lang))])
    };
    let others = summary.backups.iter().map(|it| &it.text).chain(summary.order.iter().map(|it| &it.text));
    let others: Vec<Phrase> = others.map(|text| text.get(lang).into()).collect();
    let (title, is_empty) =
        (say!(frames::LABELLED, words::FINDINGS, summary.findings.len()), summary.findings.len() + others.len() == 0);
    let content = block("stack", views![summary.findings.iter().map(finding).collect::<Views>(), bullets(others)]);
    views![(!is_empty).then(|| {
        view! { <details class="folded" open=is_latest><summary>{t(title)}</summary>{content}</details> }.into_any()
    })]
}

fn mover(id: StoredValue<String>, site: &str, doing: RwSignal<Doing>) -> Views {
    let to = RwSignal::new(None::<String>);
    let sites = [(None, words::A_NEW_SITE.into())].into_iter().chain(expect_context::<Round>().others(site)).collect();
    let place = move || {
        let (id, to) = (id.get_value(), to.get_untracked());
        doing.set(Doing::Nothing);
        use_app().edit_sites(|sites, now| sites.place(&id, to.as_deref(), now));
    };
    views![
        choice(words::THE_VISIT_WAS_TO, sites, &None, move |site| to.set(site)),
        button_as("primary", true, words::MOVE_IT, place),
        button(words::CANCEL, move || doing.set(Doing::Nothing)),
    ]
}
