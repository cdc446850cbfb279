//! Whole simulated sites.

use cellwire_analysis::{Analysis, Rules};
use cellwire_codec::ydt1363::Dialect;
use cellwire_sim::{Bank, Faults};
use cellwire_words::Lang;

use crate::simulated::visit;
use crate::support::{START, described};

fn headlines(analysis: &Analysis, lang: Lang) -> Vec<String> {
    analysis.assessment().findings().iter().map(|finding| finding.headline.render(lang)).collect()
}

#[test]
fn a_healthy_site_gives_no_finding_and_says_what_was_checked() {
    let analysis =
        visit(cellwire_sim::healthy(START, START).into(), described(|it| it.reference_uohm = Some(4000)), START, 600);
    let (verdict, coverage) = (analysis.assessment().verdict(), analysis.assessment().coverage());
    assert_eq!(headlines(&analysis, Lang::English), [""; 0]);
    assert_eq!(verdict.headline.render(Lang::English), "4 packs, 24 blocks, 1 power board: all healthy");
    assert_eq!((analysis.site().devices().count(), coverage.checked.len(), coverage.not_checked), (30, 13, vec![]));
}

#[test]
fn a_healthy_bank_of_any_dialect_gives_no_finding() {
    for &dialect in Dialect::ALL {
        let ([mut line, ..], first) = (cellwire_sim::healthy(START, START), dialect.first_address());
        let mut bank = Bank::rs485(dialect, first..first + 3);
        bank.packs.iter_mut().for_each(|pack| pack.clock_offset_ms = 0);
        (line.baud, line.wire) = (bank.baud, bank.into());
        let analysis = visit(vec![line], Rules::default(), START, 60);
        assert_eq!((headlines(&analysis, Lang::English), analysis.site().packs.len()), (vec![], 3), "{dialect:?}");
    }
}

#[test]
fn the_demo_gives_its_findings_worst_first() {
    let analysis = visit(cellwire_sim::demo(START, START).into(), Rules::default(), START, 120);
    let expected = [
        "Pack 3: cell 11 is 142 mV low",
        "Power board: capacity is down to 73.0 %",
        "Block 20: resistance is too high to measure",
        "Block 15: resistance is 6",
        "Block 7: voltage is 7",
    ];
    let found = headlines(&analysis, Lang::English);
    assert!(found.len() == 5 && found.iter().zip(expected).all(|(found, start)| found.starts_with(start)), "{found:?}");
    assert!(analysis.assessment().findings().iter().all(|finding| finding.is_active && finding.times == 1));
    assert_eq!(headlines(&analysis, Lang::Chinese)[0], "电池组 3：单体 11 偏低 142 mV");
}

#[test]
fn a_noisy_line_is_never_blamed_on_a_battery() {
    use cellwire_analysis::Kind::{BadLine, Silent};
    for seed in 0..4 {
        let mut lines = cellwire_sim::healthy(START, START);
        lines.iter_mut().for_each(|line| line.wire.faults = Faults::all(seed, 200));
        let analysis = visit(lines.into(), Rules::default(), START, 300);
        let kinds: Vec<_> = analysis.assessment().findings().iter().map(|finding| finding.kind).collect();
        let is_the_line = kinds.contains(&BadLine) && kinds.iter().all(|kind| matches!(kind, BadLine | Silent));
        assert!(is_the_line, "seed {seed}: {:?}", headlines(&analysis, Lang::English));
    }
}
