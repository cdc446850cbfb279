//! The five rails, and the writes that the board takes.

use cellwire_app::Scene;
use cellwire_model::{Board, DeviceId};
use cellwire_session::Write;
use cellwire_terms::{RAILS, Rail, Term};
use cellwire_words::{Phrase, frames, say};
use leptos::prelude::AnyView;

use crate::state::use_app;
use crate::views::controls::{lock_switch, outcome_while_locked, write_button};
use crate::views::device::{aged, on_or_off};
use crate::views::focus::use_focus;
use crate::widgets::{Row, Shown, Views, block, field, folded, inline, note, panel, table, views};
use crate::words;

fn rail_number(rail: usize) -> Phrase {
    say!(frames::NUMBERED, Term::Rail, rail)
}

pub fn view(scene: &Scene<'_>, id: DeviceId, board: &Board) -> Views {
    if board.is_controller_link() {
        return Vec::new();
    }
    let can_send = use_app().is_live(id.line) && use_app().line(id.line, |line| line.can_send());
    let can_write = can_send && use_app().is_unlocked();
    let row = |(rail, Rail { pin, .. }): (u8, Rail)| -> Row {
        let latch = board.rails[usize::from(rail)];
        let name = scene.description().rail_name(rail.into());
        let state = Shown::or_unread(latch.map(|latch| on_or_off(latch.value)));
        let state = use_focus().charted(scene, id, Term::Rail.nth(rail.into()), state);
        let mut cells = views![
            inline("", rail_number(rail.into())),
            Shown::new(name).noted(Some(pin)).view(),
            aged(state, &board.contact, latch.and_then(|latch| latch.at)).view(),
        ];
        let switch =
            |on| write_button(id.line, say!(words::SWITCH_RAIL, rail, on_or_off(on)), Write::Rail { rail, on });
        cells.extend(can_write.then(|| block("row", views![switch(true), switch(false)])));
        cells.into()
    };
    let mut head: Vec<Phrase> = vec![Term::Rail.into(), words::NAME.into(), words::STATE.into()];
    head.extend(can_write.then(|| words::WRITE.into()));
    let noted = board.boot_noted.and_then(|noted| noted.at).map(|at| scene.zone().time_of_day(at));
    views![panel(
        words::RAILS,
        if can_send { lock_switch() } else { Vec::new() },
        views![
            table(head, (0..).zip(RAILS).map(row).collect()),
            can_send.then(|| outcome_while_locked(id.line)).flatten(),
            note(words::RAIL_IS_A_LATCH),
            block(
                "row",
                views![
                    can_write.then(|| write_button(id.line, words::SEND_THE_BOOT_COMPLETE_NOTICE, Write::BootNotice)),
                    noted.map(|time| inline("aside", say!(words::BOOT_NOTICE_TAKEN_AT, time))),
                ]
            ),
        ]
    )]
}

pub fn naming() -> AnyView {
    let name = |(rail, Rail { name: makers, .. }): (usize, Rail)| {
        field(
            rail_number(rail),
            &use_app().scene(|scene| scene.description().rail_names.get(rail).cloned().unwrap_or_default()),
            makers,
            move |name| {
                use_app().describe(|description| *description.rail_name_mut(rail) = name.trim().into());
                Ok(())
            },
        )
    };
    folded(words::NAME_THE_RAILS, views![block("row fields", RAILS.into_iter().enumerate().map(name).collect())])
}
