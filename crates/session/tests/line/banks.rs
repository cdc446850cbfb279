//! Banks, and the ways in which real ones misbehave.

use cellwire_codec::ydt1363::Dialect;
use cellwire_decode::Speaks;
use cellwire_model::Device;
use cellwire_session::{Phase, Refusal, Task};
use cellwire_sim::{Bank, OtherVer, Pack, Port, Wire};

use crate::rig::{Rig, options};

fn bank(port: Port, count: u8) -> Bank {
    let mut bank = Bank::pace_rs232(count);
    bank.port = port;
    bank
}

const PORTS: [Port; 3] = [Port::Rs232, Port::Rs232FirstOnly, Port::Rs485];

/// Just these packs are shown, and each with its own record.
#[track_caller]
fn assert_shows(rig: &Rig, numbers: impl IntoIterator<Item = u8>) {
    let numbers: Vec<u8> = numbers.into_iter().collect();
    assert_eq!(rig.fresh(), numbers.iter().copied().map(Device::Pack).collect::<Vec<_>>());
    assert_eq!(rig.site.packs.len(), numbers.len());
    for number in numbers {
        assert_eq!(rig.pack(number).values().unwrap().cycles.unwrap(), 100 + u16::from(number));
        assert!(rig.pack(number).status.is_some());
    }
}

#[test]
fn seven_packs_are_shown_on_each_port_across_a_replug_with_only_reads_sent() {
    for (port, echoes) in PORTS.into_iter().flat_map(|port| [(port, false), (port, true)]) {
        let mut rig = Rig::new(bank(port, 7));
        rig.wire.echoes = echoes;
        rig.run(30_000);
        assert_shows(&rig, 1..=7);
        let own = rig.pack(1);
        assert!(
            own.details.version.is_some()
                && own.details.serial.is_some()
                && own.clock.is_some()
                && own.stated.design_mah.is_some()
        );
        assert_eq!((rig.line.can_control(1), rig.line.can_control(7)), (true, port == Port::Rs485));

        rig.unplug();
        rig.run(5_000);
        assert_eq!((rig.line.status().phase, rig.line.next_deadline(), rig.fresh()), (Phase::Lost, None, vec![]));
        rig.replug();
        rig.run(5_000);
        assert_shows(&rig, 1..=7);
        assert!(rig.writes().is_empty());
    }
}

#[test]
fn a_lone_pack_on_rs232_is_shown_once_whatever_its_address() {
    for (address, remembered) in [(1, "1 9600 pace 1"), (3, "1 9600 pace 1"), (15, "1 9600 pace 4")] {
        let mut bank = bank(Port::Rs232, 0);
        bank.packs.push(Pack::new(address));
        let mut rig = Rig::with(bank, options(|options| options.remembered = remembered.parse().ok()));
        rig.run(120_000);
        assert_shows(&rig, [address]);
    }
}

#[test]
fn a_pack_that_joins_later_is_noticed_and_one_that_leaves_goes_stale() {
    for (port, before) in PORTS.into_iter().flat_map(|port| [(port, 1), (port, 3)]) {
        let mut rig = Rig::settled(bank(port, before));
        rig.wire.bank.as_mut().unwrap().packs.push(Pack::new(before + 1));
        rig.run(40_000);
        assert_shows(&rig, 1..=before + 1);
        rig.wire.bank.as_mut().unwrap().packs.pop();
        rig.run(15_000);
        assert_eq!(rig.fresh().len(), usize::from(before), "{port:?}");
    }
}

#[test]
fn gaps_address_zero_and_a_second_pylontech_group_are_found() {
    assert_shows(&Rig::settled(Bank::rs485(Dialect::Pace, [0, 1, 5, 15])), [0, 1, 5, 15]);
    assert_shows(&Rig::settled(Bank::rs485(Dialect::Pylontech, [2, 3, 0x12, 0x13])), [2, 3, 0x12, 0x13]);
}

#[test]
fn a_pack_that_answers_in_another_ver_is_read_by_its_own() {
    let mut bank = Bank::rs485(Dialect::Seplos, [1, 2]);
    bank.other_ver = OtherVer::Answer;
    let rig = Rig::settled(bank);
    assert!(rig.sent[0].bytes.starts_with(b"~25"));
    assert_shows(&rig, [1, 2]);
    assert_eq!(rig.pack(2).dialect(), Dialect::Seplos);
}

#[test]
fn a_late_reply_lands_under_its_own_pack() {
    for port in PORTS {
        for late_ms in (450..2_500).step_by(130) {
            let mut rig = Rig::new(Wire::from(bank(port, 4)).echoing());
            for _ in 0..8 {
                rig.run(3_100);
                rig.wire.faults.delay_next = Some(late_ms);
                for (id, pack) in &rig.site.packs {
                    let cycles = pack.values().map(|values| Device::Pack(values.cycles.unwrap() as u8 - 100));
                    assert_eq!(cycles, Some(id.device), "{port:?} {late_ms}");
                    assert!(pack.stated.design_mah.is_none_or(|design| design == 100_000));
                }
            }
            rig.run(40_000);
            assert_shows(&rig, 1..=4);
        }
    }
}

