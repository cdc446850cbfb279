//! Texts by their keys. They have a database of their own, so that the visits' stays as version 1 knows it.

use cellwire_app::DocumentChange;
use js_sys::Uint8Array;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::IdbTransactionMode;

use super::database::{Schema, Transaction, result_of};
use super::failure::Failure;
use crate::browser::js;

const DOCUMENTS: &str = "documents";
const SCHEMA: Schema = Schema { name: "cellwire.sites", stores: &[DOCUMENTS] };

pub async fn all() -> Result<Vec<(String, String)>, Failure> {
    let transaction = Transaction::begin(SCHEMA, IdbTransactionMode::Readonly).await?;
    let store = transaction.store(DOCUMENTS)?;
    let keys = js::items(result_of(&store.get_all_keys()?).await?);
    let texts = js::items(result_of(&store.get_all()?).await?);
    Ok(keys.iter().zip(texts).filter_map(|(key, text)| key.as_string().zip(text_of(&text))).collect())
}

/// A text is stored as UTF-8, as a string with one Chinese word takes two bytes for each character. A string is read too.
fn text_of(stored: &JsValue) -> Option<String> {
    match stored.dyn_ref::<Uint8Array>() {
        Some(bytes) => String::from_utf8(bytes.to_vec()).ok(),
        None => stored.as_string(),
    }
}

/// All or none of them. Tells whether each followed what was stored.
pub async fn put(changes: &[DocumentChange]) -> Result<bool, Failure> {
    let transaction = Transaction::begin(SCHEMA, IdbTransactionMode::Readwrite).await?;
    let store = transaction.store(DOCUMENTS)?;
    for change @ DocumentChange { key, text, .. } in changes {
        if !change.follows(text_of(&result_of(&store.get(&key.into())?).await?).as_deref()) {
            return Ok(false);
        }
        match text {
            Some(text) => store.put_with_key(&Uint8Array::from(text.as_bytes()), &key.into())?,
            None => store.delete(&key.into())?,
        };
    }
    transaction.commit().await.map(|()| true)
}
