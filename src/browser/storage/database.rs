//! The databases and their transactions. The `idb` crate drops the reason for an abort, and so hides a full disk.

use cellwire_app::StorageError;
use gloo_events::EventListener;
use js_sys::{Array, Promise};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{IdbDatabase, IdbObjectStore, IdbRequest, IdbTransaction, IdbTransactionMode};

use super::failure::Failure;
use crate::browser::js;

const VERSION: u32 = 1;

#[derive(Clone, Copy)]
pub struct Schema {
    /// With a prefix, as every page opened from `file://` shares one storage.
    pub name: &'static str,
    pub stores: &'static [&'static str],
}

/// Dropping it without [`Transaction::commit`] undoes its writes.
pub struct Transaction {
    inner: IdbTransaction,
}

impl Transaction {
    /// Each has a connection of its own, so an idle tab never holds up a newer version in another.
    pub async fn begin(schema: Schema, mode: IdbTransactionMode) -> Result<Self, Failure> {
        let database = open(schema).await?;
        let stores: Array = schema.stores.iter().copied().map(JsValue::from).collect();
        let inner = database.transaction_with_str_sequence_and_mode(&stores, mode);
        database.close();
        Ok(Self { inner: inner? })
    }

    pub fn store(&self, name: &str) -> Result<IdbObjectStore, JsValue> {
        self.inner.object_store(name)
    }

    pub async fn commit(self) -> Result<(), Failure> {
        let ended = Promise::new(&mut |resolve, reject| {
            self.inner.set_oncomplete(Some(&resolve));
            self.inner.set_onabort(Some(&reject));
        });
        JsFuture::from(ended).await.map(drop).map_err(|_| js::property(&self.inner, "error").into())
    }
}

impl Drop for Transaction {
    fn drop(&mut self) {
        // Fails, harmlessly, on one that has ended.
        let _ = self.inner.abort();
    }
}

pub async fn result_of(request: &IdbRequest) -> Result<JsValue, JsValue> {
    let ended = Promise::new(&mut |resolve, reject| {
        request.set_onsuccess(Some(&resolve));
        request.set_onerror(Some(&reject));
    });
    JsFuture::from(ended).await.map_err(|_| js::property(request, "error"))?;
    request.result()
}

async fn open(schema: Schema) -> Result<IdbDatabase, Failure> {
    let factory = js::window()?.indexed_db()?.ok_or(Failure(StorageError::Blocked))?;
    let request = factory.open_with_u32(schema.name, VERSION)?;
    // The schema is made even if this future is dropped: an empty database of this version would stay empty.
    let (report, opened) = futures::channel::oneshot::channel();
    wasm_bindgen_futures::spawn_local(async move {
        let upgrading = request.clone();
        let _upgrade = EventListener::once(&request, "upgradeneeded", move |_| create_stores(schema, &upgrading));
        let _ = report.send(result_of(&request).await);
    });
    Ok(opened.await.unwrap_or(Err(JsValue::NULL))?.unchecked_into())
}

fn create_stores(schema: Schema, request: &IdbRequest) {
    if let Ok(database) = request.result().map(IdbDatabase::unchecked_from_js) {
        for store in schema.stores {
            let _ = database.create_object_store(store);
        }
    }
}
