//! Recorded visits in IndexedDB: a row for each, and its bytes in the segments that they were appended in.

mod database;
pub mod documents;
mod failure;

use std::ops::Range;

use cellwire_app::{StorageError, StoredVisit};
use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{IdbKeyRange, IdbTransactionMode};

use self::database::{Schema, Transaction, result_of};
pub use self::failure::Failure;
pub use super::locks::Lock as Claim;
use super::{js, locks};

const VISITS: &str = "visits";
const SEGMENTS: &str = "segments";
const SCHEMA: Schema = Schema { name: "cellwire.visits", stores: &[VISITS, SEGMENTS] };

#[wasm_bindgen]
extern "C" {
    type StorageManager;

    #[wasm_bindgen(method, catch)]
    fn persist(this: &StorageManager) -> Result<Promise, JsValue>;
}

/// Whether the browser promises never to clear this page's storage by itself.
pub async fn ask_to_persist() -> bool {
    let Some(manager) = js::navigator_feature::<StorageManager>("storage") else { return false };
    js::settle(manager.persist()).await.is_ok_and(|granted| granted.is_truthy())
}

/// While this is held, no tab can delete the visit.
pub async fn claim(id: &str) -> Option<Claim> {
    locks::try_lock(&lock_name(id)).await
}

/// Stores the segment at `row.size` and updates the visit's row but for its name, both or neither.
pub async fn append(row: &StoredVisit, segment: &[u8]) -> Result<(), Failure> {
    let transaction = Transaction::begin(SCHEMA, IdbTransactionMode::Readwrite).await?;
    let name = get_row(&transaction, &row.id).await?.map(|stored| stored.name).unwrap_or_default();
    transaction.store(SEGMENTS)?.put_with_key(&Uint8Array::from(segment), &segment_key(&row.id, row.size as f64))?;
    put_row(&transaction, &StoredVisit { name, size: row.size + segment.len() as u64, ..row.clone() })?;
    transaction.commit().await
}

/// Replaces a visit's row.
pub async fn put(row: &StoredVisit) -> Result<(), Failure> {
    let transaction = Transaction::begin(SCHEMA, IdbTransactionMode::Readwrite).await?;
    put_row(&transaction, row)?;
    transaction.commit().await
}

/// The newest first.
pub async fn list() -> Result<Vec<StoredVisit>, Failure> {
    let transaction = Transaction::begin(SCHEMA, IdbTransactionMode::Readonly).await?;
    let rows = js::items(result_of(&transaction.store(VISITS)?.get_all()?).await?);
    let held = locks::held().await;
    let mark = |visit: StoredVisit| StoredVisit { in_use: held.contains(&lock_name(&visit.id)), ..visit };
    // The rows come in the order of their ids, which begin with the time.
    Ok(rows.iter().rev().filter_map(parse_row).map(mark).collect())
}

/// At most `count` of the segments that begin in `bytes`, in order, and none for an unknown id.
pub async fn read(id: &str, bytes: Range<u64>, count: u32) -> Result<Vec<Vec<u8>>, Failure> {
    let transaction = Transaction::begin(SCHEMA, IdbTransactionMode::Readonly).await?;
    let request = transaction.store(SEGMENTS)?.get_all_with_key_and_limit(&segments_in(id, bytes)?, count)?;
    let segments = js::items(result_of(&request).await?);
    Ok(segments.iter().filter_map(|segment| segment.dyn_ref().map(Uint8Array::to_vec)).collect())
}

pub async fn rename(id: &str, name: &str) -> Result<(), Failure> {
    let transaction = Transaction::begin(SCHEMA, IdbTransactionMode::Readwrite).await?;
    if let Some(visit) = get_row(&transaction, id).await? {
        put_row(&transaction, &StoredVisit { name: name.to_owned(), ..visit })?;
    }
    transaction.commit().await
}

pub async fn delete(id: &str) -> Result<(), Failure> {
    let lock = locks::try_lock(&lock_name(id)).await.ok_or(Failure(StorageError::InUse))?;
    let transaction = Transaction::begin(SCHEMA, IdbTransactionMode::Readwrite).await?;
    transaction.store(SEGMENTS)?.delete(&segments_in(id, 0..u64::MAX)?)?;
    transaction.store(VISITS)?.delete(&id.into())?;
    transaction.commit().await?;
    lock.release().await;
    Ok(())
}

fn lock_name(id: &str) -> String {
    format!("cellwire.visit.{id}")
}

/// A segment's offset in its visit keeps the segments in order.
fn segment_key(id: &str, offset: f64) -> JsValue {
    Array::of2(&id.into(), &offset.into()).into()
}

fn segments_in(id: &str, bytes: Range<u64>) -> Result<JsValue, JsValue> {
    IdbKeyRange::bound(&segment_key(id, bytes.start as f64), &segment_key(id, bytes.end as f64 - 0.5)).map(Into::into)
}

fn parse_row(row: &JsValue) -> Option<StoredVisit> {
    serde_json::from_str(&row.as_string()?).ok()
}

async fn get_row(transaction: &Transaction, id: &str) -> Result<Option<StoredVisit>, Failure> {
    Ok(parse_row(&result_of(&transaction.store(VISITS)?.get(&id.into())?).await?))
}

fn put_row(transaction: &Transaction, visit: &StoredVisit) -> Result<(), Failure> {
    let row = serde_json::to_string(visit).map_err(|error| Failure(StorageError::Other(error.to_string())))?;
    transaction.store(VISITS)?.put_with_key(&row.into(), &visit.id.as_str().into())?;
    Ok(())
}
