//! The packs that do not speak YD/T 1363, in every shape of log.

use crate::conversation::Message;
use crate::other_packs::{Row, log, readings, rows};
use crate::shapes::SHAPES;
use crate::support::{decode, english};

fn row(id: &str) -> Option<Row> {
    rows().into_iter().find(|row| row.id == id)
}

/// Shapes in which a row of this capture can be read in two ways. They give no wrong value, but may give none.
const AMBIGUOUS: [(&str, &str); 6] = [
    ("C with comments", "jk-8s"),
    ("line ends lost", "sv3-qt"),
    ("od -tu1", "jk-8s"),
    ("text column one space away", "con-us2000b"),
    ("xxd -b", "con-us2000b"),
    ("xxd -b", "jk-fc03"),
];

#[test]
fn each_shape_gives_each_protocols_readings() {
    let ids = ["sv3-qt", "tian-basen", "eg4-llv2", "jk-fc03", "jk-8s", "con-us2000b"];
    let mut faults = Vec::new();
    for row in rows().iter().filter(|row| ids.contains(&row.id.as_str())) {
        let messages = &row.messages[..row.messages.len().min(if row.id.starts_with("con") { 4 } else { 6 })];
        for (name, write) in SHAPES {
            let decoded = decode(write(messages));
            if AMBIGUOUS.contains(&(name, &row.id)) {
                let right = readings(&decode(log(messages)));
                assert!(readings(&decoded).iter().all(|reading| right.contains(reading)), "{name}, {}", row.id);
            } else if row.fault(&decoded).is_some() {
                let found: Vec<u8> = decoded.seen().iter().flat_map(|seen| seen.bytes.to_vec()).collect();
                let sent: Vec<u8> = messages.iter().flat_map(|it| it.bytes.clone()).collect();
                let at = found.iter().zip(&sent).take_while(|(found, sent)| found == sent).count();
                let near =
                    |bytes: &[u8]| bytes[at.saturating_sub(16)..bytes.len().min(at + 16)].escape_ascii().to_string();
                faults.push(format!("{name}, {}, at {at}: {} for {}", row.id, near(&found), near(&sent)));
            }
        }
    }
    faults.sort();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// What a terminal shows: the replies, each behind the prompt of the one before.
fn screen(messages: &[Message]) -> String {
    let replies = messages.iter().filter(|it| !it.is_sent).map(|it| str::from_utf8(&it.bytes).unwrap());
    format!("pylon>{}", replies.collect::<String>())
}

fn lines(text: &str, write: impl Fn(usize, &str) -> String) -> String {
    text.split(['\r', '\n'])
        .filter(|line| !line.is_empty())
        .enumerate()
        .map(|(index, line)| write(index, line))
        .collect()
}

type Copy = (&'static str, fn(&[Message]) -> String);

#[rustfmt::skip]
const COPIES: &[Copy] = &[
    ("as it came", screen),
    ("both sides", |all| all.iter().map(|it| str::from_utf8(&it.bytes).unwrap()).collect()),
    ("in a text area", |all| screen(all).replace("\r\n", "\n").replace('\r', "\n")),
    ("no blank lines", |all| lines(&screen(all), |_, line| format!("{}\r\n", line.trim_end()))),
    ("in a mail", |all| format!("\u{FEFF}Hi,\nthis is what 2 of them say:\n\n{}\nThanks, Ed", lines(&screen(all), |_, line| format!("> {line}\n")))),
    ("indented", |all| lines(&screen(all), |_, line| format!("    {line}\n"))),
    ("spaces collapsed", |all| lines(&screen(all), |_, line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n")),
    ("no-break spaces", |all| screen(all).replace("  ", "\u{A0} ")),
    ("stamps", |all| lines(&screen(all), |index, line| format!("[2026-03-14 14:07:{:02}.{:03}] {line}\n\n", index / 10, index * 7 % 1000))),
    ("stamps with no space", |all| lines(&screen(all), |index, line| format!("[14:07:{:02}.120]{line}\n", index / 10))),
    ("a logger", |all| lines(&screen(all), |index, line| format!("[14:07:{:02}][D][pylontech:{}]: got {line}\n", index / 10, 95 + index))),
    ("uptime", |all| lines(&screen(all), |index, line| format!("{} DEBUG {line}\n", 9990 + index))),
    ("control names", |all| screen(all).replace('\r', "<CR>").replace('\n', "<LF>\n")),
    ("carets", |all| screen(all).replace('\r', "^M")),
    ("Python", |all| all.iter().map(|it| format!("b'{}'\n", it.bytes.escape_ascii())).collect()),
    ("ESPHome", |all| all.iter().flat_map(|it| it.bytes.chunks(150).map(move |part| format!("[{}][D][uart_debug:158]: {} \"{}\"\n", it.clock(), it.either(">>>", "<<<"), part.escape_ascii()))).collect()),
];

#[test]
fn a_console_reads_the_same_however_its_text_was_copied() {
    let mut faults = Vec::new();
    for row in rows().iter().filter(|row| row.id.starts_with("con")) {
        for (name, write) in COPIES {
            let decoded = decode(write(&row.messages));
            let replies = decoded.seen().iter().filter(|seen| seen.entry.context.role.is_from_device()).count();
            let count = (replies != row.messages.len() / 2 || decoded.summary.damaged > 0)
                .then(|| format!("{replies} replies"));
            faults.extend(row.fault(&decoded).or(count).map(|fault| format!("{name}, {}: {fault}", row.id)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_consoles_rows_have_the_time_of_their_log_and_not_of_the_pack() {
    let Some(row) = row("con-eb") else { return };
    let times = |name: &str| {
        let (_, write) = COPIES.iter().find(|(other, _)| *other == name).unwrap();
        decode(write(&row.messages)).seen()[0].entry.time.map(|ms| ms % 86_400_000 / 1000)
    };
    assert_eq!([times("as it came"), times("a logger")], [None, Some(14 * 3600 + 7 * 60)]);
}

#[test]
fn a_table_alone_gives_its_packs_but_cells_need_their_command_and_their_end() {
    let Some(row) = row("con-eb") else { return };
    let text = |index: usize| str::from_utf8(&row.messages[index].bytes).unwrap();
    let between = |text: &str, from: &str, to: &str| text[text.find(from).unwrap()..text.find(to).unwrap()].to_owned();
    let table = between(text(1), "Power", "\r\r\n3 ");
    let found = readings(&decode(format!("It says\n{table}\nand then\nEB 90 04 60 45 30 00 00 D9 16")));
    assert_eq!(
        found.iter().map(|it| it["device"].as_str().unwrap()).collect::<Vec<_>>(),
        ["pack:1", "pack:2", "sensor:4"]
    );
    for (part, reason) in
        [(between(text(3), "Battery", "PYTES>"), "which pack"), (between(text(3), "bat", "\r\r\n9 "), "Cut short")]
    {
        let decoded = decode(part);
        assert!(readings(&decoded).is_empty() && english(decoded.seen()[0].meaning()).contains(reason), "{reason}");
    }
}
