//! Rows of a log to bytes, each with its time, its direction and how far it can be trusted.

mod clean;
mod columns;
mod console;
mod console_reply;
mod context;
mod directions;
mod documents;
mod dump;
mod escapes;
mod fast;
mod figures;
mod finder;
mod labels;
mod numbers;
mod records;
mod stamp;
mod table;
mod tilde;
mod timeline;
mod tokens;

use cellwire_decode::Chunk;

use self::console_reply::Console;
use self::context::{Context, RowInfo};
pub(super) use self::directions::Arrows;
use self::dump::Dump;
use self::fast::{Body, Pattern, Patterns, Underway};
pub(super) use self::figures::Decimals;
use self::finder::{Finder, Open, Piece};
pub(super) use self::numbers::Radix;
use self::stamp::{Form, Stamp};
pub(super) use self::table::Column;
pub(crate) use self::timeline::Timeline;
use super::assembler::{Assembler, Origin, Sink, Style, Trust};
use super::charset::{Charset, undo_latin1};
use super::frames::{CR, SOI, all_are, is_hex, opens};
use super::raw;
use super::rows::Row;
use crate::Clock;
use crate::bare_info::{self, is_bare_info};
use crate::format::{Feature, Format};

/// How the rows are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    /// Each row as it suggests, and its numbers in this radix until a row proves another.
    Text(Radix),
    /// The input is the bytes of the wire.
    Raw,
    /// The same, after something took them for Latin-1 and saved that as UTF-8.
    Misread,
    Table(Column),
    Base64,
    /// An offset, then a character in every four columns, as from `od -c`.
    Characters,
}

impl Default for Mode {
    fn default() -> Self {
        Self::Text(Radix::Hex)
    }
}

#[derive(Debug, Default)]
pub(super) struct Text {
    pub charset: Option<Charset>,
    mode: Mode,
    finder: Finder,
    patterns: Patterns,
    dump: Dump,
    console: Console,
    pub timeline: Timeline,
    arrows: Arrows,
    context: Context,
    assembler: Assembler,
    format: Format,
    /// A table's column of times, and their unit.
    time_column: Option<(usize, i32)>,
    /// The last row was raw bytes that ended inside a frame.
    raw_goes_on: bool,
    /// The row in ASCII with its stamp blanked, and before that.
    text: Vec<u8>,
    stamped: Vec<u8>,
    scratch: Vec<u8>,
}

impl Text {
    pub(super) fn expect(&mut self, mode: Mode, arrows: Arrows, decimals: Decimals) {
        (self.mode, self.arrows, self.timeline.decimals) = (mode, arrows, decimals);
        if let Mode::Text(radix) = mode {
            self.finder.radix = radix;
        }
        self.patterns.forget();
    }

    /// What the rows so far say of the arrows, of bare figures, and of the radixes that are worth a try.
    pub(super) fn observations(&self, frames: u32) -> (Arrows, Decimals, [bool; Radix::ALL.len()]) {
        (self.arrows, self.timeline.figures.needed(frames), self.finder.suspects)
    }

    pub(super) fn row(&mut self, row: Row<'_>, sink: Sink<'_>) {
        if self.mode == Mode::Raw {
            return self.raw(Row { number: 0, ..row }, RowInfo::default(), sink);
        }
        if self.mode == Mode::Misread {
            let bytes = undo_latin1(row.text);
            self.format.note(Feature::Misread);
            return self.raw(Row { text: bytes.as_deref().unwrap_or(row.text), ..row }, RowInfo::default(), sink);
        }
        if self.raw_goes_on {
            return self.raw(row, RowInfo::default(), sink);
        }
        if row.text.is_empty() || self.known_row(row, sink) {
            return;
        }
        if let Some(start) = raw::start(row.text) {
            let stamp = self.prepare(&row.text[..start]);
            let info = RowInfo { time: self.time(stamp.as_ref()), direction: self.arrows.direction(&self.text) };
            let start = if info == RowInfo::default() { 0 } else { start };
            return self.raw(Row { text: &row.text[start..], ..row }, info, sink);
        }
        if matches!(self.mode, Mode::Text(_)) && self.console_row(row, sink) {
            return;
        }
        match self.mode {
            Mode::Table(column) => self.table_row(row, column, sink),
            _ => records::split(row.text).for_each(|text| self.record(Row { text, ..row }, sink)),
        }
    }

