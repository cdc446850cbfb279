//! Logs with something odd about their frames or their times.

use cellwire_capture::Clock;

use crate::support::{decode, english, hex};

const REQUEST: &str = "~25014642E00201FD30";
const VALUES: &str = "0001080CD70CE90CF40CD60CEF0CE50CE10CDC020BA60BA0FD5C66D0344E0342680046 4650";
const ALARMS: &str = "00011000000000000000000000000000000000060000000000000000000000060000000000 00";

/// With its CHKSUM, by the rule of the documents.
fn summed(body: &str) -> String {
    format!("~{body}{:04X}", body.bytes().fold(0u16, |sum, byte| sum.wrapping_sub(byte.into())))
}

fn whole(frame: &str) -> String {
    hex(format!("{frame}\r").as_bytes(), "")
}

fn times(leads: &[&str]) -> (Vec<Option<i64>>, Clock) {
    let decoded = decode(leads.iter().map(|lead| format!("{lead}{REQUEST}\n")).collect::<String>());
    assert_eq!((decoded.frames(), decoded.summary.skipped_bytes), (vec![whole(REQUEST); leads.len()], 0), "{leads:?}");
    (decoded.seen().iter().map(|seen| seen.entry.time).collect(), decoded.summary.clock)
}

#[test]
fn info_with_no_envelope_is_told_for_what_it_is() {
    for info in [VALUES, ALARMS].map(|info| info.replace(' ', "")) {
        let spaced = info.as_bytes().chunks(2).map(String::from_utf8_lossy).collect::<Vec<_>>().join(" ");
        let logs = [
            info.clone(),
            info.to_lowercase(),
            spaced,
            format!("Analog data: b'{info}'"),
            format!("12:00:01 [D][bms:120]: payload={info} (ok)"),
            format!("{{\"info\": \"{info}\"}}"),
            format!("TX {REQUEST}\ninfo: {info}"),
            format!("{}info: {info}", "Connecting to the broker\n".repeat(400)),
        ];
        for log in logs {
            let summary = decode(&log).summary;
            assert!(english(summary.diagnosis().unwrap_or_default()).contains("INFO"), "{log}");
            assert_eq!(summary.skipped_bytes, info.len() as u64 / 2, "{log}");
        }
    }
}

#[test]
fn info_beside_its_whole_frame_is_no_fault() {
    let log = format!("~25014600E00202FD35\nINFO was {}", VALUES.replace(' ', ""));
    assert_eq!(decode(log).summary.diagnosis(), None);
}

#[test]
fn milliseconds_since_boot_are_times() {
    let expected = (vec![Some(698), Some(35_698), Some(1_235_698)], Clock::Relative);
    assert_eq!(times(&["[   698] ", "[ 35698] ", "[1235698] "]), expected);
    assert_eq!(
        times(&["[698][D][bms.cpp:12] ", "[ 35698][D][bms.cpp:12] ", "[1235698][I][bms.cpp:40] tx: "]),
        expected
    );
    for lead in ["[1] ", "[25] ", "bms[35698]: "] {
        assert_eq!(times(&[lead]), (vec![None], Clock::None), "{lead}");
    }
}

#[test]
fn a_bare_figure_is_a_time_only_in_a_rising_column() {
    let no_times: [&[&str]; 8] = [
        &["3.32 "],
        &["3.32 ", "4.11 "],
        &["3.32 ", "3.32 ", "3.33 ", "3.34 "],
        &["53.1 ", "53.4 ", "52.9 ", "53.2 ", "52.8 "],
        &["3.321 ", "3.325 ", "3.319 ", "3.318 "],
        &["4.11 Request\n"],
        &["4.11 获取模拟量\n", "4.13 TX\n", "5.2 TX\n"],
        &["4.1 Analog ", "4.2 Alarms ", "4.3 Version "],
    ];
    for leads in no_times {
        assert_eq!(times(leads), (vec![None; leads.len()], Clock::None), "{leads:?}");
    }
    assert_eq!(times(&["0.5 ", "0.75 ", "1.5 "]).0, [500, 750, 1500].map(Some));
    assert_eq!(times(&["0.000 ", "0.021 "]).0, [0, 21].map(Some));
    assert_eq!(times(&["[3.32] ", "4.11 s ", "t=5.2 "]).0, [3320, 4110, 5200].map(Some));
}

#[test]
fn a_frame_may_be_typed_with_partings_between_its_fields() {
    for fields in ["~25 01 46 42 E002 01 FD30", "~ 25 01 46 42 E0 02 01 FD 30", "~25014642 E00201 FD30"] {
        for parting in [" ", "-", " - ", "–", "_", ".", ":", "|", ", ", "\t"] {
            let typed = fields.replace(' ', parting);
            let decoded = decode(format!("{typed}\nI sent {} and then {typed}.", typed.to_lowercase()));
            assert_eq!((decoded.frames(), decoded.summary.skipped_bytes), (vec![whole(REQUEST); 3], 0), "{typed}");
        }
    }
    assert!(!decode("~25-01-46-42-E002-02-FD30").frames().iter().any(|frame| !frame.starts_with('!')));
}

#[test]
fn frames_that_bend_the_envelope_are_whole_in_any_notation() {
    let text = summed(&format!("21014600C040{:20}{:4}{:40}", "AB-48100-CAN", "BN07", "Some Maker"));
    for frame in [summed("20034642F00103"), summed("20034642F0013"), text] {
        let spaced = hex(format!("{frame}\r").as_bytes(), " ");
        for row in [
            format!("{frame}\r"),
            format!("{frame}\n"),
            format!("> `{frame}`.\n"),
            format!("12:00:01 RX: b'{frame}\\r'\n"),
            spaced + "\n",
        ] {
            let decoded = decode(row.repeat(3));
            assert_eq!((decoded.frames(), decoded.summary.skipped_bytes), (vec![whole(&frame); 3], 0), "{row}");
        }
    }
    let dashed = summed("20034642F00103").replace("46", "-46-");
    assert_eq!(decode(dashed).frames(), [whole(&summed("20034642F00103"))]);
}
