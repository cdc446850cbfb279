//! Judges modelled packs and strings of known condition, and prints the confusion tables.
//!
//! Arguments: how many of each (1,000), and the first seed (20,000: the rules were tuned on lower ones).

#![allow(clippy::unwrap_used, dead_code, reason = "it shares the tests' bench and models")]

#[path = "../tests/findings/model/mod.rs"]
mod model;
#[path = "../tests/findings/support.rs"]
mod support;

use std::process::ExitCode;

fn main() -> ExitCode {
    let argument = |index, default| std::env::args().nth(index).map_or(Ok(default), |text| text.parse());
    let (Ok(count), Ok(first_seed)) = (argument(1, 1000), argument(2, 20_000)) else {
        eprintln!("usage: verdicts [COUNT [FIRST_SEED]]");
        return ExitCode::FAILURE;
    };
    let tallies = model::run(first_seed, count);
    for (title, tally) in ["LiFePO4 packs", "Lead-acid strings"].into_iter().zip(&tallies) {
        println!("{title}, modelled\n{tally}");
        tally.misses().for_each(|miss| println!("  {miss}"));
        println!();
    }
    if tallies.iter().all(model::Tally::meets_its_aims) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
