//! Why a file gave no settings.

use cellwire_analysis::{Limit, LimitError};
use cellwire_words::report::*;
use cellwire_words::{Phrase, say};

use crate::json::JsonError;

/// The format that is written. Version 1 listed every limit; version 2 lists those that were chosen.
pub(super) const VERSION: u32 = 2;

/// Why a file gave no settings.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SettingsError {
    #[error(transparent)]
    Json(#[from] JsonError),
    #[error("not a settings file")]
    NotSettings,
    #[error("version {0} is newer than {VERSION}")]
    Newer(u32),
    #[error("{0} has a value that it cannot take")]
    BadValue(String),
    #[error("{}: {}", .0.key(), .1)]
    BadLimit(Limit, LimitError),
}

impl SettingsError {
    pub fn phrase(&self) -> Phrase {
        match self.clone() {
            Self::Json(JsonError::NotJson { line }) => say!(SETTINGS_NOT_JSON, line),
            Self::Json(JsonError::NotUnicode { line }) => say!(SETTINGS_NOT_UNICODE, line),
            Self::NotSettings => NOT_SETTINGS.into(),
            Self::Newer(version) => say!(NEWER_SETTINGS, version, VERSION),
            Self::BadValue(key) => say!(SETTINGS_BAD_VALUE, key),
            Self::BadLimit(limit, error) => say!(SETTINGS_BAD_LIMIT, limit.key(), error.phrase()),
        }
    }
}
