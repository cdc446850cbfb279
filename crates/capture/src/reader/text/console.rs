//! A Pylontech console's replies that stand in a log as the text they are, or as strings with `\n` in them.

use cellwire_codec::console::Command;

use super::console_reply::{Console, Prefix};
use super::context::RowInfo;
use super::{Text, clean, escapes};
use crate::format::Feature;
use crate::reader::assembler::{Sink, Style, Trust};
use crate::reader::charset::Charset;
use crate::reader::frames::{all_are, is_hex};
use crate::reader::rows::Row;

/// Behind more than this, a table's heading is the text column of its bytes.
const LONGEST_PREFIX: usize = 100;
const LONGEST_ECHO: usize = 200;
/// The codec cuts a reply before it gets this long.
const LONGEST_REPLY: usize = 40 << 10;

fn find(text: &[u8], wanted: &[u8]) -> Option<usize> {
    memchr::memchr_iter(wanted[0], text).find(|at| text[*at..].starts_with(wanted))
}

/// A row in ASCII, without the line ends that a terminal spelled out.
fn plain(row: &[u8], charset: Option<Charset>) -> Vec<u8> {
    let mut text = Vec::new();
    clean::clean(row, charset, &mut text);
    for spelled in [&b"<CR>"[..], b"<LF>", b"^M"] {
        while let Some(at) = find(&text, spelled).filter(|_| text.len() < LONGEST_REPLY) {
            text.drain(at..at + spelled.len());
        }
    }
    text.truncate(text.trim_ascii_end().len());
    text
}

/// The command that a row ends with.
fn echo(row: &[u8]) -> Option<&[u8]> {
    let starts = (0..row.len()).filter(|at| *at == 0 || !row[at - 1].is_ascii_alphanumeric());
    starts.map(|at| &row[at..]).find(|rest| rest[0] != b' ' && Command::of_line(rest).is_some())
}

/// Where a table's heading or a list's first line starts.
fn heading(row: &[u8]) -> Option<usize> {
    let is_table = || find(row, b"Volt").and(find(row, b"Base")).and(find(row, b"Coulomb")).is_some();
    let table = find(row, b"Power ").or_else(|| find(row, b"Battery ")).filter(|_| is_table());
    let list = || find(row, b"Device address ").filter(|_| row.last().is_some_and(u8::is_ascii_digit));
    table
        .or_else(list)
        .or_else(|| stack_heading(row))
        .filter(|at| *at <= LONGEST_PREFIX && !is_other_traffic(&row[..*at]))
}

/// The same for a table of a high-voltage stack.
fn stack_heading(row: &[u8]) -> Option<usize> {
    find(row, b"Curr ").and(find(row, b"CoulombAH").or(find(row, b"AH(mAH)")))?;
    find(row, b"Index ").or_else(|| find(row, b"Bat ")).or_else(|| find(row, b"Volt "))
}

fn is_other_traffic(line: &[u8]) -> bool {
    let mut run = 0;
    let is_in_run = |word: &[u8]| {
        run = if matches!(word, [high, low] if is_hex(*high) && is_hex(*low)) { run + 1 } else { 0 };
        run == 6
    };
    find(line, b"~2").is_some() || line.split(|byte| *byte == b' ').any(is_in_run)
}

fn starts_as_a_row(line: &[u8]) -> bool {
    line.iter().find(|byte| !byte.is_ascii_digit()) == Some(&b' ') && line[0].is_ascii_digit()
}

/// Finds a row of `table` by its state, which stands in the same column as in the heading.
fn row_behind_prose<'a>(table: &[u8], text: &'a [u8]) -> Option<&'a [u8]> {
    let starts = |text: &[u8]| {
        (0..text.len()).filter(|at| text[*at] != b' ' && (*at == 0 || text[at - 1] == b' ')).collect::<Vec<_>>()
    };
    let column = starts(&table[..find(table, b"Base")?]).len();
    let is_a_state = |at: &usize| {
        [&b"Idle "[..], b"Charge ", b"Dischg ", b"SysError ", b"Protect "].iter().any(|it| text[*at..].starts_with(it))
    };
    let words = starts(text);
    Some(&text[words[words.iter().position(is_a_state)?.checked_sub(column)?]..])
}

