//! Files may be dropped on any view: the browser would otherwise leave the page for them, in the middle of a visit.

use leptos::ev;
use leptos::prelude::*;

use crate::browser::files;
use crate::state::{Door, take_files};

pub fn accept_dropped_files() {
    window_event_listener(ev::dragover, |event| {
        if event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0)) {
            event.prevent_default();
        }
    });
    window_event_listener(ev::drop, move |event| {
        let dropped = files::listed(event.data_transfer().and_then(|data| data.files()));
        if !dropped.is_empty() {
            event.prevent_default();
            take_files(dropped, Door::Open);
        }
    });
}
