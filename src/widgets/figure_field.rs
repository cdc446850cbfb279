//! An input for a figure that results rest on.

use cellwire_words::{Phrase, Text};
use leptos::prelude::*;

use super::inputs::Take;
use super::{inline, live, t, views};
use crate::state::use_app;

/// Hands its text over with each key, and follows a `value` that changes by other means, as when a site is known again.
pub struct FigureField {
    pub label: Text,
    pub value: Signal<String>,
    pub hint: Signal<Phrase>,
    pub take: Take,
    pub unit: Option<Text>,
    pub if_empty: Option<Text>,
    /// Whether a refused text brings back what stood there before, so that the keys up to the bad one do not count.
    pub restores: bool,
}

impl FigureField {
    pub fn new(label: Text, value: Signal<String>, hint: impl Into<Phrase>, take: Take) -> Self {
        Self { label, value, hint: Signal::stored(hint.into()), take, unit: None, if_empty: None, restores: false }
    }

    pub fn view(self) -> AnyView {
        let Self { label, value, hint, take, unit, if_empty, restores } = self;
        let (text, problem) = (RwSignal::new(value.get_untracked()), RwSignal::new(None::<Phrase>));
        let [taken, before] = [(); 2].map(|()| StoredValue::new(value.get_untracked()));
        Effect::new(move || {
            let value = value.get();
            if taken.with_value(|taken| *taken != value) {
                taken.set_value(value.clone());
                before.set_value(value.clone());
                text.set(value);
                problem.set(None);
            }
        });
        let on_input = move |event: web_sys::Event| {
            let typed = event_target_value(&event);
            let refusal = take(&typed).err();
            if refusal.is_some() && restores {
                let _was_taken_before = take(&before.get_value());
            }
            problem.set(refusal);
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
                        placeholder=move || t(hint.get())
                        aria-invalid=move || problem.with(Option::is_some).then_some("true")
                        aria-describedby=format!("{id}-message")
                        prop:value=move || text.get()
                        on:focus=move |_| before.set_value(value.get_untracked())
                        on:input=on_input
                    />
                    {unit.map(|unit| inline("aside", unit))}
                </div>
                <span id=format!("{id}-message") role="status">{message}</span>
            </div>
        }
        .into_any()
    }
}
