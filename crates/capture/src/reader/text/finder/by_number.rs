//! The bytes that a row gives as numbers, and how far to trust them.

use std::ops::Range;

use super::{Finder, Open, Piece};
use crate::format::Feature;
use crate::reader::assembler::{Style, Trust};
use crate::reader::frames::{CONVINCING, SOI, may_open, opens, stated_len};
use crate::reader::text::clean::is_letter;
use crate::reader::text::columns::Columns;
use crate::reader::text::directions;
use crate::reader::text::labels::Label;
use crate::reader::text::numbers::{Layout, Radix, Run, Scene, UNBROKEN};
use crate::reader::text::tokens::{WORD, tokenise};

/// So many bytes in a row are more than a figure in a message.
const SOLID: usize = 4;

impl Finder {
    /// Reads the row's numbers in the radix that fits best, and says how much they look like frames.
    pub(super) fn weigh_numbers(&mut self, text: &[u8], stamp_end: usize, open: Open) -> usize {
        tokenise(text, self.parts_with(b'.'), &mut self.tokens);
        let scene = Scene { text, tokens: &self.tokens, stamp_end, layout: self.layout, frame_open: open.any };
        self.numbers.read(self.radix, scene);
        let mut best = self.verifier.evidence(self.numbers.main_bytes());
        let usual = self.radix;
        for radix in Radix::ALL.into_iter().filter(|radix| *radix != usual) {
            if best < CONVINCING
                && self.tokens.len() > usize::from(radix != Radix::Hex)
                && radix.may_fit(&self.tokens, text)
            {
                self.alternative.read(radix, scene);
                let evidence = self.verifier.evidence(self.alternative.main_bytes());
                self.suspects[radix as usize] |= evidence > 0;
                // A frame's start is enough where the usual radix makes nothing of the row.
                let is_only = opens(self.alternative.main_bytes())
                    && self.alternative.main_bytes().len() >= 2 * self.numbers.main_bytes().len();
                if evidence >= CONVINCING || (is_only && evidence > best && !open.any) {
                    std::mem::swap(&mut self.numbers, &mut self.alternative);
                    (self.radix, best) = (radix, evidence);
                }
            }
        }
        best
    }

    fn span(&self, run: &Run) -> Range<usize> {
        self.tokens[run.tokens.start].span.start..self.tokens[run.tokens.end - 1].span.end
    }

    /// Whether the row is plainly about bytes, so that a `~` in it belongs to a text column.
    pub(super) fn has_solid_run(&self) -> bool {
        let is_long = self.numbers.main_run().is_some_and(|run| run.tokens.len() >= 2 * SOLID && run.size == 1);
        is_long || self.numbers.text_column.is_some()
    }

    /// Whether the numbers are only words of a frame whose INFO is plain text.
    pub(super) fn is_in_text_frame(&mut self, text: &[u8]) -> bool {
        let at = self.numbers.main_run().map_or(0, |run| self.span(run).start);
        memchr::memrchr(SOI, &text[..at]).is_some_and(|start| {
            stated_len(&text[start..]).is_some_and(|len| start + len > at)
                && self.verifier.verifies_as_text(&text[start..])
        })
    }

    /// Whether the numbers are a list, and not the escapes of a string.
    pub(super) fn has_list(&self, text: &[u8]) -> bool {
        self.numbers.main_run().is_some_and(|run| run.tokens.len() >= SOLID && text[self.span(run).start] != b'\\')
    }

