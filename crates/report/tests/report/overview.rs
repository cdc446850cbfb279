//! The map, the bars, the blocks' table and their export.

use cellwire_analysis::{Baseline, Level, Limit, Rules};
use cellwire_app::Proof;
use cellwire_codec::board::{self, Firmware, Gauge};
use cellwire_codec::eb90::{Answer, Resistance};
use cellwire_codec::ydt1363::{Analog, Bank, Dialect, Reply, Request, Severity, code};
use cellwire_codec::{Term, Value};
use cellwire_decode::Filter;
use cellwire_model::Device;
use cellwire_report::export::{findings_json, readings_csv};
use cellwire_report::{Bars, BlockRow, Column, Order, PackRow};
use cellwire_words::Lang::English;

use crate::support::Bench;

fn row(bench: &Bench, pack: u8) -> PackRow {
    PackRow::of(bench.analysis.assessment(), Device::Pack(pack).on(0), &bench.findings()).unwrap()
}

fn with_a_low_cell(rules: Rules, low_mv: u16) -> Bench {
    let mut bench = Bench::new(rules);
    bench.rounds(4, |bench| bench.pack(1, |pack| pack.cells_mv[10] -= low_mv).alarms(1, &[]));
    bench
}

fn cell_bars(bench: &Bench) -> String {
    Bars::of_cells(bench.analysis.assessment(), Device::Pack(1).on(0), &row(bench, 1).squares).unwrap().html(English)
}

/// The number that follows `start` in `markup`.
fn after(markup: &str, start: &str) -> i32 {
    let rest = markup.split_once(start).expect(start).1;
    rest[..rest.find(|it: char| !it.is_ascii_digit()).unwrap()].parse().unwrap()
}

#[test]
fn only_the_weak_cell_has_a_mark_and_a_level() {
    let squares = row(&with_a_low_cell(Rules::default(), 400), 1).squares;
    let marked: Vec<_> = squares.iter().filter_map(|it| Some((it.number, it.mark()?, it.level, it.shade))).collect();
    assert_eq!(marked, [(11, ("▼", "400".into()), Some(Level::Act), 4)]);
    assert_eq!(squares[10].phrase().render(English), "Cell 11: 2.900 V, -400 mV from the median · Act");
    let shades = [0, 15, 30, 60, 400].map(|mv| row(&with_a_low_cell(Rules::default(), mv), 1).squares[10].shade);
    assert_eq!(shades, [0, 1, 2, 3, 4]);
}

