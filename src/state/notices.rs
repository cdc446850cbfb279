//! Messages that stay at the top of the page until they are dismissed or outdated.

use cellwire_words::{Phrase, say};

use super::watched::{Watch, watched};
use crate::browser::files::FileError;
use crate::browser::storage::StorageError;
use crate::words;

/// A new notice replaces the last one on its topic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Topic {
    Port,
    Storage,
    Settings,
    File,
    Control,
}

watched!(pub NOTICES: Vec<(Topic, Phrase)>);

pub fn show(topic: Topic, text: impl Into<Phrase>) {
    dismiss(topic);
    NOTICES.change(|notices| notices.push((topic, text.into())));
}

pub fn dismiss(topic: Topic) {
    NOTICES.change(|notices| notices.retain(|(other, _)| *other != topic));
}

pub fn storage_failed(error: &StorageError) {
    let text = match error {
        StorageError::Full => words::STORAGE_FULL.into(),
        StorageError::Blocked => words::STORAGE_BLOCKED.into(),
        StorageError::InUse => words::VISIT_IN_USE.into(),
        StorageError::Other(detail) => say!(words::STORAGE_FAILED, detail.as_str()),
    };
    show(Topic::Storage, text);
}

pub fn report_download(outcome: Result<(), FileError>) {
    if let Err(FileError(detail)) = outcome {
        show(Topic::File, say!(words::DOWNLOAD_FAILED, detail));
    }
}
