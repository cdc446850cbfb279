//! The verdict, and under it every finding of every device.

use cellwire_analysis::{Finding, Judgement, Kind, Verdict};
use cellwire_app::{Core, Scene};
use cellwire_words::frames::LABELLED;
use cellwire_words::outlook::CLAIM_SHEET;
use cellwire_words::{Phrase, Text, say};
use leptos::prelude::*;

use super::closing::Closing;
use crate::state::use_app;
use crate::views::focus::use_focus;
use crate::views::outlook::{Backups, order_and_dates};
use crate::views::proof::proof_links;
use crate::views::report::save_claim;
use crate::views::site::ask_for;
use crate::widgets::{Tone, Views, block, bullets, button_as, inline, live, t, tag, views, when};
use crate::words;

/// So many headlines stand beside the verdict without a click.
const MOST_HEADLINES: usize = 3;

#[component]
pub fn Findings() -> impl IntoView {
    let app = use_app();
    let is_partial = move || app.scene(|scene| scene.site().devices().next().map(|_| scene.is_partial));
    when(is_partial, |is_partial| {
        views![is_partial.map(|it| if it { StillJudging().into_any() } else { Strip().into_any() })]
    })
}

/// The frames so far may be sound, and the last one not.
#[component]
fn StillJudging() -> impl IntoView {
    block("findings", views![block("verdict is-unknown", views![inline("strong", words::STILL_JUDGING)])])
}

#[component]
fn Strip() -> impl IntoView {
    let (app, findings, is_open) = (use_app(), use_focus().findings, RwSignal::new(false));
    // The details would stand between a link and what it has led to.
    Effect::watch(move || app.route(), move |_, _, _| is_open.maybe_update(std::mem::take), false);
    let verdict = Memo::new(move |_| app.scene(|scene| Some(scene.assessment.verdict())));
    let judgement = move || verdict.read().as_ref().map_or(Judgement::Unknown, |verdict| verdict.judgement);
    let (closing, stored) = (Closing::default(), Memo::new(move |_| app.core(Core::other_stored_verdict)));
    let content = live(move || {
        let Some(verdict) = verdict.get() else { return Vec::new() };
        let toggle = if is_open.get() { words::HIDE_DETAILS } else { words::SHOW_DETAILS };
        let rest = app.scene(|scene| match is_open.get() {
            true => details(scene, &verdict, &findings.read(), closing),
            false => in_brief(scene, &verdict, &findings.read()),
        });
        let headline = app.scene(|scene| short_backup(scene, &findings.read())).unwrap_or(verdict.headline);
        let head = views![
            block("verdict-headline", views![inline(Tone::from(verdict.judgement).class(), headline)]),
            inline("", verdict.counts),
            button_as("end", true, toggle, move || is_open.update(|is_open| *is_open = !*is_open)),
        ];
        let stored = stored.get().map(|it| inline("aside", say!(words::STORED_VERDICT_DIFFERS, it.text())));
        views![block("row", head), rest, stored]
    });
    view! {
        <section class="findings" aria-label=t(words::FINDINGS)>
            <div class=move || format!("verdict is-{}", Tone::from(judgement()).class()) data-verdict=move || judgement().id()>
                {content}
                {closing.form()}
                <Backups />

            </div>
        </section>
    }
}

/// Where that is the worst finding, its headline without the figures: they follow on the backup's own line.
fn short_backup(scene: &Scene<'_>, findings: &[Finding]) -> Option<Phrase> {
    let worst = findings.first().filter(|it| it.is_active && it.kind == Kind::Backup)?;
    Some(say!(LABELLED, scene.assessment.battery_name(worst.subject.line()), words::SHORT_BACKUP))
}

fn next_step(verdict: &Verdict) -> Option<AnyView> {
    let lead =
        verdict.asks.map(|(line, fact)| button_as("link", true, words::TO_THE_FIELD, move || ask_for(line, fact)));
    Some(block("", views![inline("", verdict.next_step.clone()?), lead]))
}

fn in_brief(scene: &Scene<'_>, verdict: &Verdict, findings: &[Finding]) -> Views {
    let mut active = findings.iter().filter(|finding| finding.is_active);
    let Some(worst) = active.next() else {
        let coverage = scene.assessment.coverage();
        let listed = |title: Text, items: Vec<Phrase>| {
            let line = || {
                block("aside brief", views![inline("strong", title), inline("", Phrase::join(items.clone(), " · "))])
            };
            (!items.is_empty()).then(line)
        };
        return views![
            next_step(verdict),
            verdict.is_clear.then(|| listed(words::CHECKED, coverage.checked)).flatten(),
            listed(words::COULD_NOT_BE_CHECKED, coverage.not_checked),
        ];
    };
    // A short backup has its own line.
    let others = active
        .filter(|it| it.kind != Kind::Backup)
        .take(MOST_HEADLINES)
        .map(|it| inline(Tone::from(Some(it.level)).class(), it.headline.clone()));
    views![
        block("", views![inline("", worst.advice.clone()), proof_links(scene, worst)]),
        block("headlines", others.collect()),
    ]
}

fn details(scene: &Scene<'_>, verdict: &Verdict, findings: &[Finding], closing: Closing) -> Views {
    let coverage = scene.assessment.coverage();
    let listed = |title, items: Vec<Phrase>| {
        (!items.is_empty()).then(|| block("", views![block("", views![inline("strong", title)]), bullets(items)]))
    };
    let coverage =
        views![listed(words::CHECKED, coverage.checked), listed(words::COULD_NOT_BE_CHECKED, coverage.not_checked)];
    let findings: Views = findings.iter().map(|finding| entry(scene, finding, closing)).collect();

    views![block("stack", views![findings, next_step(verdict), order_and_dates(scene), block("columns", coverage)])]
}

fn entry(scene: &Scene<'_>, finding: &Finding, closing: Closing) -> AnyView {
    let level = match finding.is_active {
        true => tag(Some(finding.level).into(), finding.level.text()),
        false => tag(Tone::Muted, words::PAST),
    };
    let (focus, zone, subject, cell) = (use_focus(), scene.zone(), finding.subject, finding.cell);
    let moment = |moment| zone.moment(scene.analysis.trends().span().as_ref(), moment);
    let times = [
        Some(say!(words::FIRST_LAST, moment(finding.first), moment(finding.last))),
        (finding.times > 1).then(|| say!(words::TIMES, finding.times)),
        finding.is_unverified.then(|| words::NOT_SEEN_SINCE.into()),
    ];
    let head = views![
        level,
        button_as("link", true, finding.headline.clone(), move || focus.show_device(subject, cell)),
        finding.cause.map(|cause| tag(Tone::Plain, cause.text())),
        inline("aside", Phrase::join(times.into_iter().flatten(), " · ")),
        proof_links(scene, finding),
        closing.button(finding),
        subject
            .address()
            .filter(|_| finding.is_active)
            .map(|_| button_as("link", true, CLAIM_SHEET, move || save_claim(subject))),
    ];
    let (evidence, advice) = (inline("", finding.evidence.clone()), inline("strong", finding.advice.clone()));
    block("finding", views![block("row", head), evidence, advice])
}
