//! What every write passes through on the page: the lock, the confirmation and the log.

use cellwire_app::{Command, Pending, Scene, Slot};
use cellwire_session::{Task, Write, WriteRecord};
use cellwire_words::figure::hex;
use cellwire_words::{Phrase, frames, say};
use leptos::html::Dialog;
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{
    Row, Shown, Tone, Views, block, bullets, button, button_as, inline, live, note, panel, progress, t, table,
    typed_field, views, when,
};
use crate::words;

pub fn lock_switch() -> Views {
    match use_app().is_unlocked() {
        true => {
            views![button(words::LOCK_CONTROLS, || use_app().send(Command::Lock)), inline("aside", words::LOCK_RETURNS)]
        }
        false => {
            views![button(words::UNLOCK_CONTROLS, || use_app().send(Command::Unlock)), inline("aside", words::LOCKED)]
        }
    }
}

/// Leads to the confirmation, never straight to the line.
pub fn write_button(line: u8, label: impl Into<Phrase>, write: Write) -> AnyView {
    let outcome = outcome(line, |last| *last == write);
    let propose = move || use_app().send(Command::Propose { line, write: write.clone() });
    views![button_as("write", use_app().is_unlocked(), label, propose), outcome].into_any()
}

/// What became of the line's last write, to stand beside the control that made it.
pub fn outcome(line: u8, is_own: impl Fn(&Write) -> bool) -> Option<AnyView> {
    let last = use_app().core(|core| core.link(line)?.last_write.clone());
    let record = last.filter(|(write, _)| is_own(write))?.1?;
    let text = say!(
        words::ACTION_AND_OUTCOME,
        use_app().scene_of(Slot::Visit, |it| it.action(&record)),
        record.outcome_phrase()
    );
    Some(view! { <div class="write-outcome" role="status">{inline(tone(&record).class(), text)}</div> }.into_any())
}

/// For a panel whose buttons have gone with the lock. A write that was not sent locks the controls.
pub fn outcome_while_locked(line: u8) -> Option<AnyView> {
    outcome(line, |_| !use_app().is_unlocked()).map(|outcome| block("row", views![outcome]))
}

fn tone(write: &WriteRecord) -> Tone {
    if write.outcome.is_good() { Tone::Good } else { Tone::Watch }
}

/// The task's progress while it runs, else the button that starts it.
pub fn task_button(line: u8, label: impl Into<Phrase>, task: Task) -> AnyView {
    match use_app().line(line, |line| line.progress().into_iter().find(|progress| progress.task == task)) {
        Some(running) => progress(running.text, running.done.into(), running.total.into(), move || {
            use_app().send(Command::Cancel { line, task });
        }),
        None => button_as("", use_app().line(line, |line| line.can_send()), label, move || {
            use_app().send(Command::Start { line, task })
        }),
    }
}

#[component]
pub fn Confirmation() -> impl IntoView {
    // A pending write is replaced only by way of none, as its dialog is modal.
    let pending = || use_app().core(|core| core.pending().cloned());
    when(
        move || pending().is_some(),
        move |_| views![pending().map(|pending| view! { <ConfirmationDialog pending /> }.into_any())],
    )
}

#[component]
fn ConfirmationDialog(pending: Pending) -> impl IntoView {
    let Pending { line, review, repeats } = pending;
    let title = use_app().scene_of(Slot::Visit, |scene| review.title(scene.names(line, review.device())));
    let title = match use_app().scene(|scene| scene.site().lines.len()) {
        ..2 => title,
        _ => say!(frames::ON_LINE, title, u16::from(line) + 1),
    };
    let (element, typed) = (NodeRef::<Dialog>::new(), RwSignal::new(String::new()));
    Effect::new(move |_| element.get().map(|dialog| dialog.show_modal()));
    // Closing it first gives the focus back to the button that opened it.
    let close = move || element.get_untracked().into_iter().for_each(|dialog| dialog.close());
    let word = review.typed_word;
    let send = move || {
        use_app().send(Command::Confirm(typed.get_untracked()));
        close();
    };
    let is_typed = move || word.is_none_or(|word| typed.with(|typed| typed.trim().eq_ignore_ascii_case(word)));
    let content = views![
        block("", views![inline("", review.consequence)]),
        (!review.warnings.is_empty()).then(|| block("advice", views![bullets(review.warnings)])),
        (!repeats).then(|| note(words::SENT_ONCE)),
        word.map(|word| typed_field(say!(words::TYPE_TO_CONFIRM, word), "", move |text| typed.set(text.into()))),
        block(
            "row",
            views![
                button(words::CANCEL, close),
                live(move || views![button_as("danger", is_typed(), words::CONFIRM_AND_SEND, send)]),
            ]
        ),
    ];
    view! {
        <dialog node_ref=element aria-labelledby="confirmation" on:close=|_: web_sys::Event| use_app().send(Command::Withdraw)>
            <h2 id="confirmation">{t(title)}</h2>
            {block("stack", content)}
        </dialog>
    }
}

/// The writes of all lines, the newest first.
#[component]
pub fn WriteLog() -> impl IntoView {
    live(|| use_app().scene(|scene| views![(!scene.paperwork.writes.is_empty()).then(|| write_table(scene))]))
}

fn write_table(scene: &Scene<'_>) -> AnyView {
    let row = |write: &WriteRecord| -> Row {
        Row::from(views![
            inline("", scene.zone().time_of_day(write.time)),
            inline("", super::device::line_name(write.line)),
            inline("wrap", scene.action(write)),
            block("wrap", views![Shown::new(write.outcome_phrase()).toned(tone(write)).view()]),
            inline("bytes wrap", hex(&write.bytes, " ")),
        ])
    };
    let head = [words::TIME, words::LINE_HEAD, words::WRITE, words::OUTCOME, words::BYTES].map(Phrase::from);
    panel(
        words::WRITES_MADE,
        Vec::new(),
        views![table(head.into(), scene.paperwork.writes.iter().rev().map(row).collect())],
    )
}
