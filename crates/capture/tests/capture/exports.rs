//! The JSON and CSV exports.

use std::collections::{BTreeMap, BTreeSet};

use cellwire_capture::Clock;
use cellwire_capture::export::{CsvExport, JsonExport, history_csv};
use cellwire_decode::Feed;
use cellwire_model::Site;
use serde_json::{Value, json};

use crate::conversation::pack_frame;
use crate::corpus::folder;
use crate::support::decode;

fn as_json(input: &[u8]) -> Value {
    let (mut export, mut out) = (JsonExport::new(0), Vec::new());
    decode(input).seen().iter().for_each(|seen| export.push(seen, &mut out));
    export.finish(&mut out);
    serde_json::from_slice(&out).unwrap()
}

/// Each row as its `column=cell` pairs, without the empty ones. No cell here holds a comma.
fn filled_cells(csv: &[u8]) -> Vec<String> {
    let text = str::from_utf8(csv).unwrap().strip_prefix('\u{FEFF}').unwrap();
    let mut rows = text.strip_suffix("\r\n").unwrap().split("\r\n").map(|row| row.split(',').collect::<Vec<_>>());
    let names = rows.next().unwrap();
    let filled = |row: Vec<&str>| {
        assert_eq!(row.len(), names.len());
        names
            .iter()
            .zip(row)
            .filter(|(_, cell)| !cell.is_empty())
            .map(|(name, cell)| format!("{name}={cell} "))
            .collect()
    };
    rows.map(filled).collect()
}

fn as_csv(input: &[u8], clock: Clock) -> Vec<String> {
    let (mut export, mut out) = (CsvExport::new(clock, 480), Vec::new());
    decode(input).seen().iter().for_each(|seen| export.push(seen, &mut out));
    export.finish(&mut out);
    filled_cells(&out)
}

/// Cells of 2000 mV, one sensor at -0.5 °C, and 2.25 A out.
fn measurements(cells: u8) -> Vec<u8> {
    let volts = (2000 * u16::from(cells)).to_be_bytes();
    [&[cells][..], &[0x07, 0xD0].repeat(cells.into()), &[1, 0x0A, 0xA5, 0xFF, 0x1F], &volts, &[0x12, 0xD3]].concat()
}

fn pack_reply(cells: u8) -> Vec<u8> {
    pack_frame(1, 0, &[&[0, 1][..], &measurements(cells), &[3, 0x27, 0x10, 0, 140, 0x27, 0x10]].concat())
}

#[test]
fn json_has_the_public_format() {
    assert_eq!(as_json(b""), json!({"format": "cellwire-decode", "version": 1, "frames": []}));
    let log =
        b"0.5 TX EB 90 04 60 00 00 00 00 64 16\n0.6 RX EB 90 04 60 45 30 00 00 D9 16\nEB 90 04 60 46 30 00 00 D9 16";
    let expected = json!([
        {"hex": "EB900460000000006416", "protocol": "eb90", "ok": true, "problem": null, "readings": [],
         "role": "request", "direction": "sent", "time_ms": 500, "line": 1},
        {"hex": "EB90046045300000D916", "protocol": "eb90", "ok": true, "problem": null,
         "readings": [{"device": "sensor:4", "voltage_v": 12.357}],
         "role": "reply", "direction": "received", "time_ms": 600, "line": 1},
        {"hex": "EB90046046300000D916", "protocol": "eb90", "ok": false, "problem": "Sum is D9, expected DA",
         "readings": [], "role": "reply", "line": 1},
    ]);
    assert_eq!(as_json(log)["frames"], expected);
    let pack = &as_json(&pack_reply(4))["frames"][0]["readings"][0];
    assert_eq!(
        [&pack["device"], &pack["current_a"], &pack["temps_c"]],
        [&json!("pack:1"), &json!(-2.25), &json!([-0.5])]
    );
}

#[test]
fn csv_has_a_row_for_each_reading_in_local_time() {
    assert_eq!(as_csv(b"", Clock::None), [""; 0]);
    let log = b"1773446400.025 EB 90 04 60 45 30 00 00 D9 16\n1773446401.025 EB 90 04 60 46 30 00 00 D9 16";
    assert_eq!(
        as_csv(log, Clock::Utc),
        ["time=2026-03-14 08:00:00 millisecond=25 line=1 device=sensor:4 voltage_v=12.357 "]
    );
}

#[test]
fn csv_keeps_negative_numbers_and_every_cell() {
    let row = &as_csv(&pack_reply(26), Clock::None)[0];
    for cell in
        ["current_a=-2.25 ", "temp_1_c=-0.5 ", "cell_24_mv=2000 ", "more=\"cell_25_mv: 2000; cell_26_mv: 2000\""]
    {
        assert!(row.contains(cell), "{cell} in {row}");
    }
}

#[test]
fn csv_has_every_key_that_json_has_for_the_corpus() {
    let Some(corpus) = folder("") else { return };
    let mut keys = BTreeSet::new();
    for name in ["ydt1363", "ydt1363-more", "other-packs", "new-packs"] {
        let input = std::fs::read(corpus.join(name).with_extension("jsonl")).unwrap();
        let (mut export, mut csv) = (CsvExport::new(Clock::None, 0), Vec::new());
        decode(&input).seen().iter().for_each(|seen| export.push(seen, &mut csv));
        let (json, mut rows) = (as_json(&input), csv::Reader::from_reader(&csv[..]));
        let readings = json["frames"].as_array().unwrap().iter().flat_map(|it| it["readings"].as_array().unwrap());
        for reading in readings.filter(|it| it.get("history").is_none()) {
            let row: BTreeMap<String, String> = rows.deserialize().next().unwrap().unwrap();
            for (key, value) in reading.as_object().unwrap().iter().filter(|(_, it)| !it.is_array() && !it.is_object())
            {
                let cell = row.get(key).expect(key).trim_start_matches('\'');
                assert!(
                    value == cell || cell.parse().ok() == value.as_f64().or(value.as_bool().map(f64::from)),
                    "{key}"
                );
                assert!(value == "" || !cell.is_empty(), "{key}");
                keys.insert(key.clone());
            }
        }
    }
    assert!(["lowest_cell_mv", "highest_cell_mv", "hardware"].iter().all(|key| keys.contains(*key)), "{keys:?}");
}

#[test]
fn a_formula_from_a_device_stays_text() {
    let exchange = [pack_frame(1, 0xC1, &[]), pack_frame(1, 0, b"=cmd|'/c calc'!A1   ")].concat();
    assert!(as_csv(&exchange, Clock::None)[0].contains("version='=cmd|'/c calc'!A1 "));
}

#[test]
fn history_has_a_row_for_each_record() {
    let record = [&[26, 3, 14, 7, 8, 9][..], &measurements(2), &[0x27, 0x10], &[0; 2]].concat();
    let (decoded, mut site) =
        (decode([pack_frame(1, 0xA1, &[0, 5]), pack_frame(1, 0, &record)].concat()), Feed::<Site>::default());
    decoded.seen().iter().for_each(|seen| site.push(seen));
    let expected = "record=5 clock=2026-03-14 07:08:09 voltage_v=4 current_a=-2.25 remaining_ah=48.19 full_ah=100 \
                    temp_1_c=-0.5 cell_1_mv=2000 cell_2_mv=2000 status_hex=00 00 ";
    assert_eq!(filled_cells(&history_csv(site.packs.values().next().unwrap())), [expected]);
}
