//! Finds the bytes of one row. It reads the row as numbers and as characters, and keeps what the frames bear out.

mod by_character;
mod by_number;
mod readings;

use std::ops::Range;

use super::labels::{Label, Labels};
use super::numbers::{Layout, Numbers, Radix};
use super::tokens::{Token, separator};
use crate::format::Feature;
use crate::reader::assembler::{Style, Trust};
use crate::reader::frames::{CONVINCING, Verifier, hex_len};

/// Some bytes of a row.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    /// In the row's text.
    pub span: Range<usize>,
    bytes: Range<usize>,
    pub trust: Trust,
    pub style: Style,
    pub notation: Feature,
    /// The digits of a dump's offset.
    pub offset: Option<Range<usize>>,
    /// Up to one less than this many zeros at the end may be padding.
    pub word_size: usize,
    pub has_text_column: bool,
    pub lost_its_cr: bool,
}

/// Whether a frame from an earlier row waits for more, and whether that one began as text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Open {
    pub any: bool,
    pub text: bool,
}

#[derive(Debug, Default)]
pub(super) struct Finder {
    pub radix: Radix,
    /// The radixes in which some row had the start of a frame.
    pub suspects: [bool; Radix::ALL.len()],
    /// In the order of the row.
    pub pieces: Vec<Piece>,
    bytes: Vec<u8>,
    labels: Labels,
    /// The last sure bytes were a string.
    is_spelling: bool,
    layout: Layout,
    pub verifier: Verifier,
    tokens: Vec<Token>,
    numbers: Numbers,
    alternative: Numbers,
    scratch: Vec<u8>,
}

impl Finder {
    /// `text` is `row` in ASCII, with its stamp blanked.
    pub(super) fn read(&mut self, row: &[u8], text: &[u8], stamp_end: usize, open: Open) {
        self.clear();
        let by_number = self.weigh_numbers(text, stamp_end, open);
        if self.take_strings(text, by_number, open) {
            return;
        }
        let has_numbers =
            by_number >= CONVINCING || (!open.text && self.has_solid_run() && !self.is_in_text_frame(text));
        if !has_numbers && self.take_text_frames(text, open) {
            self.take_other_runs(text, None);
        } else {
            self.take_numbers(text, by_number, open);
            self.take_verified_text_frames(text);
        }
        self.take_better_reading(row, text, stamp_end);
    }

    pub(super) fn bytes(&self, piece: &Piece) -> &[u8] {
        &self.bytes[piece.bytes.clone()]
    }

    /// Whether the row has so little that it may be a heading with a count in it.
    pub(super) fn is_slight(&self) -> bool {
        matches!(&self.pieces[..], [only] if only.trust == Trust::BetweenFrames && only.bytes.len() == 1)
    }

    /// Whether the last row had this between its bytes.
    pub(super) fn parts_with(&self, punctuation: u8) -> bool {
        self.layout.gap == separator(punctuation)
    }

    pub(super) fn is_offset(&self, word: &[u8]) -> bool {
        let digits = word.strip_suffix(b":").unwrap_or(word);
        self.layout.offset_width == Some(digits.len()) && digits.len() > 2 && hex_len(digits) == digits.len()
    }

    fn clear(&mut self) {
        self.pieces.clear();
        self.bytes.clear();
    }

    /// Makes a piece of the bytes from `from` on.
    fn add(&mut self, span: Range<usize>, from: usize, trust: Trust, style: Style, notation: Feature) -> &mut Piece {
        let at = self.pieces.partition_point(|piece| piece.span.start <= span.start);
        let (bytes, offset, has_text_column, lost_its_cr) = (from..self.bytes.len(), None, false, false);
        self.pieces.insert_mut(
            at,
            Piece { span, bytes, trust, style, notation, offset, word_size: 1, has_text_column, lost_its_cr },
        )
    }

    fn is_taken(&self, span: &Range<usize>) -> bool {
        let after = self.pieces.partition_point(|piece| piece.span.start < span.end);
        self.pieces[..after].last().is_some_and(|piece| piece.span.end > span.start)
    }

    /// Tries the readings that only a checksum can justify, where the usual ones leave something to wish for.
    fn take_better_reading(&mut self, row: &[u8], text: &[u8], stamp_end: usize) {
        let covered: usize = self.pieces.iter().filter(|it| it.trust == Trust::Sure).map(|it| it.span.len()).sum();
        if self.pieces.iter().any(|piece| piece.offset.is_some() || piece.has_text_column)
            || text.len().saturating_sub(covered + stamp_end) < 2
        {
            return;
        }
        let mut to_beat = None;
        for reading in 0..4 {
            let mut bytes = std::mem::take(&mut self.scratch);
            bytes.clear();
            let found = match reading {
                // First, as a sensor's sum may also fit with `<5C>5` taken for two numbers.
                0 => readings::unspelled(text, &mut bytes),
                1 => self.all_numbers(text, stamp_end, &mut bytes),
                2 => readings::misread(row, text, &mut bytes),
                _ => readings::base64(text, &mut bytes),
            };
            let (frames, total) = if found.is_some() { self.verifier.whole_frames(&bytes) } else { (0..0, 0) };
            if let Some((span, notation)) = found.filter(|_| total > 0)
                && total > *to_beat.get_or_insert_with(|| self.whole_in_pieces())
            {
                self.clear();
                // In a row with no words, what lies around the whole frames is the rest of others.
                let is_all = notation == Feature::Hex
                    && !Label::of(&text[..span.start], false).has_words
                    && span.end + 2 >= text.len();
                self.bytes.extend_from_slice(if is_all { &bytes } else { &bytes[frames] });
                self.add(
                    span,
                    0,
                    Trust::Sure,
                    if notation == Feature::Hex { Style::Numbers(0) } else { Style::Spelled },
                    notation,
                );
                self.numbers.runs.clear();
                to_beat = Some(total);
            }
            self.scratch = bytes;
        }
    }

    fn whole_in_pieces(&mut self) -> usize {
        let whole = |piece: &Piece| {
            let bytes = &self.bytes[piece.bytes.clone()];
            if piece.notation == Feature::FramesAsText && self.verifier.verifies_as_text(bytes) {
                bytes.len()
            } else {
                self.verifier.whole_frames(bytes).1
            }
        };
        self.pieces.iter().map(whole).sum()
    }
}
