//! On a fake clock: how many of our requests collide with a master that polls every 0.2 to 10 s, at each speed.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/line/rig.rs"]
mod rig;
#[path = "../tests/line/rivalry.rs"]
mod rivalry;

use std::process::ExitCode;

use self::rivalry::{OCCASIONS, SPEEDS, WRONG_SPEEDS, meet};

const PERIODS_MS: [i64; 7] = [200, 500, 600, 1_000, 2_000, 5_000, 10_000];
const PHASES: i64 = 20;

fn main() -> ExitCode {
    println!(
        "| the master begins while | a wrong speed gives | runs | overheard | collided unheard | most in a run | collided once heard |"
    );
    println!("|---|---|---|---|---|---|---|");
    let mut collided = 0;
    for (occasion, wrong_speed) in OCCASIONS.into_iter().flat_map(|it| WRONG_SPEEDS.map(|wrong| (it, wrong))) {
        let mut runs = Vec::new();
        for (baud, period_ms) in SPEEDS.into_iter().flat_map(|baud| PERIODS_MS.map(|period| (baud, period))) {
            for phase_ms in (0..PHASES).map(|phase| (phase * period_ms / PHASES + 7 * phase) % period_ms) {
                let run = meet(occasion, baud, period_ms, phase_ms, wrong_speed);
                if run.heard > 0 {
                    eprintln!(
                        "{occasion:?}, {wrong_speed:?}, {baud} baud, every {period_ms} ms from {phase_ms}: {run:?}"
                    );
                }
                runs.push(run);
            }
        }
        let (unheard, heard) = (runs.iter().map(|run| run.unheard), runs.iter().map(|run| run.heard).sum::<usize>());
        let (all, most) = (unheard.clone().sum::<usize>(), unheard.max().unwrap_or(0));
        let overheard = runs.iter().filter(|run| run.is_overhearing).count();
        println!("| {occasion:?} | {wrong_speed:?} | {} | {overheard} | {all} | {most} | {heard} |", runs.len());
        collided += heard;
    }
    if collided == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
