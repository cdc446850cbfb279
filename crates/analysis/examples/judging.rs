//! What it costs to judge a frame early in a long visit, and late in it.
//!
//! Argument: how many frames of each kind (2,000,000).

#![allow(clippy::unwrap_used, dead_code, reason = "it shares the tests' bench")]

#[path = "../tests/findings/support.rs"]
mod support;

use std::process::ExitCode;
use std::time::Instant;

use cellwire_analysis::{Analysis, Rules};
use cellwire_codec::eb90::{Answer, MONITOR};
use cellwire_decode::Feed;
use support::Bench;

const PARTS: usize = 10;

/// A bank that cycles every 2,000 polls, with a weak cell.
fn packs(bench: &mut Bench, poll: i32) {
    let (phase, is_charging) = (poll % 1000, poll / 1000 % 2 == 0);
    let (mv, ma) = if is_charging { (3200 + phase / 4, 30_000) } else { (3400 - phase / 4, -30_000) };
    for address in 1..=7 {
        bench.alarms(address, &[]).pack(address, |pack| {
            (pack.cells_mv, pack.current_ma) = (vec![mv as u16; 16], ma);
            pack.cells_mv[poll as usize % 16] += (poll % 5) as u16;
            pack.cells_mv[10] -= if address == 3 { 142 } else { 0 };
        });
    }
}

fn sensors(bench: &mut Bench, poll: i32) {
    bench.blocks(&[13_600 + poll as u32 % 31; 24]).sensor(MONITOR, Answer::StringCurrent { ma: 200 });
}

fn main() -> ExitCode {
    let frames = std::env::args().nth(1).and_then(|text| text.parse().ok()).unwrap_or(2_000_000);
    let mut is_level = true;
    for (name, round) in [("packs", packs as fn(&mut Bench, i32)), ("sensors", sensors)] {
        let (mut bench, mut poll) = (Bench::only_logged(), 0);
        while bench.log.range().end < frames {
            round(&mut bench, poll);
            (bench.now, poll) = (bench.now + 5000, poll + 1);
        }
        let mut analysis = Feed::new(Analysis::new(Rules::default()));
        let mut part = |index: usize| {
            let start = Instant::now();
            bench
                .log
                .frames(frames / PARTS * index..frames / PARTS * (index + 1))
                .for_each(|(_, seen)| analysis.push(&seen));
            // Written out, the assessment is as long as all that it holds.
            (
                start.elapsed().as_secs_f64() * 1e9 / (frames / PARTS) as f64,
                format!("{:?}", analysis.assessment()).len(),
            )
        };
        let parts: Vec<_> = (0..PARTS).map(&mut part).collect();
        let ((early_ns, early_size), (late_ns, late_size)) = (parts[1], parts[PARTS - 1]);
        let (time, size) = (late_ns / early_ns, late_size as f64 / early_size as f64);
        println!(
            "{name}: {early_ns:.0} ns a frame in the second tenth, {late_ns:.0} ns in the last, {time:.2}x; it holds {size:.2}x"
        );
        is_level &= time < 1.5 && size < 1.1;
    }
    if is_level { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
