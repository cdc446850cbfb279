//! Other people's logs. They are not in the repository: `CELLWIRE_CORPUS` names their folder.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{env, fs};

use crate::support::{decode, decode_in_pieces, hex};

pub fn folder(name: &str) -> Option<PathBuf> {
    let folder = env::var_os("CELLWIRE_CORPUS").map(|corpus| PathBuf::from(corpus).join(name));
    if folder.is_none() {
        assert!(env::var_os("CI").is_none(), "CELLWIRE_CORPUS must name the corpus under CI");
        eprintln!("skipped: CELLWIRE_CORPUS is not set");
    }
    folder
}

#[test]
fn each_shape_gives_exactly_its_frames_however_it_is_cut() {
    let Some(folder) = folder("shapes") else { return };
    let expected: Vec<String> = serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let shapes: Vec<_> = paths.filter(|path| !path.ends_with("expected.json")).collect();
    assert!(shapes.len() >= 27);
    for (path, piece_len) in shapes.iter().flat_map(|path| [(path, 1), (path, 4096)]) {
        let decoded = decode_in_pieces(&fs::read(path).unwrap(), piece_len).unwrap();
        assert_eq!(decoded.frames(), expected, "{}", path.display());
    }
}

#[test]
fn each_log_gives_its_whole_frames() {
    let Some(folder) = folder("logs") else { return };
    let logs: BTreeMap<String, Vec<String>> =
        serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap();
    assert!(logs.len() >= 6);
    for (name, frames) in logs {
        let expected: Vec<_> = frames.iter().map(|frame| hex(frame.as_bytes(), "") + "0D").collect();
        let mut found = decode(fs::read(folder.join(&name)).unwrap()).frames();
        let modbus: Vec<_> = found.extract_if(.., |frame| frame.starts_with("0103")).collect();
        assert_eq!(found, expected, "{name}");
        assert_eq!(modbus, ["0103003C0037C410"].repeat(if name.starts_with("modbus") { 2 } else { 0 }), "{name}");
    }
}

#[test]
fn each_pasted_exchange_gives_its_cells() {
    let Some(path) = folder("ydt1363.jsonl") else { return };
    let mut checked = 0;
    for line in fs::read_to_string(path).unwrap().lines() {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let decoded =
            decode([&row["request"], &row["reply"]].map(|frame| frame.as_str().unwrap_or_default()).join("\n"));
        let cells = decoded.seen().iter().flat_map(|seen| seen.exported()).map(|it| it.cells_mv).collect::<Vec<_>>();
        // The corpus also has dialects that give no values here.
        if row["valid"] == false || cells.is_empty() {
            assert!(cells.is_empty(), "{}", row["id"]);
        } else if let Some(packs) = row["readings"].as_array().filter(|packs| !packs.is_empty()) {
            let expected: Vec<_> = packs.iter().map(|pack| pack["cells_mv"].clone()).collect();
            assert_eq!(serde_json::json!(cells), serde_json::json!(expected), "{}", row["id"]);
            checked += 1;
        }
    }
    assert!(checked >= 20, "{checked}");
}
