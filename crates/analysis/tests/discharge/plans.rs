use cellwire_analysis::discharge::{Input, Plan, Rate, Record};
use cellwire_words::Lang;
use serde_json::{from_value, json};

use crate::model::{LeadString, MINUTE, START};

#[test]
fn a_rated_capacity_is_read_as_people_write_it() {
    for text in ["200", "200,0", "200 Ah", " 200.00ah ", "２００ＡＨ", "+200", "200安时"] {
        assert_eq!(Input::Rated.parse(text).map(Input::show), Ok("200".into()), "{text}");
    }
}

#[test]
fn what_is_no_capacity_gets_its_message() {
    let cases = [
        ("0", "from 0.1 to 100000 Ah"),
        ("-200", "from 0.1 to"),
        ("−200", "from 0.1 to"),
        ("two hundred", "not a number"),
        ("Ah", "not a number"),
        ("200 Wh", "not a number"),
        ("1e3", "not a number"),
        ("NaN", "not a number"),
        ("1,000", "1000 or 1"),
    ];
    for (text, message) in cases {
        let said = Input::Rated.parse(text).unwrap_err().render(Lang::English);
        assert!(said.contains(message), "{text}: {said}");
    }
}

#[test]
fn an_end_voltage_is_one_cells() {
    assert_eq!(
        ["1,750 V", "10.8", " "].map(|text| Input::LeadEnd.parse(text).ok()),
        [Some(Some(1750)), None, Some(None)]
    );
}

#[test]
fn the_stored_forms_of_version_1_open_and_others_do_not() {
    let stored = json!({"version": 1, "rate_h": 3, "end_mv": 1800, "current_ma": 50_000, "start_ms": 5});
    let plan: Plan = from_value(stored.clone()).unwrap();
    assert_eq!((plan.rate, plan.start, json!(plan)), (Some(Rate::ThreeHours), Some(5), stored));
    let record =
        json!({"version": 1, "time_ms": 9, "capacities": [{"device": "pack:1", "permille": 912, "at_least": false}]});
    assert_eq!(json!(from_value::<Record>(record.clone()).unwrap()), record);
    for other in [json!({"version": 2, "time_ms": 9, "capacities": []}), json!(null)] {
        assert!(from_value::<Plan>(other.clone()).is_err() && from_value::<Record>(other).is_err());
    }
}

#[test]
fn a_mark_is_a_time_within_the_log() {
    let mut string = LeadString::new(&[100.0]);
    string.poll_ms = 10 * MINUTE;
    let discharges = string.float(30.0 * 60.0).ear.analysis.discharges();
    let minutes = |text| discharges.parse_time(0, text).map(|time| time.map(|time| (time - START) / MINUTE)).ok();
    assert_eq!(minutes("9:30"), Some(Some(90)));
    assert_eq!(minutes("07:00:00"), Some(Some(23 * 60)));
    assert_eq!(minutes("2026-03-02 09:30"), Some(Some(24 * 60 + 90)));
    assert_eq!(
        [minutes(""), minutes("noon"), minutes("9:61"), minutes("2026-04-01 09:30")],
        [Some(None), None, None, None]
    );
}
