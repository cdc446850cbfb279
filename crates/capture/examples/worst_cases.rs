//! Times the inputs that could make decoding slow or large, at a tenth of the size and in full, beside plain hex.
//!
//! `cargo run --release -p cellwire-capture --example worst_cases -- [MB] [CASE]`. It fails where the time is far
//! from linear, or where the process needs more than [`MOST_MEMORY_MB`] beside the frames.

use std::process::ExitCode;
use std::time::Instant;

use cellwire_capture::{Ingest, IngestError};
use cellwire_decode::Choices;

const MOST_MEMORY_MB: u64 = 64;
/// Ten times the input may take this many times as long.
const MOST_GROWTH: f64 = 25.0;

const EXCHANGE: &[u8] = b"EB 90 04 60 00 00 00 00 64 16\nEB 90 04 60 45 30 00 00 D9 16\n";
/// A name, a start, and what is repeated behind it.
const CASES: &[(&str, &[u8], &[u8])] = &[
    ("sensor traffic", b"", EXCHANGE),
    ("~", b"", b"~"),
    ("7E as hex", b"", b"7E "),
    ("AA", b"", b"\xAA"),
    ("AA as hex", b"", b"AA "),
    ("AA as unbroken hex", b"", b"AA"),
    ("EB 90", b"", b"\xEB\x90"),
    ("EB 90 as hex", b"", b"EB 90 "),
    ("EB 90 on each line", b"", b"EB 90\n"),
    ("one line of frames", b"", b"EB 90 04 60 45 30 00 00 D9 16 "),
    ("one line of words", b"", b"a bad cell, 12 "),
    ("one frame with no end", b"~", b"0"),
    ("frames that never end", b"", b"~25014600F07A"),
    ("figures inside a frame", b"~25014600FFFF\n", b"n 12\n"),
    ("quotes", b"", b"'\\x7e' "),
    ("line ends", b"", b"\n"),
    ("rows left out of a dump", b"", b"00000000 aa aa aa aa\n*\nfffffff0 aa aa aa aa\n"),
    ("Modbus counts", b"", b"\x01\x03\xFA"),
    ("Modbus reads, no reply", b"", b"\x01\x03\x00\x00\x00\x25\x84\x11\x01\x03\x4A"),
    ("Modbus as hex", b"", b"01 03 12 40 00 02 C0 A7\n01 03 04 00 00 FF FF FB 83\n"),
    ("Tian Power lengths", b"", b"\x7E\x01\x01\xFF\x01"),
    ("JK headers", b"", b"\x55\xAA\xEB\x90\x02"),
    ("console commands", b"", b"pwr\n"),
    ("console replies, no end", b"", b"bat 1\n@\n0 3300\n"),
    ("one table with no end", b"pwr\n@\nPower Volt Base.St Coulomb\n", b"1 49905 Idle 39%\n"),
    ("headings in one line", b"", b"Power Volt Base.St Coulomb "),
    ("markers of a recording", b"\x89CELLWIRE\n\x01\0", b"\xC3\x1ACW\0\0\0\0"),
];

/// Seconds, and frames.
fn run(start: &[u8], unit: &[u8], megabytes: usize) -> (f64, Result<u64, IngestError>) {
    let piece = unit.repeat(100_000 / unit.len());
    let (began, mut ingest) = (Instant::now(), Ingest::new(Choices::default()));
    let mut pieces = [start].into_iter().chain(std::iter::repeat_n(&piece[..], megabytes * 10));
    let pushed = pieces.try_for_each(|piece| ingest.push(piece).map(|()| drop(ingest.take_log().to_batch())));
    let frames = pushed.and_then(|()| ingest.finish()).map(|(_, summary)| summary.frames);
    (began.elapsed().as_secs_f64(), frames)
}

/// Known only on Linux.
fn peak_memory_mb() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kilobytes.div_ceil(1024))
}

fn main() -> ExitCode {
    let megabytes: usize = std::env::args().nth(1).and_then(|size| size.parse().ok()).unwrap_or(100).max(10);
    let only = std::env::args().nth(2);
    let cases: Vec<_> = CASES.iter().filter(|case| only.as_ref().is_none_or(|only| only == case.0)).collect();
    if cases.is_empty() {
        eprintln!("No case has that name. The cases are:");
        CASES.iter().for_each(|(name, ..)| eprintln!("  {name}"));
        return ExitCode::FAILURE;
    }
    let mut is_bounded = true;
    println!("{:26}{:>6} MB{megabytes:>6} MB  frames", "", megabytes / 10);
    for &(name, start, unit) in cases {
        let ((tenth, _), (full, frames)) = (run(start, unit, megabytes / 10), run(start, unit, megabytes));
        let frames = frames.map_or_else(|error| format!("refused: {error:?}"), |frames| frames.to_string());
        println!("{name:26}{tenth:7.3} s{full:7.3} s  {frames}");
        is_bounded &= full <= tenth.max(0.02) * MOST_GROWTH;
    }
    if let Some(peak) = peak_memory_mb() {
        println!("peak memory: {peak} MB");
        is_bounded &= peak <= MOST_MEMORY_MB;
    }
    if is_bounded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
