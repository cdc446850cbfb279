//! A sensor's read, its echo and a reply of zero are the same ten bytes.

use cellwire_codec::eb90::{Answer, Query, Resistance};
use cellwire_model::Role::{Echo, Reply, Request};
use cellwire_model::{Device, Sensor};

use crate::support::{Line, read, tell};

const VOLTAGE: Answer = Answer::Voltage { mv: 13_600 };

fn sensor(line: &Line, address: u8) -> &Sensor {
    &line.site.sensors[&Device::Sensor(address).on(0)]
}

#[test]
fn on_an_echoing_line_only_the_second_copy_is_a_zero() {
    let (mut line, voltage, temperature) = (Line::live(), read(4, Query::Voltage), read(4, Query::Temperature));
    line.send(&voltage).hear(&voltage).hear(&tell(4, VOLTAGE)).send(&temperature).hear(&temperature);
    assert_eq!(sensor(&line, 4).temp_deci_c, None);
    line.hear(&temperature);
    assert_eq!(line.roles(), [Request, Echo, Reply, Request, Echo, Reply]);
    assert_eq!(sensor(&line, 4).temp_deci_c.map(|last| last.value), Some(0));
}

#[test]
fn on_a_line_known_not_to_echo_the_first_copy_is_a_zero() {
    let (mut line, temperature) = (Line::live(), read(4, Query::Temperature));
    line.send(&read(4, Query::Voltage)).hear(&tell(4, VOLTAGE)).send(&temperature).hear(&temperature);
    assert_eq!(line.decoder.echoes(), Some(false));
    assert_eq!(sensor(&line, 4).temp_deci_c.map(|last| last.value), Some(0));
}

#[test]
fn until_the_line_is_known_a_copy_is_no_zero() {
    let (mut line, temperature) = (Line::live(), read(4, Query::Temperature));
    assert_eq!(line.send(&temperature).hear(&temperature).readings(), []);
}

#[test]
fn one_lost_echo_does_not_turn_the_next_into_a_zero() {
    let (mut line, voltage, temperature) = (Line::live(), read(4, Query::Voltage), read(4, Query::Temperature));
    line.send(&voltage).hear(&voltage).hear(&tell(4, VOLTAGE));
    line.send(&voltage).hear(&tell(4, VOLTAGE)).send(&temperature).hear(&temperature);
    assert_eq!(sensor(&line, 4).temp_deci_c, None);
}

#[test]
fn a_scan_of_an_empty_echoing_line_finds_nobody() {
    let mut line = Line::live();
    for request in (0..40).map(|address| read(address, Query::Voltage)) {
        line.send(&request).hear(&request);
    }
    assert_eq!((line.site.devices().count(), line.site.lines[&0].echoes), (0, 40));
}

#[test]
fn an_overheard_master_that_asks_again_gives_no_zero() {
    let (mut line, temperature) = (Line::live(), read(4, Query::Temperature));
    line.push(None, &read(4, Query::Voltage)).push(None, &tell(4, VOLTAGE));
    line.push(None, &temperature).wait(500).push(None, &temperature);
    assert_eq!(line.roles(), [Request, Reply, Request, Request]);
}

#[test]
fn a_late_reply_is_paired_with_its_own_request() {
    let mut line = Line::live();
    line.send(&read(4, Query::Voltage)).send(&read(5, Query::Voltage)).hear(&tell(4, VOLTAGE));
    let context = line.last().entry.context;
    assert_eq!((context.device, context.reply_ms), (Some(Device::Sensor(4)), Some(40)));
}

#[test]
fn an_over_range_block_stays_so_when_it_repeats_its_zero() {
    let mut line = Line::live();
    for resistance in [Resistance::OverRange, Resistance::Cached { uohm: 0 }] {
        line.send(&read(4, Query::Resistance)).hear(&tell(4, Answer::Resistance(resistance)));
    }
    assert!(sensor(&line, 4).is_over_range());
}

#[test]
fn the_monitors_current_keeps_its_side_when_it_creeps_past_the_border_and_is_marked() {
    let mut line = Line::live();
    for (centiamps, other_ma) in [(-14_000i16, 515_360), (-16_000, 495_360)] {
        let [low, high] = centiamps.to_le_bytes();
        line.hear(&[0xEB, 0x90, 0xF1, 0x02, low, high, 0, 0, 0xF3u8.wrapping_add(low).wrapping_add(high), 0x16]);
        let current = line.site.monitors.values().next().unwrap().current_ma.unwrap();
        assert_eq!((current.value, current.other), (i32::from(centiamps) * 10, Some(other_ma)));
    }
    assert!(line.readings().iter().all(|reading| reading.assumed.unwrap().starts_with("ambiguous")));
}
