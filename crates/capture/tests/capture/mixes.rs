//! Random conversations in random mixes of notation, prefix, wrapping and encoding.

use cellwire_decode::Direction;
use proptest::prelude::*;

use crate::conversation::{Dice, Message, conversation};
use crate::support::{Decoded, decode, decode_in_pieces, hex, seeded};

pub fn each(bytes: &[u8], separator: &str, write: impl Fn(u8) -> String) -> String {
    bytes.iter().map(|byte| write(*byte)).collect::<Vec<_>>().join(separator)
}

pub const NOTATIONS: [fn(&[u8]) -> String; 16] = [
    |bytes| hex(bytes, " "),
    |bytes| hex(bytes, " ").to_lowercase(),
    |bytes| hex(bytes, ""),
    |bytes| hex(bytes, ":"),
    |bytes| hex(bytes, "-"),
    |bytes| hex(bytes, ","),
    |bytes| hex(bytes, "\t"),
    |bytes| format!("{} ({})", hex(bytes, "."), bytes.len()),
    |bytes| each(bytes, " ", |byte| format!("{byte:X}")),
    |bytes| each(bytes, ", ", |byte| format!("0x{byte:02X}")),
    |bytes| each(bytes, " ", |byte| format!("{byte:#x}")),
    |bytes| each(bytes, " ", |byte| format!("{byte:02X}h")),
    |bytes| each(bytes, "", |byte| format!("\\x{byte:02x}")),
    |bytes| each(bytes, "", |byte| format!("[{byte:02X}]")),
    |bytes| format!("b'{}'", bytes.escape_ascii()),
    |bytes| format!("{bytes:?}"),
];

/// Each with whether it gives the time, and whether the direction.
type Prefix = (fn(&Message) -> String, bool, bool);
const PREFIXES: [Prefix; 12] = [
    (|_| String::new(), false, false),
    (|_| "> > ".into(), false, false),
    (|it| it.either("TX: ", "RX: ").into(), false, true),
    (|it| format!("{} -> ", it.clock()), true, false),
    (|it| format!("[{}]{}", it.clock(), it.either("发→◇", "收←◆")), true, true),
    (|it| format!("[{}][D][uart_debug:114]: {} ", it.clock(), it.either(">>>", "<<<")), true, true),
    (
        |it| format!("2026-03-14 {} DEBUG bms.port {} ", it.clock().replace('.', ","), it.either("sent", "received")),
        true,
        true,
    ),
    (|it| format!("2026-03-14T{}Z\t{}\t", it.clock(), it.either("OUT", "IN")), true, true),
    (|it| format!("14.03.2026 {} [{}] - ", it.clock(), it.either("TX", "RX")), true, true),
    (|it| format!("[{:5}.{:03}000] ttyUSB0 {}: ", it.ms / 1000, it.ms % 1000, it.either("write", "read")), true, true),
    (|it| format!("I ({}) bms: {} ", it.ms, it.either("Tx", "Rx")), true, true),
    (|it| format!("[2026-03-14 {}]# {} HEX/{}\n", it.clock(), it.either("SEND", "RECV"), it.bytes.len()), true, true),
];
const CHATTER: [&str; 5] = [
    "",
    "[12:00:01][I][sensor:030]: 52 values sent",
    "Pack 3 had a bad cell, added 2026-03-14 (feed 2)",
    "wifi: rssi -67 dB, heap 183244",
    "电池组 12 告警",
];

fn gbk(text: &str) -> Vec<u8> {
    let known = [('发', 0xB7A2u16), ('收', 0xCAD5), ('→', 0xA1FA), ('←', 0xA1FB), ('◇', 0xA1F3), ('◆', 0xA1F4)];
    let code = |character| known.iter().find(|(it, _)| *it == character).map_or(0xB5E7, |(_, code)| *code);
    text.chars().flat_map(|it| if it.is_ascii() { vec![it as u8] } else { code(it).to_be_bytes().to_vec() }).collect()
}

const ENCODINGS: [fn(&str) -> Vec<u8>; 7] = [
    |text| text.into(),
    |text| format!("\u{FEFF}{text}").into(),
    |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    gbk,
    |text| gbk(text).into_iter().map(char::from).collect::<String>().into(),
];

