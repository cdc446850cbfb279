//! Small strings that outlive the page, in localStorage.

use web_sys::Storage;

use super::js;
use super::storage::StorageError;

pub fn get(key: &str) -> Result<Option<String>, StorageError> {
    Ok(local_storage()?.get_item(&prefixed(key))?)
}

pub fn set(key: &str, value: &str) -> Result<(), StorageError> {
    Ok(local_storage()?.set_item(&prefixed(key), value)?)
}

fn local_storage() -> Result<Storage, StorageError> {
    js::window()?.local_storage()?.ok_or(StorageError::Blocked)
}

/// Every page opened from `file://` shares one storage.
fn prefixed(key: &str) -> String {
    format!("cellwire.{key}")
}