#[test]
fn the_pause_and_the_poll_rate_are_kept() {
    // 20 bytes out, the pack's delay, and 140 back.
    const EXCHANGE_MS: i64 = 21 + 20 + 145;
    for (pause_ms, expected) in [(None, 50), (Some(300), 300)] {
        let chosen = options(|options| (options.pause_ms, options.poll_ms) = (pause_ms, Some(5_000)));
        let mut rig = Rig::with(bank(Port::Rs232, 1), chosen);
        rig.run(60_000);
        let polls: Vec<_> = rig.sent.windows(2).filter(|pair| pair[0].bytes.starts_with(b"~25014642E002FF")).collect();
        assert!(polls.len() > 10 && polls.iter().all(|pair| pair[1].at - pair[0].at >= EXCHANGE_MS + expected));
        assert!(polls[2..].windows(2).all(|two| (4_500..5_500).contains(&(two[1][0].at - two[0][0].at))));
    }
}

#[test]
fn a_page_that_stalls_does_not_cut_the_reply_that_came_meanwhile() {
    let mut rig = Rig::settled(bank(Port::Rs232, 7));
    rig.sent.clear();
    rig.run_until(9_000, |rig| rig.sent.last().is_some_and(|sent| sent.bytes.starts_with(b"~25014642")));
    rig.run(300);
    rig.now += 700;
    rig.line.handle_timeout(rig.now);
    assert_eq!(rig.line.poll(), None);
}

#[test]
fn settings_are_read_from_every_pack_that_can_be_reached_and_stay_apart_on_a_bad_line() {
    let mut clean = Rig::settled(bank(Port::Rs232, 2));
    clean.line.start(Task::Settings, clean.now).unwrap();
    clean.run(30_000);
    assert_eq!((clean.pack(1).settings.len(), clean.pack(2).settings.len()), (17, 0));

    let mut rig = Rig::settled(bank(Port::Rs485, 3));
    (rig.wire.faults.late, rig.wire.faults.swapped, rig.wire.faults.lost_frame) = (300, 300, 300);
    rig.line.start(Task::Settings, rig.now).unwrap();
    assert_eq!(rig.line.progress()[0].total, 51);
    assert!(rig.run_until(200_000, |rig| rig.line.progress().is_empty()).is_some());
    assert!((1..=3).all(|number| rig.pack(number).settings == clean.pack(1).settings));
}

#[test]
fn a_history_is_read_to_its_end_or_until_cancelled_while_polling_goes_on() {
    let mut rig = Rig::settled(bank(Port::Rs485, 2));
    rig.line.start(Task::History(2), rig.now).unwrap();
    rig.run(3_000);
    rig.line.cancel(Task::History(2));
    rig.run(30_000);
    assert!((1..20).contains(&rig.pack(2).history.len()));

    rig.line.start(Task::History(2), rig.now).unwrap();
    assert!(rig.run_until(60_000, |rig| rig.line.progress().is_empty() || rig.fresh().len() < 2).is_some());
    assert_eq!((rig.pack(2).history.len(), rig.pack(1).history.len(), rig.fresh().len()), (40, 0, 2));
}

#[test]
fn reads_that_are_set_up_commands_elsewhere_go_to_pace_packs_only() {
    let mut seplos = Rig::settled(Bank::rs485(Dialect::Seplos, [0]));
    for task in [Task::Settings, Task::History(0), Task::Survey] {
        assert_eq!(seplos.line.start(task, seplos.now), Err(Refusal::Unsupported));
    }
    let mut relayed = Rig::settled(bank(Port::Rs232, 2));
    assert_eq!(relayed.line.start(Task::History(2), relayed.now), Err(Refusal::Relayed));
}

/// Each pack that answers shows its own record.
#[track_caller]
fn assert_no_pack_is_misnumbered(rig: &Rig) {
    for device in rig.fresh() {
        let cycles = rig.site.packs[&device.on(0)].values().unwrap().cycles.unwrap();
        assert_eq!(device, Device::Pack(cycles as u8 - 100));
    }
}

#[test]
fn a_pack_that_drops_out_of_the_middle_moves_no_other_into_its_place() {
    for missing in 2..=4 {
        let mut rig = Rig::settled(bank(Port::Rs232, 5));
        rig.wire.bank.as_mut().unwrap().packs.retain(|pack| pack.address != missing);
        rig.run_until(30_000, |rig| {
            assert_no_pack_is_misnumbered(rig);
            false
        });
        assert_eq!(rig.fresh(), (1..=5).filter(|it| *it != missing).map(Device::Pack).collect::<Vec<_>>());
    }
}

#[test]
fn a_bank_with_a_gap_comes_to_be_shown_under_its_addresses() {
    for port in [Port::Rs232, Port::Rs232FirstOnly] {
        for addresses in [[1, 3, 4], [1, 2, 9], [1, 7, 15]] {
            let mut bank = Bank::rs485(Dialect::Pace, addresses);
            bank.port = port;
            let rig = Rig::settled(bank);
            assert_eq!(rig.fresh(), addresses.map(Device::Pack), "{port:?}");
            assert_no_pack_is_misnumbered(&rig);
        }
    }
}

#[test]
fn after_a_silence_a_pack_is_asked_again_who_it_is() {
    let mut rig = Rig::settled(bank(Port::Rs232, 1));
    let away = rig.wire.bank.take();
    rig.run(5_000);
    (rig.wire.bank, rig.sent) = (away, Vec::new());
    rig.run(10_000);
    assert!(rig.sent.iter().any(|sent| sent.bytes.starts_with(b"~250146C2")));
}
