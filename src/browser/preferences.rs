//! Small strings that outlive the page, in localStorage.

use cellwire_app::StorageError;
use gloo_events::EventListener;
use web_sys::Storage;

use super::js;
use super::storage::Failure;

/// Every page opened from `file://` shares one storage.
const PREFIX: &str = "cellwire.";

/// Each key with its text. There are none where storage is blocked.
pub fn all() -> Vec<(String, String)> {
    let Ok(storage) = local_storage() else { return Vec::new() };
    let entry = |index| {
        let key = storage.key(index).ok()??;
        Some((key.strip_prefix(PREFIX)?.into(), storage.get_item(&key).ok()??))
    };
    (0..storage.length().unwrap_or(0)).filter_map(entry).collect()
}

pub fn set(key: &str, value: &str) -> Result<(), Failure> {
    Ok(local_storage()?.set_item(&format!("{PREFIX}{key}"), value)?)
}

/// Reports each change that another tab makes, for the life of the page.
pub fn on_change(callback: impl Fn() + 'static) {
    if let Ok(window) = js::window() {
        EventListener::new(&window, "storage", move |_| callback()).forget();
    }
}

/// Pages opened from `file://` have no channel between them but the news of a change to this storage.
pub fn tell_other_tabs() {
    if set("news", "1").is_ok() {
        let _ = local_storage().map(|storage| storage.remove_item(&format!("{PREFIX}news")));
    }
}

fn local_storage() -> Result<Storage, Failure> {
    js::window()?.local_storage()?.ok_or(Failure(StorageError::Blocked))
}
