//! JSON as people save it, and its values by key.

use std::ops::RangeInclusive;

use serde_json::{Map, Value};

use super::SettingsError;

pub(super) type Read<T> = Result<Option<T>, SettingsError>;

/// `None` where the key is absent or null.
pub(super) fn field<'a, T>(object: &'a Value, key: &'static str, read: impl FnOnce(&'a Value) -> Option<T>) -> Read<T> {
    match &object[key] {
        Value::Null => Ok(None),
        value => read(value).map(Some).ok_or(SettingsError::BadValue(key)),
    }
}

pub(super) fn text(object: &Value, key: &'static str) -> Result<String, SettingsError> {
    Ok(field(object, key, Value::as_str)?.unwrap_or_default().into())
}

/// Spreadsheets and scripts write 50 as 50.0.
pub(super) fn whole(value: &Value) -> Option<i64> {
    value.as_f64().filter(|number| number.fract() == 0.0).map(|number| number as i64)
}

pub(super) fn number(object: &Value, key: &'static str, range: RangeInclusive<u32>) -> Read<u32> {
    field(object, key, |value| whole(value)?.try_into().ok().filter(|number| range.contains(number)))
}

pub(super) fn section<'a>(object: &'a Value, key: &'static str) -> Result<&'a Value, SettingsError> {
    field(object, key, Value::as_object).map(|_| &object[key])
}

pub(super) fn list<'a>(object: &'a Value, key: &'static str) -> Result<&'a [Value], SettingsError> {
    Ok(field(object, key, Value::as_array)?.map_or(&[], Vec::as_slice))
}

pub(super) fn object<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Value {
    let mut map = Map::new();
    for (key, value) in entries {
        map.insert(key.into(), value);
    }
    map.into()
}

/// Reads a file that may have been through an editor, which may save UTF-16. A code page is refused: guessing it would
/// garble the names. The error is `NotUnicode` or `NotJson`.
pub fn read_json(bytes: &[u8]) -> Result<Value, SettingsError> {
    let (text, _, has_errors) = encoding_rs::UTF_8.decode(bytes);
    if let Some((before, _)) = text.split_once(char::REPLACEMENT_CHARACTER).filter(|_| has_errors) {
        return Err(SettingsError::NotUnicode { line: before.split('\n').count() });
    }
    serde_json::from_str(&text).map_err(|error| SettingsError::NotJson { line: error.line() })
}
