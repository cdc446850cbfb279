//! Readings of a row that only a checksum can justify.

use std::ops::Range;

use crate::format::Feature;
use crate::reader::charset::undo_latin1;
use crate::reader::text::escapes;

type Reading = Option<(Range<usize>, Feature)>;

/// Where the bytes start in a row that spells some of them out: behind its label.
fn unlabelled(text: &[u8]) -> Range<usize> {
    let label =
        text.iter().take(96).take_while(|byte| !b"~^".contains(byte)).enumerate().filter(|(_, byte)| **byte == b' ');
    label.last().map_or(0, |(at, _)| at)..text.len()
}

/// The row with `<EB>`, `[0D]`, `^M` and the like undone.
pub(super) fn unspelled(text: &[u8], bytes: &mut Vec<u8>) -> Reading {
    memchr::memchr3(b'>', b'^', b'}', text).or_else(|| memchr::memchr(b']', text))?;
    escapes::unspell(text, bytes);
    (bytes.len() + 4 < text.len()).then(|| (unlabelled(text), Feature::Escapes))
}

/// The row as the bytes that it was, before something took them for Latin-1.
pub(super) fn misread(row: &[u8], text: &[u8], bytes: &mut Vec<u8>) -> Reading {
    bytes.extend_from_slice(&undo_latin1(row)?);
    Some((unlabelled(text), Feature::Misread))
}

pub(super) fn base64(text: &[u8], bytes: &mut Vec<u8>) -> Reading {
    let span = Some(base64_word(text)).filter(|span| span.len() >= 8)?;
    escapes::base64(&text[span.clone()], bytes);
    Some((span, Feature::Base64))
}

/// The longest word that may be Base64.
pub(super) fn base64_word(text: &[u8]) -> Range<usize> {
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/');
    let (mut longest, mut at) = (0..0, 0);
    while let Some(start) = text[at..].iter().position(is_digit).map(|passed| at + passed) {
        at = start + text[start..].iter().take_while(|byte| is_digit(byte)).count();
        let word = start..at + text[at..].iter().take(2).take_while(|byte| **byte == b'=').count();
        if word.len() >= longest.len() && word.len().is_multiple_of(4) {
            longest = word;
        }
    }
    longest
}
