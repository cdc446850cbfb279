//! A screen wake lock, which keeps an idle laptop from sleeping.

use std::cell::RefCell;
use std::rc::Rc;

use gloo_events::EventListener;
use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::js;

#[wasm_bindgen]
extern "C" {
    type WakeLock;

    #[wasm_bindgen(method, catch)]
    fn request(this: &WakeLock, kind: &str) -> Result<Promise, JsValue>;

    type Sentinel;

    #[wasm_bindgen(method, catch)]
    fn release(this: &Sentinel) -> Result<Promise, JsValue>;
}

struct Granted(Sentinel);

impl Drop for Granted {
    fn drop(&mut self) {
        let released = self.0.release();
        spawn_local(async { drop(js::settle(released).await) });
    }
}

/// Held until it is dropped. The browser ends it when the tab is hidden, so it is asked for again on return.
pub struct Awake {
    _listener: Option<EventListener>,
    _granted: Rc<RefCell<Option<Granted>>>,
}

impl Awake {
    /// A refusal changes nothing that the page does, and goes unsaid.
    pub fn keep() -> Self {
        let granted = Rc::new(RefCell::new(None));
        let place = Rc::downgrade(&granted);
        let ask = move || {
            let (place, Some(lock)) = (place.clone(), js::navigator_feature::<WakeLock>("wakeLock")) else { return };
            spawn_local(async move {
                if let Ok(sentinel) = js::settle(lock.request("screen")).await {
                    let granted = Granted(sentinel.unchecked_into());
                    place.upgrade().map(|place| place.replace(Some(granted)));
                }
            });
        };
        ask();
        let listener =
            js::document().ok().map(|document| EventListener::new(&document, "visibilitychange", move |_| ask()));
        Self { _listener: listener, _granted: granted }
    }
}
