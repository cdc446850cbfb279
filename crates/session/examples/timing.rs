//! On a fake clock: how long each device takes to be found, and a round of polls against its least possible time.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/line/rig.rs"]
mod rig;

use cellwire_codec::Protocol;
use cellwire_codec::ydt1363::Dialect;
use cellwire_model::Millis;
use cellwire_sim::{Bank, Board, Port, Reports, SensorString, Stack, Wire};

use crate::rig::{Rig, options};

const MEASURED_MS: Millis = 600_000;

fn string() -> Wire {
    Wire::from(SensorString::new((1..=25).filter(|address| *address != 13))).echoing()
}

fn bare_string(addresses: impl IntoIterator<Item = u8>) -> Wire {
    let mut string = SensorString::new(addresses);
    string.has_monitor = false;
    string.into()
}

/// How long until all are shown and until every address has been asked, and the first again when seen before.
fn find(name: &str, wire: impl Into<Wire>, devices: usize) {
    let (wire, are_shown) = (wire.into(), |rig: &Rig| rig.fresh().len() == devices);
    let mut rig = Rig::new(wire.clone());
    // Behind a master they show by their places at first.
    let ended = rig.run_until(300_000, |rig| are_shown(rig) && !rig.line.is_incomplete());
    let shown = Rig::new(wire.clone()).run_until(300_000, are_shown);
    let again = Rig::with(wire, options(|options| options.remembered = rig.memory)).run_until(300_000, are_shown);
    let [shown, ended, again] =
        [shown, ended, again].map(|ms| ms.map_or("never".into(), |ms| format!("{:.1} s", ms as f64 / 1e3)));
    println!("| {name} | {shown} | {ended} | {again} |");
}

/// The slowest to be found of all banks that run from some address up to 15, whole or with only their ends.
fn find_slowest_bank(dialect: Dialect, baud: u32) {
    let bank = |addresses: &[u8]| {
        let mut bank = Bank::rs485(dialect, addresses.iter().copied());
        bank.baud = baud;
        bank
    };
    let time = |addresses: &Vec<u8>| {
        let found = Rig::new(bank(addresses)).run_until(300_000, |rig| rig.fresh().len() == addresses.len());
        found.unwrap_or(Millis::MAX)
    };
    let banks = (0..15).flat_map(|first| [vec![first, 15], (first..=15).collect(), vec![first + 1]]);
    let slowest = banks.max_by_key(time).unwrap_or_default();
    find(&format!("{}, {baud} baud, at its slowest: {slowest:?}", dialect.name()), bank(&slowest), slowest.len());
}

/// The slowest to be found of the banks that lack their first address: the last pack alone, or with all before it.
fn find_slowest_stack(protocol: Protocol) {
    let (second, last) = (protocol.first_address() + 1, *protocol.addresses().end());
    for addresses in [second..=last, last..=last].into_iter().filter(|_| second <= last) {
        let stack = Stack::new(protocol, addresses.clone());
        let packs = stack.packs.len();
        find(&format!("{}, at {addresses:?}", protocol.name()), stack, packs);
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
    println!(
        "| from Connect, with 30 ms for each opening of the port | all shown | search ended | all shown, seen before |\n|---|---|---|---|"
    );
    let mut first_only = Bank::pace_rs232(7);
    first_only.port = Port::Rs232FirstOnly;
    find("7 PACE packs, RS232", Bank::pace_rs232(7), 7);
    find("7 PACE packs, RS232, one by one", first_only, 7);
    find("7 PACE packs, RS485", Bank::rs485(Dialect::Pace, 1..=7), 7);
    for dialect in Dialect::ALL.iter().filter(|dialect| !dialect.is_only_chosen()) {
        find(dialect.name(), Bank::rs485(*dialect, [dialect.first_address()]), 1);
    }
    for protocol in Protocol::all().filter(|protocol| protocol.is_askable()) {
        find(protocol.name(), Stack::new(protocol, [protocol.first_address()]), 1);
    }
    find("24 sensors with a gap, monitor, echo", string(), 25);
    find("board, reporting", Board::new(Reports::Long), 1);
    find("board, polled", Board::new(Reports::None), 1);
    let mut gapped = Bank::rs485(Dialect::Pace, [1, 7, 15]);
    gapped.port = Port::Rs232;
    find("PACE packs 1, 7 and 15, RS232", gapped, 3);
    for dialect in Dialect::ALL.iter().filter(|dialect| !dialect.is_only_chosen()) {
        dialect.speeds().iter().for_each(|baud| find_slowest_bank(*dialect, *baud));
    }
    Protocol::all().filter(|it| it.is_askable() && *it != Protocol::Console).for_each(find_slowest_stack);
    find("sensor 254 alone", bare_string([254]), 1);
    find("24 sensors at every tenth address, no monitor", bare_string((1..=24).map(|it| it * 10)), 24);
    find("sensors 3 to 26 and 254, no monitor", bare_string((3..=26).chain([254])), 25);
    find("sensors 200 to 223, no monitor", bare_string(200..=223), 24);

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
