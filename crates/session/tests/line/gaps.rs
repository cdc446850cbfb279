//! Every device is found in time, whatever its address, and the line says when it has asked them all.

use cellwire_codec::ydt1363::Dialect;
use cellwire_model::{Device, Millis};
use cellwire_session::{Maker, Memory, Task};
use cellwire_sim::{Bank, Port, SensorString, Wire};

use crate::rig::{Rig, english, options};

fn string(addresses: &[u8]) -> Wire {
    let mut string = SensorString::new(addresses.iter().copied());
    string.has_monitor = false;
    string.into()
}

fn bank(port: Port, addresses: &[u8]) -> Bank {
    let mut bank = Bank::rs485(Dialect::Pace, addresses.iter().copied());
    (bank.port, bank.relays_at_any_address) = (port, true);
    bank
}

/// Just these are shown in time, and until then the line never calls itself complete.
#[track_caller]
fn assert_finds(mut rig: Rig, devices: impl Iterator<Item = Device>, within_ms: Millis) -> Rig {
    let devices: Vec<Device> = devices.collect();
    let is_over = |rig: &Rig| rig.fresh() == devices || !rig.line.is_incomplete();
    assert!(rig.run_until(within_ms, is_over).is_some(), "{devices:?}: {:?}", rig.fresh());
    assert_eq!(rig.fresh(), devices);
    assert!(rig.run_until(20_000, |rig| !rig.line.is_incomplete()).is_some(), "{devices:?}");
    assert_eq!(rig.site.devices().map(|(id, _)| id.device).collect::<Vec<_>>(), devices);
    for (id, pack) in &rig.site.packs {
        assert_eq!(Device::Pack(pack.values().unwrap().cycles.unwrap() as u8 - 100), id.device);
    }
    rig
}

fn packs(addresses: &[u8]) -> impl Iterator<Item = Device> {
    addresses.iter().copied().map(Device::Pack)
}

#[test]
fn packs_on_rs485_are_found_in_15_s_whatever_the_gaps_and_the_speed() {
    let dialects = [Dialect::Pace, Dialect::Pylontech, Dialect::Seplos, Dialect::Eg4, Dialect::Daren];
    for (dialect, baud) in dialects.into_iter().flat_map(|it| it.speeds().iter().map(move |baud| (it, *baud))) {
        for addresses in [&[2, 5, 15][..], &[7, 14], &[15], &[3, 4, 5, 6, 8, 9, 10, 12, 13, 14, 15]] {
            let mut bank = Bank::rs485(dialect, addresses.iter().copied());
            bank.baud = baud;
            assert_finds(Rig::new(bank), packs(addresses), 15_000);
        }
    }
}

#[test]
fn packs_behind_a_master_are_found_in_15_s_and_under_their_addresses() {
    for port in [Port::Rs232, Port::Rs232FirstOnly] {
        for addresses in [&[1, 3, 4][..], &[1, 15], &[1, 7, 15], &[1, 2, 3, 4, 5, 6, 7, 9, 11]] {
            let rig = assert_finds(Rig::new(bank(port, addresses)), packs(addresses), 15_000);
            assert!(rig.site.packs.values().all(|pack| !pack.link.is_numbered_by_place), "{port:?} {addresses:?}");
        }
    }
}

#[test]
fn a_master_that_gives_one_pack_at_a_time_is_asked_for_each_once_until_all_show() {
    let mut rig = Rig::new(bank(Port::Rs232FirstOnly, &[1, 2, 3, 4, 5, 6, 7]));
    rig.run_until(15_000, |rig| rig.fresh().len() == 7).unwrap();
    let asked = rig.sent.iter().filter_map(|sent| sent.bytes.strip_prefix(b"~25014642E002"));
    let numbers: Vec<_> = asked.map(|info| String::from_utf8_lossy(&info[..2])).collect();
    assert_eq!(numbers, ["01", "02", "03", "04", "05", "06", "07"]);
}

