//! One 12 V block of 17 Ah, as it was really discharged.

use std::path::PathBuf;

use cellwire_codec::eb90::{Answer, MONITOR};

use crate::model::{Ear, START, assert_near, result};

const SERIES: [(&str, f64); 3] = [("1a", 19.0), ("2a", 19.7), ("3a", 19.7)];

fn series(name: &str) -> Option<String> {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus");
    let corpus = std::env::var_os("CELLWIRE_CORPUS").map_or_else(beside, PathBuf::from);
    let text = std::fs::read_to_string(corpus.join(format!("series/lead-12v-17ah-{name}.csv"))).ok();
    if text.is_none() {
        assert!(std::env::var_os("CI").is_none(), "no corpus in {}", corpus.display());
        eprintln!("skipped: no corpus in {}", corpus.display());
    }
    text
}

/// Each row as frames. `sign` 0 leaves the current out. `after` is called after each voltage.
fn play(text: &str, sign: f64, has_sensor: bool, mut after: impl FnMut(&mut Ear)) -> Ear {
    let mut ear = Ear::new();
    for row in text.lines().skip(1) {
        let [time, volts, amps, celsius] = row.split(',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let [day, hours, minutes, seconds] = [8..10, 11..13, 14..16, 17..23].map(|at| time[at].parse::<f64>().unwrap());
        ear.now = ear.now.max(START + ((((day * 24.0 + hours) * 60.0 + minutes) * 60.0 + seconds) * 1000.0) as i64);
        if let (Ok(volts), Ok(amps)) = (volts.parse::<f64>(), amps.parse::<f64>()) {
            if sign != 0.0 {
                ear.sensor(MONITOR, Answer::StringVoltage { mv: (volts * 100.0).round() as u32 * 10 });
                ear.sensor(MONITOR, Answer::StringCurrent { ma: (sign * amps * 100.0).round() as i32 * 10 });
            }
            if has_sensor {
                ear.sensor(1, Answer::Voltage { mv: (volts * 1000.0).round() as u32 });
            }
            after(&mut ear);
        }
        if let (Ok(celsius), true) = (celsius.parse::<f64>(), has_sensor) {
            ear.sensor(1, Answer::Temperature { deci_c: (celsius * 10.0).round() as i32 });
        }
    }
    ear
}

#[test]
fn each_gives_its_ah_with_the_current_in_either_sign_and_from_the_monitor_alone() {
    for (name, ah) in SERIES {
        let Some(text) = series(name) else { return };
        for (sign, has_sensor) in [(1.0, true), (-1.0, true), (1.0, false)] {
            let found = play(&text, sign, has_sensor, |_| ()).rated(17.0).only();
            eprintln!("{name}, sign {sign}: {} Ah", found["ah"]);
            assert_near(found["ah"].as_f64().unwrap(), ah, ah * 0.015);
            assert_eq!((&found["device"], &found["stop"]), (&"monitor".into(), &"empty".into()));
            let (percent, at_least) = result(&found, if has_sensor { "sensor:1" } else { "monitor" });
            assert!(percent > 105.0 && !at_least, "{found:#}");
        }
    }
}

#[test]
fn with_no_monitor_the_voltage_tells_the_time_and_the_typed_current_the_rest() {
    for ((name, ah), ma) in SERIES.into_iter().zip([1035, 2038, 3045]) {
        let Some(text) = series(name) else { return };
        let mut ear = play(&text, 0.0, true, |_| ());
        assert!(ear.only().get("ah").is_none());
        assert_near(ear.plan(|plan| plan.current_ma = Some(ma)).only()["ah"].as_f64().unwrap(), ah, ah * 0.015);
    }
}

#[test]
fn from_half_way_on_nine_in_ten_estimates_of_the_time_left_are_within_a_quarter() {
    for (name, _) in SERIES {
        let Some(text) = series(name) else { return };
        let mut guesses = Vec::new();
        let ear = play(&text, 1.0, true, |ear| {
            guesses.extend(ear.tests().last().and_then(|test| Some((ear.now, test.discharges[0].left_ms?))));
        });
        let test = &ear.tests()[0];
        let length = test.discharges[0].outcomes[0].ended_after.unwrap();
        let end = test.start() + length;
        guesses.retain(|(at, _)| (length / 50..length / 2).contains(&(end - at)));
        let near = guesses.iter().filter(|(at, left)| (*left as f64 / (end - at) as f64 - 1.0).abs() < 0.25).count();
        assert!(guesses.len() > 150 && near * 10 >= guesses.len() * 9, "{name}: {near} of {}", guesses.len());
    }
}
