//! Reads a row's numbers as runs of bytes, without the offset, count and text columns around them.

use std::ops::Range;

use super::tokens::{Token, WORD, separator};
use crate::format::Feature;
use crate::reader::frames::{self, NIBBLES, number};

/// A way to read numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::reader) enum Radix {
    #[default]
    Hex,
    /// Hex words with the low byte first.
    Swapped,
    Decimal,
    Octal,
    OctalWords,
    Bits,
}

impl Radix {
    pub(in crate::reader) const ALL: [Self; 6] =
        [Self::Hex, Self::Swapped, Self::Decimal, Self::Octal, Self::OctalWords, Self::Bits];

    pub(super) fn notation(self) -> Feature {
        match self {
            Self::Hex => Feature::Hex,
            Self::Swapped => Feature::SwappedWords,
            Self::Decimal => Feature::Decimal,
            Self::Octal | Self::OctalWords => Feature::Octal,
            Self::Bits => Feature::Bits,
        }
    }

    /// Whether a row is worth reading this way.
    pub(super) fn may_fit(self, tokens: &[Token], text: &[u8]) -> bool {
        let mut bare = tokens.iter().filter(|token| !token.marked);
        match self {
            Self::Hex => true,
            Self::Swapped => tokens.iter().filter(|token| matches!(token.width(), 4 | 8)).count() > 1,
            Self::Decimal => {
                bare.any(|token| token.width() == 3 || token.negative || &text[token.digits.clone()] == b"85")
            }
            Self::Octal => bare.any(|token| matches!(token.width(), 3 | 4)),
            Self::OctalWords => bare.any(|token| token.width() == 6),
            Self::Bits => bare.filter(|token| token.width() == 8).count() > 1,
        }
    }

    /// Tokens of one size make a run. `None` where the token is no bytes in this radix.
    fn size(self, token: &Token, text: &[u8]) -> Option<usize> {
        let (digits, width) = (&text[token.digits.clone()], token.width());
        let fits = |radix: u8, most: u64| !token.marked && number(digits, radix).is_some_and(|value| value <= most);
        match self {
            Self::Hex if width <= 2 => Some(1),
            Self::Hex if width > 8 => Some(UNBROKEN),
            Self::Hex => width.is_multiple_of(2).then_some(width / 2),
            Self::Swapped => matches!(width, 2 | 4 | 6 | 8).then_some(width / 2),
            Self::Decimal => (width <= 3 && fits(10, 255)).then_some(1),
            Self::Octal => (matches!(width, 3 | 4) && fits(8, 255)).then_some(1),
            Self::OctalWords => (width == 6 && fits(8, 0xFFFF)).then_some(2),
            Self::Bits => (width <= 8 && fits(2, 255)).then_some(1),
        }
    }

    pub(super) fn push(self, token: &Token, text: &[u8], bytes: &mut Vec<u8>) {
        let digits = &text[token.digits.clone()];
        let value = |radix: u8| number(digits, radix).unwrap_or(0);
        let pairs = digits
            .as_chunks::<2>()
            .0
            .iter()
            .map(|[high, low]| NIBBLES[usize::from(*high)] << 4 | NIBBLES[usize::from(*low)]);
        match self {
            Self::Hex if digits.len() == 1 => bytes.push(value(16) as u8),
            Self::Hex => bytes.extend(pairs),
            Self::Swapped => bytes.extend(pairs.rev()),
            Self::Decimal if token.negative => bytes.push((value(10) as u8).wrapping_neg()),
            Self::Decimal => bytes.push(value(10) as u8),
            Self::Octal => bytes.push(value(8) as u8),
            Self::OctalWords => bytes.extend((value(8) as u16).to_le_bytes()),
            Self::Bits => bytes.push(value(2) as u8),
        }
    }
}

/// The size of any token that is longer than a machine's word.
pub(super) const UNBROKEN: usize = 5;

/// Numbers of one kind with one kind of separator.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub tokens: Range<usize>,
    pub bytes: Range<usize>,
    /// Bytes a token.
    pub size: usize,
    pub gap: u32,
}

/// What the rows before say of this one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Layout {
    /// The width of the last row's offset.
    pub offset_width: Option<usize>,
    /// The last row had a count or a row number before its bytes.
    pub lead: bool,
    /// Bytes a token in the last row.
    pub size: usize,
    pub gap: u32,
}

/// One reading of a row.
#[derive(Debug, Default)]
pub(super) struct Numbers {
    pub radix: Radix,
    pub runs: Vec<Run>,
    pub bytes: Vec<u8>,
    /// The index of the run that the row is about.
    pub main: usize,
    /// The token that is the offset.
    pub offset: Option<usize>,
    pub lead: bool,
    /// Where the text column starts.
    pub text_column: Option<usize>,
}

/// A row, and what is known around it.
#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub text: &'a [u8],
    pub tokens: &'a [Token],
    pub stamp_end: usize,
    pub layout: Layout,
    pub frame_open: bool,
}

