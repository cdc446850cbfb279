//! One encoding holds for a whole file, and noise in it does not mislead.

use cellwire_decode::Direction::{Received, Sent};
use encoding_rs::{BIG5, Encoding, GBK, UTF_8, WINDOWS_1252};

use crate::support::{decode, english};

const EXCHANGE: &str =
    "[10:00:01.000]发→◇EB 90 04 60 00 00 00 00 64 16\n[10:00:01.025]收←◆EB 90 04 60 45 30 00 00 D9 16\n";

fn encoded(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    encoding.encode(text).0.into()
}

fn ends_in_the_exchange(input: &[u8]) -> bool {
    let decoded = decode(input);
    let directions: Vec<_> = decoded.seen().iter().map(|seen| (seen.entry.direction, seen.entry.problem)).collect();
    directions.ends_with(&[(Some(Sent), None), (Some(Received), None)])
}

#[test]
fn chinese_directions_are_read_after_noise_and_after_many_rows_of_ascii() {
    let ascii = "EB 90 04 60 45 30 00 00 D9 16\n".repeat(2000);
    for encoding in [GBK, UTF_8] {
        for before in [ascii.as_bytes(), b"noise \xFF\x81 \xA0\x37\n", b"\xEB\x90\x04\x60\x45\x30\0\0\xD9\x16\n"] {
            assert!(ends_in_the_exchange(&[before, &encoded(encoding, EXCHANGE)].concat()), "{encoding:?}");
        }
    }
    assert!(english(decode(encoded(GBK, EXCHANGE)).summary.format()).ends_with("GBK"));
}

#[test]
fn text_that_was_saved_as_latin_1_is_read_as_it_was() {
    for encoding in [GBK, UTF_8] {
        let bytes = encoded(encoding, EXCHANGE);
        let latin_1: String = bytes.iter().copied().map(char::from).collect();
        assert!(ends_in_the_exchange(latin_1.as_bytes()), "{encoding:?}");
        assert!(ends_in_the_exchange(WINDOWS_1252.decode(&bytes).0.as_bytes()), "{encoding:?}");
    }
}

#[test]
fn signs_of_other_code_pages_take_no_digit_of_a_frame() {
    let spaced = "EB 90 04 60 45 30 00 00 D9 16".replace(' ', "\u{A0}");
    let rows = [
        (WINDOWS_1252, format!("25 °C, données reçues\nRéponse à 25°C\n{spaced}\n")),
        (UTF_8, format!("Größe: 25°C\nGröße: 26°C\n»{spaced}\n")),
        (GBK, "溫度說明EB 90 04 60 45 30 00 00 D9 16\n".into()),
        (BIG5, "電池組回覆：EB 90 04 60 45 30 00 00 D9 16\n".into()),
    ];
    for (encoding, text) in rows {
        assert_eq!(decode(encoded(encoding, &text)).frames(), ["EB90046045300000D916"], "{text}");
    }
}
