//! Reads a backup. All of it is checked before any of it is used.

use cellwire_capture::FILE_LIMIT;
use cellwire_files::{Archive, ArchiveError, Source};

use super::manifest::{BackupError, FORMAT, MANIFEST, MOST_HELD, MOST_UNPACKED, Manifest, SETTINGS, VERSION};
use crate::sites::{SiteFile, VisitRecord, parse_site};
use crate::store::StoredVisit;
use crate::{Settings, SettingsFile};

/// All of a backup but the bytes of its recordings.
#[derive(Debug)]
pub struct Contents {
    pub(crate) settings: Settings,
    pub(crate) sites: Vec<SiteFile>,
    pub(crate) visits_at_no_site: Vec<VisitRecord>,
    /// Each with the name of its entry.
    pub(crate) recordings: Vec<(String, StoredVisit)>,
}

pub struct Backup<S>(Archive<S>);

impl<S: Source> Backup<S> {
    pub async fn open(source: S) -> Result<Self, BackupError> {
        let archive = Archive::open(source).await?;
        match archive.size(MANIFEST) {
            None => Err(BackupError::NotABackup),
            Some(size) if size > MOST_HELD / 8 => Err(BackupError::TooLarge),
            Some(_) => Ok(Self(archive)),
        }
    }

    pub async fn check(&mut self) -> Result<Contents, BackupError> {
        let Manifest { sites: names, recordings, visits_at_no_site, .. } = self.manifest().await?;
        let size = |name: &String| self.0.size(name).ok_or_else(|| ArchiveError::Damaged(name.clone()));
        let held = names
            .iter()
            .chain([&SETTINGS.into()])
            .try_fold(0, |sum: u64, name| size(name).map(|it| sum.saturating_add(it)))?;
        let streamed = recordings.iter().map(|(name, _)| size(name)).collect::<Result<Vec<u64>, _>>()?;
        if held > MOST_HELD
            || streamed.iter().any(|size| *size > FILE_LIMIT)
            || held + streamed.iter().sum::<u64>() > MOST_UNPACKED
        {
            return Err(BackupError::TooLarge);
        }

        let settings = SettingsFile::read(&self.whole(SETTINGS).await?);
        let settings = settings.map_err(|error| BackupError::BadEntry(SETTINGS.into(), error.phrase()))?.settings;
        let mut sites = Vec::new();
        for name in names {
            sites.push(
                parse_site(&self.whole(&name).await?).map_err(|error| BackupError::BadEntry(name, error.phrase()))?,
            );
        }
        for (name, _) in &recordings {
            self.read(name, async |_| true).await?;
        }
        Ok(Contents { settings, sites, visits_at_no_site, recordings })
    }

    /// Hands an entry out in pieces, until `take` says false.
    pub async fn read(&mut self, name: &str, take: impl AsyncFnMut(&[u8]) -> bool) -> Result<(), BackupError> {
        Ok(self.0.read(name, take).await?)
    }

    async fn whole(&mut self, name: &str) -> Result<Vec<u8>, BackupError> {
        let mut bytes = Vec::new();
        let keep = async |piece: &[u8]| {
            bytes.extend_from_slice(piece);
            true
        };
        self.read(name, keep).await.map(|()| bytes)
    }

    async fn manifest(&mut self) -> Result<Manifest, BackupError> {
        let bytes = self.whole(MANIFEST).await?;
        let version = serde_json::from_slice(&bytes).ok().and_then(|it: serde_json::Value| it["version"].as_u64());
        match serde_json::from_slice::<Manifest>(&bytes) {
            _ if version > Some(VERSION.into()) => {
                Err(BackupError::Newer(version.unwrap_or(0).try_into().unwrap_or(u32::MAX)))
            }
            Ok(manifest) if manifest.format == FORMAT => Ok(manifest),
            _ => Err(ArchiveError::Damaged(MANIFEST.into()).into()),
        }
    }
}
