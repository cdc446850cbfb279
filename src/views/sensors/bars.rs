//! A string at a glance: every block's resistance, voltage and temperature against the limits.

use cellwire_app::Scene;
use cellwire_model::{Device, Measure};
use cellwire_report::{Bars, BlockRow};
use cellwire_session::Task;
use cellwire_terms::Term;
use cellwire_words::figure::milliohms;
use cellwire_words::report::{BASELINE, CHANGE};
use cellwire_words::wear::{BLOCKS_OF, PACE, REFERENCE};
use cellwire_words::{frames, say};
use leptos::prelude::*;

use super::figures;
use super::monitor::Monitor;
use crate::state::use_app;
use crate::views::controls::task_button;
use crate::views::focus::use_focus;
use crate::views::proof::own_finding;
use crate::widgets::{BarChart, Tone, Views, block, inline, live, note, t, tag, views};
use crate::words;

#[component]
pub fn StringBars(line: u8, index: u8, all_rows: Memo<Vec<BlockRow>>) -> impl IntoView {
    let (app, focus, pointed) = (use_app(), use_focus(), RwSignal::new(None));
    let rows: Memo<Vec<BlockRow>> =
        Memo::new(move |_| all_rows.read().iter().filter(|row| row.string == index).cloned().collect());
    let is_last = move || app.scene(|scene| scene.assessment.layout(line).strings() <= index + 1);
    let all = Memo::new(move |_| app.scene(|scene| Bars::of_string(scene.assessment, line, index, &rows.read())));
    let marked = Memo::new(move |_| {
        let rows = rows.read();
        let chosen = || rows.iter().find(|row| Some(row.id) == focus.block.get());
        let worst = || rows.iter().rev().filter(|row| row.level.is_some()).max_by_key(|row| row.level);
        pointed.get().or_else(|| chosen().or_else(worst).map(|row| row.address.into()))
    });
    let choose = Callback::new(move |address: u16| focus.block.set(Some(Device::Sensor(address as u8).on(line))));

    let chart = |(place, term): (usize, Term)| {
        let bars = Memo::new(move |_| all.read()[place].clone());
        view! { <BarChart label=term.into() bars marked pointed choose /> }.into_any()
    };
    let charts: Views =
        [Term::Resistance, Term::Voltage, Term::Temperature].into_iter().enumerate().map(chart).collect();
    let untested = live(move || {
        let hint = if app.is_live(line) { words::SURVEY_HINT } else { words::NO_RESISTANCES };
        views![(all.read()[0].is_none() && !rows.read().is_empty()).then(|| note(hint))]
    });
    let readout = live(move || match rows.read().iter().find(|row| Some(row.address.into()) == marked.get()) {
        Some(row) => app.scene(|scene| one_block(scene, row)),
        None => views![inline("aside", words::BLOCK_HINT)],
    });
    view! {
        <div id=(index == 0).then(|| format!("string-{line}")) class="panel string" tabindex="-1">
            <div class="panel-head">{live(move || app.scene(|scene| head(scene, line, index)))}</div>
            {untested}
            {charts}
            <div class="chosen" hidden=move || rows.read().is_empty()>{readout}</div>
            <Show when=is_last>
                <Monitor id=Device::Monitor.on(line) />
            </Show>
        </div>
    }
}

fn head(scene: &Scene<'_>, line: u8, index: u8) -> Views {
    let state = scene.assessment;
    let (layout, string) =
        (state.layout(line), state.strings(line).get(usize::from(index)).copied().unwrap_or_default());
    let can_survey = index == 0 && use_app().is_live(line) && string.blocks + string.left_out > 0;
    let blocks = match layout.blocks.filter(|all| usize::from(*all) > string.blocks + string.left_out) {
        Some(all) => inline("watch", say!(BLOCKS_OF, string.blocks, all)),
        None => inline("", say!(frames::LABELLED, words::BLOCKS, string.blocks)),
    };
    views![
        view! { <h2>{t(state.string_title(line, index))}</h2> }.into_any(),
        state.state_of_string(line, index).map(|state| tag(Tone::Plain, state.text())),
        blocks,
        (string.left_out > 0).then(|| inline("watch", say!(words::LEFT_OUT, string.left_out))),
        string.is_closed.then(|| inline("aside", words::LAST_VALUES)),
        can_survey.then(|| block("end", views![task_button(line, words::SURVEY_ALL_RESISTANCES, Task::Survey)])),
    ]
}

fn one_block(scene: &Scene<'_>, row: &BlockRow) -> Views {
    let Some(sensor) = scene.site().sensors.get(&row.id) else { return Vec::new() };
    let charted = |term: Term, shown| use_focus().charted(scene, row.id, term, shown).view();
    let labelled = |name, figure: String| inline("", say!(frames::NUMBERED, name, figure));
    views![
        inline("strong", row.name.clone()),
        charted(Term::Resistance, figures::resistance(row, sensor)),
        row.reference_uohm.map(|uohm| labelled(REFERENCE, milliohms(uohm))),
        row.pace_permille.map(|pace| inline("", say!(PACE, Measure::Percent.signed(pace)))),
        row.baseline_uohm.map(|uohm| labelled(BASELINE, milliohms(uohm))),
        row.change_permille.map(|permille| labelled(CHANGE, Measure::Percent.signed(permille))),
        charted(Term::Voltage, figures::voltage(row)),
        charted(Term::Temperature, figures::temperature(row, sensor)),
        own_finding(scene, row.id, None),
    ]
}
