//! What the user says of a test.

use std::sync::Arc;

use cellwire_analysis::discharge::{Input, Plan, Rate};
use cellwire_app::{Command, Slot};
use cellwire_model::Millis;
use cellwire_words::discharge::{ENTER_RATED, RATE};
use cellwire_words::{Phrase, Text};
use leptos::prelude::*;

use super::alarm::SoundControls;
use crate::browser::hosting::is_hosted;
use crate::state::use_app;
use crate::widgets::{block, button_as, folded, followed_choice, inline, live, note, panel, t, views};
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
    let field = move |input: Input, unit, hint, if_empty: Option<Text>| {
        let value = Signal::derive(move || Input::show(figure(line, input)));
        // What is refused leaves the figure unset, so that no result rests on an earlier one.
        let take: Take = Arc::new(move |text| {
            set_figure(line, input, input.parse(text).unwrap_or_default());
            input.parse(text).map(drop)
        });
        view! { <PlanField label=input.label() unit=Some(unit) hint if_empty value take /> }.into_any()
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
    let take: Take = Arc::new(move |text| {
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
    views![
        view! { <PlanField label unit=None hint=words::FOUND_BY_ITSELF if_empty=None value take /> }.into_any(),
        button
    ]
}

type Take = Arc<dyn Fn(&str) -> Result<(), Phrase> + Send + Sync>;

/// Hands its text over with each key, and follows a `value` that changes by other means, as when a site is known again.
#[component]
fn PlanField(
    label: Text,
    unit: Option<Text>,
    hint: Text,
    if_empty: Option<Text>,
    value: Signal<String>,
    take: Take,
) -> impl IntoView {
    let (text, problem) = (RwSignal::new(value.get_untracked()), RwSignal::new(None::<Phrase>));
    let taken = StoredValue::new(value.get_untracked());
    Effect::new(move || {
        let value = value.get();
        if taken.with_value(|taken| *taken != value) {
            taken.set_value(value.clone());
            text.set(value);
            problem.set(None);
        }
    });
    let on_input = move |event: web_sys::Event| {
        let typed = event_target_value(&event);
        problem.set(take(&typed).err());
        taken.set_value(value.get_untracked());
        text.set(typed);
    };
    let message = live(move || {
        let if_empty = if_empty.filter(|_| text.read().is_empty()).map(|it| inline("aside", it));
        views![problem.get().map(|problem| inline("act", problem)).or(if_empty)]
    });
    let id = format!("input-{}", use_app().element_number());
    view! {
        <div class="field">
            <label for=id.clone()>{t(label)}</label>
            <div class="with-unit">
                <input
                    id=id.clone()
                    type="text"
                    autocomplete="off"
                    placeholder=t(hint)
                    aria-invalid=move || problem.with(Option::is_some).then_some("true")
                    aria-describedby=format!("{id}-message")
                    prop:value=move || text.get()
                    on:input=on_input
                />
                {unit.map(|unit| inline("aside", unit))}
            </div>
            <span id=format!("{id}-message") role="status">{message}</span>
        </div>
    }
}
