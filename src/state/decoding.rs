//! Decodes a file in a worker, and carries the frames back to the page in batches.

use cellwire_capture::{Ingest, IngestError, Summary};
use cellwire_codec::ydt1363::Dialect;
use cellwire_site::Choices;
use cellwire_words::{Phrase, say};
use web_sys::Blob;

use crate::browser::files::FileError;
use crate::browser::worker::{Event, Job, Worker};
use crate::words;

/// The frames of one slice are one short task in the page.
const SLICE_BYTES: u32 = 1 << 20;

/// The last byte of a message says what it is.
const FRAMES: u8 = 0;
const OUTCOME: u8 = 1;
const UNREADABLE: u8 = 2;

pub(super) enum Step<'a> {
    /// For `Log::append_batch`, and how many more of the file's bytes are read.
    Frames(&'a [u8], u64),
    Done(Result<Summary, Phrase>),
}

/// The page's end.
pub(super) fn start(file: &Blob, choices: Choices, on_step: impl Fn(Step<'_>) + 'static) -> Result<Worker, Phrase> {
    let options = serde_json::to_vec(&(choices.dialect.map(Dialect::id), choices.lone_reply)).unwrap_or_default();
    let on_event = move |event| match event {
        Event::Message(message) => on_step(match message.split_last() {
            Some((&FRAMES, batch)) => Step::Frames(batch, SLICE_BYTES.into()),
            Some((&OUTCOME, json)) => Step::Done(match serde_json::from_slice::<Result<Summary, IngestError>>(json) {
                Ok(outcome) => outcome.map_err(|error| error.phrase()),
                Err(error) => Err(failure(error.to_string())),
            }),
            _ => Step::Done(Err(words::FILE_UNREADABLE.into())),
        }),
        Event::Failed(detail) => on_step(Step::Done(Err(failure(detail)))),
    };
    Worker::start(file, &options, on_event).map_err(|FileError(detail)| failure(detail))
}

pub(super) fn failure(detail: String) -> Phrase {
    say!(words::DECODING_FAILED, detail)
}

/// The worker's end.
pub async fn work(job: Job) {
    let (dialect, lone_reply): (Option<&str>, Option<u8>) = serde_json::from_slice(&job.options).unwrap_or_default();
    let mut ingest = Ingest::new(Choices::new(dialect.and_then(Dialect::from_id), lone_reply));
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
