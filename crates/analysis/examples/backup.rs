//! Holds backup times against true ones.
//!
//! Arguments: how many modelled sites (500), and the first seed (50,000: the arithmetic was tried on lower ones).

#![allow(clippy::unwrap_used, dead_code, reason = "it shares the tests' bench and models")]

#[path = "../tests/findings/model/mod.rs"]
mod model;
#[path = "../tests/findings/support.rs"]
mod support;

use std::process::ExitCode;

use model::backup::{makers_tables, measured, modelled};

fn main() -> ExitCode {
    let argument = |index, default| std::env::args().nth(index).map_or(Ok(default), |text| text.parse());
    let (Ok(count), Ok(first_seed)) = (argument(1, 500), argument(2, 50_000)) else {
        eprintln!("usage: backup [COUNT [FIRST_SEED]]");
        return ExitCode::FAILURE;
    };
    let all = [
        ("Measured discharges", measured()),
        ("Makers' tables", makers_tables()),
        ("Modelled sites", Some(modelled(first_seed, count))),
    ];
    let all: Vec<_> = all.into_iter().filter_map(|(title, trials)| Some((title, trials?))).collect();
    all.iter().for_each(|(title, trials)| println!("{title}\n{trials}"));
    if all.iter().all(|(_, trials)| trials.meet_their_aims()) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
