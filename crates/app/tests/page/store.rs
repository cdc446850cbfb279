//! The browser's storage, shared by all tabs.

use std::collections::BTreeMap;

use cellwire_app::{DocumentChange, Recorded, StorageError, StoreReply, StoreRequest, StoredVisit};

#[derive(Clone, Default)]
pub struct Store {
    pub preferences: BTreeMap<String, String>,
    pub documents: BTreeMap<String, String>,
    pub visits: BTreeMap<String, (StoredVisit, Vec<u8>)>,
    /// Which tab records which visit.
    pub claims: BTreeMap<String, usize>,
    /// While this is set, nothing can be written.
    pub is_full: bool,
    pub is_persistent: bool,
    /// The files that were saved.
    pub downloads: Vec<Vec<u8>>,
}

impl Store {
    pub fn recording(&self, id: &str) -> Vec<u8> {
        self.visits.get(id).map(|(_, bytes)| bytes.clone()).unwrap_or_default()
    }

    fn room(&self) -> Result<(), StorageError> {
        if self.is_full { Err(StorageError::Full) } else { Ok(()) }
    }

    pub fn carry_out(&mut self, tab: usize, request: StoreRequest) -> Option<StoreReply> {
        match request {
            StoreRequest::Prefer { key, text, is_vital } => match self.room() {
                Ok(()) => drop(self.preferences.insert(key, text)),
                Err(error) => return is_vital.then_some(StoreReply::Failed(error)),
            },
            StoreRequest::Append { row, segment } => {
                self.claims.insert(row.id.clone(), tab);
                let outcome = self.room().map(|()| {
                    let (stored, bytes) = self.visits.entry(row.id.clone()).or_default();
                    assert_eq!(bytes.len() as u64, row.size, "a segment was lost, or stored twice");
                    bytes.extend(segment);
                    *stored = StoredVisit { name: stored.name.clone(), size: bytes.len() as u64, ..row.clone() };
                });
                return Some(StoreReply::Appended(row.id, outcome));
            }
            StoreRequest::Put(changes) => {
                if !changes.iter().all(|it| it.follows(self.documents.get(&it.key).map(String::as_str))) {
                    return Some(StoreReply::Outdated);
                }
                let room = self.room();
                let put = |change: DocumentChange| match change.text {
                    Some(text) => drop(self.documents.insert(change.key, text)),
                    None => drop(self.documents.remove(&change.key)),
                };
                return Some(StoreReply::Put(room.map(|()| changes.into_iter().for_each(put))));
            }
            StoreRequest::Release(id) => drop(self.claims.remove(&id)),
            StoreRequest::List => {
                let row = |(row, _): &(StoredVisit, _)| StoredVisit {
                    in_use: self.claims.contains_key(&row.id),
                    ..row.clone()
                };
                let rows = self.visits.values().rev().map(row).collect();
                return Some(StoreReply::Listed(Ok((rows, self.documents.clone().into_iter().collect()))));
            }
            StoreRequest::Read(id) => return Some(StoreReply::Read(id.clone(), Ok(vec![self.recording(&id)]))),
            StoreRequest::Export(Recorded { row, unsaved }) => {
                let mut file = self.recording(&row.id);
                file.truncate(row.size.try_into().unwrap_or(usize::MAX));
                self.downloads.push([file, unsaved.concat(), cellwire_capture::recording::end_mark()].concat());
            }
            StoreRequest::Rename { id, name } => self.visits.get_mut(&id)?.0.name = name,
            StoreRequest::Delete(id) if self.claims.contains_key(&id) => {
                return Some(StoreReply::Failed(StorageError::InUse));
            }
            StoreRequest::Delete(id) => {
                self.visits.remove(&id);
                return Some(StoreReply::Deleted(id));
            }
            StoreRequest::Open { .. } => panic!("the laptop opens files"),
        }
        None
    }
}
