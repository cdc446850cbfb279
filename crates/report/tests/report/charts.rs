//! Values over time, and their charts.

use std::ops::Range;

use cellwire_analysis::{Chart, ChartEvent, ChartEventKind, Pick, Rules, Topic};
use cellwire_app::{Proof, zoomed_chart};
use cellwire_codec::eb90::Answer;
use cellwire_codec::ydt1363::Severity;
use cellwire_codec::{Term, Value};
use cellwire_model::{Device, Zone};
use cellwire_report::chart as drawing;
use cellwire_report::export::charts_csv;
use cellwire_words::Lang::{self, English};

use crate::support::{Bench, START};

fn topic(bench: &Bench, name: &str) -> Topic {
    let is_it = |topic: &Topic| topic.name(bench.analysis.site()).render(English) == name;
    bench.analysis.trends().topics().into_iter().find(is_it).expect(name)
}

fn chart(bench: &Bench, name: &str) -> Chart {
    let trends = bench.analysis.trends();
    trends.chart(topic(bench, name), trends.span().unwrap(), 300)
}

fn svg(chart: &Chart, marks: &[ChartEvent]) -> String {
    drawing::svg(chart, 684, marks, Zone::default(), English)
}

/// A day of readings 2 s apart, with one dip, one peak and a minute of silence.
fn a_days_watch() -> Bench {
    let mut bench = Bench::default();
    for reading in (0..43_200).filter(|reading| !(20_000..20_030).contains(reading)) {
        bench.now = START + i64::from(reading) * 2000;
        let mv = match reading {
            7777 => 11_000,
            31_313 => 15_000,
            _ => 13_600 + reading % 17,
        };
        bench.sensor(1, Answer::Voltage { mv });
    }
    bench
}

#[test]
fn a_days_watch_is_thinned_with_its_peaks_and_its_gap_and_a_zoom_has_every_reading() {
    let bench = a_days_watch();
    let whole = chart(&bench, "Block 1: Voltage");
    let points = &whole.lines()[0].points;
    assert!(points.len() <= 960, "{}", points.len());
    let has = |reading: i64, mv| points.iter().any(|point| (point.at, point.value) == (START + reading * 2000, mv));
    assert!(has(0, 13_600) && has(7777, 11_000) && has(31_313, 15_000) && has(43_199, 13_602));
    let gaps: Vec<Range<i64>> =
        points.windows(2).filter(|pair| pair[1].after_gap).map(|it| it[0].at..it[1].at).collect();
    assert!(matches!(&gaps[..], [gap] if gap.contains(&(START + 40_030_000))), "{gaps:?}");

    // From 11 V at y = 144 to 15 V at y = 12, and in two runs.
    let drawn = svg(&whole, &[]);
    let path = drawn.split(r#"class="trace s0" d=""#).nth(1).unwrap().split('"').next().unwrap();
    assert!(path.contains(" 108 144 ") && path.contains(" 435 12 ") && path.matches('M').count() == 2, "{path}");

    let range = START + 15_500_000..START + 15_600_000;
    let zoomed = zoomed_chart(bench.analysis.trends(), &bench.log, topic(&bench, "Block 1: Voltage"), range, 300);
    assert_eq!(zoomed.lines()[0].points.len(), 53);
    assert_eq!(zoomed.values_at(START + 7777 * 2000, English), "Voltage: 11.000 V");
    assert!(whole.values_at(START, English).starts_with("Nearest peaks"));
}

#[test]
fn a_cursor_in_a_gap_has_no_value() {
    let mut bench = Bench::default();
    bench.rounds(5, |bench| bench.blocks(&[13_600, 13_500])).rounds(60, |bench| bench.blocks(&[13_601]));
    let chart = chart(bench.rounds(5, |bench| bench.blocks(&[13_602, 13_502])), "All blocks: Voltage");
    assert_eq!(chart.values_at(START + 2400, English), "Block 1: 13.600 V · Block 2: 13.500 V");
    assert_eq!(chart.values_at(START + 30_000, English), "Block 1: 13.601 V · Block 2: –");
    assert_eq!(chart.values_at(START - 30_000, English), "No readings in this time");
}

#[test]
fn a_closed_line_is_a_gap_however_short() {
    let mut bench = Bench::default();
    bench.rounds(2, |bench| bench.blocks(&[13_600])).analysis.cut_off(0);
    let chart = chart(bench.rounds(2, |bench| bench.blocks(&[13_600])), "Block 1: Voltage");
    assert_eq!(chart.lines()[0].points.iter().map(|it| it.after_gap).collect::<Vec<_>>(), [false, false, true, false]);
}

#[test]
fn a_packs_cells_stand_together_with_the_weak_one_named_and_shown_first() {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| bench.pack(1, |_| {}).pack(2, |pack| pack.cells_mv[10] -= 142));
    let cells = chart(&bench, "Pack 2: Cell voltages");
    assert_eq!(cells.lines().len(), 16);
    assert!(svg(&cells, &[]).contains("Cell 11 (lowest)"));
    let first = bench.analysis.trends().default_picks(bench.analysis.assessment())[0].topic;
    assert_eq!(first, topic(&bench, "Pack 2: Cell voltages"));
}