    pub(super) fn finish(&mut self, sink: Sink<'_>) -> (Format, Clock) {
        self.end_console(sink);
        self.leave_dump_row(None, sink);
        self.assembler.finish(sink);
        self.format.repaired = self.assembler.repaired;
        if let Some(charset) = self.charset.filter(|_| !matches!(self.mode, Mode::Raw | Mode::Misread)) {
            self.format.encoding = (charset.encoding == encoding_rs::GBK).then(|| "GBK".into());
            if charset.is_misread {
                self.format.note(Feature::Misread);
            }
        }
        let clock = self.timeline.finish(&mut self.format);
        (std::mem::take(&mut self.format), clock)
    }

    /// The short way, for a row that is built like an earlier one.
    fn known_row(&mut self, row: Row<'_>, sink: Sink<'_>) -> bool {
        if self.assembler.awaits_text() {
            return false;
        }
        let open = Underway { frame: self.assembler.any_open(), dump: !self.dump.is_idle() };
        let Some((pattern, mut bytes)) = self.patterns.read(row.text, open, &mut self.scratch) else { return false };
        let time = pattern.stamp.as_ref().and_then(|stamp| self.timeline.read(stamp, row.text));
        self.assembler.repaired.carriage_returns += u64::from(pattern.lost_its_cr);
        let info = RowInfo { time, direction: pattern.direction };
        if let Body::Dump(columns) = &pattern.body {
            let (offset, above) = (pattern.offset(row.text, columns), self.context.last());
            self.dump.reach(Some(offset), |bytes| self.assembler.push(bytes, above, Trust::Sure, sink));
        }
        let origin = self.context.origin(info, row, pattern.style, bytes, &self.assembler);
        if let Body::Dump(columns) = &pattern.body {
            bytes = self.dump.row(bytes, columns.word_size);
        }
        self.assembler.push(bytes, origin, Trust::Sure, sink);
        true
    }

    fn raw(&mut self, row: Row<'_>, info: RowInfo, sink: Sink<'_>) {
        if row.text.is_empty() && row.end.is_none() {
            return;
        }
        self.format.note(Feature::Raw);
        let origin = self.context.origin(info, row, Style::Raw, row.text, &self.assembler);
        self.scratch.clear();
        self.scratch.extend_from_slice(row.text);
        // Only in a raw file is a line end outside a frame a byte of the wire. An LF may stand for a lost CR.
        let end = row.end.as_slice();
        let is_all_raw = matches!(self.mode, Mode::Raw | Mode::Misread);
        let may_start_text = |at: usize| row.text.get(at + 1).is_none_or(|next| is_hex(*next));
        if is_all_raw && !self.assembler.awaits_text() && !memchr::memchr_iter(SOI, row.text).any(may_start_text) {
            self.scratch.extend_from_slice(end);
            return self.assembler.pass(&self.scratch, origin, sink);
        }
        let joins = is_all_raw && row.end == Some(CR);
        self.scratch.extend_from_slice(if joins { end } else { &[] });
        self.assembler.push(&self.scratch, origin, Trust::Sure, sink);
        if !joins {
            self.assembler.push(end, origin, if is_all_raw { Trust::Sure } else { Trust::InsideFrame }, sink);
        }
        self.raw_goes_on = !is_all_raw && self.assembler.is_open(origin.direction);
    }

    fn table_row(&mut self, row: Row<'_>, column: Column, sink: Sink<'_>) {
        let cleaned = || {
            self.prepare(row.text);
            column.byte(&self.text)
        };
        let Some(byte) = column.byte(row.text).or_else(cleaned) else {
            self.time_column = column.time_column(row.text).or(self.time_column);
            return;
        };
        self.format.note(Feature::Table);
        let time = match self.time_column.and_then(|time_column| column.time(row.text, time_column)) {
            Some(time) => Some(self.timeline.count(time)),
            None => {
                let stamp = self.prepare(row.text);
                self.time(stamp.as_ref())
            }
        };
        let origin = Origin { time, direction: column.direction(row.text), row: row.number, ..Origin::default() };
        self.assembler.push(&[byte], origin, Trust::Sure, sink);
    }