impl Numbers {
    pub(super) fn read(&mut self, radix: Radix, scene: Scene<'_>) {
        self.runs.clear();
        self.bytes.clear();
        (self.radix, self.lead, self.text_column) = (radix, false, None);
        self.offset = self.find_offset(scene);
        self.find_runs(scene);
        let Scene { text, tokens, .. } = scene;
        // Before a stamp stand dates and row numbers.
        let bytes = &self.bytes;
        self.runs.retain(|run| {
            tokens[run.tokens.start].span.start >= scene.stamp_end
                || run.bytes.len() > 5 && run.size == 1
                || frames::opens(&bytes[run.bytes.clone()])
        });
        let weight = |run: &Run| {
            let (start, end) = (tokens[run.tokens.start].span.start, tokens[run.tokens.end - 1].span.end);
            let after_offset = self.offset.is_some_and(|offset| offset + 1 == run.tokens.start);
            let usual = run.size == scene.layout.size && tokens[run.tokens.start].width() > 1;
            let quoted = matches!(text[..start], [.., b'"' | b'\'']) && !matches!(text[end..], [_, b':', ..]);
            let leads =
                !text[start.saturating_sub(64)..start].iter().any(|byte| byte.is_ascii_alphanumeric() || *byte == b'(');
            let commented =
                leads && matches!(text[end..].trim_ascii_start(), [b'(' | b'#', ..] | [b'/', b'/' | b'*', ..]);
            let opens = frames::opens(&bytes[run.bytes.clone()]);
            let counted =
                if run.size == 1 || opens { run.bytes.len() * 4 } else { run.bytes.len().min(run.tokens.len() * 16) };
            counted
                + usize::from(after_offset)
                    * if run.tokens.len() > 1 { 64 } else { 16 * usize::from(scene.layout.size > 1) }
                + usize::from(commented || opens) * 12
                + usize::from(usual) * 3
                + usize::from(quoted) * 3
                + usize::from(tokens[run.tokens.start].marked)
        };
        let Some((main, _)) = self.runs.iter().enumerate().max_by_key(|(_, run)| weight(run)) else { return };
        self.main = main;
        self.drop_lead(scene);
        self.drop_text_column(scene);
    }

    pub(super) fn main_run(&self) -> Option<&Run> {
        self.runs.get(self.main)
    }

    pub(super) fn main_bytes(&self) -> &[u8] {
        self.main_run().map_or(&[], |run| &self.bytes[run.bytes.clone()])
    }

    /// The first wide number that other numbers follow, unless it is itself the first of them.
    fn find_offset(&mut self, Scene { text, tokens, stamp_end, layout, frame_open }: Scene<'_>) -> Option<usize> {
        // Not the line number in `[uart:114]: `.
        let in_name = |token: &Token| {
            matches!(text[..token.span.start], [.., b'G'..=b'Z' | b'g'..=b'z', b':'])
                && text.get(token.span.end) == Some(&b']')
        };
        let is_candidate =
            |pair: &[Token]| pair[0].span.start >= stamp_end && pair[1].gap & WORD == 0 && !in_name(&pair[0]);
        let at = tokens.windows(2).take(8).position(is_candidate)?;
        let (token, next) = (&tokens[at], &tokens[at + 1]);
        let (width, size) = (token.width(), self.radix.size(token, text));
        let is_usual = layout.offset_width == Some(width) && layout.gap != next.gap;
        let colon = next.gap == separator(b':')
            && tokens.get(at + 2).map_or(next.space > 0 || is_usual, |third| third.gap != next.gap);
        let zero = number(&text[token.digits.clone()], 16) == Some(0);
        self.radix.push(token, text, &mut self.bytes);
        let opens = size.is_some() && (frames::opens(&self.bytes) || self.bytes == [frames::SOI]);
        self.bytes.clear();
        let unlike = size != self.radix.size(next, text) && (size != Some(layout.size) || !frame_open);
        let is_offset = match width {
            17.. => false,
            _ if layout.offset_width == Some(width)
                && (colon || width > 2)
                && !(opens && size == self.radix.size(next, text)) =>
            {
                true
            }
            _ if opens => false,
            _ if size == Some(1) => colon,
            _ => colon || unlike || (zero && !frame_open),
        };
        is_offset.then_some(at)
    }

