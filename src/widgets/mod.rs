//! The parts that views are made of. They give `AnyView`, so that each one's code is in the file once.

mod bars;
mod figure_field;
mod flow;
mod inputs;
mod keys;
mod layout;

mod values;

use cellwire_words::Phrase;
use leptos::prelude::{AnyView, IntoAny};

pub use self::bars::{BarChart, meter};
pub use self::figure_field::FigureField;
pub use self::flow::{each, live, only_if, showing, when};
pub use self::inputs::{
    button, button_as, checkbox, choice, field, file_input, followed_change, followed_choice, followed_field, progress,
    typed_field,
};
pub use self::keys::{PAGE, place_after_key};
pub use self::layout::{Row, block, bullets, folded, help_link, inline, link, note, panel, subheading, table};

pub use self::values::{Fact, Shown, Tone, fact, facts, figures, tag};
use crate::state::use_app;

pub type Views = Vec<AnyView>;

/// In the user's language.
pub fn t(phrase: impl Into<Phrase>) -> String {
    phrase.into().render(use_app().language_untracked())
}

/// What may stand in [`views!`]. An absent part keeps its place, so that its neighbours keep their elements.
pub trait Part {
    fn part(self) -> AnyView;
}

impl Part for AnyView {
    fn part(self) -> AnyView {
        self
    }
}

impl Part for Option<AnyView> {
    fn part(self) -> AnyView {
        self.unwrap_or_else(|| ().into_any())
    }
}

impl Part for Views {
    fn part(self) -> AnyView {
        self.into_any()
    }
}

macro_rules! views {
    ($($part:expr),* $(,)?) => {
        vec![$($crate::widgets::Part::part($part)),*]
    };
}
pub(crate) use views;
