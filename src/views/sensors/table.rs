//! A row for each block, in the order of any column.

use cellwire_codec::Term;
use cellwire_core::{Command, Scene};
use cellwire_report::{BlockRow, Column, Kind, Pick, Unit};
use cellwire_session::Task;
use cellwire_site::{Device, DeviceId, Millis};
use cellwire_words::figure::{celsius, milliohms};
use cellwire_words::report::{BASELINE, CHANGE, STALE};
use cellwire_words::{Phrase, Text, frames, say};
use leptos::ev::MouseEvent;
use leptos::prelude::*;
use web_sys::Element;

use super::figures::{block_volts, difference, resistance, temperature, voltage};
use super::sight::rows_in_sight;
use crate::state::use_app;
use crate::views::controls::task_button;
use crate::views::device::staleness;
use crate::views::focus::use_focus;
use crate::widgets::{Shown, Tone, Views, button, checkbox, each, inline, live, note, t, views};
use crate::words;

/// A sensor repeats its last resistance for so long.
const RETEST_MS: Millis = 600_000;
const MINUTE_MS: Millis = 60_000;
/// Live rows change places no more often than this.
const REORDER_MS: Millis = 5000;
/// A long table is first drawn in steps of so many rows, so that the page stays alive.
const ROWS_A_STEP: usize = 64;

