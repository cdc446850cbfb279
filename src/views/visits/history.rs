//! How each pack's capacity and each block's resistance moved from visit to visit.

use cellwire_analysis::Limits;
use cellwire_app::sites::{self, Figure};
use cellwire_model::{Description, LineKind, Measure};
use cellwire_terms::Term;
use cellwire_words::findings::WITH_LABEL;
use cellwire_words::wear::REFERENCE;
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use super::round::Round;
use crate::state::use_app;
use crate::widgets::{Row, Tone, Views, block, inline, live, note, subheading, t, table, views};
use crate::words;

#[component]
pub fn History(site: String) -> impl IntoView {
    let (app, round) = (use_app(), expect_context::<Round>());
    // Beside the table of the baseline, which a visit under way may yet get, it would say much the same again.
    let is_open = RwSignal::new(untrack(|| app.core(|core| core.visit().is_none() && core.baseline().is_none())));
    let tables = move || {
        let laptop = app.settings(|settings| settings.limits.clone());
        let of_site = |sites: &sites::Sites| Some((sites.history(&site), sites.site(&site)?.description.clone()));
        let Some((bays, description)) = is_open.get().then(|| round.sites(of_site)).flatten() else {
            return Vec::new();
        };
        let limits = laptop.at_site(&description);
        let measured: Views =
            bays.iter().filter(|it| !it.dates.is_empty()).map(|it| bay(it, &description, &limits)).collect();
        if measured.is_empty() { views![note(words::NOTHING_MEASURED_YET)] } else { measured }
    };
    let toggle = move |event| is_open.set(event_target::<web_sys::Element>(&event).has_attribute("open"));
    view! {
        <details class="folded" open=is_open.get_untracked() on:toggle=toggle>
            <summary>{t(words::FROM_VISIT_TO_VISIT)}</summary>
            {block("stack", views![live(tables)])}
        </details>
    }
}

fn bay(history: &sites::History, description: &Description, limits: &Limits) -> AnyView {
    let quantity = if history.bay.kind == LineKind::Bank { Term::Full } else { Term::Resistance };
    let changes = [words::SINCE_THE_LAST, words::SINCE_THE_FIRST];
    let changes = &changes[..history.dates.len().saturating_sub(1).min(changes.len())];
    let reference = |row: &sites::Row| {
        [history.bay.device_key(row.device), history.bay.key()]
            .iter()
            .find_map(|key| description.nameplate_at(key).reference_uohm)
    };
    let has_references = history.rows.iter().any(|row| reference(row).is_some());
    let has_paces = history.rows.iter().any(|row| row.pace_permille(&history.times).is_some());
    let or_dash = |figure: Option<String>| inline("", figure.unwrap_or("–".into()));
    let row = |row: &sites::Row| -> Row {
        let label = description.labels.get(&history.bay.device_key(row.device)).filter(|_| !row.is_replaced);
        let name = label.map_or(row.device.into(), |label| say!(WITH_LABEL, row.device, label.as_str()));
        let name = views![inline("", name), row.is_replaced.then(|| inline("aside", words::SINCE_REPLACED))];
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
    block(
        "figures-table",
        views![subheading(title), table(head, history.rows_by_level(limits).into_iter().map(row).collect())],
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
