//! `#/sensors`: each string of blocks, with its monitor.

mod bars;
mod commissioning;
mod figures;
mod monitor;
mod row;
mod sight;
mod table;
mod tools;

use cellwire_codec::Family;
use cellwire_model::LineKind;
use cellwire_report::BlockRow;
use leptos::prelude::*;

use self::bars::StringBars;
use self::commissioning::Commissionings;
pub use self::commissioning::sound_commissioning;
use self::table::BlockTable;
use self::tools::Tools;
use super::controls::WriteLog;
use super::device::{lines_of, nothing_here};
use super::formers::Formers;
use crate::state::{App, use_app};
use crate::widgets::{each, live, only_if, views};
use crate::words;

/// A string keeps its controls while no sensor answers, as after a reset of all addresses.
fn string_lines(app: App) -> Vec<u8> {
    let mut strings = app.scene(|scene| lines_of(scene.site().sensors.keys().chain(scene.site().monitors.keys())));
    let open: Vec<_> = app.core(|core| core.links().iter().map(|it| (it.number, it.line.status().family)).collect());
    for (number, family) in open {
        if family == Some(Family::Eb90) && app.is_live(number) && !strings.contains(&number) {
            strings.push(number);
        }
    }
    strings
}

#[component]
pub fn Sensors() -> impl IntoView {
    let app = use_app();
    let lines = Memo::new(move |_| string_lines(app));
    let nothing = || views![nothing_here(words::NO_BLOCK_SENSORS_YET, words::SENSOR_WIRING)];
    views![
        Commissionings().into_any(),
        only_if(move || lines.read().is_empty(), move || views![live(nothing)]),
        each(move || lines.get(), |line| view! { <OneString line /> }.into_any()),
        view! { <Formers kind=LineKind::String /> }.into_any(),
        WriteLog().into_any(),
    ]
}

#[component]
fn OneString(line: u8) -> impl IntoView {
    let app = use_app();
    let rows = Memo::new(move |_| app.scene(|scene| BlockRow::all(scene.assessment, line)));
    let strings = move || (0..app.scene(|scene| scene.assessment.layout(line).strings()).max(1)).collect();
    view! {
        {each(strings, move |index| view! { <StringBars line index all_rows=rows /> }.into_any())}
        <BlockTable line rows />
        <Show when=move || app.is_live(line)>
            <Tools line />
        </Show>
    }
}
