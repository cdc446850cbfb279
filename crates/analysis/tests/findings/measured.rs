//! Real cells and real packs, from the corpus.

use cellwire_analysis::{Cause, Charge, Finding, Judgement, Level, Rules};
use cellwire_decode::Direction;
use cellwire_model::Device::Pack;
use serde_json::Value;

use crate::support::{Bench, START, corpus, described};

/// Each row has the time, the current, the temperature and the cells. A temperature that is left out reads 25 °C.
fn series(name: &str) -> Option<Vec<Vec<f64>>> {
    let row = |line: &str| line.split(',').map(|figure| figure.parse().unwrap_or(25.0)).collect();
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

/// The verdict and the findings after each row of one pack's series, as if the log were cut there.
fn at_each_cut(name: &str, mah: u32) -> Vec<(Judgement, Vec<Finding>)> {
    let mut bench = Bench::unlogged();
    let judge = |row: Vec<f64>| {
        bench.now = START + (row[0] * 1000.0) as i64;
        bench.pack(1, |pack| {
            pack.cells_mv = row[3..].iter().map(|mv| *mv as u16).collect();
            (pack.current_ma, pack.temps_deci_c) = ((row[1] * 100.0) as i32 * 10, vec![(row[2] * 10.0) as i32; 6]);
            (pack.full_mah, pack.design_mah, pack.remaining_mah) = (mah, Some(mah), mah / 2);
        });
        bench.alarms(1, &[]).analysis.settle();
        (bench.verdict(), bench.findings())
    };
    series(&format!("series/{name}.csv")).into_iter().flatten().map(judge).collect()
}

fn cells_with(findings: &[Finding], cause: Cause) -> Vec<u16> {
    let mut cells: Vec<u16> =
        findings.iter().filter(|it| it.is_active && it.cause == Some(cause)).filter_map(|it| it.cell).collect();
    cells.sort_unstable();
    cells
}

#[test]
fn weak_cells_are_named_wherever_the_log_is_cut_after_their_evidence() {
    use Judgement::{Act, Watch};
    let faulty = [
        ("lfp-15s-weak-cell-events", 12, &[Act][..], &[13][..]),
        ("lfp-15s-three-weak-events", 158, &[Watch, Act], &[2, 6, 12]),
        ("lfp-15s-solar-aged-b", 100, &[Watch], &[6, 8, 11]),
    ];
    for ((name, evidence, right, cells), mah) in faulty.into_iter().flat_map(|it| [(it, 50_000), (it, 100_000)]) {
        let cuts = at_each_cut(name, mah);
        for (row, (verdict, findings)) in cuts.iter().enumerate().skip(evidence) {
            assert!(right.contains(verdict), "{name} at {mah} mAh is {verdict:?} at row {row}: {findings:?}");
        }
        cuts.last().into_iter().for_each(|(_, last)| assert_eq!(cells_with(last, Cause::LowCapacity), cells, "{name}"));
    }
}

#[test]
fn no_sound_pack_is_ever_act_for_its_cells_or_has_a_cause_named() {
    use Judgement::{Act, Clear, Watch};
    let sound = [
        ("lfp-15s-solar-new", 50_000, &[Clear][..]),
        ("lfp-15s-solar-aged-a", 50_000, &[Clear, Watch]),
        ("lfp-16s-solar-morning", 280_000, &[Clear]),
        ("lfp-4s-float", 280_000, &[Clear]),
        // It ends flat.
        ("lfp-4s-discharge", 18_000, &[Watch, Act]),
    ];
    for (name, mah, right) in sound {
        let cuts = at_each_cut(name, mah);
        for found in cuts.iter().flat_map(|(_, findings)| findings) {
            let is_flat = name == "lfp-4s-discharge" && found.kind == cellwire_analysis::Kind::CellLow;
            assert!(
                found.cause.is_none_or(|it| it == Cause::Undecided) && (found.level != Level::Act || is_flat),
                "{name}: {found:?}"
            );
        }
        cuts.last().into_iter().for_each(|last| assert!(right.contains(&last.0), "{name}: {last:?}"));
    }
}

#[test]
fn the_lead_acid_fleet_is_judged_as_its_owner_would() {
    let Some((blocks, labels)) = corpus("series/lead-48v-fleet.csv").zip(corpus("series/lead-48v-fleet-labels.csv"))
    else {
        return;
    };
    let rows = |text: &str| -> Vec<Vec<String>> {
        text.lines().skip(1).map(|row| row.split(',').map(String::from).collect()).collect()
    };
    let (blocks, labels) = (rows(&blocks), rows(&labels));
    assert_eq!(labels.len(), 39);
    for label in labels {
        let column = |index: usize| -> Vec<u32> {
            blocks.iter().filter(|row| row[..3] == label[..3]).map(|row| row[index].parse().unwrap()).collect()
        };
        let verdict = |rules| {
            let mut bench = Bench::new(rules);
            bench.rounds(3, |bench| bench.blocks(&column(4))).resistances(&column(5)).next().verdict()
        };
        let reference_uohm = Some(1_000_000 / column(8)[0].cast_signed());
        let (bare, with_reference) =
            (verdict(Rules::default()), verdict(described(|it| it.reference_uohm = reference_uohm)));
        let right: &[Judgement] = match label[7].as_str() {
            "replace-now" => &[Judgement::Act],
            "plan-replacement" | "monitor" => &[Judgement::Watch, Judgement::Act],

            _ => &[Judgement::Clear, Judgement::Watch],
        };
        println!("{} {bare:?} {with_reference:?}", label[7]);
        assert!(bare != Judgement::Clear && right.contains(&with_reference), "{label:?}: {bare:?}, {with_reference:?}");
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
