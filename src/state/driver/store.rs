//! The core's requests to storage, one after the other.

use std::cell::RefCell;
use std::rc::Rc;

use cellwire_app::{Event, Recorded, StorageError, StoreReply, StoreRequest, StoredVisit};
use cellwire_capture::recording::{self, Repack};

use super::decoding::Decoding;
use super::downloads;
use super::event_sink::EventSink;
use super::job_queue::JobQueue;
use super::segments::Segments;
use crate::browser::clock::Pace;
use crate::browser::files::{self, Parts};
use crate::browser::preferences;
use crate::browser::storage::{self, Claim, Failure, documents};

pub struct Store {
    report: EventSink,
    decoding: Rc<Decoding>,
    job_queue: JobQueue,
    /// On the visits that this tab is recording.
    claims: RefCell<Vec<(String, Claim)>>,
}

impl Store {
    pub fn new(report: EventSink, decoding: Rc<Decoding>) -> Rc<Self> {
        Rc::new(Self { report, decoding, job_queue: JobQueue::default(), claims: RefCell::default() })
    }

    pub fn carry_out(self: &Rc<Self>, request: StoreRequest) {
        // At once, as the page may be reloaded before the lane is free.
        if let StoreRequest::Prefer { key, text, is_vital } = &request {
            let failure = preferences::set(key, text).err().filter(|_| *is_vital);
            return failure.into_iter().for_each(|Failure(error)| self.reply(StoreReply::Failed(error)));
        }
        let store = self.clone();
        self.job_queue.push(async move {
            if let Err(Failure(error)) = store.attempt(request).await {
                store.reply(StoreReply::Failed(error));
            }
        });
    }

    fn reply(&self, reply: StoreReply) {
        (self.report)(Event::Store(reply));
    }

    async fn attempt(&self, request: StoreRequest) -> Result<(), Failure> {
        match request {
            StoreRequest::Prefer { .. } => {}
            StoreRequest::Append { row, segment } => {
                let outcome = self.append(&row, &segment).await;
                self.reply(StoreReply::Appended(row.id, outcome.map_err(|failure| failure.0)));
            }
            StoreRequest::Release(id) => {
                let claim = self.claims.borrow_mut().extract_if(.., |(claimed, _)| *claimed == id).next();
                if let Some((_, claim)) = claim {
                    claim.release().await;
                }
            }
            StoreRequest::Put(changes) => self.reply(match documents::put(&changes).await {
                Ok(false) => StoreReply::Outdated,
                outcome => StoreReply::Put(outcome.map(drop).map_err(|failure| failure.0)),
            }),
            StoreRequest::List => {
                let listed = async { Ok((storage::list().await?, documents::all().await?)) }.await;
                self.reply(StoreReply::Listed(listed.map_err(|failure: Failure| failure.0)));
            }
            StoreRequest::Open { id, name } => {
                let file = files::blob(
                    "",
                    storage::read(&id, 0..u64::MAX, u32::MAX).await?.into_iter().chain([recording::end_mark()]),
                );
                self.decoding.open(name, file.map_err(|error| Failure(StorageError::Other(error.0)))?, Some(id));
            }
            StoreRequest::Read(id) => {
                let segments = storage::read(&id, 0..u64::MAX, u32::MAX).await;
                self.reply(StoreReply::Read(id, segments.map_err(|failure| failure.0)));
            }
            StoreRequest::Export(recorded) => self.export(recorded).await?,
            StoreRequest::Rename { id, name } => storage::rename(&id, &name).await?,
            StoreRequest::Delete(id) => {
                storage::delete(&id).await?;
                self.reply(StoreReply::Deleted(id));
            }
        }
        Ok(())
    }

    async fn append(&self, row: &StoredVisit, segment: &[u8]) -> Result<(), Failure> {
        if self.claims.borrow().iter().all(|(claimed, _)| *claimed != row.id) {
            let claim = storage::claim(&row.id).await;
            self.claims.borrow_mut().extend(claim.map(|claim| (row.id.clone(), claim)));
        }
        storage::append(row, segment).await
    }

    /// It keeps its place among the requests, so that a deletion that follows cannot cut it short.
    async fn export(&self, recorded: Recorded) -> Result<(), Failure> {
        let name = downloads::file_name("visit-recording", recorded.row.started, "cellwire");
        let (mut repack, mut parts, mut pace) = (Repack::default(), Parts::default(), Pace::default());
        let mut segments = Segments::of(recorded);
        while let Some(segment) = segments.next().await? {
            parts.push(&repack.push(&segment));
            pace.breathe().await;
        }
        parts.push(&repack.finish());
        downloads::complaint(parts.download(&name)).into_iter().for_each(|command| (self.report)(command.into()));
        Ok(())
    }
}
