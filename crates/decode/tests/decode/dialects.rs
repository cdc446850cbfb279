//! The further dialects, from their frames to the one model of a pack and to the export's keys. The captures are the
//! corpus's `ydt1363-more.jsonl`.

use cellwire_codec::Term;
use cellwire_codec::ydt1363::{Dialect, Envelope};
use cellwire_decode::Choices;
use cellwire_model::{Device, PackStatus, PackValues};
use cellwire_words::Lang;
use serde_json::{Value, json};

use crate::support::{Line, corpus_rows};

/// For each row, every reading that it gives, with the keys that its `expect` speaks of. `null` is a key's absence.
fn expected(id: &str) -> Value {
    let both_on = ["Discharge MOSFET", "Charge MOSFET"];
    match id {
        "daren-full" | "daren-no-flag" => json!([{
            "voltage_v": 54.26, "soc_pct": 100.0, "current_a": 1.19, "balancing": [16], "cycles": 218,
            "alarms": ["Cell spread alarm", "Cell over-voltage alarm"],
            "states": ["Charging", "Charge MOSFET", "Discharge MOSFET", "Current limiter", "Cell 16 balancing"],
        }]),
        "daren-tripped" => json!([{
            "states": ["Charge MOSFET", "Current limiter"],
            "alarms": [
                "Cell spread alarm", "Cell under-voltage protection", "Cell under-voltage alarm",
                "Pack under-voltage alarm", "Low charge alarm",
            ],
        }]),
        "daren-identity" => json!([
            { "voltage_v": 53.12, "soc_pct": 67.0, "full_ah": 80.0, "cycles": 204, "alarms": [] },
            { "hardware": "T1_G", "model": "16S100A", "version": "1.0.2" },
            { "settings": { "Overcharged count": "346" } },
            { "design_ah": 100.0, "full_ah": 80.0 },
        ]),
        "daren-no-flag-trap" => json!([{ "voltage_v": 49.18, "cycles": 218 }]),
        "eg4-low-charge" => json!([
            { "voltage_v": 51.17, "soc_pct": 0.0, "temps_c": [29.0, 29.0, 29.0, 29.0, 30.0, 30.0], "unread_alarm": null },
            { "alarms": ["Low charge alarm"], "states": both_on },
        ]),
        "seplos-bank-bus" => json!([
            { "device": "pack:1", "voltage_v": 53.34, "soc_pct": 79.1 },
            {
                "device": "pack:11", "highest_cell_mv": 3407, "current_a": 3.43, "soc_pct": 98.2, "cells_mv": null,
                "alarms": ["Cell over-voltage alarm", "Pack over-voltage alarm"],
            },
            { "device": "pack:1", "alarms": [] },
        ]),
        "wattcycle-current" => json!([{
            "voltage_v": 53.37, "remaining_ah": 58.19, "full_ah": 100.0, "cycles": 9, "current_a": 0.96,
            "assumed": "current's unit assumed: 1 mA",
        }]),
        "pylon-inverter" => json!([
            { "device": "bank:18", "voltage_v": 11.859, "soc_pct": 98.0, "lowest_cell_mv": 3259, "highest_cell_mv": 3512 },
            { "device": "bank:18", "alarms": [
                "Cell over-temperature alarm", "Cell over-voltage alarm", "Cell over-temperature protection",
                "Cell over-voltage protection", "Discharge over-current protection",
            ] },
            { "device": "bank:18", "settings": { "Charging allowed": "1", "Discharging allowed": "1" } },
        ]),
        "topband" => json!([
            { "voltage_v": 53.01, "current_a": -3.47, "soc_pct": 95.0, "remaining_ah": 94.98, "full_ah": 100.0, "cycles": 252 },
            { "model": "TB-48100-CAN", "version": "BN07", "maker": "Topband" },
        ]),
        "topband-44" => json!([{ "device": "pack:0", "alarms": [], "states": ["Charge MOSFET", "Discharge MOSFET"] }]),
        "topbms" => json!([{
            "voltage_v": 53.58, "current_a": 3.84, "remaining_ah": 132.35, "full_ah": 150.0, "soc_pct": 88.0,
            "temps_c": [21.0, 22.0, 22.0, 22.0, 19.0, 19.0], "alarms": null,
        }]),
        "tdt-6022" => json!([{ "voltage_v": 49.48, "remaining_ah": 146.82, "full_ah": 234.0, "soc_pct": 63.0 }]),
        _ => json!([]),
    }
}

