//! Shapes beyond the corpus, after other terminals, loggers, languages and ways of quoting.

use crate::conversation::{Dice, Message, conversation, frames_of};
use crate::mixes::each;
use crate::support::{decode, hex, seeded};

fn lines(messages: &[Message], write: impl Fn(&Message) -> String) -> Vec<u8> {
    messages.iter().map(|message| write(message) + "\n").collect::<String>().into()
}

fn stream(messages: &[Message]) -> Vec<u8> {
    messages.iter().flat_map(|message| message.bytes.clone()).collect()
}

/// Rows of `width` bytes, each written with its offset.
fn rows(bytes: &[u8], width: usize, write: impl Fn(usize, &[u8]) -> String) -> String {
    bytes.chunks(width).enumerate().map(|(index, row)| write(index * width, row)).collect::<Vec<_>>().join("\n")
}

fn dump(messages: &[Message], width: usize, write: impl Fn(usize, &[u8]) -> String) -> Vec<u8> {
    rows(&stream(messages), width, write).into()
}

fn byte_a_row(messages: &[Message], header: &str, write: impl Fn(&Message, usize, u8) -> String) -> Vec<u8> {
    let rows = lines(messages, |it| rows(&it.bytes, 1, |at, byte| write(it, at, byte[0])));
    [header.as_bytes(), &rows].concat()
}

fn shown(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| if (32..127).contains(byte) { char::from(*byte) } else { '.' }).collect()
}

fn spaced(message: &Message) -> String {
    hex(&message.bytes, " ")
}

fn way(message: &Message) -> &'static str {
    message.either("TX", "RX")
}

/// A pack frame as text without its CR, and any other as hex.
fn natural(message: &Message) -> String {
    if message.bytes.starts_with(b"~2") { shown(&message.bytes).replace('.', "") } else { spaced(message) }
}

fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let group = |three: &[u8]| {
        let bits = (0..3).fold(0, |bits, at| bits << 8 | usize::from(*three.get(at).unwrap_or(&0)));
        (0..4)
            .map(|at| if at > three.len() { '=' } else { DIGITS[bits >> (18 - 6 * at) & 63].into() })
            .collect::<String>()
    };
    bytes.chunks(3).map(group).collect()
}

fn escaped(bytes: &[u8], escape: impl Fn(u8) -> String) -> String {
    each(
        bytes,
        "",
        |byte| if byte.is_ascii_alphanumeric() || byte == b'~' { char::from(byte).into() } else { escape(byte) },
    )
}

fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rfold(0, |word, byte| word << 8 | u32::from(*byte))
}

