//! A day's watch of each family on a bad line, on a fake clock: `soak [hours] [seed] [faults in 10,000] [line]`.

#[path = "../tests/line/ordeal.rs"]
mod ordeal;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/line/rig.rs"]
mod rig;

use std::process::ExitCode;

/// Polling counts as recovered when every device is fresh again within this time.
const LONGEST_OUTAGE_MS: i64 = 540_000;

fn main() -> Result<ExitCode, std::num::ParseIntError> {
    let argument = |place, default: u32| std::env::args().nth(place).map_or(Ok(default), |text| text.parse());
    let (hours, seed, rate) = (argument(1, 24)?, argument(2, 1)?, argument(3, 50)?);
    println!("{hours} h a line, seed {seed}; each of 7 faults strikes {rate} in 10,000 frames\n");
    println!(
        "| line | requests | faults | unplugs | readings | forged | misfiled | wrong in a million | wrong findings | writes | longest outage |"
    );
    println!("|---|---|---|---|---|---|---|---|---|---|---|");
    let mut is_sound = true;
    let wanted = std::env::args().nth(4).unwrap_or_default();
    for (name, wire, devices) in ordeal::lines().into_iter().filter(|(name, ..)| name.contains(&wanted)) {
        let tally = ordeal::endure(wire, devices, seed.into(), rate, i64::from(hours) * 3_600_000);
        let ordeal::Tally { requests, faults, unplugs, readings, forged, misfiled, writes, .. } = tally;
        let wrong = (forged + misfiled) as f64 * 1e6 / readings.max(1) as f64;
        let (findings, outage_s) = (tally.wrong_findings.len(), tally.longest_outage_ms / 1000);
        println!(
            "| {name} | {requests} | {faults} | {unplugs} | {readings} | {forged} | {misfiled} | {wrong:.1} | {findings} | {writes} | {outage_s} s |"
        );
        tally.wrong_findings.values().take(5).for_each(|words| eprintln!("wrong: {words}"));
        is_sound &= writes == 0 && misfiled == 0 && findings == 0 && tally.longest_outage_ms < LONGEST_OUTAGE_MS;
    }
    Ok(if is_sound { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
