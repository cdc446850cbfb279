//! What the page gains on a web host: installing, working offline, and updates that wait for the user.

use std::rc::Rc;

use gloo_events::EventListener;
use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Response, ServiceWorkerContainer, ServiceWorkerRegistration};

use super::files::{self, FileError};
use super::js;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = caches, js_name = "match", catch)]
    fn cached_response(url: &str) -> Result<Promise, JsValue>;
}

/// False for a file opened from disk.
pub fn is_hosted() -> bool {
    js::window().and_then(|window| window.location().protocol()).is_ok_and(|scheme| scheme.starts_with("http"))
}

/// Registers the service worker, and calls back whenever a newer version has been fetched.
/// Does nothing from disk, over plain HTTP, or on a host that has only the one file.
pub fn register(on_update_ready: impl Fn() + 'static) {
    let Some(container) = service_workers() else { return };
    spawn_local(async move {
        if let Ok(registration) = JsFuture::from(container.register("service-worker.js")).await {
            let _ = link_manifest();
            watch_for_updates(&registration.unchecked_into(), Rc::new(on_update_ready));
        }
    });
}

/// Reloads this tab into the newer version. Other tabs go on as they are.
pub fn apply_update() {
    let Some(container) = service_workers() else { return };
    spawn_local(async move {
        let registration = JsFuture::from(container.get_registration()).await.unwrap_or_default();
        match registration.dyn_ref().and_then(ServiceWorkerRegistration::waiting) {
            Some(waiting) => {
                // The first change of state makes it the active one, and a navigation waits for the rest.
                EventListener::once(&waiting, "statechange", |_| reload()).forget();
                let _ = waiting.post_message(&"activate".into());
            }
            // Another tab has applied it.
            None => reload(),
        }
    });
}

/// Saves the hosted page as the one file that it is.
pub async fn download_app(name: &str) -> Result<(), FileError> {
    // A download passes the service worker by, so offline only its cache has the file.
    if let Ok(Ok(cached)) = js::settle(cached_response("index.html")).await.map(JsValue::dyn_into::<Response>) {
        return files::download_blob(name, &js::settle(cached.blob()).await?.unchecked_into());
    }
    let url = js::window()?.location().href()?;
    files::download_url(name, url.split('#').next().unwrap_or_default())
}

fn service_workers() -> Option<ServiceWorkerContainer> {
    js::navigator_feature("serviceWorker").filter(|_| is_hosted())
}

/// A link in the HTML would be requested from `file://` too.
fn link_manifest() -> Result<(), JsValue> {
    let document = js::document()?;
    let link = document.create_element("link")?;
    link.set_attribute("rel", "manifest")?;
    link.set_attribute("href", "manifest.webmanifest")?;
    document.query_selector("head")?.ok_or(JsValue::NULL)?.append_child(&link).map(drop)
}

fn watch_for_updates(registration: &ServiceWorkerRegistration, on_update_ready: Rc<dyn Fn()>) {
    let watched = registration.clone();
    let check = move || {
        // The very first version waits too, for a moment, but with none active.
        if watched.waiting().is_some() && watched.active().is_some() {
            on_update_ready();
        }
    };
    check();
    let watched = registration.clone();
    let follow_install = move || {
        if let Some(installing) = watched.installing() {
            let check = check.clone();
            EventListener::once(&installing, "statechange", move |_| check()).forget();
        }
    };
    follow_install();
    EventListener::new(registration, "updatefound", move |_| follow_install()).forget();
}

fn reload() {
    let _ = js::window().and_then(|window| window.location().reload());
}
