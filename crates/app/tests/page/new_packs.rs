//! Huawei, JBD, Daly, older JK and high-voltage Pylontech: each conversation of the corpus, opened as a log.

use cellwire_analysis::{Assessment, Judgement, Kind, Rules};
use cellwire_app::Replay;
use cellwire_capture::Ingest;
use cellwire_codec::{Protocol, Purpose};
use cellwire_decode::{Gatherer, Log};
use cellwire_model::Device;
use cellwire_words::Lang;
use cellwire_words::figure::hex;
use serde_json::{Map, Value};

use crate::world::corpus;

fn read(file: &[u8]) -> Log {
    Ingest::read(file, Default::default(), &Default::default()).unwrap().0
}

fn judged(log: &Log) -> Assessment {
    let mut replay = Replay::new(Rules::default());
    replay.step(log, usize::MAX);
    replay.analysis().assessment().clone()
}

fn bytes(hex: &Value) -> Vec<u8> {
    hex.as_str()
        .unwrap()
        .as_bytes()
        .chunks(2)
        .map(|pair| u8::from_str_radix(str::from_utf8(pair).unwrap(), 16).unwrap())
        .collect()
}

fn rows() -> Vec<Value> {
    corpus("new-packs.jsonl").unwrap_or_default().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// With directions, without them, and as the bytes of the wire.
fn logs(row: &Value) -> [Vec<u8>; 3] {
    let frames = || {
        row["exchanges"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|it| [("TX: ", bytes(&it["request"])), ("RX: ", bytes(&it["reply"]))])
    };
    let text = |is_marked: bool| {
        frames()
            .flat_map(|(mark, it)| format!("{}{}\n", if is_marked { mark } else { "" }, hex(&it, " ")).into_bytes())
            .collect()
    };
    [text(true), text(false), frames().flat_map(|(_, bytes)| bytes).collect()]
}

fn of_row(id: &str) -> Option<Log> {
    rows().iter().find(|row| row["id"] == id).map(|row| read(&logs(row)[0]))
}

fn readings(log: &Log) -> Vec<Map<String, Value>> {
    let mut gatherer = Gatherer::default();
    let all = log.frames(log.range()).flat_map(|(_, seen)| gatherer.exported(&seen));
    all.map(|reading| serde_json::from_value(serde_json::to_value(reading).unwrap()).unwrap()).collect()
}

#[test]
fn every_row_gives_its_values_and_its_mosfets() {
    for (row, file) in rows().iter().flat_map(|row| logs(row).map(|file| (row, file))) {
        let (id, log) = (&row["id"], read(&file));
        let found = readings(&log);
        assert!(log.frames(log.range()).all(|(_, seen)| seen.entry.problem.is_none()), "{id}");
        for expected in row["readings"].as_array().unwrap() {
            let has_all = |reading: &Map<String, Value>| {
                expected.as_object().unwrap().iter().all(|(key, value)| reading.get(key) == Some(value))
            };
            assert!(found.iter().any(has_all), "{id}: {expected} is not in {found:?}");
        }
        let assessment = judged(&log);
        let [pack] = &assessment.site().packs.values().collect::<Vec<_>>()[..] else { panic!("{id}") };
        let mosfets = pack.status().map_or([None; 2], |it| [it.charge_mosfet, it.discharge_mosfet]);
        assert_eq!(mosfets, ["charge_mosfet", "discharge_mosfet"].map(|key| row["flags"][key].as_bool()), "{id}");
        assert_eq!(pack.link.protocol, row["dialect"], "{id}");
    }
}

#[test]
fn every_row_gives_its_alarms_and_no_others() {
    let raised: [(&str, &[&str]); 7] = [
        ("jbd-locked", &["switched off"]),
        ("daly-6s-spread", &["cell"]),
        ("daly-16s-empty", &["charge"]),
        ("daly-d2-probe-in-ice", &["temperature", "temperature"]),
        ("daly-81-ov", &["cell over-voltage", "pack over-voltage"]),
        ("daly-81-ess", &["parallel"]),
        ("huawei-theft-locked", &["voltage", "temperature", "anti-theft lock", "anti-theft handshake"]),
    ];
    for row in rows() {
        let assessment = judged(&read(&logs(&row)[0]));
        let reports =
            assessment.site().packs.values().filter_map(|pack| pack.status()).flat_map(|status| status.reports());
        let names: Vec<String> =
            reports.map(|it| cellwire_words::Phrase::from(it.name).render(Lang::English).to_lowercase()).collect();
        let expected = raised.iter().find(|(id, _)| row["id"] == *id).map_or(&[][..], |it| it.1);
        assert!(
            names.len() == expected.len() && names.iter().zip(expected).all(|(name, word)| name.contains(word)),
            "{}: {names:?}",
            row["id"]
        );
    }
}

#[test]
fn a_theft_lock_and_a_dead_cell_are_act_in_those_words() {
    for (id, words) in [("huawei-theft-locked", "Anti-theft lock"), ("jbd-dead-cell", "cell 16")] {
        let Some(log) = of_row(id) else { return };
        let verdict = judged(&log).verdict();
        let headline = verdict.headline.render(Lang::English);
        assert!(verdict.judgement == Judgement::Act && headline.contains(words), "{id}: {headline}");
    }
}

#[test]
fn a_stack_is_one_pack_with_its_modules_from_a_terminal_too() {
    for (row, cells_a_module) in rows().iter().filter(|row| row["dialect"] == "pylon-console-hv").zip([30, 15]) {
        let screen: Vec<u8> = row["exchanges"].as_array().unwrap().iter().flat_map(|it| bytes(&it["reply"])).collect();
        let stamped = String::from_utf8_lossy(&screen)
            .lines()
            .flat_map(|line| ["[10:00:00] ", line.trim(), "\n"])
            .collect::<String>();
        for file in [screen, stamped.into_bytes()] {
            let assessment = judged(&read(&file));
            assert_eq!(
                assessment.site().packs.values().map(|pack| pack.cells_a_module()).collect::<Vec<_>>(),
                [cells_a_module]
            );
            assert!(assessment.findings().iter().all(|it| it.kind != Kind::CellSum), "{}", row["id"]);
        }
    }
    let Some(folder) = std::env::var_os("CELLWIRE_CORPUS") else { return };
    let stored =
        read(&std::fs::read(std::path::Path::new(&folder).join("tables/batteryview-history-detailed.txt")).unwrap());
    let assessment = judged(&stored);
    let values = assessment.site().packs[&Device::Pack(1).on(0)].values().unwrap();
    assert_eq!((values.voltage_mv, values.cells_mv.len(), values.design_mah), (Some(147_168), 45, Some(50_000)));
}

#[test]
fn jks_padded_acknowledgement_names_the_master() {
    let Some(text) = corpus("cases/jk-padded-master-as-15.txt") else { return };
    assert_eq!(
        judged(&read(text.as_bytes())).site().packs.keys().map(|id| id.device).collect::<Vec<_>>(),
        [Device::Pack(0), Device::Pack(1)]
    );
}

#[test]
fn no_password_of_jk_or_daly_is_kept() {
    let sealed = |body: &[u8]| {
        let crc = body
            .iter()
            .fold(0xFFFFu16, |crc, byte| (0..8).fold(crc ^ u16::from(*byte), |it, _| it >> 1 ^ ((it & 1) * 0xA001)));
        [body, &crc.to_le_bytes()].concat()
    };
    let daly = [sealed(&[0xD2, 3, 0, 0xC9, 0, 3]), sealed(b"\xD2\x03\x06123456")];
    let (protocol, mut pack) = (Protocol::from_id("jk-4e57").unwrap(), cellwire_codec::Telemetry::default());
    (pack.cells_mv, pack.voltage_mv) = (vec![3300; 8], Some(26_400));
    let request = protocol.requests(Purpose::Probe, 1).remove(0);
    let reply = cellwire_codec::blocks::Message::parse(cellwire_codec::Frame::whole(&request).unwrap(), None)
        .unwrap()
        .answer(&pack)
        .unwrap();
    for [request, reply] in [daly, [request, reply]] {
        assert!(reply.windows(6).any(|six| six == b"123456"));
        for file in [
            [&request[..], &reply].concat(),
            format!("TX {}\nRX {}\n", hex(&request, " "), hex(&reply, " ")).into_bytes(),
        ] {
            let log = read(&file);
            let kept = log.get(1).unwrap();
            assert!(
                kept.entry.problem.is_none()
                    && kept.bytes.len() == reply.len()
                    && !kept.bytes.windows(6).any(|six| six == b"123456")
            );
        }
    }
}

#[test]
fn only_the_listed_reads_of_jbd_and_daly_can_be_built() {
    let built = |id: &str, at: usize| {
        let protocol = Protocol::from_id(id).unwrap();
        [Purpose::Values, Purpose::Details]
            .into_iter()
            .flat_map(move |it| protocol.requests(it, 1))
            .map(move |request| request[at])
    };
    assert!(built("jbd", 1).all(|second| second == 0xA5) && built("jbd", 2).eq([0x03, 0x04, 0x05, 0xAA]));
    assert!(built("daly", 2).all(|code| matches!(code, 0x50 | 0x90..=0x98)));
    let opens_the_mosfet = [0xA5, 0x40, 0xD9, 8, 0, 0, 0, 0, 0, 0, 0, 0, 0xC6];
    assert!(
        !Protocol::is_listed_read(&opens_the_mosfet)
            && !Protocol::is_listed_read(&[0xDD, 0x5A, 0x03, 0, 0xFF, 0xFD, 0x77])
    );
}
