//! What all saved files share: their names, and what is said when one fails.

use cellwire_app::{Command, Topic};
use cellwire_model::{Millis, Zone};
use cellwire_words::say;

use crate::browser::clock;
use crate::browser::files::FileError;
use crate::words;

/// `cellwire-report-2026-03-01-140509.html`
pub fn file_name(kind: &str, time: Millis, extension: &str) -> String {
    let stamp = Zone::new(clock::utc_offset_minutes()).date_time(time).replace(' ', "-").replace(':', "");
    format!("cellwire-{kind}-{stamp}.{extension}")
}

pub fn complaint(outcome: Result<(), FileError>) -> Option<Command> {
    outcome.err().map(|FileError(detail)| Command::Notify(Topic::File, say!(words::DOWNLOAD_FAILED, detail)))
}
