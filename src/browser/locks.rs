//! Web Locks: how a tab tells the others what it is using. The browser frees them when a tab closes or crashes.

use futures::channel::oneshot;
use js_sys::{Object, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{future_to_promise, spawn_local};

use super::js;

#[wasm_bindgen]
extern "C" {
    type LockManager;

    #[wasm_bindgen(method, catch)]
    fn request(this: &LockManager, name: &str, options: &Object, callback: &JsValue) -> Result<Promise, JsValue>;

    #[wasm_bindgen(method, catch)]
    fn query(this: &LockManager) -> Result<Promise, JsValue>;
}

/// Held until it is dropped.
pub struct Lock {
    release: oneshot::Sender<()>,
    freed: oneshot::Receiver<()>,
}

impl Lock {
    /// Ends when the browser has freed it.
    pub async fn release(self) {
        drop(self.release);
        let _ = self.freed.await;
    }
}

/// `None` while some tab holds it. Where the browser has no locks, it is always granted.
pub async fn try_lock(name: &str) -> Option<Lock> {
    let (release, released) = oneshot::channel();
    let (report_freed, freed) = oneshot::channel();
    let lock = Lock { release, freed };
    let Some(manager) = js::navigator_feature::<LockManager>("locks") else { return Some(lock) };
    let (report_taken, taken) = oneshot::channel();
    let hold = Closure::once(move |granted: JsValue| {
        let _ = report_taken.send(granted.is_null());
        future_to_promise(async move {
            let _ = released.await;
            Ok(JsValue::UNDEFINED)
        })
    });
    let request = manager.request(name, &js::object(&[("ifAvailable", &JsValue::TRUE)]), hold.as_ref());
    spawn_local(async move {
        let _ = js::settle(request).await;
        // After a refused request, this is what ends the wait below.
        drop((hold, report_freed));
    });
    (taken.await != Ok(true)).then_some(lock)
}

/// The names of the locks that any tab holds, this one included.
pub async fn held() -> Vec<String> {
    let Some(manager) = js::navigator_feature::<LockManager>("locks") else { return Vec::new() };
    let state = js::settle(manager.query()).await.unwrap_or_default();
    js::items(js::property(&state, "held")).iter().filter_map(|lock| js::property(lock, "name").as_string()).collect()
}
