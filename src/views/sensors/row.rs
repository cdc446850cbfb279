//! One block's row of the table.

use cellwire_analysis::{Kind, Pick};
use cellwire_app::{Command, Scene};
use cellwire_model::{Device, Measure, Millis};
use cellwire_report::BlockRow;
use cellwire_session::Task;
use cellwire_terms::Term;
use cellwire_words::figure::{celsius, milliohms};
use cellwire_words::report::STALE;
use cellwire_words::{Phrase, frames, say};
use leptos::ev::MouseEvent;
use leptos::prelude::*;
use web_sys::Element;

use super::figures::{block_volts, difference, resistance, temperature, voltage};
use crate::state::use_app;
use crate::views::device::staleness;
use crate::views::focus::Focus;
use crate::widgets::{Shown, Tone, Views, button, inline, t, views};
use crate::words;

pub const COLUMNS: usize = 12;
/// A sensor repeats its last resistance for so long.
const RETEST_MS: Millis = 600_000;
const MINUTE_MS: Millis = 60_000;
/// A stale row's age is written anew so often.
const AGE_STEP_MS: Millis = 5000;

/// All that the row shows, to tell when it must be drawn anew.
#[derive(Clone, PartialEq)]
pub struct RowState {
    row: BlockRow,
    is_in_full: bool,
    can_ask: bool,
    minutes_to_retest: Option<Millis>,
    age: Option<Millis>,
}

impl RowState {
    pub fn new(scene: &Scene<'_>, row: &BlockRow, is_in_full: bool, can_ask: bool) -> Self {
        let now = scene.now().filter(|_| is_in_full);
        let heard = || scene.site().sensors.get(&row.id)?.contact.last_heard();
        let wait = row.tested_at.zip(now).map(|(at, now)| (at + RETEST_MS - now + MINUTE_MS - 1) / MINUTE_MS);
        let age = now.filter(|_| row.is_stale).and_then(|now| Some((now - heard()?) / AGE_STEP_MS));
        Self { row: row.clone(), is_in_full, can_ask, minutes_to_retest: wait.filter(|minutes| *minutes > 0), age }
    }

    pub fn view(&self) -> AnyView {
        let BlockRow { id, level, is_stale, .. } = self.row;
        let [stale, brief] = [if is_stale { " is-stale" } else { "" }, if self.is_in_full { "" } else { " is-brief" }];
        let class = format!("is-{}{stale}{brief}", Tone::from(level).class());
        let cells = if self.is_in_full { self.in_full() } else { views![in_brief(&self.row)] };
        view! { <tr class=class data-device=id.device.to_string() data-line=(u16::from(id.line) + 1).to_string()>{cells}</tr> }
            .into_any()
    }

    fn in_full(&self) -> Views {
        let (app, row) = (use_app(), &self.row);
        let mut cells = untrack(|| app.scene(|scene| cells(scene, row)));
        let measure = Command::Start { line: row.id.line, task: Task::Resistance(row.address) };
        let test = || match self.minutes_to_retest {
            Some(minutes) => inline("aside", say!(words::ANEW_IN, say!(frames::MINUTES, minutes))),
            None => button(words::MEASURE, move || app.send(measure.clone())),
        };
        cells.extend(self.can_ask.then(test).map(|test| view! { <td>{test}</td> }.into_any()));
        cells
    }
}

/// For a click anywhere in the table.
pub fn show_chart_of_cell(focus: Focus, line: u8, event: &MouseEvent) {
    let target: Element = event_target(event);
    let nearest = |name: &str| target.closest(&format!("[{name}]")).ok()??.get_attribute(name);
    let pick = use_app().scene(|scene| {
        let place: usize = nearest("data-chart")?.parse().ok()?;
        let term = *[Term::Voltage, Term::Temperature, Term::Resistance].get(place)?;
        let id = Device::from_id(&nearest("data-device")?)?.on(line);
        Pick::of_value(scene.site(), id, term.name()).filter(|it| scene.analysis.trends().has(it.topic))
    });
    pick.into_iter().for_each(|pick| focus.show_chart(pick, None));
}

/// Its main figures in one cell, for a search of the page and for a screen reader.
fn in_brief(row: &BlockRow) -> AnyView {
    let figures = [row.voltage.map(block_volts), row.deci_c.map(celsius), row.uohm.map(milliohms)];
    let parts = figures.into_iter().flatten().map(Phrase::from).chain(row.is_stale.then(|| STALE.into()));
    let text = t(Phrase::join([row.name.clone()].into_iter().chain(parts), " · "));
    view! { <th scope="row" colspan=COLUMNS.to_string()>{text}</th> }.into_any()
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
        difference(row.off_mv, Measure::Millivolts).cell(None),
        temperature(row, sensor).cell(row.deci_c.map(|_| "1")),
        resistance(row, sensor).cell(row.uohm.map(|_| "2")),
        difference(row.over_median_permille, Measure::Percent).cell(None),
        difference(row.over_reference_permille, Measure::Percent).cell(None),
        baseline.cell(None),
        difference(row.change_permille, Measure::Percent).cell(None),
        Shown::or_unread(row.sensor_id).cell(None),
        Shown::or_unread(row.version.map(|version| version.to_string())).cell(None),
    ]
}
