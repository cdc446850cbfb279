//! Rows that were copied from a protocol's document: bytes with a comment, and templates.

use super::clean::LETTER;
use crate::reader::frames::is_hex;

/// How many bytes a row starts with, as pairs of digits with a space behind each.
fn leading_pairs(text: &[u8]) -> usize {
    text.chunks(3).take_while(|cell| matches!(cell, [high, low, b' '] if is_hex(*high) && is_hex(*low))).count()
}

/// Takes the comment off `30 44 34 32 (cell 1: 0D42H)`, as its figures are no bytes.
pub(super) fn drop_comment(text: &mut Vec<u8>) {
    let indent = text.len() - text.trim_ascii_start().len();
    let end = indent + 3 * leading_pairs(&text[indent..]);
    if let [b'(', comment @ .., b')'] = text[end..].trim_ascii()
        && end > indent
        && leading_pairs(comment) < 3
        && !comment.starts_with(b"~")
    {
        text.truncate(end - 1);
    }
}

/// Whether a row has a name in the place of a byte: `55 AA 06 <high byte> <low byte> FF`.
pub(super) fn is_template(text: &[u8]) -> bool {
    let text = text.trim_ascii_start();
    let pairs = leading_pairs(text);
    let [b'<', rest @ ..] = &text[3 * pairs..] else { return false };
    let name = rest.split(|byte| *byte == b'>').next().unwrap_or_default();
    pairs >= 2 && (name.contains(&LETTER) || name.iter().any(|byte| matches!(byte, b'g'..=b'w')))
}
