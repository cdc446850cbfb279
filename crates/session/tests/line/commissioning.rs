//! A range of addresses for new sensors, and IDs for sensors that have none of their own.

use cellwire_session::{Attempt, Outcome, Phase, Refusal, Write};
use cellwire_sim::{Master, Sensor, SensorString, Wire};

use crate::rig::{Rig, english};

fn sensors(rig: &mut Rig) -> &mut Vec<Sensor> {
    &mut rig.wire.sensors.as_mut().unwrap().sensors
}

fn empty_bus() -> Wire {
    let mut string = SensorString::new([]);
    string.has_monitor = false;
    string.into()
}

fn power(rig: &mut Rig) {
    rig.wire.power_new_sensor(rig.now);
    rig.run(4_000);
}

fn addresses(rig: &mut Rig) -> Vec<u8> {
    sensors(rig).iter().map(|it| it.address).collect()
}

#[test]
fn an_empty_bus_takes_a_whole_range_with_one_confirmation_and_then_no_more() {
    for (searched_ms, echoes) in [(0, false), (4_000, true), (9_000, false), (25_000, true)] {
        let mut rig = Rig::new(empty_bus());
        rig.wire.echoes = echoes;
        rig.run(searched_ms);
        rig.line.await_sensors(rig.now);
        assert!(rig.run_until(10_000, |rig| rig.line.status().phase == Phase::Polling).is_some(), "{searched_ms}");
        rig.run(60_000);
        rig.confirm(&Write::Commission { first: 1, last: 8 }).unwrap();
        (0..9).for_each(|_| power(&mut rig));
        assert_eq!(addresses(&mut rig), [1, 2, 3, 4, 5, 6, 7, 8, 0]);
        assert_eq!((rig.outcomes(), &rig.relocks[..]), (vec![Outcome::Confirmed; 8], &[][..]));
        assert!(rig.line.commissioning().is_some_and(|it| it.is_complete() && !it.is_running));
    }
}

#[test]
fn an_empty_bus_is_not_taken_over_from_another_master() {
    let mut wire = empty_bus();
    wire.master = Some(Master::of_pack(9600, crate::rig::START, cellwire_codec::ydt1363::Dialect::Pace, 1));
    let mut rig = Rig::new(wire);
    rig.line.await_sensors(rig.now);
    rig.run(30_000);
    assert_eq!(rig.confirm(&Write::Commission { first: 1, last: 8 }), Err(Refusal::Silent));
    assert!(rig.sent.is_empty());
}

#[test]
fn a_sensor_that_fails_keeps_its_address_for_the_next_and_taken_ones_are_skipped() {
    let mut rig = Rig::settled(SensorString::new([1, 3]));
    let range = Write::Commission { first: 2, last: 4 };
    assert!(english(rig.line.review(&range).unwrap().warnings.remove(0)).ends_with("skipped: 3."));
    rig.confirm(&range).unwrap();
    rig.run(1_000);
    rig.wire.power_new_sensor(rig.now);
    sensors(&mut rig).pop();
    rig.run(8_000);
    (0..2).for_each(|_| power(&mut rig));
    let attempts = [(2, false), (2, true), (4, true)].map(|(address, is_done)| Attempt { address, is_done });
    assert_eq!(rig.line.commissioning().unwrap().attempts, attempts);
    assert_eq!(addresses(&mut rig), [1, 3, 2, 4]);
    assert_eq!([2, 4].map(|address| rig.sensor(address).id), [Some(25_001), Some(25_002)]);
}

#[test]
fn a_range_ends_with_a_stop_a_replug_or_five_minutes_after_the_last_sensor() {
    let endings: [fn(&mut Rig); 3] = [
        |rig| rig.line.stop_commissioning(),
        |rig| rig.run(301_000),
        |rig| {
            rig.unplug();
            rig.replug();
            rig.run(10_000);
        },
    ];
    for end in endings {
        let mut rig = Rig::settled(SensorString::new([1]));
        rig.confirm(&Write::Commission { first: 2, last: 9 }).unwrap();
        for _ in 0..2 {
            rig.run(280_000);
            power(&mut rig);
        }
        end(&mut rig);
        power(&mut rig);
        assert_eq!((rig.line.is_commissioning(), rig.wire.writes_heard()), (false, 2));
        assert_eq!(rig.line.suggested_range(), Some((4, 9)));
    }
}

#[test]
fn a_range_must_rise_and_stay_clear_of_the_reserved_ends() {
    let rig = Rig::settled(SensorString::new([1]));
    for (first, last, refusal) in
        [(5, 4, Refusal::EmptyRange), (0, 4, Refusal::AddressReserved), (250, 255, Refusal::AddressReserved)]
    {
        assert_eq!(rig.line.review(&Write::Commission { first, last }), Err(refusal));
    }
}

#[test]
fn an_id_is_set_only_where_it_is_missing_or_doubled_and_believed_only_when_read_back() {
    for echoes in [false, true] {
        let mut string = SensorString::new(1..=5);
        [string.sensors[1].id, string.sensors[2].id, string.sensors[3].id, string.sensors[4].id] = [0, 7, 7, u32::MAX];
        string.sensors[4].keeps_its_id = true;
        let mut rig = Rig::new(string);
        rig.wire.echoes = echoes;
        rig.run(60_000);
        let units = [2, 3].map(|address| rig.sensor(address).unit);
        for (address, id, refusal) in [(1, 666, Refusal::HasAnId), (2, 7, Refusal::IdUnfit), (2, 0, Refusal::IdUnfit)] {
            assert_eq!(rig.line.review(&Write::SetId { address, id }), Err(refusal));
        }
        for (address, id) in [(2, 666), (3, 667), (5, 668)] {
            let write = Write::SetId { address, id };
            assert!(english(rig.line.review(&write).unwrap().warnings.remove(0)).contains("inferred"));
            rig.confirm(&write).unwrap();
            rig.run(10_000);
        }
        assert_eq!(rig.writes()[0], [0xEB, 0x90, 0x02, 0x30, 0x9A, 0x02, 0x00, 0x00, 0xCE, 0x16]);
        assert_eq!(rig.outcomes(), [Outcome::Confirmed, Outcome::Confirmed, Outcome::Contradicted]);
        assert_eq!([2, 3, 5].map(|address| rig.sensor(address).own_id()), [Some(666), Some(667), None]);
        assert_eq!([2, 3].map(|address| rig.sensor(address).unit), units);
        assert!(rig.relocks.is_empty() && rig.site.formers().is_empty());
    }
}
