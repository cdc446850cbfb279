//! Takes the files that the user hands over. Each goes where its content belongs, wherever it was given.

use std::cell::RefCell;
use std::ops::Range;

use cellwire_app::sites::Sites;
use cellwire_app::{Backup, BackupError, Command, FileKind, Intake, Restored, StoredVisit, Topic};
use cellwire_capture::recording::Outline;
use cellwire_files::Source;
use cellwire_words::Phrase;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::{Blob, File};

use super::app::{App, use_app};
use super::progress::Progress;
use crate::browser::files;
use crate::browser::storage::{self, Failure};
use crate::route::Route;
use crate::words;

const PIECE_LEN: u64 = 256 << 10;

/// Where the files were given. It decides only what becomes of a recording, and of a file that is not ours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Door {
    Open,
    Import,
    Restore,
    Settings,
}

struct Input<'a> {
    blob: &'a Blob,
    progress: &'a RefCell<Option<Progress>>,
}

impl Source for &Input<'_> {
    fn size(&self) -> u64 {
        files::size(self.blob)
    }

    async fn read(&self, range: Range<u64>) -> Option<Vec<u8>> {
        // It is put back only if the user has not cancelled.
        let mut progress = self.progress.take()?;
        progress.advance(range.start, self.size()).await.ok()?;
        self.progress.replace(Some(progress));
        files::read_slice(self.blob, range).await.ok()
    }
}

impl Input<'_> {
    async fn slice(&self, range: Range<u64>) -> Result<Vec<u8>, Phrase> {
        Source::read(&self, range).await.ok_or(words::FILE_UNREADABLE.into())
    }

    fn pieces(&self) -> impl Iterator<Item = Range<u64>> {
        (0..files::size(self.blob)).step_by(PIECE_LEN as usize).map(|start| start..start + PIECE_LEN)
    }
}

pub fn take_files(all: Vec<File>, door: Door) {
    let app = use_app();
    app.is_taking_files.set(true);
    spawn_local(async move {
        let (mut intake, progress) = (Intake::default(), RefCell::new(Some(Progress::new(app, words::READING_FILES))));
        // Only one file can be open.
        let door = if door == Door::Open && all.len() > 1 { Door::Import } else { door };
        for file in all {
            match take(app, &file, &Input { blob: &file, progress: &progress }, door, &mut intake).await {
                Err(_) if progress.borrow().is_none() => break,
                Err(why) => intake.refuse(file.name(), why),
                Ok(route) => route.into_iter().for_each(|route| app.go(route)),
            }
        }
        app.is_taking_files.set(false);
        finish(app, intake);
    });
}

/// Stores the recording that is open.
pub fn keep_opened() {
    let app = use_app();
    spawn_local(async move {
        let (Some(blob), mut intake) = (app.held_file(), Intake::default()) else { return };
        let progress = RefCell::new(Some(Progress::new(app, words::READING_FILES)));
        match keep(app, &Input { blob: &blob, progress: &progress }).await {
            Ok(is_new) => intake.take_recording(is_new),
            Err(why) => intake.take(why),
        }
        finish(app, intake);
    });
}

fn finish(app: App, intake: Intake) {
    if let Some(said) = intake.phrase() {
        app.send(Command::ListVisits);
        app.send(Command::Notify(Topic::File, said));
    }
}