    /// Brings a row down to ASCII in `self.text`, and takes its stamp out.
    fn prepare(&mut self, row: &[u8]) -> Option<Stamp> {
        self.text.clear();
        // A row of spaces and of signs from `0` to `Z`, as plain hex is, needs none of the three steps.
        if all_are(row, |byte| (*byte == b' ') | (b'0'..=b'Z').contains(byte)) {
            self.text.extend_from_slice(row);
        } else {
            // The first text that is not ASCII may stand far down.
            self.charset = self.charset.or_else(|| if row.is_ascii() { None } else { Charset::detect(row) });
            clean::clean(row, self.charset, &mut self.text);
            documents::drop_comment(&mut self.text);
            escapes::unnest(&mut self.text);
            tilde::close_up(&mut self.text, &mut self.scratch, &mut self.finder.verifier);
        }
        stamp::take(&mut self.text, &mut self.stamped, self.finder.parts_with(b':'), self.finder.parts_with(b'.'))
    }

    fn time(&mut self, stamp: Option<&Stamp>) -> Option<cellwire_model::Millis> {
        self.timeline.read(stamp?, &self.stamped)
    }

    fn record(&mut self, row: Row<'_>, sink: Sink<'_>) {
        let mut stamp = self.prepare(row.text);
        // A console's table has times in it, and a dump shows them in its text column.
        if stamp.take_if(|stamp| self.assembler.holds_text() && self.is_shown_text(stamp)).is_some() {
            self.text.clone_from(&self.stamped);
        }
        if documents::is_template(&self.text)
            || self.is_text_column()
            || (!self.dump.is_idle() && self.dump_row_without_bytes(sink))
        {
            return;
        }
        let open = Open { any: self.assembler.any_open(), text: self.assembler.awaits_text() };
        let (radix, arrows) = (self.finder.radix, self.arrows);
        match self.mode {
            Mode::Base64 => self.finder.read_base64(&self.text),
            Mode::Characters => self.finder.read_characters(row.text),
            _ => self.finder.read(row.text, &self.text, stamp.as_ref().map_or(0, |stamp| stamp.span.end), open),
        }
        let has_bytes = self.finder.pieces.iter().any(|piece| piece.trust != Trust::Doubtful);
        if !has_bytes || self.finder.is_slight() {
            self.heading(stamp.as_ref());
        }
        let time = if has_bytes || open.any { self.time(stamp.as_ref()) } else { None };
        let (mut label_start, mut direction) = (0, None);
        for index in 0..self.finder.pieces.len() {
            let piece = self.finder.pieces[index].clone();
            let label = &self.text[label_start.min(piece.span.start)..piece.span.start];
            let is_column = piece.span.len() > 8
                && label.len() > 8
                && label.contains(&b'.')
                && numbers::shows(label, self.finder.bytes(&piece));
            direction = if is_column { direction } else { self.arrows.direction(label).or(direction) };
            direction = direction.or_else(|| directions::in_later_field(&self.text[piece.span.end..]));
            label_start = piece.span.end;
            self.hand_on(&piece, row, RowInfo { time, direction }, sink);
        }
        if (radix, arrows) != (self.finder.radix, self.arrows) {
            self.patterns.forget();
        }
        self.learn(row.text, stamp, direction);
    }

    fn is_shown_text(&self, stamp: &Stamp) -> bool {
        let is_pair = |word: &&[u8]| word.len() >= 2 && word.iter().all(|byte| is_hex(*byte));
        let numbers = self.text[..stamp.span.start].split(|byte| *byte == b' ').filter(is_pair).count();
        numbers >= 4 || numbers::shows(&self.stamped, self.assembler.last_numbers())
    }

    /// Whether the row shows the bytes of the one above as characters: a text column that was set or wrapped below.
    fn is_text_column(&self) -> bool {
        let above = self.assembler.last_numbers();
        let fits = above.len() > 2 && (above.len() / 2..=above.len() * 4).contains(&self.text.len());
        // `30 30` below `33 30 33 30` is more bytes.
        fits && numbers::shows(&self.text, above)
            && self.text.split(|byte| b" ,:-".contains(byte)).any(|word| !matches!(word.len(), 0 | 2))
    }

    /// A row with no bytes may give the time and the direction of the rows below it.
    fn heading(&mut self, stamp: Option<&Stamp>) {
        // `4.11` is the number of a section.
        let stamp = stamp.filter(|stamp| !matches!(stamp.form, Form::Bare(..3)));
        let is_heading = directions::leads(&self.text);
        let direction = if is_heading { self.arrows.direction(&self.text) } else { None };
        if direction.is_some() || (is_heading && stamp.is_some() && directions::is_terse(&self.text)) {
            let time = self.time(stamp);
            self.context.head(RowInfo { time, direction });
        }
    }

