//! `#/board`: the power board's gauge, rails, ADC words and debug text.

mod adc;
mod gauge;
mod rails;

use cellwire_app::Scene;
use cellwire_model::{Board, Device, DeviceId};
use leptos::prelude::*;

use super::controls::WriteLog;
use super::device::{lines_of, nothing_here};
use crate::state::use_app;
use crate::widgets::{Views, block, each, live, note, only_if, panel, t, views};
use crate::words;

const CONSOLE_LINES: usize = 200;

#[component]
pub fn Boards() -> impl IntoView {
    let app = use_app();
    let lines = Memo::new(move |_| app.scene(|scene| lines_of(scene.site().boards.keys())));
    let nothing = || views![nothing_here(words::NO_POWER_BOARD_YET, words::BOARD_WIRING)];
    views![
        only_if(move || lines.read().is_empty(), move || views![live(nothing)]),
        each(move || lines.get(), |line| view! { <OneBoard id=Device::Board.on(line) /> }.into_any()),
        WriteLog().into_any(),
    ]
}

#[component]
fn OneBoard(id: DeviceId) -> impl IntoView {
    let of_board = move |draw: fn(&Scene<'_>, DeviceId, &Board) -> Views| {
        live(move || {
            use_app().scene(|scene| scene.site().boards.get(&id).map(|it| draw(scene, id, it)).unwrap_or_default())
        })
    };
    let adc = panel(cellwire_codec::Term::AdcValues, Vec::new(), views![of_board(adc::view), adc::naming()]);
    let rails_and_console = block("stack", views![of_board(rails::view), rails::naming(), of_board(console)]);
    views![of_board(gauge::view), block("halves", views![rails_and_console, adc])]
}

fn console(scene: &Scene<'_>, id: DeviceId, _: &Board) -> Views {
    let last_frame = scene.frame().unwrap_or(usize::MAX);
    let lines = scene.log.debug_lines().rev().filter(|line| line.line == id.line && line.after <= last_frame);
    let mut lines: Vec<_> = lines.take(CONSOLE_LINES).collect();
    lines.reverse();
    let stamp = |time: Option<i64>| time.map(|time| scene.zone().time_of_day(time) + "  ").unwrap_or_default();
    let text: String = lines.iter().map(|line| format!("{}{}\n", stamp(line.time), line.text)).collect();
    let title = words::DEBUG_TEXT;
    let content = match text.is_empty() {
        true => note(words::NO_DEBUG_TEXT),
        false => view! { <div class="console" role="group" aria-label=t(title) tabindex="0"><pre>{text}</pre></div> }
            .into_any(),
    };
    views![panel(title, Vec::new(), views![content])]
}
