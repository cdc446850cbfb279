//! Prints the JSON export of a capture or a recording, and on standard error what was understood.
//!
//! `cargo run --release -p cellwire-capture --example decode -- FILE`; with no file it reads standard input.
//! With `--no-export` it only decodes, as a profile needs.

use std::error::Error;
use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use cellwire_capture::Ingest;
use cellwire_capture::export::JsonExport;
use cellwire_decode::{Choices, Log};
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
    let (mut ingest, mut export) = (Ingest::new(Choices::default()), JsonExport::new());
    let mut print = |log: Log| {
        let mut json = Vec::new();
        if flags.is_empty() {
            log.frames(log.range()).for_each(|(_, seen)| export.push(&seen, &mut json));
        }
        io::stdout().write_all(&json)
    };
    let mut piece = vec![0; 1 << 20];
    while let len @ 1.. = input.read(&mut piece)? {
        ingest.push(&piece[..len])?;
        print(ingest.take_log())?;
    }
    let (log, summary) = ingest.finish()?;
    print(log)?;
    let mut end = Vec::new();
    export.finish(&mut end);
    io::stdout().write_all(&end)?;

    eprintln!("{} frames, {} damaged, {} bytes skipped", summary.frames, summary.damaged, summary.skipped_bytes);
    let missing = summary.recording.as_ref().and_then(|recording| recording.missing_phrase());
    for phrase in [summary.format()].into_iter().chain(missing).chain(summary.diagnosis()).chain(summary.problems()) {
        eprintln!("{}", phrase.render(Lang::English));
    }
    Ok(())
}
