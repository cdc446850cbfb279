//! Brings a row in any encoding down to ASCII. Only punctuation and a few words matter, so no tables are needed.

use crate::format::Feature;
use crate::reader::frames::all_are;

/// Stands for a letter of another script.
pub(super) const LETTER: u8 = 0x7F;
/// Stands for any other character with no ASCII form, and for a control character.
pub(super) const SYMBOL: u8 = 0x02;

/// Chinese words that give a direction, each with its GBK bytes. Longer words come first.
const MARKS: [(&str, &[u8], &str); 13] = [
    ("发送", b"\xB7\xA2\xCB\xCD", " send "),
    ("發送", b"\xB0\x6C\xCB\xCD", " send "),
    ("请求", b"\xC7\xEB\xC7\xF3", " request "),
    ("下发", b"\xCF\xC2\xB7\xA2", " send "),
    ("写入", b"\xD0\xB4\xC8\xEB", " write "),
    ("接收", b"\xBD\xD3\xCA\xD5", " recv "),
    ("收到", b"\xCA\xD5\xB5\xBD", " recv "),
    ("回复", b"\xBB\xD8\xB8\xB4", " reply "),
    ("返回", b"\xB7\xB5\xBB\xD8", " reply "),
    ("响应", b"\xCF\xEC\xD3\xA6", " reply "),
    ("应答", b"\xD3\xA6\xB4\xF0", " reply "),
    ("发", b"\xB7\xA2", " send "),
    ("收", b"\xCA\xD5", " recv "),
];
/// Whether one of those words starts with this byte, in UTF-8 and in GBK.
static STARTS_A_MARK: [[bool; 2]; 256] = {
    let (mut table, mut index) = ([[false; 2]; 256], 0);
    while index < MARKS.len() {
        table[MARKS[index].0.as_bytes()[0] as usize][0] = true;
        table[MARKS[index].1[0] as usize][1] = true;
        index += 1;
    }
    table
};
const ENTITIES: [(&[u8], u8); 6] =
    [(b"&nbsp;", b' '), (b"&gt;", b'>'), (b"&lt;", b'<'), (b"&quot;", b'"'), (b"&#39;", b'\''), (b"&amp;", b'&')];
/// What Windows-1252 shows for the bytes 80H to 9FH.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// Appends `row` to `out`, and says what encoding it showed, if one is worth naming.
pub(super) fn clean(row: &[u8], out: &mut Vec<u8>, scratch: &mut Vec<u8>) -> Option<Feature> {
    let encoding = to_ascii(row, out, scratch);
    drop_spelled_colours(out);
    encoding
}

/// A copy of a coloured log has its colour codes as text: `\033[0;36m`, or just `[0;36m`.
fn drop_spelled_colours(text: &mut Vec<u8>) {
    const ESCAPES: [&[u8]; 7] = [b"\\033", b"\\x1b", b"\\x1B", b"\\u001b", b"\\e", b"^[", b"#033"];
    if memchr::memchr(b'm', text).is_none() {
        return;
    }
    let (mut kept, mut at) = (0, 0);
    while let Some(&byte) = text.get(at) {
        let figures = || text[at + 1..].iter().take(12).take_while(|byte| matches!(byte, b'0'..=b'9' | b';')).count();
        if byte == b'[' && figures() > 0 && text.get(at + 1 + figures()) == Some(&b'm') {
            let escape = ESCAPES.iter().find(|escape| text[..kept].ends_with(escape)).map(|escape| escape.len());
            if escape.is_some() || matches!(text[at..], [_, b'0' | b'1', b';', ..] | [_, b'0', b'm']) {
                (kept, at) = (kept - escape.unwrap_or(0), at + 2 + figures());
                continue;
            }
        }
        text[kept] = byte;
        (kept, at) = (kept + 1, at + 1);
    }
    text.truncate(kept);
}

fn to_ascii(row: &[u8], out: &mut Vec<u8>, scratch: &mut Vec<u8>) -> Option<Feature> {
    let plain = |byte: &u8| ((b' '..0x7F).contains(byte) & (*byte != b'&')) | (*byte == b'\t');
    if all_are(row, plain) {
        out.extend_from_slice(row);
        return None;
    }
    let Ok(text) = str::from_utf8(row) else {
        let mostly_utf8 = row.utf8_chunks().any(|chunk| chunk.valid().chars().filter(|c| *c > '\u{7FF}').count() > 1);
        transcribe(row, !mostly_utf8, out);
        return (!mostly_utf8 && has_gbk_mark(row)).then_some(Feature::Gbk);
    };
    if undo_latin1(text, scratch) {
        let was_utf8 =
            str::from_utf8(scratch).is_ok_and(|text| text.chars().all(|c| !('\u{100}'..'\u{800}').contains(&c)));
        if was_utf8 || has_gbk_mark(scratch) {
            transcribe(scratch, !was_utf8, out);
            return Some(Feature::Misread);
        }
    }
    transcribe(row, false, out);
    None
}

fn has_gbk_mark(row: &[u8]) -> bool {
    (0..row.len()).any(|at| mark(&row[at..], true).is_some())
}