#[test]
fn an_alarm_marks_only_the_charts_that_have_its_pack_and_a_write_marks_all() {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| bench.pack(1, |_| {}).pack(2, |_| {}).alarms(2, &[(Severity::Alarm, Term::CellHigh)]));
    let mut marks = bench.analysis.assessment().alarm_events();
    marks.push(ChartEvent::new(START + 1000, ChartEventKind::Write, "<b>".into()));
    let drawn =
        ["Pack 1: Current", "Pack 2: Current", "All packs: Current"].map(|name| svg(&chart(&bench, name), &marks));
    assert_eq!(drawn.each_ref().map(|svg| svg.contains("Pack 2: Cell over-voltage alarm")), [false, true, true]);
    assert!(drawn.iter().all(|svg| svg.contains("08:00:01 · &lt;b&gt;")));
}

#[test]
fn times_in_any_order_and_of_any_size_stay_sorted_and_bounded() {
    let mut bench = Bench::default();
    for step in 0..5000i64 {
        bench.now = step.wrapping_mul(0x1234_5678_9ABC_DEF1);
        bench.blocks(&[13_600]);
    }
    let (trends, topic) = (bench.analysis.trends(), topic(&bench, "Block 1: Voltage"));
    for (start, end, size) in [(i64::MIN, i64::MAX, 0), (5, 5, 1), (9, -9, u32::MAX), (i64::MAX, i64::MAX, 700)] {
        let chart = zoomed_chart(trends, &bench.log, topic, start..end, size as usize);
        let points = &chart.lines()[0].points;
        assert!(points.len() <= 960 && points.is_sorted_by_key(|point| point.at));
        assert!(drawing::svg(&chart, size, &[], Zone::new(i32::MIN), English).ends_with("</svg>"));
        assert!(!chart.values_at(start, English).is_empty());
    }
}

#[test]
fn the_time_axis_is_local_and_has_the_date_at_midnight() {
    let mut bench = Bench::default();
    let topic = topic(bench.blocks(&[13_600]), "Block 1: Voltage");
    let chart = bench.analysis.trends().chart(topic, START..START + 12 * 3_600_000, 300);
    let drawn = drawing::svg(&chart, 684, &[], Zone::new(480), English);
    assert!([">18:00<", ">21:00<", ">2026-03-02<", ">03:00<"].iter().all(|label| drawn.contains(label)), "{drawn}");
}

fn found(bench: &Bench, text: &str, lang: Lang) -> Vec<(Pick, String)> {
    let found = bench.analysis.trends().search(bench.analysis.assessment(), text, lang);
    found.into_iter().map(|(pick, name)| (pick, name.render(lang))).collect()
}

#[test]
fn a_search_finds_a_chart_or_one_cell_by_whole_numbers_and_by_label() {
    let (mut bench, mut rules) = (Bench::default(), Rules::default());
    bench.rounds(2, |bench| (1..=13).fold(bench, |bench, address| bench.pack(address, |_| {})));
    rules.description.set_label(bench.analysis.site(), Device::Pack(12).on(0), "Top shelf");
    bench.analysis.set_rules(rules);
    let names = |text| found(&bench, text, English).into_iter().map(|(_, name)| name).collect::<Vec<_>>();
    assert_eq!(names("pack 1 curr"), ["Pack 1: Current"]);
    assert_eq!(names("SHELF spread"), ["Pack 12 (Top shelf): Cell spread"]);
    assert_eq!(names("current")[0], "All packs: Current");
    assert_eq!(names("no such thing"), [""; 0]);
    for (text, lang) in [("pack3 cell 11", English), ("电池组3单体11", Lang::Chinese)] {
        let (pick, _) = found(&bench, text, lang)[0];
        assert_eq!((pick.topic, pick.line), (topic(&bench, "Pack 3: Cell voltages"), Some(10)));
        assert_eq!(Pick::of_value(bench.analysis.site(), Device::Pack(3).on(0), Term::Cell.nth(10)), Some(pick));
    }
}

