//! The verdict, and under it every finding of every device.

use cellwire_core::Scene;
use cellwire_report::{Finding, Subject, Zone};
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use crate::route::Route;
use crate::state::use_app;
use crate::widgets::{Tone, Views, block, bullets, button_as, inline, live, only_if, t, tag, views};
use crate::words;

/// So many headlines stand beside the verdict without a click.
const MOST_HEADLINES: usize = 5;

pub fn findings() -> AnyView {
    only_if(
        || use_app().scene(|scene| scene.site().devices().next().is_some()),
        || {
            let is_open = RwSignal::new(false);
            let strip = view! {
                <section class="findings" aria-label=t(words::FINDINGS)>
                    {live(move || use_app().scene(|scene| strip(scene, is_open)))}
                </section>
            };
            views![strip.into_any()]
        },
    )
}

fn strip(scene: &Scene<'_>, is_open: RwSignal<bool>) -> Views {
    let (verdict, findings) = (scene.assessment.verdict(), scene.assessment.findings());
    let (class, tone) = match Tone::from(verdict.level) {
        Tone::Act => ("verdict is-act", Tone::Act),
        Tone::Watch => ("verdict is-watch", Tone::Watch),
        _ if verdict.is_clear => ("verdict is-good", Tone::Good),
        _ => ("verdict", Tone::Plain),
    };
    let toggle = if is_open.get() { words::HIDE_DETAILS } else { words::SHOW_DETAILS };
    let head = views![
        block("verdict-headline", views![inline(tone.class(), verdict.headline)]),
        inline("", verdict.counts),
        button_as("end", true, toggle, move || is_open.update(|is_open| *is_open = !*is_open)),
    ];
    let rest = match (is_open.get(), verdict.level) {
        (true, _) => details(scene, findings),
        (false, Some(_)) => headlines(findings),
        (false, None) => what_was_checked(scene),
    };
    views![block(class, views![block("row", head), rest])]
}

fn headlines(findings: Vec<Finding>) -> AnyView {
    let mut active = findings.into_iter().filter(|finding| finding.is_active);
    let advice = active.next().map(|worst| block("", views![inline("", worst.advice)]));
    let others = active.take(MOST_HEADLINES).map(|it| inline(Tone::from(Some(it.level)).class(), it.headline));
    block("", views![advice, block("headlines", others.collect())])
}

fn what_was_checked(scene: &Scene<'_>) -> AnyView {
    let coverage = scene.assessment.coverage();
    let listed = |title, items: Vec<Phrase>| {
        (!items.is_empty())
            .then(|| block("aside", views![inline("strong", title), inline("", Phrase::join(items, " · "))]))
    };
    block(
        "",
        views![listed(words::CHECKED, coverage.checked), listed(words::COULD_NOT_BE_CHECKED, coverage.not_checked)],
    )
}

fn details(scene: &Scene<'_>, findings: Vec<Finding>) -> AnyView {
    let coverage = scene.assessment.coverage();
    let listed = |title, items: Vec<Phrase>| {
        (!items.is_empty()).then(|| block("", views![block("", views![inline("strong", title)]), bullets(items)]))
    };
    let coverage =
        views![listed(words::CHECKED, coverage.checked), listed(words::COULD_NOT_BE_CHECKED, coverage.not_checked)];
    let findings: Views = findings.into_iter().map(|finding| entry(finding, scene.zone())).collect();
    block("stack", views![findings, block("columns", coverage)])
}

fn entry(finding: Finding, zone: Zone) -> AnyView {
    let level = match finding.is_active {
        true => tag(Some(finding.level).into(), finding.level.text()),
        false => tag(Tone::Muted, words::PAST),
    };
    let times = [
        Some(say!(words::FIRST_LAST, zone.moment(finding.first), zone.moment(finding.last))),
        (finding.times > 1).then(|| say!(words::TIMES, finding.times)),
        finding.is_unverified.then(|| words::NOT_SEEN_SINCE.into()),
    ];
    let subject = finding.subject;
    let show = move || match subject {
        Subject::Device(id) => {
            use_app().chosen.set(Some(id));
            Route::of_device(id.device).go();
        }
        _ => Route::Traffic.go(),
    };
    let head = views![
        level,
        button_as("link", true, finding.headline, show),
        inline("aside", Phrase::join(times.into_iter().flatten(), " · ")),
    ];
    block("finding", views![block("row", head), inline("", finding.evidence), inline("strong", finding.advice)])
}
