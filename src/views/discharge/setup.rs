//! What the user says of a test.

use cellwire_analysis::discharge::{Input, Plan, Rate};
use cellwire_app::{Command, Slot};
use cellwire_model::Millis;
use cellwire_words::Text;
use cellwire_words::discharge::{ENTER_RATED, RATE};
use leptos::prelude::*;

use super::alarm::SoundControls;
use crate::browser::hosting::is_hosted;
use crate::state::use_app;
use crate::widgets::{FigureField, block, button_as, folded, followed_choice, live, note, panel, views};
use crate::words;

pub(super) fn plan(line: u8) -> Plan {
    use_app().core(|core| core.plan(line))
}

pub(super) fn rating(line: u8) -> Option<i32> {
    use_app().core(|core| core.rating(line))
}

fn figure(line: u8, input: Input) -> Option<i32> {
    match input {
        Input::Rated => rating(line),
        Input::LeadEnd | Input::LithiumEnd => plan(line).end_mv,
        Input::Current => plan(line).current_ma,
    }
}

fn set_figure(line: u8, input: Input, value: Option<i32>) {
    match input {
        Input::Rated => use_app().send(Command::SetRating { line, mah: value }),
        Input::LeadEnd | Input::LithiumEnd => edit(line, |plan| plan.end_mv = value),
        Input::Current => edit(line, |plan| plan.current_ma = value),
    }
}

fn edit<R>(line: u8, change: impl FnOnce(&mut Plan) -> R) -> R {
    let mut plan = untrack(|| plan(line));
    let result = change(&mut plan);
    use_app().send(Command::SetPlan { line, plan });
    result
}

/// Whether what is shown of a line may still change.
pub(super) fn is_watched(line: u8) -> bool {
    use_app().shown() == Slot::Visit && use_app().core(|core| core.is_listening(line))
}

/// `lines` is the choice of the line, where there is one.
#[component]
pub(super) fn Setup(line: u8, is_bank: bool, lines: AnyView) -> impl IntoView {
    let field = move |input: Input, unit, hint: Text, if_empty: Option<Text>| {
        let value = Signal::derive(move || Input::show(figure(line, input)));
        // What is refused leaves the figure unset, so that no result rests on an earlier one.
        let take = Box::new(move |text: &str| {
            set_figure(line, input, input.parse(text).unwrap_or_default());
            input.parse(text).map(drop)
        });
        FigureField { unit: Some(unit), if_empty, ..FigureField::new(input.label(), value, hint, take) }.view()
    };
    let named = Rate::ALL.iter().map(|rate| (Some(*rate), rate.name()));
    let rates = [(None, words::BY_THE_CURRENT.into())].into_iter().chain(named).collect();
    let rate = followed_choice(RATE, rates, move || plan(line).rate, move |rate| edit(line, |plan| plan.rate = rate));
    let fields = match is_bank {
        true => views![
            field(Input::Rated, words::AH_A_PACK, words::BY_DESIGN, Some(words::RATED_OF_PACKS)),
            field(Input::LithiumEnd, words::V_A_CELL, words::THE_USUAL, None),
        ],
        false => views![
            field(Input::Rated, words::AH, words::AT_TEN_HOURS, Some(ENTER_RATED)),
            rate,
            field(Input::LeadEnd, words::V_A_CELL, words::THE_USUAL, None),
            field(Input::Current, words::AMPS, words::AS_MEASURED, None),
        ],
    };
    let marks = views![
        view! { <MarkField line is_start=true /> }.into_any(),
        view! { <MarkField line is_start=false /> }.into_any(),
    ];
    let marks = folded(words::MARK_BY_HAND, views![block("row plan", marks), note(words::MARKS_HINT)]);
    panel(
        words::THE_TEST,
        views![note(words::WATCHES_ONLY), view! { <SoundControls /> }.into_any()],
        views![block("row plan", views![lines, fields, marks]), is_hosted().then(|| note(words::KEEP_IN_FRONT))],
    )
}

#[component]
fn MarkField(line: u8, is_start: bool) -> impl IntoView {
    let app = use_app();
    let mark =
        move |plan: &mut Plan, time: Option<Millis>| *if is_start { &mut plan.start } else { &mut plan.end } = time;
    let value = Signal::derive(move || {
        let time = if is_start { plan(line).start } else { plan(line).end };
        time.map(|time| app.scene(|scene| scene.zone().date_time(time))).unwrap_or_default()
    });
    let take = Box::new(move |text: &str| {
        let time = untrack(|| app.scene(|scene| Some(scene.analysis.discharges().parse_time(line, text))));
        let time = time.unwrap_or(Ok(None));
        edit(line, |plan| mark(plan, time.clone().unwrap_or_default()));
        time.map(drop)
    });
    let [label, action] =
        if is_start { [words::MARKED_START, words::MARK_START] } else { [words::MARKED_END, words::MARK_END] };
    let now = move || app.scene(|scene| scene.now());
    let can_mark = move || is_watched(line) || app.scene(|scene| scene.frame().is_some());
    let button =
        live(move || views![button_as("", can_mark(), action, move || edit(line, |plan| mark(plan, untrack(now))))]);
    views![FigureField::new(label, value, words::FOUND_BY_ITSELF, take).view(), button]
}
