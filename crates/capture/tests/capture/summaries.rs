//! What the user is told of a capture, and the times and marks that its frames keep.

use cellwire_capture::Clock;
use cellwire_model::Role;

use crate::support::{decode, english};

const REQUEST: &str = "EB 90 04 60 00 00 00 00 64 16";
const REPLY: &str = "EB 90 04 60 45 30 00 00 D9 16";

fn problems(input: impl AsRef<[u8]>) -> Vec<String> {
    decode(input).summary.problems().into_iter().map(english).collect()
}

#[test]
fn each_problem_names_its_line() {
    let log =
        format!("A title\r\n{REQUEST}\r\n\r\n{}\r\n01 03 00 3C 00 37 C4 11\r\n{REPLY}", REPLY.replace("45", "46"));
    assert_eq!(problems(&log), ["Line 4: Sum is D9, expected DA", "Line 5: 8 bytes belong to no frame"]);
    let summary = decode(&log).summary;
    assert_eq!((summary.frames, summary.damaged, summary.skipped_bytes, summary.diagnosis()), (3, 1, 8, None));
    assert_eq!(problems(b"\xAA\x55\x04\0\0\xFF\0\x01"), ["After frame 1: 2 bytes belong to no frame"]);
}

#[test]
fn the_list_of_problems_is_capped() {
    let problems = problems(format!("{}\n", REPLY.replace("45", "46")).repeat(50));
    assert_eq!((problems.len(), problems[20].as_str()), (21, "And 30 more."));
}

#[test]
fn an_input_with_no_frames_is_told_for_what_it_is() {
    let cases: [(&[u8], &str); 13] = [
        (b"TX 01 03 00 3C 00 37 C4 10\nTX 01 03 00 3C 00 37 C4 10", "Modbus RTU"),
        (b"01 03 00 00 00 0A C5 CD", "Modbus RTU"),
        (b"01030000000AC5CD", "Modbus RTU"),
        (b"\x01\x03\x00\x00\x00\x0A\xC5\xCD", "Modbus RTU"),
        (b"00 80 F8 00 80 80 78 00 F8 FE 00 80 E0 00 78 F8", "wrong speed"),
        (b"\xFD\xED\xF7\xCA\x82\x82\x82\x82\x82\x11\x05\xFF\x9B\x00", "wrong speed"),
        ("þ\u{FFFD}\u{FFFD}xø\u{FFFD}ÿà\u{FFFD}".as_bytes(), "wrong speed"),
        (b"Dear Ed,\nthe 12 packs we added on 2026-03-14 are dead. Call 0171 5550 1234 at 10:30.", "no hex"),
        ("电池组 3 无应答，请看一下。".as_bytes(), "no hex"),
        (b"Survey of March\r\n\r\nBlock;Voltage;Resistance\r\n;;\r\n", "no rows"),
        (b"70 79 6C 6F 6E 3E 20 70 77 72 0D 0A", "console"),
        (b"PK\x03\x04\x14\0\0\0\x08\0", "unpack it first"),
        (b"01 02 03 04 05 06 07 08 09", "none starts a known frame"),
    ];
    for (input, expected) in cases {
        let diagnosis = english(decode(input).summary.diagnosis().unwrap_or_default());
        assert!(diagnosis.contains(expected), "{}: {diagnosis}", input.escape_ascii());
    }
}

#[test]
fn the_format_says_what_was_understood_and_mended() {
    let format = |input: &str| english(decode(input).summary.format());
    assert_eq!(format(&format!("14:07:10 RX {REPLY}")), "hex bytes · directions · times of day");
    let mended = "~ frames as text · lost CRs restored: 1 · lower-case frames read as upper case: 1";
    assert_eq!(format("~250046900000fda6\n"), mended);
}

#[test]
fn stamps_become_times() {
    const MARCH_14: i64 = 1_773_446_400_000;
    let cases = [
        (["23:59:59.5", "00:00:00.25"], Clock::TimeOfDay, [86_399_500, 86_400_250]),
        (["14/03/2026 12:00:01 AM", "14/03/2026 1:00:00 PM"], Clock::Local, [MARCH_14 + 1000, MARCH_14 + 46_800_000]),
        // Nothing says which is the month, so the date is left out.
        (["03/04/2026 00:00:01", "03/04/2026 00:00:02"], Clock::TimeOfDay, [1000, 2000]),
        (["1773446400.5", "1773446401.25"], Clock::Utc, [MARCH_14 + 500, MARCH_14 + 1250]),
        (["[   12.345678]", "[  120.000000]"], Clock::Relative, [12_345, 120_000]),
    ];
    for ([first, second], clock, times) in cases {
        let decoded = decode(format!("{first} {REQUEST}\n{second} {REPLY}"));
        assert_eq!(decoded.seen().iter().map(|seen| seen.entry.time).collect::<Vec<_>>(), times.map(Some), "{first}");
        assert_eq!((decoded.summary.clock, decoded.summary.skipped_bytes), (clock, 0), "{first}");
    }
}

#[test]
fn an_echo_stays_a_request() {
    let decoded = decode(format!("TX {REQUEST}\nRX {REQUEST} {REPLY}"));
    let roles: Vec<_> = decoded.seen().iter().map(|seen| (seen.entry.context.role, seen.exported().len())).collect();
    assert_eq!(roles, [(Role::Request, 0), (Role::Echo, 0), (Role::Reply, 1)]);
}

#[test]
fn the_other_side_may_speak_inside_a_frame() {
    let decoded = decode("RX 55 AA 04\nTX AA 55 06 00 00 FF\nRX 00 14 FF");
    assert_eq!(decoded.frames(), ["55AA040014FF", "AA55060000FF"]);
}
