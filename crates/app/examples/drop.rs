//! How long a collapsing block of a string of 240 on load takes to be drawn as a warning, on a fake clock.

#[allow(dead_code, clippy::expect_used, clippy::panic, reason = "the tests use the rest")]
#[path = "../tests/page/laptop.rs"]
mod laptop;
#[allow(dead_code, clippy::expect_used, clippy::panic, reason = "the tests use the rest")]
#[path = "../tests/page/store.rs"]
mod store;

use std::process::ExitCode;

use cellwire_app::Slot;
use cellwire_model::Millis;
use cellwire_sim::SensorString;

use crate::laptop::Laptop;

const SLOWEST_MS: Millis = 8000;
const ON_LOAD_MV: u32 = 2040;

fn set_voltage(laptop: &mut Laptop, place: usize, mv: u32) {
    laptop.adapters[0].wire.sensors.iter_mut().for_each(|string| string.sensors[place].mv = mv);
}

fn time_until_drawn(laptop: &mut Laptop, is_warned: bool) -> Millis {
    let (start, mut drawn) = (laptop.now, laptop.core().revision(Slot::Visit));
    laptop.wait_until(60_000, |laptop| {
        let revision = laptop.core().revision(Slot::Visit);
        std::mem::replace(&mut drawn, revision) != revision
            && laptop.scene().analysis.discharges().warnings(&[0]).is_empty() != is_warned
    });
    laptop.now - start
}

fn main() -> ExitCode {
    let (mut laptop, mut string) = (Laptop::new(), SensorString::new(1..=240));
    string.current_ma = -20_000;
    string.sensors.iter_mut().for_each(|sensor| sensor.mv = ON_LOAD_MV);
    laptop.attach(0, string);
    laptop.connect(0);
    laptop.wait(180_000);
    // The blocks and the pauses differ, so that the drops fall at all moments of a round.
    let drop = |turn: usize| {
        let place = turn * 7 % 240;
        laptop.wait(20_000 + turn as Millis * 137);
        set_voltage(&mut laptop, place, 900);
        let ms = time_until_drawn(&mut laptop, true);
        set_voltage(&mut laptop, place, ON_LOAD_MV);
        time_until_drawn(&mut laptop, false);
        ms
    };
    let mut times: Vec<Millis> = (0..200).map(drop).collect();
    times.sort_unstable();
    let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
    println!("{} drops: the median took {median} ms, the slowest {slowest} ms, at most {SLOWEST_MS}", times.len());
    if slowest <= SLOWEST_MS { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
