//! Long work off the page's thread. A worker runs this same wasm, whose `main` finds its [`Job`] and does only that.

use std::ops::Range;
use std::rc::Rc;

use gloo_events::EventListener;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope, FileReaderSync};

use super::files::{self, FileError};
use super::js;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = cellwire, js_name = startJobWorker, catch)]
    fn start_job_worker(file: &Blob, options: Uint8Array) -> Result<web_sys::Worker, JsValue>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// From [`Job::post`], in order.
    Message(Vec<u8>),
    /// The worker's `main` returned. Nothing follows.
    Done,
    /// It could not start, or it panicked, in these words. Nothing follows.
    Failed(String),
}

/// The page's end. Dropping it stops the worker at once.
pub struct Worker {
    inner: web_sys::Worker,
    _listeners: [EventListener; 2],
}

impl Worker {
    pub fn start(file: &Blob, options: &[u8], on_event: impl Fn(Event) + 'static) -> Result<Self, FileError> {
        let inner = start_job_worker(file, options.into())?;
        let on_event: Rc<dyn Fn(Event)> = Rc::new(on_event);
        let on_error = on_event.clone();
        let listeners = [
            EventListener::new(&inner, "message", move |event| on_event(parse_message(js::property(event, "data")))),
            EventListener::new(&inner, "error", move |event| on_error(Event::Failed(js::error_detail(event)))),
        ];
        Ok(Self { inner, _listeners: listeners })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.inner.terminate();
    }
}

/// Frees the buffer at once: the collector would let some 60 MB of them pile up on each thread.
fn take_bytes(bytes: &Uint8Array) -> Vec<u8> {
    let taken = bytes.to_vec();
    let _ = bytes.buffer().transfer_with_length(0);
    taken
}

/// The other two kinds of message come from `web/job-worker.js`.
fn parse_message(data: JsValue) -> Event {
    match data.dyn_into::<Uint8Array>() {
        Ok(bytes) => Event::Message(take_bytes(&bytes)),
        Err(data) => data.as_string().map_or(Event::Done, Event::Failed),
    }
}

/// The worker's end: what the page gave to [`Worker::start`].
pub struct Job {
    pub options: Vec<u8>,
    file: Blob,
}

impl Job {
    /// `None` in the page.
    pub fn current() -> Option<Self> {
        let job = js::property(&js::property(&js_sys::global(), "cellwire"), "job");
        let options = js::property(&job, "options").dyn_into::<Uint8Array>().ok()?.to_vec();
        Some(Self { options, file: js::property(&job, "file").dyn_into().ok()? })
    }

    pub fn size(&self) -> u64 {
        files::size(&self.file)
    }

    /// Gives less than `range` at the end of the file.
    pub fn read_slice(&self, range: Range<u64>) -> Result<Vec<u8>, FileError> {
        let buffer = FileReaderSync::new()?.read_as_array_buffer(&files::slice(&self.file, range)?)?;
        Ok(take_bytes(&Uint8Array::new(&buffer)))
    }

    /// Each message is one task in the page, so its size sets how long the page is busy.
    pub fn post(&self, bytes: &[u8]) {
        let bytes = Uint8Array::from(bytes);
        let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
        let _ = scope.post_message_with_transfer(&bytes, &Array::of1(&bytes.buffer()));
    }
}
