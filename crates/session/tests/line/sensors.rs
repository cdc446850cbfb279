//! A string of sensors: scan, survey, addresses and balancing.

use cellwire_model::Device;
use cellwire_session::{Outcome, Phase, Refusal, Task, Write};
use cellwire_sim::{Sensor, SensorString, Wire};

use crate::rig::{Rig, english};

fn string(count: u8) -> Wire {
    Wire::from(SensorString::new(1..=count)).echoing()
}

fn sensors(rig: &mut Rig) -> &mut Vec<Sensor> {
    &mut rig.wire.sensors.as_mut().unwrap().sensors
}

fn count_of(rig: &Rig, code: u8) -> usize {
    rig.sent.iter().filter(|sent| sent.bytes[0] == 0xEB && sent.bytes[3] == code).count()
}

#[test]
fn a_gap_does_not_end_the_scan_and_an_echo_is_no_reading() {
    let mut rig = Rig::new(Wire::from(SensorString::new((1..=12).chain(20..=31))).echoing());
    sensors(&mut rig)[2].has_fine_voltage = false;
    assert!(rig.run_until(15_000, |rig| rig.fresh().len() == 25).is_some());
    rig.run(6_000);
    assert!(matches!(rig.line.progress()[..], [ref scan] if scan.task == Task::Scan && scan.total == 255));
    let is_warm = |rig: &Rig| rig.site.sensors.values().all(|it| it.temp_deci_c.is_some_and(|temp| temp.value > 200));
    assert!(rig.run_until(4_000, is_warm).is_some());
    rig.run(60_000);
    assert!(rig.site.sensors.values().all(|it| it.id.is_some() && it.version.is_some()));
    assert_eq!([3, 4].map(|address| rig.sensor(address).voltage.unwrap().value.is_fine), [false, true]);
    assert_eq!((rig.fresh().len(), rig.line.progress(), count_of(&rig, 0x62)), (25, vec![], 0));
}

#[test]
fn a_real_zero_is_shown_and_is_not_taken_for_another_master() {
    for echoes in [false, true] {
        let mut rig = Rig::new(SensorString::new(1..=2));
        (rig.wire.echoes, sensors(&mut rig)[0].deci_c) = (echoes, 0);
        let is_zero = |rig: &Rig| rig.site.sensors.values().any(|it| it.temp_deci_c.is_some_and(|it| it.value == 0));
        assert!(rig.run_until(700_000, is_zero).is_some());
        rig.run(30_000);
        assert_eq!(rig.line.status().phase, Phase::Polling);
    }
}

#[test]
fn slow_sensors_are_all_found() {
    let mut string = SensorString::new((1..=5).chain([40]));
    string.latency_ms = 220;
    let mut rig = Rig::new(string);
    rig.run(120_000);
    assert_eq!(rig.fresh().len(), 7);
}

#[test]
fn a_cancelled_scan_stops_and_a_sensor_added_later_is_still_noticed() {
    let mut rig = Rig::new(string(3));
    rig.run(6_000);
    rig.line.cancel(Task::Scan);
    rig.sent.clear();
    rig.run(10_000);
    assert!(count_of(&rig, 0x60) <= 6);
    sensors(&mut rig).push(Sensor::new(4));
    rig.run(20_000);
    assert!(rig.fresh().contains(&Device::Sensor(4)));
}

#[test]
fn two_sensors_at_one_address_are_pointed_out_and_the_address_counts_as_taken() {
    let rig = Rig::settled(SensorString::new([1, 2, 2, 3]));
    assert_eq!(rig.site.lines[&0].garbled_addresses().collect::<Vec<_>>(), [2]);
    assert_eq!(rig.line.review(&Write::Commission { first: 2, last: 2 }), Err(Refusal::AddressTaken(2)));
}

#[test]
fn a_survey_tests_each_block_once_and_alone() {
    let mut rig = Rig::settled(string(24));
    sensors(&mut rig)[4].uohm = None;
    rig.line.start(Task::Survey, rig.now).unwrap();
    assert_eq!(rig.line.review(&Write::Commission { first: 30, last: 30 }), Err(Refusal::Busy));
    rig.run_until(90_000, |rig| rig.line.progress().is_empty() || rig.fresh().len() < 25);
    assert_eq!((count_of(&rig, 0x62), rig.fresh().len()), (24, 25));
    assert!(rig.sent.windows(2).all(|pair| pair[0].bytes[3] != 0x62 || pair[1].at - pair[0].at > 600));
    assert!(rig.sensor(5).is_over_range());

    rig.line.start(Task::Resistance(7), rig.now).unwrap();
    rig.run(5_000);
    assert!(matches!(rig.sensor(7).resistance.unwrap().value, cellwire_model::Resistance::Cached { .. }));
    assert_eq!(rig.line.start(Task::Resistance(99), rig.now), Err(Refusal::NoSuchDevice));
}

#[test]
fn the_first_sensor_of_an_empty_bus_is_found_when_it_is_powered() {
    let mut string = SensorString::new([]);
    string.has_monitor = false;
    let mut rig = Rig::new(string);
    rig.run(20_000);
    rig.run_until(60_000, |rig| rig.line.status().baud == Some(9600));
    rig.wire.power_new_sensor(rig.now);
    rig.run(2_000);
    assert_eq!(rig.fresh(), [Device::Sensor(0)]);
}