/// The length of the word of [`MARKS`] that `text` starts with, and its English.
#[inline]
fn mark(text: &[u8], gbk: bool) -> Option<(usize, &'static str)> {
    let first = text.first().filter(|first| STARTS_A_MARK[usize::from(**first)][usize::from(gbk)])?;
    MARKS.iter().find_map(|(utf8, in_gbk, word)| {
        let mark = if gbk { in_gbk } else { utf8.as_bytes() };
        (mark[0] == *first && text.starts_with(mark)).then_some((mark.len(), *word))
    })
}

/// The bytes that `text` was before it was read as Latin-1, if it can have been.
pub(super) fn undo_latin1(text: &str, bytes: &mut Vec<u8>) -> bool {
    bytes.clear();
    !text.is_ascii()
        && text.chars().all(|character| {
            let windows = || WINDOWS_1252.chars().position(|shown| shown == character).map(|at| 0x80 + at as u8);
            u8::try_from(character).ok().or_else(windows).map(|byte| bytes.push(byte)).is_some()
        })
}

fn transcribe(mut rest: &[u8], gbk: bool, out: &mut Vec<u8>) {
    while let Some(&first) = rest.first() {
        let used = match first {
            0x1B => control_sequence_len(rest),
            b'&' => {
                let (name, shown) =
                    ENTITIES.into_iter().find(|(name, _)| rest.starts_with(name)).unwrap_or((b"&", b'&'));
                out.push(shown);
                name.len()
            }
            0..0x80 => {
                push_character(first.into(), out);
                1
            }
            _ => foreign(rest, gbk, out),
        };
        rest = &rest[used..];
    }
}

/// A terminal's colour, cursor or title sequence.
fn control_sequence_len(text: &[u8]) -> usize {
    let through = |is_last: fn(&u8) -> bool| text[2..].iter().position(is_last).map_or(text.len(), |at| at + 3);
    match text.get(1) {
        Some(b'[') => through(|byte| !(0x20..0x40).contains(byte)),
        Some(b']') => through(|byte| matches!(byte, 0x07 | b'\\')),
        Some(b'(') => text.len().min(3),
        _ => 1,
    }
}

fn foreign(text: &[u8], gbk: bool, out: &mut Vec<u8>) -> usize {
    if let Some((len, word)) = mark(text, gbk) {
        out.extend_from_slice(word.as_bytes());
        return len;
    }
    let (character, len) = match *text {
        _ if !gbk => {
            let first = text[..text.len().min(4)].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
            first.map_or((char::REPLACEMENT_CHARACTER, 1), |character| (character, character.len_utf8()))
        }
        [0xA0, ..] => (' ', 1),
        [0xA3, low @ 0xA1..=0xFE, ..] => (char::from(low - 0x80), 2),
        [0xA1, low @ 0xA1..=0xFE, ..] => (gbk_symbol(low), 2),
        [0x81..=0xFE, 0x80..=0xFE, ..] => ('字', 2),
        _ => (char::REPLACEMENT_CHARACTER, 1),
    };
    push_character(character, out);
    len
}

fn gbk_symbol(low: u8) -> char {
    match low {
        0xA1 => ' ',
        0xA2 => '、',
        0xAB => '~',
        0xB0 | 0xB1 => '"',
        0xBE => '[',
        0xBF => ']',
        0xFA => '→',
        0xFB => '←',
        _ => char::REPLACEMENT_CHARACTER,
    }
}

fn push_character(character: char, out: &mut Vec<u8>) {
    let ascii = match character {
        '\t' | ' '..='~' => character as u8,
        '！'..='～' => (character as u32 - 0xFEE0) as u8,
        '\0' | '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}' | '\u{FEFF}' => return,
        '→' | '⇒' | '➡' | '▶' | '►' | '»' | '↑' => return out.extend_from_slice(b"->"),
        '←' | '⇐' | '⬅' | '◀' | '◄' | '«' | '↓' => return out.extend_from_slice(b"<-"),
        '␍' | '↵' | '⏎' => return out.extend_from_slice(b"<CR>"),
        '‐'..='―' | '−' => b'-',
        '‘' | '’' => b'\'',
        '“' | '”' => b'"',
        '、' => b',',
        '【' | '「' => b'[',
        '】' | '」' => b']',
        '│' | '┃' | '┊' => b'|',
        '〜' | '∼' | '˜' => b'~',
        '×' => b'x',
        _ if character.is_whitespace() => b' ',
        '\u{C0}'..='\u{1FFF}' | '\u{3040}'..='\u{D7FF}' => LETTER,
        _ => SYMBOL,
    };
    out.push(ascii);
}

pub(super) fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == LETTER
}

/// Each run of letters and digits, with where it starts.
pub(super) fn words(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + text[at..].iter().position(u8::is_ascii_alphanumeric)?;
        at = start + text[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        Some((start, &text[start..at]))
    })
}

/// In any case.
pub(super) fn is_among(word: &[u8], list: &[&str]) -> bool {
    list.iter().any(|known| known.as_bytes().eq_ignore_ascii_case(word))
}