    fn hand_on(&mut self, piece: &Piece, row: Row<'_>, info: RowInfo, sink: Sink<'_>) {
        let bytes = self.finder.bytes(piece);
        if !self.assembler.any_open() && !opens(bytes) && is_bare_info(bytes) {
            let is_dropped = matches!(piece.trust, Trust::Doubtful | Trust::InsideFrame);
            self.format.has_bare_info = true;
            if bare_info::is_request_for_values(self.assembler.last_frame()) {
                let Origin { time, direction, row, .. } =
                    self.context.origin(info, row, piece.style, bytes, &self.assembler);
                return sink(Chunk { bytes: &[bare_info::MARK, bytes].concat(), time, direction, row });
            }
            self.format.unmarked_info_len += if is_dropped { bytes.len() as u64 } else { 0 };
        }
        if piece.trust == Trust::Doubtful {
            let origin = self.context.doubtful_origin(info, row, piece.style);
            return self.assembler.push(self.finder.bytes(piece), origin, piece.trust, sink);
        }
        self.leave_dump_row(piece.offset.clone(), sink);
        let mut bytes = self.finder.bytes(piece);
        let origin = self.context.origin(info, row, piece.style, bytes, &self.assembler);
        if piece.offset.is_some() {
            bytes = self.dump.row(bytes, piece.word_size);
        }
        let features = [Feature::Offsets, Feature::TextColumn, Feature::Directions, piece.notation];
        let found = [piece.offset.is_some(), piece.has_text_column, origin.direction.is_some(), true];
        features.into_iter().zip(found).filter(|(_, found)| *found).for_each(|(feature, _)| self.format.note(feature));
        self.assembler.repaired.carriage_returns += u64::from(piece.lost_its_cr);
        self.assembler.push(bytes, origin, piece.trust, sink);
    }

    /// Takes the rows of a dump that have no bytes: `*`, and the last offset.
    fn dump_row_without_bytes(&mut self, sink: Sink<'_>) -> bool {
        let start = self.text.iter().take_while(|byte| b"> \t".contains(byte)).count();
        let mark = self.text[start..].trim_ascii_end();
        if mark == b"*" {
            self.dump.star();
        } else if self.finder.is_offset(mark) {
            self.leave_dump_row(Some(start..start + mark.len()), sink);
        } else {
            return false;
        }
        true
    }

    fn leave_dump_row(&mut self, next_offset: Option<std::ops::Range<usize>>, sink: Sink<'_>) {
        if next_offset.is_some() || !self.dump.is_idle() {
            let (offset, origin) = (next_offset.map(|span| &self.text[span]), self.context.last());
            self.dump.reach(offset, |bytes| self.assembler.push(bytes, origin, Trust::Sure, sink));
        }
    }

    fn learn(&mut self, row: &[u8], stamp: Option<Stamp>, direction: Option<cellwire_decode::Direction>) {
        let [piece] = &self.finder.pieces[..] else { return };
        let (text, span) = (&self.text, piece.span.clone());
        let quote = span.start.checked_sub(1).map(|at| text[at]).filter(|quote| text.get(span.end) == Some(quote));
        let (hex, body) = match (self.finder.plain_hex(piece), self.finder.bytes(piece), quote, &piece.offset) {
            (Some((hex, between)), ..) => (hex, Body::Hex(text[between].to_vec())),
            (_, [frame @ .., CR], ..)
                if piece.notation == Feature::FramesAsText && text[span.start..].starts_with(frame) =>
            {
                (span.start..span.start + frame.len(), Body::Frame)
            }
            (_, _, Some(quote @ (b'"' | b'\'')), _)
                if piece.notation == Feature::Escapes && piece.trust == Trust::Sure =>
            {
                (span, Body::String(quote))
            }
            (.., Some(offset)) => match self.finder.columns(text, piece) {
                Some(columns) => (offset.start..text.len(), Body::Dump(columns)),
                None => return,
            },
            _ => return,
        };
        // The short way reads the stamp from the row as it came.
        let stamp_stays =
            |stamp: &Stamp| row.get(..stamp.span.end).is_some_and(|start| self.stamped.starts_with(start));
        if stamp.as_ref().is_none_or(|stamp| stamp_stays(stamp) && stamp.end() <= hex.start)
            && let Some(pattern) = Pattern::new(row, &self.text[hex], body, stamp, direction, piece)
        {
            self.patterns.learn(pattern, row, self.finder.bytes(piece), &mut self.scratch);
        }
    }
}
