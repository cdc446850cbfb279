//! The page's address, its language, and what the build put into it.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use wasm_bindgen::closure::Closure;
use web_sys::{
    Element, FocusOptions, HtmlElement, HtmlTemplateElement, ResizeObserver, ScrollIntoViewOptions,
    ScrollLogicalPosition,
};

use super::{clock, js};

const FRAMES_WAITED: usize = 10;

/// With its `#`, as in `#/packs`, or empty.
pub fn hash() -> String {
    js::window().and_then(|window| window.location().hash()).unwrap_or_default()
}

pub fn set_hash(hash: &str) {
    let _ = js::window().and_then(|window| window.location().set_hash(hash));
}

/// Reports each new hash, those from [`set_hash`] too, for the life of the page.
pub fn on_hash_change(mut callback: impl FnMut(String) + 'static) {
    if let Ok(window) = js::window() {
        EventListener::new(&window, "hashchange", move |_| callback(hash())).forget();
    }
}

pub fn is_hidden() -> bool {
    js::document().is_ok_and(|document| document.hidden())
}

/// The browser's language, such as `zh-CN`.
pub fn browser_language() -> String {
    js::window().ok().and_then(|window| window.navigator().language()).unwrap_or_default()
}

/// For the language and the theme.
pub fn set_root_attribute(name: &str, value: &str) {
    if let Some(root) = element("html") {
        let _ = root.set_attribute(name, value);
    }
}

/// Tells the styles how tall an element is, in a property of the root, until it is dropped.
pub struct SharedHeight {
    observer: ResizeObserver,
    _on_resize: Closure<dyn Fn()>,
}

impl SharedHeight {
    pub fn of(measured: &HtmlElement, property: &'static str) -> Option<Self> {
        let (style, own) = (element("html")?.unchecked_into::<HtmlElement>().style(), measured.clone());
        let on_resize = Closure::<dyn Fn()>::new(move || {
            let _ = style.set_property(property, &format!("{}px", own.offset_height()));
        });
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok()?;
        observer.observe(measured);
        Some(Self { observer, _on_resize: on_resize })
    }
}

impl Drop for SharedHeight {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

/// Scrolls the element's parent, and never the page, no further than it takes to show the element.
pub fn reveal_in_parent(selector: &str) {
    let Some((parent, element)) = element(selector).and_then(|it| Some((it.parent_element()?, it))) else { return };
    let (outer, inner) = (parent.get_bounding_client_rect(), element.get_bounding_client_rect());
    let shift = (inner.bottom() - outer.bottom()).max(0.0).min(inner.top() - outer.top());
    parent.set_scroll_top(parent.scroll_top() + shift as i32);
}

/// Scrolls to an element and gives it the focus, as soon as it has been drawn: its view may be yet to come.
pub fn reveal_soon(selector: String) {
    scroll_soon(selector, ScrollLogicalPosition::Nearest);
}

/// The same, with the element at the top of the window.
pub fn reveal_at_top_soon(selector: String) {
    scroll_soon(selector, ScrollLogicalPosition::Start);
}

fn scroll_soon(selector: String, position: ScrollLogicalPosition) {
    wasm_bindgen_futures::spawn_local(async move {
        for _ in 0..FRAMES_WAITED {
            clock::before_drawing().await;
            if let Some(element) = element(&selector) {
                let (scroll, focus) = (ScrollIntoViewOptions::new(), FocusOptions::new());
                scroll.set_block(position);
                focus.set_prevent_scroll(true);
                element.scroll_into_view_with_scroll_into_view_options(&scroll);
                let _ = element.unchecked_into::<HtmlElement>().focus_with_options(&focus);
                return;
            }
        }
    });
}

pub fn focus(selector: &str) {
    if let Some(element) = element(selector) {
        let _ = element.unchecked_into::<HtmlElement>().focus();
    }
}

/// Makes the browser ask before it leaves the page, whenever `should_ask` says so.
pub fn guard_leaving(should_ask: impl Fn() -> bool + 'static) {
    let Ok(window) = js::window() else { return };
    let options = EventListenerOptions::enable_prevent_default();
    let ask = move |event: &web_sys::Event| {
        if should_ask() {
            event.prevent_default();
        }
    };
    EventListener::new_with_options(&window, "beforeunload", options, ask).forget();
}

/// The licence notices of the libraries in this file, as plain text.
pub fn notices() -> String {
    let template = element("template#notices").map(Element::unchecked_into::<HtmlTemplateElement>);
    template.and_then(|template| template.content().text_content()).unwrap_or_default()
}

/// All of `style/`, for a saved report to carry.
pub fn styles() -> String {
    element("style#styles").and_then(|style| style.text_content()).unwrap_or_default()
}

pub fn element(selector: &str) -> Option<Element> {
    js::document().ok()?.query_selector(selector).ok()?
}
