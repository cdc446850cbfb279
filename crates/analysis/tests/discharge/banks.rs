use cellwire_analysis::Level;
use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Alarms, Bank, Dialect, Reply, Request, Severity, code};

use crate::model::{Dice, Ear, LithiumPack, assert_near, result, run_bank};

#[test]
fn each_pack_is_within_a_point_and_a_half_and_its_ending_cell_is_named() {
    for seed in 0..12 {
        let (mut dice, mut ear) = (Dice(seed), Ear::new());
        let (cells, amps) = (dice.pick(&[8, 15, 16]), dice.pick(&[20.0, 33.0, 50.0]));
        let truths = [(); 2].map(|()| (dice.between(1.0, cells as f64) as usize, dice.between(60.0, 104.0)));
        let mut packs = truths.map(|(cell, ah)| LithiumPack::new(cells, cell, ah, &mut dice));
        packs[1].cut_off = 2.7;
        run_bank(&mut ear, &mut packs, 3, |_| 0.0);
        run_bank(&mut ear, &mut packs, (6500.0 / amps) as usize, |_| amps);
        assert_eq!(ear.tests().len(), 1);
        for (index, (found, (cell, ah))) in ear.exported().iter().zip(truths).enumerate() {
            let (percent, at_least) = result(found, &format!("pack:{}", index + 1));
            assert_near(percent, ah, 1.5);
            assert!(
                !at_least && found["results"][0]["cell"] == cell && found["stated_ah"] == 98.0,
                "{seed}: {found:#}"
            );
        }
    }
}

#[test]
fn from_less_than_full_a_pack_holds_at_least_what_it_gave() {
    let (mut ear, mut packs) = (Ear::new(), [LithiumPack::new(16, 4, 97.0, &mut Dice(1))]);
    packs[0].drawn_ah = 40.0;
    run_bank(&mut ear, &mut packs, 200, |minute| if minute < 3 { 0.0 } else { 20.0 });
    let (percent, at_least) = result(&ear.only(), "pack:1");
    assert!(at_least && (percent - 57.0).abs() < 1.5);
    assert_eq!(ear.tests()[0].summary().0, None);
}

#[test]
fn a_typed_rating_takes_the_place_of_the_design_capacity() {
    let (mut ear, mut packs) = (Ear::new(), [LithiumPack::new(16, 4, 97.0, &mut Dice(1))]);
    run_bank(&mut ear, &mut packs, 200, |minute| if minute < 3 { 0.0 } else { 33.0 });
    assert_eq!(ear.tests()[0].summary().0, None);
    assert_eq!(ear.rated(150.0).tests()[0].summary().0, Some(Level::Act));
}

#[test]
fn a_healthy_day_of_cycling_gives_no_capacity_and_no_finding() {
    let (mut ear, mut dice) = (Ear::new(), Dice(7));
    let mut packs = [3, 9].map(|cell| LithiumPack::new(16, cell, 98.0, &mut dice));
    run_bank(&mut ear, &mut packs, 1440, |minute| match minute {
        ..5 => 0.0,
        5..420 => 8.0 + 4.0 * (minute as f64 / 17.0).sin(),
        // Clouds pass.
        420..900 if minute % 90 < 12 => 5.0,
        420..900 => -15.0,
        _ => 7.0 + f64::from(u8::from(minute % 50 < 4)) * 20.0,
    });
    let tests = ear.tests();
    assert!(tests.len() >= 2);
    for (_, outcome) in tests.iter().flat_map(|test| test.outcomes()) {
        assert!(outcome.at_least && outcome.level.is_none(), "{outcome:?}");
    }
    assert!(ear.analysis.discharges().warnings(&[0]).is_empty());
}

