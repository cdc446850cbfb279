//! Decodes random bytes, unrelated text and other devices' Modbus, and fails if any of it gives a reading of a pack.
//!
//! `cargo run --release -p cellwire-capture --example strangers -- [MB]`

use std::process::ExitCode;

#[path = "../tests/capture/strangers/inputs.rs"]
mod inputs;

fn main() -> ExitCode {
    let megabytes: usize = std::env::args().nth(1).and_then(|size| size.parse().ok()).unwrap_or(100);
    let mut is_clean = true;
    println!(
        "{:28}{:>8}{:>8}{:>13}{:>13}",
        format!("{megabytes} MB each"),
        "frames",
        "whole",
        "pack values",
        "other values"
    );
    for (name, write) in inputs::KINDS {
        let [frames, whole, packs, others] = inputs::count(write, megabytes * 1_000_000);
        println!("{name:28}{frames:8}{whole:8}{packs:13}{others:13}");
        is_clean &= packs == 0;
    }
    if is_clean { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
