//! Recorded visits in IndexedDB: a row for each, and its bytes in the segments that they were appended in.

mod database;

use js_sys::{Array, Math, Uint8Array};
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{IdbKeyRange, IdbTransactionMode};

use self::database::{Transaction, result_of};
use super::{js, locks};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StorageError {
    /// A setting or a policy forbids this page to store anything.
    Blocked,
    Full,
    /// Some tab is still recording that visit.
    InUse,
    /// Anything else, in the browser's words.
    Other(String),
}

impl From<JsValue> for StorageError {
    fn from(error: JsValue) -> Self {
        match js::error_name(&error).as_str() {
            "QuotaExceededError" => Self::Full,
            "SecurityError" | "NotAllowedError" => Self::Blocked,
            _ => Self::Other(js::error_detail(&error)),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Visit {
    pub id: String,
    /// Milliseconds since 1970, as is `updated`.
    pub started: i64,
    pub updated: i64,
    /// Empty until the user names it.
    pub name: String,
    #[serde(default)]
    pub is_demo: bool,
    /// Bytes in all its segments.
    pub size: u64,
    /// Some tab, perhaps this one, is still recording it.
    #[serde(skip)]
    pub in_use: bool,
}

/// The only way to add to a visit. No tab can delete the visit while this lives.
pub struct VisitWriter {
    id: String,
    started: i64,
    is_demo: bool,
    _lock: Option<locks::Lock>,
}

impl VisitWriter {
    /// Stores nothing yet: the visit is listed from its first segment on.
    pub async fn begin(started: i64, is_demo: bool) -> Self {
        let id = format!("{started}-{:08x}", (Math::random() * f64::from(u32::MAX)) as u32);
        Self { _lock: locks::try_lock(&lock_name(&id)).await, id, started, is_demo }
    }

    pub fn id(&self) -> &str {
        &self.id
    }

    /// Stores the segment and updates the visit's row, both or neither.
    pub async fn append(&self, now: i64, segment: &[u8]) -> Result<(), StorageError> {
        let transaction = Transaction::begin(IdbTransactionMode::Readwrite).await?;
        let first = || Visit { id: self.id.clone(), started: self.started, is_demo: self.is_demo, ..Visit::default() };
        let mut visit = get_row(&transaction, &self.id).await?.unwrap_or_else(first);
        transaction.segments.put_with_key(&Uint8Array::from(segment), &segment_key(&self.id, visit.size as f64))?;
        visit.size += segment.len() as u64;
        visit.updated = now;
        put_row(&transaction, &visit)?;
        transaction.commit().await
    }
}

/// The newest first.
pub async fn list() -> Result<Vec<Visit>, StorageError> {
    let transaction = Transaction::begin(IdbTransactionMode::Readonly).await?;
    let rows = js::items(result_of(&transaction.visits.get_all()?).await?);
    let held = locks::held().await;
    let mark = |visit: Visit| Visit { in_use: held.contains(&lock_name(&visit.id)), ..visit };
    // The rows come in the order of their ids, which begin with the time.
    Ok(rows.iter().rev().filter_map(parse_row).map(mark).collect())
}

/// A visit's segments in order, and none for an unknown id.
pub async fn read(id: &str) -> Result<Vec<Vec<u8>>, StorageError> {
    let transaction = Transaction::begin(IdbTransactionMode::Readonly).await?;
    let segments = js::items(result_of(&transaction.segments.get_all_with_key(&all_segments(id)?)?).await?);
    Ok(segments.iter().filter_map(|segment| segment.dyn_ref().map(Uint8Array::to_vec)).collect())
}

pub async fn rename(id: &str, name: &str) -> Result<(), StorageError> {
    let transaction = Transaction::begin(IdbTransactionMode::Readwrite).await?;
    if let Some(visit) = get_row(&transaction, id).await? {
        put_row(&transaction, &Visit { name: name.to_owned(), ..visit })?;
    }
    transaction.commit().await
}

pub async fn delete(id: &str) -> Result<(), StorageError> {
    let _lock = locks::try_lock(&lock_name(id)).await.ok_or(StorageError::InUse)?;
    let transaction = Transaction::begin(IdbTransactionMode::Readwrite).await?;
    transaction.segments.delete(&all_segments(id)?)?;
    transaction.visits.delete(&id.into())?;
    transaction.commit().await
}

fn lock_name(id: &str) -> String {
    format!("cellwire.visit.{id}")
}

/// A segment's offset in its visit keeps the segments in order.
fn segment_key(id: &str, offset: f64) -> JsValue {
    Array::of2(&id.into(), &offset.into()).into()
}

fn all_segments(id: &str) -> Result<JsValue, JsValue> {
    IdbKeyRange::bound(&segment_key(id, 0.0), &segment_key(id, f64::INFINITY)).map(Into::into)
}

fn parse_row(row: &JsValue) -> Option<Visit> {
    serde_json::from_str(&row.as_string()?).ok()
}

async fn get_row(transaction: &Transaction, id: &str) -> Result<Option<Visit>, StorageError> {
    Ok(parse_row(&result_of(&transaction.visits.get(&id.into())?).await?))
}

fn put_row(transaction: &Transaction, visit: &Visit) -> Result<(), StorageError> {
    let row = serde_json::to_string(visit).map_err(|error| StorageError::Other(error.to_string()))?;
    transaction.visits.put_with_key(&row.into(), &visit.id.as_str().into())?;
    Ok(())
}
