//! When a part of the page is drawn again.

use leptos::prelude::*;

use super::Views;

/// Follows what `draw` reads, and changes only the text and attributes that differ. It must hold no input and
/// no other `live`, which would be made anew each time.
pub fn live(draw: impl Fn() -> Views + Send + 'static) -> AnyView {
    let draw: Box<dyn Fn() -> Views + Send> = Box::new(draw);
    draw.into_any()
}

/// Builds anew when `key` changes, and only then, so that inputs keep their text and focus.
pub fn when<K: Clone + PartialEq + Send + Sync + 'static>(
    key: impl Fn() -> K + Send + Sync + 'static,
    build: impl Fn(K) -> Views + Send + Sync + 'static,
) -> AnyView {
    let key = Memo::new(move |_| key());
    remount(Box::new(move || key.track()), Box::new(move || build(key.get())))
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
    let build = std::sync::Arc::new(build);
    live(move || {
        track();
        let build = build.clone();
        // Leptos never reuses the elements of one closure for another.
        vec![live(move || untrack(|| build()))]
    })
}
