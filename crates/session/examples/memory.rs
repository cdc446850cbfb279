//! Does a day's watch level off in memory? 16 packs, 240 sensors and the board feed one log and one analysis, as in
//! the page: at full speed, on bad lines and a fake clock. `memory [hours]`, on Linux.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/line/rig.rs"]
mod rig;

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;

use cellwire_analysis::Analysis;
use cellwire_decode::{Feed, Log};
use cellwire_sim::{Bank, Board, Faults, Reports, SensorString, Wire};

use self::rig::{Rig, START, options};

/// As many as the page keeps.
const FRAMES_KEPT: usize = 100_000;
/// The second half of the watch may add this share to what the first took.
const MOST_LATE_GROWTH: f64 = 0.05;

type Kept = Rc<RefCell<(Log, Feed<Analysis>)>>;

fn watch(line: u8, mut wire: Wire, kept: Kept) -> Rig {
    wire.faults = Faults::all(line.into(), 50);
    let mut rig = Rig::with(wire, options(|options| options.poll_ms = Some(0)));
    rig.observer = Some(Box::new(move |seen| {
        let (mut seen, (log, analysis)) = (*seen, &mut *kept.borrow_mut());
        seen.entry.line = line;
        log.push(seen);
        analysis.push(&seen);
    }));
    rig
}

fn resident_mb() -> Result<f64, Box<dyn Error>> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let kibibytes = status.split_once("RssAnon:").and_then(|(_, rest)| rest.split_whitespace().next());
    Ok(kibibytes.ok_or("the kernel gives no RssAnon")?.parse::<f64>()? * 1024.0 / 1e6)
}

fn main() -> Result<(), Box<dyn Error>> {
    let hours: i64 = std::env::args().nth(1).map_or(Ok(24), |text| text.parse())?;
    let wires = [Bank::pace_rs232(16).into(), SensorString::new(1..=240).into(), Board::new(Reports::Long).into()];
    let kept = Kept::default();
    let mut rigs: Vec<Rig> = (0..).zip(wires).map(|(line, wire)| watch(line, wire, kept.clone())).collect();
    let (idle_mb, mut hourly_mb) = (resident_mb()?, Vec::new());
    for second in 1..=hours.max(2) * 3600 {
        let now = START + second * 1000;
        for rig in &mut rigs {
            rig.run(now - rig.now);
            rig.sent.clear();
        }
        let (log, analysis) = &mut *kept.borrow_mut();
        analysis.tick(now);
        log.keep_last(FRAMES_KEPT);
        if second % 3600 == 0 {
            let (mb, devices) = (resident_mb()? - idle_mb, analysis.site().devices().count());
            println!("hour {}: {mb:.1} MB, {} frames from {devices} devices", second / 3600, log.range().end);
            hourly_mb.push(mb);
        }
    }
    let (halfway_mb, last_mb) = (hourly_mb[hourly_mb.len() / 2 - 1], hourly_mb[hourly_mb.len() - 1]);
    if last_mb > halfway_mb * (1.0 + MOST_LATE_GROWTH) {
        return Err(format!("memory still grows: {halfway_mb:.1} MB halfway, {last_mb:.1} MB at the end").into());
    }
    Ok(())
}
