//! Real packs' replies, from `ydt1363.jsonl` in the folder that `CELLWIRE_CORPUS` names. They are other people's
//! material, and so not in this repository.

use cellwire_codec::ydt1363::{Alarms, Reply};
use cellwire_decode::{Choices, Message, Seen};
use cellwire_words::Lang;
use serde_json::{Value, json};

use crate::support::{Line, corpus_rows};

/// The corpus's names for the dialects that are read, and ours.
const DIALECTS: [(&str, &str); 6] = [
    ("pace25", "pace"),
    ("pace-pylon", "pace-pylon"),
    ("pylontech", "pylontech"),
    ("seplos2", "seplos"),
    ("pace20-eg4", "eg4"),
    ("daren22", "daren"),
];
const PACE_STATUS: [&str; 9] =
    ["protect1", "protect2", "indicate", "control", "fault", "balance1", "balance2", "warn1", "warn2"];

/// The corpus's keys for the figures of each table, in wire order; `-` is a figure that it does not list.
fn table_keys(code: u8) -> &'static str {
    match code {
        0xD1 | 0xD3 | 0xD5 | 0xD7 => "- alarm protect release delay_ms",
        0xD9 | 0xDB => "- alarm protect delay_ms",
        0xE3 => "protect delay_ms",
        0xE5 => "delay_us",
        0xB6 => "threshold_v delta_mv",
        0xA0 => "cell_v delay_min",
        0xAF => "voltage_v current_ma low_soc_pct",
        0xDD | 0xDF => {
            "- charge/alarm charge/protect charge/release discharge/alarm discharge/protect discharge/release"
        }
        0xE1 => "- alarm protect release",
        0xE7 => "- under/alarm under/protect under/release over/alarm over/protect over/release",
        0xED => "current_a",
        0x92 => "- charge_v discharge_v charge_a discharge_a",
        0x63 => "charge_v discharge_v charge_a discharge_a",
        0x47 => "cell_high_v cell_low_v cell_under_v - - - module_high_v module_low_v module_under_v",
        _ => "",
    }
}

/// Listed values that are left raw on purpose: the inverter protocols' names, and status
/// bytes that do not stand where the layout has them.
fn is_left_raw(code: u8, key: &str) -> bool {
    matches!((code, key), (0xEB, _) | (0x44, "status_hex"))
}

fn has_layout(dialect: &str, code: u8) -> bool {
    !matches!((dialect, code), ("eg4", 0x4D | 0x51) | ("seplos", 0x47))
}

fn code(row: &Value) -> Option<u8> {
    u8::from_str_radix(row["cid2"].as_str()?, 16).ok()
}

/// As it would be pasted. A reply with no request has its command chosen, unless it should prove itself.
fn decode(row: &Value) -> Line {
    let mut line = Line::default();
    line.decoder.choose(Choices::new(None, code(row).filter(|_| row["readings"].is_null())));
    for frame in [&row["request"], &row["reply"]].into_iter().filter_map(Value::as_str) {
        line.push(None, format!("{frame}\r").as_bytes());
    }
    line
}

/// Every value that `expected` has must be in `found`. Sources differ by 0.1 °C on where zero is.
fn compare(expected: &Value, found: &Value, path: &str, faults: &mut Vec<String>) {
    let tolerance = if path.contains("temps_c") { 0.1001 } else { 1e-6 };
    match (expected, found) {
        (Value::Object(keys), _) => {
            keys.iter().for_each(|(key, value)| compare(value, &found[key], &format!("{path}/{key}"), faults));
        }
        (Value::Array(all), Value::Array(ours)) if all.len() == ours.len() => {
            all.iter().zip(ours).for_each(|(value, ours)| compare(value, ours, path, faults));
        }
        _ if expected.as_f64().zip(found.as_f64()).is_some_and(|(one, other)| (one - other).abs() < tolerance) => {}
        _ if expected == found => {}
        _ => faults.push(format!("{path}: expected {expected}, found {found}")),
    }
}

fn alarm_values(alarms: &Alarms) -> Value {
    let level = |index: usize| alarms.levels.get(index).map(|code| code.0);
    let mut values = json!({
        "cell_count": alarms.cells.len(), "temp_count": alarms.temps.len(), "status": alarms.status,
        "temp_alarms": alarms.temps.iter().map(|code| code.0).collect::<Vec<_>>(),
        "chg_current_alarm": level(0), "voltage_alarm": level(1), "dsg_current_alarm": level(2),
        "tail_hex": cellwire_words::figure::hex(&alarms.extra, ""),
    });
    PACE_STATUS.iter().zip(&alarms.status).for_each(|(key, byte)| values[key] = json!(byte));
    values
}

