//! Detects the character encoding of a file, once.
//!
//! UTF-16 becomes UTF-8 as it comes in. A file in any other encoding may hold raw bytes of the wire beside its text, so
//! it keeps its bytes, and only the text of a row is decoded.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, UTF_8, WINDOWS_1252, mem};

use super::raw;

/// So many rows vote, as one row with noise in it rules its true encoding out.
const ROWS_ASKED: usize = 15;

/// An encoding in which ASCII is ASCII.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Charset {
    pub encoding: &'static Encoding,
    /// Some program took the text for Latin-1, and saved that as UTF-8.
    pub is_misread: bool,
}

impl Charset {
    /// `None` where all the text is ASCII.
    pub fn detect(sample: &[u8]) -> Option<Self> {
        let rows = sample.split(|byte| b"\r\n".contains(byte)).filter(|row| !row.is_ascii());
        let texts = rows.map(|row| &row[..raw::start(row).unwrap_or(row.len())]);
        let votes: Vec<_> = texts.filter(|text| !text.is_ascii()).take(ROWS_ASKED).map(Self::of_row).collect();
        votes.iter().copied().max_by_key(|vote| votes.iter().filter(|other| *other == vote).count())
    }

    fn of_row(row: &[u8]) -> Self {
        match undo_latin1(row).map(|bytes| guess(&bytes)).filter(|encoding| [UTF_8, GBK].contains(encoding)) {
            Some(encoding) => Self { encoding, is_misread: true },
            None => Self { encoding: guess(row), is_misread: false },
        }
    }

    /// Valid UTF-8 stays as it is: logs get joined, and other text is almost never valid by chance.
    pub fn decode(self, row: &[u8]) -> Cow<'_, str> {
        match self.is_misread.then(|| undo_latin1(row)).flatten() {
            Some(bytes) => self.encoding.decode_without_bom_handling(&bytes).0.into_owned().into(),
            None => str::from_utf8(row).map_or_else(|_| self.encoding.decode_without_bom_handling(row).0, Cow::from),
        }
    }
}

/// A log has few words to go by. Its direction words are read in English and Chinese, so the guess leans to those two.
fn guess(text: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(text, true);
    // Accented letters would pass for rare Chinese characters, and so would `°` with the letter behind it.
    let has_common_character = text.windows(2).any(|pair| matches!(pair, [0xA1..=0xD7, 0xA1..=0xFE]));
    match detector.guess(Some(b"cn"), Utf8Detection::Allow) {
        encoding if encoding == UTF_8 || (has_common_character && !encoding.is_single_byte()) => encoding,
        _ => WINDOWS_1252,
    }
}

/// The bytes that `row` was before some program took them for Latin-1 or Windows-1252, if that can have happened.
pub(super) fn undo_latin1(row: &[u8]) -> Option<Cow<'_, [u8]>> {
    let text = str::from_utf8(row).ok().filter(|text| !text.is_ascii() && text.chars().all(|it| it <= '™'))?;
    if mem::is_str_latin1(text) {
        return Some(mem::encode_latin1_lossy(text));
    }
    let (bytes, _, has_others) = WINDOWS_1252.encode(text);
    (!has_others).then_some(bytes)
}