fn holds(found: &Value, expected: &Value) -> bool {
    expected.as_object().map_or(found == expected, |keys| keys.iter().all(|(key, value)| holds(&found[key], value)))
}

#[test]
fn every_row_reads_as_it_says() {
    for row in corpus_rows("ydt1363-more.jsonl") {
        let (mut line, id) = (Line::default(), row["id"].as_str().unwrap());
        for frame in row["frames"].as_array().unwrap() {
            line.push(None, format!("{}\r", frame.as_str().unwrap()).as_bytes());
            assert_eq!(line.last().entry.problem, None, "{id}");
        }
        let (readings, expected) = (line.readings(), expected(id));
        assert_eq!(readings.len(), expected.as_array().unwrap().len(), "{id}");
        for (index, reading) in readings.iter().enumerate() {
            assert!(holds(&json!(reading), &expected[index]), "{id}: {}", json!(reading));
            assert_eq!(reading.dialect, row["dialect"].as_str(), "{id}");
        }
    }
}

/// `head` is VER, ADR, CID1 and CID2.
fn hear<'a>(line: &'a mut Line, head: u32, info: &str) -> &'a mut Line {
    let ([ver, adr, cid1, cid2], digits) = (head.to_be_bytes(), info.replace(' ', ""));
    let info = (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect();
    line.push(None, &Envelope { ver, adr, cid1, cid2, info }.emit().unwrap())
}

fn values(line: &Line, device: Device) -> PackValues {
    line.site.packs[&device.on(0)].values.clone().unwrap().value
}

fn status(line: &Line, device: Device) -> PackStatus {
    line.site.packs[&device.on(0)].status.clone().unwrap().value
}

fn pylontech(cells: usize, capacities: &str) -> String {
    let temperatures = "06 0BA5 0BA5 0BA5 0BA5 0BA5 0D35";
    format!("11 02 {cells:02X} {} {temperatures} 03C0 {:04X} {capacities}", "0CE4".repeat(cells), cells * 3300)
}

#[test]
fn a_bank_is_not_the_pack_at_its_masters_address() {
    let (mut line, bank) = (Line::default(), Device::Bank(2));
    hear(&mut line, 0x2002_4600, &pylontech(15, "61A8 02 C350 0007"));
    hear(&mut line, 0x2002_4661, "");
    let unmeasured = "FFFF".repeat(10);
    hear(
        &mut line,
        0x2002_4600,
        &format!("C15C FF38 55 0008 0009 64 63 0CFC 0002 0CE0 0003 0BAB 0BAC 0002 0BA9 0002 {unmeasured}"),
    );
    let (pack, all) = (values(&line, Device::Pack(2)), values(&line, bank));
    assert_eq!(
        (pack.cells_mv.len(), pack.is_bank, all.is_bank, all.cell_range_mv),
        (15, false, true, Some(cellwire_model::Bounds { low: 3296, high: 3324 }))
    );
    assert_eq!((all.temperatures.len(), all.assumption(Term::Current).is_some()), (2, true));

    hear(hear(&mut line, 0x2002_4663, ""), 0x2002_4600, "D002 B798 00FA 00FA 80");
    assert_eq!((status(&line, bank).is_complete, status(&line, bank).discharge_mosfet), (false, Some(false)));
    hear(hear(&mut line, 0x2002_4662, ""), 0x2002_4600, "00000000");
    assert_eq!((status(&line, bank).is_complete, status(&line, bank).discharge_mosfet), (true, Some(false)));
    hear(hear(&mut line, 0x2002_4662, ""), 0x2002_4600, "00000001");
    assert!(!status(&line, bank).is_complete, "a bit that nobody has explained is set");
}

#[test]
fn four_bytes_with_no_request_are_not_taken_for_a_banks_alarms() {
    assert_eq!(hear(&mut Line::default(), 0x2002_4600, "28002820").readings(), []);
}