    pub(super) fn take_numbers(&mut self, text: &[u8], evidence: usize, open: Open) {
        let Some(run) = self.numbers.main_run().cloned() else { return };
        let span = self.span(&run);
        let offset =
            self.numbers.offset.filter(|offset| offset + 1 + usize::from(self.numbers.lead) >= run.tokens.start);
        let offset =
            offset.filter(|offset| self.tokens[offset + 1].gap & WORD == 0).map(|at| self.tokens[at].digits.clone());
        let label = Label::of(&text[..offset.as_ref().map_or(span.start, |offset| offset.start)], false);
        let trust = self.trust(text, &run, label, offset.as_ref().map(Range::len), evidence, open);
        if trust == Trust::Sure {
            self.labels.learn(label);
            self.is_spelling = false;
            let (size, gap) = if run.tokens.len() > 1 || run.size == UNBROKEN || self.layout.size == 0 {
                (run.size, run.gap)
            } else {
                (self.layout.size, self.layout.gap)
            };
            self.layout = Layout { offset_width: offset.as_ref().map(Range::len), lead: self.numbers.lead, size, gap };
        }
        let (radix, has_text_column) = (self.numbers.radix, self.numbers.text_column.is_some());
        let from = self.bytes.len();
        self.bytes.extend_from_slice(self.numbers.main_bytes());
        let piece = self.add(span, from, trust, Style::Numbers(self.layout.gap), radix.notation());
        piece.word_size = if matches!(radix, Radix::Swapped | Radix::OctalWords) { run.size } else { 1 };
        (piece.offset, piece.has_text_column) = (offset.filter(|_| trust == Trust::Sure), has_text_column);
        if piece.offset.is_none() {
            self.take_other_runs(text, Some(self.numbers.main));
        }
    }

    fn trust(
        &self,
        text: &[u8],
        run: &Run,
        label: Label,
        offset_width: Option<usize>,
        evidence: usize,
        open: Open,
    ) -> Trust {
        let (span, bytes, first) = (self.span(run), self.numbers.main_bytes(), &self.tokens[run.tokens.start]);
        let tail = &text[span.end..];
        let is_commented = matches!(
            tail.trim_ascii_start().strip_prefix(b",").unwrap_or(tail).trim_ascii_start(),
            [b'#' | b';', ..] | [b'/', b'/' | b'*', ..]
        );
        let ends_row = self.numbers.text_column.is_some() || is_commented || !tail.iter().any(|byte| is_letter(*byte));
        let is_usual = run.size == self.layout.size || (self.layout.size > run.size && run.tokens.len() == 1);
        let is_solid = bytes.len() >= SOLID && (run.size == 1 || run.tokens.len() > 2 || bytes.len() > SOLID);
        let is_known = self.labels.knows(label) || (!label.has_words && self.layout.size > 0);
        let in_dump = offset_width.is_some() && (offset_width == self.layout.offset_width || run.tokens.len() >= SOLID);
        let has_column = self.numbers.text_column.is_some() && (is_solid || is_known || may_open(bytes[0]));
        if opens(bytes) || evidence >= CONVINCING || has_column || (in_dump && (is_known || !label.has_words)) {
            Trust::Sure
        } else if is_known
            && is_usual
            && (is_solid || ends_row)
            && (run.gap == self.layout.gap || run.tokens.len() == 1)
        {
            let is_figure = !is_solid && !open.any && !bytes.iter().any(|byte| may_open(*byte));
            if is_figure && !label.has_words { Trust::InsideFrame } else { Trust::Sure }
        } else if is_solid
            && (run.size == 1 || !label.has_words || evidence > 0 || directions::by_word(&text[..span.start]).is_some())
        {
            // Figures with no letter among them are more often a message's own.
            let is_figures = label.has_words
                && evidence == 0
                && !first.marked
                && !ends_row
                && !text[span].iter().any(u8::is_ascii_alphabetic);
            if is_figures { Trust::Doubtful } else { Trust::BetweenFrames }
        } else if run.size == 1
            && bytes.last().is_some_and(|last| may_open(*last))
            && ends_row
            && !matches!(text[..span.start], [.., b'=' | b'/'])
        {
            Trust::BetweenFrames
        } else {
            Trust::Doubtful
        }
    }