/// A record for each message, or for each piece of it that a read happened to return.
fn write(messages: &[Message], notation: usize, prefix: usize, dice: &mut Dice) -> String {
    let (longest, has_chatter) = ([1000, 1000, 64, 16][dice.below(4)], dice.below(3) == 0);
    let (is_ragged, mut text) = (dice.below(3) == 0, String::new());
    for message in messages {
        let mut rest = &message.bytes[..];
        while !rest.is_empty() {
            let least = if text.is_empty() { 8 } else { 1 };
            let len = if is_ragged { least + dice.below(longest) } else { longest };
            let piece = rest.split_off(..len.min(rest.len())).unwrap();
            text += &format!("{}{}\n", PREFIXES[prefix].0(message), NOTATIONS[notation](piece));
            if has_chatter && dice.below(3) == 0 {
                text += &format!("{}\n", CHATTER[dice.below(CHATTER.len())]);
            }
        }
    }
    text.replace('\n', ["\n", "\r\n", "\r"][dice.below(3)])
}

fn check(decoded: &Decoded, messages: &[Message], text: &str) -> Result<(), TestCaseError> {
    decoded.difference(messages, text).map_or(Ok(()), |difference| Err(TestCaseError::fail(difference)))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_mix_gives_the_frames_back(seed: u64) {
        let dice = &mut Dice::new(seed);
        let messages = conversation(1 + dice.below(6), dice);
        let (notation, prefix) = (dice.below(NOTATIONS.len()), dice.below(PREFIXES.len()));
        let text = write(&messages, notation, prefix, dice);
        let decoded = decode_in_pieces(&ENCODINGS[dice.below(ENCODINGS.len())](&text), 1 + dice.below(300)).unwrap();
        check(&decoded, &messages, &text)?;
        let (_, has_time, has_direction) = PREFIXES[prefix];
        for (seen, message) in decoded.seen().iter().zip(&messages) {
            let direction = if message.is_sent { Direction::Sent } else { Direction::Received };
            prop_assert_eq!(seen.entry.time.map(|ms| ms % 86_400_000), has_time.then_some(message.ms.into()), "\n{}", text);
            prop_assert_eq!(seen.entry.direction, has_direction.then_some(direction), "\n{}", text);
        }
    }

    #[test]
    fn the_notation_may_change_with_every_frame(seed: u64) {
        let dice = &mut Dice::new(seed);
        let messages = conversation(4, dice);
        let mut line = |it: &Message| PREFIXES[dice.below(PREFIXES.len())].0(it) + &NOTATIONS[dice.below(NOTATIONS.len())](&it.bytes) + "\n";
        let text: String = messages.iter().map(&mut line).collect();
        check(&decode(&text), &messages, &text)?;
    }

    #[test]
    fn lines_may_be_broken_at_any_column(seed: u64) {
        let dice = &mut Dice::new(seed);
        let messages = conversation(4, dice);
        let (notation, prefix, width) = (NOTATIONS[dice.below(NOTATIONS.len())], PREFIXES[[0, 2, 3, 5, 8][dice.below(5)]].0, 60 + dice.below(73));
        let lines = messages.iter().map(|it| prefix(it) + &notation(&it.bytes));
        let rows: Vec<_> = lines.map(|line| line.as_bytes().chunks(width).collect::<Vec<_>>().join(&b'\n')).collect();
        let text = String::from_utf8(rows.join(&b'\n')).unwrap();
        check(&decode(&text), &messages, &text)?;
    }

    #[test]
    fn mangled_logs_read_the_same_in_any_pieces(seed: u64) {
        let dice = &mut Dice::new(seed);
        let messages = conversation(3, dice);
        let (_, shape) = crate::shapes::SHAPES[dice.below(crate::shapes::SHAPES.len())];
        let mut input = shape(&messages);
        for _ in 0..dice.below(30) {
            let (at, odd) = (dice.below(input.len()), b"~\\\"'\n\r :.,*[<^x0=\xEB\xAA\x1B");
            let byte = if dice.below(2) == 0 { odd[dice.below(odd.len())] } else { dice.below(256) as u8 };
            input.splice(at..(at + dice.below(4)).min(input.len()), [byte]);
        }
        let (whole, in_pieces) = (decode(&input), decode_in_pieces(&input, 1 + dice.below(50)).unwrap());
        prop_assert_eq!((whole.seen(), &whole.summary), (in_pieces.seen(), &in_pieces.summary));
    }
}
