//! Brings a row down to ASCII. Only punctuation and a few words matter.

use crate::reader::charset::Charset;
use crate::reader::frames::all_are;

/// Stands for a letter of another script.
pub(super) const LETTER: u8 = 0x7F;
/// Stands for any other character with no ASCII form, and for a control character.
pub(super) const SYMBOL: u8 = 0x02;

/// Chinese words that give a direction. Longer words come first.
const DIRECTION_WORDS: [(&str, &str); 13] = [
    ("发送", " send "),
    ("發送", " send "),
    ("请求", " request "),
    ("下发", " send "),
    ("写入", " write "),
    ("接收", " recv "),
    ("收到", " recv "),
    ("回复", " reply "),
    ("返回", " reply "),
    ("响应", " reply "),
    ("应答", " reply "),
    ("发", " send "),
    ("收", " recv "),
];
/// Behind a figure, these are parts of a date.
const DATE_WORDS: [(&str, &str); 3] = [("年", "-"), ("月", "-"), ("日", " ")];
const HALVES_OF_THE_DAY: [(&str, &str); 2] = [("上午", " AM "), ("下午", " PM ")];

const ENTITIES: [(&str, &str); 6] =
    [("&nbsp;", " "), ("&gt;", ">"), ("&lt;", "<"), ("&quot;", "\""), ("&#39;", "'"), ("&amp;", "&")];

/// Appends `row` to `out`.
pub(super) fn clean(row: &[u8], charset: Option<Charset>, out: &mut Vec<u8>) {
    let plain = |byte: &u8| ((b' '..0x7F).contains(byte) & (*byte != b'&')) | (*byte == b'\t');
    if all_are(row, plain) {
        out.extend_from_slice(row);
    } else {
        transcribe(&charset.map_or_else(|| String::from_utf8_lossy(row), |charset| charset.decode(row)), out);
    }
    drop_spelled_colours(out);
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

fn transcribe(text: &str, out: &mut Vec<u8>) {
    let mut done = 0;
    for (at, character) in text.char_indices() {
        let known =
            |list: &[(&'static str, &'static str)]| list.iter().copied().find(|it| text[at..].starts_with(it.0));
        let word = match character {
            _ if at < done => continue,
            '\x1B' => {
                done = at + control_sequence_len(&text.as_bytes()[at..]);
                continue;
            }
            '&' => known(&ENTITIES),
            '\u{4E00}'.. => {
                let of_a_date = known(&DATE_WORDS).filter(|_| out.last().is_some_and(u8::is_ascii_digit));
                of_a_date.or_else(|| known(&HALVES_OF_THE_DAY)).or_else(|| known(&DIRECTION_WORDS))
            }
            _ => None,
        };
        match word {
            Some((written, ascii)) => {
                out.extend_from_slice(ascii.as_bytes());
                done = at + written.len();
            }
            None => push_character(character, out),
        }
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
