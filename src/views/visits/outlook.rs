//! What to order for all sites, and what will fail next.

use cellwire_app::sites::{Forecast, Order};
use cellwire_words::Phrase;
use cellwire_words::outlook::NOTHING_TO_ORDER;
use cellwire_words::report::MODEL;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::round::Round;
use crate::browser::clock::{self, Pace};
use crate::state::use_app;
use crate::widgets::{Row, block, button, inline, live, note, panel, table, views};
use crate::words;

/// A site's own history has all of its estimates.
const MOST_FORECASTS: usize = 30;

/// For the sites that the table shows.
#[component]
pub fn OrderList() -> impl IntoView {
    let (app, round) = (use_app(), expect_context::<Round>());
    let list = Memo::new(move |_| round.rows(Order::list));
    let export = move || app.download("order-list", "csv", &Order::csv(&list.read(), app.language()));
    let row = |order: &Order| {
        Row::from(views![
            inline("", order.model.as_str()),
            inline("strong", order.pieces),
            inline("wrap", order.sites())
        ])
    };
    let content = move || match &list.read()[..] {
        [] => views![note(NOTHING_TO_ORDER)],
        list => views![table(
            [MODEL, words::HOW_MANY, words::SITES].map(Phrase::from).into(),
            list.iter().map(row).collect()
        )],
    };
    panel(
        words::ORDER_LIST,
        views![block("end unprinted", views![button(words::EXPORT_ORDER_LIST, export)])],
        views![live(content)],
    )
}

/// For the same sites. A large round is worked through in steps, after the table has been drawn.
#[component]
pub fn Forecasts() -> impl IntoView {
    let (app, round) = (use_app(), expect_context::<Round>());
    let (found, runs) = (RwSignal::new(Vec::<Forecast>::new()), StoredValue::new(0u32));
    Effect::new(move || {
        let sites: Vec<String> = round.rows(|rows| rows.iter().map(|stop| stop.site.clone()).collect());
        let (limits, run) = (app.settings(|it| it.limits.clone()), runs.get_value() + 1);
        runs.set_value(run);
        spawn_local(async move {
            let (mut pace, mut all) = (Pace::default(), Vec::<Forecast>::new());
            clock::before_drawing().await;
            for site in sites {
                pace.breathe().await;
                if runs.try_get_value() != Some(run) {
                    return;
                }
                for next in untrack(|| round.sites(|sites| sites.forecasts(&site, &limits))) {
                    all.insert(all.partition_point(|sooner| sooner.time <= next.time), next);
                }
                all.truncate(MOST_FORECASTS);
            }
            found.try_set(all);
        });
    });
    let content =
        move || views![if found.read().is_empty() { note(words::NO_PACE_YET) } else { forecast_table(&found.read()) }];
    panel(words::WHAT_FAILS_NEXT, views![note(words::ONLY_AN_ESTIMATE)], views![live(content)])
}

pub fn forecast_table(forecasts: &[Forecast]) -> AnyView {
    let row = |it: &Forecast| {
        Row::from(views![
            inline("", it.when.clone()),
            inline("", it.site.clone()),
            inline("", it.unit.clone()),
            inline("wrap", it.basis.clone())
        ])
    };
    table(
        [words::PASSES_ITS_LIMIT, words::SITE, words::DEVICE, words::WHY].map(Phrase::from).into(),
        forecasts.iter().map(row).collect(),
    )
}
