//! Remembers the words that have stood before frames. Behind the same words, even one byte is traffic.

use super::clean::is_letter;

const MOST_KEPT: usize = 16;
const LONGEST: usize = 160;

/// A digest of the text before some bytes, without its spaces and all that may be a figure or an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label {
    digest: u32,
    pub has_words: bool,
}

impl Label {
    /// `spelled` is whether characters follow it, and not numbers.
    pub(super) fn of(before: &[u8], spelled: bool) -> Self {
        let before = &before[before.len().saturating_sub(LONGEST)..];
        let telling = before.iter().filter(|byte| !byte.is_ascii_hexdigit() && **byte > b' ');
        let digest =
            telling.fold(u32::from(spelled), |digest, byte| (digest ^ u32::from(*byte)).wrapping_mul(0x0100_0193));
        Self { digest, has_words: before.iter().any(|byte| is_letter(*byte)) }
    }
}

#[derive(Debug, Default)]
pub(super) struct Labels(Vec<Label>);

impl Labels {
    pub(super) fn knows(&self, label: Label) -> bool {
        self.0.contains(&label)
    }

    pub(super) fn learn(&mut self, label: Label) {
        if !self.knows(label) {
            self.0.truncate(MOST_KEPT - 1);
            self.0.insert(0, label);
        }
    }
}
