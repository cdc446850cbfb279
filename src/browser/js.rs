//! What every adapter needs from JavaScript.

use js_sys::{Array, Object, Promise, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{Document, Window};

/// Fails in a worker.
pub fn window() -> Result<Window, JsValue> {
    web_sys::window().ok_or(JsValue::NULL)
}

pub fn document() -> Result<Document, JsValue> {
    window()?.document().ok_or(JsValue::NULL)
}

/// `target[key]`, or `undefined` where that would throw.
pub fn property(target: &JsValue, key: &str) -> JsValue {
    Reflect::get(target, &key.into()).unwrap_or_default()
}

/// `navigator[name]`, where this browser offers it to this page.
pub fn navigator_feature<T: JsCast>(name: &str) -> Option<T> {
    let feature = property(&property(&js_sys::global(), "navigator"), name);
    feature.is_object().then(|| feature.unchecked_into())
}

pub fn object(entries: &[(&str, &JsValue)]) -> Object {
    let object = Object::new();
    for (key, value) in entries {
        let _ = Reflect::set(&object, &(*key).into(), value);
    }
    object
}

/// The items of an array, and none for any other value.
pub fn items(value: JsValue) -> Vec<JsValue> {
    value.dyn_into::<Array>().map(|array| array.to_vec()).unwrap_or_default()
}

/// Waits for a call that can both throw and reject.
pub async fn settle(call: Result<Promise, JsValue>) -> Result<JsValue, JsValue> {
    JsFuture::from(call?).await
}

/// Such as `NotFoundError`.
pub fn error_name(error: &JsValue) -> String {
    property(error, "name").as_string().unwrap_or_default()
}

/// The browser's own words, for a bug report.
pub fn error_detail(error: &JsValue) -> String {
    let message = property(error, "message").as_string().unwrap_or_default();
    format!("{}: {message}", error_name(error))
}
