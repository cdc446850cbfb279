//! The writes to a string: commissioning, addresses, IDs and balancing.

use cellwire_app::{Command, Topic};
use cellwire_model::{Device, DeviceId, typed};
use cellwire_session::{Line, Write, compose};
use cellwire_terms::Term;
use cellwire_words::line::ID_UNFIT;
use cellwire_words::{Phrase, Text, frames, say};

use leptos::prelude::*;

use crate::state::use_app;
use crate::views::controls::{lock_switch, outcome, write_button};
use crate::widgets::{
    Tone, Views, block, button_as, choice, followed_field, live, note, panel, subheading, tag, views, when,
};
use crate::words;

#[component]
pub fn Tools(line: u8) -> impl IntoView {
    let column = |title: Text, content: Views| block("stack", views![subheading(title), content]);
    let columns = views![
        column(words::COMMISSIONING, commissioning(line)),
        column(words::ADDRESSES, views![addresses(line), ids(line)]),
        column(words::BALANCING, balancing(line)),
    ];
    views![panel(words::CONTROLS, views![live(lock_switch)], views![block("columns", columns)])]
}

/// A number that the user types, and that says what is wrong with it when it is used.
#[derive(Clone, Copy)]
struct Number {
    label: Text,
    text: RwSignal<String>,
}

impl Number {
    fn new(label: impl Into<Text>, start: Option<impl ToString>) -> Self {
        Self { label: label.into(), text: RwSignal::new(start.map(|it| it.to_string()).unwrap_or_default()) }
    }

    fn input(self) -> AnyView {
        followed_field(self.label, self.text.into(), move |text| self.text.set(text.into()))
    }

    fn read<T>(self, parse: impl Fn(&str) -> Option<T>, problem: Text) -> Result<T, Phrase> {
        parse(&self.text.get_untracked()).ok_or_else(|| say!(frames::LABELLED, self.label, problem))
    }

    fn address(self) -> Result<u8, Phrase> {
        self.read(|text| compose::number(text)?.try_into().ok(), words::ENTER_AN_ADDRESS)
    }
}

fn propose_button(line: u8, label: Text, write: impl Fn() -> Result<Write, Phrase> + Copy + Send + 'static) -> AnyView {
    let propose = move || match write() {
        Ok(write) => use_app().send(Command::Propose { line, write }),
        Err(problem) => use_app().send(Command::Notify(Topic::Control, problem)),
    };
    live(move || views![button_as("write", use_app().is_unlocked(), label, propose)])
}

fn commissioning(line: u8) -> Views {
    let form = move |(is_running, range): (bool, Option<(u8, u8)>)| {
        if is_running {
            return views![tag(Tone::Watch, words::COMMISSIONING_RUNS)];
        }
        let (first, last) = range.unzip();
        let (first, last) = (Number::new(words::FIRST_ADDRESS, first), Number::new(words::LAST_ADDRESS, last));
        let range = move || Ok(Write::Commission { first: first.address()?, last: last.address()? });
        views![block(
            "row fields",
            views![first.input(), last.input(), propose_button(line, words::START_COMMISSIONING, range)]
        )]
    };
    views![
        note(words::COMMISSIONING_STEPS),
        when(move || use_app().line(line, |line| (line.is_commissioning(), line.suggested_range())), form),
    ]
}

/// Offered only for the sensors whose ID is missing or doubled.
fn ids(line: u8) -> Views {
    let app = use_app();
    let needing = move || {
        app.scene(|scene| {
            scene.site().sensors_on(line).map(|(id, _)| id).filter(|id| scene.site().needs_id(*id)).collect()
        })
    };
    let form = move |sensors: Vec<DeviceId>| {
        let named = |id: &DeviceId| match id.device {
            Device::Sensor(address) => Some((address, Phrase::from(id.device))),
            _ => None,
        };
        let options: Vec<(u8, Phrase)> = sensors.iter().filter_map(named).collect();
        let Some(&(first, _)) = options.first() else { return Vec::new() };
        let (chosen, id) = (RwSignal::new(first), Number::new(words::NEW_ID, app.line(line, Line::suggested_id)));
        let write =
            move || Ok(Write::SetId { address: chosen.get_untracked(), id: id.read(compose::number, ID_UNFIT)? });
        let which = choice(words::SENSOR_WITH_NO_ID, options, &first, move |address| chosen.set(address));
        views![
            note(words::WHY_AN_ID),
            block("row fields", views![which, id.input(), propose_button(line, Term::SetId.into(), write)])
        ]
    };
    views![when(needing, form), live(move || views![outcome(line, |write| matches!(write, Write::SetId { .. }))])]
}

fn addresses(line: u8) -> Views {
    let [from, to] = [words::PRESENT_ADDRESS, Term::NewAddress.into()].map(|label| Number::new(label, None::<u8>));
    let change = move || Ok(Write::ChangeAddress { from: from.address()?, to: to.address()? });
    views![
        block("row fields", views![from.input(), to.input(), propose_button(line, Term::ChangeAddress.into(), change)]),
        live(move || views![outcome(line, |write| matches!(write, Write::ChangeAddress { .. }))]),
        block("row", views![live(move || views![write_button(line, Term::ResetAddresses, Write::ResetAddresses)])]),
    ]
}

fn balancing(line: u8) -> Views {
    // It follows the median while blocks are found and read, until the user comes to the field.
    let (target, is_the_users) = (Number::new(words::TARGET_IN_MV, None::<u32>), StoredValue::new(false));
    let median = Memo::new(move |_| use_app().line(line, |line| line.suggested_balance_mv()));
    Effect::new(move || {
        if let Some(mv) = median.get().filter(|_| !is_the_users.get_value()) {
            target.text.set(mv.to_string());
        }
    });
    let start = propose_button(line, words::START_BALANCING, move || {
        Ok(Write::Balance { target_mv: target.read(typed::block_mv, words::ENTER_A_TARGET)? })
    });
    views![
        note(words::BALANCING_REPEATS),
        view! { <div class="row fields"><div on:focusin=move |_| is_the_users.set_value(true)>{target.input()}</div> {start}</div> }.into_any(),
        live(move || views![outcome(line, |write| matches!(write, Write::Balance { .. }))]),
    ]
}