impl Text {
    /// Takes a row if it belongs to a console's reply.
    pub(super) fn console_row(&mut self, row: Row<'_>, sink: Sink<'_>) -> bool {
        // Each of the four signs below has a character that a row of hex lacks.
        let is_plain = all_are(row.text, |byte| (*byte != b'@') & (*byte != b'\\') & (byte | 0x20 != b'v'));
        let has = |sign: &[u8]| !is_plain && find(row.text, sign).is_some();
        let has_line_end = has(b"\\n");
        if (has_line_end || (self.console.has_strings && self.assembler.any_open())) && self.console_string(row, sink) {
            return true;
        }
        let is_open = !self.console.reply.is_empty();
        let may_start = has(b"@") || has(b"Volt") || has(b"Device");
        let is_taken = (is_open || may_start) && self.console_line(row, &plain(row.text, self.charset), sink);
        let is_blank = || row.text.len() < 16 && plain(row.text, self.charset).iter().all(|byte| b"> ".contains(byte));
        if !row.text.last().is_some_and(|last| matches!(last, b'>' | b'M' | b' ') && is_blank()) {
            row.text[row.text.len().saturating_sub(LONGEST_ECHO)..].clone_into(&mut self.console.above);
        }
        is_taken
    }

    fn console_line(&mut self, row: Row<'_>, text: &[u8], sink: Sink<'_>) -> bool {
        let above = if text.ends_with(b"@") { plain(&self.console.above, self.charset) } else { Vec::new() };
        let echo = echo(&above);
        // A stack has some lines between the `@` and its table.
        let has_table = || self.console.reply.split(|byte| *byte == b'\n').any(|line| heading(line).is_some());
        let awaits_body = self.console.reply.ends_with(b"@\n")
            || stack_heading(text).is_some() && !self.console.reply.is_empty() && !has_table();
        if let Some(start) = echo.map(|_| text.len() - 1).or_else(|| heading(text).filter(|_| !awaits_body)) {
            self.end_console(sink);
            let stamp = self.prepare(&text[..start]);
            let info = RowInfo { time: self.time(stamp.as_ref()), direction: None };
            self.console.origin = self.context.origin(info, row, Style::Spelled, b"@", &self.assembler);
            self.console.prefix = Prefix::of(&text[..start]);
            self.console.reply = echo.map(|echo| [echo, b"\n"].concat()).unwrap_or_default();
        } else if self.console.reply.is_empty() {
            return false;
        }
        let Console { reply, prefix, .. } = &mut self.console;
        let mut line = prefix.strip(text);
        if !prefix.is_empty() && !starts_as_a_row(line) && reply.starts_with(b"Power ") {
            match row_behind_prose(reply, text) {
                Some(row) => line = row,
                // The logger's own lines stand between the rows.
                None if line.first().is_some_and(u8::is_ascii_digit) && !is_other_traffic(line) => return true,
                None => {}
            }
        }
        let has_prompt = line.iter().position(|byte| *byte == b'>').is_some_and(|at| (4..16).contains(&at));
        if has_prompt || is_other_traffic(line) || reply.len() > LONGEST_REPLY {
            self.end_console(sink);
            return has_prompt;
        }
        reply.extend_from_slice(line);
        if line == b"$$" {
            self.end_console(sink);
        } else if !line.is_empty() {
            reply.push(b'\n');
        }
        true
    }

    pub(super) fn end_console(&mut self, sink: Sink<'_>) {
        if !self.console.reply.is_empty() {
            self.format.note(Feature::Console);
            self.assembler.push(&std::mem::take(&mut self.console.reply), self.console.origin, Trust::Sure, sink);
        }
    }

    /// A string of plain text counts as bytes from the first one that starts with a command or a heading.
    fn console_string(&mut self, row: Row<'_>, sink: Sink<'_>) -> bool {
        let Some(span) = escapes::next_string(row.text, 0) else { return false };
        let mut bytes = Vec::new();
        escapes::unescape(&row.text[span.clone()], &mut bytes);
        let first_line = bytes.split(|byte| b"\r\n".contains(byte)).next().filter(|line| line.len() < bytes.len());
        let is_text = bytes.iter().all(|byte| matches!(byte, b' '..=b'}' | b'\r' | b'\n'));
        let goes_on = self.console.has_strings && self.assembler.any_open();
        if !is_text
            || !(goes_on || first_line.is_some_and(|line| Command::of_line(line).is_some() || heading(line) == Some(0)))
        {
            return false;
        }
        self.end_console(sink);
        self.console.has_strings = true;
        self.format.note(Feature::Console);
        let stamp = self.prepare(&row.text[..span.start]);
        let info = RowInfo { time: self.time(stamp.as_ref()), direction: self.arrows.direction(&self.text) };
        let origin = self.context.origin(info, row, Style::Spelled, &bytes, &self.assembler);
        self.assembler.push(&bytes, origin, Trust::Sure, sink);
        true
    }
}
