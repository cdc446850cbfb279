//! Logs whose times are out of order, or written in other ways.

use cellwire_analysis::{Judgement, Rules};
use cellwire_app::Replay;
use cellwire_capture::export::JsonExport;
use cellwire_capture::{Clock, DateOrder, Ingest, ReadOptions, Summary};
use cellwire_codec::eb90::{Answer, MONITOR, Message};
use cellwire_decode::Log;
use cellwire_model::{DAY, Millis, Zone};
use cellwire_report::export::findings_json;
use cellwire_words::Lang;
use cellwire_words::figure::hex;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const HOUR: Millis = 3_600_000;
/// Saturday 2026-03-28, 22:00. Summer time begins four hours later.
const START: Millis = 1_774_735_200_000;
const NOW: Millis = 1_798_000_000_000;

fn read_with(text: &str, date_order: Option<DateOrder>) -> (Log, Summary) {
    let options = ReadOptions { now: Some(NOW), date_order, ..ReadOptions::default() };
    Ingest::read(text.as_bytes(), Default::default(), &options).unwrap()
}

fn said(summary: &Summary) -> String {
    summary
        .questions()
        .into_iter()
        .chain(summary.remarks())
        .chain([summary.format()])
        .map(|it| it.render(Lang::English) + "\n")
        .collect()
}

/// Four blocks of 100 Ah at 10 A. The third reaches 10.8 V after `holds_ms`.
fn discharge(holds_ms: Millis) -> Vec<(Millis, String)> {
    let mut records = Vec::new();
    for poll in (-HOUR / 4..holds_ms + HOUR / 6).step_by(60_000) {
        let volts = |holds: Millis| match 1.0 - poll as f64 / holds as f64 {
            _ if poll < 0 => 13_500,
            left => (11_400.0 + 1020.0 * left - 600.0 * (-left / 0.06).exp()) as u32,
        };
        let blocks = (1..=4)
            .map(|address| (address, Answer::Voltage { mv: volts(if address == 3 { holds_ms } else { 11 * HOUR }) }));
        let current = (
            MONITOR,
            Answer::StringCurrent { ma: if poll < 0 { 0 } else { -10_000 - (poll / 60_000 % 7) as i32 * 10 } },
        );
        for (turn, (address, answer)) in (0..).zip([current].into_iter().chain(blocks)) {
            let [request, reply] = [
                Message::Read { address, query: answer.query() },
                Message::Answer { address, answer, odd_spare: false },
            ];
            let at = START + poll + turn * 1000;
            records.extend(
                [("TX", request), ("RX", reply)]
                    .map(|(way, it)| (at, format!("{way}: {}", hex(&it.emit().unwrap(), " ")))),
            );
        }
    }
    records
}

fn stamp(style: usize, time: Millis) -> String {
    let summer = Zone::new(if time >= START + 4 * HOUR { 60 } else { 0 });
    let (date, clock) = (Zone::default().date(time).unwrap(), Zone::default().time_of_day(time));
    let (month, day, hour) = (&date[5..7], &date[8..], clock[..2].parse::<u8>().unwrap());
    match style {
        0 => format!("{date} {clock}"),
        1 => format!("{}+0{}:00", summer.date_time(time).replace(' ', "T"), 1 + summer.offset_minutes / 60),
        2 => summer.date_time(time),
        3 => format!("{month}/{day}/2026 {clock}"),
        4 => format!(
            "2026年{month}月{day}日 {}{}{}",
            if hour < 12 { "上午" } else { "下午" },
            (hour + 11) % 12 + 1,
            &clock[2..]
        ),
        5 => format!("Mar {day} {clock} pi logger:"),
        6 => format!("26-{month}-{day} {clock}"),
        _ => format!("[{clock}]"),
    }
}

/// The verdict and each test's capacity.
fn judged(log: &Log) -> (Judgement, Vec<f64>) {
    let mut rules = Rules::default();
    rules.description.nameplate_mut("string").rated_mah = Some(100_000);
    let mut replay = Replay::new(rules);
    replay.step(log, usize::MAX);
    let json: serde_json::Value = serde_json::from_str(&findings_json(replay.analysis(), Lang::English)).unwrap();
    let capacities =
        json["discharges"].as_array().unwrap().iter().map(|it| it["results"][0]["capacity_pct"].as_f64().unwrap());
    (replay.analysis().assessment().verdict().judgement, capacities.collect())
}

