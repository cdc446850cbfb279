//! A value with what must be known about it, alone or under a name.

use std::rc::Rc;

use cellwire_analysis::{Judgement, Level};
use cellwire_words::Phrase;
use leptos::prelude::*;

use super::{Views, block, inline, t, views};
use crate::words;

/// The style sheet gives each a sign as well as a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Muted,
    Good,
    Watch,
    Act,
    Unknown,
}

impl Tone {
    pub const fn class(self) -> &'static str {
        ["plain", "muted", "good", "watch", "act", "unknown"][self as usize]
    }
}

impl From<Option<Level>> for Tone {
    fn from(level: Option<Level>) -> Self {
        match level {
            None => Self::Plain,
            Some(Level::Watch) => Self::Watch,
            Some(Level::Act) => Self::Act,
        }
    }
}

impl From<Judgement> for Tone {
    fn from(judgement: Judgement) -> Self {
        match judgement {
            Judgement::Act => Self::Act,
            Judgement::Watch => Self::Watch,
            Judgement::Clear => Self::Good,
            Judgement::Unknown => Self::Unknown,
        }
    }
}

#[derive(Clone, Default)]
pub struct Shown {
    text: Phrase,
    /// An assumption, an age or the like.
    notes: Vec<Phrase>,
    tone: Tone,
    show_chart: Option<Rc<dyn Fn()>>,
}

impl Shown {
    pub fn new(text: impl Into<Phrase>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// A value that has not come is said so, never shown as 0.
    pub fn or_unread(text: Option<impl Into<Phrase>>) -> Self {
        text.map_or_else(|| Self::new(words::NOT_READ).toned(Tone::Muted), Self::new)
    }

    pub fn toned(self, tone: impl Into<Tone>) -> Self {
        Self { tone: tone.into(), ..self }
    }

    /// Takes the tone of a finding, where there is one.
    pub fn at_level(self, level: Option<Level>) -> Self {
        if level.is_some() { self.toned(level) } else { self }
    }

    pub fn leading_to_chart(self, show: impl Fn() + 'static) -> Self {
        Self { show_chart: Some(Rc::new(show)), ..self }
    }

    pub fn noted(mut self, note: Option<impl Into<Phrase>>) -> Self {
        self.notes.extend(note.map(Into::into));
        self
    }

    fn aside(notes: Vec<Phrase>) -> Option<AnyView> {
        (!notes.is_empty()).then(|| inline("aside", Phrase::join(notes, " · ")))
    }

    pub fn view(self) -> AnyView {
        let text = inline(self.tone.class(), self.text);
        let text = match self.show_chart {
            Some(show) => {
                view! { <button type="button" class="charted" title=t(words::SHOW_ITS_CHART) on:click=move |_| show()>{text}</button> }
                    .into_any()
            }
            None => text,
        };
        block("value", views![text, Self::aside(self.notes)])
    }

    /// As a table's cell, with as few elements as can be. `chart` tells the row's click handler which value it is.
    pub fn cell(self, chart: Option<&'static str>) -> AnyView {
        let text = t(self.text) + " ";
        view! { <td class=self.tone.class() data-chart=chart>{text} {Self::aside(self.notes)}</td> }.into_any()
    }
}

pub fn tag(tone: Tone, text: impl Into<Phrase>) -> AnyView {
    inline(["tag", "tag muted", "tag good", "tag watch", "tag act", "tag unknown"][tone as usize], text)
}

pub struct Fact(Phrase, Shown);

pub fn fact(name: impl Into<Phrase>, value: Shown) -> Fact {
    Fact(name.into(), value)
}

/// Names and values, one under the other.
pub fn facts(facts: Vec<Fact>) -> AnyView {
    definitions("facts", facts)
}

/// Large values side by side.
pub fn figures(facts: Vec<Fact>) -> AnyView {
    definitions("figures", facts)
}

fn definitions(class: &'static str, facts: Vec<Fact>) -> AnyView {
    let entry = |Fact(name, value)| {
        view! {
            <div>
                <dt>{inline("", name)}</dt>
                <dd>{value.view()}</dd>
            </div>
        }
        .into_any()
    };
    view! { <dl class=class>{facts.into_iter().map(entry).collect::<Views>()}</dl> }.into_any()
}
