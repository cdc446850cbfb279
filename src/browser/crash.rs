//! Hands a panic to `web/boot.js`, which can still speak when the wasm no longer can.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = cellwire, js_name = reportPanic, catch)]
    fn report_panic(detail: &str) -> Result<(), JsValue>;
}

/// Call first in `main`, in the page and in a worker alike.
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let _ = report_panic(&panic.to_string());
    }));
}
