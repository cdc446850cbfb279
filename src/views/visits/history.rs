//! How each pack's capacity and each block's resistance moved from visit to visit.

use cellwire_analysis::Limits;
use cellwire_app::sites::{self, Figure};
use cellwire_model::{Description, LineKind, Measure};
use cellwire_report::chart;
use cellwire_terms::Term;

use cellwire_words::wear::REFERENCE;
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use super::outlook::forecast_table;
use super::round::{Round, local_zone};
use crate::state::use_app;
use crate::views::focus::use_focus;
use crate::widgets::{Row, Tone, Views, block, inline, live, note, subheading, table, views};
use crate::words;

#[component]
pub fn History(site: String) -> impl IntoView {
    let (app, round) = (use_app(), expect_context::<Round>());
    let tables = move || {
        let laptop = app.settings(|settings| settings.limits.clone());
        let of_site = |sites: &sites::Sites| {
            Some((sites.history(&site), sites.forecasts(&site, &laptop), sites.site(&site)?.description.clone()))
        };
        let Some((bays, forecasts, description)) = round.sites(of_site) else { return Vec::new() };
        let limits = laptop.at_site(&description);
        let measured: Views =
            bays.iter().filter(|it| !it.dates.is_empty()).map(|it| bay(it, &description, &limits)).collect();
        views![
            measured.is_empty().then(|| note(words::NOTHING_MEASURED_YET)),
            measured,
            (!forecasts.is_empty()).then(|| block(
                "",
                views![subheading(words::WHAT_FAILS_NEXT), forecast_table(&forecasts), note(words::ONLY_AN_ESTIMATE)]
            )),
        ]
    };
    block("stack", views![live(tables)])
}

fn bay(history: &sites::History, description: &Description, limits: &Limits) -> AnyView {
    let quantity = if history.bay.kind == LineKind::Bank { Term::Full } else { Term::Resistance };
    let changes = [words::SINCE_THE_LAST, words::SINCE_THE_FIRST];
    let changes = &changes[..history.dates.len().saturating_sub(1).min(changes.len())];
    let reference = |row: &sites::Row| history.reference_uohm(row, description);
    let has_references = history.rows.iter().any(|row| reference(row).is_some());
    let has_paces = history.rows.iter().any(|row| row.pace_permille(&history.times).is_some());
    let or_dash = |figure: Option<String>| inline("", figure.unwrap_or("–".into()));
    let row = |row: &sites::Row| -> Row {
        let name = views![
            inline("", history.name(row, description)),
            row.is_replaced.then(|| inline("aside", words::SINCE_REPLACED))
        ];
        let change = |permille: Option<i32>| match permille {
            Some(it) => inline(Tone::from(history.level(it, limits)).class(), Measure::Percent.signed(it)),
            None => inline("muted", "–"),
        };
        let mut cells = views![name];
        cells.extend(row.changes_permille().into_iter().take(changes.len()).map(change));
        cells.extend(row.figures.iter().rev().map(|it| figure(*it, history.unit())));
        cells.extend(has_references.then(|| or_dash(reference(row).map(|uohm| history.unit().show(uohm)))));
        cells.extend(
            has_paces.then(|| or_dash(row.pace_permille(&history.times).map(|it| Measure::Percent.signed(it)))),
        );
        cells.push(inline("aside", row.serial.as_deref().unwrap_or_default()));
        cells.into()
    };
    let dates = history.dates.iter().rev().map(|date| date.as_str().into());
    let head = [words::DEVICE].iter().chain(changes).map(|text| Phrase::from(*text)).chain(dates);
    let more = [has_references.then_some(REFERENCE), has_paces.then_some(words::PACE_HEAD), Some(words::SERIAL_OR_ID)];
    let head = head.chain(more.into_iter().flatten().map(Phrase::from)).collect();
    let title = Phrase::join([history.title(), quantity.into()], " · ");
    let width = (use_focus().page_width.get() - 80).clamp(280, 720) as u32;
    let svg = |chart| chart::svg(&chart, width, &[], local_zone(), use_app().language_untracked());
    // The report crate escapes all text.
    let chart = history.chart(description, limits).map(|chart| view! { <div inner_html=svg(chart)></div> }.into_any());
    block(
        "figures-table",
        views![subheading(title), chart, table(head, history.rows_by_level(limits).into_iter().map(row).collect())],
    )
}

fn figure(figure: Option<Figure>, unit: Measure) -> AnyView {
    let value = match figure.map(|it| (it.value(), it.over_range)) {
        Some((_, true)) => inline("act", Term::OverRange),
        Some((Some(value), _)) => inline("", unit.show(value)),
        _ => inline("muted", "–"),
    };
    let tested = figure.and_then(|it| {
        let text = if it.at_least { words::TESTED_AT_LEAST } else { words::TESTED_AT };
        Some(inline("aside", say!(text, Measure::Percent.show(it.tested_permille?))))
    });
    views![value, tested].into_any()
}
