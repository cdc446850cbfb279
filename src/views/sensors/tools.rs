//! The writes to a string: commissioning, addresses and balancing.

use cellwire_app::{Command, Core, Topic};
use cellwire_session::Write;
use cellwire_terms::Term;
use cellwire_words::{Phrase, Text, say};

use leptos::prelude::*;

use crate::state::use_app;
use crate::views::controls::{lock_switch, outcome, write_button};
use crate::widgets::{
    Tone, Views, block, button, button_as, followed_field, live, note, panel, subheading, tag, views, when,
};
use crate::words;

#[component]
pub fn Tools(line: u8) -> impl IntoView {
    let column = |title: Text, content: Views| block("stack", views![subheading(title), content]);
    let columns = views![
        column(words::COMMISSIONING, commissioning(line)),
        column(words::ADDRESSES, addresses(line)),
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

    fn read<T: TryFrom<u32>>(self) -> Result<T, Phrase> {
        let number = cellwire_session::compose::number(&self.text.get_untracked()).and_then(|it| it.try_into().ok());
        number.ok_or_else(|| say!(words::NOT_A_NUMBER, self.label))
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
    let form = move |(armed, next): (Option<u8>, Option<u8>)| {
        let Some(address) = armed else {
            let next = Number::new(words::NEXT_ADDRESS, next);
            let arm = propose_button(line, words::ARM, move || Ok(Write::Commission { address: next.read()? }));
            return views![block("row fields", views![next.input(), arm])];
        };
        let disarm = move || use_app().send(Command::Disarm { line });
        views![
            tag(Tone::Watch, say!(words::ARMED, address)),
            block(
                "row",
                views![
                    button(words::DISARM, disarm),
                    use_app().core(Core::is_demo).then(|| button(words::POWER_A_SIMULATED_SENSOR, move || use_app()
                        .send(Command::PowerDemoSensor { line }))),
                ]
            ),
        ]
    };
    views![
        note(words::COMMISSIONING_STEPS),
        when(move || use_app().line(line, |line| (line.armed(), line.next_free_address())), form),
        live(move || views![outcome(line, |write| matches!(write, Write::Commission { .. }))]),
    ]
}

fn addresses(line: u8) -> Views {
    let [from, to] = [words::PRESENT_ADDRESS, Term::NewAddress.into()].map(|label| Number::new(label, None::<u8>));
    let change = move || Ok(Write::ChangeAddress { from: from.read()?, to: to.read()? });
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
    let start = propose_button(line, words::START_BALANCING, move || Ok(Write::Balance { target_mv: target.read()? }));
    views![
        note(words::BALANCING_REPEATS),
        view! { <div class="row fields"><div on:focusin=move |_| is_the_users.set_value(true)>{target.input()}</div> {start}</div> }.into_any(),
        live(move || views![outcome(line, |write| matches!(write, Write::Balance { .. }))]),
    ]
}