#[test]
fn channels_and_rails_go_by_the_users_names() {
    let mut rules = Rules::default();
    rules.description.channel_mut(2).name = "Fan".into();
    *rules.description.rail_name_mut(1) = "Radio".into();
    let analysis = crate::simulated::visit(cellwire_sim::healthy(START, START).into(), rules, START, 10);
    let (trends, state) = (analysis.trends(), analysis.assessment());
    let (fan, _) = trends.search(state, "fan", English)[0];
    let chart = trends.chart(fan.topic, trends.span().unwrap(), 300).named(state);
    assert_eq!(chart.lines()[fan.line.unwrap()].name.render(English), "Fan");
    let mut bench = Bench::new(state.rules().clone());
    bench.hear(&cellwire_codec::board::Message::RailState { rail: 1, on: true }.emit().unwrap());
    assert_eq!(found(&bench, "radio", English)[0].1, "Power board: Rail 1 (Radio)");
}

#[test]
fn the_odd_line_is_labelled_and_any_line_is_named_by_pointing() {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| bench.pack(1, |pack| (pack.cells_mv[3], pack.cells_mv[6]) = (3400, 3290)));
    let cells = chart(&bench, "Pack 1: Cell voltages");
    assert_eq!(cells.odd_line(), Some(3));
    assert!(svg(&cells, &[]).split(r#"class="named""#).nth(1).unwrap().contains(">Cell 4<"));
    assert_eq!([0, 200].map(|y| drawing::line_near(&cells, START, y)), [Some(3), Some(6)]);
    assert!(drawing::svg_of_line(&cells, 684, 6, START, English).contains(">Cell 7: 3.290 V<"));
    assert_eq!(cells.singling_out(Some(9)).odd_line(), Some(9));
}

#[test]
fn a_long_string_is_one_band_with_its_outliers() {
    let (mut bench, mut voltages) = (Bench::default(), [13_600; 240]);
    voltages[199] = 12_900;
    let drawn = svg(&chart(bench.rounds(3, |bench| bench.blocks(&voltages)), "All blocks: Voltage"), &[]);
    assert!(drawn.contains("Block 200 (lowest)") && drawn.contains(r#"class="band" d="M0 "#));
    assert_eq!(drawn.matches(r#"class="trace"#).count(), 2);
}

#[test]
fn a_point_leads_to_its_own_frame_and_field_among_frames_of_the_same_time() {
    let mut bench = Bench::default();
    bench.rounds(3, |bench| bench.blocks(&[13_600, 13_500, 13_400]).pack(1, |pack| pack.cells_mv[10] = 3158));
    for (name, line, shown) in [("All blocks: Voltage", 1, "13.500 V"), ("Pack 1: Cell voltages", 10, "3.158 V")] {
        let proof = Proof::of_point(&chart(&bench, name), &bench.log, line, START + 1100).unwrap();
        let seen = bench.log.get(proof.frame).unwrap();
        let Value::Quantity(value) = seen.fields()[proof.field(&seen).unwrap()].value else { panic!("no figure") };
        assert_eq!((seen.entry.time, value.to_string().as_str()), (Some(START + 1000), shown));
    }
    let chart = chart(&bench, "All blocks: Voltage");
    assert_eq!(Proof::of_point(&chart, &cellwire_decode::Log::default(), 1, START), None);
}

#[test]
fn a_point_leads_to_its_frame_early_and_late_in_a_day() {
    let bench = a_days_watch();
    let chart = chart(&bench, "Block 1: Voltage");
    for reading in [0, 7777, 31_313, 43_199] {
        let at = START + reading * 2000;
        let proof = Proof::of_point(&chart, &bench.log, 0, at).unwrap();
        assert_eq!(bench.log.get(proof.frame).unwrap().entry.time, Some(at));
    }
}

#[test]
fn what_is_shown_exports_with_text_as_text() {
    let mut bench = Bench::default();
    bench.rounds(4, |bench| bench.blocks(&[13_600]));
    let chart = bench.analysis.trends().chart(topic(&bench, "Block 1: Voltage"), START + 900..START + 2100, 300);
    let csv = String::from_utf8(charts_csv(&[("=1+1".into(), chart)], Zone::new(60), English)).unwrap();
    let row = |second| format!("2026-03-01 09:00:0{second}.000,'=1+1,Voltage,13.600,V,0\r\n");
    assert_eq!(csv, format!("\u{FEFF}time,chart,series,value,unit,thinned\r\n{}{}", row(1), row(2)));
}
