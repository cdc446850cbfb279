//! The files that the page hands out. Large ones are made in pieces, outside the wasm's memory.

use cellwire_app::{Command, Recorded, RecordingExport, Slot, Topic};
use cellwire_capture::Clock;
use cellwire_capture::export::{Export, Format, history_csv};
use cellwire_model::DeviceId;
use cellwire_words::say;

use leptos::task::spawn_local;

use super::app::{App, use_app};
use super::driver::downloads::{complaint, file_name};
use super::driver::segments::Segments;
use super::progress::Progress;
use crate::browser::clock;
use crate::browser::files::Parts;
use crate::browser::hosting;
use crate::words;

const FRAMES_A_STEP: usize = 512;
const BYTES_A_STEP: usize = 16 << 10;
const BYTES_A_PART: usize = 256 << 10;

pub fn history(id: DeviceId) {
    let app = use_app();
    if let Some(csv) = app.scene(|scene| scene.site().packs.get(&id).map(history_csv)) {
        app.download(&format!("history-{}", id.device).replace(':', "-"), "csv", &csv);
    }
}

/// The hosted page, as the one file that it is.
pub fn the_app_itself() {
    let app = use_app();
    spawn_local(async move {
        complaint(hosting::download_app("cellwire.html").await).into_iter().for_each(|it| app.send(it))
    });
}

/// Why an export gave no file.
enum Stop {
    Cancelled,
    Unreadable,
}

/// The file so far, and the bar that shows its progress.
struct Output {
    app: App,
    parts: Parts,
    piece: Vec<u8>,
    progress: Progress,
}

impl Output {
    fn new(app: App) -> Self {
        Self { app, parts: Parts::default(), piece: Vec::new(), progress: Progress::new(app, words::EXPORTING) }
    }

    async fn advance(&mut self, done: usize, total: usize) -> Result<(), Stop> {
        if self.piece.len() >= BYTES_A_PART {
            self.parts.push(&std::mem::take(&mut self.piece));
        }
        self.progress.advance(done as u64, total as u64).await.map_err(|_| Stop::Cancelled)
    }

    fn download(mut self, format: Format) {
        let (kind, extension) =
            if format == Format::Json { ("decoded-frames", "json") } else { ("readings-of-every-poll", "csv") };
        self.parts.push(&self.piece);
        let outcome = self.parts.download(&file_name(kind, clock::now(), extension));
        complaint(outcome).into_iter().for_each(|command| self.app.send(command));
    }
}

/// Export JSON and Export CSV.
pub fn frames(slot: Slot, format: Format) {
    let app = use_app();

    spawn_local(async move {
        let recording = app.core(|core| Some(core.visit().filter(|_| slot == Slot::Visit)?.export(format)));
        let outcome = match recording {
            Some((recorded, export)) => match from_recording(app, recorded, export).await {
                Err(Stop::Unreadable) => from_log(app, slot, format).await,
                outcome => outcome,
            },
            None => from_log(app, slot, format).await,
        };

        outcome.into_iter().for_each(|output| output.download(format));
    });
}

async fn from_recording(app: App, recorded: Recorded, mut export: RecordingExport) -> Result<Output, Stop> {
    let total = recorded.row.size as usize + recorded.unsaved.iter().map(Vec::len).sum::<usize>();
    let (mut segments, mut output, mut done) = (Segments::of(recorded), Output::new(app), 0);
    while let Some(segment) = segments.next().await.map_err(|_| Stop::Unreadable)? {
        for bytes in segment.chunks(BYTES_A_STEP) {
            output.piece.extend(export.push(bytes).map_err(|_| Stop::Unreadable)?);
            done += bytes.len();
            output.advance(done, total).await?;
        }
    }
    // The browser may have cleared its storage.
    output.piece.extend(export.finish().ok().filter(|_| done == total).ok_or(Stop::Unreadable)?);
    Ok(output)
}

/// The log of a file has every frame. That of a live visit has the last ones.
async fn from_log(app: App, slot: Slot, format: Format) -> Result<Output, Stop> {
    let clock = app.core(|core| Some(core.opened().filter(|_| slot == Slot::Opened)?.summary()?.clock));
    let offset = app.scene_of(slot, |scene| scene.zone().offset_minutes);
    let (range, edition) = (app.scene_of(slot, |scene| scene.log.range()), app.edition(slot));
    let (mut export, mut output) = (Export::new(format, clock.unwrap_or(Clock::Utc), offset), Output::new(app));
    let mut written = 0;
    for start in range.clone().step_by(FRAMES_A_STEP) {
        let frames = start..range.end.min(start + FRAMES_A_STEP);
        written += app.scene_of(slot, |scene| {
            scene.log.frames(frames).map(|(_, seen)| export.push(&seen, &mut output.piece)).count()
        });
        output.advance(start - range.start, range.len()).await?;
        if app.edition(slot) != edition {
            return Err(Stop::Cancelled);
        }
    }
    export.finish(&mut output.piece);
    if written < range.end {
        app.send(Command::Notify(Topic::File, say!(words::EXPORT_IS_PARTIAL, written, range.end)));
    }
    Ok(output)
}
