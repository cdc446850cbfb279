//! An open port. One task opens, reads and closes it, so no dropped future can leave it half open.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use futures::FutureExt;
use futures::channel::oneshot;
use futures::future::Shared;
use gloo_timers::future::TimeoutFuture;
use js_sys::{Promise, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::ReadableStreamDefaultReader;

use super::bindings::SerialPort;
use crate::browser::{clock, js};

/// The default of 255 overruns whenever the page is busy.
const BUFFER_BYTES: u32 = 64 * 1024;
/// The pause after a fault doubles from the first to the last, until a byte comes.
const PAUSES_MS: [u32; 2] = [20, 640];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// Where one piece ends and the next begins means nothing.
    Bytes(Vec<u8>),
    /// Bytes were lost, and reading goes on.
    LineError,
    /// The driver has failed and does not say why. Reading goes on after a pause.
    Fault,
    /// The adapter is gone. This is the last event, and the port closes by itself.
    Lost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpenError {
    /// This page has it open already.
    AlreadyOpen,
    /// Another program has it, or a driver or a permission is missing: the browser does not say which.
    Refused,
}

/// Dropping it closes the port too.
pub struct Connection {
    line: Rc<Line>,
    closed: Shared<oneshot::Receiver<()>>,
}

impl Connection {
    pub(super) async fn open(
        port: SerialPort,
        baud: u32,
        mut on_event: Box<dyn FnMut(Event)>,
    ) -> Result<Self, OpenError> {
        let line =
            Rc::new(Line { port, reader: RefCell::default(), closing: Cell::default(), pause_ms: Cell::default() });
        let (report_opened, opened) = oneshot::channel();
        let (report_closed, closed) = oneshot::channel();
        let connection = Self { line: line.clone(), closed: closed.shared() };
        spawn_local(async move {
            let outcome = line.open(baud).await;
            let _ = report_opened.send(outcome);
            if outcome.is_ok() {
                line.read(&mut on_event).await;
                if !line.closing.replace(true) {
                    on_event(Event::Lost);
                }
                line.close().await;
            }
            let _ = report_closed.send(());
        });
        opened.await.unwrap_or(Err(OpenError::Refused)).map(|()| connection)
    }

    /// Queues the bytes at once, in the order of the calls. Nothing tells whether they reached the wire.
    pub fn write(&self, bytes: &[u8]) {
        self.line.write(bytes).into_iter().for_each(|written| spawn_local(JsFuture::from(written).map(drop)));
    }

    /// No event follows this call. The future ends when the port can be opened again.
    pub fn close(&self) -> impl Future<Output = ()> + use<> {
        self.line.stop_reading();
        self.closed.clone().map(drop)
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.line.stop_reading();
    }
}

struct Line {
    port: SerialPort,
    reader: RefCell<Option<ReadableStreamDefaultReader>>,
    closing: Cell<bool>,
    pause_ms: Cell<u32>,
}

impl Line {
    async fn open(&self, baud: u32) -> Result<(), OpenError> {
        let options = js::object(&[("baudRate", &baud.into()), ("bufferSize", &BUFFER_BYTES.into())]);
        match js::settle(self.port.open(&options)).await {
            Ok(_) => Ok(()),
            Err(error) if js::error_name(&error) == "InvalidStateError" => Err(OpenError::AlreadyOpen),
            Err(_) => Err(OpenError::Refused),
        }
    }

    /// A line error ends the stream but not the port, so each one is followed by a new stream.
    async fn read(&self, on_event: &mut dyn FnMut(Event)) {
        while !self.closing.get()
            && let Some(stream) = self.port.readable()
            && let Ok(reader) = ReadableStreamDefaultReader::new(&stream)
        {
            self.reader.replace(Some(reader.clone()));
            let end = self.read_stream(&reader, on_event).await;
            self.reader.take();
            reader.release_lock();
            let Some(event) = end.err().as_ref().and_then(event_of).filter(|_| !self.closing.get()) else { return };
            let is_fault = event == Event::Fault;
            on_event(event);
            // A line that yields nothing but errors must not freeze the page.
            if is_fault {
                self.pause_ms.set((self.pause_ms.get() * 2).clamp(PAUSES_MS[0], PAUSES_MS[1]));
                TimeoutFuture::new(self.pause_ms.get()).await;
            } else {
                clock::yield_now().await;
            }
        }
    }

    async fn read_stream(
        &self,
        reader: &ReadableStreamDefaultReader,
        on_event: &mut dyn FnMut(Event),
    ) -> Result<(), JsValue> {
        loop {
            let result = JsFuture::from(reader.read()).await?;
            match js::property(&result, "value").dyn_into::<Uint8Array>() {
                Ok(bytes) if !self.closing.get() => {
                    self.pause_ms.set(0);
                    on_event(Event::Bytes(bytes.to_vec()));
                }
                _ => return Ok(()),
            }
        }
    }

    /// Takes a writer for each write, as a failed write ends its stream too.
    fn write(&self, bytes: &[u8]) -> Option<Promise> {
        if self.closing.get() {
            return None;
        }
        let writer = self.port.writable()?.get_writer().ok()?;
        let written = writer.write_with_chunk(&Uint8Array::from(bytes));
        writer.release_lock();
        Some(written)
    }

    fn stop_reading(&self) {
        self.closing.set(true);
        if let Some(reader) = self.reader.take() {
            spawn_local(JsFuture::from(reader.cancel()).map(drop));
        }
    }

    /// Aborts the writes, since draining them waits for ever on an adapter that has hung.
    async fn close(&self) {
        if let Some(stream) = self.port.writable() {
            let _ = JsFuture::from(stream.abort()).await;
        }
        let _ = js::settle(self.port.close()).await;
    }
}

/// `None` for an error that ends the port. Windows reports a wrong speed as framing errors.
fn event_of(error: &JsValue) -> Option<Event> {
    match js::error_name(error).as_str() {
        "BufferOverrunError" | "BreakError" | "FramingError" | "ParityError" => Some(Event::LineError),
        "UnknownError" => Some(Event::Fault),
        _ => None,
    }
}
