//! Back up everything.

use cellwire_app::{BackupWriter, Command, Core, Topic};
use cellwire_words::{Phrase, say};
use leptos::task::spawn_local;

use super::app::{App, use_app};
use super::driver::downloads::file_name;
use super::driver::segments::Segments;
use super::progress::{Cancelled, Progress};
use crate::browser::clock;
use crate::browser::files::Parts;
use crate::words;

/// The browser handles a few large parts better than many small ones.
const BYTES_A_PART: usize = 4 << 20;

/// Why no file was saved. There is nothing to say to a user who has cancelled.
struct Stop(Option<Phrase>);

impl From<Cancelled> for Stop {
    fn from(_: Cancelled) -> Self {
        Self(None)
    }
}

impl From<std::io::Error> for Stop {
    fn from(error: std::io::Error) -> Self {
        Self(Some(say!(words::DOWNLOAD_FAILED, error.to_string())))
    }
}

pub fn back_up() {
    let app = use_app();
    spawn_local(async move {
        match save(app).await {
            Ok(()) => app.send(Command::NoteBackup),
            Err(Stop(why)) => {
                why.into_iter().for_each(|why| app.send(Command::Notify(Topic::File, say!(words::NO_BACKUP_MADE, why))))
            }
        }
    });
}

async fn save(app: App) -> Result<(), Stop> {
    let (mut progress, mut parts, mut part) = (Progress::new(app, words::BACKING_UP), Parts::default(), Vec::new());
    let mut writer = app.core(|core| BackupWriter::new(core.settings(), core.sites()))?;
    let sites: Vec<String> = app.core(|core| core.sites().sites().map(|site| site.id.clone()).collect());
    let recordings = app.core(Core::recordings);
    let total = (sites.len() + recordings.len()) as u64;
    let mut advance = async |writer: &mut BackupWriter, done: u64| {
        part.extend(writer.take());
        if part.len() >= BYTES_A_PART {
            parts.push(&std::mem::take(&mut part));
        }
        progress.advance(done, total).await
    };
    for (done, id) in (0..).zip(&sites) {
        app.core(|core| writer.add_site(core.sites(), id))?;
        advance(&mut writer, done).await?;
    }
    for (done, recorded) in (sites.len() as u64..).zip(recordings) {
        writer.begin_recording(&recorded.row)?;
        let mut segments = Segments::of(recorded);
        while let Some(segment) = segments.next().await.map_err(|failure| Stop(Some(failure.0.phrase())))? {
            writer.add_segment(&segment)?;
            advance(&mut writer, done).await?;
        }
    }
    parts.push(&[part, writer.finish()?].concat());
    parts
        .download(&file_name("backup", clock::now(), "zip"))
        .map_err(|error| Stop(Some(say!(words::DOWNLOAD_FAILED, error.0))))
}
