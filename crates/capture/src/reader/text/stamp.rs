//! Finds the time stamp of a row.

use std::ops::Range;

use cellwire_model::Millis;

use super::clean::{LETTER, is_among, is_letter, words};
use crate::reader::frames::{is_hex, number};

/// Takes the place of a stamp's characters, so that they never become bytes.
pub(super) const BLANK: u8 = 0x01;

/// Where a row's stamp stands and how to read it. It serves for every row of the same build.
#[derive(Clone, Debug)]
pub(super) struct Stamp {
    pub span: Range<usize>,
    pub form: Form,
    pub date: Option<Range<usize>>,
}

impl Stamp {
    pub(super) fn end(&self) -> usize {
        self.span.end.max(self.date.as_ref().map_or(0, |date| date.end))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Clock,
    /// Year to second in figures, with any separators or none.
    Compact,
    /// A count of units, each ten to this power of a millisecond.
    Count(i32),
    /// A figure with so many decimals that starts its row, with no mark, unit or key. It may be seconds.
    Bare(usize),
}

pub(super) fn digits_at(text: &[u8], at: usize) -> usize {
    text.get(at..).map_or(0, |rest| rest.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

/// Finds the row's first stamp, and blanks it and any date. `colon_hex` says that `00:00:23` may well be
/// bytes, and `dotted_hex` that `30.41` may.
pub(super) fn take(text: &mut [u8], original: &mut Vec<u8>, colon_hex: bool, dotted_hex: bool) -> Option<Stamp> {
    let (mut clock, mut count, mut date) = (None, None, named_date(text));
    let mut at = date.as_ref().map_or(0, |date| date.end);
    // A stamp stands near one end of its row.
    let middle = 96..text.len().saturating_sub(64);
    // Behind an escape, digits are the characters of a string.
    let limit = memchr::memchr_iter(b'\\', text)
        .find(|at| matches!(text[*at..], [_, b'x', high, low, ..] if is_hex(high) && is_hex(low)));
    while at < limit.unwrap_or(text.len()) && clock.is_none() {
        at = if middle.contains(&at) { middle.end } else { at };
        let len = digits_at(text, at);
        let before = at.checked_sub(1).map(|before| text[before]);
        let after_date = date.as_ref().is_some_and(|date: &Range<usize>| leads_to_a_clock(text.get(date.end..at)));
        // Most numbers of a row are its bytes.
        let is_byte = len <= 2
            && before == Some(b' ')
            && match text[at + len..] {
                [b' ', next, ..] | [next, ..] => is_hex(next),
                [] => at >= 2 && is_hex(text[at - 2]),
            };
        if len > 0
            && !is_byte
            && (after_date || before.is_none_or(|byte| !byte.is_ascii_alphanumeric() && byte != b'~'))
        {
            if let Some(end) = compact_end(text, at) {
                clock = Some((at..end, Form::Compact));
                break;
            }
            if let Some(end) = date_end(text, at).filter(|_| date.is_none()) {
                date = Some(at..end);
                at = end;
                continue;
            }
            clock = clock_end(text, at, after_date, colon_hex).map(|end| (at..end, Form::Clock));
            count = count
                .or_else(|| count_at(text, at, len).filter(|(span, _)| !(dotted_hex && len == 2 && span.len() == 5)));
        }
        at += len.max(1);
    }
    // `Sat Mar 14 14:07:10 2026`
    if let (Some(date), Some((clock, _))) = (&mut date, &clock)
        && text[date.start].is_ascii_alphabetic()
        && matches!(text[clock.end..], [b' ', b'2', b'0', ..])
        && digits_at(text, clock.end + 1) == 4
    {
        date.end = clock.end + 5;
    }
    let found = clock.or(count);
    if found.is_some() {
        original.clear();
        original.extend_from_slice(text);
    }
    for span in date.iter().chain(found.iter().map(|(span, _)| span)) {
        text[span.clone()].fill(BLANK);
    }
    found.map(|(span, form)| Stamp { span, form, date })
}

fn leads_to_a_clock(between: Option<&[u8]>) -> bool {
    between.is_some_and(|it| {
        it.len() == 1 || it.len() < 8 && matches!(it.trim_ascii(), b"" | b"," | b"AM" | b"PM") && !it.is_empty()
    })
}

/// `Mar 14`, `March 14, 2026` or `14-Mar-26`, with a time behind it.
fn named_date(text: &[u8]) -> Option<Range<usize>> {
    let start = &text[..text.len().min(64)];
    let colon = memchr::memchr(b':', start)?;
    let (at, name) = words(&start[..colon]).find(|(_, word)| cellwire_model::typed::month(word).is_some())?;
    let before = words(&start[..at])
        .last()
        .filter(|(from, day)| from + day.len() + 1 == at && matches!(digits_at(day, 0), 1 | 2));
    let is_a_clock = |from: usize, word: &[u8]| word.len() <= 2 && text.get(from + word.len()) == Some(&b':');
    let after = words(&start[at..]).skip(1).map(|(from, word)| (at + from, word));
    let numbers = after.take(2).take_while(|(from, word)| digits_at(word, 0) == word.len() && !is_a_clock(*from, word));
    let end = numbers.last().map(|(from, word)| from + word.len()).or(before.map(|_| at + name.len()))?;
    Some(before.map_or(at, |(from, _)| from)..end)
}

fn date_end(text: &[u8], at: usize) -> Option<usize> {
    let first = digits_at(text, at);
    let separator = *text.get(at + first).filter(|byte| b"-/.".contains(byte))?;
    let second = digits_at(text, at + first + 1);
    let third_at = at + first + second + 2;
    let third = digits_at(text, third_at);
    let end = third_at + third;
    let is_year = |at: usize| matches!(text[at..], [b'1', b'9', ..] | [b'2', b'0', ..]);
    let fits = match (first, second, third) {
        (4, 1 | 2, 1 | 2) => is_year(at),
        (1 | 2, 1 | 2, 4) => is_year(third_at),
        (1 | 2, 1 | 2, 2) => text.get(end) == Some(&b' ') && clock_end(text, end + 1, true, false).is_some(),
        _ => false,
    };
    (fits && text[third_at - 1] == separator).then_some(end)
}

/// `20260314140710123`, `20260314 140710` or `2026-03-14 14-07-10`.
fn compact_end(text: &[u8], at: usize) -> Option<usize> {
    let [b'2', b'0', b'1'..=b'4', b'0'..=b'9', ..] = text[at..] else { return None };
    let mut end = at + 4;
    for (index, most) in [12, 31, 23, 59, 59].into_iter().enumerate() {
        let is_separator =
            |byte: &&u8| matches!(**byte, b'-' | b'/' | b'.' | b'_' | LETTER) || (index == 2 && b" T".contains(byte));
        end += text[end..].iter().take(2).take_while(is_separator).count();
        number(text.get(end..end + 2)?, 10).filter(|field| *field <= most && (index > 1 || *field > 0))?;
        end += 2;
    }
    end += match text[end..] {
        [b'.' | b'_' | b'-', ..] if digits_at(text, end + 1) > 2 => 1 + digits_at(text, end + 1),
        _ if digits_at(text, end) == 3 => 3,
        _ => 0,
    };
    text.get(end).is_some_and(|next| !next.is_ascii_alphanumeric()).then_some(end)
}

fn clock_end(text: &[u8], at: usize, after_date: bool, colon_hex: bool) -> Option<usize> {
    let hours = digits_at(text, at);
    let field = |at: usize| text.get(at) == Some(&b':') && digits_at(text, at + 1) == 2 && text[at + 1] < b'6';
    let in_hex = at >= 3 && text[at - 1] == b':' && is_hex(text[at - 2]) && is_hex(text[at - 3]);
    if hours > 2 || !field(at + hours) || (in_hex && !after_date) {
        return None;
    }
    let has_seconds = field(at + hours + 3);
    let mut end = at + hours + if has_seconds { 6 } else { 3 };
    let fraction = digits_at(text, end + 1);
    let has_fraction = match text.get(end) {
        Some(b'.') => fraction > 0,
        Some(b',' | b':') => fraction > 2 && text.get(end + 1 + fraction).is_none_or(|next| !is_hex(*next)),
        _ => false,
    };
    if has_fraction {
        end += 1 + fraction;
    } else {
        let goes_on =
            matches!(text[end..], [b':', next, ..] if is_hex(next)) || text.get(end).is_some_and(|next| is_hex(*next));
        let bracketed = at > 0 && text[at - 1] == b'[' && text.get(end) == Some(&b']');
        let last = !bracketed && !text[end..].iter().any(u8::is_ascii_alphanumeric);
        let no_hour = number(&text[at..at + hours], 10)? > 23;
        let leads = at == 0 && !last && !colon_hex && text.get(end) == Some(&b' ');
        if !after_date && (goes_on || (last && colon_hex) || (!bracketed && (no_hour || !(has_seconds || leads)))) {
            return None;
        }
    }
    Some(end + suffix_len(&text[end..]))
}

/// A zone, or the half of the day.
fn suffix_len(text: &[u8]) -> usize {
    match text {
        [b'Z', ..] => 1,
        [b'+' | b'-', _, _, b':', b'0' | b'3' | b'4', b'0' | b'5', ..] if digits_at(text, 1) == 2 => 6,
        [b'+' | b'-', ..] if digits_at(text, 1) == 4 => 5,
        [b' ', b'+' | b'-', ..] if digits_at(text, 2) == 4 => 6,
        [b' ', b'+' | b'-', _, _, b':', b'0' | b'3' | b'4', b'0' | b'5', ..] if digits_at(text, 2) == 2 => 7,
        [b' ', b'A' | b'P' | b'a' | b'p', b'M' | b'm', ..] => 3,
        [b'A' | b'P' | b'a' | b'p', b'M' | b'm', ..] => 2,
        _ => 0,
    }
}

/// Seconds or milliseconds, since 1970 or since the log began.
fn count_at(text: &[u8], at: usize, len: usize) -> Option<(Range<usize>, Form)> {
    let before = &text[at.saturating_sub(32)..at];
    let fraction = digits_at(text, at + len + 1);
    let mut end = at + len;
    let has_fraction = fraction > 0
        && match text[end] {
            b'.' => true,
            b',' => fraction > 2 && matches!(text.get(end + 1 + fraction), Some(b';' | b'\t' | b'"' | b']' | b' ')),
            _ => false,
        };
    if has_fraction {
        end += 1 + fraction;
        if let [b'e' | b'E', b'-' | b'+', ..] = text[end..] {
            end += 2 + digits_at(text, end + 2);
        }
    }
    let after = &text[end..];
    if before.ends_with(b".") || matches!(after, [b'.', next, ..] if is_hex(*next)) {
        return None;
    }
    let unit =
        words(&after[..after.len().min(5)]).next().filter(|(at, _)| after[..*at].iter().all(|byte| *byte == b' '));
    let power = unit.and_then(|(at, unit)| Some((at + unit.len(), unit_power(unit)?)));
    if power.is_none() && after.first().is_some_and(|next| is_letter(*next)) {
        return None;
    }
    let key = words(before).last().map(|(_, word)| word);
    let keyed =
        key.is_some_and(|key| is_among(key, &["t", "ts", "time", "timestamp", "stamp", "ms", "millis", "elapsed"]));
    let leading = at <= 32 && !before.iter().any(|byte| is_letter(*byte));
    let followed = after.iter().any(u8::is_ascii_alphanumeric) && !matches!(after, [b'\\' | b'~' | b'<' | b'^', ..]);
    let since_1970 = matches!(text[at..], [b'1', b'4'..=b'9', ..]) && (keyed || (leading && followed));
    let in_a_cell = matches!(before.last(), Some(b',' | b';' | b'\t')) && fraction > 2;
    let opening = before.trim_ascii_end();
    let is_marked = matches!(opening, [.., b'[' | b'(' | b'<' | b'+' | b'@']);
    // A shorter figure in brackets is a byte or a row's number, and one with leading zeros an offset.
    let is_padded = len + before.len() - opening.len() >= 5 && (text[at] != b'0' || len == 1);
    let has_level = matches!(after, [b']', b'[', b'E' | b'W' | b'I' | b'D' | b'V', b']', ..]);
    let since_boot = leading && opening.ends_with(b"[") && after.starts_with(b"]") && (is_padded || has_level);
    let form = match power {
        Some((unit_end, power)) if leading || keyed => return Some((at..end + unit_end, Form::Count(power))),
        _ if since_1970 && matches!(len, 10 | 13 | 16) => Form::Count(13 - len as i32),
        _ if keyed && key.is_some_and(|key| is_among(key, &["ms", "millis"])) => Form::Count(0),
        _ if has_fraction && (keyed || in_a_cell) => Form::Count(3),
        _ if has_fraction && leading && (followed || fraction > 2) => {
            let is_record = words(after).next().is_some_and(|(_, word)| is_among(word, &["tx", "rx"]))
                && words(after).nth(1).is_some();
            if is_marked || is_record || fraction > 3 { Form::Count(3) } else { Form::Bare(fraction) }
        }
        _ if since_boot && !has_fraction && len <= 10 => Form::Count(0),
        // The log of Espressif's SDK: `I (1234) tag:`.
        _ if matches!(before, [b'E' | b'W' | b'I' | b'D' | b'V', b' ', b'(']) => Form::Count(0),
        _ => return None,
    };
    Some((at..end, form))
}

/// The power of ten that turns a unit of time into milliseconds.
pub(super) fn unit_power(unit: &[u8]) -> Option<i32> {
    match unit {
        b"s" | b"sec" => Some(3),
        b"ms" => Some(0),
        b"us" => Some(-3),
        b"ns" => Some(-6),
        _ => None,
    }
}

/// A decimal number times ten to `power`, rounded down.
pub(super) fn scaled(text: &[u8], mut power: i32) -> Option<Millis> {
    let whole = digits_at(text, 0);
    let fraction = if matches!(text.get(whole), Some(b'.' | b',' | b':')) { digits_at(text, whole + 1) } else { 0 };
    let end = if fraction > 0 { whole + 1 + fraction } else { whole };
    if let [b'e' | b'E', sign @ (b'-' | b'+'), exponent @ ..] = &text[end..] {
        let exponent = number(exponent.get(..digits_at(exponent, 0))?, 10)?.min(30) as i32;
        power += if *sign == b'-' { -exponent } else { exponent };
    }
    let (mut digits, mut value) = (text[..end].iter().filter(|byte| byte.is_ascii_digit()), 0);
    for _ in 0..whole as i32 + power {
        value = value * 10 + digits.next().map_or(0, |digit| Millis::from(digit - b'0'));
        // Far below the end of the type, so that no difference of two times overflows.
        if value >= 1 << 53 {
            return None;
        }
    }
    (whole > 0).then_some(value)
}
