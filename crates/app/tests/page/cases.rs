//! The corpus's cases that are about the verdict, each opened as a file is.

use cellwire_analysis::{Analysis, Cause, Judgement, Rules};
use cellwire_app::Replay;
use cellwire_capture::Ingest;
use cellwire_decode::Choices;
use cellwire_model::Device;
use cellwire_words::Lang;

use crate::world::corpus;

fn judge(text: &str) -> Analysis {
    let (log, _) = Ingest::read(text.as_bytes(), Choices::default(), &Default::default()).unwrap();
    let mut replay = Replay::new(Rules::default());
    replay.step(&log, usize::MAX);
    replay.analysis().clone()
}

/// No case has a damaged frame.
fn judged(name: &str) -> Option<Analysis> {
    let analysis = judge(&corpus(&format!("cases/{name}.txt"))?);
    assert_eq!(analysis.site().lines[&0].damaged, 0, "{name}");
    Some(analysis)
}

#[test]
fn each_case_has_its_verdict_for_its_reason() {
    use Judgement::{Act, Clear, Unknown, Watch};
    let cases: [(&str, Judgement, &[&str]); 13] = [
        ("pylon-esphome-soc-107", Watch, &["Pack 1: shows 105.0 %", "Pack 3: shows 107.0 %", "impossible"]),
        ("seplos-v2-serialbattery-imbalance", Watch, &["167 mV"]),
        (
            "pylon-failing-pack-in-mixed-stack",
            Watch,
            &["Pack 3: its cells are 77 mV apart", "Pack 3: carries", "Pack 3: has tripped 6994", "6988"],
        ),
        ("pylon-us3000c-unbalanced-soc-5", Watch, &["155 mV apart", "shows 5.0 %"]),
        ("pylon-us3000c-failing-event-log", Watch, &["Pack 4: its event log has 2 trips", "26-10-19 23:29:40"]),
        ("seplos-v2-dead-cell-inputs", Act, &["from cell 5 on"]),
        ("growatt-short-circuit", Act, &["Short circuit", "Permanent fault"]),
        ("daren-blown-fuse", Act, &["Fuse blown"]),
        ("tian-aerosol-fault", Act, &["Aerosol fault"]),
        ("tian-heater-on", Clear, &[]),
        ("console-syserror", Act, &["SysError"]),
        ("jk-lto-2v40", Unknown, &["LTO"]),
        ("console-paged", Act, &["Pack 2: cell 7"]),
    ];
    for (name, right, reasons) in cases {
        let Some(analysis) = judged(name) else { return };
        let (verdict, findings) = (analysis.assessment().verdict(), analysis.assessment().findings());
        let said = findings
            .iter()
            .filter(|it| it.is_active)
            .flat_map(|it| [&it.headline, &it.evidence])
            .chain([&verdict.headline]);
        let said: String = said.map(|phrase| phrase.render(Lang::English) + "\n").collect();
        assert!(
            verdict.judgement == right && reasons.iter().all(|it| said.contains(it)),
            "{name}: {:?}\n{said}",
            verdict.judgement
        );
    }
}

#[test]
fn dead_inputs_are_a_sense_wire_and_a_log_keeps_its_events() {
    let Some((dead, logged)) = judged("seplos-v2-dead-cell-inputs").zip(judged("pylon-us3000c-failing-event-log"))
    else {
        return;
    };
    assert_eq!(dead.assessment().findings()[0].cause, Some(Cause::SenseWire));
    assert_eq!(logged.site().packs[&Device::Pack(4).on(0)].events.len(), 32);
}

#[test]
fn a_masters_own_replies_count_and_a_pack_that_is_heard_and_not_read_is_not_clear() {
    let Some(bank) = judged("seplos-v3-bank-bus-sniff") else { return };
    let volts = |analysis: &Analysis| {
        analysis.site().packs.values().map(|it| it.values().unwrap().voltage_mv.unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(volts(&bank), [54_050, 54_080]);

    let whole = corpus("cases/seplos-v3-bank-bus-sniff.txt").unwrap();
    let cut = judge(whole.split_once("01 04 34").unwrap().0);
    let gaps = cut.assessment().coverage().not_checked;
    assert!(
        gaps[0].render(Lang::English).contains("Pack 1 answered")
            && cut.assessment().verdict().judgement != Judgement::Clear
    );
}

#[test]
fn a_documents_example_gives_its_value_and_its_templates_give_none() {
    let Some((pace, board)) = corpus("../specs/pace-rs232-v2.5.md").zip(corpus("../specs/power-board.md")) else {
        return;
    };
    let example = &pace[pace.rfind("7E (SOI)").unwrap()..pace.rfind("0D (EOI)").unwrap() + 8];
    assert_eq!(judge(example).site().packs.values().next().unwrap().values().unwrap().voltage_mv, Some(53_589));
    let templates: String =
        board.lines().filter(|line| line.contains("55 AA 0") && line.contains('<')).flat_map(|it| [it, "\n"]).collect();
    assert_eq!(templates.lines().count(), 5);
    assert!(judge(&templates).site().boards.is_empty());
}
