//! Moves a visit's segments into the browser's storage. What storage will not take stays in memory.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use cellwire_capture::recording::{Header, Record, Writer};
use futures::lock::Mutex;
use leptos::task::spawn_local;

use super::notices::{self, Topic};
use crate::browser::clock;
use crate::browser::storage::{self, StorageError, VisitWriter};

/// A line on which nothing answers is stored only after so many segments, so that a try at the wrong port
/// does not take the place of the last real visit.
const SEGMENTS_BEFORE_STORING_NOTHING: usize = 120;

struct Shelf {
    header: Header,
    unsaved: RefCell<VecDeque<Vec<u8>>>,
    /// Held while a segment is in neither place, or in both.
    stored: Mutex<Option<VisitWriter>>,
    has_stored: Cell<bool>,
    is_failing: Cell<bool>,
}

pub struct Recorder {
    writer: Writer,
    shelf: Rc<Shelf>,
}

impl Recorder {
    pub fn begin(header: Header) -> Self {
        let (has_stored, is_failing) = Default::default();
        let shelf = Shelf { header, unsaved: RefCell::default(), stored: Mutex::new(None), has_stored, is_failing };
        Self { writer: Writer::new(header), shelf: Rc::new(shelf) }
    }

    pub fn push(&mut self, record: &Record<'_>) {
        self.writer.push(record);
    }

    pub fn is_failing(&self) -> bool {
        self.shelf.is_failing.get()
    }

    pub fn save(&mut self, has_devices: bool) {
        let mut unsaved = self.shelf.unsaved.borrow_mut();
        unsaved.extend(self.writer.take_segment());
        if has_devices || self.shelf.has_stored.get() || unsaved.len() > SEGMENTS_BEFORE_STORING_NOTHING {
            spawn_local(self.shelf.clone().store());
        }
    }

    /// All segments so far.
    pub fn segments(&mut self) -> impl Future<Output = Result<Vec<Vec<u8>>, StorageError>> + use<> {
        self.save(false);
        let shelf = self.shelf.clone();
        async move {
            let stored = shelf.stored.lock().await;
            let mut segments = match stored.as_ref().filter(|_| shelf.has_stored.get()) {
                Some(writer) => storage::read(writer.id()).await?,
                None => Vec::new(),
            };
            segments.extend(shelf.unsaved.borrow().iter().cloned());
            Ok(segments)
        }
    }
}

impl Shelf {
    async fn store(self: Rc<Self>) {
        // Whoever holds the lock stores the new segments too, or the next tick does.
        let Some(mut stored) = self.stored.try_lock() else { return };
        let writer = match &mut *stored {
            Some(writer) => writer,
            none => none.insert(VisitWriter::begin(self.header.started, self.header.is_demo).await),
        };
        while let Some(segment) = { self.unsaved.borrow().front().cloned() } {
            if let Err(error) = writer.append(clock::now(), &segment).await {
                if !self.is_failing.replace(true) {
                    notices::storage_failed(&error);
                }
                return;
            }
            self.unsaved.borrow_mut().pop_front();
            self.has_stored.set(true);
        }
        if self.is_failing.replace(false) {
            notices::dismiss(Topic::Storage);
        }
    }
}
