//! Makes a backup in short steps. Its bytes are taken away as they are made.

use std::io;

use cellwire_capture::recording::Repack;
use cellwire_files::ArchiveWriter;

use super::manifest::{FORMAT, MANIFEST, Manifest, SETTINGS, VERSION};
use crate::Settings;
use crate::sites::{Sites, file_name};
use crate::store::StoredVisit;

pub struct BackupWriter {
    archive: ArchiveWriter,
    manifest: Manifest,
    /// Of the recording that is being written.
    repack: Option<Repack>,
}

impl BackupWriter {
    pub fn new(settings: &Settings, sites: &Sites) -> io::Result<Self> {
        let at_no_site = sites.visits().into_iter().filter(|visit| visit.site.is_none() && !visit.verdict.is_empty());
        let manifest = Manifest {
            format: FORMAT.into(),
            version: VERSION,
            visits_at_no_site: at_no_site.cloned().collect(),
            ..Manifest::default()
        };
        let mut writer = Self { archive: ArchiveWriter::default(), manifest, repack: None };
        writer.begin(SETTINGS)?;
        writer.archive.write(settings.to_json().as_bytes()).map(|()| writer)
    }

    fn begin(&mut self, name: &str) -> io::Result<()> {
        self.repack.take().map_or(Ok(()), |repack| self.archive.write(&repack.finish()))?;
        self.archive.begin(name)
    }

    pub fn add_site(&mut self, sites: &Sites, id: &str) -> io::Result<()> {
        let Some((site, file)) = sites.site(id).zip(sites.export(id)) else { return Ok(()) };
        let number = (self.manifest.sites.len() + 1).to_string();
        let name = format!("sites/{}.json", file_name(&number, &site.description.name));
        self.begin(&name)?;
        self.manifest.sites.push(name);
        self.archive.write(file.as_bytes())
    }

    /// Its segments follow.
    pub fn begin_recording(&mut self, row: &StoredVisit) -> io::Result<()> {
        let number = (self.manifest.recordings.len() + 1).to_string();
        let name = format!("recordings/{}.cellwire", file_name(&number, &row.title(Default::default())));
        self.begin(&name)?;
        self.manifest.recordings.push((name, StoredVisit { size: 0, ..row.clone() }));
        self.repack = Some(Repack::default());
        Ok(())
    }

    pub fn add_segment(&mut self, segment: &[u8]) -> io::Result<()> {
        self.repack.as_mut().map_or(Ok(()), |repack| self.archive.write(&repack.push(segment)))
    }

    /// The bytes since the last call.
    pub fn take(&mut self) -> Vec<u8> {
        self.archive.take()
    }

    /// The last bytes.
    pub fn finish(mut self) -> io::Result<Vec<u8>> {
        self.begin(MANIFEST)?;
        self.archive.write(&serde_json::to_vec(&self.manifest)?)?;
        self.archive.finish()
    }
}
