//! A site with its history as one file, for a colleague's laptop. It holds no recordings.

use cellwire_words::report::SETTINGS_NOT_UNICODE;
use cellwire_words::{Phrase, say};

use super::book::Sites;
use super::merging::Record;
use super::record::{SiteRecord, VERSION, VisitRecord};
use super::words;
use crate::json::{self, JsonError};

pub(crate) const FORMAT: &str = "cellwire-site";

/// Why a file gave no site. Nothing was changed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SiteFileError {
    #[error(transparent)]
    Json(#[from] JsonError),
    #[error("not a site file")]
    NotASite,
    #[error("too large")]
    TooLarge,
    #[error("version {0} is newer than {VERSION}")]
    Newer(u64),
    #[error("the site has a value that it cannot take")]
    BadSite,
    /// Counted from 1.
    #[error("visit {0} has a value that it cannot take")]
    BadVisit(usize),
}

impl SiteFileError {
    pub fn phrase(&self) -> Phrase {
        match *self {
            Self::Json(JsonError::NotJson { line }) => say!(words::NOT_JSON, line),
            Self::Json(JsonError::NotUnicode { line }) => say!(SETTINGS_NOT_UNICODE, line),
            Self::NotASite => words::NOT_A_SITE.into(),
            Self::TooLarge => say!(words::TOO_LARGE, Sites::LARGEST_FILE >> 20),
            Self::Newer(version) => say!(words::NEWER, version, VERSION),
            Self::BadSite => words::BAD_SITE.into(),
            Self::BadVisit(number) => say!(words::BAD_VISIT, number),
        }
    }
}

/// A site file that has been checked.
#[derive(Clone, Debug)]
pub struct SiteFile {
    pub(super) site: SiteRecord,
    /// The newest first.
    pub(super) visits: Vec<VisitRecord>,
}

pub(crate) fn parse(bytes: &[u8]) -> Result<SiteFile, SiteFileError> {
    if bytes.len() > Sites::LARGEST_FILE {
        return Err(SiteFileError::TooLarge);
    }
    let file = json::read(bytes)?;
    let listed = match (file["version"].as_u64(), file["visits"].as_array()) {
        _ if file["format"] != FORMAT => return Err(SiteFileError::NotASite),
        (Some(version), _) if version > VERSION.into() => return Err(SiteFileError::Newer(version)),
        (Some(1..), Some(visits)) => visits,
        _ => return Err(SiteFileError::BadSite),
    };
    let is_id = |id: &str| (1..=100).contains(&id.len());
    let site = serde_json::from_str(&file["site"].to_string()).ok().filter(|site: &SiteRecord| is_id(&site.id));
    let mut visits: Vec<VisitRecord> = Vec::new();
    for (index, visit) in listed.iter().enumerate() {
        let is_sound = |visit: &VisitRecord| {
            let has_equipment = visit.lines.iter().all(|line| line.bay > 0 && !line.identity.is_empty());
            is_id(&visit.id) && visit.started > 0 && has_equipment && visits.iter().all(|other| other.id != visit.id)
        };
        let visit = serde_json::from_str(&visit.to_string()).ok().filter(is_sound);
        let visit = VisitRecord { version: VERSION, ..visit.ok_or(SiteFileError::BadVisit(index + 1))? };
        visits.insert(visits.partition_point(|newer| newer.started > visit.started), visit);
    }
    Ok(SiteFile { site: site.ok_or(SiteFileError::BadSite)?, visits })
}

impl Sites {
    /// Some hundreds of visits to the largest site.
    pub const LARGEST_FILE: usize = 32 << 20;

    /// A line for the site, and one for each visit, the newest first.
    pub fn export(&self, site: &str) -> Option<String> {
        let site = self.site(site)?;
        let visits = self.visits_of(&site.id).filter_map(|visit| serde_json::to_string(&visit.with_edits_noted()).ok());
        let (site, visits) =
            (serde_json::to_string(&site.with_edits_noted()).ok()?, visits.collect::<Vec<_>>().join(",\n"));
        Some(format!(
            "{{\"format\":\"{FORMAT}\",\"version\":{VERSION},\n\"site\":{site},\n\"visits\":[\n{visits}\n]}}\n"
        ))
    }
}
