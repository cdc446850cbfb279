//! On a fake clock: how long each device takes to be found, and a round of polls against its least possible time.
//! It fails if a device is found later than its limit.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/line/rig.rs"]
mod rig;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::process::ExitCode;

use cellwire_codec::Protocol;
use cellwire_codec::ydt1363::Dialect;
use cellwire_model::Millis;
use cellwire_sim::{Bank, Board, Port, Reports, SensorString, Stack, Wire};

use crate::rig::{Rig, options};

const MEASURED_MS: Millis = 600_000;
/// The limits. A device of the specs has its own, which is what release 70564bc took.
const FIRST_ADDRESS_S: f64 = 10.0;
const ANY_BANK_S: f64 = 30.0;

fn string() -> Wire {
    Wire::from(SensorString::new((1..=25).filter(|address| *address != 13))).echoing()
}

fn bare_string(addresses: impl IntoIterator<Item = u8>) -> Wire {
    let mut string = SensorString::new(addresses);
    string.has_monitor = false;
    string.into()
}

fn shown_in(wire: impl Into<Wire>, devices: usize) -> Millis {
    Rig::new(wire).run_until(300_000, |rig| rig.fresh().len() == devices).unwrap_or(Millis::MAX)
}

/// How long until all are shown and until every address has been asked, and the first again when seen before.
/// Tells whether the first is within the limit.
fn find(name: &str, wire: impl Into<Wire>, devices: usize, limit_s: f64) -> bool {
    let (wire, are_shown) = (wire.into(), |rig: &Rig| rig.fresh().len() == devices);
    let mut rig = Rig::new(wire.clone());
    // Behind a master they show by their places at first.
    let ended = rig.run_until(300_000, |rig| are_shown(rig) && !rig.line.is_incomplete());
    let again =
        Rig::with(wire.clone(), options(|options| options.remembered = rig.memory)).run_until(300_000, are_shown);
    let [shown, ended, again] = [Some(shown_in(wire, devices)), ended, again]
        .map(|ms| ms.map_or(f64::INFINITY, |ms| (ms as f64 / 100.0).round() / 10.0));
    let missed = if shown <= limit_s { "" } else { ", MISSED" };
    println!("| {name} | {shown:.1} s | {limit_s:.1} s{missed} | {ended:.1} s | {again:.1} s |");
    shown <= limit_s
}

/// The slowest to be found of all banks that run from some address up to the last: whole, with only their ends, or
/// with only their first pack.
fn find_slowest(name: &str, all: RangeInclusive<u8>, wire: impl Fn(&[u8]) -> Wire, limit_s: f64) -> bool {
    let last = *all.end();
    let banks = all.flat_map(|first| [BTreeSet::from([first, last]), (first..=last).collect(), [first].into()]);
    let slowest = banks.map(Vec::from_iter).max_by_key(|bank| shown_in(wire(bank), bank.len())).unwrap_or_default();
    find(&format!("{name}, at its slowest: {slowest:?}"), wire(&slowest), slowest.len(), limit_s)
}

/// Tells whether every device is found within its limit.
fn find_all() -> bool {
    println!(
        "| from Connect, with 30 ms for each opening of the port | all shown | limit | search ended | seen before |"
    );
    println!("|---|---|---|---|---|");
    let (mut first_only, mut gapped) = (Bank::pace_rs232(7), Bank::rs485(Dialect::Pace, [1, 7, 15]));
    (first_only.port, gapped.port) = (Port::Rs232FirstOnly, Port::Rs232);
    let mut in_time = vec![
        find("7 PACE packs, RS232", Bank::pace_rs232(7), 7, 4.1),
        find("7 PACE packs, RS232, one by one", first_only, 7, 5.1),
        find("7 PACE packs, RS485", Bank::rs485(Dialect::Pace, 1..=7), 7, 4.8),
        find("PACE packs 1, 7 and 15, RS232", gapped, 3, 3.6),
        find("PACE pack 2 alone, RS485", Bank::rs485(Dialect::Pace, [2]), 1, 8.7),
        find("24 sensors with a gap, monitor, echo", string(), 25, 3.8),
        find("sensor 254 alone", bare_string([254]), 1, 22.4),
        find("24 sensors at every tenth address, no monitor", bare_string((1..=24).map(|it| it * 10)), 24, 25.0),
        find("sensors 3 to 26 and 254, no monitor", bare_string((3..=26).chain([254])), 25, 26.7),
        find("sensors 200 to 223, no monitor", bare_string(200..=223), 24, 21.3),
        find("board, reporting", Board::new(Reports::Long), 1, 2.0),
        find("board, polled", Board::new(Reports::None), 1, 4.9),
    ];
    for &dialect in Dialect::ALL.iter().filter(|dialect| !dialect.is_only_chosen()) {
        let [first_s, bank_s] = if dialect == Dialect::Pace { [3.1, 13.5] } else { [FIRST_ADDRESS_S, ANY_BANK_S] };
        in_time.push(find(dialect.name(), Bank::rs485(dialect, [dialect.first_address()]), 1, first_s));
        for &baud in dialect.speeds() {
            let bank = |addresses: &[u8]| {
                let mut bank = Bank::rs485(dialect, addresses.iter().copied());
                bank.baud = baud;
                bank.into()
            };
            in_time.push(find_slowest(&format!("{}, {baud} baud", dialect.name()), 0..=15, bank, bank_s));
        }
    }
    for protocol in Protocol::all().filter(|protocol| protocol.is_askable()) {
        let stack = |addresses: &[u8]| Stack::new(protocol, addresses.iter().copied()).into();
        in_time.push(find(protocol.name(), stack(&[protocol.first_address()]), 1, FIRST_ADDRESS_S));
        if protocol.addresses().len() > 1 && protocol != Protocol::Console {
            in_time.push(find_slowest(protocol.name(), protocol.addresses(), stack, ANY_BANK_S));
        }
    }
    !in_time.contains(&false)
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

fn main() -> ExitCode {
    let is_in_time = find_all();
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
    if is_in_time { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
