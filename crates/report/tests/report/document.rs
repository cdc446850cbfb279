//! The report's content.

use cellwire_analysis::{Analysis, Baseline, Limit, Rules};
use cellwire_codec::eb90::{Answer, Resistance};
use cellwire_codec::ydt1363::{Reply, code};
use cellwire_decode::{Chunk, Decoder, Feed};
use cellwire_model::{Device, Zone};
use cellwire_report::{Report, Source, WriteRow};
use cellwire_words::Lang::{Chinese, English};

use crate::simulated::visit;
use crate::support::{Bench, START, sensor_frame};

/// The text between the tags, each piece followed by a bar.
fn text(html: &str) -> String {
    let pieces = html.split('<').filter_map(|piece| Some(piece.split_once('>')?.1));
    pieces.filter(|text| !text.is_empty()).flat_map(|text| [text, "|"]).collect()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no “{part}” in {text}"));
}

#[test]
fn the_demos_report_has_every_part_in_both_languages() {
    let mut rules = Rules { zone: Zone::new(480), ..Rules::default() };
    rules.limits.set(Limit::ClockWatch, 600).unwrap();
    let analysis = visit(cellwire_sim::demo(START, START + 8 * 3_600_000).into(), rules, START, 60);
    let mut report = Report::new(&analysis);
    (report.source, report.version, report.made_at) = (Source::Demo, "9.8.7", Some(START + 61_000));
    [report.site, report.technician, report.notes] = ["East Hill", "Ann", "Door sticks"].map(String::from);
    report.writes.push(WriteRow::new(START + 5000, "Buzzer off".into(), vec![0x7E, 0x0D], "done".into()));
    let body = report.body(English);
    let parts = [
        "Site|East Hill|Technician|Ann|Measured|2026-03-01 16:00:00 to ",
        "2026-03-01 16:01:01 (UTC+08:00)|Made with|Cellwire 9.8.7|Notes|Door sticks|",
        "Pack 3: cell 11 is 142 mV low|4 to act on · 1 to watch · 1 not checked|",
        "Software version|P16S100A-SIM-1.00|Serial number|SIM-BMS-3|",
        "Block 15|24015|1.3.0.10|",
        "Full capacity|2.410 Ah|16:00:59|",
        "Charts|Pack 3: Cell voltages|",
        "16:00:05|Buzzer off|7E 0D|done|",
        "Clock error, Watch if above|600 s (default 300 s)|",
    ];
    assert_has(&text(&body), &parts);
    assert!(text(body.split("</thead>").next().unwrap()).starts_with("DEMO"), "it must repeat on each page");
    assert!(!body.contains("data-device") && !body.contains("<main"));
    let chinese = text(&report.body(Chinese));
    assert_has(&chinese, &["演示：", "电池组 3：单体 11 偏低 142 mV", "所用限值"]);
    assert!(!chinese.contains(" the ") && !chinese.contains('{'));
    report.source = Source::Live;
    assert!(!report.body(English).contains("DEMO"));
}

#[test]
fn markup_from_users_and_devices_stays_text() {
    const MARKUP: &str = "\"><img src=x>&{0}";
    let (mut bench, mut rules) = (Bench::default(), Rules::default());
    bench.rounds(3, |bench| bench.pack(1, |pack| pack.cells_mv[0] = 3100));
    bench.reply(1, code::VERSION, Reply::Version(MARKUP.into()));
    rules.description.set_label(bench.analysis.site(), Device::Pack(1).on(0), MARKUP);
    rules.baseline = Some(Baseline::of(MARKUP, bench.analysis.assessment()));
    bench.analysis.set_rules(rules);
    let mut report = Report::new(&bench.analysis);
    [report.site, report.technician, report.notes] = [MARKUP; 3].map(String::from);
    report.writes.push(WriteRow::new(START, MARKUP.into(), vec![], MARKUP.into()));
    let file = report.document(English, "/* </style><p> */");
    assert!(!file.contains("<img") && !file.contains("<script") && file.matches("</style").count() == 1);
    let shown = text(&file).replace("&quot;&gt;&lt;img src=x&gt;&amp;{0}", "X");
    let parts =
        ["report · X ·", "Site|X|Technician|X|", "Notes|X|", "Pack 1 (X): cell", "version|X|", "Baseline: X", "|X|X|"];
    assert_has(&shown, &parts);
}

#[test]
fn what_is_missing_cached_over_range_or_stale_is_shown_as_that() {
    let mut bench = Bench::default();
    bench.rounds(2, |bench| bench.blocks(&[13_600; 3]));
    bench.sensor(1, Answer::Resistance(Resistance::OverRange));
    bench.sensor(2, Answer::Resistance(Resistance::Cached { uohm: 4100 }));
    let shown = text(&Report::new(&bench.rounds(20, |bench| bench.blocks(&[13_600; 2])).analysis).body(English));
    let rows = [
        "Block 1|–|–|13.600 V|08:00:21|–|–|over range|08:00:02|Act|",
        "|4.100 mΩ|08:00:02|Resistance: the last value again|",
        "Block 3|–|–|13.600 V|08:00:01|–|–|–|–|stale|",
    ];
    assert_has(&shown, &rows);
}

#[test]
fn a_capture_without_times_has_frame_numbers_and_no_charts() {
    let mut analysis = Feed::<Analysis>::default();
    assert_has(&Report::new(&analysis).body(English), &["No battery has been checked"]);
    let bytes = &sensor_frame(4, Answer::Resistance(Resistance::OverRange));
    Decoder::new(0).push(Chunk { bytes, time: None, direction: None, row: 1 }, |output| analysis.record(&output));
    analysis.settle();
    let mut report = Report::new(&analysis);
    report.source = Source::Capture;
    assert_has(&text(&report.body(English)), &["the capture has no times", "|frame 1|frame 1|"]);
    assert!(!report.body(English).contains("<svg class=\"chart"));
}
