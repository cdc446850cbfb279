//! A block or a cell that nears its end voltage on load warns, whether or not a test was found.

use cellwire_analysis::discharge::Urgency;

use crate::model::{Dice, Ear, LeadString, LithiumPack, run_bank};

#[test]
fn the_warnings_come_in_turn() {
    let urgencies = |string: &mut LeadString| string.ear.warnings();
    let mut string = LeadString::new(&[103.0, 72.0, 105.0, 104.0]);
    assert_eq!(urgencies(string.float(5.0).load(65.0)), []);
    assert_eq!(urgencies(string.load(5.5)), [(Urgency::Near, "Near the end: Block 2".into())]);
    string.silent.push(4);
    let both = [(Urgency::Reached, "END VOLTAGE: Block 2".into()), (Urgency::Silent, "No answer: Block 4".into())];
    assert_eq!(urgencies(string.load(2.0)), both);
    string.is_heard = false;
    assert_eq!(urgencies(string.load(1.0))[1], (Urgency::Silent, "The line is silent".into()));
    string.is_heard = true;
    assert_eq!(urgencies(string.rest(5.0)), []);
}

/// Polled every 2 s, with block 2 nearly empty.
fn on_load_at_arrival(has_monitor: bool, drawn_ah: f64) -> LeadString {
    let mut string = LeadString::new(&[103.0, 72.0, 105.0, 104.0]);
    (string.drawn_ah, string.dip, string.poll_ms) = (drawn_ah, 0.0, 2000);
    string.monitor = string.monitor.filter(|_| has_monitor);
    string.load_with(0.1, |_| 1.0);
    string
}

#[test]
fn a_string_that_is_on_load_at_arrival_warns_at_once() {
    for has_monitor in [true, false] {
        let urgencies = |drawn_ah| on_load_at_arrival(has_monitor, drawn_ah).ear.warnings();
        assert_eq!(urgencies(60.0), []);
        assert_eq!(urgencies(141.0), [(Urgency::Near, "Near the end: Block 2".into())]);
        assert_eq!(urgencies(146.0), [(Urgency::Reached, "END VOLTAGE: Block 2".into())]);
    }
    assert!(on_load_at_arrival(true, 141.0).ear.tests()[0].is_open());
}

#[test]
fn a_dead_block_is_no_end_of_discharge_on_float() {
    let mut string = LeadString::new(&[100.0, 1.0, 100.0, 100.0]);
    string.drawn_ah = 10.0;
    (0..5).for_each(|_| string.poll(-0.4, |loaded| if loaded < 1.5 { 0.9 } else { 2.25 }));
    assert_eq!(string.ear.warnings(), []);
}

#[test]
fn marking_the_end_does_not_end_the_watch() {
    for has_monitor in [true, false] {
        let mut string = LeadString::new(&[103.0, 72.0, 105.0, 104.0]);
        string.monitor = string.monitor.filter(|_| has_monitor);
        let now = string.float(5.0).load(30.0).ear.now;
        string.ear.plan(|plan| plan.end = Some(now));
        assert_eq!(string.load(30.0).ear.warnings(), []);
        assert_eq!(string.load(13.0).ear.warnings(), [(Urgency::Reached, "END VOLTAGE: Block 2".into())]);
    }
    let (mut ear, mut packs) = (Ear::new(), [LithiumPack::new(16, 3, 50.0, &mut Dice(1))]);
    run_bank(&mut ear, &mut packs, 30, |_| 20.0);
    let now = ear.now;
    ear.plan(|plan| plan.end = Some(now));
    run_bank(&mut ear, &mut packs, 119, |_| 20.0);
    assert_eq!(ear.warnings(), [(Urgency::Near, "Near the end: Pack 1".into())]);
}
