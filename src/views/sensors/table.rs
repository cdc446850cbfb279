//! A row for each block, in the order of any column.

use std::collections::BTreeMap;

use cellwire_codec::Term;
use cellwire_decode::Millis;
use cellwire_report::{BlockRow, Column};
use cellwire_session::Task;
use cellwire_words::Text;
use cellwire_words::report::{BASELINE, CHANGE};
use leptos::html::Tbody;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::row::{COLUMNS, RowState, show_chart_of_cell};
use super::sight::rows_in_sight;
use crate::browser::clock;
use crate::state::use_app;
use crate::views::controls::task_button;
use crate::views::focus::use_focus;
use crate::widgets::{Steps, apart, button, checkbox, each, live, note, t, views};
use crate::words;

/// Live rows change places no more often than this.
const REORDER_MS: Millis = 5000;
const ROWS_A_STEP: usize = 64;
const MOST_CHANGED_AT_ONCE: usize = 128;
/// Of a longer table the rows in sight change at once. The others get what is left of a frame, in which a full row
/// counts for several.
const BRIEF_ROWS_A_FRAME: usize = 80;
const FULL_ROW_WORK: usize = 6;
/// Rows that are scrolled into sight get their cells so many at a time.
const UNFOLDED_A_FRAME: usize = 6;
/// The first step has the heads to lay out, and so few rows.
const ROWS_AT_FIRST: usize = 8;
/// Enough for a sensor at every address.
pub const STEPS: usize = 4;

fn columns() -> [(Column, Text); COLUMNS] {
    [
        (Column::Block, words::BLOCK),
        (Column::Voltage, Term::Voltage.into()),
        (Column::OffMedian, words::FROM_MEDIAN),
        (Column::Temperature, Term::Temperature.into()),
        (Column::Resistance, Term::Resistance.into()),
        (Column::OverMedian, words::OVER_MEDIAN),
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
    let members = Memo::new(move |_| rows.read().iter().filter(is_wanted).map(|row| row.address).collect::<Vec<_>>());
    let (body, pace, reordered) = (NodeRef::<Tbody>::new(), app.paced(REORDER_MS), Trigger::new());
    // A button that has the focus must go on belonging to its block.
    let is_in_use = move || body.get_untracked().is_some_and(|body| body.matches(":focus-within") == Ok(true));
    Effect::watch(move || pace.get(), move |_, _, _| (!is_in_use()).then(|| apart(move || reordered.notify())), false);
    let order = Memo::new(move |_| {
        reordered.track();
        let members = members.read();
        focus.order.get().arrange(rows.read_untracked().iter().filter(|row| members.contains(&row.address)))
    });
    let (steps, is_live) = (Steps::of_a_full_cabinet(STEPS), Memo::new(move |_| app.is_live(line)));
    let in_sight = rows_in_sight(body, move || _ = (pace.get(), steps.items(1), members.read()));
    // A browser lays out a whole table at each change. So a long live one has cells only where it is seen, and its
    // rows keep their places and exchange their texts.
    let is_long = Memo::new(move |_| is_live.get() && order.read().len() > ROWS_A_STEP);
    let key = move |place: usize, address: u8| if is_long.get() { place } else { address.into() };
    let keys = move || {
        let order = order.read();
        let due = steps.items(ROWS_A_STEP) - ROWS_A_STEP + ROWS_AT_FIRST;
        order.iter().enumerate().map(|(place, it)| key(place, *it)).take(due).collect()
    };
    // Most rows stay as they are from one drawing to the next, and are not even woken.
    let states = StoredValue::new(BTreeMap::<usize, ArcRwSignal<Option<RowState>>>::new());
    let signal_of = move |key: usize| states.write_value().entry(key).or_default().clone();
    let (next_frame, is_behind) = (Trigger::new(), RwSignal::new(false));
    let follow = RenderEffect::new(move |_| {
        next_frame.track();
        let (rows, can_ask) = (rows.read(), can_ask.get());
        let in_full = if is_long.get() { in_sight.get() } else { 0..usize::MAX };
        let (mut work, mut to_unfold, mut out_of_sight) = (0, 0, Vec::new());
        for (place, address) in order.read().iter().enumerate() {
            let row = rows.binary_search_by_key(address, |row| row.address).ok().map(|at| &rows[at]);
            let state = app.scene(|scene| Some(RowState::new(scene, row?, in_full.contains(&place), can_ask)));
            let signal = signal_of(key(place, *address));
            if *signal.read_untracked() == state {
                continue;
            }
            if in_full.contains(&place) && signal.read_untracked().as_ref().is_some_and(RowState::is_brief) {
                to_unfold += 1;
                if to_unfold > UNFOLDED_A_FRAME {
                    continue;
                }
            }
            if in_full.contains(&place) || signal.read_untracked().is_none() {
                work += FULL_ROW_WORK;
                signal.set(state);
            } else {
                out_of_sight.push((signal, state));
            }
        }
        let room = if rows.len() > MOST_CHANGED_AT_ONCE { BRIEF_ROWS_A_FRAME.saturating_sub(work) } else { usize::MAX };
        let has_more = out_of_sight.len() > room || to_unfold > UNFOLDED_A_FRAME;
        is_behind.set(has_more);
        if has_more {
            spawn_local(async move {
                app.put_off_drawing();
                clock::after_drawing().await;
                next_frame.notify();
            });
        }
        out_of_sight.into_iter().take(room).for_each(|(signal, state)| signal.set(state));
    });
    StoredValue::new_local(follow);
    let heads = live(move || {
        let wanted = columns().into_iter().filter(|(column, _)| *column != Column::Tested || can_ask.get());
        wanted.map(|(column, name)| head(column, name)).collect()
    });
    let scan =
        live(move || views![app.is_live(line).then(|| task_button(line, words::SCAN_ALL_ADDRESSES, Task::Scan))]);
    let none = live(move || {
        views![(only_findings.get() && members.read().is_empty()).then(|| note(words::NO_BLOCK_HAS_A_FINDING))]
    });
    let row = move |key| {
        let state = signal_of(key);
        live(move || state.read().iter().map(RowState::view).collect())
    };
    view! {
        <div class="panel" hidden=move || rows.read().is_empty() && !is_live.get()>
            <div class="panel-head">
                <h2>{t(words::BLOCKS)}</h2>
                {checkbox(words::ONLY_WITH_FINDINGS, false, move |is_on| only_findings.set(is_on))}
                <div class="end">{scan}</div>
            </div>
            <div class="table blocks" class:is-long=is_long tabindex="0" hidden=move || rows.read().is_empty()>
                <table aria-busy=move || is_behind.get().then_some("true")>
                    <thead><tr>{heads}</tr></thead>
                    <tbody node_ref=body on:click=move |event| show_chart_of_cell(focus, line, &event)>{each(keys, row)}</tbody>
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
            {button(name, move || apart(move || order.update(|order| *order = order.pressed(column))))}
        </th>
    }
    .into_any()
}
