//! The bytes that a row gives as characters: strings with escapes, pack frames as text, and Base64.

use std::ops::Range;

use super::readings::base64_word;
use super::{Finder, Open};
use crate::format::Feature;
use crate::reader::assembler::{Style, Trust};
use crate::reader::frames::{CONVINCING, CR, SOI, hex_len, may_open, opens};
use crate::reader::text::clean::is_letter;
use crate::reader::text::escapes;
use crate::reader::text::labels::Label;
use crate::reader::text::tilde::{self, Ending};

/// So many words of a message are tried as the rest of an open frame.
const MOST_SEQUELS: usize = 8;

impl Finder {
    /// Takes the row as strings of bytes, unless its numbers are the better reading.
    pub(super) fn take_strings(&mut self, text: &[u8], by_number: usize, open: Open) -> bool {
        let has_escapes = escapes::has_bytes(text);
        if !has_escapes && by_number >= CONVINCING {
            return false;
        }
        if let [b'b', b'\'', inside @ .., b'\''] = text
            && matches!(inside, [_] | [b'\\', _] | [b'\\', b'x', _, _])
        {
            // A program that reads a byte at a time.
            self.add_string(text, 2..text.len() - 1, Trust::Sure);
            return true;
        }
        let mut at = 0;
        while let Some(span) = escapes::next_string(text, at) {
            at = span.end + 1;
            let is_bytes = matches!(text[..span.start], [.., b'b', _]);
            let is_known = || self.labels.knows(Label::of(&text[..span.start], true));
            let goes_on = open.any || !self.pieces.is_empty();
            let trust = match &text[span.clone()] {
                inside if has_escapes && escapes::has_bytes(inside) => Trust::Sure,
                [.., b'U'] if is_bytes || is_known() => Trust::Sure,
                [_, ..] if (goes_on || has_escapes) && (is_known() || (is_bytes && has_escapes)) => Trust::Sure,
                [SOI, ..] if has_escapes => Trust::Sure,
                [_, ..] if open.any && !open.text && self.is_spelling && !self.has_list(text) => Trust::Doubtful,
                _ => continue,
            };
            self.add_string(text, span, trust);
        }
        if has_escapes && !self.pieces.iter().any(|piece| piece.trust == Trust::Sure) {
            self.clear();
            escapes::unquoted(text).into_iter().for_each(|span| self.add_string(text, span, Trust::Sure));
        }
        if self.pieces.is_empty() {
            return false;
        }
        let evidence = self.verifier.evidence(&self.bytes);
        let is_doubtful = self.pieces.iter().all(|piece| piece.trust == Trust::Doubtful);
        let has_text_frame = text.contains(&SOI) && !self.bytes.contains(&SOI);
        if (self.has_list(text) && by_number >= evidence + usize::from(open.any && self.is_spelling))
            || ((evidence == 0 || is_doubtful) && (by_number > 2 || has_text_frame))
        {
            self.clear();
            return false;
        }
        for piece in self.pieces.iter_mut().filter(|piece| piece.trust == Trust::Sure) {
            let label = Label::of(&text[..piece.span.start], true);
            if evidence > 0 || self.bytes.last().is_some_and(|last| may_open(*last)) {
                self.labels.learn(label);
                self.is_spelling = true;
            } else if label.has_words && !self.labels.knows(label) {
                // A path has backslashes too.
                piece.trust = if escapes::is_mostly_escapes(&text[piece.span.clone()]) {
                    Trust::BetweenFrames
                } else {
                    Trust::Doubtful
                };
            }
        }
        true
    }

    fn add_string(&mut self, text: &[u8], span: Range<usize>, trust: Trust) {
        let from = self.bytes.len();
        escapes::unescape(&text[span.clone()], &mut self.bytes);
        self.add(span, from, trust, Style::Spelled, Feature::Escapes);
    }

    /// Takes the pack frames that stand in the row as text, and the rest of one that began above.
    pub(super) fn take_text_frames(&mut self, text: &[u8], open: Open) -> bool {
        self.add_text_frames(text, |_, _| true);
        if open.text {
            let end = self.pieces.first().map_or(text.len(), |first| first.span.start);
            for (span, ends) in tilde::sequels(&text[..end]).take(MOST_SEQUELS) {
                let label = Label::of(&text[..span.start], true);
                let rest = &text[span.end..end];
                let is_last = ends || !rest.iter().any(u8::is_ascii_alphanumeric);
                let is_first = self.labels.knows(label)
                    || !text[..span.start].iter().any(|byte| is_letter(*byte) || byte.is_ascii_digit());
                let from = self.bytes.len();
                self.bytes.extend_from_slice(&text[span.clone()]);
                self.bytes.extend(ends.then_some(CR));
                let trust =
                    if is_first && is_last && (ends || span.len() > 3) { Trust::InsideFrame } else { Trust::Doubtful };
                self.add(span, from, trust, Style::Spelled, Feature::FramesAsText);
            }
        }
        // After a frame that was cut, the log may go on in numbers.
        let is_outdone =
            self.pieces.iter().all(|piece| piece.trust == Trust::Doubtful) && opens(self.numbers.main_bytes());
        if is_outdone {
            self.clear();
        }
        !self.pieces.is_empty()
    }

    /// Beside numbers a `~` is mostly their text column, so only another whole frame counts.
    pub(super) fn take_verified_text_frames(&mut self, text: &[u8]) {
        if self.numbers.text_column.is_none() {
            self.add_text_frames(text, |finder, from| {
                let frame = &finder.bytes[from..];
                let is_shown =
                    finder.numbers.main_bytes().windows(frame.len() - 1).take(256).any(|it| frame.starts_with(it));
                !is_shown && finder.verifier.verifies_as_text(frame)
            });
        }
    }

    fn add_text_frames(&mut self, text: &[u8], wanted: fn(&mut Self, usize) -> bool) {
        let mut at = 0;
        while let Some(start) = tilde::next_start(text, at) {
            let from = self.bytes.len();
            at = start + 1;
            let Some((end, ending)) = tilde::frame(text, start, &mut self.bytes, &mut self.verifier) else { continue };
            at = end;
            if self.bytes.len() > from + 1 && !wanted(self, from) {
                self.bytes.truncate(from);
                continue;
            }
            if self.pieces.is_empty() {
                self.labels.learn(Label::of(&text[..start], true));
            }
            self.add(start..end, from, Trust::Sure, Style::Spelled, Feature::FramesAsText).lost_its_cr =
                ending == Ending::Restored;
        }
    }

    pub(in crate::reader::text) fn read_base64(&mut self, text: &[u8]) {
        self.clear();
        let span = base64_word(text);
        // The last row of a block may be short, but it stands alone and comes in fours.
        if span.len() >= 8 || span.len() == text.trim_ascii().len() {
            escapes::base64(&text[span.clone()], &mut self.bytes);
            self.add(span, 0, Trust::Sure, Style::Spelled, Feature::Base64);
        }
        self.numbers.runs.clear();
    }

    pub(in crate::reader::text) fn read_characters(&mut self, row: &[u8]) {
        self.clear();
        let cells = row[hex_len(row)..].chunks(4).map(|cell| match cell.trim_ascii() {
            [] => Some(b' '),
            shown => escapes::character(shown),
        });
        if let Some(bytes) = cells.collect::<Option<Vec<u8>>>().filter(|bytes| hex_len(row) >= 6 && !bytes.is_empty()) {
            self.bytes = bytes;
            self.add(0..0, 0, Trust::Sure, Style::Spelled, Feature::Escapes);
        }
        self.numbers.runs.clear();
    }
}