#[test]
fn a_master_at_address_0_or_2_shows_its_whole_bank_and_takes_writes() {
    for (port, addresses) in
        [Port::Rs232, Port::Rs232FirstOnly].into_iter().flat_map(|it| [(it, [0, 1, 2]), (it, [2, 3, 4])])
    {
        let rig = assert_finds(Rig::new(bank(port, &addresses)), packs(&addresses), 15_000);
        assert_eq!(addresses.map(|address| rig.line.can_control(address)), [true, false, false]);
        let places: Vec<bool> = rig.site.packs.values().map(|pack| pack.link.is_numbered_by_place).collect();
        assert_eq!(places, [false, port == Port::Rs232, port == Port::Rs232], "{port:?} {addresses:?}");
    }
}

#[test]
fn a_slow_pack_is_heard_while_the_next_probes_go_out() {
    for address in [1, 9, 15] {
        let mut bank = bank(Port::Rs485, &[address]);
        bank.latency_ms = 450;
        assert_finds(Rig::new(bank), packs(&[address]), 15_000);
    }
}

#[test]
fn sensors_with_no_monitor_are_found_in_30_s_at_any_addresses() {
    let high: Vec<u8> = (200..=223).collect();
    for addresses in [&[254][..], &[3, 100, 254], &[1, 254], &high] {
        assert_finds(Rig::new(string(addresses)), addresses.iter().copied().map(Device::Sensor), 30_000);
    }
}

#[test]
fn the_status_says_how_far_the_search_is_and_a_cancelled_scan_leaves_it_incomplete() {
    let mut rig = Rig::new(string(&[40]));
    rig.run(6_000);
    let early = rig.line.status().search.unwrap();
    rig.run(1_000);
    assert!(rig.line.status().search.is_some_and(|later| later.done > early.done && later.total == early.total));
    rig.run_until(30_000, |rig| !rig.line.progress().is_empty());
    assert!(english(rig.line.status().search.unwrap().text).starts_with("Scanning addresses"));
    rig.line.cancel(Task::Scan);
    rig.run(20_000);
    assert!(rig.line.status().is_incomplete && english(rig.line.status().advice.remove(0)).contains("cancelled"));
    rig.line.start(Task::Scan, rig.now).unwrap();
    assert!(rig.run_until(20_000, |rig| !rig.line.is_incomplete()).is_some());
}

#[test]
fn a_site_seen_before_shows_in_3_s() {
    let (seven, spread): (Vec<u8>, Vec<u8>) = ((1..=7).collect(), (1..=24).map(|it| it * 10).collect());
    let sensors = || spread.iter().copied().map(Device::Sensor);
    let sites: [(Wire, Vec<Device>); 3] = [
        (bank(Port::Rs232, &seven).into(), packs(&seven).collect()),
        (bank(Port::Rs485, &[1, 3, 5, 7, 9, 11, 15]).into(), packs(&[1, 3, 5, 7, 9, 11, 15]).collect()),
        (string(&spread), sensors().collect()),
    ];
    let stored = |wire: &Wire| Rig::settled(wire.clone()).memory.unwrap().to_string().parse::<Memory>().unwrap();
    let memories: Vec<Memory> = sites.iter().map(|(wire, _)| stored(wire)).collect();
    assert_eq!(memories[1].to_string(), "2 9600 pace 1 1,3,5,7,9,11,15");
    for ((wire, devices), memory) in sites.iter().zip(&memories) {
        let rig = Rig::with(wire.clone(), options(|options| options.remembered = Some(memory.clone())));
        let rig = assert_finds(rig, devices.iter().copied(), 3_000);
        assert!(rig.sent[0].at - crate::rig::START > 1_000);
        // It need not be the last site of the round.
        let rig = Rig::with(wire.clone(), options(|options| options.known = memories.clone()));
        assert_finds(rig, devices.iter().copied(), 3_000);
    }
}

#[test]
fn a_maker_picked_by_name_is_the_only_one_asked() {
    let chosen = options(|options| options.maker = Maker::from_id(Dialect::Pylontech.id()));
    let rig = assert_finds(Rig::with(Bank::rs485(Dialect::Pylontech, [2]), chosen), packs(&[2]), 1_500);
    assert!(rig.sent.iter().all(|sent| sent.baud == 115_200 && sent.bytes.starts_with(b"~20")));
}