type Shape = (&'static str, fn(&[Message]) -> Vec<u8>);

#[rustfmt::skip]
pub const SHAPES: &[Shape] = &[
    // Dumps.
    ("Wireshark", |all| dump(all, 16, |at, row| format!("{at:04x}   {:48}  {}", hex(row, " ").to_lowercase(), shown(row)))),
    ("Format-Hex", |all| [b"           00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n\n".into(), dump(all, 16, |at, row| format!("{at:08X}   {:48} {}", hex(row, " "), shown(row)))].concat()),
    ("HxD", |all| [b"Offset(h) 00 01 02 03 04 05 06 07\n".into(), dump(all, 8, |at, row| format!("{at:08X}  {:24} {}", hex(row, " "), shown(row)))].concat()),
    ("DEBUG", |all| dump(all, 16, |at, row| format!("0B2C:{at:04X}  {:47}   {}", row.chunks(8).map(|half| hex(half, " ")).collect::<Vec<_>>().join("-"), shown(row)))),
    ("tcpdump", |all| dump(all, 16, |at, row| format!("\t0x{at:04x}:  {:40} {}", rows(row, 2, |_, two| hex(two, "")).replace('\n', " "), shown(row)))),
    ("xxd -g1", |all| dump(all, 16, |at, row| format!("{at:08x}: {:48} {}", hex(row, " "), shown(row)))),
    ("xxd -g4", |all| dump(all, 16, |at, row| format!("{at:08x}: {:36} {}", rows(row, 4, |_, four| hex(four, "")).replace('\n', " "), shown(row)))),
    ("xxd -e", |all| dump(all, 16, |at, row| format!("{at:08x}: {:36} {}", rows(row, 4, |_, four| format!("{:>8}", format!("{:01$x}", little_endian(four), four.len() * 2))).replace('\n', " "), shown(row)))),
    ("xxd -p", |all| dump(all, 30, |_, row| hex(row, "").to_lowercase())),
    ("xxd -b", |all| dump(all, 6, |at, row| format!("{at:08x}: {:54} {}", each(row, " ", |byte| format!("{byte:08b}")), shown(row)))),
    ("od -tx1z", |all| dump(all, 16, |at, row| format!("{at:06x} {:48} >{}<", hex(row, " "), shown(row)))),
    ("od -tu1", |all| dump(all, 16, |at, row| format!("{at:07o} {}", each(row, " ", |byte| format!("{byte:3}"))))),
    ("od -b", |all| dump(all, 16, |at, row| format!("{at:07o} {}", each(row, " ", |byte| format!("{byte:03o}"))))),
    ("od", |all| dump(all, 16, |at, row| format!("{at:07o} {}", rows(row, 2, |_, two| format!("{:06o}", little_endian(two))).replace('\n', " ")))),
    ("od -c", |all| dump(all, 16, |at, row| format!("{at:07o}{}", each(row, "", |byte| match byte { 0 => "  \\0".into(), 13 => "  \\r".into(), 32..127 => format!("{:>4}", char::from(byte)), _ => format!(" {byte:03o}") })))),
    ("GDB", |all| dump(all, 8, |at, row| format!("{:#x} <buffer+{at}>:\t{}", 0x2000_0100 + at, each(row, "\t", |byte| format!("{byte:#04x}"))))),
    ("short offsets", |all| dump(all, 8, |at, row| format!("{at:02X}: {}", hex(row, " ")))),
    ("text column on the left", |all| dump(all, 16, |_, row| format!("{:16} | {}", shown(row), hex(row, " ")))),
    ("text column one space away", |all| dump(all, 16, |_, row| format!("{:47} {}", hex(row, " "), shown(row)))),
    ("ESP-IDF", |all| lines(all, |it| rows(&it.bytes, 16, |at, row| format!("I ({}) uart: {:#x}   {:48} |{}|", it.ms, 0x3FFB_4280 + at, hex(row, " "), shown(row))))),
    ("pySerial spy", |all| lines(all, |it| rows(&it.bytes, 16, |at, row| format!("{:06}.{:03} {}   {at:04X}  {:49} {}", it.ms / 1000, it.ms % 1000, way(it), hex(row, " "), shown(row))))),
    ("socat -x -v", |all| lines(all, |it| format!("{} 2026/03/14 {}  length={} from=0 to=19\n{}\n--", it.either(">", "<"), it.clock(), it.bytes.len(), rows(&it.bytes, 16, |_, row| format!(" {:48} {}", hex(row, " "), shown(row)))))),
    // Terminals and loggers.
    ("frames as text", |all| lines(all, natural)),
    ("lower case", |all| lines(all, |it| natural(it).to_lowercase())),
    ("labelled text", |all| lines(all, |it| format!("{} {}: {}", it.clock(), it.either("Send", "Recv"), natural(it)))),
    ("text split over records", |all| lines(all, |it| rows(natural(it).as_bytes(), 33, |_, part| format!("[{}] {} {}", it.clock(), way(it), shown(part))))),
    ("ESPHome strings", |all| lines(all, |it| rows(&it.bytes, 21, |_, part| format!("[{}][D][uart_debug:158]: {} \"{}\"", it.clock(), it.either(">>>", "<<<"), part.escape_ascii())))),
    ("colours", |all| lines(all, |it| format!("\x1b[0;36m[D][uart:114]: {}\x1b[0m", hex(&it.bytes, ":")))),
    ("colours spelled out", |all| lines(all, |it| format!("\\033[0;36m[D][uart:114]: {}\\033[0m", hex(&it.bytes, ":")))),
    ("hex, then text", |all| lines(all, |it| format!("{0} hex: {1}\n{0} text: b'{2}'", way(it), spaced(it), it.bytes.escape_ascii()))),
    ("hex and text in one row", |all| lines(all, |it| format!("{}: {} ({})", way(it), spaced(it), shown(&it.bytes)))),
    ("text and hex in one row", |all| lines(all, |it| format!("b'{}' = {}", it.bytes.escape_ascii(), spaced(it)))),
    ("counts", |all| lines(all, |it| rows(&it.bytes, 32, |_, part| format!("{} {} bytes: {}", way(it), part.len(), hex(part, " "))))),
    ("counts in brackets", |all| lines(all, |it| rows(&it.bytes, 32, |_, part| format!("{}[{}]: {}", way(it), part.len(), hex(part, " "))))),
    ("counts behind", |all| lines(all, |it| rows(&it.bytes, 19, |_, part| format!("{} {} ({} bytes)", way(it), hex(part, " "), part.len())))),
    ("Portmon", |all| lines(all, |it| rows(&it.bytes, 32, |at, part| format!("{at}\t0.0000{}\tbms.exe\tIRP_MJ_{}\tSerial0\tSUCCESS\tLength {}: {} \t", it.ms % 9999, it.either("WRITE", "READ"), part.len(), hex(part, " "))))),
    ("Modbus Poll", |all| lines(all, |it| format!("{}:{:06}-{}", it.either("Tx", "Rx"), it.ms % 999_999, spaced(it)))),
    ("strace", |all| lines(all, |it| rows(&it.bytes, 32, |_, part| format!("{} {}(3, \"{}\", 255) = {}", it.clock(), it.either("write", "read"), escaped(part, |byte| format!("\\{byte:03o}")), part.len())))),
    ("syslog", |all| lines(all, |it| format!("Mar 14 {} gw-12 bms[4411]: {} {}", &it.clock()[..8], way(it), hex(&it.bytes, "")))),
    ("logcat", |all| lines(all, |it| format!("03-14 {}  1234  5678 D Serial  : {}", it.clock(), spaced(it)))),
    ("epoch", |all| lines(all, |it| format!("{} {}", 1_773_446_400_000 + u64::from(it.ms), hex(&it.bytes, "")))),
    ("twelve hours", |all| lines(all, |it| format!("3/14/2026 2:07:10 PM {}", spaced(it)))),
    ("stamp behind", |all| lines(all, |it| format!("{}  [{}]", spaced(it), it.clock()))),
    ("stamp above", |all| lines(all, |it| format!("[{}]\n{}", it.clock(), rows(&it.bytes, 16, |_, row| hex(row, " "))))),
    ("Chinese date", |all| lines(all, |it| format!("2026年03月14日 {} {}：{}", it.clock(), it.either("发送", "接收"), spaced(it)))),
    ("Node buffers", |all| lines(all, |it| rows(&it.bytes, 32, |_, part| format!("Data: <Buffer {}>", hex(part, " ").to_lowercase())))),
    ("control names", |all| lines(all, |it| format!("{}: {}", way(it), escaped(&it.bytes, |byte| if byte == 13 { "<CR>".into() } else { format!("<{byte:02X}>") })))),
    ("a byte a read", |all| byte_a_row(all, "", |_, _, byte| format!("b'{}'", [byte].escape_ascii()))),
    ("a byte a line", |all| byte_a_row(all, "", |_, _, byte| format!("{byte:X}"))),
    ("a byte a record", |all| byte_a_row(all, "", |it, _, byte| format!("{} {}: 0x{byte:02X}", it.clock(), way(it)))),
    ("raw bytes with stamps", |all| all.iter().flat_map(|it| [format!("[{}] ", it.clock()).as_bytes(), &it.bytes, b"\r\n"].concat()).collect()),
    ("raw bytes read as Latin-1", |all| stream(all).into_iter().map(char::from).collect::<String>().into()),
    ("raw bytes without CRs", |all| all.iter().flat_map(|it| it.bytes.strip_suffix(b"\r").filter(|frame| frame.starts_with(b"~2")).unwrap_or(&it.bytes).to_vec()).collect()),
    ("compact stamps", |all| lines(all, |it| rows(&it.bytes, 16, |_, row| format!("20260314{} {}", it.clock().replace([':', '.'], ""), hex(row, ""))))),
    ("stamps with dashes", |all| lines(all, |it| rows(&it.bytes, 16, |_, row| format!("2026-03-14 {} {}", it.clock().replace(':', "-"), hex(row, " "))))),
    ("no seconds", |all| lines(all, |it| rows(&it.bytes, 16, |_, row| format!("{} {}", &it.clock()[..5], hex(row, " "))))),
    ("line ends lost", |all| all.iter().map(|it| rows(&it.bytes, 20, |_, row| format!("[{}] {} {} ", it.clock(), way(it), hex(row, " ")))).collect::<String>().replace('\n', "").into()),
    ("text below its bytes", |all| dump(all, 16, |_, row| format!("{}\n{}", hex(row, " "), shown(row)))),
    ("each read as hex and as text", |all| lines(all, |it| rows(&it.bytes, 32, |_, part| format!("{0} {1}\n{0} \"{2}\"", way(it), hex(part, ":"), part.escape_ascii())))),
    // Tables.
    ("a column a direction", |all| byte_a_row(all, "Time,TX,RX\n", |it, at, byte| format!("{}.{at:06},{}{byte:#04x}{}", it.ms, it.either("", ","), it.either(",", "")))),
    ("a dump inside JSON", |all| format!("{{\"log\": {:?}}}", rows(&stream(all), 8, |at, row| format!("{at:08x}  {}", hex(row, " ")))).into()),
    ("Saleae 2", |all| byte_a_row(all, "name,type,start_time,duration,data\n", |it, at, byte| format!("\"{}\",\"data\",{}.{at:06},0.00099,0x{byte:02X}", way(it), it.ms))),
    ("decimal table", |all| byte_a_row(all, "Index;Time [ms];Value\n", |it, at, byte| format!("{at};{};{byte}", it.ms))),
    ("sigrok", |all| byte_a_row(all, "", |it, at, byte| format!("{}-{} uart-1: {byte:02X}", it.ms as usize + at, it.ms as usize + at + 9))),
    ("CSV", |all| lines(all, |it| format!("{},{},{},{}", it.ms % 90, it.clock(), it.bytes.len(), spaced(it)))),
    ("CSV, direction last", |all| lines(all, |it| rows(&it.bytes, 24, |_, part| format!("\"{}\";\"{}\";\"{}\"", it.clock(), hex(part, ""), way(it))))),
    ("Markdown table", |all| lines(all, |it| format!("| {} | `{}` | ok |", way(it), natural(it)))),
    ("JSON lines", |all| lines(all, |it| rows(&it.bytes, 40, |_, part| format!(r#"{{"ts":{},"dir":"{}","len":{},"data":"{}"}}"#, 1_773_446_400_000 + u64::from(it.ms), way(it), part.len(), hex(part, ""))))),
    ("JSON in one line", |all| format!("[{}]", all.iter().map(|it| format!(r#"{{"t":{}.5,"data":{:?}}}"#, it.ms, it.bytes)).collect::<Vec<_>>().join(",")).into()),
    ("JSON strings", |all| lines(all, |it| format!(r#"{{"payload": "{}"}}"#, escaped(&it.bytes, |byte| format!("\\u{byte:04x}"))))),
    ("Python inside JSON", |all| lines(all, |it| format!(r#"{{"message": "got b'{}'"}}"#, escaped(&it.bytes, |byte| format!("\\\\x{byte:02x}"))))),
    ("Base64 a record", |all| lines(all, |it| format!("{} payload={}", it.clock(), base64(&it.bytes)))),
    ("Base64 in a block", |all| dump(all, 57, |_, row| base64(row))),
    // Literals.
    ("Java", |all| lines(all, |it| format!("byte[] b = {{{}}};", each(&it.bytes, ", ", |byte| format!("(byte) 0x{byte:02X}"))))),
    ("signed bytes", |all| lines(all, |it| format!("[{}]", each(&it.bytes, ", ", |byte| (byte as i8).to_string())))),
    ("Go", |all| lines(all, |it| format!("2026/03/14 14:07:10 [{}]", each(&it.bytes, " ", |byte| byte.to_string())))),
    ("Rust", |all| lines(all, |it| format!("let frame: [u8; {}] = [{}];", it.bytes.len(), each(&it.bytes, ", ", |byte| format!("{byte:#04x}_u8"))))),
    ("Rust, pretty", |all| lines(all, |it| format!("{:#04x?}", it.bytes))),
    ("Python list of strings", |all| lines(all, |it| format!("[{}]", each(&it.bytes, ", ", |byte| format!("'{byte:#x}'"))))),
    ("hexlify", |all| lines(all, |it| rows(&it.bytes, 32, |_, part| format!("b'{}'", hex(part, "").to_lowercase())))),
    ("bytearray", |all| lines(all, |it| format!("bytearray(b'{}')", it.bytes.escape_ascii()))),
    ("Pascal", |all| lines(all, |it| each(&it.bytes, "", |byte| format!("#${byte:02X}")))),
    ("Basic", |all| lines(all, |it| each(&it.bytes, ", ", |byte| format!("&H{byte:X}")))),
    ("assembler", |all| dump(all, 8, |_, row| format!("    db {}", each(row, ",", |byte| format!("{byte:03X}h"))))),
    ("URL", |all| lines(all, |it| each(&it.bytes, "", |byte| format!("%{byte:02X}")))),
    ("one 0x", |all| lines(all, |it| format!("0x{}", hex(&it.bytes, "")))),
    ("C with comments", |all| dump(all, 4, |at, row| format!("  {}, // bytes {at} to {}", each(row, ", ", |byte| format!("{byte:#04x}")), at + 3))),
    ("C strings", |all| dump(all, 12, |_, row| format!("  \"{}\"", each(row, "", |byte| format!("\\x{byte:02X}"))))),
    // Mail and chat.
    ("prose", |all| lines(all, |it| format!("At 10:32 we got {} from pack 2, a bad one.", natural(it)))),
    ("prose in one line", |all| all.iter().map(natural).collect::<Vec<_>>().join(" and then ").into()),
    ("Chinese prose", |all| lines(all, |it| format!("第2组电池返回{}，请帮忙看看", natural(it)))),
    ("numbered list", |all| lines(all, |it| format!("{}. {}", it.ms % 40, natural(it)))),
    ("line numbers", |all| dump(all, 16, |at, row| format!("{:6}\t{}", at / 16 + 9, hex(row, " ")))),
    ("grep", |all| dump(all, 16, |at, row| format!("logs/bms.log:{}:{}", at / 16 + 9, hex(row, " ")))),
    ("diff", |all| dump(all, 16, |_, row| format!("+{}", hex(row, " ")))),
    ("chat", |all| lines(all, |it| format!("[14:07, 14/03/2026] Ed Abe: {}", natural(it)))),
    ("HTML", |all| lines(all, |it| format!("<td>{}</td><br>", natural(it).replace(' ', "&nbsp;")))),
    ("full width", |all| lines(all, |it| natural(it).replace(' ', "\u{3000}").replace('~', "～"))),
    ("quoted and wrapped", |all| lines(all, |it| rows(natural(it).as_bytes(), 70, |_, part| format!("> {}", shown(part))))),
    ("quoted-printable", |all| lines(all, |it| rows(spaced(it).as_bytes(), 75, |_, part| shown(part)).replace('\n', "=\n"))),
    ("grouped by field", |all| lines(all, |it| format!("{} | {} {}", hex(&it.bytes[..2], ""), hex(&it.bytes[2..4], " "), hex(&it.bytes[4..], "")))),
];

#[test]
fn each_shape_gives_the_frames_back() {
    let mut failures = Vec::new();
    for (name, write) in SHAPES {
        let wrong = (0..seeded(6).cases).filter_map(|seed| {
            let messages = conversation(3 + seed as usize % 5, &mut Dice::new(seed.into()));
            let input = write(&messages);
            let difference = decode(&input).difference(&messages, &String::from_utf8_lossy(&input))?;
            Some(format!("=== {name}, seed {seed}, {difference}"))
        });
        failures.extend(wrong.min_by_key(String::len));
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn a_dump_repeats_the_rows_that_it_left_out() {
    let request = "eb 90 01 60 00 00 00 00  61 16 aa 55 04 00 00 ff";
    let decoded = decode(format!("00000000  {request}  |...`....a..U....|\n*\n00000030\n"));
    assert_eq!(decoded.frames(), ["EB900160000000006116", "AA55040000FF"].repeat(3));
}

#[test]
fn frames_go_on_across_the_rows_that_a_dump_left_out() {
    let decoded = decode(concat!(
        "00000000  00 00 00 00 00 00 00 00  00 00 00 00 eb 90 01 60\n",
        "00000010  00 00 00 00 61 16 aa 55  04 00 00 ff eb 90 01 60\n",
        "*\n",
        "00001010  00 00 00 00 61 16 aa 55  04 00 00 ff\n",
        "0000101c\n",
    ));
    assert_eq!(decoded.frames(), ["EB900160000000006116", "AA55040000FF"].repeat(257));
}

#[test]
fn one_long_line_is_read_in_parts() {
    let messages = conversation(800, &mut Dice::new(1));
    for (index, notation) in crate::mixes::NOTATIONS.iter().enumerate() {
        assert!(
            decode(format!("RX: {}", notation(&stream(&messages)))).frames() == frames_of(&messages),
            "notation {index}"
        );
    }
}

#[test]
fn frames_may_start_after_pages_of_other_things() {
    let messages = conversation(5, &mut Dice::new(2));
    let preamble = "boot: 12 modules loaded, free heap 183244\n".repeat(2000);
    for (name, write) in SHAPES.iter().filter(|(name, _)| ["od", "counts", "raw bytes with stamps"].contains(name)) {
        assert_eq!(decode([preamble.as_bytes(), &write(&messages)].concat()).frames(), frames_of(&messages), "{name}");
    }
}
