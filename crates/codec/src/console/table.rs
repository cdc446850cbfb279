//! Splits a table into rows and entries, and tells which rows came through whole.

use alloc::vec::Vec;

use super::columns::{Column, Entry, number};

/// A stretch of a frame, and where it starts.
pub(super) type Line<'a> = (usize, &'a [u8]);
/// The same, of text.
pub(super) type Placed<'a> = (usize, &'a str);

#[derive(Debug)]
pub(super) struct Table<'a> {
    pub columns: Vec<(Column, Placed<'a>)>,
    pub rows: Vec<Row<'a>>,
}

#[derive(Debug)]
pub(super) struct Row<'a> {
    pub line: Line<'a>,
    /// Its first word, where that is a number.
    pub number: Option<u8>,
    /// One for each column, or none where the row is cut or garbled.
    pub entries: Vec<(Placed<'a>, Entry<'a>)>,
}

/// The words of a line, each with those that `joins` to it.
fn words<'a>((start, line): Placed<'a>, joins: impl Fn(usize, &str, &str) -> bool) -> Vec<Placed<'a>> {
    let (mut words, mut at): (Vec<Placed<'a>>, _) = (Vec::new(), 0);
    for word in line.split([' ', '\t']) {
        let count = words.len();
        match words.last_mut() {
            _ if word.is_empty() => {}
            Some((from, last)) if joins(count - 1, last, word) => *last = &line[*from - start..at + word.len()],
            _ => words.push((start + at, word)),
        }
        at += word.len() + 1;
    }
    words
}

fn as_text((at, line): Line<'_>) -> Option<Placed<'_>> {
    let is_text = line.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t'));
    Some((at, str::from_utf8(line).ok().filter(|_| is_text)?))
}

impl<'a> Table<'a> {
    /// `None` unless `heading` is that of `pwr` or `bat`.
    pub fn new(heading: Line<'a>, lines: &[Line<'a>]) -> Option<Self> {
        let names = words(as_text(heading)?, |_, _, next| next == "State");
        let columns: Vec<_> = names.into_iter().map(|name| (Column::named(name.1), name)).collect();
        let base = columns.iter().position(|(column, _)| *column == Column::Base)?;
        let [(Column::Number, _), (Column::Voltage, _), ..] = columns[..] else { return None };
        let mut table = Self { columns, rows: Vec::new() };
        table.rows = lines.iter().map(|line| table.row(*line)).collect();
        table.drop_shifted(heading.0, base);
        table.drop_misnumbered();
        Some(table)
    }

    fn row(&self, line: Line<'a>) -> Row<'a> {
        let column = |index: usize| self.columns.get(index).map(|(column, _)| *column);
        let has_capacity = line.1.windows(3).any(|three| three == b"mAH");
        let joins = |index: usize, last: &str, next: &str| match column(index) {
            Some(Column::Time) => !last.contains(':') && next.contains(':'),
            Some(Column::Charge) if last.ends_with('%') => {
                column(index + 1) != Some(Column::Charge) && has_capacity && number(next).is_some()
            }
            Some(Column::Charge) => next == "mAH",
            _ => false,
        };
        let words = as_text(line).map(|line| words(line, joins)).unwrap_or_default();
        let read = |(word, (column, _)): (&Placed<'a>, &(Column, _))| Some((*word, column.read(word.1)?));
        // A barcode may be blank.
        let blank = self.columns.iter().rev().take(2).filter(|(_, name)| name.1 == "Barcode").count();
        let is_full = (self.columns.len() - blank..=self.columns.len()).contains(&words.len());
        let entries = words.iter().zip(&self.columns).map(read).collect::<Option<_>>().filter(|_| is_full);
        let first = line.1.trim_ascii_start().split(u8::is_ascii_whitespace).next().unwrap_or_default();
        let number = str::from_utf8(first).ok().and_then(|first| first.parse().ok());
        Row { line, number, entries: entries.unwrap_or_default() }
    }

    /// A lost or doubled digit leaves a good number, but moves all that follows it. That shows only in a table whose
    /// spaces were kept, and a figure as wide as its column moves the rest too.
    fn drop_shifted(&mut self, heading_at: usize, base: usize) {
        let offset = |index: usize| self.columns[index].1.0 - heading_at;
        let is_in_line = |row: &Row<'_>| {
            let mut shift = 0;
            row.entries.len() > base
                && row.entries.iter().take(base + 1).enumerate().all(|(index, ((at, text), _))| {
                    let is_in_place = at - row.line.0 == offset(index) + shift;
                    if index < base && text.starts_with('-') {
                        shift += (text.len() + 1).saturating_sub(offset(index + 1) - offset(index));
                    }
                    is_in_place
                })
        };
        let in_line: Vec<bool> = self.rows.iter().map(is_in_line).collect();
        let is_padded = (0..base).any(|index| offset(index + 1) > offset(index) + self.columns[index].1.1.len() + 1);
        if is_padded && in_line.contains(&true) {
            self.rows
                .iter_mut()
                .zip(in_line)
                .filter(|(_, is_in_line)| !is_in_line)
                .for_each(|(row, _)| row.entries.clear());
        }
    }

    /// A changed digit in a row's number would give its values to another pack.
    fn drop_misnumbered(&mut self) {
        let numbered: Vec<(usize, u8)> = self
            .rows
            .iter()
            .enumerate()
            .filter_map(|(at, row)| Some((at, row.number.filter(|_| !row.entries.is_empty())?)))
            .collect();
        for pair in numbered.windows(2).filter(|pair| pair[0].1 >= pair[1].1) {
            pair.iter().for_each(|(at, _)| self.rows[*at].entries.clear());
        }
    }
}
