//! Picking the maker by name, which takes the search straight there.

use cellwire_app::{Command, Core};
use cellwire_help::{Guide, Part, Topic};
use cellwire_session::Maker;
use cellwire_words::{Phrase, say};
use leptos::prelude::*;

use crate::state::use_app;
use crate::widgets::{Views, block, followed_choice, help_link, inline, live, views};
use crate::words;

#[component]
pub fn MakerChoice() -> impl IntoView {
    let app = use_app();
    let makers = Maker::all().map(|maker| (Some(maker), maker.name()));
    let options = [(None, words::ANY_MAKER.into())].into_iter().chain(makers).collect();
    let (chosen, choose) = (move || app.core(Core::maker), move |maker| app.send(Command::ChooseMaker(maker)));
    let maker = Memo::new(move |_| chosen());
    let wiring = move || views![block("wiring", maker.get().map(wiring).unwrap_or_default())];
    block("row fields maker", views![followed_choice(words::MAKER_TO_LOOK_FOR, options, chosen, choose), live(wiring)])
}

/// The first lines of its cable's help, its speeds, and the way to the drawing.
fn wiring(maker: Maker) -> Views {
    let (guide, cable) = (Guide::new(use_app().language_untracked()), Topic::Cable(maker));
    let speeds = Phrase::join(maker.speeds().iter().map(|baud| Phrase::from(*baud)), " / ");
    views![
        guide.part(&cable.id()).map(Part::summary).map(|text| inline("", text)),
        inline("", say!(words::SPEEDS, speeds)),
        help_link(cable, words::SHOW_THE_CABLE),
    ]
}
