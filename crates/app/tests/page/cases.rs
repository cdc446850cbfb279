//! The corpus's cases that are about the verdict, each opened as a file is.

use cellwire_analysis::{Analysis, Cause, Judgement, Rules};
use cellwire_app::Replay;
use cellwire_capture::Ingest;
use cellwire_decode::Choices;
use cellwire_model::Device;
use cellwire_words::Lang;

use crate::world::corpus;

/// No case has a damaged frame.
fn judged(name: &str) -> Option<Analysis> {
    let mut ingest = Ingest::new(Choices::default());
    ingest.push(corpus(&format!("cases/{name}.txt"))?.as_bytes()).unwrap();
    let ((log, _), mut replay) = (ingest.finish().unwrap(), Replay::new(Rules::default()));
    replay.step(&log, usize::MAX);
    assert_eq!(replay.analysis().site().lines[&0].damaged, 0, "{name}");
    Some(replay.analysis().clone())
}

#[test]
fn each_case_has_its_verdict_for_its_reason() {
    use Judgement::{Act, Clear, Unknown, Watch};
    let cases: [(&str, Judgement, &[&str]); 11] = [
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