/// Gives the view that shows what came of it.
async fn take(
    app: App,
    file: &File,
    input: &Input<'_>,
    door: Door,
    intake: &mut Intake,
) -> Result<Option<Route>, Phrase> {
    let start = input.slice(0..FileKind::START_LEN).await?;
    let (kind, is_json) = (FileKind::of(&start, input.size()), file.name().to_lowercase().ends_with(".json"));
    let backup = if kind == FileKind::Zip { Backup::open(input).await } else { Err(BackupError::NotABackup) };
    // A backup that is cut short still begins with its settings.
    let is_cut_backup = kind == FileKind::Zip && start.get(30..).is_some_and(|name| name.starts_with(b"settings.json"));
    match (kind, door, backup) {
        (_, _, Ok(backup)) => intake.take(restore(app, backup).await?),
        (FileKind::Zip | FileKind::Other, _, Err(error)) if door == Door::Restore || is_cut_backup => {
            return Err(error.phrase());
        }
        (FileKind::Settings, ..) | (FileKind::Zip | FileKind::Other, Door::Settings, _) => {
            app.send(Command::ImportSettings(start));
            return Ok(None);
        }
        (FileKind::Recording | FileKind::Zip | FileKind::Other, Door::Open, _) => {
            app.open_file(file);
            return Ok(Some(Route::Decode));
        }
        (FileKind::Recording, ..) => intake.take_recording(keep(app, input).await?),
        _ if kind == FileKind::Site || kind == FileKind::Other && is_json => {
            let bytes = input.slice(0..Sites::LARGEST_FILE as u64 + 1).await?;
            let imported =
                app.edit_sites(|sites, now| sites.import(&bytes, now).map(|it| intake.take_site(&it, sites)).err());
            imported.map_or(Ok(()), |error| Err(error.phrase()))?;
        }
        _ if input.size() > FileKind::START_LEN => return Err(words::OPEN_IT_ALONE.into()),
        _ => app
            .edit_sites(|sites, now| sites.plan(&start, now).map(|it| intake.take_sheet(it)).err())
            .map_or(Ok(()), Err)?,
    }
    Ok(Some(Route::Visits))
}

/// Tells whether it was new here.
async fn keep(app: App, input: &Input<'_>) -> Result<bool, Phrase> {
    let mut outline =
        Outline::of(&input.slice(0..PIECE_LEN).await?).map_err(|error| error.phrase())?.unwrap_or_default();
    for range in input.pieces() {
        outline.push(&input.slice(range).await?).map_err(|error| error.phrase())?;
    }
    let (header, updated) = outline.finish().map_err(|error| error.phrase())?;
    let Some(row) = app.core(|core| core.row_for_file(header, updated)) else { return Ok(false) };
    let mut storing = Storing::begin(row).await?;
    for range in input.pieces() {
        storing.push(&input.slice(range).await?).await?;
    }
    storing.finish().await.map(|()| true)
}

async fn restore(app: App, mut backup: Backup<&Input<'_>>) -> Result<Phrase, Phrase> {
    let (mut contents, mut restored) =
        (Some(backup.check().await.map_err(|error| error.phrase())?), Restored::default());
    app.edit_core(&mut |core| contents.take().into_iter().for_each(|contents| restored = core.restore(contents)));
    let stopped = |why: Phrase| cellwire_words::say!(words::RESTORE_STOPPED, why);
    for (name, row) in &restored.recordings {
        let (mut storing, mut outcome) = (Storing::begin(row.clone()).await.map_err(stopped)?, Ok(()));
        let store = async |piece: &[u8]| {
            outcome = storing.push(piece).await;
            outcome.is_ok()
        };
        backup.read(name, store).await.map_err(|error| error.phrase()).and(outcome).map_err(stopped)?;
        storing.finish().await.map_err(stopped)?;
    }
    Ok(restored.phrase())
}

/// A recording on its way into storage. Until it is whole, its row says that it ends where it begins, so that the
/// next try replaces it.
struct Storing {
    row: StoredVisit,
    claim: Option<storage::Claim>,
}

fn reason(failure: Failure) -> Phrase {
    failure.0.phrase()
}

impl Storing {
    async fn begin(row: StoredVisit) -> Result<Self, Phrase> {
        storage::delete(&row.id).await.map_err(reason)?;
        Ok(Self { claim: storage::claim(&row.id).await, row })
    }

    async fn push(&mut self, bytes: &[u8]) -> Result<(), Phrase> {
        storage::append(&StoredVisit { updated: self.row.started, ..self.row.clone() }, bytes).await.map_err(reason)?;
        self.row.size += bytes.len() as u64;
        Ok(())
    }

    async fn finish(self) -> Result<(), Phrase> {
        storage::put(&self.row).await.map_err(reason)?;
        if let Some(claim) = self.claim {
            claim.release().await;
        }
        Ok(())
    }
}
