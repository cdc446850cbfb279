//! Commissioning, for someone who stands at the rack: a large number, a sound for each sensor, and the list.

use cellwire_app::{Command, Core, Scene};
use cellwire_model::{Device, DeviceId};
use cellwire_session::{Attempt, Commissioning};
use cellwire_terms::Term;
use cellwire_words::say;
use leptos::prelude::*;

use crate::browser::alerting::Beeper;
use crate::browser::page;
use crate::state::use_app;
use crate::views::device::staleness;
use crate::widgets::{Row, Shown, Views, block, button, each, inline, live, note, panel, table, views};
use crate::words;

/// How many beeps, and their pitch in hertz.
const DONE_SOUND: (u8, f32) = (1, 1320.0);
const COMPLETE_SOUND: (u8, f32) = (2, 1320.0);
const FAILED_SOUND: (u8, f32) = (4, 330.0);

fn of_line(line: u8) -> Option<Commissioning> {
    use_app().core(|core| core.link(line)?.line.commissioning().cloned())
}

fn lines() -> Vec<u8> {
    use_app()
        .core(|core| core.links().iter().filter(|it| it.line.commissioning().is_some()).map(|it| it.number).collect())
}

/// Sounds on every view, for the life of the page. A range that ends early sounds like a failure.
pub fn sound_commissioning() {
    let beeper = StoredValue::new_local(None::<Beeper>);
    let all = Memo::new(|_| lines().into_iter().filter_map(|line| Some((line, of_line(line)?))).collect::<Vec<_>>());
    Effect::new(move |before: Option<Vec<(u8, Commissioning)>>| {
        for (line, now) in all.get() {
            beeper.update_value(|beeper| *beeper = beeper.take().or_else(Beeper::new));
            let Some((_, then)) = before.iter().flatten().find(|(other, _)| *other == line) else { continue };
            let (times, hertz) = match now.attempts.get(then.attempts.len()..).and_then(<[_]>::last) {
                Some(Attempt { is_done: true, .. }) if now.is_complete() => COMPLETE_SOUND,
                Some(Attempt { is_done: true, .. }) => DONE_SOUND,
                Some(_) => FAILED_SOUND,
                None if then.is_running && !now.is_running && !now.is_complete() => FAILED_SOUND,
                None => continue,
            };
            beeper.read_value().iter().for_each(|beeper| beeper.beep(times, hertz));
        }
        all.get()
    });
}

#[component]
pub fn Commissionings() -> impl IntoView {
    each(lines, |line| view! { <OneRange line /> }.into_any())
}

#[component]
fn OneRange(line: u8) -> impl IntoView {
    let (app, range) = (use_app(), Memo::new(move |_| of_line(line)));
    let is_running = Memo::new(move |_| range.read().as_ref().is_some_and(|it| it.is_running));
    Effect::new(move || {
        if is_running.get() {
            page::reveal_soon(format!("#commissioning-{line}"))
        }
    });
    let sender = move |label, command: Command| button(label, move || app.send(command.clone()));
    let actions = move || match is_running.get() {
        true => views![
            app.core(Core::is_demo).then(|| sender(words::POWER_A_SIMULATED_SENSOR, Command::PowerDemoSensor { line })),
            sender(words::STOP_COMMISSIONING, Command::StopCommissioning { line }),
        ],
        false => views![sender(words::CLOSE_THE_LIST, Command::CloseCommissioning { line })],
    };
    let state = view! { <div class="stack" role="status">{live(move || range.read().as_ref().map(state).unwrap_or_default())}</div> };
    let list = live(move || app.scene(|scene| list(scene, line)));
    let content = views![block("halves", views![state.into_any(), block("stack", views![list])])];
    view! {
        <div id=format!("commissioning-{line}") class="stack commissioning" tabindex="-1">
            {panel(words::COMMISSIONING, views![block("row end", views![live(actions)])], content)}
        </div>
    }
}

fn state(range: &Commissioning) -> Views {
    let done = range.attempts.iter().filter(|it| it.is_done).count();
    let now = match range {
        Commissioning { is_running: true, next, .. } => {
            views![inline("strong", words::POWER_THE_SENSOR_FOR), inline("next-address", *next)]
        }
        _ if range.is_complete() => views![inline("strong", words::RANGE_COMPLETE), inline("next-address", "✓")],
        _ => views![inline("strong", say!(words::RANGE_STOPPED, range.next))],
    };
    let last = range.attempts.last().map(|it| match it.is_done {
        true => inline("good", say!(words::ADDRESS_GIVEN, it.address)),
        false => inline("act", say!(words::ADDRESS_NOT_GIVEN, it.address)),
    });
    views![now, last, inline("aside", say!(words::RANGE_SO_FAR, range.first, range.last, done))]
}

fn list(scene: &Scene<'_>, line: u8) -> Views {
    let row = |id: DeviceId| {
        let (Device::Sensor(address), sensor) = (id.device, scene.site().sensors.get(&id)?) else { return None };
        let remark = staleness(scene, id, &sensor.contact)
            .or_else(|| scene.site().needs_id(id).then(|| inline("watch", words::NO_ID_OF_ITS_OWN)));
        Some(Row::from(views![inline("", address), block("row", views![Shown::or_unread(sensor.id).view(), remark])]))
    };
    let rows: Vec<Row> = scene.commissioned().into_iter().filter(|id| id.line == line).filter_map(row).collect();
    match rows.is_empty() {
        true => Vec::new(),
        false => views![table(vec![Term::Address.into(), Term::Id.into()], rows), note(words::LIST_IS_IN_THE_REPORT)],
    }
}
