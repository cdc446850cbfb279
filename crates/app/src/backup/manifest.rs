//! The entry of a backup that lists all others, and why a backup may be refused.

use cellwire_files::ArchiveError;
use cellwire_words::{Lang, Phrase, say};
use serde::{Deserialize, Serialize};

use crate::sites::VisitRecord;
use crate::store::StoredVisit;
use crate::words;

pub(super) const MANIFEST: &str = "cellwire-backup.json";
pub(super) const SETTINGS: &str = "settings.json";
pub(super) const FORMAT: &str = "cellwire-backup";
pub(super) const VERSION: u32 = 1;
/// The most that all entries may unpack to, and those that are held in memory.
pub(super) const MOST_UNPACKED: u64 = 8 << 30;
pub(super) const MOST_HELD: u64 = 512 << 20;

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Manifest {
    pub format: String,
    pub version: u32,
    /// The names of their entries.
    pub sites: Vec<String>,
    pub recordings: Vec<(String, StoredVisit)>,
    pub visits_at_no_site: Vec<VisitRecord>,
}

/// Nothing was changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.phrase().render(Lang::English))]
pub enum BackupError {
    Archive(#[from] ArchiveError),
    NotABackup,
    TooLarge,
    Newer(u32),
    /// The name of an entry, and what is wrong in it.
    BadEntry(String, Phrase),
}

impl BackupError {
    pub fn phrase(&self) -> Phrase {
        match self.clone() {
            Self::Archive(ArchiveError::Unreadable) => words::FILE_UNREADABLE.into(),
            Self::Archive(ArchiveError::Cut) => words::BACKUP_CUT.into(),
            Self::Archive(ArchiveError::Damaged(name)) => say!(words::BACKUP_DAMAGED, name),
            Self::NotABackup => words::NOT_A_BACKUP.into(),
            Self::TooLarge => say!(words::BACKUP_TOO_LARGE, MOST_UNPACKED >> 30, MOST_HELD >> 20),
            Self::Newer(version) => say!(words::BACKUP_NEWER, version, VERSION),
            Self::BadEntry(name, why) => say!(cellwire_words::frames::LABELLED, name, why),
        }
    }
}
