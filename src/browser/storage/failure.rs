//! The browser's storage errors, in the core's terms.

use cellwire_app::StorageError;
use wasm_bindgen::JsValue;

use crate::browser::js;

pub struct Failure(pub StorageError);

impl From<JsValue> for Failure {
    fn from(error: JsValue) -> Self {
        let detail = js::error_detail(&error);
        Self(match js::error_name(&error).as_str() {
            "QuotaExceededError" => StorageError::Full,
            "SecurityError" | "NotAllowedError" => StorageError::Blocked,
            // Chromium has no error name of its own for the setting that blocks site data.
            _ if detail.contains("denied permission") => StorageError::Blocked,
            _ => StorageError::Other(detail),
        })
    }
}
