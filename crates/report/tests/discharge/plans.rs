use cellwire_report::discharge::{Input, Plan, Rate, Record};
use cellwire_words::Lang;
use serde_json::json;

use crate::model::{LeadString, MINUTE, START};

#[test]
fn a_rated_capacity_is_read_as_people_write_it() {
    for text in ["200", "200,0", "200 Ah", " 200.00ah ", "２００ＡＨ", "+200", "200安时"] {
        let mut plan = Plan::default();
        assert_eq!((plan.set_text(Input::Rated, text), plan.rated_mah), (Ok(()), Some(200_000)), "{text}");
        assert_eq!(plan.text(Input::Rated), "200");
    }
}

#[test]
fn what_is_no_capacity_gets_its_message_and_leaves_none() {
    let cases = [
        ("", "nameplate"),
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
        let mut plan = Plan::default();
        plan.rated_mah = Some(100_000);
        let said = plan.set_text(Input::Rated, text).unwrap_err().render(Lang::English);
        assert!(said.contains(message) && plan.rated_mah.is_none(), "{text}: {said}");
    }
}

#[test]
fn an_end_voltage_is_one_cells() {
    let mut plan = Plan::default();
    assert_eq!((plan.set_text(Input::LeadEnd, "1,750 V"), plan.end_mv), (Ok(()), Some(1750)));
    assert!(plan.set_text(Input::LeadEnd, "10.8").is_err());
    assert_eq!((plan.set_text(Input::LeadEnd, " "), plan.end_mv), (Ok(()), None));
}

#[test]
fn the_stored_forms_of_version_1_open_and_others_do_not() {
    let stored =
        json!({"version": 1, "rated_mah": 200_000, "rate_h": 3, "end_mv": 1800, "current_ma": 50_000, "start_ms": 5});
    let plan = Plan::from_json(&stored).unwrap();
    assert_eq!((plan.rate, plan.start, plan.to_json()), (Some(Rate::ThreeHours), Some(5), stored));
    assert_eq!(
        plan.for_next_visit().to_json(),
        json!({"version": 1, "rated_mah": 200_000, "rate_h": 3, "end_mv": 1800})
    );
    assert_eq!(Plan::from_json(&json!({"version": 1, "rated_mah": -4})), Some(Plan::default()));
    let record =
        json!({"version": 1, "time_ms": 9, "capacities": [{"device": "pack:1", "permille": 912, "at_least": false}]});
    assert_eq!(Record::from_json(&record).unwrap().to_json(), record);
    for other in [json!({"version": 2, "time_ms": 9, "capacities": []}), json!([1]), json!(null)] {
        assert_eq!((Plan::from_json(&other), Record::from_json(&other)), (None, None));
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
