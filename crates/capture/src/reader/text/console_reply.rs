//! A console's reply while it is gathered from a log's rows.

use crate::reader::assembler::Origin;

/// What a logger or a mail program puts before each row. Its figures and words vary, and its punctuation does not.
#[derive(Debug, Default)]
pub(super) struct Prefix {
    punctuation: Vec<u8>,
    /// How many follow the last of that.
    words: usize,
}

impl Prefix {
    pub(super) fn of(text: &[u8]) -> Self {
        let after = text.iter().rposition(u8::is_ascii_punctuation).map_or(0, |at| at + 1);
        let words = text[after..].split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).count();
        Self { punctuation: text.iter().copied().filter(u8::is_ascii_punctuation).collect(), words }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.punctuation.is_empty() && self.words == 0
    }

    /// A row that does not start this way is left whole.
    pub(super) fn strip<'a>(&self, row: &'a [u8]) -> &'a [u8] {
        let mut signs = row.iter().enumerate().filter(|(_, byte)| byte.is_ascii_punctuation());
        let is_next = |_, wanted: &u8| signs.next().filter(|(_, found)| *found == wanted).map(|(at, _)| at + 1);
        let Some(after) = self.punctuation.iter().try_fold(0, is_next) else { return row.trim_ascii_start() };
        (0..self.words).fold(row[after..].trim_ascii_start(), |rest, _| {
            rest[rest.iter().take_while(|byte| !byte.is_ascii_whitespace()).count()..].trim_ascii_start()
        })
    }
}

#[derive(Debug, Default)]
pub(super) struct Console {
    /// The reply so far, without its prefixes.
    pub reply: Vec<u8>,
    pub origin: Origin,
    pub prefix: Prefix,
    /// The last row that was not blank. It may turn out to be an echo.
    pub above: Vec<u8>,
    pub has_strings: bool,
}