fn columns() -> [(Column, Text); 11] {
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
    let pace = app.paced(REORDER_MS);
    let order = Memo::new(move |_| {
        let (_reordered_by, members) = (pace.get(), members.read());
        focus.order.get().arrange(rows.read_untracked().iter().filter(|row| members.contains(&row.address)))
    });
    let drawn = RwSignal::new(ROWS_A_STEP);
    Effect::new(move || {
        let (count, most) = (members.read().len(), drawn.get());
        if count > most && app.is_live(line) {
            request_animation_frame(move || _ = drawn.try_set(most + ROWS_A_STEP));
        } else if count + ROWS_A_STEP < most {
            drawn.set(count + ROWS_A_STEP);
        }
    });
    let is_live = Memo::new(move |_| app.is_live(line));
    let addresses =
        move || order.read().iter().copied().take(if is_live.get() { drawn.get() } else { usize::MAX }).collect();
    let body = NodeRef::new();
    let in_sight = rows_in_sight(body, move || _ = (pace.get(), drawn.get(), members.read()));
    // A browser lays out and paints a whole table at each change, so a long live one has cells only where it is seen.
    let in_full = Memo::new(move |_| {
        let (order, rows) = (order.read(), in_sight.get());
        let is_long = is_live.get() && order.len() > ROWS_A_STEP;
        is_long.then(|| order.iter().copied().take(rows.end).skip(rows.start).collect::<Vec<_>>())
    });
    let heads = live(move || {
        let wanted = columns().into_iter().filter(|(column, _)| *column != Column::Tested || can_ask.get());
        wanted.map(|(column, name)| head(column, name)).collect()
    });
    let scan =
        live(move || views![app.is_live(line).then(|| task_button(line, words::SCAN_ALL_ADDRESSES, Task::Scan))]);
    let none = live(move || {
        views![(only_findings.get() && members.read().is_empty()).then(|| note(words::NO_BLOCK_HAS_A_FINDING))]
    });
    let row = move |address| {
        let is_in_full = Memo::new(move |_| in_full.read().as_ref().is_none_or(|all| all.contains(&address)));
        view! { <Block id=Device::Sensor(address).on(line) rows can_ask is_in_full /> }.into_any()
    };
    view! {
        <div class="panel" hidden=move || rows.read().is_empty() && !is_live.get()>
            <div class="panel-head">
                <h2>{t(words::BLOCKS)}</h2>
                {checkbox(words::ONLY_WITH_FINDINGS, false, move |is_on| only_findings.set(is_on))}
                <div class="end">{scan}</div>
            </div>
            <div class="table blocks" tabindex="0" hidden=move || rows.read().is_empty()>
                <table>
                    <thead><tr>{heads}</tr></thead>
                    <tbody node_ref=body>{each(addresses, row)}</tbody>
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

#[component]
fn Block(id: DeviceId, rows: Memo<Vec<BlockRow>>, can_ask: Memo<bool>, is_in_full: Memo<bool>) -> impl IntoView {
    let (app, focus) = (use_app(), use_focus());
    // With the minutes until it can be tested anew. Most rows stay as they are from one drawing to the next.
    let row = Memo::new(move |_| {
        let rows = rows.read();
        let row = rows.get(rows.binary_search_by_key(&id, |row| row.id).ok()?)?.clone();
        let (now, heard) =
            app.scene(|scene| (scene.now(), scene.site().sensors.get(&id).and_then(|it| it.contact.last_heard())));
        let wait = row.tested_at.zip(now).map(|(at, now)| (at + RETEST_MS - now + MINUTE_MS - 1) / MINUTE_MS);
        let age = now.zip(heard).filter(|_| row.is_stale).map(|(now, heard)| (now - heard) / REORDER_MS);
        Some((row, wait.filter(|minutes| *minutes > 0), age))
    });
    let draw = live(move || {
        let (row, can_ask) = (row.read(), can_ask.get());
        let Some((row, wait, _)) = row.as_ref() else { return Vec::new() };
        if !is_in_full.get() {
            return views![in_brief(row)];
        }
        let mut cells = untrack(|| app.scene(|scene| cells(scene, row)));
        let measure = Command::Start { line: id.line, task: Task::Resistance(row.address) };
        let test = || match wait {
            Some(minutes) => inline("aside", say!(words::ANEW_IN, say!(frames::MINUTES, *minutes))),
            None => button(words::MEASURE, move || app.send(measure.clone())),
        };
        cells.extend(can_ask.then(test).map(|test| view! { <td>{test}</td> }.into_any()));
        cells
    });
    let show_chart = move |event: MouseEvent| {
        let cell = event_target::<Element>(&event).closest("[data-chart]").ok().flatten();
        let place = cell.and_then(|cell| cell.get_attribute("data-chart")?.parse::<usize>().ok());
        let pick = place.and_then(|place| {
            let term = *[Term::Voltage, Term::Temperature, Term::Resistance].get(place)?;
            app.scene(|scene| {
                Pick::of_value(scene.site(), id, term.name()).filter(|it| scene.analysis.trends().has(it.topic))
            })
        });
        pick.into_iter().for_each(|pick| focus.show_chart(pick, None));
    };
    let class = move || {
        let (level, is_stale) = row.read().as_ref().map_or((None, false), |(row, ..)| (row.level, row.is_stale));
        format!("is-{}{}", Tone::from(level).class(), if is_stale { " is-stale" } else { "" })
    };
    view! {
        <tr class=class data-device=id.device.to_string() data-line=(u16::from(id.line) + 1).to_string() on:click=show_chart>
            {draw}
        </tr>
    }
}

/// Its main figures in one cell, for a search of the page and for a screen reader.
fn in_brief(row: &BlockRow) -> AnyView {
    let figures = [row.voltage.map(block_volts), row.deci_c.map(celsius), row.uohm.map(milliohms)];
    let parts = figures.into_iter().flatten().map(Phrase::from).chain(row.is_stale.then(|| STALE.into()));
    let text = t(Phrase::join([row.name.clone()].into_iter().chain(parts), " · "));
    view! { <th scope="row" colspan=columns().len().to_string()>{text}</th> }.into_any()
}

fn cells(scene: &Scene<'_>, row: &BlockRow) -> Views {
    let Some(sensor) = scene.site().sensors.get(&row.id) else { return Vec::new() };
    let is_shared = row.level.and_then(|_| scene.assessment.level_of_kind(row.id, &[Kind::SharedAddress]));
    let name = views![
        inline(Tone::from(row.level).class(), row.name.clone()),
        staleness(scene, row.id, &sensor.contact),
        is_shared.map(|_| inline("aside", words::TWO_SENSORS_HERE)),
    ];
    let baseline = row.baseline_uohm.map_or(Shown::new("–").toned(Tone::Muted), |uohm| Shown::new(milliohms(uohm)));
    views![
        view! { <th scope="row">{name}</th> }.into_any(),
        voltage(row).cell(row.voltage.map(|_| "0")),
        difference(row.off_mv, Unit::Millivolts).cell(None),
        temperature(row, sensor).cell(row.deci_c.map(|_| "1")),
        resistance(row, sensor).cell(row.uohm.map(|_| "2")),
        difference(row.over_median_permille, Unit::Percent).cell(None),
        baseline.cell(None),
        difference(row.change_permille, Unit::Percent).cell(None),
        Shown::or_unread(row.sensor_id).cell(None),
        Shown::or_unread(row.version.map(|[a, b, c, d]| format!("{a}.{b}.{c}.{d}"))).cell(None),
    ]
}
