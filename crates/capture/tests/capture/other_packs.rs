//! The corpus of packs that do not speak YD/T 1363, from the text of a log to the JSON export and the pack's model.

use std::fs;

use cellwire_capture::export::JsonExport;
use cellwire_decode::{Feed, Fit};
use cellwire_model::Site;
use serde_json::Value;

use crate::conversation::Message;
use crate::corpus::folder;
use crate::support::{Decoded, decode, english, hex};

pub struct Row {
    pub id: String,
    pub messages: Vec<Message>,
    json: Value,
}

pub fn unhex(text: &str) -> Vec<u8> {
    (0..text.len()).step_by(2).map(|at| u8::from_str_radix(&text[at..at + 2], 16).unwrap()).collect()
}

pub fn rows() -> Vec<Row> {
    let Some(path) = folder("other-packs.jsonl") else { return Vec::new() };
    let row = |line: &str| {
        let json: Value = serde_json::from_str(line).unwrap();
        let sides =
            json["exchanges"].as_array().unwrap().iter().flat_map(|it| [(&it["request"], true), (&it["reply"], false)]);
        let messages = sides.zip(0..).map(|((text, is_sent), index)| Message {
            bytes: unhex(text.as_str().unwrap()),
            is_sent,
            ms: 50_830_000 + 10 * index,
        });
        Row {
            id: json["id"].as_str().unwrap().into(),
            messages: messages.filter(|it| !it.bytes.is_empty()).collect(),
            json,
        }
    };
    let rows: Vec<Row> = fs::read_to_string(path).unwrap().lines().map(row).collect();
    assert!(rows.len() >= 34);
    rows
}

pub fn log(messages: &[Message]) -> String {
    messages.iter().map(|it| format!("[{}] {}: {}\n", it.clock(), it.either("TX", "RX"), hex(&it.bytes, " "))).collect()
}

/// All readings of the JSON export, in order.
pub fn readings(decoded: &Decoded) -> Vec<Value> {
    let (mut export, mut out) = (JsonExport::new(0), Vec::new());
    decoded.seen().iter().for_each(|seen| export.push(seen, &mut out));
    export.finish(&mut out);
    let json: Value = serde_json::from_slice(&out).unwrap();
    json["frames"].as_array().unwrap().iter().flat_map(|frame| frame["readings"].as_array().unwrap().clone()).collect()
}

pub fn site(decoded: &Decoded) -> Feed<Site> {
    let mut site = Feed::<Site>::default();
    decoded.seen().iter().for_each(|seen| site.push(seen));
    site
}

fn is_same(found: &Value, expected: &Value) -> bool {
    match (found.as_array(), expected.as_array()) {
        (Some(found), Some(expected)) => {
            found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| is_same(a, b))
        }
        _ => found.as_f64().zip(expected.as_f64()).is_some_and(|(found, expected)| (found - expected).abs() < 1e-6),
    }
}

impl Row {
    /// What is wrong with the readings of `decoded`, if anything.
    pub fn fault(&self, decoded: &Decoded) -> Option<String> {
        let all = readings(decoded);
        let mut measured: Vec<_> =
            all.iter().filter(|it| it.get("voltage_v").or(it.get("cells_mv")).is_some()).collect();
        let expected = if self.id.ends_with("bad-sum") { &[][..] } else { self.json["readings"].as_array().unwrap() };
        if self.id.starts_with("growatt") {
            // Its totals stand alone, and come again with the cells.
            measured.drain(..measured.len().saturating_sub(1));
        }
        let meanings = || decoded.seen().iter().map(|seen| english(seen.meaning())).collect::<Vec<_>>();
        if measured.len() != expected.len() {
            return Some(format!("{} readings, not {}: {:#?}", measured.len(), expected.len(), meanings()));
        }
        measured.iter().zip(expected).find_map(|(found, expected)| {
            let is_own = found["dialect"].as_str().unwrap().starts_with(self.json["dialect"].as_str().unwrap());
            // The design capacity may come in a frame of its own.
            let apart = |key: &str| all.iter().filter(|it| it["device"] == found["device"]).find_map(|it| it.get(key));
            let wrong = expected.as_object().unwrap().iter().find(|(key, value)| {
                !found
                    .get(key)
                    .or_else(|| apart(key).filter(|_| *key == "design_ah"))
                    .is_some_and(|it| is_same(it, value))
            });
            (wrong.is_some() || !is_own).then(|| format!("{wrong:?} in {found}"))
        })
    }
}

