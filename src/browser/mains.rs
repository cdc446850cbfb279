//! Whether the laptop is plugged in.

use js_sys::Promise;
use wasm_bindgen::prelude::*;

use super::js;

#[wasm_bindgen]
extern "C" {
    type Navigator;

    #[wasm_bindgen(method, catch, js_name = getBattery)]
    fn get_battery(this: &Navigator) -> Result<Promise, JsValue>;
}

/// `None` where the browser does not tell. A computer with no battery counts as plugged in.
pub async fn is_connected() -> Option<bool> {
    let navigator: Navigator = js::property(&js_sys::global(), "navigator").unchecked_into();
    js::property(&js::settle(navigator.get_battery()).await.ok()?, "charging").as_bool()
}