#[test]
fn reserved_and_taken_addresses_are_refused_even_where_the_scan_has_not_come() {
    let mut rig = Rig::new(SensorString::new([1, 2, 230]));
    rig.run(6_000);
    for (to, refusal) in
        [(0xF1, Refusal::AddressReserved), (0xFF, Refusal::AddressReserved), (2, Refusal::AddressTaken(2))]
    {
        assert_eq!(rig.confirm(&Write::Commission { first: to, last: to }), Err(refusal));
        assert_eq!(rig.confirm(&Write::ChangeAddress { from: 1, to }), Err(refusal));
    }
    rig.confirm(&Write::ChangeAddress { from: 1, to: 230 }).unwrap();
    rig.run(5_000);
    assert_eq!((rig.outcomes(), rig.wire.writes_heard()), (vec![Outcome::NotSent], 0));
}

#[test]
fn after_a_reset_the_line_stays_ready_for_commissioning() {
    let mut rig = Rig::new(string(3));
    rig.wire.sensors.as_mut().unwrap().has_monitor = false;
    rig.run(60_000);
    rig.confirm(&Write::ResetAddresses).unwrap();
    rig.run(120_000);
    assert_eq!(rig.site.lines[&0].garbled_addresses().collect::<Vec<_>>(), [0]);
    assert_eq!((rig.line.status().phase, rig.line.suggested_range()), (Phase::Polling, Some((1, 1))));
    assert!(crate::rig::english(rig.line.status().advice.remove(0)).contains("several new sensors"));
}

#[test]
fn balancing_repeats_every_five_minutes_until_it_is_stopped_or_the_port_is_lost() {
    let endings: [fn(&mut Rig); 3] = [
        |rig| rig.line.stop_balancing(),
        |rig| rig.now += 3_600_000,
        |rig| {
            rig.unplug();
            rig.replug();
        },
    ];
    for end in endings {
        let mut rig = Rig::settled(string(2));
        let target_mv = rig.line.suggested_balance_mv().unwrap();
        rig.confirm(&Write::Balance { target_mv }).unwrap();
        rig.run(620_000);
        let times: Vec<_> = rig.log.iter().map(|record| record.time).collect();
        assert!(times.windows(2).all(|pair| (300_000..300_300).contains(&(pair[1] - pair[0]))));
        assert_eq!(rig.line.balancing().map(|it| (it.target_mv, it.next_at)), Some((target_mv, times[2] + 300_000)));
        end(&mut rig);
        rig.run(620_000);
        assert_eq!((rig.line.balancing(), rig.wire.writes_heard()), (None, 3));
    }
}

#[test]
fn a_balancing_target_must_fit_the_blocks() {
    let mut rig = Rig::settled(string(3));
    assert_eq!(rig.line.review(&Write::Balance { target_mv: 2_200 }), Err(Refusal::TargetUnfit));
    assert_eq!(rig.line.review(&Write::Balance { target_mv: 15_001 }), Err(Refusal::TargetOutOfRange));
    let review = rig.line.review(&Write::Balance { target_mv: 11_000 }).unwrap();
    assert!(english(review.warnings[0].clone()).contains("every block will be drained"));

    sensors(&mut rig).iter_mut().for_each(|sensor| sensor.mv = 6_750);
    rig.run(5_000);
    assert_eq!(rig.line.suggested_balance_mv(), None);
}

#[test]
fn the_confirmation_counts_the_blocks_that_a_target_would_drain() {
    let mut rig = Rig::settled(string(24));
    sensors(&mut rig).iter_mut().for_each(|sensor| sensor.mv = if sensor.address == 1 { 12_400 } else { 13_600 });
    rig.run(5_000);
    assert!(rig.line.suggested_balance_mv().unwrap().abs_diff(13_600) < 10);
    let warning = english(rig.line.review(&Write::Balance { target_mv: 12_420 }).unwrap().warnings.remove(0));
    assert!(warning.starts_with("23 of 24 blocks"), "{warning}");
}

#[test]
fn a_survey_that_begins_during_the_scan_tests_the_blocks_found_later_too() {
    let mut rig = Rig::new(SensorString::new((1..=12).chain(200..=211)));
    rig.run_until(20_000, |rig| rig.site.sensors.len() == 4);
    rig.line.start(Task::Survey, rig.now).unwrap();
    rig.run(150_000);
    assert!(rig.site.sensors.values().all(|sensor| sensor.resistance.is_some()));
    assert_eq!(count_of(&rig, 0x62), 24);
}

#[test]
fn a_dead_sensors_address_is_free_for_its_successor() {
    let mut rig = Rig::settled(string(3));
    sensors(&mut rig).remove(1);
    rig.run(20_000);
    assert_eq!(rig.line.suggested_range(), Some((2, 2)));
    rig.confirm(&Write::Commission { first: 2, last: 2 }).unwrap();
    rig.run(2_000);
    rig.wire.power_new_sensor(rig.now);
    rig.run(20_000);
    assert_eq!((rig.outcomes(), rig.fresh().len(), rig.site.formers().len()), (vec![Outcome::Confirmed], 4, 1));
}

#[test]
fn a_long_string_asks_a_dropped_block_again_at_once_and_the_lowest_more_often() {
    let mut rig = Rig::settled(string(240));
    rig.run(120_000);
    rig.sent.clear();
    sensors(&mut rig)[99].mv = 11_000;
    rig.run(60_000);
    let asked = |address| rig.sent.iter().filter(move |sent| sent.bytes[2..4] == [address, 0x63]).map(|sent| sent.at);
    let times: Vec<_> = asked(100).collect();
    assert!(times[1] - times[0] < 600 && times.len() > 2 * asked(101).count(), "{times:?}");
    assert!(count_of(&rig, 0x61) * 10 < count_of(&rig, 0x63));
}
