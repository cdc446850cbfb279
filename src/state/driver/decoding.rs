//! Decodes a file in a worker, and carries the frames back to the page in batches.

use std::cell::RefCell;

use cellwire_app::{Command, Decoded, Event};
use cellwire_capture::{Ingest, IngestError, ReadOptions, Summary};
use cellwire_codec::ydt1363::Dialect;
use cellwire_decode::Choices;
use cellwire_words::{Phrase, say};
use web_sys::Blob;

use super::event_sink::EventSink;
use crate::browser::files::{self, FileError};
use crate::browser::worker::{self, Job, Worker};
use crate::words;

/// The frames of one slice are one short task in the page.
const SLICE_BYTES: u32 = 1 << 20;

/// The last byte of a message says what it is.
const FRAMES: u8 = 0;
const OUTCOME: u8 = 1;
const UNREADABLE: u8 = 2;

/// The page's end.
pub struct Decoding {
    report: EventSink,
    file: RefCell<Option<Result<Blob, FileError>>>,
    worker: RefCell<Option<Worker>>,
}

impl Decoding {
    pub fn new(report: EventSink) -> Self {
        Self { report, file: RefCell::default(), worker: RefCell::default() }
    }

    pub fn open(&self, name: String, file: Blob, visit: Option<String>) {
        let size = files::size(&file);
        self.hold(Ok(file));
        (self.report)(Command::OpenFile { name, size, visit }.into());
    }

    pub fn hold(&self, file: Result<Blob, FileError>) {
        self.file.replace(Some(file));
    }

    pub fn held(&self) -> Option<Blob> {
        self.file.borrow().clone()?.ok()
    }

    pub fn drop_file(&self) {
        self.file.take();
    }

    pub fn start(&self, number: u32, choices: Choices, options: &ReadOptions) {
        let Some(file) = self.file.borrow().clone() else { return };
        let options =
            serde_json::to_vec(&(choices.dialect.map(Dialect::id), choices.lone_reply, options)).unwrap_or_default();
        let report = self.report.clone();
        let on_event = move |event| report(Event::Decoded(number, translate(event)));
        match file.and_then(|file| Worker::start(&file, &options, on_event)) {
            Ok(worker) => drop(self.worker.replace(Some(worker))),
            Err(FileError(detail)) => (self.report)(Event::Decoded(number, Decoded::Done(Err(failure(detail))))),
        }
    }

    pub fn stop(&self) {
        self.worker.take();
    }
}

fn translate(event: worker::Event) -> Decoded {
    let mut message = match event {
        worker::Event::Message(message) => message,
        worker::Event::Failed(detail) => return Decoded::Done(Err(failure(detail))),
    };
    match message.pop() {
        Some(FRAMES) => Decoded::Frames(message, SLICE_BYTES.into()),
        Some(OUTCOME) => Decoded::Done(match serde_json::from_slice::<Result<Summary, IngestError>>(&message) {
            Ok(outcome) => outcome.map(Box::new).map_err(|error| error.phrase()),
            Err(error) => Err(failure(error.to_string())),
        }),
        _ => Decoded::Done(Err(words::FILE_UNREADABLE.into())),
    }
}

fn failure(detail: String) -> Phrase {
    say!(words::DECODING_FAILED, detail)
}

/// The worker's end.
pub async fn decode_in_worker(job: Job) {
    let (dialect, lone_reply, options): (Option<&str>, _, _) = serde_json::from_slice(&job.options).unwrap_or_default();
    let mut ingest = Ingest::with(Choices::new(dialect.and_then(Dialect::from_id), lone_reply), options);
    let post = |kind: u8, mut message: Vec<u8>| {
        message.push(kind);
        job.post(&message);
    };
    let (mut pushed, mut unposted) = (Ok(()), 0);
    let take = |piece: &[u8]| {
        (pushed, unposted) = (ingest.push(piece), unposted + piece.len() as u32);
        if unposted >= SLICE_BYTES {
            unposted -= SLICE_BYTES;
            post(FRAMES, ingest.take_log().to_batch());
        }
        pushed.is_ok()
    };
    if job.read(SLICE_BYTES, take).await.is_err() {
        return post(UNREADABLE, Vec::new());
    }
    let outcome = pushed.and_then(|()| ingest.finish()).map(|(log, summary)| {
        post(FRAMES, log.to_batch());
        summary
    });
    post(OUTCOME, serde_json::to_vec(&outcome).unwrap_or_default());
}