    /// A message may name several frames.
    pub(super) fn take_other_runs(&mut self, text: &[u8], but: Option<usize>) {
        for index in (0..self.numbers.runs.len()).filter(|index| Some(*index) != but) {
            let run = &self.numbers.runs[index];
            let (span, bytes, gap) = (self.span(run), &self.numbers.bytes[run.bytes.clone()], run.gap);
            let is_frame =
                bytes.len() >= 6 && (self.verifier.evidence(bytes) >= CONVINCING || (opens(bytes) && run.size == 1));
            if is_frame && !self.is_taken(&span) && text[span.start] != b'\\' {
                let from = self.bytes.len();
                self.bytes.extend_from_slice(bytes);
                self.add(span, from, Trust::Sure, Style::Numbers(gap), self.numbers.radix.notation());
            }
        }
        if self.pieces.len() > 1 && but.is_some() {
            self.pieces.retain(|piece| piece.trust != Trust::Doubtful);
        }
    }

    /// All numbers of the row as one run, for bytes that were grouped by field or set in the cells of a table.
    pub(super) fn all_numbers(
        &self,
        text: &[u8],
        stamp_end: usize,
        bytes: &mut Vec<u8>,
    ) -> Option<(Range<usize>, Feature)> {
        let tokens = &self.tokens[self.tokens.partition_point(|token| token.span.start < stamp_end)..];
        if self.numbers.radix != Radix::Hex || self.numbers.main_run()?.tokens.len() >= tokens.len() {
            return None;
        }
        let mut start = None;
        for token in tokens.iter().filter(|token| token.width() == 1 || token.width().is_multiple_of(2)) {
            let from = bytes.len();
            Radix::Hex.push(token, text, bytes);
            start = start.or(bytes[from..].iter().any(|byte| may_open(*byte)).then_some(token.span.start));
        }
        let is_bare = !text[..tokens.first()?.span.start].iter().any(|byte| is_letter(*byte));
        Some((
            if is_bare { tokens.first()?.span.start } else { start.unwrap_or(tokens.first()?.span.start) }
                ..tokens.last()?.span.end,
            Feature::Hex,
        ))
    }

    /// The columns of a dump's row, where its bytes are pairs of hex digits.
    pub(in crate::reader::text) fn columns(&self, text: &[u8], piece: &Piece) -> Option<Columns> {
        let (run, offset) = (self.numbers.main_run()?, piece.offset.clone()?);
        let tokens = &self.tokens[run.tokens.clone()];
        let is_paired = tokens.iter().all(|token| token.width().is_multiple_of(2));
        let is_bare = piece.has_text_column || text[piece.span.end..].trim_ascii().is_empty();
        if !matches!(self.numbers.radix, Radix::Hex | Radix::Swapped) || !is_paired || !is_bare || self.numbers.lead {
            return None;
        }
        let mut pairs = Vec::new();
        for token in tokens {
            let from = pairs.len();
            pairs.extend(token.digits.clone().step_by(2).map(|at| at - offset.start));
            if self.numbers.radix == Radix::Swapped {
                pairs[from..].reverse();
            }
        }
        Some(Columns::new(&text[offset.start..], offset.len(), pairs, piece.span.end - offset.start, piece.word_size))
    }

    /// Where a row's one run of hex pairs lies from first digit to last, and what stands between two pairs.
    pub(in crate::reader::text) fn plain_hex(&self, piece: &Piece) -> Option<(Range<usize>, Range<usize>)> {
        let run = self.numbers.main_run()?;
        let is_plain =
            piece.notation == Feature::Hex && piece.offset.is_none() && !piece.has_text_column && !self.numbers.lead;
        let (first, last) = (&self.tokens[run.tokens.start].digits, &self.tokens[run.tokens.end - 1].digits);
        let between =
            first.end..if run.tokens.len() > 1 { self.tokens[run.tokens.start + 1].digits.start } else { first.end };
        (is_plain && piece.trust == Trust::Sure && piece.bytes.len() >= SOLID)
            .then_some((first.start..last.end, between))
    }
}
