//! The files that the page hands out. Large ones are made in pieces, outside the wasm's memory.

use cellwire_app::Slot;
use cellwire_capture::Clock;
use cellwire_capture::export::{CsvExport, JsonExport, history_csv};
use cellwire_decode::{DeviceId, Seen};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::app::{App, use_app};
use super::driver::downloads::{complaint, file_name};
use crate::browser::clock::{self, Pace};
use crate::browser::files::Parts;
use crate::browser::hosting;

const FRAMES_A_PIECE: usize = 512;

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

enum Format {
    Json(JsonExport),
    Csv(CsvExport),
}

impl Format {
    fn push(&mut self, seen: &Seen<'_>, out: &mut Vec<u8>) {
        match self {
            Self::Json(export) => export.push(seen, out),
            Self::Csv(export) => export.push(seen, out),
        }
    }

    /// Gives the file's name.
    fn finish(self, out: &mut Vec<u8>) -> String {
        match self {
            Self::Json(export) => {
                export.finish(out);
                file_name("decode", clock::now(), "json")
            }
            Self::Csv(export) => {
                export.finish(out);
                file_name("readings", clock::now(), "csv")
            }
        }
    }
}

pub fn frames_as_json(slot: Slot) {
    spawn_local(write_frames(use_app(), slot, Format::Json(JsonExport::new())));
}

pub fn readings_as_csv(slot: Slot) {
    let app = use_app();
    let of_opened = app.core(|core| Some(core.opened().filter(|_| slot == Slot::Opened)?.summary()?.clock));
    let offset = app.scene_of(slot, |scene| scene.zone().offset_minutes);
    spawn_local(write_frames(app, slot, Format::Csv(CsvExport::new(of_opened.unwrap_or(Clock::Utc), offset))));
}

async fn write_frames(app: App, slot: Slot, mut format: Format) {
    let (range, edition) = (app.scene_of(slot, |scene| scene.log.range()), app.edition(slot));
    let (mut parts, mut piece, mut pace) = (Parts::default(), Vec::new(), Pace::default());
    let progress = app.export_progress;
    progress.update_untracked(|progress| *progress = Some((0, range.len())));
    for start in range.clone().step_by(FRAMES_A_PIECE) {
        let frames = start..range.end.min(start + FRAMES_A_PIECE);
        app.scene_of(slot, |scene| scene.log.frames(frames).for_each(|(_, seen)| format.push(&seen, &mut piece)));
        parts.push(&std::mem::take(&mut piece));
        let should_draw = pace.breathe().await;
        if progress.get_untracked().is_none() || app.edition(slot) != edition {
            return progress.set(None);
        }
        if should_draw {
            progress.set(Some((start - range.start, range.len())));
        }
    }
    let name = format.finish(&mut piece);
    parts.push(&piece);
    progress.set(None);
    complaint(parts.download(&name)).into_iter().for_each(|command| app.send(command));
}