#[test]
fn bars_stand_against_the_limits_and_not_against_each_other() {
    let [slight, gross] = [111, 400].map(|mv| cell_bars(&with_a_low_cell(Rules::default(), mv)));
    let limit = |markup: &str| after(markup, r#"rule key-watch" d="M0 "#);
    let tip = |markup: &str| after(markup.split_once("M102 ").unwrap().1, "V");
    assert_eq!(limit(&slight), limit(&gross));
    assert!(tip(&gross) - tip(&slight) > 100, "{} and {}", tip(&slight), tip(&gross));

    let mut rules = Rules::default();
    rules.limits.set(Limit::LfpSpreadWatch, 30).unwrap();
    assert!(cell_bars(&with_a_low_cell(rules, 111)).contains("watch ±30 mV"));
}

/// Block 2 has risen, block 4 is over range, and block 5 was never tested.
fn a_string_seen_before() -> Bench {
    let mut before = Bench::default();
    before.blocks(&[13_600; 5]).resistances(&[4000, 4000, 4100, 4000]);
    let mut bench =
        Bench::new(Rules { baseline: Some(Baseline::of("", before.analysis.assessment())), ..Rules::default() });
    bench.rounds(4, |bench| bench.blocks(&[13_600, 13_620, 13_580, 13_600, 13_610])).resistances(&[4000, 6400, 3900]);
    bench.sensor(4, Answer::Resistance(Resistance::OverRange)).next();
    bench
}

#[test]
fn the_table_sorts_by_value_with_over_range_highest_and_the_unread_last() {
    let rows = BlockRow::all(a_string_seen_before().analysis.assessment(), 0);
    assert_eq!((rows[1].baseline_uohm, rows[1].change_permille, rows[1].off_mv), (Some(4000), Some(600), Some(20)));
    let once = |column| Order::default().pressed(column);
    let addresses = |order: Order| order.arrange(rows.iter()).iter().map(|row| row.address).collect::<Vec<_>>();
    assert_eq!(addresses(once(Column::Block)), [5, 4, 3, 2, 1]);
    assert_eq!(addresses(once(Column::Voltage)), [3, 1, 4, 5, 2]);
    for column in [Column::Resistance, Column::OverMedian, Column::Change] {
        assert_eq!(addresses(once(column)), [3, 1, 2, 4, 5]);
        assert_eq!(addresses(once(column).pressed(column)), [4, 2, 1, 3, 5]);
    }
}

#[test]
fn a_strings_bars_have_the_median_the_limits_and_the_baseline_and_none_stand_for_nothing() {
    let bench = a_string_seen_before();
    let state = bench.analysis.assessment();
    let [resistance, voltage, temperature] = Bars::of_string(state, 0, 0, &BlockRow::all(state, 0));
    assert!(voltage.is_some() && temperature.is_none());
    let drawn = resistance.unwrap().html(English);
    for part in ["median 4.000 mΩ", "watch +20.0 %", "act +50.0 %", ">6.000 mΩ", "over range", "<span>–</span>"] {
        assert!(drawn.contains(part), "no {part} in {drawn}");
    }
    assert_eq!(
        drawn.split_once(r#"rule key-baseline" d=""#).unwrap().1.split('"').next().unwrap().matches('M').count(),
        4
    );
}

#[test]
fn readings_export_with_a_row_for_each_cell_and_block_and_nothing_for_what_was_not_read() {
    let mut bench = a_string_seen_before();
    bench.rounds(3, |bench| bench.pack(1, |pack| (pack.cells_mv[10], pack.current_ma) = (2900, -2250)));
    let mut rules = bench.analysis.assessment().rules().clone();
    rules.description.set_label(bench.analysis.site(), Device::Sensor(2).on(0), "=1+1, \"top\"");
    bench.analysis.set_rules(rules);
    let csv = String::from_utf8(readings_csv(bench.analysis.assessment(), "007", English)).unwrap();
    let rows: Vec<&str> = csv.strip_prefix('\u{FEFF}').unwrap().split_terminator("\r\n").collect();
    assert_eq!(rows.len(), 1 + 16 + 5);
    let starts = [
        (11, "'007,1,pack:1,,11,2.900,-400,25.0,,,,,52.400,-2.25,50.0,,2026-03-01 08:00:07,0,act,Pack 1: cell 11"),
        (
            18,
            "'007,1,sensor:2,\"'=1+1, \"\"top\"\"\",,13.620,20,,6.400,measured,4.000,60.0,,,,,2026-03-01 08:00:03,0,act,",
        ),
        (20, "'007,1,sensor:4,,,13.600,0,,,over-range,4.000,,"),
        (21, "'007,1,sensor:5,,,13.610,10,,,,,,"),
    ];
    starts.iter().for_each(|(row, start)| assert!(rows[*row].starts_with(start), "{}", rows[*row]));
    assert!([1, 21].iter().all(|row| rows[*row].matches(',').count() == rows[0].matches(',').count()));
}

#[test]
fn readings_export_has_the_board_the_monitor_and_each_temperature_of_a_pack() {
    let mut gauge = Gauge::default();
    (gauge.voltage_mv, gauge.temp_centi_c, gauge.current_ma) = (Some(15_600), Some(2785), Some(-1200));
    let report = board::Message::Gauge { firmware: Firmware::Documented, gauge }.emit().unwrap();
    let mut bench = Bench::default();
    bench.pack(1, |pack| pack.temps_deci_c = vec![210, 235, -15, 220, 410, 300]).hear(&report);
    bench.sensor(0xF1, Answer::StringVoltage { mv: 54_400 });
    let csv = String::from_utf8(readings_csv(bench.analysis.assessment(), "", English)).unwrap();
    let row = |device| csv.lines().find(|row| row.contains(device)).expect(&csv).split(',').collect::<Vec<_>>();
    let cell = |device, head| row(device)[row("device").iter().position(|it| *it == head).unwrap()];
    assert_eq!(
        ["voltage_v", "temperature_c", "pack_current_a"].map(|it| cell("board", it)),
        ["15.600", "27.9", "-1.20"]
    );
    assert_eq!([cell("monitor", "voltage_v"), cell("pack:1", "temperature_c")], ["54.400", "23.5"]);
    let probes = row("pack:1").pop().unwrap();
    assert!(probes.contains("-1.5 °C") && probes.contains("41.0 °C"), "{probes}");
}

#[test]
fn a_label_cannot_turn_a_finding_round() {
    let mut bench = with_a_low_cell(Rules::default(), 602);
    let mut rules = bench.analysis.assessment().rules().clone();
    rules.description.set_label(bench.analysis.site(), Device::Pack(1).on(0), "\u{202E}top שלום");
    bench.analysis.set_rules(rules);
    let csv = String::from_utf8(readings_csv(bench.analysis.assessment(), "\u{202E}", English)).unwrap();
    for text in [csv, findings_json(&bench.analysis, English), bench.headlines().concat()] {
        assert!(!text.contains('\u{202E}') && text.contains("\u{2068}top שלום\u{2069}"), "{text}");
    }
}

#[test]
fn a_finding_leads_to_its_own_packs_bytes_in_a_masters_reply_and_to_its_line_in_the_chart() {
    let pack = |low_mv: u16| {
        let mut pack = Analog::default();
        (pack.cells_mv, pack.temps_deci_c, pack.user_count) = (vec![3300; 16], vec![250; 6], 3);
        (pack.cells_mv[10], pack.full_mah, pack.design_mah) = (3300 - low_mv, 100_000, Some(100_000));
        (pack.voltage_mv, pack.remaining_mah) = (pack.cell_sum_mv(), 50_000);
        pack
    };
    let reply = Reply::Analog(Bank { flag: 0, pack_byte: 3, packs: vec![pack(0), pack(400), pack(1)] });
    let (mut bench, mut request) = (Bench::default(), Request::read(Dialect::Pace, 1, code::ANALOG).unwrap());
    request.command = cellwire_codec::ydt1363::Command::Analog { pack: 0xFF };
    bench.rounds(4, |it| it.hear(&request.emit().unwrap()).hear(&reply.emit(Dialect::Pace, 1, code::ANALOG).unwrap()));
    let finding = &bench.findings()[0];
    let proof = Proof::of_finding(finding);
    let seen = bench.log.get(proof.frame).unwrap();
    assert_eq!(&seen.bytes[seen.fields()[proof.field(&seen).unwrap()].range.clone()], b"0B54");
    let pick = bench.analysis.trends().behind(finding).unwrap();
    assert_eq!(
        (pick.topic.name(bench.analysis.site()).render(English), pick.line),
        ("Pack 2: Cell voltages".into(), Some(10))
    );
}

#[test]
fn an_alarm_leads_to_its_bit_and_its_frames_are_problems() {
    let mut bench = Bench::default();
    bench.rounds(2, |bench| bench.pack(1, |_| {}).alarms(1, &[]));
    bench.rounds(3, |bench| bench.pack(1, |_| {}).alarms(1, &[(Severity::Protection, Term::ShortCircuit)]));
    let proof = Proof::of_finding(&bench.findings()[0]);
    let seen = bench.log.get(proof.frame).unwrap();
    let field = &seen.fields()[proof.field(&seen).unwrap()];
    assert!(field.name.term == Term::ShortCircuit && matches!(field.value, Value::Bit(_, true)), "{field:?}");
    let mut filter = Filter::default();
    filter.problems_only = true;
    let passed =
        bench.log.frames(bench.log.range()).filter(|(_, seen)| filter.passes(0, seen, Default::default(), English));
    assert_eq!(passed.map(|(index, _)| index).collect::<Vec<_>>(), [11, 15, 19]);
}
