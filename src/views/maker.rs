//! Picking the maker by name, which takes the search straight there.

use cellwire_app::{Command, Core};
use cellwire_session::Maker;
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{block, followed_choice, inline, live, views};
use crate::words;

#[component]
pub fn MakerChoice() -> impl IntoView {
    let app = use_app();
    let makers = Maker::all().map(|maker| (Some(maker), maker.name()));
    let options = [(None, words::ANY_MAKER.into())].into_iter().chain(makers).collect();
    let (chosen, choose) = (move || app.core(Core::maker), move |maker| app.send(Command::ChooseMaker(maker)));
    let wiring = move || views![chosen().map(|maker| inline("", maker.wiring()))];
    block("row fields maker", views![followed_choice(words::MAKER_TO_LOOK_FOR, options, chosen, choose), live(wiring)])
}
