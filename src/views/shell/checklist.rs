//! The steps of the visit under way, in one line.

use cellwire_app::{Command, Slot, Step};
use leptos::prelude::*;

use super::notices::sender;
use crate::state::use_app;
use crate::widgets::{Views, block, inline, live, views};
use crate::words;

const REDRAW_MS: i64 = 1000;

#[component]
pub fn Checklist() -> impl IntoView {
    let (app, pace) = (use_app(), use_app().paced(REDRAW_MS));
    let is_wanted =
        Memo::new(move |_| app.shown() == Slot::Visit && app.core(|core| !core.hides_checklist() && !core.is_demo()));
    let steps = Memo::new(move |_| {
        let _redrawn_by = pace.get();
        if is_wanted.get() { untrack(|| app.scene(|scene| scene.checklist())) } else { Vec::new() }
    });
    let expects_sensors =
        Memo::new(move |_| app.core(|core| core.links().iter().any(|it| it.line.expects_new_sensors())));
    let bar = move |steps: &[(Step, bool)]| {
        let shown = |&(step, is_done): &(Step, bool)| inline(if is_done { "good" } else { "to-do" }, step.name());
        let next =
            steps.iter().find(|(_, is_done)| !is_done).map_or(words::ALL_STEPS_DONE, |(step, _)| step.instruction());
        let next = if expects_sensors.get() { words::NEXT_COMMISSION } else { next };
        let hide = sender(app, words::HIDE_THE_CHECKLIST, Command::ShowChecklist(false));
        block(
            "checklist",
            views![steps.iter().map(shown).collect::<Views>(), inline("strong", next), block("end", views![hide])],
        )
    };
    live(move || steps.with(|steps| views![(!steps.is_empty()).then(|| bar(steps))]))
}
