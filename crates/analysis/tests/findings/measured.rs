//! Real cells and real packs, from the corpus.

use std::path::PathBuf;

use cellwire_analysis::{Charge, Judgement, Level};
use cellwire_decode::Direction;
use cellwire_model::Device::Pack;
use serde_json::Value;

use crate::support::{Bench, START};

fn corpus(name: &str) -> Option<String> {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus");
    let path = std::env::var_os("CELLWIRE_CORPUS").map_or_else(beside, PathBuf::from).join(name);
    let text = std::fs::read_to_string(&path).ok();
    assert!(
        text.is_some() || std::env::var_os("CI").is_none(),
        "under CI the corpus must be there: {}",
        path.display()
    );
    text.or_else(|| {
        eprintln!("skipped: there is no {}", path.display());
        None
    })
}

/// Each row has the time, the current, the temperature and 252 cells.
fn series(name: &str) -> Option<Vec<Vec<f64>>> {
    let row = |line: &str| line.split(',').map(|figure| figure.parse().unwrap()).collect();
    Some(corpus(name)?.lines().skip(1).map(row).collect())
}

/// The first cell, from 0, and the size of each pack that is cut from the 252.
fn cuts() -> impl Iterator<Item = (usize, usize)> {
    let sizes = [(16, 0), (16, 5), (16, 12), (15, 0), (15, 7), (8, 3)].into_iter();
    sizes.flat_map(|(count, offset)| (offset..=252 - count).step_by(count).map(move |first| (first, count)))
}

fn replay(rows: &[Vec<f64>], (first, count): (usize, usize), mut after_each: impl FnMut(&Bench)) -> Bench {
    let mut bench = Bench::unlogged();
    for row in rows {
        bench.now = START + row[0] as i64 * 1000;
        bench.pack(1, |pack| {
            pack.cells_mv = row[3 + first..][..count].iter().map(|mv| *mv as u16).collect();
            (pack.current_ma, pack.temps_deci_c) = ((row[1] * 100.0) as i32 * 10, vec![(row[2] * 10.0) as i32; 6]);
            (pack.full_mah, pack.design_mah, pack.remaining_mah) = (150_000, Some(150_000), 20_000);
        });
        after_each(&bench);
    }
    bench.alarms(1, &[]).analysis.settle();
    bench
}

#[test]
fn no_pack_of_used_cells_is_act_during_a_charge_from_near_empty() {
    let Some(rows) = series("series/lfp-252-cells-charge.csv") else { return };
    // Every reading near empty, and one in four from the plateau on.
    let rows: Vec<_> =
        rows.into_iter().enumerate().filter(|(index, _)| *index < 160 || index % 4 == 3).map(|(_, row)| row).collect();
    let (mut packs, mut clear, mut near_empty) = (0, 0, 0);
    for cut in cuts() {
        let bench = replay(&rows, cut, |bench| {
            let state = bench.analysis.assessment();
            assert_ne!(state.level(Pack(1).on(0)), Some(Level::Act), "{cut:?}: {:?}", bench.headlines());
            near_empty += usize::from(state.pack_state(Pack(1).on(0)).unwrap().charge == Charge::NearEmpty);
        });
        (packs, clear) = (packs + 1, clear + usize::from(bench.verdict() == Judgement::Clear));
    }
    assert!(near_empty > 20 * packs && clear * 100 >= packs * 95, "{clear} of {packs} are Clear at the end");
}

#[test]
fn at_rest_exactly_the_packs_with_a_sunken_cell_are_act() {
    let Some(rows) = series("series/lfp-252-cells-rest.csv") else { return };
    for (rows, (first, count)) in cuts().flat_map(|cut| [(&rows[..1], cut), (&rows[..], cut)]) {
        let bench = replay(rows, (first, count), |_| {});
        let sunken = [112, 116].into_iter().filter(|cell| (first + 1..=first + count).contains(cell));
        let expected: Vec<_> = sunken.map(|cell| (Level::Act, Some((cell - first) as u16))).collect();
        let found: Vec<_> = bench.findings().iter().map(|it| (it.level, it.cell)).collect();
        assert_eq!(found, expected, "from cell {}: {:?}", first + 1, bench.headlines());
    }
}

#[test]
fn two_sound_pylontech_packs_give_no_finding_and_their_alarms_were_not_read() {
    let Some(log) = corpus("series/pylontech-2-packs.log") else { return };
    let mut bench = Bench::default();
    for (index, line) in log.lines().enumerate() {
        let (stamp, frame) = line.split_once("] ").unwrap();
        let seconds = stamp[12..].split(':').fold(0.0, |seconds, part| seconds * 60.0 + part.parse::<f64>().unwrap());
        bench.now = START + (seconds * 1000.0) as i64;
        bench.push([Direction::Sent, Direction::Received][index % 2], format!("{frame}\r").as_bytes());
    }
    bench.analysis.settle();
    assert_eq!((bench.analysis.site().packs.len(), bench.findings(), bench.verdict()), (2, vec![], Judgement::Unknown));
}

#[test]
fn no_healthy_row_of_the_corpus_is_act() {
    let Some(rows) = corpus("ydt1363.jsonl") else { return };
    let mut acts = Vec::new();
    for row in rows.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let mut bench = Bench::default();
        for (key, direction) in [("request", Direction::Sent), ("reply", Direction::Received)] {
            row[key].as_str().into_iter().for_each(|frame| _ = bench.push(direction, format!("{frame}\r").as_bytes()));
        }
        bench.analysis.settle();
        acts.extend((bench.verdict() == Judgement::Act).then(|| row["id"].as_str().unwrap().to_owned()));
    }
    assert_eq!(acts, [""; 0]);
}
