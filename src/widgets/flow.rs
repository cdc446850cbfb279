//! When a part of the page is drawn again.

use std::hash::Hash;
use std::sync::Arc;

use leptos::html::Div;
use leptos::prelude::*;

use super::Views;
use crate::browser::markup;

/// Follows what `draw` reads, and changes only the text and attributes that differ. It must hold no input and
/// no other `live`, which would be made anew each time.
pub fn live(draw: impl Fn() -> Views + Send + 'static) -> AnyView {
    let draw: Box<dyn Fn() -> Views + Send> = Box::new(draw);
    draw.into_any()
}

/// For a `div` that follows markup from the report crate, which escapes all text.
pub fn showing(html: impl Fn() -> String + 'static) -> NodeRef<Div> {
    let (node, html): (_, Box<dyn Fn() -> String>) = (NodeRef::<Div>::new(), Box::new(html));
    Effect::new(move || node.get().into_iter().for_each(|element| markup::show(&element, &html())));
    node
}

/// Builds anew when `key` changes, and only then, so that inputs keep their text and focus.
pub fn when<K: Clone + PartialEq + Send + Sync + 'static>(
    key: impl Fn() -> K + Send + Sync + 'static,
    build: impl Fn(K) -> Views + Send + Sync + 'static,
) -> AnyView {
    let key = Memo::new(move |_| key());
    // Merely tracking a memo that has not run yet would build everything twice.
    remount(Box::new(move || key.with(|_| ())), Box::new(move || build(key.get())))
}

/// A keyed list: a row is built once, and moves with its key.
pub fn each<K: Clone + Eq + Hash + Send + Sync + 'static>(
    keys: impl Fn() -> Vec<K> + Send + Sync + 'static,
    row: impl Fn(K) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    keyed(Memo::new(move |_| keys()), Arc::new(row))
}

fn keyed<K: Clone + Eq + Hash + Send + Sync + 'static>(
    keys: Memo<Vec<K>>,
    row: Arc<dyn Fn(K) -> AnyView + Send + Sync>,
) -> AnyView {
    view! { <For each=move || keys.get() key=K::clone children=move |key| untrack(|| row(key)) /> }.into_any()
}

pub fn only_if(
    condition: impl Fn() -> bool + Send + Sync + 'static,
    build: impl Fn() -> Views + Send + Sync + 'static,
) -> AnyView {
    let condition: Box<dyn Fn() -> bool + Send + Sync> = Box::new(condition);
    let build: Box<dyn Fn() -> Views + Send + Sync> = Box::new(build);
    when(condition, move |holds| if holds { build() } else { Vec::new() })
}

fn remount(track: Box<dyn Fn() + Send + Sync>, build: Box<dyn Fn() -> Views + Send + Sync>) -> AnyView {
    let build = Arc::new(build);
    live(move || {
        track();
        let build = build.clone();
        // Leptos never reuses the elements of one closure for another.
        vec![live(move || untrack(|| build()))]
    })
}
