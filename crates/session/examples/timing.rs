//! On a fake clock: how long each device takes to be found, and a round of polls against its least possible time.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/line/rig.rs"]
mod rig;

use cellwire_codec::ydt1363::Dialect;
use cellwire_sim::{Bank, Board, Port, Reports, SensorString, Wire};
use cellwire_site::Millis;

use crate::rig::{Rig, options};

const MEASURED_MS: Millis = 600_000;

fn string() -> Wire {
    Wire::from(SensorString::new((1..=25).filter(|address| *address != 13))).echoing()
}

fn find(name: &str, wire: impl Into<Wire>, devices: usize) {
    match Rig::new(wire).run_until(300_000, |rig| rig.fresh().len() == devices) {
        Some(ms) => println!("| {name} | {:.2} s |", ms as f64 / 1000.0),
        None => println!("| {name} | not found |"),
    }
}

/// Polls with no rest. Looks at empty addresses count as time taken, and not as time needed.
fn poll(name: &str, wire: impl Into<Wire>, pause_ms: f64, latency_ms: f64) {
    let mut rig = Rig::with(wire, options(|options| options.poll_ms = Some(0)));
    rig.run(120_000);
    (rig.sent, rig.wire.spoken) = (Vec::new(), Some(Vec::new()));
    rig.run(MEASURED_MS);
    let replies = rig.wire.spoken.take().unwrap_or_default();
    let count = |bytes: &[u8]| rig.sent.iter().filter(|sent| sent.bytes == bytes).count();
    let rounds = rig.sent.iter().take(100).map(|sent| count(&sent.bytes)).max().unwrap_or(1) as f64;
    let request_len = rig.sent.iter().map(|sent| sent.bytes.len()).sum::<usize>() as f64 / rig.sent.len() as f64;
    let bytes = replies.iter().map(|reply| reply.len() as f64 + request_len).sum::<f64>();
    let (taken, exchanges) = (MEASURED_MS as f64 / rounds, replies.len() as f64 / rounds);
    let needed = bytes / 0.96 / rounds + exchanges * pause_ms;
    let with_latency = taken / (needed + exchanges * latency_ms);
    println!(
        "| {name} | {latency_ms} ms | {taken:.0} ms | {needed:.0} ms | {:.2} | {with_latency:.2} |",
        taken / needed
    );
}

fn main() {
    println!("| from Connect, with 30 ms for each opening of the port | all shown after |\n|---|---|");
    let mut first_only = Bank::pace_rs232(7);
    first_only.port = Port::Rs232FirstOnly;
    find("7 PACE packs, RS232", Bank::pace_rs232(7), 7);
    find("7 PACE packs, RS232, one by one", first_only, 7);
    find("7 PACE packs, RS485", Bank::rs485(Dialect::Pace, 1..=7), 7);
    for dialect in Dialect::ALL {
        find(dialect.name(), Bank::rs485(*dialect, [dialect.first_address()]), 1);
    }
    find("24 sensors with a gap, monitor, echo", string(), 25);
    find("board, reporting", Board::new(Reports::Long), 1);
    find("board, polled", Board::new(Reports::None), 1);

    println!(
        "\n| at 9600 baud | delay of each reply | a round | wire and pauses | ratio | ratio, counting the delay |"
    );
    println!("|---|---|---|---|---|---|");
    for (name, bank) in [("7 packs, RS232", Bank::pace_rs232(7)), ("7 packs, RS485", Bank::rs485(Dialect::Pace, 1..=7))]
    {
        for latency_ms in [0, 20] {
            let mut bank = bank.clone();
            bank.latency_ms = latency_ms;
            poll(name, bank, Dialect::Pace.pause_ms().into(), latency_ms as f64);
        }
    }
    for latency_ms in [0, 5] {
        let mut wire = string();
        wire.sensors.iter_mut().for_each(|string| string.latency_ms = latency_ms);
        poll("24 sensors, monitor", wire, 0.0, latency_ms as f64);
    }
}
