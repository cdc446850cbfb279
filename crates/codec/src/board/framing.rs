//! Tells the board's frames from noise. Only its reports have a sum; the others must make sense.

use crate::Problem;
use crate::frame::{Probe, sum8};

const SHORT_LEN: usize = 6;
const ADC_LEN: usize = 24;
pub(super) const TAIL: u8 = 0xFF;
/// Each report of each firmware.
const REPORTS: [Report; 5] = [
    Report { subcommand: 0x80, stated_len: 24, len: 31 },
    Report { subcommand: 0x80, stated_len: 22, len: 31 },
    Report { subcommand: 0x81, stated_len: 22, len: 29 },
    Report { subcommand: 0x81, stated_len: 20, len: 29 },
    Report { subcommand: 0x81, stated_len: 33, len: 42 },
];
const REPORT_HEADER_LEN: usize = 7;

struct Report {
    subcommand: u8,
    stated_len: u8,
    /// Of the whole frame.
    len: usize,
}

pub(crate) fn probe(bytes: &[u8], ended: bool) -> Probe {
    // The next frame's bytes can complete a cut one by chance.
    let is_header = |pair: &[u8]| matches!(pair, [0xAA, 0xAA | 0x55] | [0x55, 0xAA] | [0xEB, 0x90]);
    match shape(bytes, ended) {
        Probe::Whole(len) if bytes[3..len].windows(2).any(is_header) => Probe::Doubtful(len),
        verdict => verdict,
    }
}

fn shape(bytes: &[u8], ended: bool) -> Probe {
    let wait = Probe::wait(ended);
    match *bytes {
        [0xAA, 0xAA, 0xAA, ..] => report(bytes, ended),
        [0xAA, 0xAA, ..] if !twelve_bit(&bytes[2..]) => Probe::Nothing,
        [0xAA, 0xAA, ..] => match bytes.get(ADC_LEN - 1) {
            Some(&TAIL) => Probe::Whole(ADC_LEN),
            Some(_) => Probe::Nothing,
            None => wait,
        },
        [0x55, 0xAA, 0x03 | 0x22, ..] => match bytes.get(ADC_LEN - 1) {
            Some(&TAIL) if twelve_bit(&bytes[3..]) => Probe::Whole(ADC_LEN),
            Some(&TAIL) => Probe::Doubtful(ADC_LEN),
            Some(&found) => Probe::Damaged(ADC_LEN, Problem::Tail { expected: TAIL, found }),
            None if ended => Probe::cut(Some(ADC_LEN), bytes.len()),
            None => Probe::More,
        },
        [0xAA, 0x55, code, high, low, TAIL, ..] if request_makes_sense(code, high, low) => Probe::Whole(SHORT_LEN),
        [0x55, 0xAA, code, high, low, TAIL, ..] if reply_makes_sense(code, high, low) => Probe::Whole(SHORT_LEN),
        [_] | [0xAA, 0x55, ..] | [0x55, 0xAA, ..] if bytes.len() < SHORT_LEN => wait,
        _ => Probe::Nothing,
    }
}

/// Whether the ADC words that have come so far all fit twelve bits.
fn twelve_bit(words: &[u8]) -> bool {
    words.iter().take(20).step_by(2).all(|high| *high < 0x10)
}

fn request_makes_sense(code: u8, high: u8, low: u8) -> bool {
    match code {
        0x00 | 0x03..=0x06 | 0x10 => high == 0 && low == 0,
        0x01 => low == 0,
        // The board acts on these whatever they carry, so a capture must show them.
        0x02 | 0x07 => true,
        _ => false,
    }
}

fn reply_makes_sense(code: u8, high: u8, low: u8) -> bool {
    match (code, u16::from_be_bytes([high, low])) {
        (0x00 | 0x10, 0) | (0x04..=0x06 | 0xFF, 0xFFFF) | (0x07, _) => true,
        (0x01 | 0x02, _) => high < 5 && low < 2,
        (0x04, percent) => percent <= 100,
        // -60 °C to 150 °C.
        (0x05, deci_kelvin) => (2130..=4230).contains(&deci_kelvin),
        // The gauge watches four cells at most.
        (0x06, millivolts) => millivolts <= 30_000,
        _ => false,
    }
}

fn report(bytes: &[u8], ended: bool) -> Probe {
    let layout = REPORTS.iter().find(|it| {
        [0, it.stated_len, 0xFE, it.subcommand].iter().zip(&bytes[3..]).all(|(expected, found)| expected == found)
    });
    let Some(&Report { len, .. }) = layout else { return Probe::Nothing };
    let Some([_, _, _, body @ .., found, t1, t2, t3]) = bytes.get(..len) else {
        return match ended {
            false => Probe::More,
            true if bytes.len() < REPORT_HEADER_LEN => Probe::Nothing,
            true => Probe::cut(Some(len), bytes.len()),
        };
    };
    let expected = sum8(body);
    if expected != *found {
        return Probe::Damaged(len, Problem::Sum { expected, found: *found });
    }
    match [*t1, *t2, *t3].into_iter().find(|byte| *byte != TAIL) {
        Some(found) => Probe::Damaged(len, Problem::Tail { expected: TAIL, found }),
        None => Probe::Whole(len),
    }
}
