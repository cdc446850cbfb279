//! A row for each block, in the order of any column.

use cellwire_model::Millis;
use cellwire_report::{BlockRow, Column};
use cellwire_session::Task;
use cellwire_terms::Term;
use cellwire_words::Text;
use cellwire_words::report::{BASELINE, CHANGE};
use cellwire_words::wear::OVER_REFERENCE;
use leptos::html::Tbody;
use leptos::prelude::*;

use super::row::{COLUMNS, RowState, show_chart_of_cell};
use super::sight::rows_in_sight;

use crate::state::use_app;
use crate::views::controls::task_button;
use crate::views::focus::use_focus;
use crate::widgets::{button, checkbox, live, note, t, views};
use crate::words;

/// Live rows change places no more often than this.
const REORDER_MS: Millis = 5000;
/// A browser lays out a whole table at each change. So a longer live table has cells only in the rows in sight.
const MOST_ROWS_IN_FULL: usize = 64;

fn columns() -> [(Column, Text); COLUMNS] {
    [
        (Column::Block, words::BLOCK),
        (Column::Voltage, Term::Voltage.into()),
        (Column::OffMedian, words::FROM_MEDIAN),
        (Column::Temperature, Term::Temperature.into()),
        (Column::Resistance, Term::Resistance.into()),
        (Column::OverMedian, words::OVER_MEDIAN),
        (Column::OverReference, OVER_REFERENCE),
        (Column::Baseline, BASELINE),
        (Column::Change, CHANGE),
        (Column::Id, Term::Id.into()),
        (Column::Version, words::VERSION),
        (Column::Tested, words::NEXT_TEST),
    ]
}

#[component]
pub fn BlockTable(line: u8, rows: Memo<Vec<BlockRow>>) -> impl IntoView {
    let (app, focus, only_findings) = (use_app(), use_focus(), RwSignal::new(false));
    let can_ask = Memo::new(move |_| app.is_live(line) && app.line(line, |line| line.can_send()));
    let is_wanted = move |row: &&BlockRow| !only_findings.get() || row.level.is_some();
    let members = Memo::new(move |_| rows.read().iter().filter(is_wanted).map(|row| row.unit).collect::<Vec<_>>());
    let (body, pace, reordered) = (NodeRef::<Tbody>::new(), app.paced(REORDER_MS), Trigger::new());
    // A row must not move away from under a finger or the focus.
    let is_in_use = move || body.get_untracked().is_some_and(|body| body.matches(":focus-within") == Ok(true));
    Effect::watch(move || pace.get(), move |_, _, _| (!is_in_use()).then(|| reordered.notify()), false);
    let order = Memo::new(move |_| {
        reordered.track();
        let members = members.read();
        let rows = rows.read_untracked();
        let arranged = focus.order.get().arrange(rows.iter().filter(|row| members.contains(&row.unit)));
        arranged.iter().map(|row| row.unit).collect::<Vec<_>>()
    });
    let is_live = Memo::new(move |_| app.is_live(line));
    let is_long = Memo::new(move |_| is_live.get() && order.read().len() > MOST_ROWS_IN_FULL);
    let in_sight = rows_in_sight(body, move || _ = (pace.get(), members.read()));
    let in_full = Memo::new(move |_| {
        let places = if is_long.get() { in_sight.get() } else { 0..usize::MAX };
        order.read().iter().take(places.end).skip(places.start).copied().collect::<Vec<_>>()
    });
    let row = move |unit| {
        let state = Memo::new(move |_| {
            let (rows, is_in_full, can_ask) = (rows.read(), in_full.read().contains(&unit), can_ask.get());
            let row = rows.iter().find(|row| row.unit == unit)?;
            app.scene(|scene| Some(RowState::new(scene, row, is_in_full, can_ask)))
        });
        move || state.read().as_ref().map(RowState::view)
    };

    let heads = live(move || {
        let wanted = columns().into_iter().filter(|(column, _)| *column != Column::Tested || can_ask.get());
        wanted.map(|(column, name)| head(column, name)).collect()
    });
    let scan =
        live(move || views![app.is_live(line).then(|| task_button(line, words::SCAN_ALL_ADDRESSES, Task::Scan))]);
    let none = live(move || {
        views![(only_findings.get() && members.read().is_empty()).then(|| note(words::NO_BLOCK_HAS_A_FINDING))]
    });
    view! {
        <div class="panel" hidden=move || rows.read().is_empty() && !is_live.get()>
            <div class="panel-head">
                <h2>{t(words::BLOCKS)}</h2>
                {checkbox(words::ONLY_WITH_FINDINGS, false, move |is_on| only_findings.set(is_on))}
                <div class="end">{scan}</div>
            </div>
            <div class="table blocks" class:is-long=is_long tabindex="0" hidden=move || rows.read().is_empty()>
                <table>
                    <thead><tr>{heads}</tr></thead>
                    <tbody node_ref=body on:click=move |event| show_chart_of_cell(focus, line, &event)>
                        <For each=move || order.get() key=|unit| *unit children=row />
                    </tbody>
                </table>
            </div>
            {none}
        </div>
    }
}

fn head(column: Column, name: Text) -> AnyView {
    let order = use_focus().order;
    let direction = if order.get().is_descending { "descending" } else { "ascending" };
    view! {
        <th scope="col" aria-sort=(order.get().column == column).then_some(direction)>
            {button(name, move || order.update(|order| *order = order.pressed(column)))}
        </th>
    }
    .into_any()
}
