//! The files that the page hands out. Large ones are made in pieces, outside the wasm's memory.

use cellwire_capture::Clock;
use cellwire_capture::export::{CsvExport, JsonExport, history_csv};
use cellwire_capture::recording::Repack;
use cellwire_report::Zone;
use cellwire_site::{DeviceId, Millis, Seen};
use leptos::task::spawn_local;

use super::notices;
use super::opened::OPENED;
use super::scene::{Slot, scene};
use super::watched::{Watch, watched};
use crate::browser::clock::{self, Pace};
use crate::browser::files::{self, Parts};

const FRAMES_A_PIECE: usize = 512;

watched!(
    /// Frames done and in all, while an export runs. Clearing it cancels the export.
    pub PROGRESS: Option<(usize, usize)>
);

/// `cellwire-report-2026-03-01-140509.html`
fn file_name(kind: &str, time: Millis, extension: &str) -> String {
    let stamp = Zone::new(clock::utc_offset_minutes()).date_time(time).replace(' ', "-").replace(':', "");
    format!("cellwire-{kind}-{stamp}.{extension}")
}

pub fn save(kind: &str, extension: &str, bytes: &[u8]) {
    notices::report_download(files::download(&file_name(kind, clock::now(), extension), [bytes]));
}

pub fn history(id: DeviceId) {
    if let Some(csv) = scene(|scene| scene.site().packs.get(&id).map(history_csv)) {
        save(&format!("history-{}", id.device).replace(':', "-"), "csv", &csv);
    }
}

pub(super) async fn recording(started: Millis, segments: Vec<Vec<u8>>) {
    let (mut repack, mut parts, mut pace) = (Repack::default(), Parts::default(), Pace::default());
    for segment in segments {
        parts.push(&repack.push(&segment));
        pace.breathe().await;
    }
    parts.push(&repack.finish());
    notices::report_download(parts.download(&file_name("visit", started, "cellwire")));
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
    spawn_local(write_frames(slot, Format::Json(JsonExport::new())));
}

pub fn readings_as_csv(slot: Slot) {
    let of_opened = OPENED.view(|opened| {
        let opened = opened.as_ref().filter(|_| slot == Slot::Opened)?;
        Some((opened.summary()?.clock, opened.utc_offset_minutes()))
    });
    let (clock, offset) = of_opened.unwrap_or((Clock::Utc, clock::utc_offset_minutes()));
    spawn_local(write_frames(slot, Format::Csv(CsvExport::new(clock, offset))));
}

async fn write_frames(slot: Slot, mut format: Format) {
    let (range, edition) = (slot.scene(|scene| scene.log.range()), slot.edition());
    let (mut parts, mut piece, mut pace) = (Parts::default(), Vec::new(), Pace::default());
    PROGRESS.change_quietly(|progress| *progress = Some((0, range.len())));
    for start in range.clone().step_by(FRAMES_A_PIECE) {
        let frames = start..range.end.min(start + FRAMES_A_PIECE);
        slot.scene(|scene| scene.log.frames(frames).for_each(|(_, seen)| format.push(&seen, &mut piece)));
        parts.push(&std::mem::take(&mut piece));
        let should_draw = pace.breathe().await;
        if PROGRESS.value().is_none() || slot.edition() != edition {
            return PROGRESS.assign(None);
        }
        if should_draw {
            PROGRESS.assign(Some((start - range.start, range.len())));
        }
    }
    let name = format.finish(&mut piece);
    parts.push(&piece);
    PROGRESS.assign(None);
    notices::report_download(parts.download(&name));
}