#[test]
fn a_trip_that_the_pack_reports_ends_its_test_whatever_the_cells_read() {
    let (mut ear, mut packs) = (Ear::new(), [LithiumPack::new(16, 4, 90.0, &mut Dice(1))]);
    run_bank(&mut ear, &mut packs, 155, |minute| if minute < 3 { 0.0 } else { 33.0 });
    assert!(result(&ear.only(), "pack:1").1);
    let mut alarms = Alarms::quiet(Dialect::Pace, 16, 6);
    let trip = (Severity::Protection, Term::PackLow);
    let (byte, bit) = Dialect::Pace.status_bit(|it| (it.severity, it.name.term) == trip).unwrap();
    alarms.status[byte] |= 1 << bit;
    let reply = Reply::Alarms(Bank { flag: 0, pack_byte: 1, packs: vec![alarms] });
    ear.hear(true, &Request::read(Dialect::Pace, 1, code::ALARMS).unwrap().emit().unwrap());
    ear.hear(false, &reply.emit(Dialect::Pace, 1, code::ALARMS).unwrap());
    assert!(matches!(result(&ear.only(), "pack:1"), (82.0..84.0, false)));
}

/// Two packs are tested at address 1, one after the other. `is_serial_first` is whether each tells its serial number
/// before its test or after it.
fn two_packs_at_one_address(pause_ms: i64, is_serial_first: bool) -> Ear {
    let mut ear = Ear::new();
    for (serial, ah) in [("PA-A1", 60.0), ("PA-B2", 99.0)] {
        let tell_serial = |ear: &mut Ear| {
            ear.hear(true, &Request::read(Dialect::Pace, 1, code::PRODUCT).unwrap().emit().unwrap());
            let reply = Reply::Product { bms: serial.into(), pack: None };
            ear.hear(false, &reply.emit(Dialect::Pace, 1, code::PRODUCT).unwrap());
        };
        let mut packs = [LithiumPack::new(16, 4, ah, &mut Dice(1))];
        is_serial_first.then(|| tell_serial(&mut ear));
        run_bank(&mut ear, &mut packs, 200, |minute| if minute < 3 { 0.0 } else { 33.0 });
        (!is_serial_first).then(|| tell_serial(&mut ear));
        ear.now += pause_ms;
    }
    ear.analysis.settle();
    ear
}

#[test]
fn each_test_is_reported_under_the_serial_number_of_its_own_pack() {
    for (pause_ms, is_serial_first) in [(0, true), (600_000, true), (600_000, false)] {
        let ear = two_packs_at_one_address(pause_ms, is_serial_first);
        let [first, second] = &ear.exported()[..] else { panic!("{:#?}", ear.exported()) };
        let [a, b] = [first, second].map(|test| &test["results"][0]);
        assert!(a["serial"] == "PA-A1" && a["replaced"] == true && b["serial"] == "PA-B2" && b["replaced"].is_null());
        assert_near(result(first, "pack:1").0, 60.0, 1.5);
        assert_near(result(second, "pack:1").0, 99.0, 1.5);

        let findings = ear.analysis.assessment().findings();
        let [failed] = &findings.iter().filter(|it| it.kind_id == "discharge").collect::<Vec<_>>()[..] else {
            panic!()
        };
        assert!(
            !failed.is_active
                && failed.headline.render(cellwire_words::Lang::English).starts_with("Pack 1 (PA-A1, replaced)")
        );
        let kept = ear.analysis.discharges().record(0).unwrap().capacities;
        assert_eq!(
            kept.iter().map(|it| (it.identity.as_deref(), it.permille < 800)).collect::<Vec<_>>(),
            [(Some("PA-B2"), false), (Some("PA-A1"), true)]
        );
    }
}

#[test]
fn a_packs_own_nameplate_goes_before_the_banks() {
    let (mut ear, mut packs) = (Ear::new(), [LithiumPack::new(16, 3, 47.7, &mut Dice(1))]);
    run_bank(&mut ear, &mut packs, 5, |_| 0.0);
    run_bank(&mut ear, &mut packs, 160, |_| 20.0);
    assert_near(result(&ear.rated(100.0).only(), "pack:1").0, 47.7, 0.6);
    assert_near(result(&ear.rate(&["pack:1"], Some(50_000)).only(), "pack:1").0, 95.4, 1.2);
    assert_eq!(
        ear.analysis.assessment().findings().iter().filter(|it| it.kind == cellwire_analysis::Kind::Tested).count(),
        0
    );
}
