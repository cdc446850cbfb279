//! What the stored forms and the export share.

use serde_json::{Map, Value};

/// The keys that have a value.
pub(super) fn object<const N: usize>(entries: [(&str, Option<Value>); N]) -> Value {
    let mut object = Map::new();
    for (key, value) in entries {
        if let Some(value) = value {
            object.insert(key.into(), value);
        }
    }
    object.into()
}
