//! A JSON file as people save it.

use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JsonError {
    #[error("not JSON at line {line}")]
    NotJson { line: usize },
    #[error("not Unicode at line {line}")]
    NotUnicode { line: usize },
}

/// An editor may save UTF-16. A code page is refused: guessing it would garble the names.
pub(crate) fn read(bytes: &[u8]) -> Result<Value, JsonError> {
    let (text, _, has_errors) = encoding_rs::UTF_8.decode(bytes);
    if let Some((before, _)) = text.split_once(char::REPLACEMENT_CHARACTER).filter(|_| has_errors) {
        return Err(JsonError::NotUnicode { line: before.split('\n').count() });
    }
    let mut file = serde_json::from_str(&text).map_err(|error| JsonError::NotJson { line: error.line() })?;
    tidy(&mut file);
    Ok(file)
}

/// Spreadsheets and scripts write 50 as 50.0, and `null` for a key that they leave out.
fn tidy(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(tidy),
        Value::Object(entries) => {
            entries.retain(|_, entry| !entry.is_null());
            entries.values_mut().for_each(tidy);
        }
        _ => {
            let whole = value.as_f64().filter(|number| value.is_f64() && number.fract() == 0.0 && number.abs() < 9e15);
            whole.into_iter().for_each(|number| *value = (number as i64).into());
        }
    }
}
