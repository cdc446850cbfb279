//! Buttons and labelled inputs.

use cellwire_words::{Phrase, Text};
use leptos::ev::MouseEvent;
use leptos::prelude::*;
use web_sys::HtmlInputElement;

use super::{Views, block, inline, live, t, views, when};
use crate::browser::files;
use crate::state::{Door, take_files, use_app};
use crate::words;

pub fn button(label: impl Into<Phrase>, press: impl Fn() + 'static) -> AnyView {
    button_as("", true, label, press)
}

pub fn button_as(
    class: &'static str,
    is_enabled: bool,
    label: impl Into<Phrase>,
    press: impl Fn() + 'static,
) -> AnyView {
    fn draw(class: &'static str, is_enabled: bool, label: String, press: Box<dyn Fn()>) -> AnyView {
        view! { <button type="button" class=class disabled=!is_enabled on:click=move |_| press()>{label}</button> }
            .into_any()
    }
    draw(class, is_enabled, t(label), Box::new(press))
}

/// `input` is given the `id` that the label points to.
fn labelled(class: &'static str, label: String, input: impl FnOnce(String) -> Views) -> AnyView {
    let id = format!("input-{}", use_app().element_number());
    block(class, views![view! { <label for=id.clone()>{label}</label> }.into_any(), input(id)])
}

pub(super) type Take = Box<dyn Fn(&str) -> Result<(), Phrase>>;

/// Hands its text over on Enter or on leaving, and shows why it was not taken.
pub fn field(
    label: impl Into<Phrase>,
    text: &str,
    hint: impl Into<Phrase>,
    take: impl Fn(&str) -> Result<(), Phrase> + 'static,
) -> AnyView {
    followed_change(label, Signal::stored(text.into()), hint, take)
}

/// A [`field`] whose text may also change elsewhere.
pub fn followed_change(
    label: impl Into<Phrase>,
    text: Signal<String>,
    hint: impl Into<Phrase>,
    take: impl Fn(&str) -> Result<(), Phrase> + 'static,
) -> AnyView {
    text_input(t(label), text, t(hint), "change", Box::new(take))
}

/// Hands its text over with each key.
pub fn typed_field(label: impl Into<Phrase>, text: &str, take: impl Fn(&str) + 'static) -> AnyView {
    followed_field(label, Signal::stored(text.into()), take)
}

/// A [`typed_field`] whose text may also change elsewhere.
pub fn followed_field(label: impl Into<Phrase>, text: Signal<String>, take: impl Fn(&str) + 'static) -> AnyView {
    let take = move |text: &str| {
        take(text);
        Ok(())
    };
    text_input(t(label), text, String::new(), "input", Box::new(take))
}

fn text_input(label: String, text: Signal<String>, hint: String, event: &'static str, take: Take) -> AnyView {
    let problem = RwSignal::new(None::<Phrase>);
    let take = move |event: web_sys::Event| drop(problem.try_set(take(&event_target_value(&event)).err()));
    labelled("field", label, |id| {
        let input = view! {
            <input
                id=id
                type="text"
                autocomplete="off"
                spellcheck="false"
                prop:value=move || text.get()
                placeholder=hint
                aria-invalid=move || problem.with(Option::is_some).then_some("true")
            />
        };
        let input = input.add_any_attr(leptos::ev::on(leptos::ev::Custom::new(event), take)).into_any();
        let problem = live(move || problem.get().into_iter().map(|problem| inline("act", problem)).collect());
        views![input, view! { <span role="status">{problem}</span> }.into_any()]
    })
}

/// One of `options`, which are values with their names.
pub fn choice<T: Clone + PartialEq + 'static>(
    label: impl Into<Phrase>,
    options: Vec<(T, Phrase)>,
    chosen: &T,
    take: impl Fn(T) + 'static,
) -> AnyView {
    let (values, names): (Vec<T>, Vec<Phrase>) = options.into_iter().unzip();
    let chosen = values.iter().position(|value| value == chosen).unwrap_or(0);
    select(t(label), names, chosen, Box::new(move |index| values.get(index).cloned().into_iter().for_each(&take)))
}

fn select(label: String, names: Vec<Phrase>, chosen: usize, take: Box<dyn Fn(usize)>) -> AnyView {
    let option = |(index, name): (usize, Phrase)| {
        view! { <option value=index.to_string() selected=index == chosen>{t(name)}</option> }.into_any()
    };
    let options: Views = names.into_iter().enumerate().map(option).collect();
    let take = move |event| event_target_value(&event).parse().into_iter().for_each(&take);
    labelled("field", label, |id| views![view! { <select id=id on:change=take>{options}</select> }.into_any()])
}

pub fn checkbox(
    label: impl Into<Phrase>,
    is_checked: impl Into<Signal<bool>>,
    take: impl Fn(bool) + 'static,
) -> AnyView {
    let is_checked: Signal<bool> = is_checked.into();
    let take: Box<dyn Fn(bool)> = Box::new(take);
    labelled("check", t(label), |id| {
        let take = move |event| take(event_target_checked(&event));
        views![view! { <input id=id type="checkbox" prop:checked=is_checked on:change=take /> }.into_any()]
    })
}

/// Whatever the files are, they are taken for what they hold.
pub fn file_input(label: Text, door: Door) -> AnyView {
    let take = move |event: web_sys::Event| {
        let input: HtmlInputElement = event_target(&event);
        take_files(files::listed(input.files()), door);
        // So that the same file can be chosen again.
        input.set_value("");
    };
    labelled("file", t(label), |id| {
        views![view! { <input id=id type="file" multiple=door == Door::Import on:change=take /> }.into_any()]
    })
}

/// A [`choice`] whose value may also change elsewhere. Only then is it made anew, so that it keeps the focus.
pub fn followed_choice<T: Copy + PartialEq + Send + Sync + 'static>(
    label: Text,
    options: Vec<(T, Phrase)>,
    value: impl Fn() -> T + Copy + Send + Sync + 'static,
    take: impl Fn(T) + Copy + Send + Sync + 'static,
) -> AnyView {
    let shown = StoredValue::new(untrack(value));
    let changes = Memo::new(move |count: Option<&u32>| count.unwrap_or(&0) + u32::from(value() != shown.get_value()));
    let select = move |_| {
        shown.set_value(value());
        views![choice(label, options.clone(), &value(), move |chosen| {
            shown.set_value(chosen);
            take(chosen);
        })]
    };
    when(move || changes.get(), select)
}

pub fn progress(label: impl Into<Phrase>, done: u64, total: u64, cancel: impl Fn() + 'static) -> AnyView {
    let label = t(label);
    let permille = (done * 1000).checked_div(total).unwrap_or(0).to_string();
    let bar = view! { <progress max="1000" value=permille aria-label=t(words::PROGRESS)></progress> }.into_any();
    // It takes the place of the button that started the work, so the second click of a double click lands on it.
    let cancel = move |event: MouseEvent| {
        if event.detail() <= 1 {
            cancel()
        }
    };
    let cancel = view! { <button type="button" on:click=cancel>{t(words::CANCEL)}</button> }.into_any();
    block("row", views![bar, inline("", label), cancel])
}