fn text(records: &[(Millis, String)], style: usize) -> String {
    records.iter().map(|(time, frame)| format!("{} {frame}\n", stamp(style, *time))).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(28), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_log_that_is_reversed_split_overlapped_or_restamped_gives_the_same_test(
        minutes in 330..440i64,
        style in 0..8usize,
        (cut, overlap) in (1000..2800usize, 0..600usize),
        (is_swapped, is_reversed) in any::<(bool, bool)>(),
    ) {
        let records = discharge(minutes * 60_000);
        let clean = judged(&read_with(&text(&records, 0), None).0);
        prop_assert!(clean.0 == Judgement::Act && (clean.1[0] - minutes as f64 / 6.0).abs() < 4.0, "{clean:?}");
        // With neither dates nor offsets, nothing ties a piece to its day or to its clock.
        let mut pieces = [&records[..cut + overlap], &records[cut..]];
        pieces.rotate_left(usize::from(is_swapped && !matches!(style, 2 | 7)));
        let mut mixed = pieces.concat();
        if is_reversed {
            mixed.reverse();
        }
        let (log, summary) = read_with(&text(&mixed, style), None);
        prop_assert_eq!(judged(&log), clean, "{}", said(&summary));
        prop_assert_eq!(summary.frames as usize, records.len());
        prop_assert_eq!(said(&summary).contains("newest line"), is_reversed);
    }
}

#[test]
fn a_date_that_the_log_cannot_settle_is_asked_and_two_days_stay_apart() {
    let day = |date: &str, shift: Millis| -> String {
        let line = |(time, frame): &(Millis, String)| {
            format!("{date} {} {frame}\n", Zone::default().time_of_day(time + shift))
        };
        discharge(411 * 60_000).iter().map(line).collect()
    };
    let log = day("03/04/2026", 4 * HOUR) + &day("05/04/2026", 11 * HOUR);
    let (frames, summary) = read_with(&log, None);
    assert!(said(&summary).contains("03/04/2026 can be read in more than one way"));
    assert!(
        matches!(judged(&frames), (Judgement::Act, tests) if tests.len() == 2 && tests.iter().all(|it| *it < 72.0))
    );
    let (frames, summary) = read_with(&log, Some(DateOrder::MonthFirst));
    let first = frames.get(0).unwrap().entry.time.unwrap();
    assert_eq!((Zone::default().date(first).unwrap().as_str(), summary.date_question()), ("2026-03-04", None));
}

#[test]
fn each_spelling_of_a_date_gives_its_time() {
    let stamps = [
        "2026年03月14日 下午1:30",
        "2026年3月14日 13:30:00",
        "Mar 14 13:30:00",
        "Sat Mar 14 13:30:00 2026",
        "14 Mar 2026 13:30",
        "March 14, 2026 1:30:00 PM",
        "14-Mar-26 13:30:00",
        "[14/Mar/2026:13:30:00 +0100]",
        "14.03.26 13:30:00",
        "2026-03-14 13:30:00 +01:00",
    ];
    for stamp in stamps {
        let (log, summary) = read_with(&format!("{stamp} RX EB 90 04 60 45 30 00 00 D9 16"), None);
        let time = log.get(0).and_then(|seen| seen.entry.time).map(|time| Zone::default().date_time(time));
        assert_eq!((time.as_deref(), summary.skipped_bytes), (Some("2026-03-14 13:30:00"), 0), "{stamp}");
    }
}

#[test]
fn a_reboot_is_a_break_that_adds_no_charge() {
    let records = discharge(411 * 60_000);
    let clean = judged(&read_with(&text(&records, 0), None).0);
    let since_boot = |time: Millis| (time - START + HOUR) % (3 * HOUR);
    let log: String =
        records.iter().map(|(time, frame)| format!("[{:12.6}] {frame}\n", since_boot(*time) as f64 / 1000.0)).collect();
    let (frames, summary) = read_with(&log, None);
    let (verdict, capacities) = judged(&frames);
    assert!(verdict == clean.0 && (clean.1[0] - 0.5..=clean.1[0]).contains(&capacities[0]), "{capacities:?} {clean:?}");
    assert!(summary.clock == Clock::Relative && said(&summary).contains("steps: 2"), "{}", said(&summary));
}

#[test]
fn our_own_export_keeps_its_clock() {
    let (log, _) = read_with(&text(&discharge(HOUR)[..4], 0), None);
    let (mut export, mut json) = (JsonExport::new(480), Vec::new());
    log.frames(log.range()).for_each(|(_, seen)| export.push(&seen, &mut json));
    export.finish(&mut json);
    let (again, summary) = read_with(str::from_utf8(&json).unwrap(), None);
    assert_eq!(
        (again.get(3).unwrap().entry.time, summary.utc_offset_minutes),
        (log.get(3).unwrap().entry.time, Some(480))
    );
    assert_eq!(Zone::default().time_within(Some(&(START..START + DAY)), START), "2026-03-28 22:00:00");
}