#[test]
fn pylontechs_hot_mosfets_are_no_hot_cell() {
    let pack = values(hear(&mut Line::default(), 0x2002_4600, &pylontech(15, "61A8 02 C350 0007")), Device::Pack(2));
    let on_cells = pack.temperatures.iter().filter(|probe| probe.is_on_a_cell()).map(|probe| probe.deci_c);
    assert_eq!(on_cells.collect::<Vec<_>>(), [250; 4]);
}

#[test]
fn an_imitations_current_stays_assumed_until_the_user_sets_its_unit() {
    let current = |line: &mut Line, short: &str| {
        let info = pylontech(16, &format!("{short} 04 FFFF 0009 00E34E 0186A0"));
        let pack = values(hear(line, 0x2002_4600, &info), Device::Pack(2));
        (pack.current_ma.unwrap(), pack.assumption(Term::Current).is_some())
    };
    let mut line = Line::default();
    let found = ["FFFF", "E34E", "FFFF", "FFFF", "E34E"].map(|short| current(&mut line, short));
    assert_eq!(found, [(96_000, true), (960, true), (960, true), (960, true), (960, true)]);
    line.decoder.choose(Choices::new(Some(Dialect::Pylontech), None));
    assert_eq!(current(&mut line, "E34E"), (960, true));
    line.decoder.choose(Choices::new(Some(Dialect::PylonCentiamps), None));
    assert_eq!(current(&mut line, "E34E"), (9600, false));
}

#[test]
fn an_unread_alarm_shows_until_both_replies_drop_the_flag() {
    let analog = |flag| format!("{flag} 01 02 0CE4 0CE4 01 0BA9 0000 19C8 1388 03 2710 008C 2710");
    let alarms = |flag| format!("{flag} 01 02 0000 01 00 000000 000006000000000000");
    let mut line = Line::default();
    let found = [analog("01"), alarms("00"), analog("00"), alarms("00"), alarms("01")].map(|info| {
        let status = status(hear(&mut line, 0x2501_4600, &info), Device::Pack(1));
        assert_eq!(status.is_in(Term::UnreadAlarm), status.has_unread_alarm);
        (status.has_unread_alarm, status.is_complete)
    });
    assert_eq!(found, [(true, false), (true, true), (true, true), (false, true), (true, true)]);
    assert_eq!(line.readings()[0].unread_alarm, Some(true));
}

#[test]
fn a_daren_record_with_no_tail_leaves_its_alarms_unread() {
    let mut line = Line::default();
    hear(&mut line, 0x2201_4A00, "00 1388 0294 02 0CE4 0CE4 00C8 00C9 00CA 01 00C8 0000 0000 0064 01 2710 1388 0009");
    assert_eq!(line.site.packs[&Device::Pack(1).on(0)].status, None);
}

#[test]
fn a_summary_whose_cells_cannot_make_its_voltage_gives_nothing() {
    let info =
        |centivolts| format!("0001 0D4F 0D4C 0B2E 0B1B 0157 {centivolts} 6B7C 6D60 03D6 154A 00000000000003028082");
    assert_eq!(hear(&mut Line::default(), 0x2003_465A, &info("2549")).readings(), []);
    let mut line = Line::default();
    let healthy = status(hear(&mut line, 0x2003_465A, &info("1549")), Device::Pack(3));
    assert_eq!((healthy.reports().count(), healthy.is_complete, line.last().is_problem()), (0, true, false));
    assert!(line.last().meaning().render(Lang::Chinese).contains("无告警"));
}

#[test]
fn seplos_is_told_by_its_model_and_the_version_from_96h_is_exported() {
    let text = |text: &str| text.bytes().map(|byte| format!("{byte:02X}")).collect::<String>();
    let mut line = Line::default();
    hear(
        hear(&mut line, 0x2000_4651, ""),
        0x2000_4600,
        &format!("{}0207{}", text("1101-SP75 "), text(&" ".repeat(20))),
    );
    hear(hear(&mut line, 0x2002_4696, "02"), 0x2002_4600, "02 0203000605");
    let [maker, firmware] = &line.readings()[..] else { panic!("expected two readings") };
    assert_eq!((maker.dialect, firmware.version.as_deref()), (Some("seplos"), Some("2.3.0.6.5")));
}
