//! Prints the JSON export of a capture or a recording, and on standard error what was understood.
//!
//! `cargo run --release -p cellwire-capture --example decode -- FILE`; with no file it reads standard input.
//! With `--no-export` it only decodes, as a profile needs.

use std::error::Error;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::time::UNIX_EPOCH;

use cellwire_capture::export::JsonExport;
use cellwire_capture::{Ingest, ReadOptions};
use cellwire_decode::Choices;
use cellwire_words::Lang;

fn main() -> ExitCode {
    match decode() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn decode() -> Result<(), Box<dyn Error>> {
    let (flags, paths): (Vec<_>, Vec<_>) = std::env::args_os().skip(1).partition(|argument| argument == "--no-export");
    let mut input: Box<dyn Read> = match paths.first() {
        Some(path) => Box::new(File::open(path).map_err(|error| format!("{}: {error}", path.display()))?),
        None => Box::new(io::stdin()),
    };
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let now = Some(UNIX_EPOCH.elapsed()?.as_millis().try_into()?);
    let (log, summary) = Ingest::read(&bytes, Choices::default(), &ReadOptions { now, ..ReadOptions::default() })?;
    let (mut export, mut json) = (JsonExport::new(0), Vec::new());
    for (_, seen) in log.frames(log.range()).filter(|_| flags.is_empty()) {
        export.push(&seen, &mut json);
        if json.len() > 1 << 16 {
            io::stdout().write_all(&std::mem::take(&mut json))?;
        }
    }
    export.finish(&mut json);
    io::stdout().write_all(&json)?;

    eprintln!("{} frames, {} damaged, {} bytes skipped", summary.frames, summary.damaged, summary.skipped_bytes);
    let missing = summary.recording.as_ref().and_then(|recording| recording.missing_phrase());
    for phrase in [summary.format()]
        .into_iter()
        .chain(missing)
        .chain(summary.diagnosis())
        .chain(summary.questions())
        .chain(summary.remarks())
        .chain(summary.problems())
    {
        eprintln!("{}", phrase.render(Lang::English));
    }
    Ok(())
}
