//! The exports and verdicts of the whole corpus, pinned so that no change to them goes unnoticed.
//!
//! After a change that is meant, `CELLWIRE_REPIN=folder` writes the new list there as `corpus.tsv`, and each export
//! beside it to compare. The list then replaces the one in `fixtures`.
#![allow(clippy::unwrap_used)]

use std::path::{Path, PathBuf};
use std::{env, fs};

use cellwire_analysis::Rules;
use cellwire_app::Replay;
use cellwire_capture::Ingest;
use cellwire_capture::export::JsonExport;
use cellwire_decode::Choices;
use cellwire_report::export::findings_json;
use cellwire_words::Lang;
use serde_json::Value;
use xxhash_rust::xxh64::xxh64;

/// A row of a list as a log: its requests and replies, 10 ms apart.
fn conversation(row: &Value) -> Vec<u8> {
    let exchanges = row["exchanges"].as_array().cloned().unwrap_or_else(|| vec![row.clone()]);
    let sides = exchanges.iter().flat_map(|it| [("TX", &it["request"]), ("RX", &it["reply"])]);
    let line = |(place, (mark, text)): (usize, (&str, &Value))| {
        let text = text.as_str().filter(|text| !text.is_empty())?;
        Some(format!("[14:07:{:02}.{:03}] {mark}: {text}\n", place / 100, place % 100 * 10))
    };
    sides.enumerate().filter_map(line).collect::<String>().into()
}

fn inputs(corpus: &Path) -> Vec<(String, Vec<u8>)> {
    let mut inputs = Vec::new();
    for folder in ["cases", "logs", "series", "shapes"] {
        for path in fs::read_dir(corpus.join(folder)).unwrap().map(|entry| entry.unwrap().path()) {
            if !matches!(path.extension().unwrap().to_str(), Some("json" | "md")) {
                inputs.push((format!("{folder}-{}", path.file_name().unwrap().display()), fs::read(path).unwrap()));
            }
        }
    }
    for list in ["ydt1363", "ydt1363-more", "other-packs"] {
        for line in fs::read_to_string(corpus.join(format!("{list}.jsonl"))).unwrap().lines() {
            let row: Value = serde_json::from_str(line).unwrap();
            inputs.push((format!("{list}-{}", row["id"].as_str().unwrap()), conversation(&row)));
        }
    }
    inputs.sort();
    inputs
}

/// Export JSON and Export findings, where it has frames.
fn exports(input: &[u8]) -> Option<(Value, Value)> {
    let mut ingest = Ingest::new(Choices::default());
    ingest.push(input).ok()?;
    let (log, _) = ingest.finish().ok().filter(|(log, _)| !log.range().is_empty())?;
    let (mut export, mut json, mut replay) = (JsonExport::new(0), Vec::new(), Replay::new(Rules::default()));
    log.frames(log.range()).for_each(|(_, seen)| export.push(&seen, &mut json));
    export.finish(&mut json);
    replay.step(&log, usize::MAX);
    let findings = findings_json(replay.analysis(), Lang::English);
    Some((serde_json::from_slice(&json).unwrap(), serde_json::from_str(&findings).unwrap()))
}

#[test]
fn the_corpus_gives_the_pinned_exports_and_verdicts() {
    let Some(corpus) = env::var_os("CELLWIRE_CORPUS").filter(|folder| !folder.is_empty()) else {
        return assert!(env::var_os("CI").is_none(), "under CI, CELLWIRE_CORPUS must name the corpus's folder");
    };
    let (repin, mut pins) = (env::var_os("CELLWIRE_REPIN").map(PathBuf::from), Vec::new());
    for (name, input) in inputs(corpus.as_ref()) {
        let Some((frames, findings)) = exports(&input) else { continue };
        let [frames_digest, findings_digest] = [&frames, &findings].map(|it| xxh64(it.to_string().as_bytes(), 0));
        pins.push(format!(
            "{name}\t{}\t{frames_digest:016x}\t{findings_digest:016x}",
            findings["verdict"].as_str().unwrap()
        ));
        repin.iter().for_each(|folder| fs::write(folder.join(&name), format!("{frames:#}\n{findings:#}\n")).unwrap());
    }
    repin.iter().for_each(|folder| fs::write(folder.join("corpus.tsv"), pins.join("\n") + "\n").unwrap());

    // The corpus may grow. What has been pinned must hold.
    let changed = include_str!("fixtures/corpus.tsv").lines().filter(|pin| !pins.iter().any(|it| it == pin));
    assert_eq!(changed.collect::<Vec<_>>(), [""; 0]);
    assert!(pins.len() > 200);
}
