//! Direction marks: words, and arrows where they are not mere quoting or decoration.

use cellwire_decode::Direction::{self, Received, Sent};

use super::clean::{is_among, words};
use super::stamp::BLANK;

const HOSTS: &[&str] = &["pc", "host", "master", "computer", "dte", "app"];

fn of_word(word: &[u8]) -> Option<Direction> {
    let word = &word[..word.iter().take_while(|byte| byte.is_ascii_alphabetic()).count()];
    let mut lower = [0; 12];
    let lower = lower.get_mut(..word.len())?;
    lower.copy_from_slice(word);
    lower.make_ascii_lowercase();
    match &*lower {
        b"tx" | b"txd" | b"send" | b"sent" | b"sending" | b"snd" | b"write" | b"written" | b"writing" | b"wrote"
        | b"out" | b"outgoing" | b"request" | b"req" | b"query" | b"transmit" | b"transmitted" => Some(Sent),
        b"rx" | b"rxd" | b"recv" | b"rcv" | b"rcvd" | b"receive" | b"received" | b"receiving" | b"read"
        | b"incoming" | b"reply" | b"response" | b"resp" | b"rsp" | b"answer" => Some(Received),
        _ => None,
    }
}

/// The direction that the words of `text` give. The last one counts, but none outdoes TX or RX.
pub(super) fn by_word(text: &[u8]) -> Option<Direction> {
    let mut found = None;
    for (at, word) in words(text) {
        let after = &text[at + word.len()..];
        let set_off = !matches!(after, [b' ', next, ..] if next.is_ascii_lowercase());
        let labels = matches!(after, [b':' | b']' | b'>', ..]);
        let direction = match word {
            b"IN" => Some(Received),
            b"in" | b"In" if set_off && after != b" " => Some(Received),
            b"out" if !set_off => None,
            _ if labels && is_among(word, &["master", "slave"]) && !text.iter().any(|byte| b"<>".contains(byte)) => {
                Some(if word.len() == "master".len() { Sent } else { Received })
            }
            b"R" if labels => Some(Received),
            b"W" | b"T" | b"S" if labels && !text[..at].ends_with(b"][") => Some(Sent),
            _ => of_word(word),
        };
        if direction.is_some() && matches!(word, [_, b'x' | b'X', ..]) {
            return direction;
        }
        found = direction.or(found);
    }
    found
}

/// Whether `text` begins with a word that gives a direction, has TX or RX in it, or is too short to be prose.
pub(super) fn leads(text: &[u8]) -> bool {
    let mut worded = words(text).filter(|(_, word)| word[0].is_ascii_alphabetic());
    let Some((_, first)) = worded.next() else { return true };
    let is_plain = |(_, word): (usize, &[u8])| is_among(word, &["tx", "rx"]);
    let is_socat = matches!(text, [b'<' | b'>', b' ', BLANK, ..]);
    is_socat || words(text).any(is_plain) || by_word(first).is_some() || is_among(first, HOSTS) || worded.count() < 2
}

/// Whether `text` has one word at the most.
pub(super) fn is_terse(text: &[u8]) -> bool {
    words(text).filter(|(_, word)| word[0].is_ascii_alphabetic()).nth(1).is_none()
}

/// The direction in a field of JSON or CSV that follows the bytes.
pub(super) fn in_later_field(tail: &[u8]) -> Option<Direction> {
    let is_field =
        matches!(tail, [b',' | b';' | b'\t', ..] | [b'"' | b'\'' | b']', b',' | b';', ..] | [b' ', b'|', b' ', ..]);
    let short = tail.get(..64).unwrap_or(tail);
    let value = |(at, word): (usize, &[u8])| {
        let is_key =
            matches!(short[at + word.len()..], [b'"' | b'\'', b':', ..] | [b':', ..] | [b' ', b'0'..=b'z', ..]);
        by_word(word).filter(|_| !is_key)
    };
    if is_field { words(short).find_map(value) } else { None }
}

/// What the log's arrows mean. `>` is a mark only in a log that also has `<`, and only past its mail quoting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::reader) struct Arrows {
    /// How many `>` stand before a `<`, once one was seen.
    quoting: Option<usize>,
}

impl Arrows {
    /// The direction that the text before some bytes gives.
    pub(super) fn direction(&mut self, text: &[u8]) -> Option<Direction> {
        if !text.iter().any(|byte| matches!(byte, b'<' | b'>')) {
            return by_word(text);
        }
        let by_arrow = self.by_arrow(text);
        by_word(text).or(by_arrow)
    }

    fn by_arrow(&mut self, text: &[u8]) -> Option<Direction> {
        let (mut rights, mut in_tag, mut last) = (0, false, None);
        for (at, byte) in text.iter().enumerate() {
            let opens_tag =
                || text.get(at + 1).is_none_or(|next| next.is_ascii_alphanumeric() || b"/\x01".contains(next));
            match byte {
                b'<' if opens_tag() && !text[..at].ends_with(b"<") => in_tag = true,
                b'<' => last = Some((at, Received, rights)),
                b'>' if in_tag => in_tag = false,
                b'>' => {
                    rights += 1;
                    last = Some((at, Sent, rights));
                }
                _ => {}
            }
        }
        let (at, direction, rights) = last?;
        if words(&text[at..]).next().is_some_and(|(_, word)| is_among(word, HOSTS)) {
            return Some(if direction == Sent { Received } else { Sent });
        }
        if words(&text[..at]).last().is_some_and(|(_, word)| is_among(word, HOSTS)) {
            return Some(direction);
        }
        if direction == Received {
            self.quoting = Some(rights);
            return Some(Received);
        }
        let after_stamp = text[..at].contains(&BLANK) && text[..at].ends_with(b">");
        (after_stamp || self.quoting.is_some_and(|quoting| rights > quoting)).then_some(Sent)
    }
}