fn table_values(reading: &Value, seen: &Seen<'_>, code: u8) -> Value {
    let Message::PackReply(dialect, reply) = seen.message() else { return Value::Null };
    let is_set = |name: &str| !reading["settings"][name].is_null();
    let mut values =
        json!({ "charge_enable": is_set("Charging allowed"), "discharge_enable": is_set("Discharging allowed") });
    let mut keys = table_keys(code).split_whitespace();
    for field in reply.figures(dialect, code) {
        match field.value {
            cellwire_codec::Value::Quantity(quantity) => {
                let key = keys.next().unwrap_or("-");
                let number: f64 = quantity.to_string().split(' ').next().unwrap().parse().unwrap();
                *key.split('/').fold(&mut values, |place, part| &mut place[part]) = json!(number);
            }
            cellwire_codec::Value::Code(flags, _) => values["flags"] = json!(flags),
            _ => {}
        }
    }
    values
}

/// What a reply gave, under the corpus's keys; `None` where it was not understood.
fn found_values(line: &Line, code: u8) -> Option<Value> {
    let seen = line.last();
    let reply = match seen.message() {
        Message::PackReply(_, reply) => reply,
        // A refusal says the same whatever was asked.
        Message::Envelope(envelope) if seen.meaning().render(Lang::English).contains("Refused with code") => {
            Reply::Refused { rtn: envelope.cid2, info: envelope.info }
        }
        _ => return None,
    };
    let reading = json!(seen.exported().first());
    Some(match reply {
        Reply::Alarms(bank) if bank.packs.len() == 1 => alarm_values(&bank.packs[0]),
        Reply::PackCount(count) => json!({ "value": count, "address": count }),
        Reply::Control { control, state } => json!({ "command": control as u8, "control": state }),
        Reply::Mosfet { indicator } => json!({ "rtn": 0, "indicate": indicator }),
        Reply::Refused { rtn, info } => json!({ "rtn": rtn, "indicate": info.first() }),
        Reply::Clock(_) => json!({ "time": reading["clock"] }),
        Reply::Version(text) | Reply::Serial { serial: text, .. } => json!({ "text": text }),
        Reply::Product { bms, pack } => {
            json!({ "bms_sn": bms, "pack_sn": pack, "text": format!("{bms:20}{}", pack.as_deref().unwrap_or("")) })
        }
        Reply::Maker { .. } => {
            json!({ "device": reading["model"], "version": reading["version"], "manufacturer": reading["maker"] })
        }
        Reply::History(_) => {
            let mut record = reading["history"].clone();
            record["time"] = record["clock"].clone();
            record
        }
        Reply::Summary(_) => {
            let mut values = reading.clone();
            (values["min_cell_mv"], values["max_cell_mv"]) =
                (reading["lowest_cell_mv"].clone(), reading["highest_cell_mv"].clone());
            values
        }
        Reply::Table(_) => table_values(&reading, &seen, code),
        Reply::Done => match line.frames()[0].message() {
            Message::PackRequest(request) => match request.command {
                cellwire_codec::ydt1363::Command::SetClock(time) => json!({ "time_written": time.to_string() }),
                _ => Value::Null,
            },
            _ => Value::Null,
        },
        Reply::Raw(_) => return None,
        _ => reading,
    })
}

/// Our dialect for a row that must be understood.
fn dialect(row: &Value) -> Option<&'static str> {
    let (_, ours) = DIALECTS.iter().find(|(theirs, _)| row["dialect"] == *theirs)?;
    (row["valid"] == true && row["request"] != row["reply"] && has_layout(ours, code(row)?)).then_some(ours)
}

#[test]
fn every_row_with_a_known_layout_gives_its_values() {
    let mut faults = Vec::new();
    for row in corpus_rows("ydt1363.jsonl") {
        let (Some(dialect), Some(code)) = (dialect(&row), code(&row)) else { continue };
        let (line, id) = (decode(&row), row["id"].as_str().unwrap());
        let Some(found) = found_values(&line, code) else {
            faults.push(format!("{id}: not understood"));
            continue;
        };
        if let Some(mut expected) = row["values"].as_object().cloned() {
            expected.retain(|key, _| !is_left_raw(code, key));
            compare(&expected.into(), &found, id, &mut faults);
        }
        if code == 0x42 {
            let mut expected = row["readings"].as_array().cloned().unwrap_or_default();
            expected.iter_mut().for_each(|reading| reading["dialect"] = json!(dialect));
            compare(&json!(expected.len()), &json!(line.site.packs.len()), &format!("{id}/packs"), &mut faults);
            compare(&expected.into(), &json!(line.readings()), id, &mut faults);
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn all_other_rows_give_no_value() {
    for row in corpus_rows("ydt1363.jsonl").iter().filter(|row| dialect(row).is_none()) {
        let line = decode(row);
        assert_eq!((line.readings(), line.site.packs.len()), (vec![], 0), "{}", row["id"]);
        assert_eq!(line.last().entry.problem.is_none(), row["valid"] == true, "{}", row["id"]);
    }
}

#[test]
fn status_bytes_out_of_place_raise_no_false_alarm() {
    for row in corpus_rows("ydt1363.jsonl").iter().filter(|row| row["values"]["status_hex"].is_string()) {
        let alarms: Vec<String> = decode(row).readings().into_iter().flat_map(|it| it.alarms).flatten().collect();
        assert_eq!(alarms, [""; 0], "{}", row["id"]);
    }
}