    fn find_runs(&mut self, Scene { text, tokens, layout, .. }: Scene<'_>) {
        let radix = self.radix;
        let mut start = self.offset.map_or(0, |offset| offset + 1);
        while let Some(first) = tokens.get(start) {
            let Some(size) = radix.size(first, text) else {
                start += 1;
                continue;
            };
            let alike = |token: &Token| {
                token.gap & WORD == 0 && token.marked == first.marked && radix.size(token, text) == Some(size)
            };
            let gap = tokens.get(start + 1).map_or(0, |second| second.gap);
            let mut end = start + 1;
            while let Some(token) = tokens.get(end).filter(|token| alike(token)) {
                // Dumps put a dash or a bar between the halves of a row.
                let halves =
                    gap == 0 && (end - start).is_multiple_of(8) && [b'-', b'|'].map(separator).contains(&token.gap);
                if token.gap != gap && !(halves && matches!(text[token.span.end..], [] | [b' ', ..])) {
                    break;
                }
                end += 1;
            }
            let next = tokens.get(end).filter(|next| next.gap & WORD == 0);
            // In `20: 7E 32` and `3,7E 32` the second number belongs to what follows.
            let yields = end - start <= 4
                && end - start > 1
                && next.is_some_and(|next| {
                    let goes_on = tokens.get(end + 1).is_some_and(|after| alike(after) && after.gap == next.gap);
                    alike(next) && gap != 0 && (next.gap == 0 || next.gap == layout.gap || goes_on)
                });
            if yields {
                end -= 1;
            } else if size > 1
                && next.is_some_and(|last| {
                    let same_gap = end - start == 1
                        || (last.gap == gap
                            && last.space <= tokens[end - 1].space.max(1) + 6 * u32::from(radix == Radix::Swapped));
                    same_gap
                        && last.gap == 0
                        && last.width().is_multiple_of(2)
                        && radix.size(last, text).is_some_and(|rest| rest < size)
                        && (end - start > 1
                            || last.space == 1
                            || (radix == Radix::Swapped && size == 4 && last.space <= 7))
                })
            {
                // The last word of a dump may be short.
                end += 1;
            }
            let from = self.bytes.len();
            tokens[start..end].iter().for_each(|token| radix.push(token, text, &mut self.bytes));
            self.runs.push(Run {
                tokens: start..end,
                bytes: from..self.bytes.len(),
                size,
                gap: if end - start > 1 { gap } else { 0 },
            });
            start = end;
        }
    }

    /// Drops the row numbers and counts that look like the bytes behind them.
    fn drop_lead(&mut self, Scene { text, tokens, layout, frame_open, .. }: Scene<'_>) {
        let run = &mut self.runs[self.main];
        let (tokens, bytes) = (&tokens[run.tokens.clone()], &self.bytes[run.bytes.clone()]);
        let Some(narrowest) = tokens.iter().skip(1).map(|token| token.space).min().filter(|_| run.size == 1) else {
            return;
        };
        let usual = if tokens.len() == 2 && layout.lead { 1 } else { narrowest.max(1) };
        let apart = tokens.iter().skip(1).take(3).take_while(|token| token.space > usual).count();
        let first = &text[tokens[0].digits.clone()];
        let counts = [10, 16].iter().any(|radix| number(first, *radix) == Some(bytes.len() as u64 - 1));
        let new_frame_at = |at: usize| !frame_open && !frames::opens(bytes) && frames::opens(&bytes[at..]);
        // A row number may pass for a Modbus address. Decimal bytes stand apart too, being padded.
        let opens = if self.radix == Radix::Decimal { frames::opens(bytes) } else { frames::has_header(bytes) };
        let lead = match apart {
            1.. if layout.lead || (!frame_open && !opens) => apart,
            0 if self.offset.is_none() && counts && (new_frame_at(1) || (layout.lead && !frames::opens(bytes))) => 1,
            _ => 0,
        };
        run.tokens.start += lead;
        run.bytes.start += lead;
        self.lead = lead > 0;
    }

    /// Drops what follows the bytes, where it only shows them again as characters.
    fn drop_text_column(&mut self, Scene { text, tokens, .. }: Scene<'_>) {
        let run = &mut self.runs[self.main];
        let mut end = run.bytes.end;
        for index in run.tokens.clone().rev().take(9) {
            let (token, shown) = (&tokens[index], &self.bytes[run.bytes.start..end]);
            let rest = text[token.span.end..].trim_ascii();
            let may_start = match tokens.get(index + 1).filter(|_| index + 1 < run.tokens.end) {
                Some(next) => {
                    next.space > token.space.clamp(1, 2)
                        || next.gap != run.gap
                        || (index == run.tokens.start && next.space > 1)
                        || shown.len() == 16 && rest.len() == 16
                }
                None => !rest.is_empty(),
            };
            let is_telling = rest.len() * 2 >= shown.len()
                || (self.radix == Radix::Hex && rest.iter().any(u8::is_ascii_alphanumeric));
            if may_start && is_telling && shows(rest, shown) && has_few_spaces(rest, shown) {
                (run.tokens.end, run.bytes.end) = (index + 1, end);
                self.text_column = Some(token.span.end);
                return self.runs.truncate(self.main + 1);
            }
            end -= if run.size == 1 || self.radix == Radix::OctalWords { run.size } else { token.width() / 2 };
        }
    }
}

/// Whether `text` is `bytes` as a terminal would print them.
pub(super) fn shows(text: &[u8], bytes: &[u8]) -> bool {
    let legible = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'~';

    text.iter().filter(legible).map(u8::to_ascii_lowercase).eq(bytes.iter().filter(legible).map(u8::to_ascii_lowercase))
}

/// A text column beside its bytes has a space only where one of them does not print.
fn has_few_spaces(text: &[u8], bytes: &[u8]) -> bool {
    text.iter().filter(|byte| **byte == b' ').count()
        <= bytes.iter().filter(|byte| !byte.is_ascii_graphic()).count() + 2
}
