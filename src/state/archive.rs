//! The visits that this browser has stored.

use cellwire_capture::{Ingest, recording};
use cellwire_report::{Baseline, Zone};
use cellwire_site::{Log, Site};
use cellwire_words::say;
use leptos::task::spawn_local;

use super::notices::{self, Topic};
use super::settings::{self, SETTINGS};
use super::visit::VISIT;
use super::watched::{Watch, watched};
use super::{exports, opened};
use crate::browser::clock::{self, Pace};
use crate::browser::files;
use crate::browser::storage::{self, StorageError, Visit};
use crate::words;

watched!(
    /// The newest first.
    pub STORED: Vec<Visit>
);

/// Storage that fails here is reported once something is to be saved.
pub fn refresh() {
    spawn_local(async { STORED.assign(storage::list().await.unwrap_or_default()) });
}

fn attempt(work: impl Future<Output = Result<(), StorageError>> + 'static) {
    let work = Box::pin(work);
    spawn_local(async {
        if let Err(error) = work.await {
            notices::storage_failed(&error);
        }
        refresh();
    });
}

/// Its name, else when it began.
pub fn title(visit: &Visit) -> String {
    match visit.name.as_str() {
        "" => Zone::new(clock::utc_offset_minutes()).date_time(visit.started),
        name => name.into(),
    }
}

async fn load(visit: &Visit) -> Result<(), StorageError> {
    let segments = storage::read(&visit.id).await?;
    let file = files::blob("", segments.into_iter().chain([recording::end_mark()]));
    opened::open_file(title(visit), file.map_err(|error| StorageError::Other(error.0))?);
    Ok(())
}

pub fn open(visit: Visit) {
    attempt(async move { load(&visit).await });
}

/// The visit that was written to last, other than the one under way here.
pub fn open_last() {
    let running = VISIT.view(|visit| visit.as_ref().map(|visit| visit.header.started));
    attempt(async move {
        let earlier = storage::list().await?.into_iter().filter(|visit| Some(visit.started) != running);
        match earlier.max_by_key(|visit| visit.updated) {
            Some(visit) => load(&visit).await?,
            None => notices::show(Topic::File, words::NO_STORED_VISIT),
        }
        Ok(())
    });
}

pub fn export(visit: Visit) {
    attempt(async move {
        exports::recording(visit.started, storage::read(&visit.id).await?).await;
        Ok(())
    });
}

pub fn export_running() {
    let running = VISIT.change_quietly(|visit| visit.as_mut().map(|it| (it.header.started, it.recorder.segments())));
    let Some((started, segments)) = running else { return };
    attempt(async move {
        exports::recording(started, segments.await?).await;
        Ok(())
    });
}

pub fn rename(id: String, name: String) {
    attempt(async move { storage::rename(&id, name.trim()).await });
}

pub fn delete(id: String) {
    attempt(async move {
        storage::delete(&id).await?;
        if SETTINGS.view(|settings| settings.baseline_visit == Some(id)) {
            choose_baseline(None);
        }
        Ok(())
    });
}

pub fn choose_baseline(id: Option<String>) {
    settings::edit(|settings| settings.baseline_visit = id);
    settings::set_baseline(None);
    load_baseline();
}

/// Until the page is closed, as nothing of it is stored.
pub fn take_opened_as_baseline() {
    let baseline = opened::OPENED.view(|opened| {
        opened.as_ref().map(|it| Baseline::new(it.name.as_deref().unwrap_or_default(), it.replay.analysis().site()))
    });
    choose_baseline(None);
    settings::set_baseline(baseline);
}

pub(super) fn load_baseline() {
    let chosen = || SETTINGS.change_quietly(|settings| settings.baseline_visit.clone());
    let Some(id) = chosen() else { return };
    attempt(async move {
        let Some(visit) = storage::list().await?.into_iter().find(|visit| visit.id == id) else { return Ok(()) };
        match last_state(storage::read(&id).await?).await {
            Ok(site) if chosen() == Some(id) => settings::set_baseline(Some(Baseline::new(&title(&visit), &site))),
            Ok(_) => {}
            Err(error) => notices::show(Topic::File, say!(words::BASELINE_UNREAD, error.phrase())),
        }
        Ok(())
    });
}

async fn last_state(segments: Vec<Vec<u8>>) -> Result<Site, cellwire_capture::IngestError> {
    let (mut ingest, mut site, mut pace) = (Ingest::new(settings::choices(None)), Site::default(), Pace::default());
    let mut apply = |log: Log| log.frames(log.range()).for_each(|(_, seen)| site.apply(&seen));
    for segment in segments {
        ingest.push(&segment)?;
        apply(ingest.take_log());
        pace.breathe().await;
    }
    apply(ingest.finish()?.0);
    Ok(site)
}
