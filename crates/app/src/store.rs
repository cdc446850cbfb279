//! The browser's storage, as the core and its driver speak of it.

use cellwire_model::{Millis, Zone};
use cellwire_words::{Phrase, say};
use serde::{Deserialize, Serialize};

use crate::words;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StorageError {
    /// A setting or a policy forbids this page to store anything.
    Blocked,
    Full,
    /// Some tab is still recording that visit.
    InUse,
    /// Anything else, in the browser's words.
    Other(String),
}

impl StorageError {
    pub fn phrase(&self) -> Phrase {
        match self {
            Self::Full => words::STORAGE_FULL.into(),
            Self::Blocked => words::STORAGE_BLOCKED.into(),
            Self::InUse => words::VISIT_IN_USE.into(),
            Self::Other(detail) => say!(words::STORAGE_FAILED, detail.as_str()),
        }
    }
}

/// The row of a recorded visit. Its JSON is a stored format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredVisit {
    /// It begins with the time, so that ids sort by age.
    pub id: String,
    pub started: Millis,
    pub updated: Millis,
    /// Empty until the user names it.
    pub name: String,
    #[serde(default)]
    pub is_demo: bool,
    /// Bytes in all its segments.
    pub size: u64,
    /// Some tab, perhaps this one, is still recording it.
    #[serde(skip)]
    pub in_use: bool,
}

impl StoredVisit {
    /// Its name, else when it began.
    pub fn title(&self, zone: Zone) -> String {
        if self.name.is_empty() { zone.date_time(self.started) } else { self.name.clone() }
    }
}

/// Where a visit's recording is: the first `row.size` bytes in storage, and the rest here.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recorded {
    pub row: StoredVisit,
    pub unsaved: Vec<Vec<u8>>,
}

impl Recorded {
    /// All that is stored. Another tab may have added to it since its row was listed.
    pub(crate) fn whole(row: &StoredVisit) -> Self {
        Self { row: StoredVisit { size: u64::MAX, ..row.clone() }, unsaved: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DocumentChange {
    pub key: String,
    /// `None` removes the document.
    pub text: Option<String>,
    /// The digest of the text that this tab takes to be stored.
    pub(crate) replaces: Option<u64>,
}

impl DocumentChange {
    pub(crate) fn digest(text: &str) -> u64 {
        xxhash_rust::xxh64::xxh64(text.as_bytes(), 0)
    }

    /// Whether it was made from what is stored now. If not, it would erase another tab's edit.
    pub fn follows(&self, stored: Option<&str>) -> bool {
        stored.map(Self::digest) == self.replaces
    }
}
/// The rows, the newest first, and all documents by their keys.
pub type Listed = (Vec<StoredVisit>, Vec<(String, String)>);

/// One that has no reply of its own may fail with [`StoreReply::Failed`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StoreRequest {
    /// A small text that the next [`Core::new`](crate::Core::new) is given. Only an `is_vital` one reports a failure.
    Prefer {
        key: String,
        text: String,
        is_vital: bool,
    },
    /// Stores the segment at `row.size` and updates the row but for its name, both or neither. From the first one until
    /// [`StoreRequest::Release`], no tab can delete the visit.
    Append {
        row: StoredVisit,
        segment: Vec<u8>,
    },
    Release(String),
    /// All or none of them. None, with [`StoreReply::Outdated`], unless each follows what is stored.
    Put(Vec<DocumentChange>),
    List,
    /// Holds the visit as the file to decode, and reports [`Command::OpenFile`](crate::Command).
    Open {
        id: String,
        name: String,
    },
    Read(String),
    /// Saves it as a file.
    Export(Recorded),
    Rename {
        id: String,
        name: String,
    },
    Delete(String),
}

#[derive(Debug)]
pub enum StoreReply {
    Appended(String, Result<(), StorageError>),
    Put(Result<(), StorageError>),
    /// Another tab has changed a document since it was listed here.
    Outdated,
    Listed(Result<Listed, StorageError>),
    /// A visit's segments.
    Read(String, Result<Vec<Vec<u8>>, StorageError>),
    Deleted(String),
    Failed(StorageError),
}
