//! The page's address, its language, and what the build put into it.

use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlTemplateElement};

use super::js;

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

/// The browser's language, such as `zh-CN`.
pub fn browser_language() -> String {
    js::window().ok().and_then(|window| window.navigator().language()).unwrap_or_default()
}

/// Tells screen readers and the choice of fonts which language the page is in.
pub fn set_language(tag: &str) {
    if let Some(root) = element("html") {
        let _ = root.set_attribute("lang", tag);
    }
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

fn element(selector: &str) -> Option<Element> {
    js::document().ok()?.query_selector(selector).ok()?
}
