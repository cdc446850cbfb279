//! Long work off the page's thread. A worker runs this same wasm, whose `main` finds its [`Job`] and does only that.

use std::rc::Rc;

use gloo_events::EventListener;
use js_sys::{Array, ArrayBuffer, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, DedicatedWorkerGlobalScope, ReadableStreamByobReader};

use super::files::{self, FileError};
use super::{clock, js};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = cellwire, js_name = startJobWorker, catch)]
    fn start_job_worker(file: &Blob, options: Uint8Array) -> Result<web_sys::Worker, JsValue>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// From [`Job::post`], in order.
    Message(Vec<u8>),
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
        let (on_error, sender) = (on_event.clone(), inner.clone());
        let on_message = move |event: &web_sys::Event| on_event(take_message(js::property(event, "data"), &sender));
        let listeners = [
            EventListener::new(&inner, "message", on_message),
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

/// A failure's text comes from `web/job-worker.js`.
fn take_message(data: JsValue, sender: &web_sys::Worker) -> Event {
    let Some(bytes) = data.dyn_ref::<Uint8Array>() else { return Event::Failed(data.as_string().unwrap_or_default()) };
    let message = bytes.to_vec();
    // The buffer goes back to be used again: the collector would let some 50 MB of them pile up.
    let _ = sender.post_message_with_transfer(&bytes.buffer(), &Array::of1(&bytes.buffer()));
    Event::Message(message)
}

/// The worker's end: what the page gave to [`Worker::start`].
pub struct Job {
    pub options: Vec<u8>,
    file: Blob,
    /// Those that the page has handed back.
    spare_buffers: Array,
}

impl Job {
    /// `None` in the page.
    pub fn current() -> Option<Self> {
        let job = js::property(&js::property(&js_sys::global(), "cellwire"), "job");
        let options = js::property(&job, "options").dyn_into::<Uint8Array>().ok()?.to_vec();
        let spare_buffers = js::property(&job, "spareBuffers").dyn_into().ok()?;
        Some(Self { options, file: js::property(&job, "file").dyn_into().ok()?, spare_buffers })
    }

    /// Hands the file over in pieces of at most `piece_len`, until `take` says false. One buffer serves them all.
    pub async fn read(&self, piece_len: u32, mut take: impl FnMut(&[u8]) -> bool) -> Result<(), FileError> {
        let Ok(reader) = ReadableStreamByobReader::new(&self.file.stream()) else {
            return self.read_slices(piece_len, take).await;
        };
        let (mut buffer, mut piece) = (ArrayBuffer::new(piece_len), vec![0; piece_len as usize]);
        loop {
            let read = JsFuture::from(reader.read_with_array_buffer_view(&Uint8Array::new(&buffer))).await?;
            if js::property(&read, "done").is_truthy() {
                return Ok(());
            }
            let filled: Uint8Array = js::property(&read, "value").unchecked_into();
            let piece = &mut piece[..filled.length() as usize];
            filled.copy_to(piece);
            buffer = filled.buffer();
            if !take(piece) {
                return Ok(());
            }
            // A read that is ready at once lets no message in.
            if self.spare_buffers.length() == 0 {
                clock::yield_now().await;
            }
        }
    }

    /// For an old Chrome, such as 109, whose files have no stream that fills a given buffer.
    async fn read_slices(&self, piece_len: u32, mut take: impl FnMut(&[u8]) -> bool) -> Result<(), FileError> {
        let mut start = 0;
        while start < files::size(&self.file) {
            let end = start + u64::from(piece_len);
            if !take(&files::read_slice(&self.file, start..end).await?) {
                break;
            }
            start = end;
        }
        Ok(())
    }

    /// Each message is one task in the page, so its size sets how long the page is busy.
    pub fn post(&self, bytes: &[u8]) {
        let len = bytes.len() as u32;
        let spare = self.spare_buffers.pop().dyn_into().ok().filter(|it: &ArrayBuffer| it.byte_length() >= len);
        let buffer = spare.unwrap_or_else(|| ArrayBuffer::new(len.saturating_mul(2)));
        let message = Uint8Array::new_with_byte_offset_and_length(&buffer, 0, len);
        message.copy_from(bytes);
        let _ = scope().post_message_with_transfer(&message, &Array::of1(&buffer));
    }
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}