fn decoded_row(id: &str) -> Option<Decoded> {
    rows().iter().find(|row| row.id == id).map(|row| decode(log(&row.messages)))
}

#[test]
fn every_row_gives_its_frames_and_its_readings() {
    let mut faults = Vec::new();
    for row in rows() {
        let text = log(&row.messages);
        let decoded = decode(&text);
        let fault = decoded.difference(&row.messages, "").or_else(|| row.fault(&decoded));
        faults.extend(fault.map(|fault| format!("{}: {fault}", row.id)));
        assert_eq!(decoded.summary.skipped_bytes, 0, "{}", row.id);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_row_is_one_pack_of_the_site_with_its_alarms_read_where_they_were_sent() {
    for row in rows().iter().filter(|row| !row.id.contains("version") && !row.id.contains("bad-sum")) {
        let site = site(&decode(log(&row.messages)));
        let expected = row.json["readings"].as_array().unwrap();
        let voltages: Vec<_> =
            expected.iter().filter_map(|it| Some((it.get("voltage_v")?.as_f64()? * 1000.0).round() as u32)).collect();
        let values = || site.packs.values().map(|pack| &pack.values.as_ref().unwrap().value);
        assert_eq!(values().map(|it| it.voltage_mv.unwrap()).collect::<Vec<_>>(), voltages, "{}", row.id);
        let cells =
            expected.iter().find_map(|it| it.get("cells_mv")).map_or(0, |cells| cells.as_array().unwrap().len());
        assert_eq!(values().next().unwrap().cells_mv.len(), cells, "{}", row.id);
        let status = site.packs.values().next().unwrap().status.as_ref().map(|status| &status.value);
        let has_alarms =
            !["pace-counted", "sv3-sg16s", "sv3-faker", "sv3-dbus"].iter().any(|it| row.id.starts_with(it));
        assert_eq!(status.is_some_and(|status| status.is_complete), has_alarms, "{}", row.id);
        assert_eq!(status.and_then(|status| status.reports().next()), None, "{}", row.id);
    }
}

#[test]
fn every_byte_of_a_binary_frame_is_in_a_field() {
    for row in rows() {
        for seen in decode(log(&row.messages)).seen() {
            let fields = seen.fields();
            assert!(fields.iter().all(|field| field.range.end <= seen.bytes.len()), "{}", row.id);
            let leaves = || fields.iter().filter(|field| field.value != cellwire_codec::Value::Group);
            let bare = (0..seen.bytes.len()).find(|at| !leaves().any(|field| field.range.contains(at)));
            assert!(seen.entry.family.is_text() || bare.is_none(), "{}: byte {bare:?}", row.id);
        }
    }
}

#[test]
fn cells_that_do_not_add_up_give_the_reason_and_raw_registers() {
    let Some(decoded) = decoded_row("sv3-faker-bad-sum") else { return };
    let cells = decoded.seen()[3];
    assert_eq!(cells.entry.context.fit, Fit::CellSum { pack: 5235, sum: 5644 });
    assert!(english(cells.meaning()).contains("add up to 56.44 V, but the pack voltage is 52.35 V"));
    assert_eq!(english(cells.fields()[4].name.into()), "Register 4352 (1100H)");
    assert!(cells.is_problem() && site(&decoded).packs.is_empty() && readings(&decoded).is_empty());
}

#[test]
fn names_and_switches_reach_the_pack() {
    let first = |id| decoded_row(id).map(|decoded| site(&decoded).into_inner().packs.into_values().next().unwrap());
    let Some(console) = first("con-us") else { return };
    let values = console.values.clone().unwrap().value;
    assert_eq!(
        (console.details.model.as_deref(), console.details.version.as_deref()),
        (Some("US5000"), Some("B69.16.0.0"))
    );
    assert_eq!((values.cycles, values.design_mah, values.stated_soh_permille), (Some(108), Some(100_000), Some(1000)));
    assert_eq!(first("eg4-llv2").unwrap().details.model.as_deref(), Some("LFP-51.2V100Ah-V1.0"));
    assert_eq!(first("jk-8s").unwrap().values.unwrap().value.design_mah, Some(220_000));
    let switches = |id| first(id).unwrap().status.map(|it| (it.value.charge_mosfet, it.value.discharge_mosfet));
    assert_eq!(switches("sv3-qt"), Some((Some(true), Some(true))));
    assert_eq!(switches("tian-narada-15s"), Some((Some(false), Some(true))));
    assert_eq!(switches("eg4-llv2"), Some((None, None)));
    assert!(first("growatt-by-eg4").unwrap().values.unwrap().value.is_bank);
    assert!(first("eg4-map-voltgo").unwrap().values.unwrap().value.assumption(cellwire_codec::Term::Current).is_some());
    assert_eq!(readings(&decoded_row("tian-version-revov").unwrap())[0]["version"], "TP-BD16S48V150-V3.1.29");
}

#[test]
fn a_modbus_reply_with_no_request_or_with_another_rows_gives_no_wrong_values() {
    let rows: Vec<Row> =
        rows().into_iter().filter(|row| !row.id.starts_with("con") && !row.id.starts_with("tian")).collect();
    for row in rows.iter().filter(|row| row.json["dialect"] != "jk-55aa") {
        let replies: Vec<Message> = row.messages.iter().filter(|it| !it.is_sent).cloned().collect();
        assert_eq!(readings(&decode(log(&replies))), Vec::<Value>::new(), "{}", row.id);
    }
    // Each reply again, as if it had come from every other register that some row reads from.
    let starts: Vec<_> =
        rows.iter().flat_map(|row| &row.messages).filter(|it| it.is_sent).map(|it| it.bytes[1..4].to_vec()).collect();
    for row in rows.iter().filter(|row| row.json["dialect"] != "jk-55aa") {
        for [request, reply] in row.messages.as_chunks().0.iter().filter(|[_, reply]| reply.bytes.len() > 5) {
            for start in starts.iter().filter(|start| start[0] == request.bytes[1] && start[1..] != request.bytes[2..4])
            {
                let mut bytes = [&request.bytes[..1], start, &request.bytes[4..6]].concat();
                bytes.extend(crc::Crc::<u16>::new(&crc::CRC_16_MODBUS).checksum(&bytes).to_le_bytes());
                let found = readings(&decode(log(&[Message { bytes, ..request.clone() }, reply.clone()])));
                assert_eq!(found, Vec::<Value>::new(), "{} from {start:02X?}", row.id);
            }
        }
    }
}

#[test]
fn every_row_reads_the_same_with_no_marks_and_as_raw_bytes() {
    for row in rows() {
        let stream: Vec<u8> = row.messages.iter().flat_map(|it| it.bytes.clone()).collect();
        let lines = |between: &str| {
            row.messages.iter().map(|it| hex(&it.bytes, between).to_lowercase() + "\n").collect::<String>()
        };
        for (shape, input) in
            [lines("").into_bytes(), lines(" ").into(), hex(&stream, "").into(), stream].into_iter().enumerate()
        {
            assert_eq!(row.fault(&decode(input)), None, "{}, shape {shape}", row.id);
        }
    }
}

#[test]
fn rows_that_follow_each_other_at_one_address_lend_each_other_no_values() {
    let rows: Vec<Row> = rows().into_iter().filter(|row| !row.id.starts_with("con")).collect();
    let measured = |messages: &[Message]| {
        let all = readings(&decode(messages.iter().flat_map(|it| it.bytes.clone()).collect::<Vec<u8>>())).into_iter();
        let figures =
            |it: Value| ["device", "voltage_v", "current_a", "cells_mv", "soc_pct"].map(|key| it[key].clone());
        all.filter(|it| it.get("voltage_v").is_some()).map(figures).collect::<Vec<_>>()
    };
    let mut faults = Vec::new();
    for (first, next) in rows.iter().flat_map(|first| rows.iter().map(move |next| (first, next))) {
        if first.json["dialect"] != next.json["dialect"] {
            let apart = [measured(&first.messages), measured(&next.messages)].concat();
            let together = measured(&[&first.messages[..], &next.messages].concat());
            if together != apart {
                faults.push(format!("{}, then {}: {} for {}", first.id, next.id, together.len(), apart.len()));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
