//! Each finding of the power board: at its limit, and one step past it.

use cellwire_analysis::{Kind, Level};
use cellwire_codec::board::{Firmware, Gauge, GaugeStatus, Message};
use cellwire_model::Device;

use crate::support::{ACT, Bench, WATCH};

fn level(kind: Kind, change: impl FnOnce(&mut Gauge)) -> Option<Level> {
    let mut gauge = Gauge::default();
    (gauge.voltage_mv, gauge.full, gauge.design) = (Some(15_600), Some(3000), Some(3000));
    change(&mut gauge);
    let report = Message::Gauge { firmware: Firmware::Documented, gauge }.emit().unwrap();
    Bench::default().rounds(2, |bench| bench.hear(&report)).level(Device::Board, kind)
}

#[test]
fn the_capacity() {
    let levels = [2700, 2697, 2400, 2397].map(|mah| level(Kind::Capacity, |gauge| gauge.full = Some(mah)));
    assert_eq!(levels, [None, WATCH, WATCH, ACT]);
}

#[test]
fn the_temperature() {
    let at = |kind, centi_c| level(kind, |gauge| gauge.temp_centi_c = Some(centi_c));
    assert_eq!([4495, 4505, 5495, 5505].map(|centi_c| at(Kind::Hot, centi_c)), [None, WATCH, WATCH, ACT]);
    assert_eq!([5, -5].map(|centi_c| at(Kind::Cold, centi_c)), [None, WATCH]);
}

#[test]
fn the_gauges_alarms_but_not_the_end_of_a_charge() {
    let level = |word| level(Kind::Reported, |gauge| gauge.status = Some(GaugeStatus(word)));
    assert_eq!([0x0080, 0x40A0, 0x4080, 0x1080].map(level), [None, None, WATCH, ACT]);
}

#[test]
fn a_gauge_that_cannot_be_read_is_that_and_nothing_else() {
    assert_eq!(level(Kind::GaugeFailed, |_| {}), None);
    let levels = [Kind::GaugeFailed, Kind::Capacity, Kind::Cold].map(|kind| level(kind, |it| *it = Gauge::default()));
    assert_eq!(levels, [WATCH, None, None]);
}
