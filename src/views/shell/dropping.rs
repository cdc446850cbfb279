//! A file may be dropped on any view: the browser would otherwise leave the page for it, in the middle of a visit.

use leptos::ev;
use leptos::prelude::*;

use crate::route::Route;
use crate::state::App;

pub fn accept_dropped_files(app: App) {
    window_event_listener(ev::dragover, |event| {
        if event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0)) {
            event.prevent_default();
        }
    });
    window_event_listener(ev::drop, move |event| {
        if let Some(file) = event.data_transfer().and_then(|data| data.files()?.get(0)) {
            event.prevent_default();
            app.open_file(file);
            app.go(Route::Decode);
        }
    });
}
