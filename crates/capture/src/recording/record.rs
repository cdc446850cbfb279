//! What happened during a visit, and its bytes inside a block.

use cellwire_decode::Direction;
use cellwire_model::Millis;

/// One event of a visit. Lines are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Record<'a> {
    Bytes {
        line: u8,
        time: Millis,
        direction: Direction,
        bytes: &'a [u8],
    },
    /// The wait for the rest of a frame was given up.
    Flush {
        line: u8,
        time: Millis,
    },
    Opened {
        line: u8,
        time: Millis,
        baud: u32,
    },
    Closed {
        line: u8,
        time: Millis,
    },
    /// Anything else that belongs to the visit, such as the site's name.
    Note {
        time: Millis,
        key: &'a str,
        text: &'a str,
    },
}

/// Sets the time back to 0, so that the next record gives it in full.
pub(super) const RESTART: [u8; 4] = [0; 4];
const SENT: u8 = 1;
const RECEIVED: u8 = 2;
const FLUSH: u8 = 3;
const OPENED: u8 = 4;
const CLOSED: u8 = 5;
const NOTE: u8 = 6;

const LONGEST_KEY: usize = 255;
const LONGEST_TEXT: usize = 512 << 10;

fn put_number(mut value: u64, out: &mut Vec<u8>) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

fn take_number(bytes: &mut &[u8]) -> Option<u64> {
    let digits = bytes.split_off(..=bytes.iter().take(10).position(|byte| *byte < 0x80)?)?;
    Some(digits.iter().rfold(0, |value, digit| value << 7 | u64::from(digit & 0x7F)))
}

impl<'a> Record<'a> {
    /// `clock` is the time of the record before, and becomes this one's.
    pub(super) fn emit(&self, clock: &mut Millis, out: &mut Vec<u8>) {
        let mut put = |kind: u8, line: u8, time: Millis, parts: &[&[u8]]| {
            let step = time.wrapping_sub(std::mem::replace(clock, time));
            out.extend_from_slice(&[kind, line]);
            put_number((step << 1 ^ step >> 63) as u64, out);
            put_number(parts.iter().map(|part| part.len() as u64).sum(), out);
            parts.iter().for_each(|part| out.extend_from_slice(part));
        };
        let cut = |text: &'a str, len: usize| &text.as_bytes()[..text.floor_char_boundary(len)];
        match *self {
            Self::Bytes { line, time, direction: Direction::Sent, bytes } => put(SENT, line, time, &[bytes]),
            Self::Bytes { line, time, bytes, .. } => put(RECEIVED, line, time, &[bytes]),
            Self::Flush { line, time } => put(FLUSH, line, time, &[]),
            Self::Opened { line, time, baud } => put(OPENED, line, time, &[&baud.to_le_bytes()]),
            Self::Closed { line, time } => put(CLOSED, line, time, &[]),
            Self::Note { time, key, text } => {
                let key = cut(key, LONGEST_KEY);
                put(NOTE, 0, time, &[&[key.len() as u8], key, cut(text, LONGEST_TEXT)]);
            }
        }
    }

    /// Takes the next record off `body`, passing over those of a kind that this version does not know.
    pub(super) fn parse(body: &mut &'a [u8], clock: &mut Millis) -> Option<Self> {
        loop {
            let (kind, line, step) = (*body.split_off_first()?, *body.split_off_first()?, take_number(body)?);
            let len = take_number(body)?.try_into().ok()?;
            let bytes = body.split_off(..len)?;
            let time = if kind == RESTART[0] {
                0
            } else {
                clock.wrapping_add((step >> 1) as Millis ^ -((step & 1) as Millis))
            };
            *clock = time;
            return Some(match kind {
                SENT => Self::Bytes { line, time, direction: Direction::Sent, bytes },
                RECEIVED => Self::Bytes { line, time, direction: Direction::Received, bytes },
                FLUSH => Self::Flush { line, time },
                OPENED => Self::Opened { line, time, baud: u32::from_le_bytes(*bytes.first_chunk()?) },
                CLOSED => Self::Closed { line, time },
                NOTE => {
                    let (key_len, rest) = bytes.split_first()?;
                    let (key, text) = rest.split_at_checked((*key_len).into())?;
                    Self::Note { time, key: str::from_utf8(key).ok()?, text: str::from_utf8(text).ok()? }
                }
                _ => continue,
            });
        }
    }
}
